"""Exact arithmetic: polynomials with square roots, and what follows from a few equations."""
