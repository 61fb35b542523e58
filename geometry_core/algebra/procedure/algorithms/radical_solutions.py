"""Equations that radicals solve: binomial and reciprocal ones, the cubic and the quartic."""

import cmath
import math
from fractions import Fraction
from random import Random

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
from geometry_core.cas.numbers.scalars import Value
from geometry_core.cas.numbers.univariate import Ring

_COMPLEX = "complex numbers"


def _distinct(sheet: Worksheet, values: list[Scalar]) -> list[Scalar]:
    return [
        value
        for n, value in enumerate(values)
        if not any(sheet.are_equal(value, other) for other in values[:n])
    ]


def _argument(sheet: Worksheet, c: Scalar, size: Scalar) -> Value:
    numbers, phase = sheet.numbers, cmath.phase(sheet.approximate(c))
    pi, share = numbers.constant("pi"), Fraction(phase / math.pi).limit_denominator(12)
    if abs(share * math.pi - phase) < 1e-9:
        return share * pi
    cosine = (c + numbers.conjugate(c)) / (2 * size)
    return (pi / 2 - numbers.function("arcsin", cosine)) * (1 if phase > 0 else -1)


def _binomial(rng: Random) -> str:
    n = rng.choice([2, 3, 4, 6])
    return (
        f"n = {n}; c = "
        f"{rng.choice([-1, 1]) * rng.randint(1, 3) ** n}{rng.choice(['', 'i']) * (n < 4)}"
    )


@procedure(
    "Binomial equation",
    "Find every complex number whose n-th power is c.",
    "n = 3; c = -8",
    over=_COMPLEX,
    random_givens=_binomial,
)
def binomial(sheet: Worksheet) -> Steps:
    numbers, n, c = sheet.numbers, sheet.given_count("n", 3, 8), sheet.given_constant("c")
    sheet.require(c.is_constant and c != 0, "c must be a number other than 0")
    size, i, turn = numbers.function("abs", c), numbers.constant("i"), 2 * numbers.constant("pi")
    radius, angle = numbers.root(size, n), _argument(sheet, c, size)
    yield [
        Ask(
            "r",
            radius,
            "the modulus of each root",
            f"Moduli multiply, so it is the root of index {n} of |c|.",
            slips=[Slip(size, "That is the modulus of c.")],
        ),
        Ask(
            "t",
            angle,
            "the argument of c in radians, above −π and at most π",
            "It is the angle from the positive real axis to c.",
        ),
    ]
    angles = [(angle + k * turn) / n for k in range(n)]
    roots = [radius * (numbers.function("cos", a) + i * numbers.function("sin", a)) for a in angles]
    sheet.plot_complex_roots(
        (
            yield from ask_in_any_order(
                sheet,
                "x",
                roots,
                "a root",
                f"Its modulus is r, and its argument is (t + 2πk)/{n} for a whole number k.",
            )
        )
    )
    return "The roots are evenly spaced round a circle."


def _reciprocal(rng: Random) -> str:
    p, q = rng.sample([2, 3, 4, -2, -3], 2)
    a, b, c = p * q, -(p * (q * q + 1) + q * (p * p + 1)), 2 * p * q + (p * p + 1) * (q * q + 1)
    return f"f = {a}x^4 + {b}x^3 + {c}x^2 + {b}x + {a}".replace("+ -", "- ")


