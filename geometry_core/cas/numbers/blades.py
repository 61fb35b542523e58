"""The basis blades of a Clifford algebra, and their multiplication table.

A blade is an `int` whose bits say which basis vectors it holds: 0 is the scalar 1, 0b001 is e1
and 0b101 is e13. Two of the algebras depart from this:

- In the "conformal" model the last two basis vectors, f and f₀, are null and not orthogonal.
- The Euclid "ring" adjoins an origin O, with no relations, to the algebra of the plane. Its basis
  is the words b₀ O b₁ O … bₙ in plane blades. Each blade takes three bits, the first the lowest,
  and the third bit is set if an O precedes it.
"""

from functools import cache

from geometry_core.cas.errors import LimitExceeded

Signature = tuple[int, ...]  # the square of each basis vector
SignedBlades = tuple[tuple[int, int], ...]  # a sum, as pairs of a blade and its sign

QUATERNIONS: Signature = (-1, -1)  # i, j and their product k are the blades 1, 2 and 3
ORIGIN = 0b100_000  # the word 1 O 1 of the Euclid ring

_BITS_PER_FACTOR = 3
_PLANE_MASK = 0b11
_MAX_ORIGINS = 5

# The products among 1, f, f₀ and f∧f₀, numbered 0 to 3, where f² = f₀² = 0 and f·f₀ = −1.
_NULL_PRODUCTS: dict[tuple[int, int], SignedBlades] = {
    **{(0, blade): ((blade, 1),) for blade in range(4)},
    **{(blade, 0): ((blade, 1),) for blade in range(4)},
    (1, 2): ((0, -1), (3, 1)),
    (2, 1): ((0, -1), (3, -1)),
    (1, 3): ((1, 1),),
    (3, 1): ((1, -1),),
    (2, 3): ((2, -1),),
    (3, 2): ((2, 1),),
    (3, 3): ((0, 1),),
}


def basis_blades(signature: Signature) -> list[int]:
    """All the blades, grade by grade: 1, e1, e2, e12 in the plane."""
    return sorted(range(1 << len(signature)), key=lambda b: (b.bit_count(), vector_indices(b)))


def vector_indices(blade: int) -> list[int]:
    """The basis vectors in a blade, counted from 0."""
    return [index for index in range(blade.bit_length()) if blade >> index & 1]


def blade_name(blade: int) -> str:
    return "e" + "".join(str(index + 1) for index in vector_indices(blade))


@cache
def blade_product(signature: Signature, model: str, first: int, second: int) -> SignedBlades:
    """The geometric product of two blades. In the plane, e2 e1 is ((0b11, −1),)."""
    if model == "conformal":
        return _conformal_product(signature, first, second)
    if model == "ring":
        return _word_product(signature, first, second)
    sign = _product_sign(signature, first, second)
    return ((first ^ second, sign),) if sign else ()


def _conformal_product(signature: Signature, first: int, second: int) -> SignedBlades:
    dimension = len(signature) - 2
    first_null, first_euclidean = divmod(first, 1 << dimension)
    second_null, second_euclidean = divmod(second, 1 << dimension)
    # The first null part moves past the second Euclidean part, and their vectors anticommute.
    swaps = first_null.bit_count() * second_euclidean.bit_count()
    sign = _product_sign(signature, first_euclidean, second_euclidean) * (-1) ** swaps
    euclidean = first_euclidean ^ second_euclidean
    return tuple(
        (null << dimension | euclidean, sign * null_sign)
        for null, null_sign in _NULL_PRODUCTS.get((first_null, second_null), ())
    )


def _word_product(signature: Signature, first: int, second: int) -> SignedBlades:
    """Join two words, multiplying the last blade of the first by the first blade of the second."""
    last_shift = max(0, first.bit_length() - 1) // _BITS_PER_FACTOR * _BITS_PER_FACTOR
    if last_shift + second.bit_length() > _BITS_PER_FACTOR * (_MAX_ORIGINS + 1):
        raise LimitExceeded(f"At most {_MAX_ORIGINS} points can be multiplied together.")
    sign = _product_sign(signature, (first >> last_shift) & _PLANE_MASK, second & _PLANE_MASK)
    return ((first ^ (second << last_shift), sign),)


@cache
def _product_sign(signature: Signature, first: int, second: int) -> int:
    """For orthogonal vectors: −1 for each swap that sorts them, times the squares of repeats."""
    swaps = sum((first >> (index + 1)).bit_count() for index in vector_indices(second))
    sign = -1 if swaps % 2 else 1
    for index in vector_indices(first & second):
        sign *= signature[index]
    return sign
