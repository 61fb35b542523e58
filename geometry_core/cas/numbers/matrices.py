"""Matrices over any kind of scalar. An entry may also be a multivector, such as a quaternion."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Generic, Self, TypeAlias, final

from geometry_core.cas.errors import IllFormed, Undefined
from geometry_core.cas.numbers.domain import Compound, ScalarDomain, ScalarT, power_by_squaring
from geometry_core.cas.numbers.multivectors import Multivector

MatrixEntry: TypeAlias = ScalarT | Multivector[ScalarT]


@final
@dataclass(frozen=True, eq=False)
class Matrix(Compound, Generic[ScalarT]):
    """A matrix with at least one entry. Shapes that do not fit raise `IllFormed`."""

    scalars: ScalarDomain[ScalarT]
    rows: list[list[MatrixEntry[ScalarT]]]

    @staticmethod
    def identity(scalars: ScalarDomain[ScalarT], order: int) -> "Matrix[ScalarT]":
        indices = range(order)
        return Matrix(
            scalars, [[scalars.number(1 if r == c else 0) for c in indices] for r in indices]
        )

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.rows), len(self.rows[0])

    @property
    def cells(self) -> list[MatrixEntry[ScalarT]]:
        """All the entries, row by row."""
        return [cell for row in self.rows for cell in row]

    def with_rows(self, rows: Iterable[Iterable[MatrixEntry[ScalarT]]]) -> Self:
        """Another matrix over the same scalars."""
        return Matrix(self.scalars, [list(row) for row in rows])

    def map_cells(self, change: Callable[[MatrixEntry[ScalarT]], MatrixEntry[ScalarT]]) -> Self:
        return self.with_rows(map(change, row) for row in self.rows)

    def transpose(self) -> Self:
        return self.with_rows(zip(*self.rows, strict=True))

    def _description(self) -> str:
        return "a {} by {} matrix".format(*self.shape)

    def __add__(self, other: "Self | MatrixEntry[ScalarT]") -> Self:
        if not isinstance(other, Matrix):
            raise IllFormed("A number and a matrix cannot be added. For the identity, write I.")
        if other.shape != self.shape:
            subject = self._description().capitalize()
            raise IllFormed(f"{subject} cannot be added to {other._description()}.")
        return self.with_rows(map(add, *pair) for pair in zip(self.rows, other.rows, strict=True))

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self.map_cells(lambda cell: -cell)

    def __sub__(self, other: "Self | MatrixEntry[ScalarT]") -> Self:
        return self + -other

    def __rsub__(self, other: MatrixEntry[ScalarT]) -> Self:
        return -self + other

    def __mul__(self, other: "Self | MatrixEntry[ScalarT] | Fraction | int") -> Self:
        if not isinstance(other, Matrix):
            return self.map_cells(lambda cell: mul(cell, other))
        if self.shape[1] != other.shape[0]:
            subject = self._description().capitalize()
            raise IllFormed(f"{subject} cannot multiply {other._description()}.")
        columns = other.transpose().rows
        return self.with_rows((dot(row, column) for column in columns) for row in self.rows)

    def __rmul__(self, other: MatrixEntry[ScalarT] | Fraction | int) -> Self:
        return self.map_cells(lambda cell: mul(other, cell))

    def __rtruediv__(self, other: ScalarT) -> Self:
        return other * self.inverse()

    def __pow__(self, exponent: int) -> Self:
        identity = Matrix.identity(self.scalars, self._order())
        base = self if exponent >= 0 else self.inverse()
        return power_by_squaring(base, abs(exponent), identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.rows == other.rows

    def _order(self) -> int:
        """The number of rows of a square matrix."""
        row_count, column_count = self.shape
        if row_count != column_count:
            raise IllFormed(f"That needs a square matrix, and this is {self._description()}.")
        return row_count

    def trace(self) -> MatrixEntry[ScalarT]:
        return reduce(add, (self.rows[n][n] for n in range(self._order())))

    def _adjugate_and_determinant(self) -> tuple[Self, ScalarT]:
        """By the Faddeev-LeVerrier algorithm, which divides only by whole numbers.

        Elimination would have to decide whether a pivot is zero, and not every domain can.
        """
        if any(isinstance(cell, Multivector) for cell in self.cells):
            raise IllFormed("Entries that do not commute have no determinant.")
        order = self._order()
        identity = adjugate = Matrix.identity(self.scalars, order)
        for step in range(1, order + 1):
            product = self * adjugate
            trace = product.trace()
            assert not isinstance(trace, Multivector)
            coefficient = trace * self.scalars.inverse(self.scalars.number(step))
            if step < order:
                adjugate = product - identity * coefficient
        return (adjugate, coefficient) if order % 2 else (-adjugate, -coefficient)

    def determinant(self) -> ScalarT:
        return self._adjugate_and_determinant()[1]

    def inverse(self) -> Self:
        adjugate, determinant = self._adjugate_and_determinant()
        try:
            return adjugate * self.scalars.inverse(determinant)
        except Undefined:
            raise Undefined("it inverts a matrix whose determinant is zero") from None


def dot(first: Iterable[ScalarT], second: Iterable[ScalarT]) -> ScalarT:
    """The sum of the products of corresponding entries, with those of `first` on the left."""
    return reduce(add, (a * b for a, b in zip(first, second, strict=True)))
