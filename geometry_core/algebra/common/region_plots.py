"""Plots in the plane of two variables: curves where polynomials vanish, and shaded regions.

The window is cut into a grid of tiles, and polynomials are sampled at the tiles' centres.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from geometry_core.algebra.common.graphs import Curve
from geometry_core.cas.decisions.truth import ALLOWED_SIGNS
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.polynomials.named_ring import NamedRing
from geometry_core.cas.rings import evaluate_at
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Condition, Relation, Sym, relations
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Plot, Spot

Window = tuple[Spot, Spot]  # the lower left and upper right corners of a rectangle
# One entry for each tile. The first index is the row, counted from the bottom.
TileValues = NDArray[np.float64]
TileMask = NDArray[np.bool_]

_COLUMNS = 150
_ROWS = 100
_CONDITION_WINDOW = ((-4.5, -3.0), (4.5, 3.0))
_CONDITION_SECONDS = 1


def tile_centres(window: Window) -> tuple[TileValues, TileValues]:
    """Their x and y. They are slightly off centre, so as to miss lines such as x = 0 and x = y."""
    (left, low), (right, high) = window
    xs = left + (np.arange(_COLUMNS) + 0.503) * (right - left) / _COLUMNS
    ys = low + (np.arange(_ROWS) + 0.497) * (high - low) / _ROWS
    grid_xs, grid_ys = np.meshgrid(xs, ys)
    return grid_xs, grid_ys


def sample_polynomial(polynomial: IntegerMPoly, *coordinates: TileValues) -> TileValues:
    """Its values with these coordinates for its last variables, and 0 for any before those."""
    zeros = np.zeros_like(coordinates[0])
    padding = [zeros] * (polynomial.context().nvars() - len(coordinates))
    # Adding zeros makes an array of a constant polynomial's value too.
    return evaluate_at(polynomial, [*padding, *coordinates]) + zeros


def zero_curves(values: TileValues, window: Window) -> list[Curve]:
    """Where the values change sign, as short strokes, by the marching squares algorithm."""
    xs, ys = tile_centres(window)
    # Four neighbouring centres make a square. Each slice picks the same corner of every square.
    corners = [
        (slice(row, _ROWS - 1 + row), slice(column, _COLUMNS - 1 + column))
        for row, column in ((0, 0), (0, 1), (1, 1), (1, 0))
    ]
    crossings: dict[tuple[int, int], list[Spot]] = {}
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        for row, column in np.argwhere((values[start] > 0) != (values[end] > 0)).tolist():
            square = row, column
            share = values[start][square] / (values[start][square] - values[end][square])
            x = float(xs[start][square] * (1 - share) + xs[end][square] * share)
            y = float(ys[start][square] * (1 - share) + ys[end][square] * share)
            crossings.setdefault(square, []).append((x, y))
    # The edges of a square are crossed twice or four times, and each pair makes a stroke.
    return [
        ("first", tuple(spots[index : index + 2]))
        for spots in crossings.values()
        for index in range(0, len(spots), 2)
    ]


def shaded_rectangles(mask: TileMask, window: Window) -> tuple[Window, ...]:
    """One rectangle for each run of marked tiles in a row."""
    (left, low), (right, high) = window
    width = (right - left) / _COLUMNS
    height = (high - low) / _ROWS
    rectangles = []
    for row, marks in enumerate(mask.tolist()):
        start = 0
        for is_marked, run in groupby(marks):
            end = start + len(list(run))
            if is_marked:
                lower_left = left + start * width, low + row * height
                upper_right = left + end * width, low + (row + 1) * height
                rectangles.append((lower_left, upper_right))
            start = end
    return tuple(rectangles)


def describe_axes(variables: Sequence[str]) -> str:
    horizontal, vertical = (write(Sym(name)) for name in variables[:2])
    return f"{horizontal} goes across and {vertical} up."


def plot_condition(condition: Condition, variables: Sequence[str]) -> Plot:
    """Shade where a condition on rational functions of two variables holds, with its borders."""
    window = _CONDITION_WINDOW
    ring = NamedRing(variables)
    deadline = Deadline.after(_CONDITION_SECONDS)
    samples: dict[Relation, TileValues] = {}
    for relation in relations(condition):
        difference = relation.left - relation.right
        numerator, (denominator, *_) = ring.numerator_and_divisors(difference, deadline)
        # The product has the sign of the quotient, and has no poles.
        samples[relation] = sample_polynomial(numerator * denominator, *tile_centres(window))
    borders = tuple(curve for values in samples.values() for curve in zero_curves(values, window))
    shaded = shaded_rectangles(_mask_of(condition, samples), window)
    caption = f"The curves where the two sides are equal. {describe_axes(variables)}"
    return Plot(caption, window, borders, regions=(("It holds", shaded),) if shaded else ())


def _mask_of(condition: Condition, samples: dict[Relation, TileValues]) -> TileMask:
    if isinstance(condition, Relation):
        return np.isin(np.sign(samples[condition]), ALLOWED_SIGNS[condition.sign])
    is_conjunction = condition.word == "and"
    mask = np.full((_ROWS, _COLUMNS), is_conjunction)
    for part in condition.parts:
        if is_conjunction:
            mask &= _mask_of(part, samples)
        else:
            mask |= _mask_of(part, samples)
    return mask
