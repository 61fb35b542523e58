"""Quantifier elimination over the reals: each line is a condition with the same truth."""
