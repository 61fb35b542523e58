"""Placing points: the solvers that find coordinates for the givens, and for points added later.

The entry points are `plane_figure`, `solid_figure` and `pinned_figure` for a problem's givens, and
`extension` for a new point. Nothing here is trusted, since `semantics` tests what it finds. Reading
text does not belong here, so the caller supplies the seed of every random choice.

A "trial" is one candidate figure: a row of complex numbers, one for each name of a
`ConstraintSystem`. The solvers work on arrays of many trials at once.
"""
