"""The method for Solve: equations, inequalities and systems.

Each line is a condition that keeps every solution of the task's. The decision procedures are in
`cas.decisions`, and the engines for hints in `solvers.equations`.
"""
