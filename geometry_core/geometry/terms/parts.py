"""The parts of the figure that a statement names."""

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

_SHAPES = ("triangle", "isosceles", "equilateral", "right_triangle", "polygon", "quadrilateral")
_FOUR_SIDED = ("parallelogram", "rectangle", "rhombus", "square", "trapezoid", "kite")


def is_shape(fact: Fact) -> bool:
    return readings(fact)[0].kind in (*_SHAPES, *_FOUR_SIDED, "isosceles_trapezoid")


def segments(node: Statement | Expression) -> list[Points]:
    """The segments that naming this puts on the figure."""
    if not isinstance(node, Fact):
        return [pair for quantity in quantities(node) for pair in _arms(quantity)]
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
    return frozenset(frozenset(pair) for node in nodes for pair in segments(node))


def _arms(quantity: Quantity) -> list[Points]:
    if quantity.kind == "area":
        return sides(quantity.points)
    if spec := measure_of(quantity.kind, len(quantity.points)):
        return pick(quantity.points, spec.draws)
    arms = {"length": "01", "angle": "10 12", "directed": "01 23", "letter": ""}
    return pick(quantity.points, arms[quantity.kind])


def pairs_apart(node: Statement | Expression, lengths: bool = True) -> list[Points]:
    """The pairs of points that must differ for this to mean anything."""
    if not isinstance(node, Fact):
        return [
            pair
            for quantity in quantities(node)
            if lengths or quantity.kind != "length"
            for pair in (
                combinations(quantity.points, 2) if quantity.kind == "area" else _arms(quantity)
            )
        ]
    kind, points = readings(node)[0]
    if kind == "radii":
        return [(points[0], point) for point in points[1:]]
    if kind in KINDS:
        return pick(points, f"{KINDS[kind].draws} {KINDS[kind].apart}")
    return list(combinations(points, 2))


def circles(node: Statement | Expression) -> list[Points]:
    match node:
        case Fact("radii" | "circumcentre", (centre, point, *_)) | Fact(
            "tangent", (_, point, centre)
        ):
            return [("circle", centre, point)]
        case Fact("concyclic", (a, b, c, *_)) | Fact("on_diameter", (a, b, c)):
            return [("circle3", a, b, c)]
        case Fact("tangent_to_circumcircle", (_, a, b, c)):
            return [("circle3", a, b, c)]
    return []


def lit_parts(nodes: Iterable[Statement | Expression]) -> tuple[Points, ...]:
    """What lights up when the student points at these."""
    return tuple(dict.fromkeys(part for node in nodes for part in _lit(node)))


def _lit(node: Statement | Expression) -> list[Points]:
    if not isinstance(node, Fact):
        return [part for quantity in quantities(node) for part in _lit_quantity(quantity)]
    kind, points = node
    if is_shape(node):
        return [("polygon", *points)]
    if kind in ("congruent", "similar"):
        return [("polygon", *points[:3]), ("polygon", *points[3:])]
    if kind == "bisects":
        return [("angle", *corner) for corner in pick(points, "120 023")]
    marked = (
        points
        if kind in ("radii", "concyclic", "collinear", "coplanar", "coincide")
        else points[:1]
    )
    if kind in ("parallel", "perpendicular", "halves", "perpendicular_bisector", "segment"):
        marked = ()
    elif kind == "between":
        marked = points[1:2]
    if kind in KINDS and KINDS[kind].planes:
        marked = points[:1] * (kind == "plane_foot")
    return [
        *(
            ("polygon", *plane)
            for plane in pick(points, KINDS[kind].planes if kind in KINDS else "")
        ),
        *(("segment", *pair) for pair in segments(node)),
        *circles(node),
        *(("point", point) for point in marked),
    ]


def _lit_quantity(quantity: Quantity) -> list[Points]:
    kind, points = quantity
    if kind in ("angle", "area"):
        return [("angle" if kind == "angle" else "polygon", *points)]
    if kind == "directed" and points[0] == points[2] and points[1] != points[3]:
        return [("angle", points[1], points[0], points[3])]
    planes = pick(points, spec.planes) if (spec := measure_of(kind, len(points))) else []
    planes += pick(points, "012 123") if kind == "dihedral" else []
    return [*(("polygon", *plane) for plane in planes), *(("segment", *p) for p in _arms(quantity))]
