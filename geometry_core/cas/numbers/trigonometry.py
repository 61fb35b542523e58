"""Exponentials, sines, cosines, arcsines and arctangents of exact scalars.

An argument is split into terms. Each term has one generator for its exponential, or two for its
cosine and sine, and the addition formulas put the parts together. So the usual identities hold by
construction: sin 2x is stored as 2 sin x cos x.
"""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from flint import fmpz_poly

from geometry_core.cas.errors import BAD_SINE, Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.factorisation import signed_content
from geometry_core.cas.numbers.field import FieldGenerator, FractionField, Scalar
from geometry_core.cas.numbers.radical_field import RadicalField
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import exponential_tree, scalar_to_tree
from geometry_core.cas.rings import from_coefficients, product_of
from geometry_core.expressions.tree import PI, RootOf, call

_MAX_MULTIPLE = 100  # of an angle
_MAX_ANGLE_DIVISOR = 12
_MAX_PI_DENOMINATOR = 360
_MAX_GUESSED_DENOMINATOR = 60  # when an arctangent is tried as a rational multiple of π
_GUESS_TOLERANCE = 1e-12
_SMALL_ANGLE = 1e-9
_HALF = Fraction(1, 2)
# (2 cos(π/n))², by n, where that is a whole number.
_DOUBLED_COSINE_SQUARES = {2: 0, 3: 1, 4: 2, 6: 3}


class CosineAndSine(NamedTuple):
    cosine: Scalar
    sine: Scalar


class _ArgumentTerm(NamedTuple):
    """A rational multiple of a base, which is a monomial or a proper fraction."""

    coefficient: Fraction
    base: Scalar

    @property
    def generator(self) -> FieldGenerator | None:
        """The generator that the base is, if it is just one."""
        if not self.base.denominator.is_one():
            return None
        return self.base.field.as_generator(self.base.numerator)


def _split_argument(x: Scalar) -> list[_ArgumentTerm]:
    """Write x as a sum of terms: (x² + 3)/x is x + 3·(1/x), and x/(x + 1) is 1 − 1/(x + 1)."""
    field = x.field
    quotient, remainder = divmod(x.numerator, x.denominator)
    terms = _monomials(field, quotient)
    if len(x.denominator) == 1:
        for coefficient, monomial in _monomials(field, remainder):
            terms.append(_ArgumentTerm(coefficient, monomial / field.from_poly(x.denominator)))
    elif not remainder.is_zero():
        content = signed_content(field, remainder)
        terms.append(_ArgumentTerm(content, field.quotient(remainder, x.denominator) / content))
    return terms


def _monomials(field: FractionField, poly: MPoly) -> list[_ArgumentTerm]:
    terms = []
    for coefficient, powers in ordered_terms(field, poly):
        monomial = product_of((g.poly**exponent for g, exponent in powers), field.context)
        terms.append(_ArgumentTerm(coefficient, field.from_poly(monomial)))
    return terms


def exponential(numbers: RadicalField, x: Scalar) -> Scalar:
    result = numbers.field.one
    for term in _split_argument(x):
        result *= _exponential_of_term(numbers, term)
    return result


def _exponential_of_term(numbers: RadicalField, term: _ArgumentTerm) -> Scalar:
    """Use Euler's formula if the term has i, undo a logarithm, or else make a generator."""
    coefficient, base = term
    if any(generator.kind == "i" for generator in base.generators):
        i = numbers.constant("i")
        cosine, sine = cosine_and_sine(numbers, base * coefficient / i)
        return cosine + i * sine
    generator = term.generator
    if generator and generator.argument is not None:
        if generator.kind == "ln":
            return numbers.positive_power(generator.argument.numerator, coefficient)
        # The logarithm of a complex number can be undone only for whole multiples.
        is_logarithm = generator.tree == call("ln", scalar_to_tree(generator.argument))
        if is_logarithm and coefficient.denominator == 1:
            return generator.argument ** int(coefficient)
    parts = numbers.subdivision(("exp", base.key), coefficient.denominator)
    return _exponential_generator(numbers, base / parts) ** int(coefficient * parts)


def _exponential_generator(numbers: RadicalField, x: Scalar) -> Scalar:
    return numbers.generator(
        ("exp", x.key),
        "exp",
        lambda: exponential_tree(scalar_to_tree(x)),
        argument=x,
        is_constant=x.is_constant,
        is_real=x.is_real,
        is_positive=x.is_real,
    )


