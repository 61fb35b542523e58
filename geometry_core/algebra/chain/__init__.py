"""The chain method: each line is an expression equal to the task's.

It serves Simplify, Evaluate, Expand, Factor, Partial fractions, Differentiate, Integrate, and Show
with an equation. A new task of that sort needs a class in `tasks` and a solver in `task_solvers`.
A Show with any other sign belongs to `algebra.comparison`.
"""
