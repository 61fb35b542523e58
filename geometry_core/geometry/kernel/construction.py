"""Which statements may define a new point, as in "Let M be the midpoint of AB".

In the plane a point has two degrees of freedom, so it may be put on at most two lines or circles,
with conditions of position to choose between the results. In space it has three. Anything more
would be an assumption about the old points. That the point exists is read from the figure.
"""

from collections.abc import Sequence

from geometry_core.geometry.kernel.incidence import Incidence, implied_coplanarity
from geometry_core.geometry.terms.kinds import is_position, is_preference, kinds_in
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Quantity,
    points_of,
)

# For each kind of fact: the indices among its points at which the new point may stand, and the
# number of lines or circles on which the fact then puts it.
_DEFINING = {
    "midpoint": ((0, 1, 2), 2),
    "parallelogram": ((0, 1, 2, 3), 2),
    **dict.fromkeys(("foot", "reflection", "meet"), ((0,), 2)),
    **dict.fromkeys(("circumcentre", "incentre", "excentre", "orthocentre", "centroid"), ((0,), 2)),
    **dict.fromkeys(("between", "on_ray"), ((0, 1, 2), 1)),
    **dict.fromkeys(("parallel", "perpendicular"), ((0, 1, 2, 3), 1)),
    **dict.fromkeys(("bisects", "on_bisector", "on_diameter"), ((0,), 1)),
    "tangent": ((0, 1), 1),
    "tangent_to_circumcircle": ((0,), 1),
}

# For the facts that exist only in space: the indices at which the new point may stand.
_INDICES_IN_SPACE = {
    "coplanar": (0, 1, 2, 3),
    "line_perpendicular_plane": (0, 1),
    "line_parallel_plane": (0, 1),
    "plane_foot": (0,),
}

_FREEDOMS_IN_SPACE = {
    **dict.fromkeys(("midpoint", "parallelogram", "foot", "plane_foot"), 3),
    **dict.fromkeys(("centroid", "circumcentre", "incentre", "orthocentre"), 3),
    **dict.fromkeys(
        ("collinear", "between", "on_ray", "parallel", "line_perpendicular_plane", "bisects"), 2
    ),
    **dict.fromkeys(("coplanar", "perpendicular", "line_parallel_plane"), 1),
    "meet": 4,  # two lines, which in space need not meet
}


def is_definition(point: str, definition: Sequence[Atom]) -> bool:
    """May these statements define the point in the plane?"""
    counts = [paths_taken(point, atom) for atom in definition]
    return None not in counts and sum(count or 0 for count in counts) <= 2


def is_definition_in_space(point: str, definition: Sequence[Atom], incidence: Incidence) -> bool:
    """May these statements define the point in space?"""
    if not all(_may_define_in_space(point, atom) for atom in definition):
        return False
    counts = list(map(freedoms_taken_in_space, definition))
    is_on_two_lines = sorted(filter(None, counts)) in ([4], [2, 2])
    if is_on_two_lines:
        # Two lines fix a point only if they are known to be in one plane.
        others = points_of(*(atom for atom, count in zip(definition, counts, strict=True) if count))
        is_planar = "line_perpendicular_plane" not in kinds_in(*definition)
        return is_planar and incidence.covers(Fact("coplanar", tuple(set(others) - {point})))
    return sum(counts) <= 3


def _may_define_in_space(point: str, atom: Atom) -> bool:
    if isinstance(atom, Fact) and atom.kind in _INDICES_IN_SPACE:
        max_points = 4 if atom.kind == "coplanar" else 5
        return (
            atom.points.count(point) == 1
            and atom.points.index(point) in _INDICES_IN_SPACE[atom.kind]
            and len(atom.points) <= max_points
        )
    paths = paths_taken(point, atom)
    if paths is None:
        return False
    if freedoms_taken_in_space(atom):
        return paths > 0
    # A mere condition of position must not bring in a plane, as "on the same side" would.
    return paths == 0 and not implied_coplanarity(atom)


def freedoms_taken_in_space(atom: Atom) -> int:
    """How many of a new point's three degrees of freedom a statement takes."""
    if isinstance(atom, Fact):
        return _FREEDOMS_IN_SPACE.get(atom.kind, 0)
    return 1 if isinstance(atom, Equation) else 0


def paths_taken(point: str, atom: Atom) -> int | None:
    """How many lines or circles the atom puts the point on, or None if it may not define one."""
    if isinstance(atom, Inequality):
        return 0
    if isinstance(atom, Equation):
        return 1 if _is_distance(point, atom) else None
    kind, points = atom
    if points.count(point) != 1:
        return None
    if is_position(atom) or is_preference(atom):
        return 0
    if kind in ("collinear", "concyclic"):
        return 1 if len(points) == (3 if kind == "collinear" else 4) else None
    if kind == "radii":
        return len(points) - 2 if points[0] == point or len(points) == 3 else None
    allowed, count = _DEFINING.get(kind, ((), 0))
    return count if points.index(point) in allowed else None


def _is_distance(point: str, equation: Equation) -> bool:
    """A length laid off from an old point, or equal distances from two."""
    sides = [side for side in (equation.left, equation.right) if point in points_of(side)]
    return bool(sides) and all(isinstance(s, Quantity) and s.kind == "length" for s in sides)
