"""A figure's measurements as tables, and its coincidences, each found once by sorting."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from geometry_core.geometry.layout.legibility import FLAT
from geometry_core.geometry.layout.solid import Solid
from geometry_core.geometry.semantics import plane_meaning, space_meaning
from geometry_core.geometry.semantics.evaluation import Places, Value
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.vectors import depth_key
from geometry_core.geometry.terms.statements import Points

CLOSE = 1e-8
_MOST_MATCHES = 400_000  # in a figure that is more crowded than this, some are passed over
_SKEW = 0.8414709 + 0.5403023j  # points are compared along a direction that no figure favours
_ASKEW = np.array([0.8414709, 0.5403023, 0.3183099])
_ROOM = 60_000  # for the scenes that are kept, each of which counts as the cube of its points
_scenes: dict[Figure, "FigureIndex"] = {}


def scene_of(figure: Figure) -> "FigureIndex":
    if (scene := _scenes.pop(figure, None)) is None:
        scene = SolidIndex(figure) if isinstance(figure, Solid) else FigureIndex(figure)
        while _scenes and sum(kept.count**3 for kept in (scene, *_scenes.values())) > _ROOM:
            del _scenes[next(iter(_scenes))]
    _scenes[figure] = scene
    return scene


def earlier_scenes(figure: Figure) -> Iterator["FigureIndex"]:
    """Those still kept of the figure before its last points were added, latest first."""
    while figure.parent:
        figure = figure.parent
        if figure in _scenes:
            yield scene_of(figure)


def spread(first: Value, last: Value) -> tuple[Value, Value]:
    """Every pair (i, j) with first[i] <= j < last[i]."""
    counts = last - first
    mine = np.arange(len(counts)).repeat(counts)
    return mine, np.arange(len(mine)) + (last - counts.cumsum())[mine]


def matches(left: Value, right: Value) -> tuple[Value, Value]:
    """Every pair of places at which two arrays agree, up to rounding."""
    order = right.argsort()
    ordered = right[order]
    first, last = ordered.searchsorted(left - CLOSE), ordered.searchsorted(left + CLOSE)
    if (last - first).sum() > _MOST_MATCHES:
        last = np.minimum(last, first + max(2, _MOST_MATCHES // len(left)))
    mine, theirs = spread(first, last)
    return mine, order[theirs]


def are_within(planes: Value, rows: Value) -> Value:
    """Which rows name three points at most, or only points of one of these sets of bits?"""
    distinct, places = np.unique(np.bitwise_or.reduce(1 << rows, 1), return_inverse=True)
    return ((np.bitwise_count(distinct) < 4) | (distinct[:, None] & ~planes == 0).any(1))[places]


def _are_triangles(sines: Value) -> Value:
    return np.minimum(np.minimum(sines, sines.transpose(1, 2, 0)), sines.transpose(2, 0, 1)) > FLAT


def _modulo(angles: Value, period: float) -> Value:
    # The offset keeps round angles away from the cut, where equal values would fall apart.
    return (angles + 0.1234567) % period


class FigureIndex:
    in_space = False

    def __init__(self, figure: Figure) -> None:
        self.count = len(figure.points)
        self.spots = figure.coordinates[0, : self.count]
        self.size = float(figure.places.size[0])
        self.together = figure.together
        self._headings = figure.headings[0]
        self.remembered: dict[object, Value] = {}

    def places(self, names: Points, rows: Value) -> Places:
        """The names stand for the points in the columns."""
        return Places(dict(zip(names, self.spots[rows.T], strict=True)), self.size)

    @cached_property
    def length(self) -> Value:
        return abs(self.spots[:, None] - self.spots) + 1e-300

    @cached_property
    def log_length(self) -> Value:
        return np.log(self.length)

    @cached_property
    def heading(self) -> Value:
        """The direction from each point to each other, in degrees."""
        return np.angle(self._headings, deg=True)

    @cached_property
    def turn(self) -> Value:
        """[a, v, c]: the signed angle from ray VA to ray VC."""
        return (self.heading[None] - self.heading.T[:, :, None] + 180) % 360 - 180

    @cached_property
    def angle(self) -> Value:
        return abs(self.turn)

    @cached_property
    def side(self) -> Value:
        """[a, b, c]: 1 if C is left of AB, -1 if it is right of it, 0 if it is on the line."""
        sines = (self._headings[:, None, :] * self._headings.conj()[:, :, None]).imag
        return (np.sign(sines) * _are_triangles(abs(sines))).astype(np.int8)

    @cached_property
    def _pairs(self) -> Value:
        return np.argwhere(~self.together)

    @cached_property
    def triangles(self) -> Value:
        return np.argwhere(self.side)

    def _alike_pairs(self, left: Value, right: Value) -> Value:
        a, b = self._pairs.T
        mine, theirs = matches(left[a, b], right[a, b])
        differ = (a[mine] != a[theirs]) | (b[mine] != b[theirs])
        differ &= (a[mine] != b[theirs]) | (b[mine] != a[theirs])
        return np.hstack([self._pairs[mine[differ]], self._pairs[theirs[differ]]])

    def _in_line(self) -> Value:
        apart = ~self.together
        distinct = ~np.eye(self.count, dtype=bool)
        # Two names for one spot count, so that they can be proved to coincide.
        return np.argwhere(
            (self.side == 0)
            & distinct[:, :, None]
            & distinct[:, None, :]
            & distinct[None]
            & (apart[:, :, None] | apart[:, None, :])
        )

    def _parallel(self) -> Value:
        directions = _modulo(self.heading, 180)
        return self._alike_pairs(directions, directions)

    def _perpendicular(self) -> Value:
        return self._alike_pairs(_modulo(self.heading, 180), _modulo(self.heading + 90, 180))

    def _equally_long(self) -> Value:
        return self._alike_pairs(self.log_length, self.log_length)

    def _on_a_circle(self) -> Value:
        a, c, b = self.triangles.T
        marks = _modulo(self.turn[a, c, b], 180) + 200.0 * (a * self.count + b)
        mine, theirs = matches(marks, marks)
        return np.stack([a[mine], b[mine], c[mine], c[theirs]], 1)[mine != theirs]

    @cached_property
    def _same_middle(self) -> Value:
        """[a, c, b, d] where AC and BD have one midpoint. B may be D."""
        marks = ((self.spots[:, None] + self.spots) / self.size * _SKEW).real
        a, c = self._pairs.T
        mine, theirs = matches(marks[a, c], marks.ravel())
        return np.stack([a[mine], c[mine], *np.divmod(theirs, self.count)], 1)

    def _midpoint(self) -> Value:
        found = self._same_middle
        return found[found[:, 2] == found[:, 3]][:, [2, 0, 1]]

    def _fourth_corner(self) -> Value:
        return self._same_middle[:, [3, 0, 2, 1]]

    def _bisects(self) -> Value:
        a, v, c = self.triangles.T
        vertex, x = self._pairs.T
        wanted = _modulo(self.heading[v, a] + self.turn[a, v, c] / 2, 360) + 400.0 * v
        mine, theirs = matches(wanted, _modulo(self.heading[vertex, x], 360) + 400.0 * vertex)
        return np.stack([x[theirs], a[mine], v[mine], c[mine]], 1)

    def _centres(self, formula: Callable[..., Value]) -> Value:
        centres = formula(*self.spots[self.triangles.T])
        marks = ((spots / self.size * _SKEW).real for spots in (centres, self.spots))
        mine, theirs = matches(*marks)
        return np.column_stack([theirs, self.triangles[mine]])

    def _similar(self) -> Value:
        """Each pair of triangles once, in every order of its corners."""
        a, b, c = self.triangles.T
        marks = 40 * (self.log_length[a, b] - self.log_length[b, c]) + self.angle[a, b, c]
        mine, theirs = matches(marks, marks)
        first = mine < theirs
        return np.hstack([self.triangles[mine[first]], self.triangles[theirs[first]]])

    def zeros(self, test: Callable[..., object]) -> Value:
        """Tuples of points, among which are all at which the test vanishes in earnest."""
        if test not in self.remembered:
            self.remembered[test] = _FINDERS[test](self)
        return self.remembered[test]


class SolidIndex(FigureIndex):
    in_space = True

    def __init__(self, figure: Solid) -> None:
        super().__init__(figure)
        self._xyz = figure.spots[0]

    def places(self, names: Points, rows: Value) -> Places:
        depths = dict(zip(map(depth_key, names), self._xyz[rows.T, 2], strict=True))
        return Places({**super().places(names, rows), **depths}, self.size)

    @cached_property
    def length(self) -> Value:
        return np.linalg.norm(self._xyz[:, None] - self._xyz, axis=-1) + 1e-300

    @cached_property
    def _normals(self) -> Value:
        """[v, a, c]: as long as the sine of the angle at V."""
        return np.cross(self._headings[:, :, None], self._headings[:, None])

    @cached_property
    def angle(self) -> Value:
        cosines = np.einsum("vak,vck->vac", self._headings, self._headings)
        sines = np.linalg.norm(self._normals, axis=-1)
        return np.degrees(np.arctan2(sines, cosines)).transpose(1, 0, 2)

    @cached_property
    def side(self) -> Value:
        return _are_triangles(np.linalg.norm(self._normals, axis=-1)).astype(np.int8)

    @cached_property
    def planes(self) -> Value:
        """Those that hold more than three points, each as a set of bits."""
        a, b, c = self.triangles.T
        is_in = abs(np.einsum("tk,tpk->tp", self._normals[a, b, c], self._headings[a])) < CLOSE
        return np.unique(is_in[is_in.sum(1) > 3] @ (1 << np.arange(self.count)))

    def _square(self, first: Value, second: Value) -> Value:
        """The lines or planes of one list whose directions are square to those of another."""
        one, other = (
            (self._headings if named.shape[1] == 2 else self._normals)[tuple(named.T)]
            for named in (first, second)
        )
        step = 1 + _MOST_MATCHES // (len(other) + 1)
        found: list[Value] = [np.zeros((0, 2), np.intp)]
        for start in range(0, len(one), step):
            if sum(map(len, found)) < _MOST_MATCHES:
                own = np.argwhere(abs(one[start : start + step] @ other.T) < CLOSE)
                own[:, 0] += start
                found.append(own)
        mine, theirs = np.concatenate(found).T
        return np.hstack([first[mine], second[theirs]])

    def _parallel(self) -> Value:
        marks = abs(self._headings @ _ASKEW)
        return self._alike_pairs(marks, marks)

    def _perpendicular(self) -> Value:
        return self._square(self._pairs, self._pairs)

    def _level(self) -> Value:
        return self._square(self._pairs, self.triangles)

    def _square_planes(self) -> Value:
        return self._square(self.triangles, self.triangles)


_FINDERS: dict[Callable[..., object], Callable[[Any], Value]] = {
    plane_meaning.in_line: FigureIndex._in_line,
    plane_meaning.parallel: FigureIndex._parallel,
    plane_meaning.perpendicular: FigureIndex._perpendicular,
    plane_meaning.equally_long: FigureIndex._equally_long,
    plane_meaning.on_a_circle: FigureIndex._on_a_circle,
    plane_meaning.MIDPOINT[0]: FigureIndex._midpoint,
    plane_meaning.FOURTH_CORNER[0]: FigureIndex._fourth_corner,
    plane_meaning.bisects: FigureIndex._bisects,
    plane_meaning.in_proportion: FigureIndex._similar,
    space_meaning.IN_LINE[0]: FigureIndex._in_line,
    space_meaning.PARALLEL[0]: SolidIndex._parallel,
    space_meaning.perpendicular: SolidIndex._perpendicular,
    space_meaning.equally_long: FigureIndex._equally_long,
    space_meaning.MIDPOINT[0]: FigureIndex._midpoint,
    space_meaning.FOURTH_CORNER[0]: FigureIndex._fourth_corner,
    space_meaning.in_proportion: FigureIndex._similar,
    space_meaning.level: SolidIndex._level,
    space_meaning.square_planes: SolidIndex._square_planes,
    **{
        plane_meaning.CENTRES[kind][0]: partial(FigureIndex._centres, formula=formula)
        for kind, formula in plane_meaning.CENTRE_FORMULAS.items()
    },
}


def can_list(test: Callable[..., object]) -> bool:
    return test in _FINDERS
