"""Coordinates for the givens. A figure can refute a statement, but never establish one."""
