"""The kinds of fact: how each is written, which spellings mean the same, what it draws."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from geometry_core.geometry.terms.statements import Expression, Fact, Points, Statement, quantities


@dataclass(frozen=True)
class Kind:
    """Digits stand for the fact's points, by their place in it."""

    text: str
    swaps: str = ""  # permutations that generate its symmetries
    draws: str = ""  # the segments that it puts on the figure
    lines: str = ""  # pairs that name a line, and may be any two points of it
    rays: str = ""  # pairs that name a ray, vertex first
    through: str = ""  # pairs that name a line by a fixed first point and any second
    apart: str = ""  # pairs that must differ, beyond those drawn
    planes: str = ""  # threes that name a plane, and may be any three of it that are not in line


_TRIANGLE = "01 12 20"
_SIDES = "01 12 23 30"
_ANY_ORDER = "102 120"
_ROUND = "1230 3210"
_TWO_LINES = "1023 2301"
_CENTRE = "0213 0231"
_LINE_AND_PLANE = Kind("", "10234 01324 01342", "01", lines="01", apart="23 34 42", planes="234")
_TWO_PLANES = Kind("", "102345 120345 345012", apart="01 12 20 34 45 53", planes="012 345")
_TWO_TRIANGLES = Kind("", "102435 120453 345012", "01 12 20 34 45 53")

