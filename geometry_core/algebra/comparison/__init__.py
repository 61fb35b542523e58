"""Chains with links other than equations: inequalities, multiples, infinitely close values."""
