"""The solution by radicals of the cubic (Cardano) and of the quartic (Ferrari)."""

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
from geometry_core.cas.numbers.univariate import UnivariateRing

_CONCLUSION_BY_SIGN_OF_D = {
    0: "A root is repeated, since D = 0.",
    1: "Only one root is real, since D > 0.",
    -1: "All three roots are real, since D < 0.",
}


def _random_cubic(rng: Random) -> str:
    """The depressed cubic for which Cardano's formula gives the root z + v."""
    z, v = rng.sample([-3, -2, -1, 1, 2, 3, 4], 2)
    return f"f = x^3 + {-3 * z * v}x + {-(z**3) - v**3}".replace("+ -", "- ")


@procedure(
    "Cardan's method",
    "Solve the cubic f = 0.",
    "f = x^3 - 18x - 35",
    over="complex numbers",
    variables=("y",),
    random_givens=_random_cubic,
)
def cardano_method(sheet: Worksheet) -> Steps:
    """Cardano's formula or, for three real roots, Viète's trigonometric solution.

    Givens: a rational cubic f.
    Entries:
        h, g: if f has a square term, the shift x = y + h and the depressed cubic y³ + ay + b.
        D: b²/4 + a³/27.
        u, z, v: if D ≥ 0, either of −b/2 ± √D, its real cube root, and that of the other.
        r, c: if D < 0, the r and the cos 3θ for which y = r cos θ.
        xk: the distinct roots, in any order.
    """
    ring = sheet.ring
    y = sheet.new_variable("y")
    f = ring.monic(sheet.given_rational_polynomial("f", 3, 3))
    h = -ring.descending_coefficients(f)[1] / 3
    b, a, *_ = ring.coefficients(ring.evaluate(f, sheet.x + h))
    description = "b²/4 + a³/27, for the cubic y³ + ay + b"
    if h == 0:
        description += " with y = x"
    else:
        yield Ask(
            "h",
            h,
            "the number for which x = y + h removes the square term",
            "Make f monic, and take minus a third of the coefficient of x².",
        )
        hint = "Substitute, or shift by Horner's scheme."
        yield Ask("g", ring.evaluate(f, y + h), "the monic cubic in y", hint)
    discriminant: Scalar = yield Ask(
        "D",
        b * b / 4 + a**3 / 27,
        description,
        f"Here a = {sheet.text(a)} and b = {sheet.text(b)}.",
        slips=[Slip(b * b / 4 - a**3 / 27, "The cube of a keeps the sign of a.", "sign")],
    )
    sign = sheet.numbers.sign(discriminant)
    if sign < 0:
        yield from _ask_cosine_form(sheet, a, b)
        hint = "Three angles θ, a third of a turn apart, have that cos 3θ. Each gives y = r cos θ."
    else:
        yield from _ask_cube_roots(sheet, a, b)
        hint = "One is y = z + v. The others are −(z + v)/2 ± i√3(z − v)/2."
    if h != 0:
        hint += " Then add h."
    roots = sheet.distinct(radicals.roots(sheet.numbers, ring, f))
    roots = yield from ask_in_any_order(sheet, "x", roots, "a root of f", hint)
    sheet.plot_complex_roots(roots)
    return _CONCLUSION_BY_SIGN_OF_D[sign]


def _ask_cube_roots(sheet: Worksheet, a: Scalar, b: Scalar) -> Asking[None]:
    """Ask for the real z and v whose sum is a root of y³ + ay + b."""
    cubes = radicals.quadratic_roots(sheet.numbers, b, -(a**3) / 27)[::-1]
    u: Scalar = yield Ask(
        "u",
        cubes[0],
        "one of the cubes z³ and v³, where y = z + v",
        "The cubes of z and v have the sum −b and the product −a³/27, so they are −b/2 ± √D.",
        invariant=lambda answer: any(sheet.are_equal(answer, cube) for cube in cubes),
    )
    z = sheet.numbers.root(u, 3)
    v = sheet.numbers.root(-b - u, 3)
    yield [
        Ask("z", z, "the real cube root of u", "An odd root keeps the sign."),
        Ask("v", v, "its partner", "It is the real cube root of the other cube, so that 3zv = −a."),
    ]


def _ask_cosine_form(sheet: Worksheet, a: Scalar, b: Scalar) -> Asking[None]:
    """Ask for the r and the cos 3θ for which r cos θ is a root of y³ + ay + b."""
    half_r = sheet.numbers.root(-a / 3, 2)
    yield Ask(
        "r",
        2 * half_r,
        "the positive r for which y = r cos θ gives a multiple of 4cos³θ − 3cos θ",
        "It is 2√(−a/3).",
    )
    yield Ask(
        "c",
        -b / (2 * half_r**3),
        "the value of cos 3θ",
        "Substitute, and use cos 3θ = 4cos³θ − 3cos θ. That gives −4b/r³.",
    )


