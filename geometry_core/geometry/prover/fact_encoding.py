"""Facts and quantities as integers, a whole array at a time.

Two spellings get one code exactly when the kernel's `Naming` would give them one key. Adding a
point to a figure changes no code.
"""

from functools import cache, cached_property
from itertools import combinations, islice

import numpy as np

from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.matching.figure_index import are_within, earlier_scenes, scene_of
from geometry_core.geometry.semantics import vectors
from geometry_core.geometry.semantics.evaluation import Value, cross
from geometry_core.geometry.terms.kinds import (
    DIMENSIONS,
    KINDS,
    MEASURES,
    Kind,
    measure_of,
    places,
    symmetries,
)
from geometry_core.geometry.terms.statements import Points, Quantity

_BITS, _BASE = 6, 64
_KINDS = ("", "length", "area", "letter", "angle", "directed", "volume", *MEASURES)
_KIND_SHIFT = 8 * _BITS


def scrambled(codes: Value) -> Value:
    """A hash of each code (SplitMix64's finaliser), so that sums of hashes rarely collide."""
    mixed = (codes.view(np.uint64) + np.uint64(0x9E3779B97F4A7C15)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0x94D049BB133111EB)
    return (mixed ^ (mixed >> np.uint64(32))).view(np.int64)


_POINT_HASHES = scrambled(np.arange(_BASE))
_PAIR_HASHES = scrambled(np.arange(_BASE, _BASE + _BASE**2)).reshape(_BASE, _BASE)


@cache
def _salt(kind: str) -> int:
    return int(scrambled(np.array([int.from_bytes(kind.encode(), "big") % (2**61 - 1)]))[0])


def is_kind(codes: Value, kind: str) -> Value:
    return codes >> _KIND_SHIFT == _KINDS.index(kind)


def _packed(kind: str, *columns: Value) -> Value:
    code = _KINDS.index(kind) << _KIND_SHIFT
    for place, column in enumerate(columns):
        code = code + (column + 1 << _BITS * place)
    return code


def unpacked(codes: Value, count: int) -> list[Value]:
    """The first points of each quantity, with -1 where it has no more."""
    return [(codes >> _BITS * place & _BASE - 1) - 1 for place in range(count)]


