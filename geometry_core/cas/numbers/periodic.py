"""Exponentials, sines and cosines of exact scalars, and the angles that have given ones.

An argument is split into terms. Each term has a generator, or a pair of them, and the addition
formulas put the parts together, so the usual identities hold by construction.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpz_poly

from geometry_core.cas.errors import BAD_SINE, Undecided, Undefined
from geometry_core.cas.numbers import balls, to_tree
from geometry_core.cas.numbers.factorisation import split_content
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import PI, RootOf, call

if TYPE_CHECKING:
    from geometry_core.cas.numbers.exact import ExactDomain

Turn = tuple[Scalar, Scalar]  # a cosine and a sine
_MOST_MULTIPLE = 100


def _terms(x: Scalar) -> list[tuple[Fraction, Scalar]]:
    field = x.field
    whole, rest = divmod(x.numerator, x.denominator)
    found = [
        (
            size,
            field.from_poly(math.prod((g.poly**n for g, n in powers), start=field.one.numerator)),
        )
        for poly in (whole, rest if len(x.denominator) == 1 else field.zero.numerator)
        for size, powers in ordered_terms(field, poly)
    ]
    if len(x.denominator) == 1:
        count = len(whole)
        return found[:count] + [
            (size, unit / field.from_poly(x.denominator)) for size, unit in found[count:]
        ]
    if not rest.is_zero():
        size = split_content(field, rest)[0]
        found.append((size, field.quotient(rest, x.denominator) / size))
    return found


def _lone(unit: Scalar) -> FieldGenerator | None:
    return next(
        (g for g in unit.generators if g.poly == unit.numerator and unit.denominator.is_one()), None
    )


def exp(numbers: "ExactDomain", x: Scalar) -> Scalar:
    found = numbers.field.one
    for size, unit in _terms(x):
        lone = _lone(unit)
        if any(generator.kind == "i" for generator in unit.generators):
            cosine, sine = cosine_and_sine(numbers, unit * size / numbers.constant("i"))
            found *= cosine + numbers.constant("i") * sine
        elif lone and lone.kind == "ln" and lone.argument is not None:
            found *= numbers.positive_power(lone.argument.numerator, size)
        elif (
            lone
            and lone.tree == call("ln", scalar_to_tree(lone.argument or unit))
            and size % 1 == 0
        ):
            found *= (lone.argument or unit) ** int(size)
        else:
            scale = numbers.scale(("exp", unit.key), size.denominator)
            found *= _exponential(numbers, unit / scale) ** int(size * scale)
    return found


def _exponential(numbers: "ExactDomain", x: Scalar) -> Scalar:
    return numbers.generator(
        ("exp", x.key),
        "exp",
        lambda: to_tree.exponential_tree(scalar_to_tree(x)),
        argument=x,
        is_constant=x.is_constant,
        is_real=x.is_real,
        is_positive=x.is_real,
    )


def cosine_and_sine(numbers: "ExactDomain", x: Scalar) -> Turn:
    found = numbers.field.one, numbers.field.zero
    kinds = [(size, getattr(_lone(unit), "kind", "")) for size, unit in _terms(x)]
    parts = math.lcm(*(size.denominator for size, kind in kinds if kind == "arctan"))
    if parts > 1 and x.is_constant and all(kind in ("pi", "arctan") for _, kind in kinds):
        return _part_of_angle(numbers, x, parts)
    for size, unit in _terms(x):
        lone = _lone(unit)
        if lone and lone.kind == "pi":
            found = _added(found, (_cosine(numbers, size), _cosine(numbers, Fraction(1, 2) - size)))
            continue
        is_inverse = lone is not None and lone.kind in ("arcsin", "arctan")
        if lone and is_inverse and size.denominator == 1:
            scale, turn = 1, _of_angle(numbers, lone)
        else:
            scale = numbers.scale(("turn", unit.key), size.denominator)
            turn = _pair(numbers, unit / scale)
        found = _added(found, _multiple(turn, int(size * scale)))
    return found


def is_no_angle(numbers: "ExactDomain", x: Scalar) -> bool:
    """Is it a sum of constant angles, as in Machin's formula, that is small and has no sine?"""
    if not any(generator.kind == "arctan" for generator in numbers.field.generators):
        return False
    are_angles = all(g.kind in ("pi", "arctan") and g.is_constant for g in x.generators)
    if not (
        are_angles and x.denominator.is_one() and {sum(n) for n in x.numerator.monoms()} == {1}
    ):
        return False
    whole = x / split_content(numbers.field, x.numerator)[0]
    with balls.precision(balls.DEFAULT_BITS):
        is_small = abs(numbers.ball(whole)) < 1e-9
    return bool(is_small) and numbers.is_zero(cosine_and_sine(numbers, whole)[1])


def _added(first: Turn, second: Turn) -> Turn:
    return first[0] * second[0] - first[1] * second[1], first[1] * second[0] + first[0] * second[1]


