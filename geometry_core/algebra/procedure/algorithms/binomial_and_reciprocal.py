"""Two kinds of equation that are solved over the complex numbers: xⁿ = c, and reciprocal ones."""

import cmath
import math
from fractions import Fraction
from random import Random
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    ask_in_any_order,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import radicals
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.cas.numbers.values import as_scalar

# An argument is written as a multiple of π if it is this near to one with a small denominator.
_MAX_ANGLE_DENOMINATOR = 12
_ANGLE_TOLERANCE = 1e-9


def _random_binomial(rng: Random) -> str:
    n = rng.choice([2, 3, 4, 6])
    c = rng.choice([-1, 1]) * rng.randint(1, 3) ** n
    unit = rng.choice(["", "i"])
    # The higher roots of i take too long to write.
    return f"n = {n}; c = {c}{unit if n < 4 else ''}"


@procedure(
    "Binomial equation",
    "Find every complex number whose n-th power is c.",
    "n = 3; c = -8",
    over="complex numbers",
    random_givens=_random_binomial,
)
def binomial_equation(sheet: Worksheet) -> Steps:
    """The n-th roots of a complex number, by de Moivre's formula.

    Givens: a non-zero number c, and optionally the index n.
    Entries:
        r, t: the modulus of the roots and the principal argument of c, in either order.
        xk: the roots, in any order.
    """
    numbers = sheet.numbers
    n = sheet.given_count("n", default=3, maximum=8)
    c = as_scalar(sheet.given_constant("c"))
    sheet.require(c.is_constant and c != 0, "c must be a number other than 0")
    modulus = numbers.function("abs", c)
    i = numbers.constant("i")
    full_turn = 2 * numbers.constant("pi")
    r = numbers.root(modulus, n)
    t = _principal_argument(sheet, c, modulus)
    yield [
        Ask(
            "r",
            r,
            "the modulus of each root",
            f"Moduli multiply, so it is the root of index {n} of |c|.",
            slips=[Slip(modulus, "That is the modulus of c.")],
        ),
        Ask(
            "t",
            t,
            "the argument of c in radians, above −π and at most π",
            "It is the angle from the positive real axis to c.",
        ),
    ]
    angles = [(t + k * full_turn) / n for k in range(n)]
    roots = [r * (numbers.function("cos", a) + i * numbers.function("sin", a)) for a in angles]
    hint = f"Its modulus is r, and its argument is (t + 2πk)/{n} for a whole number k."
    roots = yield from ask_in_any_order(sheet, "x", roots, "a root", hint)
    sheet.plot_complex_roots(roots)
    return "The roots are evenly spaced round a circle."


def _principal_argument(sheet: Worksheet, c: Scalar, modulus: Scalar) -> Scalar:
    numbers = sheet.numbers
    phase = cmath.phase(sheet.approximate(c))
    pi = numbers.constant("pi")
    half_turns = Fraction(phase / math.pi).limit_denominator(_MAX_ANGLE_DENOMINATOR)
    if abs(half_turns * math.pi - phase) < _ANGLE_TOLERANCE:
        return half_turns * pi
    cosine = (c + numbers.conjugate(c)) / (2 * modulus)
    arccosine = pi / 2 - numbers.function("arcsin", cosine)
    return arccosine if phase > 0 else -arccosine


def _random_reciprocal_quartic(rng: Random) -> str:
    """The quartic with the roots p, 1/p, q and 1/q."""
    p, q = rng.sample([2, 3, 4, -2, -3], 2)
    a = p * q
    b = -(p * (q * q + 1) + q * (p * p + 1))
    c = 2 * p * q + (p * p + 1) * (q * q + 1)
    return f"f = {a}x^4 + {b}x^3 + {c}x^2 + {b}x + {a}".replace("+ -", "- ")


class _Substitution(NamedTuple):
    """A polynomial of degree 2m, written as xᵐ·g(z) with z = x + sign/x."""

    sign: int
    g: Scalar


