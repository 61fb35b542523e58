"""Which points are known to be on one line, circle or plane, or to be one point."""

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
_LINES = {"between": "012", "on_ray": "012", "midpoint": "012", "foot": "023", "meet": "012 034"}


class Path(NamedTuple):
    kind: str  # "line", "circle", "plane" or "point"
    points: frozenset[str]
    centres: frozenset[str] = frozenset()
    diameters: frozenset[frozenset[str]] = frozenset()


@lru_cache(maxsize=20_000)
def paths_of(atom: Atom) -> list[Path]:
    """The lines and circles on which the atom puts points."""
    match atom:
        case Fact("collinear", points):
            return [Path("line", frozenset(points))]
        case Fact(kind, points) if kind in _LINES:
            return [Path("line", frozenset(line)) for line in pick(points, _LINES[kind])]
        case Fact("concyclic", points):
            return [Path("circle", frozenset(points))]
        case Fact("radii" | "circumcentre", (centre, *points)):
            return [Path("circle", frozenset(points), frozenset({centre}))]
        case Fact("on_diameter", points):
            return [Path("circle", frozenset(points), diameters=frozenset({frozenset(points[1:])}))]
        case Fact("coplanar", points):
            return [Path("plane", frozenset(points))]
        case Fact("coincide", points):
            return [Path("point", frozenset(points))]
    return []


# A line through a special point: the places of its two points, and of what that point is of.
_THROUGH = {
    "halves": ("midpoint", "0123"),
    "perpendicular_bisector": ("midpoint", "0123"),
    "reflection": ("midpoint", "2301"),
    "centroid": ("midpoint", "0123 0231 0312"),
    "orthocentre": ("foot", "01123 02231 03312"),
    "incentre": ("bisects", "01123 02231 03312"),
}


# In space, these say that their points are in one plane.
_FLAT = frozenset(
    {"quadrilateral", "polygon", "parallelogram", "rectangle", "rhombus", "square", "trapezoid"}
    | {"isosceles_trapezoid", "kite", "parallel", "halves", "bisects", "concyclic", "radii"}
    | {"circumcentre", "incentre", "orthocentre", "centroid"}
    | {"same_side", "opposite_sides", "inside", "inside_angle"}
)


def flat_part(atom: Atom) -> Fact | None:
    if isinstance(atom, Fact) and atom.kind == "plane_foot":
        return Fact("coplanar", (*atom.points[2:], atom.points[0]))
    return Fact("coplanar", atom.points) if isinstance(atom, Fact) and atom.kind in _FLAT else None


def is_about_incidence(atom: Atom, in_space: bool = False) -> bool:
    return bool(paths_of(atom) or (in_space and flat_part(atom))) or (
        isinstance(atom, Fact) and atom.kind in (*_THROUGH, "bisects")
    )


def paths_among(atoms: Iterable[Atom], in_space: bool) -> tuple[Path, ...]:
    """Also what two facts mean together: a median passes through the centroid, for example."""
    facts = [atom for atom in atoms if isinstance(atom, Fact)]
    found = [path for fact in facts for path in paths_of(fact)]
    found += [paths_of(flat)[0] for flat in map(flat_part, facts if in_space else ()) if flat]
    for fact in facts:
        kind, groups = _THROUGH.get(fact.kind, ("", ""))
        for a, b, *of in pick(fact.points, groups):
            for other in (other for other in facts if other.kind == kind):
                point, *its = (
                    (other.points[i] for i in (0, 2, 1, 3)) if kind == "bisects" else other.points
                )
                if its[:-2] == of[:-2] and set(its[-2:]) == set(of[-2:]):
                    found.append(Path("line", frozenset({a, b, point})))
    return tuple(found)


@dataclass(frozen=True)
class Incidence:
    stated: tuple[Path, ...]
    order: Points  # of two names for one point, the earlier is used
    apart: Callable[[str, str], bool]
    side: Callable[[str, str, str], int]  # which is 0 for points in line

    @classmethod
    def of(cls, paths: Iterable[Path], figure: Figure) -> "Incidence":
        return cls(tuple(paths), figure.points, figure.apart, figure.side)

    @cached_property
    def names(self) -> dict[str, str]:
        spots = self._merged(path for path in self.stated if path.kind == "point")
        return {p: min(spot.points, key=self.order.index) for spot in spots for p in spot.points}

    @cached_property
    def lines(self) -> list[Path]:
        return [path for path in self._all("line") if len(path.points) > 2]

    @cached_property
    def circles(self) -> list[Path]:
        return self._all("circle")

    def plane(self, a: str, b: str, c: str) -> frozenset[str]:
        """The points known to be in the plane of three that are not in line."""
        found = frozenset(self.names.get(point, point) for point in (a, b, c))
        if (seed := found) not in self._planes:
            stated = (self._renamed(path) for path in self.stated if path.kind == "plane")
            waiting = [*self.lines, *stated]
            while inside := [p for p in waiting if self._spans(p.kind, p.points & found)]:
                found = found.union(*(path.points for path in inside))
                waiting = [path for path in waiting if path not in inside]
            self._planes[seed] = found
        return self._planes[seed]

    @cached_property
    def _planes(self) -> dict[frozenset[str], frozenset[str]]:
        return {}

    def triangle(self, points: Iterable[str]) -> Points:
        """The first three of them that are not in line, if any are."""
        threes = combinations(sorted(points, key=self.order.index), 3)
        return next((three for three in threes if self.side(*three)), ())

    def _spans(self, kind: str, points: frozenset[str]) -> bool:
        if kind == "plane":
            return len(points) > 2 and bool(self.triangle(points))
        return any(self.apart(*pair) for pair in combinations(points, 2))

    def covers(self, atom: Atom) -> bool:
        """Are all the atom's incidences known? Order along a line is not looked at."""
        return all(map(self.has, paths_of(atom)))

    def has(self, path: Path) -> bool:
        path = self._renamed(path)
        if path.kind == "plane":
            if len(path.points) > 3 and (three := self.triangle(path.points)):
                return path.points <= self.plane(*three)
            return len(path.points) < 4 or self.has(path._replace(kind="line"))
        if (
            len(path.points)
            <= {"point": 1, "line": 2, "circle": 1 if path.centres else 3}[path.kind]
        ):
            return True
        known = {"point": [], "line": self.lines, "circle": self.circles}[path.kind]
        return any(path.points <= k.points and path.centres <= k.centres for k in known)

    def _all(self, kind: str) -> list[Path]:
        return self._merged(self._renamed(path) for path in self.stated if path.kind == kind)

    def _renamed(self, path: Path) -> Path:
        if not self.names:
            return path
        points, centres = (frozenset(self.names.get(p, p) for p in group) for group in path[1:3])
        return path._replace(points=points, centres=centres)

    def _merged(self, paths: Iterable[Path]) -> list[Path]:
        merged: list[Path] = []
        for path in paths:
            while same := next((old for old in merged if self._are_one(old, path)), None):
                merged.remove(same)
                path = Path(
                    path.kind,
                    path.points | same.points,
                    path.centres | same.centres,
                    path.diameters | same.diameters,
                )
            merged.append(path)
        return merged

    def _are_one(self, first: Path, second: Path) -> bool:
        shared = first.points & second.points
        if first.diameters & second.diameters or (shared and first.centres & second.centres):
            return True
        needed = {"point": 1, "line": 2, "circle": 3}[first.kind]
        return any(
            all(self.apart(*pair) for pair in combinations(group, 2))
            for group in combinations(shared, needed)
        )
