"""Decides which way round "isosceles", "right-angled", "trapezoid" or "kite" is meant.

"△ABC is isosceles" has three readings, and another statement, such as AB = AC, may pick one.
"""

from collections.abc import Iterable
from typing import NamedTuple

from geometry_core.geometry.terms.kinds import pick, readings
from geometry_core.geometry.terms.statements import (
    Equation,
    Fact,
    Points,
    Quantity,
    Statement,
    degrees,
)


class _SegmentRelation(NamedTuple):
    relation: str  # "equal", "parallel" or "perpendicular"
    segments: frozenset[frozenset[str]]

    @classmethod
    def of(cls, relation: str, segments: list[Points]) -> "_SegmentRelation":
        return cls(relation, frozenset(map(frozenset, segments)))


# The relations that each pick a reading. "01 02" is AB and AC of the reading's points A, B, C.
_DECIDING_RELATIONS = {
    "isosceles": [("equal", "01 02")],
    "right_triangle": [("perpendicular", "01 12")],
    "trapezoid": [("parallel", "01 23")],
    "isosceles_trapezoid": [("parallel", "01 23")],
    "kite": [("equal", "01 03"), ("equal", "21 23")],
}


def disambiguate(shape: Fact, details: Iterable[Statement]) -> Fact | None:
    """The first reading of the shape that one of the details confirms, if any does."""
    stated = set(map(_relation_in, details))
    for reading in readings(shape):
        for relation, segments in _DECIDING_RELATIONS[reading.kind]:
            if _SegmentRelation.of(relation, pick(reading.points, segments)) in stated:
                return reading
    return None


def _relation_in(statement: Statement) -> _SegmentRelation | None:
    match statement:
        case Fact("parallel" | "perpendicular" as kind, points):
            return _SegmentRelation.of(kind, pick(points, "01 23"))
        case Equation(Quantity("length", first), Quantity("length", second)):
            return _SegmentRelation.of("equal", [first, second])
        case Equation(Quantity("angle", points), right) if right == degrees(90):
            return _SegmentRelation.of("perpendicular", pick(points, "01 12"))
    return None
