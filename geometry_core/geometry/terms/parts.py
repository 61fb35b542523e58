"""The parts of a figure that a statement names: what to draw, and what to highlight.

A part is a tuple of its type and its points: ("point", A), ("segment", A, B), ("angle", A, B, C),
("polygon", A, B, …), ("circle", centre, point on it) or ("circle3", A, B, C). Strings of digits
select a statement's points by index, as in `kinds`.
"""

from collections.abc import Iterable
from itertools import combinations

from geometry_core.geometry.terms.kinds import KINDS, measure_of, pick, readings, sides
from geometry_core.geometry.terms.statements import (
    Expression,
    Fact,
    Points,
    Quantity,
    Statement,
    quantities,
)

_SHAPES = frozenset(
    {"triangle", "isosceles", "equilateral", "right_triangle", "polygon", "quadrilateral"}
    | {"parallelogram", "rectangle", "rhombus", "square", "trapezoid", "kite"}
    | {"isosceles_trapezoid"}
)
_SEGMENTS_OF_QUANTITY = {"length": "01", "angle": "10 12", "directed": "01 23", "letter": ""}


def is_shape(fact: Fact) -> bool:
    """Does the fact say that its points are the corners of a polygon?"""
    return readings(fact)[0].kind in _SHAPES


def segments(node: Statement | Expression) -> list[Points]:
    """The segments that naming this puts on the figure."""
    if not isinstance(node, Fact):
        return [pair for quantity in quantities(node) for pair in _quantity_segments(quantity)]
    kind, points = readings(node)[0]
    if kind == "collinear":
        return list(combinations(points, 2))
    if kind == "polygon":
        return sides(points)
    if kind == "solid" and len(points) == 4:
        return list(combinations(points, 2))
    if kind == "meet":
        return [pair for pair in pick(points, "12 34 01 03") if pair[0] != pair[1]]
    if kind == "foot":
        return [pair for pair in pick(points, "01 23 02") if pair[0] != pair[1]]
    return pick(points, KINDS[kind].draws) if kind in KINDS else []


def drawn_by(nodes: Iterable[Statement | Expression]) -> frozenset[frozenset[str]]:
    """All their segments, each as the set of its ends."""
    return frozenset(frozenset(pair) for node in nodes for pair in segments(node))


def _quantity_segments(quantity: Quantity) -> list[Points]:
    if quantity.kind == "area":
        return sides(quantity.points)
    if spec := measure_of(quantity.kind, len(quantity.points)):
        return pick(quantity.points, spec.draws)
    return pick(quantity.points, _SEGMENTS_OF_QUANTITY[quantity.kind])


def pairs_apart(node: Statement | Expression, lengths: bool = True) -> list[Points]:
    """The pairs of points that must be distinct for this to mean anything.

    With `lengths` false, a length may be zero.
    """
    if not isinstance(node, Fact):
        pairs: list[Points] = []
        for quantity in quantities(node):
            if quantity.kind == "area":
                pairs += combinations(quantity.points, 2)
            elif lengths or quantity.kind != "length":
                pairs += _quantity_segments(quantity)
        return pairs
    kind, points = readings(node)[0]
    if kind == "radii":
        return [(points[0], point) for point in points[1:]]
    if kind in KINDS:
        return pick(points, f"{KINDS[kind].draws} {KINDS[kind].apart}")
    return list(combinations(points, 2))


def circles(node: Statement | Expression) -> list[Points]:
    """The circles that naming this puts on the figure, as parts."""
    match node:
        case Fact("radii" | "circumcentre", (centre, point, *_)):
            return [("circle", centre, point)]
        case Fact("tangent", (_, point, centre)):
            return [("circle", centre, point)]
        case Fact("concyclic" | "on_diameter", (a, b, c, *_)):
            return [("circle3", a, b, c)]
        case Fact("tangent_to_circumcircle", (_, a, b, c)):
            return [("circle3", a, b, c)]
    return []


def highlighted_parts(nodes: Iterable[Statement | Expression]) -> tuple[Points, ...]:
    """The parts that are highlighted when a student points at these statements."""
    return tuple(dict.fromkeys(part for node in nodes for part in _highlights(node)))


def _highlights(node: Statement | Expression) -> list[Points]:
    if not isinstance(node, Fact):
        return [part for quantity in quantities(node) for part in _quantity_highlights(quantity)]
    kind, points = node
    if is_shape(node):
        return [("polygon", *points)]
    if kind in ("congruent", "similar"):
        return [("polygon", *points[:3]), ("polygon", *points[3:])]
    if kind == "bisects":
        return [("angle", *corner) for corner in pick(points, "120 023")]
    planes = pick(points, KINDS[kind].planes) if kind in KINDS else []
    return [
        *(("polygon", *plane) for plane in planes),
        *(("segment", *pair) for pair in segments(node)),
        *circles(node),
        *(("point", point) for point in _subject_points(node)),
    ]


def _subject_points(fact: Fact) -> Points:
    """The points that a fact is about, as opposed to those that only name its lines and planes."""
    kind, points = fact
    if kind in ("radii", "concyclic", "collinear", "coplanar", "coincide"):
        return points
    if kind in ("parallel", "perpendicular", "halves", "perpendicular_bisector", "segment"):
        return ()
    if kind == "between":
        return (points[1],)
    if kind in KINDS and KINDS[kind].planes and kind != "plane_foot":
        return ()
    return (points[0],)


def _quantity_highlights(quantity: Quantity) -> list[Points]:
    kind, points = quantity
    if kind in ("angle", "area"):
        return [("angle" if kind == "angle" else "polygon", *points)]
    if kind == "directed" and points[0] == points[2] and points[1] != points[3]:
        return [("angle", points[1], points[0], points[3])]
    return [
        *(("polygon", *plane) for plane in planes_of(quantity)),
        *(("segment", *pair) for pair in _quantity_segments(quantity)),
    ]


def planes_of(quantity: Quantity) -> list[Points]:
    """Three points of each plane that a quantity of space names."""
    kind, points = quantity
    if kind == "dihedral":
        return pick(points, "012 123")
    spec = measure_of(kind, len(points))
    return pick(points, spec.planes) if spec else []