def _random_quartic(rng: Random) -> str:
    """The expansion of (x² + mx + b)(x² − mx + d)."""
    m = rng.randint(1, 3)
    b, d = rng.sample([-2, -1, 1, 2, 3, 4, 5], 2)
    return f"f = x^4 + {b + d - m * m}x^2 + {m * (d - b)}x + {b * d}".replace("+ -", "- ")


@procedure(
    "Ferrari's method",
    "Write the quartic f, made monic, as a difference of two squares, and so as two quadratics.",
    "f = x^4 + 6x^2 + 8x + 21",
    over="complex numbers",
    variables=("t",),
    random_givens=_random_quartic,
)
def ferrari_method(sheet: Worksheet) -> Steps:
    """Ferrari's method, which writes the monic quartic as (x² + px + t)² − L².

    Givens: a rational quartic f. Here p is half the coefficient of x³, once f is monic.
    Entries:
        Q: (x² + px + t)² − f, which is a quadratic ax² + bx + c.
        R: the resolvent cubic b² − 4ac in t, or any non-zero constant times it.
        t1: any root of R.
        L: either square root of Q at t = t1.
        Fk: the distinct factors x² + px + t1 ± L, in any order.
    """
    ring, x = sheet.ring, sheet.x
    t = sheet.new_variable("t")
    ring_in_t = UnivariateRing(t)
    f = ring.monic(sheet.given_rational_polynomial("f", 4, 4))
    leading_terms = x * x + ring.descending_coefficients(f)[1] * x / 2
    quadratic = (leading_terms + t) ** 2 - f
    yield Ask(
        "Q",
        quadratic,
        f"what is left when f is taken from ({sheet.text(leading_terms)} + t)²",
        "Expand the square. The terms in x⁴ and x³ cancel.",
    )
    c, b, a = ring.coefficients(quadratic)
    resolvent = ring_in_t.monic(b * b - 4 * a * c)
    yield Ask(
        "R",
        ring_in_t.normalise(resolvent),
        "the cubic in t that is zero when Q is a square",
        "A quadratic Ax² + Bx + C is a square when B² − 4AC = 0.",
        invariant=sheet.multiple_of(resolvent, ring=ring_in_t),
    )
    roots = radicals.real_roots(sheet.numbers, ring_in_t, resolvent)
    t1: Scalar = yield Ask(
        "t1",
        min(roots, key=lambda root: _awkwardness(sheet, root, ring_in_t.evaluate(a, root))),
        "a root of R",
        "Any one will do. Look for a rational one.",
        invariant=lambda root: (
            root.is_constant and sheet.are_equal(ring_in_t.evaluate(resolvent, root), 0)
        ),
    )
    linear: Scalar = yield _ask_square_root(sheet, ring_in_t.evaluate(quadratic, t1))
    factors = sheet.distinct([leading_terms + t1 + linear, leading_terms + t1 - linear])
    hint = "A difference of squares is the sum times the difference."
    yield from ask_in_any_order(sheet, "F", factors, "a monic quadratic factor", hint)
    return "The quadratic formula now gives all four roots."


def _ask_square_root(sheet: Worksheet, square: Scalar) -> Ask:
    """The ask for L, given a quadratic ax² + bx + c that is a perfect square. Its a may be 0."""
    ring, x = sheet.ring, sheet.x
    zero = sheet.field.zero
    c, b, a, *_ = [*ring.coefficients(square), zero, zero, zero]
    root_of_a = sheet.numbers.root(a, 2)
    if sheet.is_zero(a):
        square_root = sheet.numbers.root(c, 2)
    else:
        square_root = root_of_a * x + b / (2 * root_of_a)
    wrong_constant = square_root - 2 * ring.evaluate(square_root, zero)
    advice = "The sign of the middle term of Q fixes how the two signs go together."
    return Ask(
        "L",
        square_root,
        "a square root of Q, with that t",
        "Take the root of the first term, and let the middle term give the rest.",
        invariant=lambda answer: sheet.are_equal(answer * answer, square),
        slips=[Slip(wrong_constant, advice, "sign")],
    )


def _awkwardness(sheet: Worksheet, root: Scalar, a: Scalar) -> tuple[int, bool, int]:
    """Ranks the resolvent's roots for a hint, given the leading coefficient a that each gives Q.

    The best root has the fewest radicals, then makes L real, and then makes √a rational.
    """
    is_not_positive = sheet.numbers.sign(a) <= 0
    radicals_in_root_of_a = 0 if root.generators else len(sheet.numbers.root(a, 2).generators)
    return len(root.generators), is_not_positive, radicals_in_root_of_a
