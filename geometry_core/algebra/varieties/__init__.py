"""Decomposing a variety: each line is a union of cases with the same complex zeros."""