@procedure(
    "Reciprocal equation",
    "Solve f = 0, whose coefficients read alike from both ends, perhaps but for signs.",
    "f = 6x^4 + 5x^3 - 38x^2 + 5x + 6",
    over="complex numbers",
    variables=("z",),
    random_givens=_random_reciprocal_quartic,
)
def reciprocal_equation(sheet: Worksheet) -> Steps:
    """A reciprocal (palindromic) equation, whose degree the substitution z = x ± 1/x halves.

    Givens: a rational polynomial f that is reciprocal.
    Entries:
        xk, qk: while the substitution does not apply, a root −1 or 1, and the quotient by it.
        g: the polynomial in z. It and the qk may be multiplied by a non-zero constant.
        zk: the roots of g, in any order.
        xk: the other roots of f, in any order.
    """
    f = sheet.given_rational_polynomial("f", 3, 9)
    z = sheet.new_variable("z")
    roots: list[Scalar] = []
    while (substitution := _find_substitution(sheet, f, z)) is None:
        root, f = yield from _ask_unit_root(sheet, f, len(roots) + 1)
        roots.append(root)
    sign, g = substitution
    same_sign, opposite_sign = ("+", "−") if sign > 0 else ("−", "+")
    yield Ask(
        "g",
        g,
        f"the polynomial in z = x {same_sign} 1/x",
        "Divide by the middle power of x, and pair the terms equally far from the ends. Then x² "
        f"+ 1/x² = z² {opposite_sign} 2.",
        invariant=sheet.multiple_of(g, ring=UnivariateRing(z)),
    )
    z_roots = radicals.roots(sheet.numbers, UnivariateRing(z), g)
    hint = "Factor g, or use the quadratic formula."
    z_roots = yield from ask_in_any_order(sheet, "z", z_roots, "a root of g", hint)
    x_roots = [
        root
        for z_root in z_roots
        for root in radicals.quadratic_roots(sheet.numbers, -z_root, sheet.exact(sign))
    ]
    known_count = len(sheet.distinct(roots))
    new_roots = sheet.distinct([*roots, *x_roots])[known_count:]
    hint = f"For each z, solve x² − zx {same_sign} 1 = 0."
    roots += yield from ask_in_any_order(sheet, "x", new_roots, "a root of f", hint, len(roots) + 1)
    sheet.plot_complex_roots(roots)
    return "Those are all the roots."


def _find_substitution(sheet: Worksheet, f: Scalar, z: Scalar) -> _Substitution | None:
    """Write f in terms of x + 1/x or else of x − 1/x, by cancelling its terms from the highest."""
    x = sheet.x
    m, odd = divmod(sheet.ring.degree(f), 2)
    if odd:
        return None
    for sign in (1, -1):
        remainder, g = f, sheet.field.zero
        for power in range(m, -1, -1):
            coefficients = sheet.ring.coefficients(remainder)
            if m + power < len(coefficients):
                remainder -= coefficients[m + power] * (x + sign / x) ** power * x**m
                g += coefficients[m + power] * z**power
        if remainder == 0:
            return _Substitution(sign, g)
    return None


def _ask_unit_root(sheet: Worksheet, f: Scalar, number: int) -> Asking[tuple[Scalar, Scalar]]:
    """Ask for the root −1 or 1 of f, and then for the quotient by it. Return both."""
    unit_roots = [
        sheet.exact(unit) for unit in (-1, 1) if sheet.ring.evaluate(f, sheet.exact(unit)) == 0
    ]
    sheet.require(unit_roots, "the coefficients of f must read alike from both ends")
    root = unit_roots[0]
    description = f"the root of {sheet.text(f)} that is its own reciprocal"
    if len(unit_roots) == 2:
        description += ", and negative"
    hint = "Try 1 and −1: terms equally far from the ends then cancel."
    yield Ask(f"x{number}", root, description, hint)
    quotient, _ = sheet.ring.divide(f, sheet.x - root)
    answer: Scalar = yield Ask(
        f"q{number}",
        quotient,
        "the quotient by that root's factor",
        "Use Horner's scheme.",
        invariant=sheet.multiple_of(quotient),
    )
    return root, answer
