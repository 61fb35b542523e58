"""Which points are known to be on one line, circle or plane, or to be one point.

A "path" here is any of those four, with the points known to be on it. Paths that share enough
points are merged: two points determine a line, and three a circle. Strings of digits select a
fact's points by index, as in `terms.kinds`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import Atom, Fact, Points

INCIDENCE_KINDS = frozenset(
    {"collinear", "between", "on_ray", "meet", "concyclic", "radii", "coincide", "coplanar"}
)
_COLLINEAR_GROUPS = {
    "between": "012",
    "on_ray": "012",
    "midpoint": "012",
    "foot": "023",
    "meet": "012 034",
}


class KnownPath(NamedTuple):
    kind: str  # "line", "circle", "plane" or "point"
    points: frozenset[str]
    centres: frozenset[str] = frozenset()
    diameters: frozenset[frozenset[str]] = frozenset()


@lru_cache(maxsize=20_000)
def paths_of(atom: Atom) -> list[KnownPath]:
    """The lines and circles on which the atom puts points."""
    match atom:
        case Fact("collinear", points):
            return [KnownPath("line", frozenset(points))]
        case Fact(kind, points) if kind in _COLLINEAR_GROUPS:
            return [
                KnownPath("line", frozenset(line)) for line in pick(points, _COLLINEAR_GROUPS[kind])
            ]
        case Fact("concyclic", points):
            return [KnownPath("circle", frozenset(points))]
        case Fact("radii" | "circumcentre", (centre, *points)):
            return [KnownPath("circle", frozenset(points), frozenset({centre}))]
        case Fact("on_diameter", points):
            return [
                KnownPath("circle", frozenset(points), diameters=frozenset({frozenset(points[1:])}))
            ]
        case Fact("coplanar", points):
            return [KnownPath("plane", frozenset(points))]
        case Fact("coincide", points):
            return [KnownPath("point", frozenset(points))]
    return []


# Facts that put a line through a special point, should another fact name that point. Each has the
# kind of that other fact, and groups of indices: two points of the line, then the points of which
# the special point is the midpoint, foot or bisector. So if PQ bisects AB, and M is the midpoint
# of AB, then P, Q and M are collinear.
_THROUGH_SPECIAL_POINT = {
    "halves": ("midpoint", "0123"),
    "perpendicular_bisector": ("midpoint", "0123"),
    "reflection": ("midpoint", "2301"),
    "centroid": ("midpoint", "0123 0231 0312"),
    "orthocentre": ("foot", "01123 02231 03312"),
    "incentre": ("bisects", "01123 02231 03312"),
}


# In space, these say that their points are in one plane.
_PLANAR_KINDS = frozenset(
    {"quadrilateral", "polygon", "parallelogram", "rectangle", "rhombus", "square", "trapezoid"}
    | {"isosceles_trapezoid", "kite", "parallel", "halves", "bisects", "concyclic", "radii"}
    | {"circumcentre", "incentre", "orthocentre", "centroid"}
    | {"same_side", "opposite_sides", "inside", "inside_angle"}
)


def implied_coplanarity(atom: Atom) -> Fact | None:
    """The fact that some points are coplanar, if the atom says so when it is read in space."""
    if isinstance(atom, Fact) and atom.kind == "plane_foot":
        return Fact("coplanar", (*atom.points[2:], atom.points[0]))
    return (
        Fact("coplanar", atom.points)
        if isinstance(atom, Fact) and atom.kind in _PLANAR_KINDS
        else None
    )


def is_about_incidence(atom: Atom, in_space: bool = False) -> bool:
    """Can the atom contribute to `paths_among`?"""
    if paths_of(atom) or (in_space and implied_coplanarity(atom)):
        return True
    return isinstance(atom, Fact) and atom.kind in (*_THROUGH_SPECIAL_POINT, "bisects")


def paths_among(atoms: Iterable[Atom], in_space: bool) -> tuple[KnownPath, ...]:
    """The paths of each atom, and those that two give together, as a median and the centroid do."""
    facts = [atom for atom in atoms if isinstance(atom, Fact)]
    paths = [path for fact in facts for path in paths_of(fact)]
    if in_space:
        paths += [paths_of(plane)[0] for plane in map(implied_coplanarity, facts) if plane]
    for fact in facts:
        kind, groups = _THROUGH_SPECIAL_POINT.get(fact.kind, ("", ""))
        for a, b, *wanted in pick(fact.points, groups):
            for other in (other for other in facts if other.kind == kind):
                point, *defining = other.points
                if kind == "bisects":  # with the vertex first
                    defining = [defining[1], defining[0], defining[2]]
                # The last two name a segment, a line or an angle's arms, in either order.
                if defining[:-2] == wanted[:-2] and set(defining[-2:]) == set(wanted[-2:]):
                    paths.append(KnownPath("line", frozenset({a, b, point})))
    return tuple(paths)


@dataclass(frozen=True)
class Incidence:
    """The closure of some stated paths. The figure is asked only which points are degenerate."""

    stated: tuple[KnownPath, ...]
    order: Points  # of two names for one point, the earlier is used
    apart: Callable[[str, str], bool]
    side: Callable[[str, str, str], int]  # which is 0 for points in line
    in_space: bool

    @classmethod
    def of(cls, paths: Iterable[KnownPath], figure: Figure) -> "Incidence":
        return cls(tuple(paths), figure.points, figure.apart, figure.side, figure.is_solid)

    @cached_property
    def names(self) -> dict[str, str]:
        """For each point known to coincide with others, the name that stands for them all."""
        groups = self._merged(path for path in self.stated if path.kind == "point")
        return {
            p: min(group.points, key=self.order.index) for group in groups for p in group.points
        }

    @cached_property
    def lines(self) -> list[KnownPath]:
        return [path for path in self._merged_of_kind("line") if len(path.points) > 2]

    @cached_property
    def circles(self) -> list[KnownPath]:
        return self._merged_of_kind("circle")

    def plane(self, a: str, b: str, c: str) -> frozenset[str]:
        """The points known to be in the plane of three that are not in line."""
        members = frozenset(self.names.get(point, point) for point in (a, b, c))
        if (seed := members) not in self._planes:
            stated = (self._renamed(path) for path in self.stated if path.kind == "plane")
            waiting = [*self.lines, *stated]
            while inside := [p for p in waiting if self._spans(p.kind, p.points & members)]:
                members = members.union(*(path.points for path in inside))
                waiting = [path for path in waiting if path not in inside]
            self._planes[seed] = members
        return self._planes[seed]

    @cached_property
    def _planes(self) -> dict[frozenset[str], frozenset[str]]:
        return {}

    def triangle(self, points: Iterable[str]) -> Points:
        """The first three of them that are not in line, if any are."""
        threes = combinations(sorted(points, key=self.order.index), 3)
        return next((three for three in threes if self.side(*three)), ())

    def _spans(self, kind: str, points: frozenset[str]) -> bool:
        """Are these points enough to determine a plane, or a line?"""
        if kind == "plane":
            return len(points) > 2 and bool(self.triangle(points))
        return any(self.apart(*pair) for pair in combinations(points, 2))

    def covers(self, atom: Atom) -> bool:
        """Are all the atom's incidences known? Order along a line is not looked at."""
        return all(map(self.has, paths_of(atom)))

    def has(self, path: KnownPath) -> bool:
        """Are the points known to be on one such path?"""
        path = self._renamed(path)
        if path.kind == "plane":
            if len(path.points) > 3 and (three := self.triangle(path.points)):
                return path.points <= self.plane(*three)
            return len(path.points) < 4 or self.has(path._replace(kind="line"))
        # Some line passes through any two points, and so on.
        trivial_count = {"point": 1, "line": 2, "circle": 1 if path.centres else 3}[path.kind]
        if len(path.points) <= trivial_count:
            return True
        known = {"point": [], "line": self.lines, "circle": self.circles}[path.kind]
        return any(path.points <= k.points and path.centres <= k.centres for k in known)

    def _merged_of_kind(self, kind: str) -> list[KnownPath]:
        return self._merged(self._renamed(path) for path in self.stated if path.kind == kind)

    def _renamed(self, path: KnownPath) -> KnownPath:
        if not self.names:
            return path
        points, centres = (frozenset(self.names.get(p, p) for p in group) for group in path[1:3])
        return path._replace(points=points, centres=centres)

    def _merged(self, paths: Iterable[KnownPath]) -> list[KnownPath]:
        merged: list[KnownPath] = []
        for path in paths:
            while same := next((old for old in merged if self._are_same(old, path)), None):
                merged.remove(same)
                path = KnownPath(
                    path.kind,
                    path.points | same.points,
                    path.centres | same.centres,
                    path.diameters | same.diameters,
                )
            merged.append(path)
        return merged

    def _are_same(self, first: KnownPath, second: KnownPath) -> bool:
        shared = first.points & second.points
        if first.diameters & second.diameters:
            return True
        if shared and first.centres & second.centres:
            # A centre and a radius fix a circle in a plane. In space they fix only a sphere.
            together = KnownPath("plane", first.points | second.points | first.centres)
            if not self.in_space or self.has(together):
                return True
        needed = {"point": 1, "line": 2, "circle": 3}[first.kind]
        return any(
            all(self.apart(*pair) for pair in combinations(group, 2))
            for group in combinations(shared, needed)
        )
