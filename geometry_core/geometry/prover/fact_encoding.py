"""Gives integer codes to the quantities of a figure, and integer keys to its facts.

This is the kernel's `Canonicalizer` for whole arrays at a time. Two ways of writing a quantity or a
fact get one integer just when the kernel gives them one key: if D is known to be on ray BC, then
∠ABC and ∠DBA have one code. A code can be decoded (see `quantity_codes`), but a key is a hash. A
collision could only spoil a search, since the kernel checks each step. Adding a point to a figure
changes no code.
"""

from functools import cache, cached_property
from itertools import combinations, islice
from typing import Literal, NamedTuple

import numpy as np

from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.matching.arrays import BoolArray, FloatArray, IntArray, are_coplanar
from geometry_core.geometry.matching.figure_index import ancestor_indexes, index_figure
from geometry_core.geometry.prover.quantity_codes import (
    MAX_POINTS_IN_CODE,
    POINT_LIMIT,
    angle_between,
    hash_codes,
    is_kind,
    kind_of,
    pack,
    unpack,
)
from geometry_core.geometry.semantics import vectors
from geometry_core.geometry.semantics.evaluation import cross
from geometry_core.geometry.terms.kinds import (
    DIMENSIONS,
    KINDS,
    Kind,
    index_groups,
    measure_of,
    symmetries,
)
from geometry_core.geometry.terms.statements import Points, Quantity

TRUE = 0  # the key of a fact that needs no proof, such as AB = BA

# A set of points is hashed as the sum of its points' hashes, which ignores their order.
_POINT_HASHES = hash_codes(np.arange(POINT_LIMIT))
_PAIR_HASHES = hash_codes(POINT_LIMIT + np.arange(POINT_LIMIT**2)).reshape(POINT_LIMIT, POINT_LIMIT)


class AngleArms(NamedTuple):
    """Angles as directed ones: each is `sign` times the angle from line `start` to line `end`."""

    start: IntArray
    end: IntArray
    sign: IntArray  # 0 for a flat angle, and for a quantity that is no angle


