"""Tables of a figure's measurements, and lists of its numerical coincidences.

To list all pairs of parallel lines, say, each line gets a number (its direction) and the numbers
are sorted, which is far quicker than testing every four points. All arrays are indexed by point
numbers, and describe the first instance of the figure.
"""

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.matching.arrays import (
    MAX_MATCHES,
    TOLERANCE,
    ComplexArray,
    FloatArray,
    IntArray,
    match_values,
)
from geometry_core.geometry.semantics import plane_meaning, space_meaning
from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.solid import Solid
from geometry_core.geometry.semantics.vectors import depth_key
from geometry_core.geometry.terms.statements import Points

# A function of `plane_meaning` or `space_meaning`. Here it only identifies a kind of constraint.
ConstraintFunction = Callable[..., object]

# Points and directions are compared by their projections on a direction that no figure favours.
_GENERIC_DIRECTION = 0.8414709 + 0.5403023j
_GENERIC_DIRECTION_IN_SPACE = np.array([0.8414709, 0.5403023, 0.3183099])
# Added to lengths, so that the distance from a point to itself has a logarithm.
_TINY_LENGTH = 1e-300
# An index counts as the cube of its number of points, since its largest tables have three axes.
_MAX_CACHED_CELLS = 60_000


class SortedTable(NamedTuple):
    """Rows of point numbers, sorted for looking up by binary search."""

    keys: IntArray  # (rows,), ascending: the columns that are looked up, packed into one integer
    values: IntArray  # (rows, the other columns)


