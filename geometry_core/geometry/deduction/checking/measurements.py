"""Measures the figure, to show a student that a claim is false."""

import math

from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import ANGULAR, corners, kinds_in, pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Expression,
    Fact,
    Quantity,
    angle,
    is_constant,
    is_directed,
    length,
    sides_of,
)
from geometry_core.protocol.phrasing import listed

# The lengths that a fact of each kind makes equal, two by two. A digit is an index into its
# points, so "10 02" says of the fact midpoint(M, A, B) that AM = MB.
_EQUAL_LENGTHS = {
    "congruent": "01 34 12 45 20 53",
    "midpoint": "10 02",
    "isosceles": "01 02",
    "equilateral": "01 02 01 12",
    "parallelogram": "01 23 12 30",
    "rectangle": "02 13 01 23 12 30",
    "rhombus": "01 12 12 23 23 30",
    "square": "01 12 12 23 23 30 02 13",
    "kite": "01 03 21 23",
    "on_bisector": "01 02",
    "perpendicular_bisector": "02 03 12 13",
    "circumcentre": "01 02 01 03",
}
_MAX_DECIMALS = 6
_MIN_VISIBLE_DEGREES = 0.1


def write_measurements(figure: Figure, claim: Atom, instance: int) -> str:
    """Text such as " (AB is about 3.1 and AC is about 4.7)", or nothing if none would show it."""
    if is_directed(claim):
        return ""
    for pair in _quantities_compared(claim):
        first, second = (figure.value(expression, instance) for expression in pair)
        is_finite = math.isfinite(first) and math.isfinite(second)
        if is_finite and not math.isclose(first, second, rel_tol=1e-6):
            return _write_unequal(pair, first, second)
    if isinstance(claim, Fact) and claim.kind in ("parallel", "perpendicular"):
        return _write_angle_between_lines(figure, claim, instance)
    return ""


def _quantities_compared(atom: Atom) -> list[tuple[Expression, ...]]:
    """The pairs of expressions that the statement compares, or makes equal by its meaning."""
    if not isinstance(atom, Fact):
        return [sides_of(atom)]
    kind, points = atom
    if kind == "similar":
        pairs = zip(corners(points[:3]), corners(points[3:]), strict=True)
        return [(angle(*first), angle(*second)) for first, second in pairs]
    if kind == "bisects":
        inner, a, vertex, c = points
        return [(angle(a, vertex, inner), angle(inner, vertex, c))]
    if kind == "radii":
        centre, first_point, *others = points
        return [(length(centre, first_point), length(centre, other)) for other in others]
    lengths = [length(*ends) for ends in pick(points, _EQUAL_LENGTHS.get(kind, ""))]
    return list(zip(lengths[0::2], lengths[1::2], strict=True))


def _write_unequal(pair: tuple[Expression, ...], first: float, second: float) -> str:
    """Give the values to as few decimals as tell them apart."""
    for decimals in range(1, _MAX_DECIMALS + 1):
        texts = f"{first:.{decimals}f}", f"{second:.{decimals}f}"
        if texts[0] != texts[1]:
            measured = [
                f"{write(expression)} is about {text}{_unit_of(expression)}"
                for expression, text in zip(pair, texts, strict=True)
                if not is_constant(expression)
            ]
            return f" ({listed(measured)})" if measured else ""
    return ""


def _unit_of(expression: Expression) -> str:
    kinds = kinds_in(expression)
    is_ratio_of_angles = "/∠" in write(expression)
    return "°" if kinds and kinds <= ANGULAR and not is_ratio_of_angles else ""


def _write_angle_between_lines(figure: Figure, claim: Fact, instance: int) -> str:
    kind = "line_angle" if figure.is_solid else "directed"
    directed = figure.value(Quantity(kind, claim.points), instance) % 180
    acute = min(directed, 180 - directed)
    claimed = 0 if claim.kind == "parallel" else 90
    if acute > _MIN_VISIBLE_DEGREES and abs(acute - claimed) > _MIN_VISIBLE_DEGREES:
        verb = "make an angle of" if figure.is_solid else "cross at"
        return f" (the lines {verb} about {acute:.1f}°)"
    return ""