class FactEncoding:
    """The encoding for one figure and one set of known incidences. Tables take point numbers."""

    def __init__(self, canonicalizer: Canonicalizer) -> None:
        self.figure = figure = canonicalizer.figure
        self._canonicalizer = canonicalizer
        # These are fetched first, since indexing this figure may push them out of the cache.
        self.ancestor_indexes = list(islice(ancestor_indexes(figure), 2))
        self.index = index_figure(figure)
        self._point_count = count = len(figure.points)
        self._variables = [name[1:] for name in figure.system.names[count:]]

        # [a]: the canonical one of the points that are known to coincide with A.
        self.point = np.array([figure.index[canonicalizer.point(name)] for name in figure.points])
        first, second = self.point[:, None], self.point[None]
        low, high = np.minimum(first, second), np.maximum(first, second)
        self._length_codes = np.where(first != second, pack("length", low, high), 0)

        # [a, b]: the code of line AB, which is named by its two earliest points.
        self.line: IntArray = low * POINT_LIMIT + high
        # [a, b, c]: is C known to be on line AB?
        self.on_line: BoolArray = (self.point == first[..., None]) | (
            self.point == second[..., None]
        )
        self._merge_known_lines()
        # [a, b]: is AB the name of its line?
        self.is_line_name = self.line == np.arange(count)[:, None] * POINT_LIMIT + np.arange(count)

        # [v, a]: the earliest point known to be on ray VA, apart from V.
        coincident = self.index.coincident
        is_on_ray = self.on_line & (self.index.angle.transpose(1, 0, 2) < 90) & ~coincident[:, None]
        self.ray: IntArray = np.where(coincident, second, self.point[is_on_ray.argmax(2)])
        self.on_line[first == second] = True  # A, A and any third point are collinear.

    def _merge_known_lines(self) -> None:
        canonical_names = list(map(self._canonicalizer.point, self.figure.points))
        for line in self._canonicalizer.incidence.lines:
            members = [n for n, name in enumerate(canonical_names) if name in line.points]
            pairs = [(a, b) for a in members for b in members if not self.index.coincident[a, b]]
            if pairs:
                starts, ends = np.array(pairs).T
                self.line[starts, ends] = pairs[0][0] * POINT_LIMIT + pairs[0][1]
                self.on_line[starts[:, None], ends[:, None], members] = True

    def extends(self, earlier: "FactEncoding") -> bool:
        """Has this figure grown from the earlier one, with all the earlier codes unchanged?"""
        old = slice(earlier._point_count)
        if not (
            self.figure.extends(earlier.figure)
            and np.array_equal(self.point[old], earlier.point)
            and np.array_equal(self.ray[old, old], earlier.ray)
            and np.array_equal(self.line[old, old], earlier.line)
            and np.array_equal(self.on_line[old, old, old], earlier.on_line)
        ):
            return False
        if self.figure.is_solid:
            return np.array_equal(self._plane_names[old, old, old], earlier._plane_names)
        return True

    def number_names(self, names: Points) -> list[int]:
        """The numbers of points. Variables, named as by `variable_key`, are numbered after them."""
        number_of = self.figure.index
        return [
            number_of[name]
            if name in number_of
            else self._point_count + self._variables.index(name[1:])
            for name in names
        ]

    @cached_property
    def _known_planes(self) -> dict[Points, list[int]]:
        """The numbers of the points known to be in each plane, by the plane's name."""
        canonicalizer, points = self._canonicalizer, self.figure.points
        planes: dict[Points, list[int]] = {}
        for name in {canonicalizer.plane_name(*three) for three in combinations(points, 3)}:
            if len(name) == 3 and self.figure.side(*name):
                plane = canonicalizer.plane(*name)
                planes[name] = [n for n, p in enumerate(points) if canonicalizer.point(p) in plane]
        return planes

    @cached_property
    def planes(self) -> IntArray:
        """The point masks of the planes that are known to hold more than three points."""
        large = (members for members in self._known_planes.values() if len(members) > 3)
        return np.array([sum(1 << number for number in members) for members in large], np.int64)

    @cached_property
    def _plane_names(self) -> IntArray:
        """[a, b, c]: the three points that name plane ABC, or zeros if the points are collinear."""
        names = np.zeros((self._point_count,) * 3 + (3,), np.int64)
        for name, members in self._known_planes.items():
            names[np.ix_(members, members, members)] = self.number_names(name)
        names[self.index.side == 0] = 0
        return names

    @cached_property
    def _angle_codes(self) -> IntArray:
        """[a, v, c]: the code of angle AVC."""
        first, second = self.ray.T[:, :, None], self.ray[None]
        vertex = self.point[None, :, None]
        codes = pack("angle", np.minimum(first, second), vertex, np.maximum(first, second))
        return np.where(first != second, codes, 0)

    def encode_quantities(self, kind: str, columns: IntArray) -> tuple[IntArray, IntArray | int]:
        """The codes of quantities of one kind, where columns[i] holds the i-th point of each.

        With them come their signs, which are 1 except for directed angles.
        """
        if kind == "angle":
            return self._angle_codes[tuple(columns)], 1
        if kind == "length":
            return self._length_codes[tuple(columns)], 1
        if kind == "directed":
            a, b, c, d = columns
            return angle_between(self.line[a, b], self.line[c, d])
        if kind == "letter":
            return pack(kind, columns[0] - self._point_count), 1
        if spec := measure_of(kind, len(columns)):
            return self._least_code(kind, spec, columns), 1
        # This is the area of a polygon, which may be read from any vertex and either way round.
        vertices = list(self.point[columns])
        rotations = [vertices[i:] + vertices[:i] for i in range(len(vertices))]
        orders = rotations + [rotation[::-1] for rotation in rotations]
        return np.min([pack(kind, *order) for order in orders], axis=0), 1

    def _least_code(self, kind: str, spec: Kind, columns: IntArray) -> IntArray:
        """With canonical names for its lines and planes, the least code over its symmetries."""
        points = self.point[columns]
        for group in map(list, index_groups(spec.planes)):
            points[group] = self._plane_names[tuple(columns[group])].T
        for i, j in index_groups(spec.lines):
            points[i], points[j] = np.divmod(self.line[columns[i], columns[j]], POINT_LIMIT)
        return np.min([pack(kind, *points[list(order)]) for order in symmetries(spec)], axis=0)

    def decode(self, code: int) -> Quantity:
        kind = kind_of(code)
        names = self._variables if kind == "letter" else self.figure.points
        numbers = unpack(code, MAX_POINTS_IN_CODE)
        return Quantity(kind, tuple(names[number] for number in numbers if number >= 0))

    def arms(self, codes: IntArray) -> AngleArms:
        a, b, c, d = unpack(codes, 4)
        is_ordinary = is_kind(codes, "angle")
        signs = np.where(is_ordinary, self.index.side[b, a, c], is_kind(codes, "directed"))
        return AngleArms(self.line[a, b], self.line[c, np.where(is_ordinary, b, d)], signs)

    def measure(self, codes: IntArray) -> FloatArray:
        """[instance, i]: the value of codes[i] in each instance of the figure. Angles give 1."""
        z = self.figure.coordinates
        values = np.ones((len(z), len(codes)))
        is_variable = is_kind(codes, "letter")
        if is_variable.any():
            values[:, is_variable] = z[:, self._point_count + unpack(codes[is_variable], 1)[0]].real
        if self.figure.is_solid:
            self._measure_in_space(codes, values)
            return values
        is_length = is_kind(codes, "length")
        if is_length.any():
            a, b = unpack(codes[is_length], 2)
            values[:, is_length] = abs(z[:, a] - z[:, b])
        is_area = is_kind(codes, "area")
        if is_area.any():
            # This is the shoelace formula. A missing vertex counts as the first, and adds nothing.
            first, *others = unpack(codes[is_area], MAX_POINTS_IN_CODE)
            rays = [z[:, np.where(vertex < 0, first, vertex)] - z[:, first] for vertex in others]
            values[:, is_area] = abs(sum(map(cross, rays, rays[1:]))) / 2
        return values

    def _measure_in_space(self, codes: IntArray, values: FloatArray) -> None:
        z = self.figure.coordinates
        depths = z[:, -self._point_count :].real
        vertices = np.array(unpack(codes, MAX_POINTS_IN_CODE))
        arities = (vertices >= 0).sum(0)
        for kind in DIMENSIONS:
            for arity in np.unique(arities[is_kind(codes, kind)]).tolist():
                selected = is_kind(codes, kind) & (arities == arity)
                points = [
                    vectors.Vector(z[:, n].real, z[:, n].imag, depths[:, n])
                    for n in vertices[:arity, selected]
                ]
                with np.errstate(all="ignore"):
                    values[:, selected] = np.nan_to_num(vectors.measure(kind, points, np.angle))

    def fact_keys(self, kind: str, rows: IntArray) -> IntArray:
        """The keys of facts of one kind, given a row of point numbers for each."""
        points, salt = self.point[rows], _salt(kind)
        if kind == "collinear":
            return np.where(self.on_line[tuple(rows.T)], TRUE, _POINT_HASHES[points].sum(1) + salt)
        if kind == "coplanar":
            is_known = are_coplanar(self.planes, rows)
            return np.where(is_known, TRUE, _POINT_HASHES[points].sum(1) + salt)
        if kind in KINDS and KINDS[kind].planes:
            return hash_codes(self._least_code("", KINDS[kind], rows.T)) + salt
        if kind in ("concyclic", "radii", "coincide"):
            keys = _POINT_HASHES[points].sum(1) + salt
            if kind == "radii":
                keys += _POINT_HASHES[points[:, 0]]  # Counting the centre twice sets it apart.
            ascending = np.sort(points)
            return np.where((ascending[:, 1:] == ascending[:, :-1]).any(1), TRUE, keys)
        if kind in ("congruent", "similar"):
            # What matters is the set of pairs of corresponding vertices.
            first, second = points[:, :3], points[:, 3:]
            forward, backward = _PAIR_HASHES[first, second], _PAIR_HASHES[second, first]
            return np.minimum(forward.sum(1), backward.sum(1)) + salt
        candidates = [self._pack_parts(parts, rows) for parts in _parts_by_symmetry(kind)]
        return hash_codes(np.min(candidates, axis=0)) + salt

    def _pack_parts(self, parts: tuple["_Part", ...], rows: IntArray) -> IntArray:
        packed: IntArray = np.zeros(len(rows), np.int64)
        for sort, first, second in parts:
            if sort == "point":
                codes = self.point[rows[:, first]]
            else:
                table = self.line if sort == "line" else self.ray
                codes = table[rows[:, first], rows[:, second]]
            packed = packed * POINT_LIMIT**2 + codes
        return packed


class _Part(NamedTuple):
    """A point, line or ray that a fact is about, by the positions of its points in the fact."""

    sort: Literal["point", "line", "ray"]
    first: int
    second: int


@cache
def _parts_by_symmetry(kind: str) -> list[tuple[_Part, ...]]:
    """For each order in which a fact may be written, the parts that determine it."""
    spec = KINDS[kind]
    descriptions = set()
    for order in symmetries(spec):
        parts = {i: _Part("point", position, position) for i, position in enumerate(order)}
        for i, j in index_groups(spec.lines):
            del parts[i]
            parts[j] = _Part("line", min(order[i], order[j]), max(order[i], order[j]))
        for i, j in index_groups(spec.rays):
            parts[j] = _Part("ray", order[i], order[j])
        for i, j in index_groups(spec.through):
            parts[j] = _Part("line", order[i], order[j])
        descriptions.add(tuple(parts.values()))
    return sorted(descriptions)


@cache
def _salt(kind: str) -> int:
    """Added to a key, so that facts of different kinds about the same points differ."""
    return int(hash_codes(np.array([int.from_bytes(kind.encode(), "big") % (2**61 - 1)]))[0])