class FigureIndex:
    """The index of a plane figure. Each table is computed when it is first needed."""

    in_space = False

    def __init__(self, figure: Figure) -> None:
        self.point_count = len(figure.points)
        self.positions: ComplexArray = figure.coordinates[0, : self.point_count]
        self.scale = float(figure.sizes[0])
        self.coincident = figure.coincident  # [a, b]: are A and B at one position?
        self._unit_vectors = figure.unit_vectors[0]  # [a, b]: from A towards B
        # The matcher and the prover cache their results here, to be dropped with the index.
        self.cached_rows: dict[Hashable, IntArray] = {}
        self.cached_tables: dict[Hashable, SortedTable] = {}

    def places(self, names: Points, rows: IntArray) -> Places:
        """Coordinates for evaluating a constraint on all rows at once. Name i is column i."""
        return Places(dict(zip(names, self.positions[rows.T], strict=True)), self.scale)

    @cached_property
    def length(self) -> FloatArray:
        """[a, b]: the length AB."""
        return abs(self.positions[:, None] - self.positions) + _TINY_LENGTH

    @cached_property
    def log_length(self) -> FloatArray:
        return np.log(self.length)

    @cached_property
    def direction(self) -> FloatArray:
        """[a, b]: the direction from A to B, in degrees."""
        return np.angle(self._unit_vectors, deg=True)

    @cached_property
    def signed_angle(self) -> FloatArray:
        """[a, v, c]: the angle from ray VA to ray VC, between −180° and 180°."""
        return (self.direction[None] - self.direction.T[:, :, None] + 180) % 360 - 180

    @cached_property
    def angle(self) -> FloatArray:
        """[a, v, c]: the ordinary angle AVC, in degrees."""
        return abs(self.signed_angle)

    @cached_property
    def side(self) -> IntArray:
        """[a, b, c]: 1 if C is left of AB, -1 if it is right of it, 0 if it is on the line."""
        sines = (self._unit_vectors[:, None, :] * self._unit_vectors.conj()[:, :, None]).imag
        return np.where(_least_sine(abs(sines)) > DEGENERATE, np.sign(sines), 0).astype(np.int8)

    @cached_property
    def triangles(self) -> IntArray:
        """Rows [a, b, c]: every triangle that is not flat, in every order of its vertices."""
        return np.argwhere(self.side)

    @cached_property
    def _segments(self) -> IntArray:
        """Rows [a, b]: every ordered pair of points at different positions."""
        return np.argwhere(~self.coincident)

    def candidate_zeros(self, constraint: ConstraintFunction) -> IntArray:
        """Rows of the constraint's arguments that include all its non-degenerate zeros.

        There may be other rows too, so the caller must still apply the constraint. Raises
        `KeyError` unless `can_list_zeros(constraint)`.
        """
        if constraint not in self.cached_rows:
            self.cached_rows[constraint] = self._list_zeros(constraint)
        return self.cached_rows[constraint]

    def _list_zeros(self, constraint: ConstraintFunction) -> IntArray:
        return _LISTERS[constraint](self)

    def _matching_segments(self, first: FloatArray, second: FloatArray) -> IntArray:
        """Rows [a, b, c, d] where first[a, b] equals second[c, d], and AB is not CD."""
        a, b = self._segments.T
        i, j = match_values(first[a, b], second[a, b])
        differ = (a[i] != a[j]) | (b[i] != b[j])
        differ &= (a[i] != b[j]) | (b[i] != a[j])
        return np.hstack([self._segments[i[differ]], self._segments[j[differ]]])

    def _collinear(self) -> IntArray:
        """Rows [a, b, c]. Two points at one position count, so they can be proved to coincide."""
        apart = ~self.coincident
        distinct = ~np.eye(self.point_count, dtype=bool)
        return np.argwhere(
            (self.side == 0)
            & distinct[:, :, None]
            & distinct[:, None, :]
            & distinct[None]
            & (apart[:, :, None] | apart[:, None, :])
        )

    def _parallel(self) -> IntArray:
        directions = _modulo(self.direction, 180)
        return self._matching_segments(directions, directions)

    def _perpendicular(self) -> IntArray:
        return self._matching_segments(
            _modulo(self.direction, 180), _modulo(self.direction + 90, 180)
        )

    def _equal_lengths(self) -> IntArray:
        return self._matching_segments(self.log_length, self.log_length)

    def _concyclic(self) -> IntArray:
        """Rows [a, b, c, d] where C and D see the chord AB at one directed angle."""
        a, c, b = self.triangles.T
        # The angles are below 180, so the multiple of 200 keeps different chords apart.
        keys = _modulo(self.signed_angle[a, c, b], 180) + 200.0 * (a * self.point_count + b)
        i, j = match_values(keys, keys)
        return np.stack([a[i], b[i], c[i], c[j]], 1)[i != j]

    @cached_property
    def _common_midpoints(self) -> IntArray:
        """Rows [a, c, b, d] where AC and BD have one midpoint. B may be D."""
        keys = ((self.positions[:, None] + self.positions) / self.scale * _GENERIC_DIRECTION).real
        a, c = self._segments.T
        i, j = match_values(keys[a, c], keys.ravel())
        return np.stack([a[i], c[i], *np.divmod(j, self.point_count)], 1)

    def _midpoints(self) -> IntArray:
        """Rows [m, a, c] where M is the midpoint of AC."""
        rows = self._common_midpoints
        return rows[rows[:, 2] == rows[:, 3]][:, [2, 0, 1]]

    def _parallelograms(self) -> IntArray:
        """Rows [d, a, b, c] where the diagonals AC and BD bisect each other."""
        return self._common_midpoints[:, [3, 0, 2, 1]]

    def _bisectors(self) -> IntArray:
        """Rows [x, a, v, c] where ray VX bisects angle AVC."""
        a, v, c = self.triangles.T
        vertex, x = self._segments.T
        # The directions are below 360, so the multiple of 400 keeps different vertices apart.
        bisectors = _modulo(self.direction[v, a] + self.signed_angle[a, v, c] / 2, 360) + 400.0 * v
        rays = _modulo(self.direction[vertex, x], 360) + 400.0 * vertex
        i, j = match_values(bisectors, rays)
        return np.stack([x[j], a[i], v[i], c[i]], 1)

    def _centres(self, formula: Callable[..., ComplexArray]) -> IntArray:
        """Rows [o, a, b, c] where O is the centre of triangle ABC that the formula gives."""
        centres = formula(*self.positions[self.triangles.T])
        triangles, points = match_values(
            (centres / self.scale * _GENERIC_DIRECTION).real,
            (self.positions / self.scale * _GENERIC_DIRECTION).real,
        )
        return np.column_stack([points, self.triangles[triangles]])

    def _similar_triangles(self) -> IntArray:
        """Rows of six points: each pair of triangles once, in every order of its vertices."""
        a, b, c = self.triangles.T
        # An angle and the ratio of its arms fix the shape. The factor makes them alike in range.
        keys = 40 * (self.log_length[a, b] - self.log_length[b, c]) + self.angle[a, b, c]
        i, j = match_values(keys, keys)
        in_order = i < j
        return np.hstack([self.triangles[i[in_order]], self.triangles[j[in_order]]])


