"""The shape of an equation: what it is linear in, which decides the table that it goes into."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.polynomials import Monomial, Polynomial, variable
from geometry_core.geometry.kernel.translation import polynomial_of
from geometry_core.geometry.terms.kinds import ANGULAR, DIMENSIONS
from geometry_core.geometry.terms.statements import Equation, Quantity

ANGLES, RATIOS, SUMS, SQUARES, MIXED = range(5)


@dataclass(frozen=True)
class Shape:
    """The weighted sum of the quantities (their logarithms, their squares) equals the level."""

    family: int
    quantities: tuple[Quantity, ...] = ()
    weights: tuple[float, ...] = ()
    level: float = 0.0
    polynomial: Polynomial = field(default_factory=dict)  # for MIXED, which is not linear


@lru_cache(maxsize=5_000)
def shape_of(equation: Equation) -> Shape:
    polynomial = polynomial_of(equation, variable, lambda root, _: Quantity("radical", ("",)))
    terms: dict[Monomial, float] = {}
    for monomial, coefficient in polynomial.items():
        varying = tuple(factor for factor in monomial if not polynomials.is_surd(factor[0]))
        fixed = {tuple(factor for factor in monomial if factor not in varying): coefficient}
        terms[varying] = terms.get(varying, 0.0) + polynomials.term_values(fixed, {})[0]
    kinds = {quantity.kind for monomial in terms for quantity, _ in monomial}
    powers = {tuple(exponent for _, exponent in monomial) for monomial in terms} - {()}
    weights = {monomial[0][0]: weight for monomial, weight in terms.items() if monomial}
    level = -terms.get((), 0.0)
    if "radical" in kinds or not kinds:
        return Shape(MIXED)
    if kinds & ANGULAR:
        is_linear = powers == {(1,)} and kinds.isdisjoint(DIMENSIONS)
        return _scaled(ANGLES, weights, level) if is_linear else Shape(MIXED)
    if len(terms) == 2 and "letter" not in kinds and math.prod(terms.values()) < 0:
        weights = {}
        for sign, monomial in zip((1, -1), terms, strict=True):
            for quantity, exponent in monomial:
                weights[quantity] = weights.get(quantity, 0) + sign * exponent
        first, second = terms.values()
        return _scaled(RATIOS, weights, math.log(-second / first))
    if powers == {(1,)} or (powers == {(2,)} and kinds == {"length"}):
        return _scaled(SUMS if powers == {(1,)} else SQUARES, weights, level)
    named = tuple(sorted(polynomials.unknowns(polynomial)))
    return Shape(MIXED, named, (1.0,) * len(named), 0.0, polynomial)


def _scaled(family: int, weights: dict[Quantity, float], level: float) -> Shape:
    weights = {quantity: weight for quantity, weight in weights.items() if abs(weight) > 1e-12}
    if not weights:
        return Shape(MIXED)
    given = list(weights.values())
    whole = whole_multiples(given)
    return Shape(family, tuple(weights), tuple(whole), level * whole[0] / given[0])


def whole_multiples(weights: list[float]) -> list[float]:
    """The smallest whole numbers in the same proportion, or the weights if there are none."""
    least = min(map(abs, weights), default=1.0)
    scaled = [weight / least for weight in weights]
    if all(abs(weight - round(weight)) < 1e-7 for weight in scaled):
        return [float(round(weight)) for weight in scaled]
    ratios = [Fraction(weight).limit_denominator(720) for weight in scaled]
    if any(abs(ratio - weight) > 1e-7 for ratio, weight in zip(ratios, scaled, strict=True)):
        return scaled
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    return [float(ratio * scale) for ratio in ratios]
