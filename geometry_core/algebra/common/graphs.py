"""Graphs of formulas in one real letter, and points of the complex plane."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import Senseless, Undecided, Undefined
from geometry_core.expressions.tree import Node, walk
from geometry_core.protocol.drawings import Plot, Spot

Function = Callable[[float], float]
Curve = tuple[str, tuple[Spot, ...]]
_SAMPLES = 160
_MOST_NODES = 200


def function_of(tree: Node, system: NumberSystem, is_any_size: bool = False) -> Function:
    """It gives NaN where there is no real value."""
    if not is_any_size and sum(1 for _ in walk(tree)) > _MOST_NODES:
        raise Undecided

    def value(x: float) -> float:
        numbers = balls.Balls(system.is_complex, lambda *_: balls.ball(Fraction(x)))
        with suppress(Undefined, Undecided, Senseless, AttributeError), balls.precision(64):
            found = Evaluator(system, numbers)(tree)
            return balls.midpoint(found).real if found.imag.contains(0) else math.nan
        return math.nan

    return value


def around(xs: Sequence[float], usual: float = 4.0) -> tuple[float, float]:
    if not xs:
        return -usual, usual
    margin = max(0.3 * (max(xs) - min(xs)), 0.05 * max(map(abs, xs)), 1.0)
    return min(xs) - margin, max(xs) + margin


def graph(
    caption: str,
    functions: Sequence[Function],
    span: tuple[float, float],
    dots: Sequence[tuple[str, Spot]] = (),
    guides: Sequence[Sequence[Spot]] = (),
    is_close: bool = False,
) -> Plot:
    """The x-axis is kept in view, unless `is_close`."""
    xs = [span[0] + (span[1] - span[0]) * n / _SAMPLES for n in range(_SAMPLES + 1)]
    traces = [[(x, function(x)) for x in xs] for function in functions]
    heights = sorted(y for trace in traces for _, y in trace if abs(y) < 1e100)
    if not heights:
        raise Undecided
    # The steep ends of a curve would flatten all that matters.
    kept = [
        *[0.0] * (not is_close),
        *heights[len(heights) // 10 : 1 + 9 * len(heights) // 10],
        *(y for _, (_, y) in dots),
    ]
    margin = 0.2 * (max(kept) - min(kept)) or 1.0
    low, high = min(kept) - margin, max(kept) + margin
    curves: list[Curve] = [("guide", tuple(guide)) for guide in guides]
    for style, trace in zip(("first", "second"), traces, strict=False):
        curves += [(style, piece) for piece in _pieces(trace, low, high)]
    return Plot(caption, ((span[0], low), (span[1], high)), tuple(curves), tuple(dots))


def _pieces(trace: list[Spot], low: float, high: float) -> list[tuple[Spot, ...]]:
    """Broken where there is no value, and at poles."""
    pieces: list[list[Spot]] = [[]]
    reach = high - low
    for x, y in trace:
        if not abs(y) < 1e100 or (pieces[-1] and abs(y - pieces[-1][-1][1]) > 1.2 * reach):
            pieces.append([])
        pieces[-1] += [(x, min(max(y, low - 3 * reach), high + 3 * reach))] * (abs(y) < 1e100)
    return [tuple(piece) for piece in pieces if len(piece) > 1]


def plane(caption: str, dots: Sequence[tuple[str, Spot]], curves: Sequence[Curve] = ()) -> Plot:
    spots = [(0.0, 0.0), *(spot for _, spot in dots), *(s for _, curve in curves for s in curve)]
    xs, ys = zip(*spots, strict=True)
    margin = 0.2 * max(max(xs) - min(xs), max(ys) - min(ys)) or 1.0
    corners = (min(xs) - margin, min(ys) - margin), (max(xs) + margin, max(ys) + margin)
    return Plot(caption, corners, tuple(curves), tuple(dots), is_to_scale=True)


def argand(values: Sequence[tuple[str, complex]]) -> Plot:
    named = ", ".join(label for label, _ in values) or "none found yet"
    dots = [(label if len(label) < 16 else "", (z.real, z.imag)) for label, z in values]
    return plane(f"The roots in the complex plane: {named}.", dots)
