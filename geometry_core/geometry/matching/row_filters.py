"""Filters that keep the rows of point numbers at which some geometric conditions hold.

A filter looks its answer up in the tables of a `FigureIndex` where it can, and otherwise
evaluates the condition on the coordinates.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from geometry_core.geometry.matching.arrays import (
    TOLERANCE,
    BoolArray,
    FloatArray,
    IntArray,
    are_coplanar,
)
from geometry_core.geometry.matching.equation_shapes import EquationShape, Family, shape_of
from geometry_core.geometry.matching.figure_index import FigureIndex, SolidIndex
from geometry_core.geometry.semantics import plane_meaning, space_meaning
from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.terms.statements import Equation, Points

RowFilter = Callable[[FigureIndex, IntArray], BoolArray]  # says which rows to keep
# For several conditions of one kind: [argument][condition] is the column of that argument.
_Columns = list[list[int]]

_TABULATED_KINDS = ("length", "angle", "directed")
_NONCOLLINEAR_CONSTRAINTS = (plane_meaning.off_line, space_meaning.OFF_LINE)
_SIDE_CONSTRAINT_SIGNS = {plane_meaning.same_side: 1, plane_meaning.opposite_sides: -1}
_TYPICAL_ANGLE = 60
_ROUNDING = 1e-11


def build_filters(
    variables: Points,
    apart: Sequence[Points],
    zero: Sequence[Constraint],
    positive: Sequence[Constraint],
) -> list[RowFilter]:
    """Filters for rows that have one column for each of the `variables`.

    Together they keep the rows at which each pair in `apart` is at two positions, the `zero`
    constraints vanish, and the `positive` constraints are positive. A condition that another
    implies gets no filter of its own.
    """

    def columns(groups: Sequence[Points]) -> _Columns:
        return [[variables.index(name) for name in names] for names in zip(*groups, strict=True)]

    filters = [_zero_filter(constraint, variables) for constraint in zero]
    triangles: list[set[str]] = []  # those that the filters so far show not to be flat

    side_constraints = [
        constraint for constraint in positive if constraint.function in _SIDE_CONSTRAINT_SIGNS
    ]
    if side_constraints:
        signs = np.array(
            [_SIDE_CONSTRAINT_SIGNS[constraint.function] for constraint in side_constraints]
        )
        filters.append(
            partial(
                _on_sides, columns([constraint.names for constraint in side_constraints]), signs
            )
        )
    for constraint in side_constraints:
        p, q, a, b = constraint.names
        triangles += [{a, b, p}, {a, b, q}]

    noncollinear = [
        constraint.names
        for constraint in positive
        if constraint.function in _NONCOLLINEAR_CONSTRAINTS
        and set(constraint.names) not in triangles
    ]
    if noncollinear:
        filters.append(partial(_are_noncollinear, columns(noncollinear)))
    triangles += map(set, noncollinear)

    pairs = [pair for pair in apart if not any(set(pair) <= triangle for triangle in triangles)]
    if pairs:
        filters.append(partial(_are_apart, columns(pairs)))

    for constraint in positive:
        if constraint.function not in (*_SIDE_CONSTRAINT_SIGNS, *_NONCOLLINEAR_CONSTRAINTS):
            filters.append(
                partial(_is_positive, constraint, [variables.index(n) for n in constraint.names])
            )
    return filters


def coplanar_filter(columns: Sequence[int]) -> RowFilter:
    """A filter, for a solid only, that keeps the rows whose points in `columns` are coplanar."""
    return partial(_in_one_plane, list(columns))


def _zero_filter(constraint: Constraint, variables: Points) -> RowFilter:
    if isinstance(constraint.source, Equation):
        shape = shape_of(constraint.source)
        is_tabulated = all(quantity.kind in _TABULATED_KINDS for quantity in shape.quantities)
        if shape.family != Family.MIXED and is_tabulated:
            columns = [[variables.index(name) for name in q.points] for q in shape.quantities]
            return partial(_satisfies_equation, shape, columns)
    return partial(_vanishes, constraint, [variables.index(name) for name in constraint.names])


def _in_one_plane(columns: list[int], index: FigureIndex, rows: IntArray) -> BoolArray:
    assert isinstance(index, SolidIndex)
    return are_coplanar(index.planes, rows[:, columns])


def _are_apart(columns: _Columns, index: FigureIndex, rows: IntArray) -> BoolArray:
    return ~np.logical_or.reduce(index.coincident[rows[:, columns[0]], rows[:, columns[1]]], 1)


def _are_noncollinear(columns: _Columns, index: FigureIndex, rows: IntArray) -> BoolArray:
    sides = index.side[rows[:, columns[0]], rows[:, columns[1]], rows[:, columns[2]]]
    return np.logical_and.reduce(sides, 1)


def _on_sides(columns: _Columns, signs: IntArray, index: FigureIndex, rows: IntArray) -> BoolArray:
    """Are P and Q on one side of AB (sign 1), or on opposite sides (sign -1)?"""
    p, q, a, b = (rows[:, column] for column in columns)
    return np.logical_and.reduce(index.side[a, b, p] * index.side[a, b, q] == signs, 1)


def _satisfies_equation(
    shape: EquationShape, quantity_columns: list[list[int]], index: FigureIndex, rows: IntArray
) -> BoolArray:
    """`quantity_columns` says where the points of each of the shape's quantities are."""
    family = shape.family
    residual: FloatArray = np.full(len(rows), -shape.constant)
    for quantity, weight, columns in zip(
        shape.quantities, shape.weights, quantity_columns, strict=True
    ):
        points = tuple(rows[:, column] for column in columns)
        value: FloatArray
        if quantity.kind == "directed":
            value = index.direction[points[2:]] - index.direction[points[:2]]
        elif quantity.kind == "angle":
            value = index.angle[points]
        elif family == Family.RATIOS:
            value = index.log_length[points]
        elif family == Family.SQUARES:
            value = index.length[points] ** 2
        else:
            value = index.length[points]
        residual += weight * value
    if shape.quantities[0].kind == "directed":
        residual = (residual + 90) % 180 - 90
    return abs(residual) < TOLERANCE * _typical_term(family, index)


def _typical_term(family: Family, index: FigureIndex) -> float:
    if family == Family.ANGLES:
        return _TYPICAL_ANGLE
    if family == Family.RATIOS:
        return 1
    return index.scale**2 if family == Family.SQUARES else index.scale


def _vanishes(
    constraint: Constraint, columns: list[int], index: FigureIndex, rows: IntArray
) -> BoolArray:
    return abs(constraint(index.places(constraint.names, rows[:, columns]))) < TOLERANCE


def _is_positive(
    constraint: Constraint, columns: list[int], index: FigureIndex, rows: IntArray
) -> BoolArray:
    # A fact of position must hold by a margin, but an inequality need only be beyond rounding.
    margin = DEGENERATE if constraint.source is None else _ROUNDING
    return constraint(index.places(constraint.names, rows[:, columns])) > margin
