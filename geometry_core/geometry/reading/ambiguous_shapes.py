"""Settles which way round "isosceles", "right-angled", "trapezoid" or "kite" is meant."""

from collections.abc import Iterable

from geometry_core.geometry.terms.kinds import pick, readings
from geometry_core.geometry.terms.statements import (
    Equation,
    Fact,
    Points,
    Quantity,
    Statement,
    degrees,
)


def settle(shape: Fact, details: Iterable[Statement]) -> Fact | None:
    """The reading that one of the details spells out, if there is one."""
    said = [outline for detail in details if (outline := _outline(detail))]
    for reading in readings(shape):
        relation, *choices = {
            "isosceles": ("equal", "01 02"),
            "right_triangle": ("perpendicular", "01 12"),
            "trapezoid": ("parallel", "01 23"),
            "isosceles_trapezoid": ("parallel", "01 23"),
            "kite": ("equal", "01 03", "21 23"),
        }[reading.kind]
        if any((relation, _unordered(pick(reading.points, pairs))) in said for pairs in choices):
            return reading
    return None


def _unordered(segments: list[Points]) -> set[frozenset[str]]:
    return {frozenset(segment) for segment in segments}


def _outline(detail: Statement) -> tuple[str, set[frozenset[str]]] | None:
    match detail:
        case Fact("parallel" | "perpendicular" as kind, points):
            return kind, _unordered(pick(points, "01 23"))
        case Equation(Quantity("length", first), Quantity("length", second)):
            return "equal", _unordered([first, second])
        case Equation(Quantity("angle", points), right) if right == degrees(90):
            return "perpendicular", _unordered(pick(points, "01 12"))
    return None
