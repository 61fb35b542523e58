"""The shape of an equation: what it is linear in, which decides the table that it goes into."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from geometry_core.algebra import polynomials
from geometry_core.algebra.polynomials import Polynomial, variable
from geometry_core.algebra.translation import polynomial_of
from geometry_core.language.statements import Equation, Quantity

ANGLES, RATIOS, SUMS, SQUARES, MIXED = FAMILIES = range(5)


@dataclass(frozen=True)
class Shape:
    """Constants are left out: the equation is true, so the figure fixes them."""

    family: int
    quantities: tuple[Quantity, ...]
    weights: tuple[float, ...]  # coefficients; for RATIOS, exponents
    polynomial: Polynomial


@lru_cache(maxsize=5_000)
def shape_of(equation: Equation) -> Shape:
    polynomial = polynomial_of(equation, variable, lambda root, _: Quantity("radical", ("",)))
    terms: dict[tuple[tuple[Quantity, int], ...], float] = {}
    for monomial, coefficient in polynomial.items():
        varying = tuple(factor for factor in monomial if not polynomials.is_surd(factor[0]))
        fixed = {tuple(factor for factor in monomial if factor not in varying): coefficient}
        terms[varying] = terms.get(varying, 0.0) + polynomials.term_values(fixed, {})[0]
    kinds = {quantity.kind for monomial in terms for quantity, _ in monomial}
    powers = {tuple(exponent for _, exponent in monomial) for monomial in terms} - {()}
    if "radical" in kinds:
        return Shape(MIXED, (), (), {})
    weights = {monomial[0][0]: weight for monomial, weight in terms.items() if monomial}
    if kinds & {"angle", "directed"}:
        is_linear = powers == {(1,)} and not kinds & {"length", "area"}
        return _shape(ANGLES, weights, polynomial) if is_linear else Shape(MIXED, (), (), {})
    if len(terms) <= 2 and "letter" not in kinds and terms:
        weights = {}
        for sign, monomial in zip((1, -1), terms, strict=False):
            for quantity, exponent in monomial:
                weights[quantity] = weights.get(quantity, 0) + sign * exponent
        return _shape(RATIOS, weights, polynomial)
    if powers == {(1,)} or (powers == {(2,)} and kinds == {"length"}):
        return _shape(SUMS if powers == {(1,)} else SQUARES, weights, polynomial)
    return _shape(MIXED, dict.fromkeys(sorted(polynomials.unknowns(polynomial)), 1.0), polynomial)


def _shape(family: int, weights: dict[Quantity, float], polynomial: Polynomial) -> Shape:
    weights = {quantity: weight for quantity, weight in weights.items() if abs(weight) > 1e-12}
    return Shape(family, tuple(weights), tuple(whole_multiples(list(weights.values()))), polynomial)


def whole_multiples(weights: list[float]) -> list[float]:
    """The smallest whole numbers in the same proportion, or the weights if there are none."""
    least = min(map(abs, weights), default=1.0)
    ratios = [Fraction(weight / least).limit_denominator(720) for weight in weights]
    if any(
        abs(ratio - weight / least) > 1e-7 for ratio, weight in zip(ratios, weights, strict=True)
    ):
        return [weight / least for weight in weights]
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    return [float(ratio * scale) for ratio in ratios]
