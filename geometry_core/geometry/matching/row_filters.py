"""Conditions on rows of point numbers, answered from a scene's tables where they can be."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from geometry_core.geometry.layout.legibility import FLAT
from geometry_core.geometry.matching.equation_shapes import (
    ANGLES,
    MIXED,
    RATIOS,
    SQUARES,
    Shape,
    shape_of,
)
from geometry_core.geometry.matching.figure_index import CLOSE, FigureIndex, SolidIndex, are_within
from geometry_core.geometry.semantics import plane_meaning, space_meaning
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.semantics.plane_meaning import Test
from geometry_core.geometry.terms.statements import Equation, Points

Sieve = Callable[[FigureIndex, Value], Value]  # says which rows to keep
_TABLED = ("length", "angle", "directed")
_OFF_LINE = (plane_meaning.off_line, space_meaning.OFF_LINE)


def sieves(
    variables: Points, pairs: Sequence[Points], zero: Sequence[Test], positive: Sequence[Test]
) -> list[Sieve]:
    """For rows with these columns: the pairs are apart, and the tests vanish or are positive."""

    def columns(groups: Sequence[Points]) -> list[list[int]]:
        return [[variables.index(name) for name in names] for names in zip(*groups, strict=True)]

    found: list[Sieve] = []
    for test in zero:
        shape = shape_of(test.source) if isinstance(test.source, Equation) else None
        if shape and shape.family != MIXED and all(q.kind in _TABLED for q in shape.quantities):
            places = [[variables.index(name) for name in q.points] for q in shape.quantities]
            found.append(partial(_equation, shape, places))
        else:
            found.append(partial(_measured, test, [variables.index(n) for n in test.names], True))
    signs = {plane_meaning.same_side: 1, plane_meaning.opposite_sides: -1}
    sided = [test for test in positive if test.function in signs]
    if sided:
        wanted = np.array([signs[test.function] for test in sided])
        found.append(partial(_sides, columns([test.names for test in sided]), wanted))
    proper = [test.names for test in positive if test.function in _OFF_LINE]
    wide = [{a, b, x} for test in sided for *ends, a, b in [test.names] for x in ends]
    if proper := [names for names in proper if set(names) not in wide]:
        found.append(partial(_proper, columns(proper)))
    wide += map(set, proper)
    if pairs := [pair for pair in pairs if not any(set(pair) <= three for three in wide)]:
        found.append(partial(_apart, columns(pairs)))
    for test in positive:
        if test.function not in (*signs, *_OFF_LINE):
            found.append(partial(_measured, test, [variables.index(n) for n in test.names], False))
    return found


def in_one_plane(columns: list[int], scene: FigureIndex, rows: Value) -> Value:
    assert isinstance(scene, SolidIndex)
    return are_within(scene.planes, rows[:, columns])


def _apart(columns: list[list[int]], scene: FigureIndex, rows: Value) -> Value:
    return ~scene.together[rows[:, columns[0]], rows[:, columns[1]]].any(1)


def _proper(columns: list[list[int]], scene: FigureIndex, rows: Value) -> Value:
    return scene.side[rows[:, columns[0]], rows[:, columns[1]], rows[:, columns[2]]].all(1)


def _sides(columns: list[list[int]], signs: Value, scene: FigureIndex, rows: Value) -> Value:
    p, q, a, b = (rows[:, column] for column in columns)
    return (scene.side[a, b, p] * scene.side[a, b, q] == signs).all(1)


def _equation(shape: Shape, places: list[list[int]], scene: FigureIndex, rows: Value) -> Value:
    total: Value = -shape.level
    for (kind, _), weight, columns in zip(shape.quantities, shape.weights, places, strict=True):
        points = tuple(rows[:, column] for column in columns)
        if kind == "directed":
            value = scene.heading[points[2:]] - scene.heading[points[:2]]
        elif kind == "angle":
            value = scene.angle[points]
        else:
            value = (scene.log_length if shape.family == RATIOS else scene.length)[points]
        total = total + weight * (value * value if shape.family == SQUARES else value)
    if shape.quantities[0].kind == "directed":
        total = (total + 90) % 180 - 90
    scale = {ANGLES: 60, RATIOS: 1, SQUARES: scene.size**2}.get(shape.family, scene.size)
    return abs(total) < CLOSE * scale


def _measured(
    test: Test, columns: list[int], vanishes: bool, scene: FigureIndex, rows: Value
) -> Value:
    values = test(scene.places(test.names, rows[:, columns]))
    return abs(values) < CLOSE if vanishes else values > FLAT