def _multiple(turn: Turn, count: int) -> Turn:
    if abs(count) > _MOST_MULTIPLE:
        raise Undecided
    found = turn
    for _ in range(abs(count) - 1):
        found = _added(found, turn)
    return found[0], found[1] * (1 if count > 0 else -1)


def _pair(numbers: "ExactDomain", x: Scalar) -> Turn:
    is_new = ("sin", x.key) not in numbers.field.by_key
    cosine, sine = (numbers.opaque(name, x, name, x.is_real) for name in ("cos", "sin"))
    if is_new:
        numbers.field.set_relation(
            numbers.field.by_key["sin", x.key], sine.numerator**2 + cosine.numerator**2 - 1
        )
    return cosine, sine


def _cosine(numbers: "ExactDomain", half_turns: Fraction) -> Scalar:
    """Of that many times π. Twice it is an algebraic integer."""
    share = abs((half_turns + 1) % 2 - 1)
    if share > Fraction(1, 2):
        return -_cosine(numbers, 1 - share)
    if 4 % share.denominator == 0 or 6 % share.denominator == 0:
        square = {1: 4, 6: 3, 4: 2, 3: 1, 2: 0}[share.denominator]
        return numbers.root(numbers.number(square), 2) / 2
    if share.denominator in (5, 12):
        sign = 1 if share.numerator == 1 else -1
        two, five, six = (numbers.root(numbers.number(n), 2) for n in (2, 5, 6))
        return (five + sign) / 4 if share.denominator == 5 else (six + sign * two) / 4
    if share.denominator > 360:
        raise Undecided
    field = numbers.field
    if ("cos", share) not in field.by_key:
        tree = 2 * call("cos", share.numerator * PI / share.denominator)
        made = field.add_generator(
            ("cos", share), "algebraic", tree, is_constant=True, is_positive=True
        )
        least = fmpz_poly.cos_minpoly((share / 2).denominator)
        field.set_relation(made, sum(size * made.poly**n for n, size in enumerate(least.coeffs())))
    return field.from_poly(field.by_key["cos", share].poly) / 2


def _of_angle(numbers: "ExactDomain", angle: FieldGenerator) -> Turn:
    assert angle.argument is not None
    x = angle.argument
    if angle.kind == "arcsin":
        return numbers.root(1 - x * x, 2), x
    secant = numbers.root(1 + x * x, 2, is_norm=True)
    return 1 / secant, x / secant


def _part_of_angle(numbers: "ExactDomain", x: Scalar, parts: int) -> Turn:
    """A constant of which that many make a known angle: a root of Chebyshev's polynomial."""
    if parts > 12:
        raise Undecided
    sizes = [numbers.number(int(size)) for size in fmpz_poly.chebyshev_t(parts).coeffs()]
    sizes[0] -= cosine_and_sine(numbers, x * parts)[0]
    with balls.precision(balls.DEFAULT_BITS):
        near, sign = balls.midpoint(numbers.ball(x).cos()), balls.sign(numbers.ball(x).sin())
    root = RootOf(tuple(map(scalar_to_tree, sizes)), near)
    cosine = numbers.root_of(root, sizes, call("cos", scalar_to_tree(x)))
    return cosine, sign * numbers.root(1 - cosine * cosine, 2)


def angle(numbers: "ExactDomain", name: str, x: Scalar) -> Scalar:
    """`name` is arcsin or arctan. Constants all become arctangents of numbers from 0 to 1."""
    if numbers.is_zero(x):
        return numbers.field.zero
    if not x.is_real or (numbers.is_complex and not x.is_constant):
        return numbers.opaque(name, x)
    if name == "arcsin" and numbers.sign(1 - x * x) < 0:
        if numbers.is_complex:
            return numbers.opaque(name, x)
        raise Undefined(BAD_SINE)
    if x.is_constant:
        sign = numbers.sign(x)
        if name == "arcsin" and numbers.is_zero(1 - x * x):
            return numbers.constant("pi") * sign / 2
        slope = x if name == "arctan" else x / numbers.root(1 - x * x, 2)
        return sign * _slope_angle(numbers, slope * sign)
    sign = 1 if split_content(numbers.field, x.numerator)[0] > 0 else -1
    return sign * numbers.opaque(name, x * sign, name, is_real=True)


def _slope_angle(numbers: "ExactDomain", slope: Scalar) -> Scalar:
    field, pi = numbers.field, numbers.constant("pi")
    if numbers.sign(slope - 1) > 0:
        return pi / 2 - _slope_angle(numbers, 1 / slope)
    with balls.precision(balls.DEFAULT_BITS):
        share = math.atan(balls.midpoint(numbers.ball(slope)).real) / math.pi
    if abs((guess := Fraction(share).limit_denominator(60)) - share) < 1e-12:
        cosine, sine = cosine_and_sine(numbers, pi * guess)
        if numbers.is_zero(sine - slope * cosine):
            return pi * guess
    for other in [g for g in field.generators if g.kind == "arctan" and g.is_constant]:
        if other.argument is not None and numbers.is_zero(other.argument - slope):
            return field.from_poly(other.poly)
    return numbers.opaque("arctan", slope, "arctan", is_real=True)
