"""The method for Decompose: splitting a variety into its irreducible components.

Each line is a union of cases with the same complex zeros as the task's system. The computations
with ideals are in `cas.polynomials`.
"""
