"""Clifford algebras over any scalars. The quaternions are the one whose two units square to −1."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from geometry_core.cas.numbers.scalars import PastLimit, Scalars, Senseless, Undefined, Value

Signature = tuple[int, ...]  # the square of each generator
QUATERNIONS: Signature = (-1, -1)  # i, j and their product k are the blades 1, 2 and 3
_LONGEST_WORD = 5


@cache
def _sign(signature: Signature, first: int, second: int) -> int:
    swaps = sum((first >> place + 1).bit_count() for place in _places(second))
    sign = -1 if swaps % 2 else 1
    for place in _places(first & second):
        sign *= signature[place]
    return sign


# Products among 1, f, f₀ and f∧f₀, where f² = f₀² = 0 and f·f₀ = −1.
_NULL = {
    **{(0, n): ((n, 1),) for n in range(4)},
    **{(n, 0): ((n, 1),) for n in range(4)},
    **{(1, 2): ((0, -1), (3, 1)), (2, 1): ((0, -1), (3, -1)), (3, 3): ((0, 1),)},
    **{(1, 3): ((1, 1),), (3, 1): ((1, -1),), (2, 3): ((2, -1),), (3, 2): ((2, 1),)},
}
ORIGIN = 4 << 3  # of the Euclid ring


@cache
def _product(
    signature: Signature, model: str, first: int, second: int
) -> tuple[tuple[int, int], ...]:
    """Of two blades, as blades with their signs."""
    if model == "conformal":
        flat = len(signature) - 2
        (u, a), (v, b) = divmod(first, 1 << flat), divmod(second, 1 << flat)
        sign = _sign(signature, a, b) * (-1) ** (u.bit_count() * b.bit_count())
        return tuple((w << flat | a ^ b, sign * own) for w, own in _NULL.get((u, v), ()))
    if model == "ring":
        # A word is blades with the origin between them, three bits to each. The origin is free.
        end = max(0, first.bit_length() - 1) // 3 * 3
        if end + second.bit_length() > 3 * _LONGEST_WORD + 3:
            raise PastLimit(f"At most {_LONGEST_WORD} points can be multiplied together.")
        return ((first ^ second << end, _sign(signature, first >> end & 3, second & 3)),)
    return ((first ^ second, sign),) if (sign := _sign(signature, first, second)) else ()


def _places(blade: int) -> list[int]:
    return [place for place in range(blade.bit_length()) if blade >> place & 1]


def blades(signature: Signature) -> list[int]:
    """Each is a set of generators, as bits. They come grade by grade."""
    return sorted(range(1 << len(signature)), key=lambda b: (b.bit_count(), _places(b)))


def blade_name(blade: int) -> str:
    return "e" + "".join(str(place + 1) for place in _places(blade))


@dataclass(frozen=True, eq=False)
class Multivector:
    scalars: Scalars
    signature: Signature
    parts: dict[int, Value]
    model: str = ""  # "conformal" if the last two generators are null, or "ring" with a free origin

    def __getitem__(self, blade: int) -> Value:
        return self.parts[blade] if blade in self.parts else self.scalars.number(0)

    def having(self, parts: Iterable[tuple[int, Value]]) -> "Multivector":
        kept = {blade: part for blade, part in parts if not self.scalars.is_zero(part)}
        return Multivector(self.scalars, self.signature, kept, self.model)

    def mapped(self, change: Callable[[Value], Value]) -> "Multivector":
        return self.having((blade, change(part)) for blade, part in self.parts.items())

    def like(self, other: Any) -> "Multivector | None":
        if isinstance(other, Multivector) or hasattr(other, "rows"):
            return other if isinstance(other, Multivector) else None
        is_plain = isinstance(other, int | Fraction)
        return self.having([(0, self.scalars.number(other) if is_plain else other)])

    def __add__(self, other: Any) -> Any:
        if (other := self.like(other)) is None:
            return NotImplemented
        return self.having((b, self[b] + other[b]) for b in {*self.parts, *other.parts})

    __radd__ = __add__

    def __neg__(self) -> "Multivector":
        return self.mapped(lambda part: -part)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if (other := self.like(other)) is None:
            return NotImplemented
        return self.times(other)

    def times(self, other: "Multivector", kept: Callable[[int, int], int] | None = None) -> Any:
        """`kept` gives the one grade to keep of each product, from those of its two factors."""
        found: dict[int, Value] = {}
        for first, left in self.parts.items():
            for second, right in other.parts.items():
                for blade, sign in _product(self.signature, self.model, first, second):
                    if not kept or blade.bit_count() == kept(first.bit_count(), second.bit_count()):
                        term = left * right if sign > 0 else -(left * right)
                        found[blade] = found[blade] + term if blade in found else term
        return self.having(found.items())

    def inner(self, other: "Multivector") -> Any:
        if self.has_points or other.has_points:
            return (self * other + other * self) / 2
        return self.times(other, lambda r, s: abs(r - s))

    def outer(self, other: "Multivector") -> Any:
        if self.has_points or other.has_points:
            return (self * other - other * self) / 2
        return self.times(other, lambda r, s: r + s)

    @property
    def has_points(self) -> bool:
        return self.model == "ring" and max(self.parts, default=0) >= ORIGIN

    @property
    def is_vector(self) -> bool:
        return not self.has_points and all(blade.bit_count() == 1 for blade in self.parts)

    __rmul__ = __mul__  # reached only for a scalar on the left

    def __truediv__(self, other: Any) -> Any:
        divisor = self.like(other)
        assert divisor is not None
        return self * divisor.inverse()

    def __pow__(self, exponent: int) -> "Multivector":
        base = self if exponent >= 0 else self.inverse()
        if exponent % 2 == 0 and base.is_vector:
            base, exponent = base.inner(base), exponent // 2
        return raised(base, abs(exponent), self.having([(0, self.scalars.number(1))]))

    def __eq__(self, other: object) -> bool:
        return self.like(other) is not None and not (self - other).parts

    def graded(self, sign: Callable[[int], int]) -> "Multivector":
        """Each grade kept, negated or dropped."""
        if self.has_points:
            raise Senseless("That can be done to a difference of points, but not to a point.")
        signed = ((blade, part, sign(blade.bit_count())) for blade, part in self.parts.items())
        return self.having((blade, part if s > 0 else -part) for blade, part, s in signed if s)

    def conjugate(self) -> "Multivector":
        return self.graded(lambda grade: -1 if grade % 4 in (1, 2) else 1)

    def reverse(self) -> "Multivector":
        return self.graded(lambda grade: -1 if grade % 4 in (2, 3) else 1)

    def vector(self) -> "Multivector":
        return self.graded(bool)

    def norm(self) -> Value:
        """The square of the length."""
        product = self * (self.conjugate() if self.signature == QUATERNIONS else self.reverse())
        return product[0]

    def inverse(self) -> "Multivector":
        """By the Faddeev-LeVerrier recurrence, whose last step leaves a scalar (Shirokov, 2021)."""
        if self.has_points:
            raise Senseless("A point has no inverse. A difference of two points has.")
        adjugate = self.having([(0, self.scalars.number(1))])
        size = 1 << (len(self.signature) + 1) // 2
        for step in range(1, size if set(self.parts) - {0} else 1):
            product = self * adjugate
            share = self.scalars.number(size) * self.scalars.inverse(self.scalars.number(step))
            adjugate = product - product[0] * share
        try:
            return adjugate * self.scalars.inverse((self * adjugate)[0])
        except Undefined:
            raise Undefined("it divides by something that has no inverse") from None


def raised(base: Value, exponent: int, one: Value) -> Value:
    result = one
    while exponent:
        result = result * base if exponent % 2 else result
        exponent //= 2
        base = base * base if exponent else base
    return result