def cosine_and_sine(numbers: RadicalField, x: Scalar) -> CosineAndSine:
    """Both functions of x. Raises `Undecided` for a very high multiple or a very fine part."""
    terms = _split_argument(x)
    kinds = [generator.kind if (generator := term.generator) else None for term in terms]
    if x.is_constant and all(kind in ("pi", "arctan") for kind in kinds):
        arctangents = (term for term, kind in zip(terms, kinds, strict=True) if kind == "arctan")
        divisor = math.lcm(*(term.coefficient.denominator for term in arctangents))
        if divisor > 1:
            return _of_divided_angle(numbers, x, divisor)
    result = CosineAndSine(numbers.field.one, numbers.field.zero)
    for term in terms:
        result = _add_angles(result, _of_term(numbers, term))
    return result


def _of_term(numbers: RadicalField, term: _ArgumentTerm) -> CosineAndSine:
    coefficient, base = term
    generator = term.generator
    if generator and generator.kind == "pi":
        cosine = _cosine_of_pi_times(numbers, coefficient)
        return CosineAndSine(cosine, _cosine_of_pi_times(numbers, _HALF - coefficient))
    if generator and generator.kind in ("arcsin", "arctan") and coefficient.denominator == 1:
        return _multiply_angle(_of_inverse_function(numbers, generator), int(coefficient))
    parts = numbers.subdivision(("angle", base.key), coefficient.denominator)
    return _multiply_angle(_generator_pair(numbers, base / parts), int(coefficient * parts))


def _add_angles(a: CosineAndSine, b: CosineAndSine) -> CosineAndSine:
    return CosineAndSine(
        a.cosine * b.cosine - a.sine * b.sine, a.sine * b.cosine + a.cosine * b.sine
    )


def _multiply_angle(angle: CosineAndSine, multiple: int) -> CosineAndSine:
    """The multiple must not be zero."""
    if abs(multiple) > _MAX_MULTIPLE:
        raise Undecided
    result = angle
    for _ in range(abs(multiple) - 1):
        result = _add_angles(result, angle)
    return CosineAndSine(result.cosine, result.sine * (1 if multiple > 0 else -1))


def _generator_pair(numbers: RadicalField, x: Scalar) -> CosineAndSine:
    """The generators cos x and sin x, with the relation sin² + cos² = 1."""
    field = numbers.field
    is_new = ("sin", x.key) not in field.by_key
    cosine = numbers.function_generator("cos", x, "cos", x.is_real)
    sine = numbers.function_generator("sin", x, "sin", x.is_real)
    if is_new:
        field.set_relation(field.by_key["sin", x.key], sine.numerator**2 + cosine.numerator**2 - 1)
    return CosineAndSine(cosine, sine)


def _cosine_of_pi_times(numbers: RadicalField, multiple: Fraction) -> Scalar:
    """cos(multiple·π), in square roots for the familiar angles, and otherwise as a generator."""
    reduced = abs((multiple + 1) % 2 - 1)  # from 0 to 1, with the same cosine
    if reduced > _HALF:
        return -_cosine_of_pi_times(numbers, 1 - reduced)
    if reduced == 0:
        return numbers.field.one
    denominator = reduced.denominator
    if denominator in _DOUBLED_COSINE_SQUARES:
        return numbers.root(numbers.number(_DOUBLED_COSINE_SQUARES[denominator]), 2) / 2
    if denominator in (5, 12):
        sign = 1 if reduced.numerator == 1 else -1
        root_2, root_5, root_6 = (numbers.root(numbers.number(n), 2) for n in (2, 5, 6))
        return (root_5 + sign) / 4 if denominator == 5 else (root_6 + sign * root_2) / 4
    if denominator > _MAX_PI_DENOMINATOR:
        raise Undecided
    field = numbers.field
    key = "cos", reduced
    if key not in field.by_key:
        # The generator is twice the cosine, because that is an algebraic integer.
        tree = 2 * call("cos", reduced.numerator * PI / denominator)
        doubled = field.add_generator(key, "algebraic", tree, is_constant=True, is_positive=True)
        minimal_polynomial = fmpz_poly.cos_minpoly((reduced / 2).denominator)
        field.set_relation(doubled, from_coefficients(minimal_polynomial.coeffs(), doubled.poly))
    return field.from_poly(field.by_key[key].poly) / 2


