"""Chooses between the two points where two curves meet.

The choice is added to the point's definition as a selector: a fact such as "other than B" or
"nearer to A", which picks the corresponding point in every instance of the figure.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from geometry_core.geometry.construction.curves import Curve
from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.extension import add_point
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.statements import Atom, Fact, Points

_SAME_POINT_TOLERANCE = 1e-6  # relative to the size of the figure
_CLEARLY_NEARER = 1_000  # in tolerances


def add_chosen_intersection(
    figure: Figure,
    point: str,
    definition: Sequence[Atom],
    curves: Sequence[Curve],
    near: complex | None,
    named_lines: Sequence[Points],
) -> Figure | None:
    """The figure with the point at one intersection, or None if no selector tells the two apart.

    It takes the intersection closer to `near`, or else the one most likely to be meant.
    `named_lines` are the pairs of points by which the student named any lines among the curves.
    """
    with np.errstate(all="ignore"):
        crossings = loci.intersections(*(curve.locus(figure) for curve in curves))
    candidates = [positions[0] for positions in crossings]
    if near is None:
        chosen = max(candidates, key=lambda z: _likelihood(z, figure, named_lines))
    else:
        chosen = max(candidates, key=lambda z: -abs(z - near))
    other = max(candidates, key=lambda z: abs(z - chosen))
    for selector in _selectors(figure, point, curves, chosen, other):
        try:
            extended = add_point(figure, point, [*definition, selector])
        except (NoPoint, TwoPoints):
            continue
        if abs(extended.places[point][0] - chosen) < _tolerance(figure):
            return extended
    return None


def _tolerance(figure: Figure) -> float:
    return float(_SAME_POINT_TOLERANCE * figure.sizes[0])


def _likelihood(
    z: complex, figure: Figure, named_lines: Sequence[Points]
) -> tuple[bool, list[tuple[bool, bool]], int, float]:
    """A sort key: a new point wins, then one on the segment or ray named, then the upper one."""
    shown = figure.coordinates[0]
    is_new = abs(shown - z).min() > _tolerance(figure)
    on_ray_and_segment = []
    for line in named_lines:
        start, end = (shown[figure.index[name]] for name in line)
        parameter = ((z - start) / (end - start)).real
        on_ray_and_segment.append((parameter > 0, 0 < parameter < 1))
    return is_new, on_ray_and_segment, round(z.imag / _tolerance(figure)), z.real


def _selectors(
    figure: Figure, point: str, curves: Sequence[Curve], chosen: complex, other: complex
) -> Iterator[Fact]:
    """Facts that hold of `chosen` and not of `other`, those likeliest to survive a drag first."""
    shown = dict(zip(figure.points, figure.coordinates[0].tolist(), strict=True))
    tolerance = _tolerance(figure)

    def by_side(names: Points) -> Iterator[Fact]:
        for a, b in permutations(names, 2):
            direction = (shown[b] - shown[a]).conjugate()
            chosen_side = ((chosen - shown[a]) * direction).imag
            other_side = ((other - shown[a]) * direction).imag
            if chosen_side > tolerance and other_side < -tolerance:
                yield Fact("left_of", (point, a, b))

    for name, z in shown.items():
        if abs(z - other) < tolerance:
            yield Fact("distinct", (point, name))

    centres = [curve.centre for curve in curves if curve.centre]
    defining_points = tuple(dict.fromkeys([*centres, *(p for c in curves for p in c.points)]))
    if all(curve.is_circle for curve in curves):
        yield from by_side(defining_points)

    # How much nearer each point of the figure is to `chosen` than to `other`.
    margins = {name: abs(z - other) - abs(z - chosen) for name, z in shown.items()}
    clearest_first = sorted(
        shown,
        key=lambda name: (name not in defining_points, -round(abs(margins[name]) / tolerance)),
    )
    for name in clearest_first:
        if abs(margins[name]) > _CLEARLY_NEARER * tolerance:
            yield Fact("nearer" if margins[name] > 0 else "farther", (point, name))

    yield from by_side(figure.points)
