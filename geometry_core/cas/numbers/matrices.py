"""Matrices over any scalars, or over multivectors."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from operator import add
from typing import Any

from geometry_core.cas.numbers.hypercomplex import Multivector, raised
from geometry_core.cas.numbers.scalars import Scalars, Senseless, Undefined, Value


@dataclass(frozen=True, eq=False)
class Matrix:
    scalars: Scalars
    rows: list[list[Value]]

    @classmethod
    def identity(cls, scalars: Scalars, size: int) -> "Matrix":
        return cls(
            scalars, [[scalars.number(int(r == c)) for c in range(size)] for r in range(size)]
        )

    @property
    def size(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def cells(self) -> list[Value]:
        return [cell for row in self.rows for cell in row]

    def having(self, rows: Iterable[Iterable[Value]]) -> "Matrix":
        return Matrix(self.scalars, list(map(list, rows)))

    def mapped(self, change: Callable[[Value], Value]) -> "Matrix":
        return self.having(map(change, row) for row in self.rows)

    def transpose(self) -> "Matrix":
        return self.having(zip(*self.rows, strict=True))

    def _named(self) -> str:
        return "a {} by {} matrix".format(*self.size)

    def __add__(self, other: Any) -> "Matrix":
        if not isinstance(other, Matrix):
            raise Senseless("A number and a matrix cannot be added. For the identity, write I.")
        if other.size != self.size:
            raise Senseless(f"{self._named().capitalize()} cannot be added to {other._named()}.")
        return self.having(map(add, *pair) for pair in zip(self.rows, other.rows, strict=True))

    __radd__ = __add__

    def __neg__(self) -> "Matrix":
        return self.mapped(lambda cell: -cell)

    def __sub__(self, other: Any) -> "Matrix":
        return self + -other

    def __mul__(self, other: Any) -> "Matrix":
        if not isinstance(other, Matrix):
            return self.mapped(lambda cell: cell * other)
        if self.size[1] != other.size[0]:
            raise Senseless(f"{self._named().capitalize()} cannot multiply {other._named()}.")
        columns = other.transpose().rows
        return self.having((dot(row, column) for column in columns) for row in self.rows)

    def __rmul__(self, other: Any) -> "Matrix":
        return self.mapped(lambda cell: other * cell)

    def __pow__(self, exponent: int) -> "Matrix":
        one = Matrix.identity(self.scalars, self._side())
        return raised(self if exponent >= 0 else self.inverse(), abs(exponent), one)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.rows == other.rows

    def _side(self) -> int:
        if self.size[0] != self.size[1]:
            raise Senseless(f"That needs a square matrix, and this is {self._named()}.")
        return self.size[0]

    def trace(self) -> Value:
        return reduce(add, (self.rows[n][n] for n in range(self._side())))

    def _adjugate(self) -> tuple["Matrix", Value]:
        """With the determinant, by Faddeev-LeVerrier, which divides by whole numbers only."""
        if any(isinstance(cell, Multivector) for cell in self.cells):
            raise Senseless("Entries that do not commute have no determinant.")
        one = adjugate = Matrix.identity(self.scalars, side := self._side())
        for step in range(1, side + 1):
            product = self * adjugate
            coefficient = product.trace() * self.scalars.inverse(self.scalars.number(step))
            adjugate = product - one * coefficient if step < side else adjugate
        return (adjugate, coefficient) if side % 2 else (-adjugate, -coefficient)

    def determinant(self) -> Value:
        return self._adjugate()[1]

    def inverse(self) -> "Matrix":
        adjugate, determinant = self._adjugate()
        try:
            return adjugate * self.scalars.inverse(determinant)
        except Undefined:
            raise Undefined("it inverts a matrix whose determinant is zero") from None


def dot(first: Iterable[Value], second: Iterable[Value]) -> Value:
    return reduce(add, (a * b for a, b in zip(first, second, strict=True)))
