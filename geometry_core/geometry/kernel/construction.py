"""What may define a new point: at most two lines or circles, and a choice between results.

In space it has three freedoms to use up. Anything more would be an assumption.
That the point exists is read from the figure.
"""

from collections.abc import Sequence

from geometry_core.geometry.kernel.incidence import Incidence, flat_part
from geometry_core.geometry.layout.solid import conditions_of
from geometry_core.geometry.terms.kinds import is_position, is_preference, kinds_in
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Quantity,
    points_of,
)

# For each kind of fact: the places at which the new point may stand, and the lines or circles
# that it then takes up.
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


_IN_SPACE = {
    "coplanar": (0, 1, 2, 3),
    "line_perpendicular_plane": (0, 1),
    "line_parallel_plane": (0, 1),
    "plane_foot": (0,),
}


def is_definition(point: str, definition: Sequence[Atom]) -> bool:
    counts = [paths_taken(point, atom) for atom in definition]
    return None not in counts and sum(count or 0 for count in counts) <= 2


def is_definition_in_space(point: str, definition: Sequence[Atom], incidence: Incidence) -> bool:
    """Two lines fix a point only if they are known to be in one plane."""
    counts = list(map(conditions_of, definition))
    for atom, count in zip(definition, counts, strict=True):
        if isinstance(atom, Fact) and atom.kind in _IN_SPACE:
            places = [place for place, name in enumerate(atom.points) if name == point]
            is_fit = (
                len(places) == 1
                and places[0] in _IN_SPACE[atom.kind]
                and len(atom.points) <= 4 + (atom.kind != "coplanar")
            )
        else:
            own = paths_taken(point, atom)
            is_fit = (
                own is not None
                and bool(own) == bool(count)
                and (bool(count) or not flat_part(atom))
            )
        if not is_fit:
            return False
    if sorted(filter(None, counts)) in ([4], [2, 2]):
        others = points_of(*(atom for atom, count in zip(definition, counts, strict=True) if count))
        is_planar = "line_perpendicular_plane" not in kinds_in(*definition)
        return is_planar and incidence.covers(Fact("coplanar", tuple(set(others) - {point})))
    return sum(counts) <= 3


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
