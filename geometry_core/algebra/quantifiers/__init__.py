"""The method for Eliminate: quantifier elimination over the reals.

Each line is a condition that holds for the same values as the task's, and the last has no
quantifier. The decision procedure is in `cas.decisions`, and the engine for hints in `solvers`.
"""
