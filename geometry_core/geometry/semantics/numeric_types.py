"""The types of the numbers that coordinates are made of.

A point of the plane is a complex number. The formulas of this package use only the operations of
`ComplexLike`, so the same code runs on a Python complex number, on a NumPy array that holds many
figures at once, on an mpmath number of high precision, and on the registers with which
`layout.drag_program` records a formula for the browser.
"""

from collections.abc import Iterable
from typing import Protocol, Self, TypeAlias, TypeVar

import numpy as np

# An array of any shape and element type. A function's docstring says what its axes are.
Array: TypeAlias = np.ndarray

# Added to a divisor that may be zero. It is too small to change any other value.
TINY = 1e-300


class ComplexLike(Protocol):
    """Anything that has the arithmetic of the complex numbers."""

    @property
    def real(self) -> Self: ...

    @property
    def imag(self) -> Self: ...

    def conjugate(self) -> Self: ...

    def __abs__(self) -> Self: ...

    def __neg__(self) -> Self: ...

    def __add__(self, other: Self | complex, /) -> Self: ...

    def __radd__(self, other: complex, /) -> Self: ...

    def __sub__(self, other: Self | complex, /) -> Self: ...

    def __rsub__(self, other: complex, /) -> Self: ...

    def __mul__(self, other: Self | complex, /) -> Self: ...

    def __rmul__(self, other: complex, /) -> Self: ...

    def __truediv__(self, other: Self | complex, /) -> Self: ...

    def __rtruediv__(self, other: complex, /) -> Self: ...


ComplexT = TypeVar("ComplexT", bound=ComplexLike)


def modulus(z: ComplexT) -> ComplexT:
    """The same as `abs`, whose result mypy would only know to be some `ComplexLike`."""
    return z.__abs__()


def sum_of(values: Iterable[ComplexT]) -> ComplexT:
    """The same as `sum`, for at least one value, so that the result is never the integer 0."""
    first, *others = values
    return sum(others, start=0 + first)