def _of_inverse_function(numbers: RadicalField, angle: FieldGenerator) -> CosineAndSine:
    """The cosine and sine of arcsin x or of arctan x."""
    x = angle.argument
    assert x is not None
    if angle.kind == "arcsin":
        return CosineAndSine(numbers.root(1 - x * x, 2), x)
    secant = numbers.root(1 + x * x, 2, is_norm=True)
    return CosineAndSine(1 / secant, x / secant)


def _of_divided_angle(numbers: RadicalField, x: Scalar, divisor: int) -> CosineAndSine:
    """For a constant x with cos nx known, cos x is a root of Chebyshev's Tₙ(c) = cos nx."""
    if divisor > _MAX_ANGLE_DIVISOR:
        raise Undecided
    coefficients = [numbers.number(int(c)) for c in fmpz_poly.chebyshev_t(divisor).coeffs()]
    coefficients[0] -= cosine_and_sine(numbers, x * divisor).cosine
    with balls.precision(balls.DEFAULT_BITS):
        approximation = balls.midpoint(numbers.ball(x).cos())
        sign_of_sine = balls.sign(numbers.ball(x).sin())
    root = RootOf(tuple(map(scalar_to_tree, coefficients)), approximation)
    cosine = numbers.root_of(root, coefficients, call("cos", scalar_to_tree(x)))
    return CosineAndSine(cosine, sign_of_sine * numbers.root(1 - cosine * cosine, 2))


def is_zero_angle(numbers: RadicalField, x: Scalar) -> bool:
    """Whether x is a sum of constant angles that is zero, as in Machin's formula for π.

    An angle that is small, and whose sine is exactly zero, is zero.
    """
    if not any(generator.kind == "arctan" for generator in numbers.field.generators):
        return False
    if not all(g.kind in ("pi", "arctan") and g.is_constant for g in x.generators):
        return False
    is_linear = x.denominator.is_one() and set(map(sum, x.numerator.monoms())) == {1}
    if not is_linear:
        return False
    angle = x / signed_content(numbers.field, x.numerator)
    with balls.precision(balls.DEFAULT_BITS):
        is_small = bool(abs(numbers.ball(angle)) < _SMALL_ANGLE)
    return is_small and numbers.is_zero(cosine_and_sine(numbers, angle).sine)


def inverse_function(numbers: RadicalField, name: Literal["arcsin", "arctan"], x: Scalar) -> Scalar:
    """The principal value. For a real constant it is given in π and an arctangent in (0, 1)."""
    if numbers.is_zero(x):
        return numbers.field.zero
    if not x.is_real or (numbers.is_complex and not x.is_constant):
        return numbers.function_generator(name, x)
    if name == "arcsin" and numbers.sign(1 - x * x) < 0:
        if numbers.is_complex:
            return numbers.function_generator(name, x)
        raise Undefined(BAD_SINE)
    if x.is_constant:
        sign = numbers.sign(x)
        if name == "arcsin" and numbers.is_zero(1 - x * x):
            return numbers.constant("pi") * sign / 2
        tangent = x if name == "arctan" else x / numbers.root(1 - x * x, 2)
        return sign * _constant_arctangent(numbers, tangent * sign)
    # Both functions are odd, so x and −x share a generator.
    sign = 1 if signed_content(numbers.field, x.numerator) > 0 else -1
    return sign * numbers.function_generator(name, x * sign, name, is_real=True)


def _constant_arctangent(numbers: RadicalField, tangent: Scalar) -> Scalar:
    """The arctangent of a positive constant: a multiple of π, a known generator or a new one."""
    field = numbers.field
    pi = numbers.constant("pi")
    if numbers.sign(tangent - 1) > 0:
        return pi / 2 - _constant_arctangent(numbers, 1 / tangent)
    with balls.precision(balls.DEFAULT_BITS):
        multiple = math.atan(balls.midpoint(numbers.ball(tangent)).real) / math.pi
    # Floating point only suggests the multiple of π. It is confirmed exactly.
    guess = Fraction(multiple).limit_denominator(_MAX_GUESSED_DENOMINATOR)
    if abs(guess - multiple) < _GUESS_TOLERANCE:
        cosine, sine = cosine_and_sine(numbers, pi * guess)
        if numbers.is_zero(sine - tangent * cosine):
            return pi * guess
    for other in [g for g in field.generators if g.kind == "arctan" and g.is_constant]:
        if other.argument is not None and numbers.is_zero(other.argument - tangent):
            return field.from_poly(other.poly)
    return numbers.function_generator("arctan", tangent, "arctan", is_real=True)
