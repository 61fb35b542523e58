"""Exact computer algebra on FLINT and z3. Checkers trust it, so it imports nothing above it."""
