"""Exact computer algebra, on FLINT and z3. The checkers of algebra trust its answers.

Each of these imports only from those below it:

- `normal_forms` and `polynomials`: simplified forms of expressions, and systems of polynomials.
- `decisions`: whether two formulas are equal, and where a condition holds.
- `numbers`: the values of formulas, in exact or in ball arithmetic.
- `rings`, `flint_types` and `errors`: FLINT's polynomials, and the exceptions.

Nothing here knows about tasks, lines, verdicts or hints. Code that searches for a next step belongs
in `solvers`, and code that judges a pupil's line belongs in `algebra`.
"""
