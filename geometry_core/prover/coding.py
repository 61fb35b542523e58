"""Facts and quantities as integers, a whole array at a time.

Two spellings get one code exactly when the kernel's `Naming` would give them one key.
"""

from functools import cache, cached_property

import numpy as np

from geometry_core.figure.measure import Value, cross
from geometry_core.kernel.naming import Naming
from geometry_core.language.kinds import KINDS, places, symmetries
from geometry_core.language.statements import Quantity

_BASE = 64
_KINDS = ("", "length", "area", "letter", "angle", "directed")
_KIND_STEP = (_BASE + 1) ** 8


def scrambled(codes: Value) -> Value:
    """A hash of each code (SplitMix64's finaliser), so that sums of hashes rarely collide."""
    mixed = (codes.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)) * np.uint64(
        0xBF58476D1CE4E5B9
    )
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0x94D049BB133111EB)
    return (mixed ^ (mixed >> np.uint64(32))).view(np.int64)


@cache
def _salt(kind: str) -> int:
    return int(scrambled(np.array([int.from_bytes(kind.encode(), "big") % (2**61 - 1)]))[0])


def is_angular(codes: Value) -> Value:
    return codes // _KIND_STEP >= _KINDS.index("angle")


def is_kind(codes: Value, kind: str) -> Value:
    return codes // _KIND_STEP == _KINDS.index(kind)


def _packed(kind: str, *columns: Value) -> Value:
    code = _KINDS.index(kind) * _KIND_STEP
    for place, column in enumerate(columns):
        code = code + (column + 1) * (_BASE + 1) ** place
    return code


def unpacked(codes: Value, count: int) -> list[Value]:
    return [codes % _KIND_STEP // (_BASE + 1) ** place % (_BASE + 1) - 1 for place in range(count)]


class Coding:
    """With `directed`, every angle is coded as the directed angle between its lines."""

    def __init__(self, naming: Naming, directed: bool) -> None:
        self.naming, self.directed = naming, directed
        self.figure = figure = naming.figure
        self.spots = figure.coordinates[0, : len(figure.points)]
        self.letters = [name[1:] for name in figure.system.names[len(figure.points) :]]
        count, index = len(figure.points), figure.index
        self.point = np.array([index[naming.point(name)] for name in figure.points])
        first, second = np.meshgrid(self.point, self.point, indexing="ij")
        # A line is coded by its first two points, and a ray by its first after the vertex.
        self.line = np.minimum(first, second) * _BASE + np.maximum(first, second)
        self.ray = second.copy()
        self.on_line = np.eye(count, dtype=bool)[first] | np.eye(count, dtype=bool)[second]
        for known in naming.incidence.lines:
            members = [name for name in figure.points if naming.point(name) in known.points]
            for a in members:
                for b in (b for b in members if figure.apart(a, b)):
                    start, end = (index[name] for name in naming.line_name(a, b))
                    self.line[index[a], index[b]] = start * _BASE + end
                    self.ray[index[a], index[b]] = index[naming.ray(a, b)[0]]
                    self.on_line[index[a], index[b], [index[name] for name in members]] = True

    def in_line(self, a: Value, b: Value, c: Value) -> Value:
        """Are they known to be on one line?"""
        same = self.point[a] == self.point[b]
        return same | self.on_line[a, b, self.point[c]]

    def quantity(self, kind: str, columns: list[Value]) -> tuple[Value, Value | int]:
        """The codes, 0 for a quantity that is zero by spelling, and the signs to go with them."""
        if kind == "angle":
            a, vertex, c = columns
            if self.directed:
                codes, signs = self.quantity("directed", [vertex, a, vertex, c])
                turn = cross(self.spots[a] - self.spots[vertex], self.spots[c] - self.spots[vertex])
                return codes, signs * np.where(turn > 0, 1, -1)
            p, q = self.ray[vertex, a], self.ray[vertex, c]
            return _packed(kind, np.minimum(p, q), self.point[vertex], np.maximum(p, q)) * (
                p != q
            ), 1
        if kind == "directed":
            p, q = self.line[columns[0], columns[1]], self.line[columns[2], columns[3]]
            low, high = np.minimum(p, q), np.maximum(p, q)
            codes = _packed(kind, *np.divmod(low, _BASE), *np.divmod(high, _BASE))
            return codes * (p != q), np.where(p < q, 1, -1)
        points = [self.point[column] for column in columns]
        if kind == "length":
            return _packed(kind, np.minimum(*points), np.maximum(*points)) * (
                points[0] != points[1]
            ), 1
        turns = [points[i:] + points[:i] for i in range(len(points))]
        return np.min([_packed(kind, *t[::way]) for t in turns for way in (1, -1)], axis=0), 1

    def letter(self, name: str) -> int:
        return int(_packed("letter", self.letters.index(name)))

    def decoded(self, code: int) -> Quantity:
        kind = _KINDS[code // _KIND_STEP]
        numbers = [int(number) for number in unpacked(code, 8) if number >= 0]
        names = self.letters if kind == "letter" else self.figure.points
        return Quantity(kind, tuple(names[number] for number in numbers))

    def measured(self, codes: Value) -> Value:
        """The lengths, areas and letters with these codes, in each instance of the figure."""
        z = self.figure.coordinates
        corners = unpacked(codes, 8)
        spots = [z[:, np.where(corner < 0, corners[0], corner)] for corner in corners]
        area = (
            abs(
                sum(
                    cross(p - spots[0], q - spots[0])
                    for p, q in zip(spots[1:], spots[2:], strict=False)
                )
            )
            / 2
        )
        letters = z[:, np.minimum(len(self.spots) + corners[0], z.shape[1] - 1)].real
        return np.select(
            [is_kind(codes, "length"), is_kind(codes, "area"), is_kind(codes, "letter")],
            [abs(spots[0] - spots[1]), area, letters],
            1.0,
        )

    def fact(self, kind: str, columns: list[Value]) -> Value:
        if kind == "coincide":
            return scrambled(np.minimum(*columns) * _BASE + np.maximum(*columns)) + _salt(kind)
        if kind in ("collinear", "between", "on_ray", "concyclic", "radii"):
            hashes = [self._hashes[self.point[column]] for column in columns]
            if kind == "radii":
                hashes[0] = hashes[0] * 3
            return sum(hashes) + _salt(
                "collinear" if len(columns) == 3 and kind != "radii" else kind
            )
        spec, codes = KINDS[kind], []
        for symmetry in symmetries(kind):
            spelt = [columns[place] for place in symmetry]
            features = [self.point[column] for column in spelt]
            for i, j in places(spec.lines):
                features[i], features[j] = np.divmod(self.line[spelt[i], spelt[j]], _BASE)
            for i, j in places(spec.rays):
                features[j] = self.ray[spelt[i], spelt[j]]
            for i, j in places(spec.through):
                features[j] = self.line[spelt[i], spelt[j]] + _BASE
            code = features[0]
            for feature in features[1:]:
                code = code * (_BASE * _BASE + _BASE if spec.through else _BASE) + feature
            codes.append(code)
        return scrambled(np.min(codes, axis=0)) + _salt(kind)

    @cached_property
    def _hashes(self) -> Value:
        return scrambled(np.arange(_BASE))
