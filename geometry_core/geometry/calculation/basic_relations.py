"""Breaks a statement of plane geometry into a few basic relations that are easy to calculate with.

For example, "H is the foot of the perpendicular from A to BC" becomes "B, C, H are collinear" and
"AH ⊥ BC". The relations may say less than the statement: they keep no order of points, and do not
tell an internal bisector from an external one.
"""

from fractions import Fraction
from typing import NamedTuple

from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, Points, Quantity


class BasicRelation(NamedTuple):
    """A relation among points.

    | kind            | points | meaning                                              |
    |-----------------|--------|------------------------------------------------------|
    | "collinear"     | ABC    | A, B and C are on a line                             |
    | "concyclic"     | ABCD   | A, B, C and D are on a circle                        |
    | "parallel"      | ABCD   | AB ∥ CD                                              |
    | "perpendicular" | ABCD   | AB ⊥ CD                                              |
    | "equal"         | ABCD   | AB = CD                                              |
    | "proportional"  | ABCDEF | AB/BC = DE/EF                                        |
    | "midpoint"      | MAB    | M is the midpoint of AB                              |
    | "divides"       | PAB    | P is `fraction` of the way from A to B               |
    | "centroid"      | GABC   | G is the centroid of ABC                             |
    | "parallelogram" | ABCD   | ABCD is a parallelogram                              |
    | "quarter_turn"  | ABC    | BC is AB turned by 90°, as the figure shows          |
    | "halves"        | ABCD   | line AB passes through the midpoint of CD            |
    | "bisects"       | XAVC   | line VX bisects the angle between lines VA and VC    |
    | "touches"       | PTAB   | PT is the tangent at T to the circle TAB             |
    """

    kind: str
    points: Points
    fraction: Fraction = Fraction(0)


# For the relations that say that a weighted sum of the points is zero: the weights.
AFFINE_WEIGHTS = {
    "midpoint": (2, -1, -1),
    "centroid": (3, -1, -1, -1),
    "parallelogram": (1, -1, 1, -1),
}

# For each kind of fact, its relations. Each group of digits is one relation, and gives the
# positions of its points among those of the fact.
_RELATIONS_OF_FACT: dict[str, dict[str, str]] = {
    "isosceles": {"equal": "0102"},
    "equilateral": {"equal": "0102 1012"},
    "right_triangle": {"perpendicular": "1012"},
    "parallelogram": {"parallelogram": "0123"},
    "rectangle": {"parallelogram": "0123", "perpendicular": "0112"},
    "rhombus": {"parallelogram": "0123", "equal": "1012"},
    "square": {"parallelogram": "0123", "quarter_turn": "012"},
    "trapezoid": {"parallel": "0123"},
    "isosceles_trapezoid": {"parallel": "0123", "equal": "0213"},
    "kite": {"equal": "0103 2123"},
    "between": {"collinear": "012"},
    "on_ray": {"collinear": "012"},
    "meet": {"collinear": "120 340"},
    "midpoint": {"midpoint": "012"},
    "foot": {"collinear": "230", "perpendicular": "1023"},
    "reflection": {"perpendicular": "1023", "halves": "2301"},
    "parallel": {"parallel": "0123"},
    "perpendicular": {"perpendicular": "0123"},
    "halves": {"halves": "0123"},
    "perpendicular_bisector": {"equal": "0203 1213"},
    "on_bisector": {"equal": "0102"},
    "bisects": {"bisects": "0123"},
    "congruent": {"equal": "0134 1245 2053"},
    "similar": {"proportional": "012345 120453"},
    "circumcentre": {"equal": "0102 0103"},
    "incentre": {"bisects": "0123 0231"},
    "excentre": {"bisects": "0123 0231"},
    "orthocentre": {"perpendicular": "1023 2031"},
    "centroid": {"centroid": "0123"},
    "on_diameter": {"perpendicular": "0102"},
    "tangent": {"perpendicular": "1012"},
    "tangent_to_circumcircle": {"touches": "0123"},
}


def basic_relations(atom: Atom) -> list[BasicRelation]:
    """The relations that the statement implies. Of equations, only those like AB = CD have any."""
    match atom:
        case Equation(Quantity("length", first), Quantity("length", second)):
            return [BasicRelation("equal", first + second)]
        case Fact("collinear" | "concyclic" as kind, points):
            points = tuple(dict.fromkeys(points))
            shared = 2 if kind == "collinear" else 3
            return [BasicRelation(kind, (*points[:shared], point)) for point in points[shared:]]
        case Fact("radii", (centre, first_point, *others)):
            return [BasicRelation("equal", (centre, first_point, centre, p)) for p in others]
        case Fact(kind, points):
            return [
                BasicRelation(relation, arguments)
                for relation, groups in _RELATIONS_OF_FACT.get(kind, {}).items()
                for arguments in pick(points, groups)
            ]
    return []