class SolidIndex(FigureIndex):
    """The index of a figure in space. It has no use for `direction` and `signed_angle`."""

    in_space = True

    def __init__(self, figure: Solid) -> None:
        super().__init__(figure)
        self._xyz = figure.xyz[0]

    def places(self, names: Points, rows: IntArray) -> Places:
        depths = dict(zip(map(depth_key, names), self._xyz[rows.T, 2], strict=True))
        return Places({**super().places(names, rows), **depths}, self.scale)

    @cached_property
    def length(self) -> FloatArray:
        return np.linalg.norm(self._xyz[:, None] - self._xyz, axis=-1) + _TINY_LENGTH

    @cached_property
    def _normals(self) -> FloatArray:
        """[v, a, c]: a normal of plane VAC, as long as the sine of the angle at V."""
        return np.cross(self._unit_vectors[:, :, None], self._unit_vectors[:, None])

    @cached_property
    def angle(self) -> FloatArray:
        cosines = np.einsum("vak,vck->vac", self._unit_vectors, self._unit_vectors)
        sines = np.linalg.norm(self._normals, axis=-1)
        return np.degrees(np.arctan2(sines, cosines)).transpose(1, 0, 2)

    @cached_property
    def side(self) -> IntArray:
        """[a, b, c]: 0 if the points are collinear, or else 1. A line in space has no sides."""
        return (_least_sine(np.linalg.norm(self._normals, axis=-1)) > DEGENERATE).astype(np.int8)

    @cached_property
    def planes(self) -> IntArray:
        """The point masks of the planes that hold more than three points."""
        a, b, c = self.triangles.T
        heights = np.einsum("tk,tpk->tp", self._normals[a, b, c], self._unit_vectors[a])
        is_in_plane = abs(heights) < TOLERANCE  # [triangle, point]
        return np.unique(is_in_plane[is_in_plane.sum(1) > 3] @ (1 << np.arange(self.point_count)))

    def _list_zeros(self, constraint: ConstraintFunction) -> IntArray:
        if constraint in _SOLID_LISTERS:
            return _SOLID_LISTERS[constraint](self)
        return super()._list_zeros(constraint)

    def _axes(self, rows: IntArray) -> FloatArray:
        """The directions of lines (rows of two points), or the normals of planes (of three)."""
        table = self._unit_vectors if rows.shape[1] == 2 else self._normals
        return table[tuple(rows.T)]

    def _with_orthogonal_axes(self, first: IntArray, second: IntArray) -> IntArray:
        """Each row of `first` joined with each row of `second` whose axis is orthogonal to it."""
        first_axes, second_axes = self._axes(first), self._axes(second)
        batch = 1 + MAX_MATCHES // (len(second_axes) + 1)
        pairs: list[IntArray] = [np.zeros((0, 2), np.intp)]
        for start in range(0, len(first_axes), batch):
            if sum(map(len, pairs)) >= MAX_MATCHES:
                break
            more = np.argwhere(abs(first_axes[start : start + batch] @ second_axes.T) < TOLERANCE)
            more[:, 0] += start
            pairs.append(more)
        i, j = np.concatenate(pairs).T
        return np.hstack([first[i], second[j]])

    def _parallel(self) -> IntArray:
        keys = abs(self._unit_vectors @ _GENERIC_DIRECTION_IN_SPACE)
        return self._matching_segments(keys, keys)

    def _perpendicular(self) -> IntArray:
        return self._with_orthogonal_axes(self._segments, self._segments)

    def _lines_parallel_to_planes(self) -> IntArray:
        return self._with_orthogonal_axes(self._segments, self.triangles)

    def _perpendicular_planes(self) -> IntArray:
        return self._with_orthogonal_axes(self.triangles, self.triangles)


