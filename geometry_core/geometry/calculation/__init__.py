"""Plane geometry by calculation: the area method, and Wu's."""
