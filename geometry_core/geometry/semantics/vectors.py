"""Vectors in space, and the quantities that are measured with them.

A point of a solid is kept as its place on the page, a complex number, and its depth, which is
stored like a letter. So whatever solves, records or draws a plane figure serves a solid too.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from geometry_core.geometry.terms.kinds import pick

Value = Any


def depth_key(point: str) -> str:
    return f"={point}.z"


@dataclass(frozen=True)
class Vector:
    x: Value
    y: Value
    z: Value

    @classmethod
    def at(cls, places: Mapping[str, Value], name: str) -> "Vector":
        return cls(places[name].real, places[name].imag, places[depth_key(name)].real)

    def __add__(self, other: "Vector") -> "Vector":
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: "Vector") -> "Vector":
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __mul__(self, size: Value) -> "Vector":
        return Vector(self.x * size, self.y * size, self.z * size)

    def __abs__(self) -> Value:
        return abs(abs(self.x + 1j * self.y) + 1j * self.z)

    def dot(self, other: "Vector") -> Value:
        return self.x * other.x + self.y * other.y + self.z * other.z

    def cross(self, other: "Vector") -> "Vector":
        return Vector(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    @property
    def square(self) -> Value:
        return self.dot(self)


def normal(a: Vector, b: Vector, c: Vector) -> Vector:
    return (b - a).cross(c - a)


# By the number of corners, each face turning outwards.
_FACES = {4: "012 031 132 230", 5: "012 023 034 041 1432", 6: "021 345 0143 1254 2035"}
_FACES[8] = "0321 4567 0154 1265 2376 3047"


def _volume(corners: list[Vector]) -> Value:
    """A face that is not flat counts as the mean of its two halvings, so spelling cannot matter."""
    names, total = tuple("01234567"), 0
    for face in pick(names, _FACES[len(corners)]):
        a, b, c, *rest = (corners[int(name)] - corners[0] for name in face)
        own = a.dot(b.cross(c))
        for d in rest:
            own = (own + a.dot(c.cross(d)) + a.dot(b.cross(d)) + b.dot(c.cross(d))) / 2
        total = total + own
    return abs(total) / 6


def measure(kind: str, points: list[Vector], degrees: Callable[[Value], Value]) -> Value:
    def between(u: Vector, v: Vector) -> Value:
        return degrees(u.dot(v) + 1j * abs(u.cross(v)))

    def acutely(u: Vector, v: Vector) -> Value:
        return degrees(abs(u.dot(v)) + 1j * abs(u.cross(v)))

    a, b, *rest = points
    match kind, rest:
        case "length", _:
            return abs(a - b)
        case "angle", [c]:
            return between(a - b, c - b)
        case "area", [c, *others]:
            fan = (normal(a, p, q) for p, q in pairwise([c, *others]))
            return abs(sum(fan, start=normal(a, b, c))) / 2
        case "line_angle", [c, d]:
            return acutely(b - a, d - c)
        case "line_plane_angle", _:
            return 90 - acutely(b - a, normal(*rest))
        case "plane_angle", [c, *others]:
            return acutely(normal(a, b, c), normal(*others))
        case "dihedral", [c, d]:
            return between(normal(b, c, a), normal(b, c, d))
        case "line_distance", [c]:
            return abs(normal(a, b, c)) / abs(c - b)
        case "point_plane_distance", [c, d]:
            return abs((a - b).dot(normal(b, c, d))) / abs(normal(b, c, d))
        case "line_line_distance", [c, d]:
            return abs((c - a).dot((b - a).cross(d - c))) / abs((b - a).cross(d - c))
    return _volume(points)