KINDS = {
    "segment": Kind("{0}{1} is a segment", "10", "01"),
    "triangle": Kind("{0}{1}{2} is a triangle", _ANY_ORDER, _TRIANGLE),
    "noncollinear": Kind("{0}, {1}, {2} are not collinear", _ANY_ORDER, apart=_TRIANGLE),
    "isosceles": Kind("△{0}{1}{2} is isosceles with apex {0}", "021", _TRIANGLE),
    "equilateral": Kind("△{0}{1}{2} is equilateral", _ANY_ORDER, _TRIANGLE),
    "right_triangle": Kind("△{0}{1}{2} is right-angled at {1}", "210", _TRIANGLE),
    "quadrilateral": Kind("{0}{1}{2}{3} is a quadrilateral", _ROUND, _SIDES, apart="02 13"),
    "parallelogram": Kind("{0}{1}{2}{3} is a parallelogram", _ROUND, _SIDES, apart="02 13"),
    "rectangle": Kind("{0}{1}{2}{3} is a rectangle", _ROUND, _SIDES, apart="02 13"),
    "rhombus": Kind("{0}{1}{2}{3} is a rhombus", _ROUND, _SIDES, apart="02 13"),
    "square": Kind("{0}{1}{2}{3} is a square", _ROUND, _SIDES, apart="02 13"),
    "trapezoid": Kind(
        "{0}{1}{2}{3} is a trapezoid with {0}{1} ∥ {2}{3}", "1032 2301", _SIDES, apart="02 13"
    ),
    "isosceles_trapezoid": Kind(
        "{0}{1}{2}{3} is an isosceles trapezoid with {0}{1} ∥ {2}{3}",
        "1032 2301",
        _SIDES,
        apart="02 13",
    ),
    "kite": Kind("{0}{1}{2}{3} is a kite with {0}{1} = {0}{3}", "0321 2103", _SIDES, apart="02 13"),
    "between": Kind("{1} is between {0} and {2}", "210", "01 12", apart="02"),
    "on_ray": Kind("{0} lies on ray {1}{2}", "210", "10 12"),
    "meet": Kind("{1}{2} and {3}{4} meet at {0}", "02134 03412", "12 34"),
    "midpoint": Kind("{0} is the midpoint of {1}{2}", "021", "12", apart="01 02"),
    "foot": Kind(
        "{0} is the foot of the perpendicular from {1} to {2}{3}", "0132", "01 23", lines="23"
    ),
    "reflection": Kind("{0} is the reflection of {1} in {2}{3}", "0132 1023", "01 23", lines="23"),
    "parallel": Kind("{0}{1} ∥ {2}{3}", _TWO_LINES, "01 23", lines="01 23"),
    "perpendicular": Kind("{0}{1} ⊥ {2}{3}", _TWO_LINES, "01 23", lines="01 23"),
    "halves": Kind("{0}{1} bisects {2}{3}", "1023 0132", "01 23", lines="01"),
    "perpendicular_bisector": Kind(
        "{0}{1} is the perpendicular bisector of {2}{3}", "1023 0132", "01 23", lines="01"
    ),
    "on_bisector": Kind(
        "{0} lies on the perpendicular bisector of {1}{2}", "021", "12", apart="01 02"
    ),
    "bisects": Kind("{2}{0} bisects ∠{1}{2}{3}", "0321", "20 21 23", rays="20 21 23", apart="13"),
    "congruent": Kind("△{0}{1}{2} ≅ △{3}{4}{5}", _TWO_TRIANGLES.swaps, _TWO_TRIANGLES.draws),
    "similar": Kind("△{0}{1}{2} ~ △{3}{4}{5}", _TWO_TRIANGLES.swaps, _TWO_TRIANGLES.draws),
    "circumcentre": Kind("{0} is the circumcentre of △{1}{2}{3}", _CENTRE, "12 23 31"),
    "incentre": Kind("{0} is the incentre of △{1}{2}{3}", _CENTRE, "12 23 31"),
    "excentre": Kind("{0} is the excentre of △{1}{2}{3} opposite {1}", "0132", "12 23 31"),
    "orthocentre": Kind("{0} is the orthocentre of △{1}{2}{3}", _CENTRE, "12 23 31"),
    "centroid": Kind("{0} is the centroid of △{1}{2}{3}", _CENTRE, "12 23 31"),
    "on_diameter": Kind("{0} lies on the circle with diameter {1}{2}", "021", "12", apart="01 02"),
    "tangent": Kind(
        "{0}{1} is tangent to the circle with centre {2} at {1}",
        draws="01",
        through="10",
        apart="12 02",
    ),
    "tangent_to_circumcircle": Kind(
        "{0}{1} is tangent to the circle through {1}, {2}, {3} at {1}",
        "0132",
        "01",
        through="10",
        apart="12 13 23",
    ),
    "nonparallel": Kind("{0}{1} is not parallel to {2}{3}", _TWO_LINES, apart="01 23"),
    "coincide": Kind("{0} coincides with {1}", "10"),
    "distinct": Kind("{0} is other than {1}", "10", apart="01"),
    "same_side": Kind("{0} and {1} are on the same side of {2}{3}", "1023 0132", apart="23"),
    "opposite_sides": Kind(
        "{0} and {1} are on opposite sides of {2}{3}", "1023 0132", apart="01 23"
    ),
    "inside": Kind("{0} is inside △{1}{2}{3}", _CENTRE, "12 23 31"),
    "outside": Kind("{0} is outside △{1}{2}{3}", _CENTRE, "12 23 31"),
    "inside_angle": Kind("{0} is inside ∠{1}{2}{3}", "0321", apart="20 21 23"),
    "left_of": Kind("{0} is on the left of {1}{2}", apart="12"),
    "acute": Kind("∠{0}{1}{2} looks acute", "210", apart="01 12"),
    "obtuse": Kind("∠{0}{1}{2} looks obtuse", "210", apart="01 12"),
    "noncoplanar": Kind(
        "{0}, {1}, {2}, {3} are not coplanar", "1023 1230", apart="01 02 03 12 13 23"
    ),
    "line_perpendicular_plane": replace(_LINE_AND_PLANE, text="{0}{1} ⊥ plane {2}{3}{4}"),
    "line_parallel_plane": replace(_LINE_AND_PLANE, text="{0}{1} ∥ plane {2}{3}{4}"),
    "parallel_planes": replace(_TWO_PLANES, text="plane {0}{1}{2} ∥ plane {3}{4}{5}"),
    "perpendicular_planes": replace(_TWO_PLANES, text="plane {0}{1}{2} ⊥ plane {3}{4}{5}"),
    "plane_foot": Kind(
        "{0} is the foot of the perpendicular from {1} to plane {2}{3}{4}",
        "01324 01342",
        "01",
        apart="23 34 42",
        planes="234",
    ),
}

