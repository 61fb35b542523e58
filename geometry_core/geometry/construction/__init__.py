"""Constructions: the student draws, and the result is tested and then proved."""