def _least_sine(sines: FloatArray) -> FloatArray:
    """[a, b, c]: the least sine of the triangle's three angles, given the sine at A."""
    return np.minimum(np.minimum(sines, sines.transpose(1, 2, 0)), sines.transpose(2, 0, 1))


def _modulo(angles: FloatArray, period: float) -> FloatArray:
    # Without the offset, rounding would put two angles of 0° at opposite ends of the range.
    return (angles + 0.1234567) % period


_LISTERS: dict[ConstraintFunction, Callable[[FigureIndex], IntArray]] = {
    plane_meaning.in_line: FigureIndex._collinear,
    plane_meaning.parallel: FigureIndex._parallel,
    plane_meaning.perpendicular: FigureIndex._perpendicular,
    plane_meaning.equally_long: FigureIndex._equal_lengths,
    plane_meaning.on_a_circle: FigureIndex._concyclic,
    plane_meaning.MIDPOINT[0]: FigureIndex._midpoints,
    plane_meaning.FOURTH_CORNER[0]: FigureIndex._parallelograms,
    plane_meaning.bisects: FigureIndex._bisectors,
    plane_meaning.in_proportion: FigureIndex._similar_triangles,
    **{
        plane_meaning.CENTRES[kind][0]: partial(FigureIndex._centres, formula=formula)
        for kind, formula in plane_meaning.CENTRE_FORMULAS.items()
    },
}
_SOLID_LISTERS: dict[ConstraintFunction, Callable[[SolidIndex], IntArray]] = {
    space_meaning.IN_LINE[0]: SolidIndex._collinear,
    space_meaning.PARALLEL[0]: SolidIndex._parallel,
    space_meaning.perpendicular: SolidIndex._perpendicular,
    space_meaning.equally_long: SolidIndex._equal_lengths,
    space_meaning.MIDPOINT[0]: SolidIndex._midpoints,
    space_meaning.FOURTH_CORNER[0]: SolidIndex._parallelograms,
    space_meaning.in_proportion: SolidIndex._similar_triangles,
    space_meaning.parallel_to_plane: SolidIndex._lines_parallel_to_planes,
    space_meaning.perpendicular_planes: SolidIndex._perpendicular_planes,
}


def can_list_zeros(constraint: ConstraintFunction) -> bool:
    return constraint in _LISTERS or constraint in _SOLID_LISTERS


_cache: dict[Figure, FigureIndex] = {}  # the least recently used first


def index_figure(figure: Figure) -> FigureIndex:
    """The index of the figure, from a least-recently-used cache."""
    index = _cache.pop(figure, None)
    if index is None:
        index = SolidIndex(figure) if isinstance(figure, Solid) else FigureIndex(figure)
        room = _MAX_CACHED_CELLS - index.point_count**3
        while _cache and sum(cached.point_count**3 for cached in _cache.values()) > room:
            del _cache[next(iter(_cache))]
    _cache[figure] = index
    return index


def ancestor_indexes(figure: Figure) -> Iterator[FigureIndex]:
    """The cached indexes of the figure before its last points were added, the latest first."""
    while figure.parent:
        figure = figure.parent
        if figure in _cache:
            yield index_figure(figure)
