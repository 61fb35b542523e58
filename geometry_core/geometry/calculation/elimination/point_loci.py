"""The line or circle to which one basic relation confines a point, in terms of earlier points."""

from dataclasses import dataclass

from geometry_core.geometry.calculation.basic_relations import BasicRelation
from geometry_core.geometry.calculation.elimination.area_quantities import (
    AreaQuantities,
    VectorSum,
    rotate,
    scale,
)
from geometry_core.geometry.terms.statements import Points


@dataclass(frozen=True)
class VectorLine:
    anchor: str
    offset: VectorSum  # from the anchor to a point of the line
    direction: VectorSum
    name: str  # as a hint calls it
    ends: Points = ()  # two points of the figure that are on it, if it is defined by them


@dataclass(frozen=True)
class VectorCircle:
    anchor: str
    offset: VectorSum  # from the anchor to the centre
    through: str  # a point on the circle


VectorLocus = VectorLine | VectorCircle


def locus_of(y: str, relation: BasicRelation, quantities: AreaQuantities) -> VectorLocus | None:
    """Where the relation puts the point Y, or None if it is not one of the forms handled."""
    kind, points, _ = relation
    others = [name for name in points if name != y]
    if kind == "collinear" and len(set(others)) == 2:
        return _line_through(*others, quantities=quantities)
    if kind == "halves" and y in points[2:] and len(others) == 3:
        # AB passes through the midpoint of CY, so Y is on the reflection in A of C's parallel.
        a, b, c = others
        return VectorLine(
            a, quantities.vector(c, a), quantities.vector(a, b), f"a parallel to {a}{b}"
        )
    if kind not in ("parallel", "perpendicular", "equal"):
        return None
    with_y, other = sorted((points[:2], points[2:]), key=lambda segment: y not in segment)
    if y in other:
        return _compare_two_arms(kind, others, quantities) if len(set(others)) == 2 else None
    if len(set(with_y)) < 2:
        return None
    (start,) = set(with_y) - {y}
    if kind == "equal":
        if start not in other:
            return None
        return VectorCircle(start, [], through=other[1] if other[0] == start else other[0])
    direction = quantities.vector(*other)
    if kind == "perpendicular":
        direction = rotate(direction)
    return VectorLine(start, [], direction, f"the {kind} to {''.join(other)} through {start}")


def _line_through(a: str, b: str, *, quantities: AreaQuantities) -> VectorLine:
    return VectorLine(a, [], quantities.vector(a, b), f"{a}{b}", (a, b))


def _compare_two_arms(kind: str, ends: list[str], quantities: AreaQuantities) -> VectorLocus:
    """The locus of Y where YA and YB are parallel, perpendicular or equal."""
    a, b = ends
    if kind == "parallel":
        return _line_through(a, b, quantities=quantities)
    segment = quantities.vector(a, b)
    to_midpoint = scale(segment, quantities.field.one / 2)
    if kind == "perpendicular":
        return VectorCircle(a, to_midpoint, through=a)
    return VectorLine(a, to_midpoint, rotate(segment), f"the perpendicular bisector of {a}{b}")
