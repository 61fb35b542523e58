"""The sign of a constant, and whether it is zero, however its radicals are nested.

An algebraic integer that is not zero has a norm of at least 1. If it has D conjugates, none larger
than U, it is therefore no smaller than U^(1 - D), and a ball inside that bound proves it zero.
"""

import math
from collections import defaultdict
from collections.abc import Callable

from flint import acb, arb

from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.field import FieldGenerator, FractionField

_MOST_BITS = 60_000
Measure = Callable[[FieldGenerator], acb]  # a constant generator's value, at the present precision


def measured(field: FractionField, poly: MPoly, measure: Measure) -> acb:
    values = [(generator.index, measure(generator)) for generator in field.generators_in(poly)]
    found = acb(0)
    for exponents, size in poly.terms():
        found += math.prod((x ** int(exponents[place]) for place, x in values), start=acb(size))
    return found


def vanishes(field: FractionField, poly: MPoly, measure: Measure) -> bool:
    """True only if it certainly does: each coefficient of the other generators must."""
    algebraic = [g for g in field.generators_in(poly) if _is_algebraic(field, g)]
    if poly.is_zero() or all(generator.is_independent for generator in algebraic):
        return poly.is_zero()
    places = {generator.index for generator in algebraic}
    groups: dict[object, dict[object, object]] = defaultdict(dict)
    for exponents, size in poly.terms():
        rest, own = (
            [n * ((p in places) == side) for p, n in enumerate(exponents)] for side in (0, 1)
        )
        groups[tuple(rest)][tuple(own)] = size
    return all(_is_zero(field, field.context.from_dict(part), measure) for part in groups.values())


def sign(field: FractionField, poly: MPoly, measure: Measure) -> int:
    """Of a real constant. Raises `Undecided` for one that seems zero but cannot be proved so."""
    for bits in (balls.DEFAULT_BITS, 4_000):
        with balls.precision(bits):
            value = measured(field, poly, measure)
        if not value.real.contains(0):
            return balls.sign(value)
        if vanishes(field, poly, measure):
            return 0
    raise Undecided


def _is_algebraic(field: FractionField, generator: FieldGenerator) -> bool:
    if generator.relation is None or not generator.is_constant:
        return False
    return all(
        g is generator or _is_algebraic(field, g) for g in field.generators_in(generator.relation)
    )


def _is_zero(field: FractionField, poly: MPoly, measure: Measure) -> bool:
    with balls.precision(balls.DEFAULT_BITS):
        if not measured(field, poly, measure).contains(0):
            return False
    poly *= math.lcm(*(int(size.q) for size in poly.coeffs()))
    involved = set(field.generators_in(poly))
    for generator in reversed(field.generators):
        involved.update(field.generators_in(generator.relation) if generator in involved else ())
    houses: dict[FieldGenerator, float] = {}  # as logarithms to base 2
    for generator in (g for g in field.generators if g in involved):
        if any(size.q != 1 for size in generator.relation.coeffs()):
            raise Undecided
        *lower, _ = field.coefficients(generator.relation, generator)
        # Fujiwara's bound on the roots of a monic polynomial.
        sizes = (_house(c, houses) / (len(lower) - n) for n, c in enumerate(lower) if c)
        houses[generator] = 1 + max(sizes, default=0)
    house = _house(poly, houses)
    bound = math.ceil(math.prod(g.degree for g in involved) * house) + 1
    if bound > _MOST_BITS:
        raise Undecided
    field.deadline.check()
    with balls.precision(bound + math.ceil(house) + 256):
        value = measured(field, poly, measure)
        if value.contains(0) and not abs(value) < arb(2) ** -bound:
            raise Undecided
        return value.contains(0)


def _house(poly: MPoly, houses: dict[FieldGenerator, float]) -> float:
    sizes = (
        size.height_bits() + sum(int(exponents[g.index]) * house for g, house in houses.items())
        for exponents, size in poly.terms()
    )
    return float(max(sizes) + math.log2(len(poly)))
