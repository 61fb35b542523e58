"""Deduction: each line is a fact of plane geometry and the reason for it."""