@procedure(
    "Reciprocal equation",
    "Solve f = 0, whose coefficients read alike from both ends, perhaps but for signs.",
    "f = 6x^4 + 5x^3 - 38x^2 + 5x + 6",
    over=_COMPLEX,
    variables=("z",),
    random_givens=_reciprocal,
)
def reciprocal(sheet: Worksheet) -> Steps:
    ring, x, f, z = (
        sheet.ring,
        sheet.x,
        sheet.given_rational_polynomial("f", 3, 9),
        sheet.new_variable("z"),
    )
    roots: list[Scalar] = []

    def in_z(sign: int) -> Scalar | None:
        half, odd = divmod(ring.degree(f), 2)
        rest, found = f, 0 * z
        for power in range(half, -1, -1):
            size = [*ring.coefficients(rest), *[0] * (2 * half + 1)][half + power]
            rest, found = rest - size * (x + sign / x) ** power * x**half, found + size * z**power
        return found if rest == 0 and not odd else None

    while in_z(1) is None and in_z(-1) is None:
        ends = [sheet.exact(end) for end in (-1, 1) if ring.at(f, end) == 0]
        sheet.require(ends, "the coefficients of f must read alike from both ends")
        how = "Try 1 and −1: terms equally far from the ends then cancel."
        roots += yield from ask_in_any_order(
            sheet,
            "x",
            ends[:1],
            f"the root of {sheet.text(f)} that is its own reciprocal"
            + (", and negative" * len(ends[1:])),
            how,
            len(roots) + 1,
        )
        rest = ring.divide(f, x - ends[0])[0]
        f = yield Ask(
            f"q{len(roots)}",
            rest,
            "the quotient by that root's factor",
            "Use Horner's scheme.",
            sheet.multiple_of(rest),
        )
    sign = 1 if in_z(1) is not None else -1
    g, (plus, minus) = in_z(sign), ("+", "−")[::sign]
    assert g is not None
    how = (
        "Divide by the middle power of x, and pair the terms equally far from the ends. Then x² "
        f"+ 1/x² = z² {minus} 2."
    )
    yield Ask(
        "g", g, f"the polynomial in z = x {plus} 1/x", how, sheet.multiple_of(g, ring=Ring(z))
    )
    values = yield from ask_in_any_order(
        sheet,
        "z",
        radicals.roots(sheet.numbers, Ring(z), g),
        "a root of g",
        "Factor g, or use the quadratic formula.",
    )
    pairs = [
        root
        for value in values
        for root in radicals.quadratic(sheet.numbers, -value, sheet.exact(sign))
    ]
    others = _distinct(sheet, [*roots, *pairs])[len(_distinct(sheet, roots)) :]
    roots += yield from ask_in_any_order(
        sheet,
        "x",
        others,
        "a root of f",
        f"For each z, solve x² − zx {plus} 1 = 0.",
        len(roots) + 1,
    )
    sheet.plot_complex_roots(roots)
    return "Those are all the roots."


def _cubic(rng: Random) -> str:
    z, v = rng.sample([-3, -2, -1, 1, 2, 3, 4], 2)
    return f"f = x^3 + {-3 * z * v}x + {-(z**3) - v**3}".replace("+ -", "- ")


def _by_cube_roots(sheet: Worksheet, a: Scalar, b: Scalar) -> Asking:
    cubes = radicals.quadratic(sheet.numbers, b, -(a**3) / 27)[::-1]
    how = "The cubes of z and v have the sum −b and the product −a³/27, so they are −b/2 ± √D."
    cube = yield Ask(
        "u",
        cubes[0],
        "one of the cubes z³ and v³, where y = z + v",
        how,
        lambda u: any(sheet.are_equal(u, c) for c in cubes),
    )
    z, v = (sheet.numbers.root(each, 3) for each in (cube, -b - cube))
    yield [
        Ask("z", z, "the real cube root of u", "An odd root keeps the sign."),
        Ask("v", v, "its partner", "It is the real cube root of the other cube, so that 3zv = −a."),
    ]
    return "One is y = z + v. The others are −(z + v)/2 ± i√3(z − v)/2."


def _by_cosines(sheet: Worksheet, a: Scalar, b: Scalar) -> Asking:
    radius = sheet.numbers.root(-a / 3, 2)
    yield Ask(
        "r",
        2 * radius,
        "the positive r for which y = r cos θ gives a multiple of 4cos³θ − 3cos θ",
        "It is 2√(−a/3).",
    )
    yield Ask(
        "c",
        -b / (2 * radius**3),
        "the value of cos 3θ",
        "Substitute, and use cos 3θ = 4cos³θ − 3cos θ. That gives −4b/r³.",
    )
    return "Three angles θ, a third of a turn apart, have that cos 3θ. Each gives y = r cos θ."