# The quantities of space are spelt in the same way. A volume is of 4, 5, 6 or 8 corners.
MEASURES = {
    "line_angle": Kind("∠({0}{1}, {2}{3})", _TWO_LINES, "01 23", lines="01 23"),
    "line_plane_angle": replace(_LINE_AND_PLANE, text="∠({0}{1}, plane {2}{3}{4})"),
    "plane_angle": replace(_TWO_PLANES, text="∠(plane {0}{1}{2}, plane {3}{4}{5})"),
    "dihedral": Kind("dihedral({0}, {1}{2}, {3})", "0213 3120", "12", lines="12"),
    "line_distance": Kind("d({0}, {1}{2})", "021", "12", lines="12"),
    "point_plane_distance": Kind(
        "d({0}, plane {1}{2}{3})", _CENTRE, apart="12 23 31", planes="123"
    ),
    "line_line_distance": Kind("d({0}{1}, {2}{3})", _TWO_LINES, "01 23", lines="01 23"),
}
VOLUMES = {
    4: Kind("volume({0}{1}{2}{3})", "1023 1230", "01 02 03 12 13 23"),
    5: Kind("volume({0}{1}{2}{3}{4})", "02341 04321", "01 02 03 04 12 23 34 41"),
    6: Kind("volume({0}{1}{2}{3}{4}{5})", _TWO_TRIANGLES.swaps, "01 12 20 34 45 53 03 14 25"),
    8: Kind(
        "volume({0}{1}{2}{3}{4}{5}{6}{7})",
        "12305674 45670123 04513762",
        "01 12 23 30 45 56 67 74 04 15 26 37",
    ),
}
ANGULAR = frozenset(
    {"angle", "directed", "line_angle", "line_plane_angle", "plane_angle", "dihedral"}
)
DIMENSIONS = {
    "length": 1,
    "line_distance": 1,
    "point_plane_distance": 1,
    "line_line_distance": 1,
    "area": 2,
    "volume": 3,
}
SPATIAL = frozenset(
    {
        "solid",
        "coplanar",
        "noncoplanar",
        "line_perpendicular_plane",
        "line_parallel_plane",
        "plane_foot",
        "volume",
        *MEASURES,
    }
    | {"parallel_planes", "perpendicular_planes"}
)
# In space these would need a plane of their own.
ONLY_PLANAR = frozenset(
    {"directed", "tangent", "tangent_to_circumcircle", "on_diameter", "on_bisector", "excentre"}
    | {"perpendicular_bisector", "reflection", "outside", "left_of"}
)

# More kinds take any number of points: "collinear", "coplanar", "concyclic", "radii" (its centre
# first), "polygon" (convex), and "solid", whose first three and last are not coplanar.

# What these say may be read from the figure.
POSITION_KINDS = frozenset(
    {"segment", "triangle", "noncollinear", "quadrilateral", "polygon", "distinct"}
    | {"same_side", "opposite_sides", "inside", "outside", "inside_angle", "nonparallel"}
    | {"left_of", "acute", "obtuse", "noncoplanar", "solid"}
)

# "ABC is isosceles" leaves open which way round: the orders of its points that it may mean.
OPEN_KINDS = {
    "isosceles?": ("isosceles", "012 120 201"),
    "right_triangle?": ("right_triangle", "012 120 201"),
    "trapezoid?": ("trapezoid", "0123 1230"),
    "isosceles_trapezoid?": ("isosceles_trapezoid", "0123 1230"),
    "kite?": ("kite", "0123 1230"),
    "on?": ("between", "012"),  # "D lies on BC" is the segment if it can be, and else the line
}


def is_position(statement: Statement) -> bool:
    return isinstance(statement, Fact) and statement.kind in POSITION_KINDS


def measure_of(kind: str, size: int) -> Kind | None:
    """How a quantity of space is spelt."""
    return VOLUMES[size] if kind == "volume" else MEASURES.get(kind)


def kinds_in(*nodes: Statement | Expression) -> frozenset[str]:
    """The kinds of fact and of quantity that the statements use."""
    facts = (node.kind for node in nodes if isinstance(node, Fact))
    return frozenset((*facts, *(q.kind for node in nodes for q in quantities(node))))


def is_preference(statement: Statement) -> bool:
    """Being "nearer to A" chooses between two results, and says nothing of the one chosen."""
    return isinstance(statement, Fact) and statement.kind in ("nearer", "farther")


def may_repeat(statement: Statement) -> bool:
    """Points listed on a line or a circle need not be different ones."""
    return isinstance(statement, Fact) and statement.kind in ("collinear", "concyclic", "coplanar")


@cache
def places(groups: str) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(map(int, group)) for group in groups.split())


def pick(points: Points, groups: str) -> list[Points]:
    return [tuple(points[place] for place in group) for group in places(groups)]


@cache
def symmetries(spec: Kind) -> tuple[tuple[int, ...], ...]:
    generators = places(spec.swaps)
    size = len({digit for digit in spec.text if digit.isdigit()})
    group = [tuple(range(size))]
    for known in group:
        for generator in generators:
            if (product := tuple(known[place] for place in generator)) not in group:
                group.append(product)
    return tuple(group)


def reorderings(spec: Kind, points: Points) -> Iterator[Points]:
    for symmetry in symmetries(spec):
        yield tuple(points[place] for place in symmetry)


def readings(fact: Fact) -> list[Fact]:
    """The definite facts that a fact may stand for."""
    if fact.kind not in OPEN_KINDS:
        return [fact]
    kind, orders = OPEN_KINDS[fact.kind]
    found = [Fact(kind, points) for points in pick(fact.points, orders)]
    return [*found, Fact("collinear", fact.points)] if kind == "between" else found


def sides(polygon: Points) -> list[Points]:
    return list(zip(polygon, polygon[1:] + polygon[:1], strict=True))


def corners(polygon: Points) -> list[Points]:
    return [(polygon[i - 1], *side) for i, side in enumerate(sides(polygon))]
