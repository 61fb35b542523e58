"""The methods whose lines are formulas, with a package for each kind of task.

Each has a checker, which decides what is accepted and never imports a solver; a hinter, which
proposes lines; and a `method.py` that joins them. What they share is in `common`. Exact
mathematics that knows nothing of exercises belongs in `cas`, and engines for hints in `solvers`.
"""
