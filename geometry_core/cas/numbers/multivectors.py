"""Elements of a Clifford algebra, over any kind of scalar. Quaternions are a special case.

Two algebras have multiplication tables of their own. The conformal model adds two null vectors. The
Euclid ring adds an origin O to the algebra of the plane, so that points, which are O plus a vector,
can be multiplied too. Its blades from `ORIGIN` upwards are those that hold O.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from operator import sub
from typing import Generic, Self, final

from geometry_core.cas.errors import IllFormed, Undefined
from geometry_core.cas.numbers.blades import ORIGIN, QUATERNIONS, Signature, blade_product
from geometry_core.cas.numbers.domain import Compound, ScalarDomain, ScalarT, power_by_squaring


@final
@dataclass(frozen=True, eq=False)
class Multivector(Compound, Generic[ScalarT]):
    """A sum of blades with scalar coefficients. `blades.py` says how a blade is numbered.

    `*` is the geometric product. The operators also take a scalar, an `int` or a `Fraction`.
    """

    scalars: ScalarDomain[ScalarT]
    signature: Signature
    parts: dict[int, ScalarT]  # the coefficient of each blade; one that is absent is zero
    model: str = ""  # "conformal", "ring" for the Euclid ring, or empty for an ordinary algebra

    def __getitem__(self, blade: int) -> ScalarT:
        return self.parts[blade] if blade in self.parts else self.scalars.number(0)

    def with_parts(self, parts: Iterable[tuple[int, ScalarT]]) -> Self:
        """Another element of the same algebra."""
        nonzero = {blade: part for blade, part in parts if not self.scalars.is_zero(part)}
        return Multivector(self.scalars, self.signature, nonzero, self.model)

    def map_parts(self, change: Callable[[ScalarT], ScalarT]) -> Self:
        return self.with_parts((blade, change(part)) for blade, part in self.parts.items())

    def coerce(self, other: "Self | ScalarT | Fraction | int") -> Self:
        """Make a number an element of this algebra."""
        if isinstance(other, Multivector):
            return other
        if isinstance(other, int | Fraction):
            return self.with_parts([(0, self.scalars.number(other))])
        return self.with_parts([(0, other)])

    def __add__(self, other: "Self | ScalarT | Fraction | int") -> Self:
        if _is_matrix(other):
            return NotImplemented
        addend = self.coerce(other)
        return self.with_parts((b, self[b] + addend[b]) for b in {*self.parts, *addend.parts})

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self.map_parts(lambda part: -part)

    def __sub__(self, other: "Self | ScalarT | Fraction | int") -> Self:
        return self + -other

    def __rsub__(self, other: ScalarT | Fraction | int) -> Self:
        return -self + other

    def __mul__(self, other: "Self | ScalarT | Fraction | int") -> Self:
        if _is_matrix(other):
            return NotImplemented
        return self._product(self.coerce(other))

    # Python calls this only for a scalar on the left, and scalars commute with everything.
    __rmul__ = __mul__

    def __truediv__(self, other: "Self | ScalarT | Fraction | int") -> Self:
        """Divide on the right."""
        return self * self.coerce(other).inverse()

    def __rtruediv__(self, other: ScalarT | Fraction | int) -> Self:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Self:
        base = self if exponent >= 0 else self.inverse()
        if exponent % 2 == 0 and base.is_vector:
            # The square of a vector is a scalar, which rounded arithmetic might not notice.
            base = base.inner(base)
            exponent //= 2
        return power_by_squaring(base, abs(exponent), self.coerce(1))

    def __eq__(self, other: object) -> bool:
        # `sub` is the operator −, for an operand whose type is not known statically.
        return not _is_matrix(other) and not sub(self, other).parts

    def _product(self, other: Self, grade_kept: Callable[[int, int], int] | None = None) -> Self:
        """The geometric product, or of each pair of blades the grade that `grade_kept` picks."""
        sums: dict[int, ScalarT] = {}
        for first, left in self.parts.items():
            for second, right in other.parts.items():
                for blade, sign in blade_product(self.signature, self.model, first, second):
                    if grade_kept and blade.bit_count() != grade_kept(
                        first.bit_count(), second.bit_count()
                    ):
                        continue
                    term = left * right if sign > 0 else -(left * right)
                    sums[blade] = sums[blade] + term if blade in sums else term
        return self.with_parts(sums.items())

    def inner(self, other: Self) -> Self:
        """The inner product. Points have no grade, so for them it is the symmetric part."""
        if self.has_points or other.has_points:
            return (self * other + other * self) / 2
        return self._product(other, lambda r, s: abs(r - s))

    def outer(self, other: Self) -> Self:
        """The outer product. Points have no grade, so for them it is the antisymmetric part."""
        if self.has_points or other.has_points:
            return (self * other - other * self) / 2
        return self._product(other, lambda r, s: r + s)

    @property
    def has_points(self) -> bool:
        """Whether the origin of the Euclid ring occurs in it."""
        return self.model == "ring" and max(self.parts, default=0) >= ORIGIN

    @property
    def is_vector(self) -> bool:
        return not self.has_points and all(blade.bit_count() == 1 for blade in self.parts)

    @property
    def is_scalar(self) -> bool:
        return self.parts.keys() <= {0}

    def _with_grade_signs(self, sign_of_grade: Callable[[int], int]) -> Self:
        """Keep, negate or drop each grade, as its sign is 1, −1 or 0."""
        if self.has_points:
            raise IllFormed("That can be done to a difference of points, but not to a point.")
        parts = []
        for blade, part in self.parts.items():
            if sign := sign_of_grade(blade.bit_count()):
                parts.append((blade, part if sign > 0 else -part))
        return self.with_parts(parts)

    def conjugate(self) -> Self:
        """The Clifford conjugate, which for a quaternion is the usual one."""
        return self._with_grade_signs(lambda grade: -1 if grade % 4 in (1, 2) else 1)

    def reverse(self) -> Self:
        return self._with_grade_signs(lambda grade: -1 if grade % 4 in (2, 3) else 1)

    def vector(self) -> Self:
        """All but the scalar part: Hamilton's vector part of a quaternion."""
        return self._with_grade_signs(lambda grade: 1 if grade else 0)

    def squared_norm(self) -> ScalarT:
        """The square of the length."""
        adjoint = self.conjugate() if self.signature == QUATERNIONS else self.reverse()
        return (self * adjoint)[0]

    def inverse(self) -> Self:
        """Invert by the Faddeev-LeVerrier recurrence (Shirokov, 2021). May raise `Undefined`."""
        if self.has_points:
            raise IllFormed("A point has no inverse. A difference of two points has.")
        scalars = self.scalars
        adjugate = self.coerce(1)
        if not self.is_scalar:
            # The algebra is one of matrices with this many rows.
            order = 1 << ((len(self.signature) + 1) // 2)
            for step in range(1, order):
                product = self * adjugate
                ratio = scalars.number(order) * scalars.inverse(scalars.number(step))
                adjugate = product - product[0] * ratio
        try:
            return adjugate * scalars.inverse((self * adjugate)[0])
        except Undefined:
            raise Undefined("it divides by something that has no inverse") from None


def _is_matrix(value: object) -> bool:
    """`Matrix` is built on this module, so it is recognised as the only other compound."""
    return isinstance(value, Compound) and not isinstance(value, Multivector)
