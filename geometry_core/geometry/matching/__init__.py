"""Pattern matching of rules against a figure, and searches for linear combinations.

`rule_matcher` finds the rule instance or the few equations that justify a student's line. The
prover uses the same `assignments` to list every instance of a rule.

This package works with floating-point coordinates, so it only proposes: the kernel accepts or
refuses each step. Searches that take more than one step belong in `prover`.
"""