@procedure(
    "Cardan's method",
    "Solve the cubic f = 0.",
    "f = x^3 - 18x - 35",
    over=_COMPLEX,
    variables=("y",),
    random_givens=_cubic,
)
def cardan(sheet: Worksheet) -> Steps:
    ring, y = sheet.ring, sheet.new_variable("y")
    f = ring.monic(sheet.given_rational_polynomial("f", 3, 3))
    h = -ring.row(f)[1] / 3
    b, a, *_ = ring.coefficients(ring.at(f, sheet.x + h))
    if h != 0:
        yield Ask(
            "h",
            h,
            "the number for which x = y + h removes the square term",
            "Make f monic, and take minus a third of the coefficient of x².",
        )
        yield Ask(
            "g",
            ring.at(f, y + h),
            "the monic cubic in y",
            "Substitute, or shift by Horner's scheme.",
        )
    what = f"b²/4 + a³/27, for the cubic y³ + ay + b{' with y = x' * (h == 0)}"
    slip = Slip(b * b / 4 - a**3 / 27, "The cube of a keeps the sign of a.", "sign")
    found = yield Ask(
        "D",
        b * b / 4 + a**3 / 27,
        what,
        f"Here a = {sheet.text(a)} and b = {sheet.text(b)}.",
        slips=[slip],
    )
    how = yield from (_by_cosines if (sign := sheet.numbers.sign(found)) < 0 else _by_cube_roots)(
        sheet, a, b
    )
    roots = _distinct(sheet, radicals.roots(sheet.numbers, ring, f))
    sheet.plot_complex_roots(
        (
            yield from ask_in_any_order(
                sheet, "x", roots, "a root of f", how + " Then add h." * (h != 0)
            )
        )
    )
    return (
        "A root is repeated, since D = 0.",
        "Only one root is real, since D > 0.",
        "All three roots are real, since D < 0.",
    )[sign]


def _quartic(rng: Random) -> str:
    m, b, d = rng.randint(1, 3), *rng.sample([-2, -1, 1, 2, 3, 4, 5], 2)
    return f"f = x^4 + {b + d - m * m}x^2 + {m * (d - b)}x + {b * d}".replace("+ -", "- ")


@procedure(
    "Ferrari's method",
    "Write the quartic f, made monic, as a difference of two squares, and so as two quadratics.",
    "f = x^4 + 6x^2 + 8x + 21",
    over=_COMPLEX,
    variables=("t",),
    random_givens=_quartic,
)
def ferrari(sheet: Worksheet) -> Steps:
    ring, numbers, x, t = sheet.ring, sheet.numbers, sheet.x, sheet.new_variable("t")
    f = ring.monic(sheet.given_rational_polynomial("f", 4, 4))
    start = x * x + ring.row(f)[1] * x / 2
    left = (start + t) ** 2 - f
    yield Ask(
        "Q",
        left,
        f"what is left when f is taken from ({sheet.text(start)} + t)²",
        "Expand the square. The terms in x⁴ and x³ cancel.",
    )
    c, b, a = ring.coefficients(left)
    cubic = Ring(t).monic(b * b - 4 * a * c)
    how = "A quadratic Ax² + Bx + C is a square when B² − 4AC = 0."
    yield Ask(
        "R",
        Ring(t).tidy(cubic),
        "the cubic in t that is zero when Q is a square",
        how,
        sheet.multiple_of(cubic, ring=Ring(t)),
    )
    roots = radicals.real_roots(numbers, Ring(t), cubic)
    best = min(
        roots,
        key=lambda root: (
            len(root.generators),
            numbers.sign(Ring(t).at(a, root)) <= 0,
            len(numbers.root(Ring(t).at(a, root), 2).generators) if not root.generators else 0,
        ),
    )
    chosen = yield Ask(
        "t1",
        best,
        "a root of R",
        "Any one will do. Look for a rational one.",
        lambda v: v.is_constant and sheet.are_equal(Ring(t).at(cubic, v), 0),
    )
    a, b, c, square = (Ring(t).at(part, chosen) for part in (a, b, c, left))
    m = numbers.root(a, 2)
    line = numbers.root(c, 2) if sheet.is_zero(a) else m * x + b / (2 * m)
    slip = Slip(
        line - 2 * ring.at(line, 0),
        "The sign of the middle term of Q fixes how the two signs go together.",
        "sign",
    )
    line = yield Ask(
        "L",
        line,
        "a square root of Q, with that t",
        "Take the root of the first term, and let the middle term give the rest.",
        lambda v: sheet.are_equal(v * v, square),
        [slip],
    )
    factors = _distinct(sheet, [start + chosen + line, start + chosen - line])
    yield from ask_in_any_order(
        sheet,
        "F",
        factors,
        "a monic quadratic factor",
        "A difference of squares is the sum times the difference.",
    )
    return "The quadratic formula now gives all four roots."
