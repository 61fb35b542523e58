"""The kinds of fact and of quantity: how each is written, its symmetries, and what it draws.

A fact is a kind and a tuple of points. The tables here refer to those points by their indices,
written as digits, and spaces separate groups of them. For Fact("midpoint", ("M", "A", "B")), 0 is
M, 1 is A and 2 is B. So its row

    "midpoint": Kind(
        "{0} is the midpoint of {1}{2}", swaps="021", draws="12", apart="01 02"
    )

says that it is printed as "M is the midpoint of AB", that the order M, B, A means the same, that it
draws the segment AB, and that M differs from A and from B. `pick` decodes such a string.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from geometry_core.geometry.terms.statements import Expression, Fact, Points, Statement, quantities


@dataclass(frozen=True)
class Kind:
    """One row of a table. Each field but the first holds groups of indices into the points."""

    text: str  # a format string for the points
    # Other orders of the points that mean the same. Their combinations need not be listed.
    swaps: str = ""
    draws: str = ""  # pairs: the segments that it puts on the figure
    apart: str = ""  # pairs that must be distinct points, beyond those drawn

    # These groups name something that other points could name as well.
    lines: str = ""  # pairs that name a line: any two of its points would do
    rays: str = ""  # pairs that name a ray, vertex first: any other point on it would do
    through: str = ""  # pairs that name a line: the first point is fixed, and any second would do
    planes: str = ""  # triples that name a plane: any three of its points not in line would do


_TRIANGLE_SIDES = "01 12 20"
_FOUR_SIDES = "01 12 23 30"
_DIAGONALS = "02 13"

# Common symmetries, with what they make of ABC or ABCD.
_ANY_ORDER = "102 120"  # BAC and BCA, and so all six orders
_CYCLIC_ORDER = "1230 3210"  # BCDA and DCBA: from any corner, in either direction
_TWO_LINES = "1023 2301"  # BA, CD and CD, AB: the lines, and the points of each, in either order
_ANY_ORDER_AFTER_FIRST = "0213 0231"  # ACBD and ACDB: a point, then a triangle in any order

# Rows that several kinds share, but for their text.
_QUADRILATERAL = Kind("", swaps=_CYCLIC_ORDER, draws=_FOUR_SIDES, apart=_DIAGONALS)
_POINT_AND_TRIANGLE = Kind("", swaps=_ANY_ORDER_AFTER_FIRST, draws="12 23 31")
_LINE_AND_PLANE = Kind(
    "", swaps="10234 01324 01342", draws="01", lines="01", apart="23 34 42", planes="234"
)
_TWO_PLANES = Kind("", swaps="102345 120345 345012", apart="01 12 20 34 45 53", planes="012 345")
_TWO_TRIANGLES = Kind("", swaps="102435 120453 345012", draws="01 12 20 34 45 53")

# The kinds of fact with a fixed number of points. These others take any number, and have no row:
#   "collinear", "coplanar", "concyclic";
#   "radii": a centre, then points on a circle about it;
#   "polygon": the corners of a convex polygon, in order;
#   "solid": the corners of a solid, whose first three and last are not coplanar.
# Nor have "nearer" and "farther" (see `is_preference`), or the `AMBIGUOUS_KINDS`.
KINDS = {
    "segment": Kind("{0}{1} is a segment", swaps="10", draws="01"),
    "triangle": Kind("{0}{1}{2} is a triangle", swaps=_ANY_ORDER, draws=_TRIANGLE_SIDES),
    "noncollinear": Kind(
        "{0}, {1}, {2} are not collinear", swaps=_ANY_ORDER, apart=_TRIANGLE_SIDES
    ),
    "isosceles": Kind("△{0}{1}{2} is isosceles with apex {0}", swaps="021", draws=_TRIANGLE_SIDES),
    "equilateral": Kind("△{0}{1}{2} is equilateral", swaps=_ANY_ORDER, draws=_TRIANGLE_SIDES),
    "right_triangle": Kind("△{0}{1}{2} is right-angled at {1}", swaps="210", draws=_TRIANGLE_SIDES),
    "quadrilateral": replace(_QUADRILATERAL, text="{0}{1}{2}{3} is a quadrilateral"),
    "parallelogram": replace(_QUADRILATERAL, text="{0}{1}{2}{3} is a parallelogram"),
    "rectangle": replace(_QUADRILATERAL, text="{0}{1}{2}{3} is a rectangle"),
    "rhombus": replace(_QUADRILATERAL, text="{0}{1}{2}{3} is a rhombus"),
    "square": replace(_QUADRILATERAL, text="{0}{1}{2}{3} is a square"),
    "trapezoid": Kind(
        "{0}{1}{2}{3} is a trapezoid with {0}{1} ∥ {2}{3}",
        swaps="1032 2301",
        draws=_FOUR_SIDES,
        apart=_DIAGONALS,
    ),
    "isosceles_trapezoid": Kind(
        "{0}{1}{2}{3} is an isosceles trapezoid with {0}{1} ∥ {2}{3}",
        swaps="1032 2301",
        draws=_FOUR_SIDES,
        apart=_DIAGONALS,
    ),
    "kite": Kind(
        "{0}{1}{2}{3} is a kite with {0}{1} = {0}{3}",
        swaps="0321 2103",
        draws=_FOUR_SIDES,
        apart=_DIAGONALS,
    ),
    "between": Kind("{1} is between {0} and {2}", swaps="210", draws="01 12", apart="02"),
    "on_ray": Kind("{0} lies on ray {1}{2}", swaps="210", draws="10 12"),
    "meet": Kind("{1}{2} and {3}{4} meet at {0}", swaps="02134 03412", draws="12 34"),
    "midpoint": Kind("{0} is the midpoint of {1}{2}", swaps="021", draws="12", apart="01 02"),
    "foot": Kind(
        "{0} is the foot of the perpendicular from {1} to {2}{3}",
        swaps="0132",
        draws="01 23",
        lines="23",
    ),
    "reflection": Kind(
        "{0} is the reflection of {1} in {2}{3}", swaps="0132 1023", draws="01 23", lines="23"
    ),
    "parallel": Kind("{0}{1} ∥ {2}{3}", swaps=_TWO_LINES, draws="01 23", lines="01 23"),
    "perpendicular": Kind("{0}{1} ⊥ {2}{3}", swaps=_TWO_LINES, draws="01 23", lines="01 23"),
    "halves": Kind("{0}{1} bisects {2}{3}", swaps="1023 0132", draws="01 23", lines="01"),
    "perpendicular_bisector": Kind(
        "{0}{1} is the perpendicular bisector of {2}{3}",
        swaps="1023 0132",
        draws="01 23",
        lines="01",
    ),
    "on_bisector": Kind(
        "{0} lies on the perpendicular bisector of {1}{2}", swaps="021", draws="12", apart="01 02"
    ),
    "bisects": Kind(
        "{2}{0} bisects ∠{1}{2}{3}", swaps="0321", draws="20 21 23", rays="20 21 23", apart="13"
    ),
    "congruent": replace(_TWO_TRIANGLES, text="△{0}{1}{2} ≅ △{3}{4}{5}"),
    "similar": replace(_TWO_TRIANGLES, text="△{0}{1}{2} ~ △{3}{4}{5}"),
    "circumcentre": replace(_POINT_AND_TRIANGLE, text="{0} is the circumcentre of △{1}{2}{3}"),
    "incentre": replace(_POINT_AND_TRIANGLE, text="{0} is the incentre of △{1}{2}{3}"),
    "excentre": Kind(
        "{0} is the excentre of △{1}{2}{3} opposite {1}", swaps="0132", draws="12 23 31"
    ),
    "orthocentre": replace(_POINT_AND_TRIANGLE, text="{0} is the orthocentre of △{1}{2}{3}"),
    "centroid": replace(_POINT_AND_TRIANGLE, text="{0} is the centroid of △{1}{2}{3}"),
    "on_diameter": Kind(
        "{0} lies on the circle with diameter {1}{2}", swaps="021", draws="12", apart="01 02"
    ),
    "tangent": Kind(
        "{0}{1} is tangent to the circle with centre {2} at {1}",
        draws="01",
        through="10",
        apart="12 02",
    ),
    "tangent_to_circumcircle": Kind(
        "{0}{1} is tangent to the circle through {1}, {2}, {3} at {1}",
        swaps="0132",
        draws="01",
        through="10",
        apart="12 13 23",
    ),
    "nonparallel": Kind("{0}{1} is not parallel to {2}{3}", swaps=_TWO_LINES, apart="01 23"),
    "coincide": Kind("{0} coincides with {1}", swaps="10"),
    "distinct": Kind("{0} is other than {1}", swaps="10", apart="01"),
    "same_side": Kind("{0} and {1} are on the same side of {2}{3}", swaps="1023 0132", apart="23"),
    "opposite_sides": Kind(
        "{0} and {1} are on opposite sides of {2}{3}", swaps="1023 0132", apart="01 23"
    ),
    "inside": replace(_POINT_AND_TRIANGLE, text="{0} is inside △{1}{2}{3}"),
    "outside": replace(_POINT_AND_TRIANGLE, text="{0} is outside △{1}{2}{3}"),
    "inside_angle": Kind("{0} is inside ∠{1}{2}{3}", swaps="0321", apart="20 21 23"),
    "left_of": Kind("{0} is on the left of {1}{2}", apart="12"),
    "acute": Kind("∠{0}{1}{2} looks acute", swaps="210", apart="01 12"),
    "obtuse": Kind("∠{0}{1}{2} looks obtuse", swaps="210", apart="01 12"),
    "noncoplanar": Kind(
        "{0}, {1}, {2}, {3} are not coplanar", swaps="1023 1230", apart="01 02 03 12 13 23"
    ),
    "line_perpendicular_plane": replace(_LINE_AND_PLANE, text="{0}{1} ⊥ plane {2}{3}{4}"),
    "line_parallel_plane": replace(_LINE_AND_PLANE, text="{0}{1} ∥ plane {2}{3}{4}"),
    "parallel_planes": replace(_TWO_PLANES, text="plane {0}{1}{2} ∥ plane {3}{4}{5}"),
    "perpendicular_planes": replace(_TWO_PLANES, text="plane {0}{1}{2} ⊥ plane {3}{4}{5}"),
    "plane_foot": Kind(
        "{0} is the foot of the perpendicular from {1} to plane {2}{3}{4}",
        swaps="01324 01342",
        draws="01",
        apart="23 34 42",
        planes="234",
    ),
}

# The kinds of quantity that are measured in space, volumes apart.
MEASURES = {
    "line_angle": Kind("∠({0}{1}, {2}{3})", swaps=_TWO_LINES, draws="01 23", lines="01 23"),
    "line_plane_angle": replace(_LINE_AND_PLANE, text="∠({0}{1}, plane {2}{3}{4})"),
    "plane_angle": replace(_TWO_PLANES, text="∠(plane {0}{1}{2}, plane {3}{4}{5})"),
    "dihedral": Kind("dihedral({0}, {1}{2}, {3})", swaps="0213 3120", draws="12", lines="12"),
    "line_distance": Kind("d({0}, {1}{2})", swaps="021", draws="12", lines="12"),
    "point_plane_distance": Kind(
        "d({0}, plane {1}{2}{3})", swaps=_ANY_ORDER_AFTER_FIRST, apart="12 23 31", planes="123"
    ),
    "line_line_distance": Kind("d({0}{1}, {2}{3})", swaps=_TWO_LINES, draws="01 23", lines="01 23"),
}

# By the number of corners: a tetrahedron, a pyramid (apex first), a triangular prism and a box.
VOLUMES = {
    4: Kind("volume({0}{1}{2}{3})", swaps="1023 1230", draws="01 02 03 12 13 23"),
    5: Kind("volume({0}{1}{2}{3}{4})", swaps="02341 04321", draws="01 02 03 04 12 23 34 41"),
    6: Kind(
        "volume({0}{1}{2}{3}{4}{5})", swaps=_TWO_TRIANGLES.swaps, draws="01 12 20 34 45 53 03 14 25"
    ),
    8: Kind(
        "volume({0}{1}{2}{3}{4}{5}{6}{7})",
        swaps="12305674 45670123 04513762",
        draws="01 12 23 30 45 56 67 74 04 15 26 37",
    ),
}

# The quantities that are measured in degrees.
ANGULAR = frozenset(
    {"angle", "directed", "line_angle", "line_plane_angle", "plane_angle", "dihedral"}
)

# The power of a length that each of the other quantities is.
DIMENSIONS = {
    "length": 1,
    "line_distance": 1,
    "point_plane_distance": 1,
    "line_line_distance": 1,
    "area": 2,
    "volume": 3,
}

# The kinds of fact and of quantity that mean nothing in the plane.
SPATIAL = frozenset(
    {
        "solid",
        "coplanar",
        "noncoplanar",
        "line_perpendicular_plane",
        "line_parallel_plane",
        "plane_foot",
        "volume",
        "parallel_planes",
        "perpendicular_planes",
        *MEASURES,
    }
)

# The kinds that are not read in space, where they would need a plane to be named.
ONLY_PLANAR = frozenset(
    {"directed", "tangent", "tangent_to_circumcircle", "on_diameter", "on_bisector", "excentre"}
    | {"perpendicular_bisector", "reflection", "outside", "left_of"}
)

# The facts of position, which may be read from the figure without proof.
POSITION_KINDS = frozenset(
    {"segment", "triangle", "noncollinear", "quadrilateral", "polygon", "distinct"}
    | {"same_side", "opposite_sides", "inside", "outside", "inside_angle", "nonparallel"}
    | {"left_of", "acute", "obtuse", "noncoplanar", "solid"}
)

# "ABC is isosceles" does not say which corner is the apex. Each kind that is ambiguous like this
# has the definite kind that it stands for, and the orders of its points that it may mean.
AMBIGUOUS_KINDS = {
    "isosceles?": ("isosceles", "012 120 201"),
    "right_triangle?": ("right_triangle", "012 120 201"),
    "trapezoid?": ("trapezoid", "0123 1230"),
    "isosceles_trapezoid?": ("isosceles_trapezoid", "0123 1230"),
    "kite?": ("kite", "0123 1230"),
    "on?": ("between", "012"),  # "D lies on BC" is the segment if it can be, and else the line
}


def is_position(statement: Statement) -> bool:
    """Is it a fact of position, which may be read from the figure?"""
    return isinstance(statement, Fact) and statement.kind in POSITION_KINDS


def measure_of(kind: str, point_count: int) -> Kind | None:
    """The row for a quantity of space. None for one that the plane has too, such as a length."""
    return VOLUMES[point_count] if kind == "volume" else MEASURES.get(kind)


def kinds_in(*nodes: Statement | Expression) -> frozenset[str]:
    """The kinds of fact and of quantity that the statements use."""
    facts = (node.kind for node in nodes if isinstance(node, Fact))
    return frozenset((*facts, *(q.kind for node in nodes for q in quantities(node))))


def is_preference(statement: Statement) -> bool:
    """Is it "X is nearer to A" or "farther from A"?

    These choose between two results of a construction, and assert nothing of the one chosen.
    """
    return isinstance(statement, Fact) and statement.kind in ("nearer", "farther")


def may_repeat(statement: Statement) -> bool:
    """Is it a list of points on a line, a circle or a plane, which need not be distinct?"""
    return isinstance(statement, Fact) and statement.kind in ("collinear", "concyclic", "coplanar")


@cache
def index_groups(groups: str) -> tuple[tuple[int, ...], ...]:
    """Decode a string of indices: "01 12" gives ((0, 1), (1, 2))."""
    return tuple(tuple(map(int, group)) for group in groups.split())


def pick(points: Points, groups: str) -> list[Points]:
    """The points at those indices: of A, B, C, "01 12" picks (A, B) and (B, C)."""
    return [tuple(points[index] for index in group) for group in index_groups(groups)]


@cache
def symmetries(spec: Kind) -> tuple[tuple[int, ...], ...]:
    """The group of permutations that the kind's `swaps` generate, with the identity first."""
    generators = index_groups(spec.swaps)
    point_count = len({digit for digit in spec.text if digit.isdigit()})
    group = [tuple(range(point_count))]
    for permutation in group:
        for generator in generators:
            if (product := tuple(permutation[index] for index in generator)) not in group:
                group.append(product)
    return tuple(group)


def reorderings(spec: Kind, points: Points) -> Iterator[Points]:
    """Every order of the points that means the same."""
    for symmetry in symmetries(spec):
        yield tuple(points[index] for index in symmetry)


def readings(fact: Fact) -> list[Fact]:
    """The definite facts that a fact may stand for."""
    if fact.kind not in AMBIGUOUS_KINDS:
        return [fact]
    kind, orders = AMBIGUOUS_KINDS[fact.kind]
    candidates = [Fact(kind, points) for points in pick(fact.points, orders)]
    if kind == "between":
        candidates.append(Fact("collinear", fact.points))
    return candidates


def sides(polygon: Points) -> list[Points]:
    """Of A, B, C: (A, B), (B, C) and (C, A)."""
    return list(zip(polygon, polygon[1:] + polygon[:1], strict=True))


def corners(polygon: Points) -> list[Points]:
    """Each angle, with its vertex in the middle. Of A, B, C: (C, A, B), (A, B, C) and (B, C, A)."""
    return [(polygon[i - 1], *side) for i, side in enumerate(sides(polygon))]
