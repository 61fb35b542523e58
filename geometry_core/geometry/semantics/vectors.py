"""Vectors in space, and the quantities that are measured with them.

A point of a solid is stored as two numbers: x + iy, which is its place on the page, and its depth
z, which is stored like a variable. So the code that solves, records or draws a plane figure serves
a solid too.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic

from geometry_core.geometry.semantics.numeric_types import ComplexT, modulus, sum_of
from geometry_core.geometry.terms.kinds import index_groups


def depth_key(point: str) -> str:
    """The name under which a point's z coordinate is stored."""
    return f"={point}.z"


@dataclass(frozen=True)
class Vector(Generic[ComplexT]):
    """Its components are real, and may each be an array that holds many figures."""

    x: ComplexT
    y: ComplexT
    z: ComplexT

    @staticmethod
    def at(places: Mapping[str, ComplexT], name: str) -> "Vector[ComplexT]":
        """The position vector of the named point."""
        return Vector(places[name].real, places[name].imag, places[depth_key(name)].real)

    def __add__(self, other: "Vector[ComplexT]") -> "Vector[ComplexT]":
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: "Vector[ComplexT]") -> "Vector[ComplexT]":
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __mul__(self, factor: ComplexT | float) -> "Vector[ComplexT]":
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    def __abs__(self) -> ComplexT:
        # Two moduli give the length without a square root, which `ComplexLike` lacks.
        return modulus(modulus(self.x + 1j * self.y) + 1j * self.z)

    def dot(self, other: "Vector[ComplexT]") -> ComplexT:
        return self.x * other.x + self.y * other.y + self.z * other.z

    def cross(self, other: "Vector[ComplexT]") -> "Vector[ComplexT]":
        return Vector(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    @property
    def square(self) -> ComplexT:
        """The square of its length."""
        return self.dot(self)


def normal(a: Vector[ComplexT], b: Vector[ComplexT], c: Vector[ComplexT]) -> Vector[ComplexT]:
    """A vector perpendicular to triangle ABC, whose length is twice the triangle's area."""
    return (b - a).cross(c - a)


# The faces of each solid, by its number of corners. Each group of digits lists one face's corners
# by index, and all the faces of a solid go round in the same sense.
_FACES = {
    4: "012 031 132 230",  # tetrahedron
    5: "012 023 034 041 1432",  # pyramid, apex first
    6: "021 345 0143 1254 2035",  # triangular prism
    8: "0321 4567 0154 1265 2376 3047",  # box
}


def _volume(corners: list[Vector[ComplexT]]) -> ComplexT:
    """The sum of the signed volumes of the cones from the first corner to each face."""

    def cone(face: tuple[int, ...]) -> ComplexT:
        a, b, c, *fourth = (corners[index] - corners[0] for index in face)
        determinant = a.dot(b.cross(c))
        if not fourth:
            return determinant
        # A face of four corners may not be flat. Taking the mean over its two diagonals makes the
        # volume independent of the order in which the solid is named.
        (d,) = fourth
        return (determinant + a.dot(c.cross(d)) + a.dot(b.cross(d)) + b.dot(c.cross(d))) / 2

    return modulus(sum_of(map(cone, index_groups(_FACES[len(corners)])))) / 6


def measure(
    kind: str, points: list[Vector[ComplexT]], degrees: Callable[[ComplexT], ComplexT]
) -> ComplexT:
    """The value in space of a quantity. `terms.kinds` says what each kind's points are.

    `degrees` gives the argument of a complex number.
    """

    def angle(u: Vector[ComplexT], v: Vector[ComplexT]) -> ComplexT:
        return degrees(u.dot(v) + 1j * abs(u.cross(v)))

    def acute_angle(u: Vector[ComplexT], v: Vector[ComplexT]) -> ComplexT:
        return degrees(modulus(u.dot(v)) + 1j * abs(u.cross(v)))

    a, b, *rest = points
    match kind, rest:
        case "length", _:
            return abs(a - b)
        case "angle", [c]:
            return angle(a - b, c - b)
        case "area", [c, *others]:
            fan = (normal(a, p, q) for p, q in pairwise([c, *others]))
            return abs(sum(fan, start=normal(a, b, c))) / 2
        case "line_angle", [c, d]:
            return acute_angle(b - a, d - c)
        case "line_plane_angle", _:
            return 90 - acute_angle(b - a, normal(*rest))
        case "plane_angle", [c, *others]:
            return acute_angle(normal(a, b, c), normal(*others))
        case "dihedral", [c, d]:
            return angle(normal(b, c, a), normal(b, c, d))
        case "line_distance", [c]:
            return abs(normal(a, b, c)) / abs(c - b)
        case "point_plane_distance", [c, d]:
            return modulus((a - b).dot(normal(b, c, d))) / abs(normal(b, c, d))
        case "line_line_distance", [c, d]:
            return modulus((c - a).dot((b - a).cross(d - c))) / abs((b - a).cross(d - c))
    return _volume(points)
