"""The zeros of a polynomial whose quaternion coefficients stand to the left of the powers of x.

In each class of similar quaternions, such a polynomial has no zero, one isolated zero, or a whole
sphere of zeros. The classes that hold zeros are those of the roots of the real companion
polynomial, which is the polynomial times its conjugate.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Steps, ask_yes_or_no, procedure
from geometry_core.algebra.procedure.algorithms.quaternions import (
    EVALUATION_HINT,
    Quaternion,
    are_similar,
    given_quaternion,
    is_real,
    value_at,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import radicals
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import ExactNumber

_CONCLUSION_BY_KIND = {
    "isolated": "No other quaternion similar to q is a zero.",
    "spherical": "Every quaternion similar to q is a zero.",
    "none": "It is no zero.",
}


class ZeroClass(NamedTuple):
    """The zeros of a polynomial f within one similarity class."""

    # Real and monic. It is linear for a real number, and otherwise quadratic.
    minimal_polynomial: Scalar
    # For a class that is not real, how many times its minimal polynomial divides f.
    sphere_multiplicity: int
    # The zero that is isolated, or that has a higher multiplicity than the rest of its sphere.
    special_zero: Quaternion | None
    special_multiplicity: int


def zero_classes(sheet: Worksheet, f: Quaternion) -> Iterator[ZeroClass]:
    """Every class that holds a zero of f. Raises `Undecided` if radicals cannot express one."""
    ring, x = sheet.ring, sheet.x
    companion = f.squared_norm()
    for root in radicals.roots(sheet.numbers, ring, companion):
        imaginary_part = sheet.approximate(root).imag
        if imaginary_part == 0:
            _, multiplicity = _divide_out(sheet, f, x - root)
            yield ZeroClass(x - root, 0, sheet.multivector(root), multiplicity)
        elif imaginary_part > 0:
            # A root and its conjugate belong to one class, so only the upper of them is taken.
            quadratic = (x - root) * (x - sheet.numbers.conjugate(root))
            cofactor, spheres = _divide_out(sheet, f, quadratic)
            _, power_in_companion = _divide_out(sheet, companion, quadratic)
            if power_in_companion == 2 * spheres:
                yield ZeroClass(quadratic, spheres, None, 0)
            else:
                # On this class the cofactor is equal to its remainder ax + b.
                b, a = ring.coefficients(ring.remainder(cofactor, quadratic))
                zero = sheet.multivector(-a.inverse() * b)
                yield ZeroClass(quadratic, spheres, zero, power_in_companion - spheres)


def _divide_out(
    sheet: Worksheet, polynomial: ExactNumber, factor: Scalar
) -> tuple[ExactNumber, int]:
    """Divide by the factor as often as it goes. Return what is left, and how often that was."""
    power = 0
    while True:
        quotient, remainder = sheet.ring.divide(polynomial, factor)
        if not sheet.is_zero(remainder):
            return polynomial, power
        polynomial = quotient
        power += 1


@procedure(
    "Similar quaternions",
    "Decide whether q = hph⁻¹ for some h.",
    "p = 1 + 3i + 4j + 2k; q = 1 + 2i + 3j + 4k",
    over="quaternions",
)
def similarity_test(sheet: Worksheet) -> Steps:
    """The test for similarity of quaternions, by their real parts and norms.

    Givens: quaternions p and q.
    Entries:
        r, n: the pair of real parts and the pair of squared lengths, in either order.
        similar: yes or no.
    """
    p, q = given_quaternion(sheet, "p"), given_quaternion(sheet, "q")
    yield [
        Ask("r", [p[0], q[0]], "the pair of real parts", "Take the terms without i, j or k."),
        Ask(
            "n",
            [p.squared_norm(), q.squared_norm()],
            "the pair of squared lengths",
            "Add the squares of all four parts.",
        ),
    ]
    hint = "Both the real parts and the lengths must agree."
    yield ask_yes_or_no("similar", are_similar(p, q), "whether they are similar", hint)
    if are_similar(p, q):
        return "A rotation takes one vector part to the other."
    return "Turning a quaternion keeps its real part and its length."


def _random_quaternion(rng: Random) -> str:
    first, second = rng.sample("ijk", 2)
    return (
        f"{rng.randint(1, 2)} {rng.choice('+-')} {rng.choice(['', '2'])}{first} "
        f"{rng.choice('+-')} {second}"
    )


def _random_polynomial_and_zero(rng: Random) -> str:
    q = _random_quaternion(rng)
    with_isolated_zero = f"f = (x + {_random_quaternion(rng)})(x - ({q})); q = {q}"
    with_spherical_zero = f"f = (x + {q})(x^2 + 5); q = 2i - k"
    return rng.choice([with_isolated_zero, with_spherical_zero])


@procedure(
    "Kind of zero",
    "Decide whether q is a zero of f, and if so whether it is isolated or spherical.",
    "f = x^3 + (1 - i + j)x^2 + 2x + 2 - 2i + 2j; q = i + j",
    over="quaternions",
    random_givens=_random_polynomial_and_zero,
)
def kind_of_zero(sheet: Worksheet) -> Steps:
    """The test for a spherical zero, which is a non-real zero whose conjugate is a zero too.

    Givens: a quaternion polynomial f and a quaternion q.
    Entries:
        a: f(q).
        b: f at the conjugate of q, if q is a zero that is not real.
        kind: isolated, spherical or none.
    """
    f = sheet.multivector(sheet.given_any_polynomial("f"))
    q = given_quaternion(sheet, "q")
    a: Quaternion = yield Ask("a", value_at(sheet, f, q), "the value of f at q", EVALUATION_HINT)
    if a != 0:
        kind = "none"
    elif is_real(q):
        kind = "isolated"
    else:
        b: Quaternion = yield Ask(
            "b",
            value_at(sheet, f, q.conjugate()),
            "the value of f at the conjugate of q",
            EVALUATION_HINT,
        )
        kind = "spherical" if b == 0 else "isolated"
    yield Ask(
        "kind",
        kind,
        "the kind of zero that q is: isolated, spherical or none",
        "A zero is spherical when it is not real and its conjugate is a zero too.",
        choices=tuple(_CONCLUSION_BY_KIND),
    )
    return _CONCLUSION_BY_KIND[kind]


def _random_product_of_two_factors(rng: Random) -> str:
    left = _random_quaternion(rng)
    return f"f = (x + {left})(x - {rng.choice(['', '2', '3'])}{rng.choice('ijk')})"


@procedure(
    "Quaternion zeros",
    "Find all the zeros of f, with their multiplicities.",
    "f = (x - k)(x - j)(x - 1 + i)",
    over="quaternions",
    random_givens=_random_product_of_two_factors,
)
def all_zeros(sheet: Worksheet) -> Steps:
    """Niven's algorithm, with the classes taken from the companion polynomial.

    Givens: a quaternion polynomial f whose coefficients have rational parts.
    Entries:
        C: the companion polynomial.
        ck: any monic irreducible real factor of C that has not been taken. Then for its class:
        rk: the remainder of f by ck, if that is quadratic.
        sk: the multiplicity of the sphere, if the whole class consists of zeros.
        zk: the zero that is isolated or that stands out on the sphere, if there is one.
        mk: the multiplicity of zk, if that is more than 1.
    """
    f = sheet.multivector(sheet.given_any_polynomial("f", 1, 6))
    companion = f.squared_norm()
    sheet.require(
        sheet.ring.monic(companion).generators == sheet.x.generators,
        "the coefficients must have rational parts",
    )
    yield Ask(
        "C",
        companion,
        "the companion, f times its conjugate",
        "It is the sum of the squares of the four real parts of f. For a product, multiply the "
        "companions of the factors.",
    )
    remaining = list(zero_classes(sheet, f))
    sphere_count = sum(each.sphere_multiplicity > 0 for each in remaining)

    def classes_of(factor: Scalar) -> list[ZeroClass]:
        return [each for each in remaining if sheet.are_equal(factor, each.minimal_polynomial)]

    for k in range(1, len(remaining) + 1):
        factor: Scalar = yield Ask(
            f"c{k}",
            remaining[0].minimal_polynomial,
            f"{'another' if k > 1 else 'a'} monic factor of C that cannot be split over the reals",
            "Each such factor belongs to one class of similar quaternions.",
            invariant=lambda answer: bool(classes_of(answer)),
        )
        (chosen,) = classes_of(factor)
        remaining = [each for each in remaining if each is not chosen]
        yield from _ask_zeros_in_class(sheet, f, k, chosen)
    return f"There are no other zeros. The number of whole spheres among them is {sphere_count}."


def _ask_zeros_in_class(sheet: Worksheet, f: ExactNumber, k: int, zeros: ZeroClass) -> Asking[None]:
    """Ask for those of rk, sk, zk and mk that this class has."""
    factor = zeros.minimal_polynomial
    zero_description = "the zero in this class"
    if sheet.ring.degree(factor) == 1:
        zero_hint = "A real root of C is a zero of f."
        multiplicity_hint = f"Count how often c{k} divides C, and halve that."
    else:
        yield Ask(
            f"r{k}",
            sheet.ring.remainder(f, factor),
            f"the remainder of f on division by c{k}",
            f"Replace x² by {sheet.text(sheet.x**2 - factor)} until no higher power is left.",
        )
        zero_hint = "On this class f equals its remainder Ax + B, which is zero at −A⁻¹B."
        multiplicity_hint = f"Count how often c{k} divides C."
    if zeros.sphere_multiplicity > 0:
        yield Ask(
            f"s{k}",
            zeros.sphere_multiplicity,
            "the multiplicity of this sphere of zeros",
            f"Count how many times c{k} divides f.",
        )
        zero_description = "the zero that stands out on the sphere"
        zero_hint = (
            f"Divide c{k} out of f as often as it goes. What is left has one zero in this class."
        )
        multiplicity_hint = f"Count how often c{k} divides C, and subtract s{k}."
    if zeros.special_zero is not None:
        yield Ask(f"z{k}", zeros.special_zero, zero_description, zero_hint)
    if zeros.special_multiplicity > 1:
        yield Ask(
            f"m{k}", zeros.special_multiplicity, "the multiplicity of that zero", multiplicity_hint
        )