def between_lines(first: Value, second: Value) -> tuple[Value, Value]:
    """The code and the sign of the directed angle from one coded line to another."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    codes = _packed("directed", *np.divmod(low, _BASE), *np.divmod(high, _BASE))
    return codes * (first != second), np.sign(second - first)


def line_ends(line: int) -> tuple[int, int]:
    return divmod(line, _BASE)


class FactEncoding:
    def __init__(self, naming: Canonicalizer) -> None:
        self.figure = figure = naming.figure
        self._naming = naming
        self.earlier_scenes = list(islice(earlier_scenes(figure), 2))
        self.scene = scene_of(figure)
        self.letters = [name[1:] for name in figure.system.names[len(figure.points) :]]
        count, index = len(figure.points), figure.index
        self.point = np.array([index[naming.point(name)] for name in figure.points])
        first, second = self.point[:, None], self.point[None]
        # A line is coded by its first two points, and a ray by its first after the vertex.
        self.line = np.minimum(first, second) * _BASE + np.maximum(first, second)
        self.on_line = (self.point == first[:, :, None]) | (self.point == second[:, :, None])
        for known in naming.incidence.lines:
            members = [
                i for i, name in enumerate(figure.points) if naming.point(name) in known.points
            ]
            pairs = [(a, b) for a in members for b in members if not figure.together[a, b]]
            if pairs:
                starts, ends = np.array(pairs).T
                self.line[starts, ends] = pairs[0][0] * _BASE + pairs[0][1]
                self.on_line[starts[:, None], ends[:, None], members] = True
        ahead = (
            self.on_line & (self.scene.angle.transpose(1, 0, 2) < 90) & ~figure.together[:, None]
        )
        self.ray = np.where(figure.together, second, self.point[ahead.argmax(2)])
        self.on_line[first == second] = True
        self._lengths = _packed("length", np.minimum(first, second), np.maximum(first, second)) * (
            first != second
        )
        self.is_line_name = self.line == np.arange(count)[:, None] * _BASE + np.arange(count)
        self._count = count

    def agrees_with(self, earlier: "FactEncoding") -> bool:
        """Is this a larger figure in which everything of the earlier one has kept its name?"""
        old = slice(earlier._count)
        return (
            self.figure.grew_from(earlier.figure)
            and np.array_equal(self.point[old], earlier.point)
            and np.array_equal(self.ray[old, old], earlier.ray)
            and np.array_equal(self.line[old, old], earlier.line)
            and np.array_equal(self.on_line[old, old, old], earlier.on_line)
            and not (self.figure.is_solid and (self._plane[old, old, old] != earlier._plane).any())
        )

    @cached_property
    def _known_planes(self) -> dict[Points, list[int]]:
        """The points in each, by its name."""
        naming, points = self._naming, self.figure.points
        names = {naming.plane_name(*three) for three in combinations(points, 3)}
        planes = {
            name: naming.plane(*name)
            for name in names
            if len(name) == 3 and self.figure.side(*name)
        }
        return {
            name: [n for n, point in enumerate(points) if naming.point(point) in plane]
            for name, plane in planes.items()
        }

    @cached_property
    def planes(self) -> Value:
        """Those known to hold more than three points, each as a set of bits."""
        crowded = (members for members in self._known_planes.values() if members[3:])
        return np.array([sum(1 << number for number in members) for members in crowded], np.int64)

    @cached_property
    def _plane(self) -> Value:
        """[a, b, c]: the three points that name the plane."""
        names = np.zeros((self._count,) * 3 + (3,), np.int64)
        for name, members in self._known_planes.items():
            names[np.ix_(members, members, members)] = self.numbers(name)
        return names * (self.scene.side != 0)[..., None]

    def _plainest(self, kind: str, spec: Kind, columns: Value) -> Value:
        """One code for all the spellings of what may name lines and planes."""
        spelt = self.point[columns]
        for group in map(list, places(spec.planes)):
            spelt[group] = self._plane[tuple(columns[group])].T
        for i, j in places(spec.lines):
            spelt[i], spelt[j] = np.divmod(self.line[columns[i], columns[j]], _BASE)
        return np.min([_packed(kind, *spelt[list(order)]) for order in symmetries(spec)], axis=0)

    @cached_property
    def _angles(self) -> Value:
        p, q = self.ray.T[:, :, None], self.ray[None]
        return _packed("angle", np.minimum(p, q), self.point[None, :, None], np.maximum(p, q)) * (
            p != q
        )

    def quantity(self, kind: str, columns: Value) -> tuple[Value, Value | int]:
        """The codes, 0 for a quantity that is zero by spelling, and the signs to go with them."""
        if kind in ("angle", "length"):
            return (self._angles if kind == "angle" else self._lengths)[tuple(columns)], 1
        if kind == "directed":
            return between_lines(
                self.line[columns[0], columns[1]], self.line[columns[2], columns[3]]
            )
        if kind == "letter":
            return _packed(kind, columns[0] - self._count), 1
        if spec := measure_of(kind, len(columns)):
            return self._plainest(kind, spec, columns), 1
        points = list(self.point[columns])
        turns = [points[i:] + points[:i] for i in range(len(points))]
        return np.min([_packed(kind, *t[::way]) for t in turns for way in (1, -1)], axis=0), 1

    def numbers(self, names: Points) -> list[int]:
        """The numbers of points, and after them those of letters."""
        index = self.figure.index
        return [index[n] if n in index else self._count + self.letters.index(n[1:]) for n in names]

    def arms(self, codes: Value) -> tuple[Value, Value, Value]:
        """Each angle as a turn from one line to another, and its sign: 0 if it has none."""
        a, b, c, d = unpacked(codes, 4)
        is_ordinary = is_kind(codes, "angle")
        signs = np.where(is_ordinary, self.scene.side[b, a, c], is_kind(codes, "directed"))
        return self.line[a, b], self.line[c, np.where(is_ordinary, b, d)], signs

    def decoded(self, code: int) -> Quantity:
        kind = _KINDS[code >> _KIND_SHIFT]
        names = self.letters if kind == "letter" else self.figure.points
        return Quantity(kind, tuple(names[number] for number in unpacked(code, 8) if number >= 0))

    def measured(self, codes: Value) -> Value:
        """The sizes and letters with these codes, in each instance. Others count as 1."""
        z = self.figure.coordinates
        values = np.ones((len(z), len(codes)))
        if (letters := is_kind(codes, "letter")).any():
            values[:, letters] = z[:, self._count + unpacked(codes[letters], 1)[0]].real
        if self.figure.is_solid:
            return self._measured_in_space(codes, values)
        if (lengths := is_kind(codes, "length")).any():
            a, b = unpacked(codes[lengths], 2)
            values[:, lengths] = abs(z[:, a] - z[:, b])
        if (areas := is_kind(codes, "area")).any():
            first, *others = unpacked(codes[areas], 8)
            rays = [z[:, np.where(corner < 0, first, corner)] - z[:, first] for corner in others]
            values[:, areas] = abs(sum(map(cross, rays, rays[1:]))) / 2
        return values

    def _measured_in_space(self, codes: Value, values: Value) -> Value:
        z, corners = self.figure.coordinates, np.array(unpacked(codes, 8))
        depths, sizes = z[:, -self._count :].real, (corners >= 0).sum(0)
        for kind in DIMENSIONS:
            for size in np.unique(sizes[is_kind(codes, kind)]).tolist():
                own = is_kind(codes, kind) & (sizes == size)
                points = [
                    vectors.Vector(z[:, n].real, z[:, n].imag, depths[:, n])
                    for n in corners[:size, own]
                ]
                with np.errstate(all="ignore"):
                    values[:, own] = np.nan_to_num(vectors.measure(kind, points, np.angle))
        return values

    def fact(self, kind: str, rows: Value) -> Value:
        """The keys of facts of one kind: 0 for one that is true by the names alone."""
        points = self.point[rows]
        if kind == "collinear":
            return (_POINT_HASHES[points].sum(1) + _salt(kind)) * ~self.on_line[tuple(rows.T)]
        if kind == "coplanar":
            return (_POINT_HASHES[points].sum(1) + _salt(kind)) * ~are_within(self.planes, rows)
        if kind in KINDS and KINDS[kind].planes:
            return scrambled(self._plainest("", KINDS[kind], rows.T)) + _salt(kind)
        if kind in ("concyclic", "radii", "coincide"):
            keys = _POINT_HASHES[points].sum(1) + _POINT_HASHES[points[:, 0]] * (kind == "radii")
            ordered = np.sort(points)
            return (keys + _salt(kind)) * (ordered[:, 1:] != ordered[:, :-1]).all(1)
        if kind in ("congruent", "similar"):
            first, second = points[:, :3], points[:, 3:]
            keys = (_PAIR_HASHES[a, b].sum(1) for a, b in ((first, second), (second, first)))
            return np.minimum(*keys) + _salt(kind)
        tables = {"point": self.point[None], "line": self.line, "ray": self.ray}
        found = []
        for features in _features(kind):
            key = 0
            for table, i, j in features:
                key = key * _BASE**2 + tables[table][rows[:, i] * (table != "point"), rows[:, j]]
            found.append(key)
        return scrambled(np.min(found, axis=0)) + _salt(kind)


@cache
def _features(kind: str) -> list[tuple[tuple[str, int, int], ...]]:
    """For each order in which a fact may be written, the points, lines and rays that fix it."""
    spec, found = KINDS[kind], set()
    for order in symmetries(spec):
        features = {place: ("point", order[place], order[place]) for place in range(len(order))}
        for i, j in places(spec.lines):
            del features[i]
            features[j] = ("line", min(order[i], order[j]), max(order[i], order[j]))
        for table, pairs in (("ray", spec.rays), ("line", spec.through)):
            features |= {j: (table, order[i], order[j]) for i, j in places(pairs)}
        found.add(tuple(features.values()))
    return sorted(found)
