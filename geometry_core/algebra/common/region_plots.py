"""Plots of the plane of two parameters: curves where polynomials vanish, and shaded regions."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from geometry_core.algebra.common.graphs import Curve
from geometry_core.cas.decisions.truth import ALLOWED
from geometry_core.cas.numbers.field import Poly
from geometry_core.cas.polynomials import rings
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Condition, Relation, Sym, relations
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Plot, Spot

Window = tuple[Spot, Spot]
Grid = Any  # an array with a row for each height
_COLUMNS, _ROWS = 150, 100


def grid(window: Window) -> tuple[Grid, Grid]:
    """The middles of the tiles. They are a little askew, so as to miss round numbers."""
    (left, low), (right, high) = window
    across = left + (np.arange(_COLUMNS) + 0.503) * (right - left) / _COLUMNS
    up = low + (np.arange(_ROWS) + 0.497) * (high - low) / _ROWS
    return across[None, :] + 0 * up[:, None], up[:, None] + 0 * across[None, :]


def values(poly: Poly, *last: Grid) -> Grid:
    """With these for its last letters."""
    return rings.at(poly, [0.0] * (poly.context().nvars() - len(last)) + list(last)) + 0 * last[0]


def curves(heights: Grid, window: Window) -> list[Curve]:
    """Where it changes sign, as one short stroke in each square of the grid."""
    xs, ys = grid(window)
    corners = [
        (slice(r, _ROWS - 1 + r), slice(c, _COLUMNS - 1 + c))
        for r, c in ((0, 0), (0, 1), (1, 1), (1, 0))
    ]
    ends: dict[tuple[int, int], list[Spot]] = {}
    for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
        for row, column in np.argwhere((heights[a] > 0) != (heights[b] > 0)).tolist():
            first, second = heights[a][row, column], heights[b][row, column]
            share = first / (first - second)
            x, y = (
                float(v[a][row, column] * (1 - share) + v[b][row, column] * share) for v in (xs, ys)
            )
            ends.setdefault((row, column), []).append((x, y))
    return [
        ("first", tuple(spots[n : n + 2]))
        for spots in ends.values()
        for n in range(0, len(spots), 2)
    ]


def tiles(is_inside: Grid, window: Window) -> tuple[tuple[Spot, Spot], ...]:
    (left, low), (right, high) = window
    width, height, found = (right - left) / _COLUMNS, (high - low) / _ROWS, []
    for number, row in enumerate(is_inside.tolist()):
        start = 0
        for is_shaded, run in groupby(row):
            end = start + len(list(run))
            corners = (
                (left + start * width, low + number * height),
                (left + end * width, low + (number + 1) * height),
            )
            found += [corners] * is_shaded
            start = end
    return tuple(found)


def axes(names: Sequence[str]) -> str:
    return "{} goes across and {} up.".format(*(write(Sym(name)) for name in names))


def of_condition(condition: Condition, names: Sequence[str]) -> Plot:
    window, ring, deadline = ((-4.5, -3.0), (4.5, 3.0)), rings.Letters(names), Deadline.after(1)
    heights: dict[Relation, Grid] = {}
    for relation in relations(condition):
        top, (bottom, *_) = ring.quotient(relation.left - relation.right, deadline)
        heights[relation] = values(top * bottom, *grid(window))

    def holds(part: Condition) -> Grid:
        if isinstance(part, Relation):
            return np.isin(np.sign(heights[part]), ALLOWED[part.sign])
        join: Callable[..., Grid] = np.all if part.word == "and" else np.any
        return join(
            [*map(holds, part.parts), np.full((_ROWS, _COLUMNS), part.word == "and")], axis=0
        )

    strokes = tuple(curve for own in heights.values() for curve in curves(own, window))
    shaded = tiles(holds(condition), window)
    caption = f"The curves where the two sides are equal. {axes(names)}"
    return Plot(caption, window, strokes, regions=(("It holds", shaded),) * bool(shaded))
