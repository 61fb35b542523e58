"""Algebra as people type it, to a tree of our own and back."""
