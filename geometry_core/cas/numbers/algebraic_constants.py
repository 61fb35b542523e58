"""Zero tests and signs for constants, however their radicals are nested.

The zero test uses a root separation bound. An algebraic integer that is not zero has a norm of
absolute value at least 1. If it has D conjugates, none larger than U, it is therefore no smaller
than U^(1 − D), and a ball inside that bound proves that the number is zero. The least such U is
called its house.
"""

import math
from collections import defaultdict
from collections.abc import Callable

from flint import acb, arb, fmpq

from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import Exponents, MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.field import FieldGenerator, FractionField

# Gives a ball about a constant generator, at the present precision.
Enclose = Callable[[FieldGenerator], acb]

_SIGN_PRECISIONS = (balls.DEFAULT_BITS, 4_000)
_MAX_SEPARATION_BITS = 60_000
_GUARD_BITS = 256


def enclose_poly(field: FractionField, poly: MPoly, enclose: Enclose) -> acb:
    """A ball about a polynomial in constant generators, at the present precision."""
    values = [(generator.index, enclose(generator)) for generator in field.generators_in(poly)]
    result = acb(0)
    for exponents, coefficient in poly.terms():
        powers = (value ** int(exponents[index]) for index, value in values)
        result += math.prod(powers, start=acb(coefficient))
    return result


def vanishes(field: FractionField, poly: MPoly, enclose: Enclose) -> bool:
    """True only if the polynomial is certainly zero. May raise `Undecided`.

    It is taken as a polynomial in its variables and transcendental generators. Each coefficient is
    then an algebraic number, and all of them must be zero.
    """
    algebraic = [g for g in field.generators_in(poly) if _is_algebraic(field, g)]
    if poly.is_zero() or all(generator.is_independent for generator in algebraic):
        return poly.is_zero()
    return all(_is_zero(field, part, enclose) for part in _coefficients(field, poly, algebraic))


def is_zero(field: FractionField, poly: MPoly, enclose: Enclose) -> bool:
    """Like `vanishes`, but False is certain too: what only seems zero raises `Undecided`."""
    constants = [generator for generator in field.generators_in(poly) if generator.is_constant]
    if all(generator.is_independent for generator in constants):
        return poly.is_zero()
    with balls.precision(balls.DEFAULT_BITS):
        parts = _coefficients(field, poly, constants)
        if not all(enclose_poly(field, part, enclose).contains(0) for part in parts):
            return False
    if vanishes(field, poly, enclose):
        return True
    raise Undecided


def _coefficients(field: FractionField, poly: MPoly, kept: list[FieldGenerator]) -> list[MPoly]:
    """The coefficients of a polynomial in all the other generators, as polynomials in these."""
    indices = {generator.index for generator in kept}
    coefficients: dict[Exponents, dict[Exponents, fmpq]] = defaultdict(dict)
    for exponents, number in poly.terms():
        inner = tuple(n if index in indices else 0 for index, n in enumerate(exponents))
        outer = tuple(0 if index in indices else n for index, n in enumerate(exponents))
        coefficients[outer][inner] = number
    return [field.context.from_dict(terms) for terms in coefficients.values()]


def sign(field: FractionField, poly: MPoly, enclose: Enclose) -> int:
    """The sign of a real constant. Raises `Undecided` if it seems zero but is not proved to be."""
    for bits in _SIGN_PRECISIONS:
        with balls.precision(bits):
            value = enclose_poly(field, poly, enclose)
        if not value.real.contains(0):
            return balls.sign(value)
        if vanishes(field, poly, enclose):
            return 0
    raise Undecided


def _is_algebraic(field: FractionField, generator: FieldGenerator) -> bool:
    """Whether it is algebraic over the rationals, as √2 is and √π is not."""
    if generator.relation is None or not generator.is_constant:
        return False
    others = (g for g in field.generators_in(generator.relation) if g is not generator)
    return all(_is_algebraic(field, other) for other in others)


def _is_zero(field: FractionField, poly: MPoly, enclose: Enclose) -> bool:
    """Decide whether a polynomial in algebraic generators is zero, by the separation bound."""
    with balls.precision(balls.DEFAULT_BITS):
        if not enclose_poly(field, poly, enclose).contains(0):
            return False
    # With whole coefficients, the value is an algebraic integer.
    poly *= math.lcm(*(int(coefficient.q) for coefficient in poly.coeffs()))
    log_houses = _generator_log_houses(field, poly)
    log_house = _log_house(poly, log_houses)
    conjugate_count = math.prod(generator.degree for generator in log_houses)
    separation_bits = math.ceil(conjugate_count * log_house) + 1
    if separation_bits > _MAX_SEPARATION_BITS:
        raise Undecided
    field.deadline.check()
    with balls.precision(separation_bits + math.ceil(log_house) + _GUARD_BITS):
        value = enclose_poly(field, poly, enclose)
        if value.contains(0) and not abs(value) < arb(2) ** -separation_bits:
            raise Undecided
        return value.contains(0)


def _generator_log_houses(field: FractionField, poly: MPoly) -> dict[FieldGenerator, float]:
    """An upper bound on log₂ of the house of each generator that the polynomial depends on.

    Raises `Undecided` if one of them is not known to be an algebraic integer.
    """
    needed = field.generators_needed_by(poly)
    log_houses: dict[FieldGenerator, float] = {}
    for generator in (g for g in field.generators if g in needed):
        relation = generator.relation
        if relation is None or any(coefficient.q != 1 for coefficient in relation.coeffs()):
            raise Undecided
        # By Fujiwara's bound, no root of xᵈ + Σ cₙxⁿ exceeds twice the largest |cₙ|^(1/(d − n)).
        *lower, _ = field.coefficients(relation, generator)
        logs = (_log_house(c, log_houses) / (len(lower) - n) for n, c in enumerate(lower) if c)
        log_houses[generator] = 1 + max(logs, default=0)
    return log_houses


def _log_house(poly: MPoly, log_houses: dict[FieldGenerator, float]) -> float:
    """An upper bound on log₂ of the house: that of the largest term, times the number of terms."""
    term_logs = (
        coefficient.height_bits() + sum(int(exponents[g.index]) * h for g, h in log_houses.items())
        for exponents, coefficient in poly.terms()
    )
    return float(max(term_logs) + math.log2(len(poly)))
