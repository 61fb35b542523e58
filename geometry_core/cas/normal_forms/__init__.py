"""Normal forms of expressions, for commuting variables, matrices, quaternions and vectors.

`forms` chooses among the other modules. A normal form says what a simplified answer looks like.
Whether a line is true is decided in `decisions`, and the steps that lead to a form in `solvers`.
"""
