"""Classifies an equation by what it is linear in, and gives its coefficients.

For example, AB/CD = 2 is linear in logarithms: log AB − log CD = log 2.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache

from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.polynomials import Monomial, Polynomial, variable
from geometry_core.geometry.kernel.translation import polynomial_of
from geometry_core.geometry.terms.kinds import ANGULAR, DIMENSIONS
from geometry_core.geometry.terms.statements import Equation, Quantity

_TOLERANCE = 1e-7
_MAX_DENOMINATOR = 720


class Family(IntEnum):
    """What an equation is linear in. The prover keeps one linear system for each family."""

    ANGLES = 0
    RATIOS = 1  # the logarithms of lengths, areas and volumes
    SUMS = 2  # lengths, areas, volumes and variables
    SQUARES = 3  # squared lengths
    MIXED = 4  # none of these


@dataclass(frozen=True)
class EquationShape:
    """The equation Σ weight · f(quantity) = constant, where the family says what f is.

    A `MIXED` shape has its `polynomial` instead. One with no quantities is of no use to a search.
    """

    family: Family
    quantities: tuple[Quantity, ...] = ()
    weights: tuple[float, ...] = ()
    constant: float = 0.0
    polynomial: Polynomial = field(default_factory=dict)


@lru_cache(maxsize=5_000)
def shape_of(equation: Equation) -> EquationShape:
    """The shape, with weights scaled to the smallest whole numbers where that is possible."""
    polynomial = polynomial_of(equation, variable, lambda root, _: Quantity("radical", ("",)))
    terms = _float_coefficients(polynomial)
    kinds = {quantity.kind for monomial in terms for quantity, _ in monomial}
    if "radical" in kinds or not kinds:
        return EquationShape(Family.MIXED)

    exponents = {tuple(exponent for _, exponent in monomial) for monomial in terms} - {()}
    is_linear = exponents == {(1,)}
    weights = {monomial[0][0]: weight for monomial, weight in terms.items() if monomial}
    constant = -terms.get((), 0.0)
    if kinds & ANGULAR:
        if is_linear and kinds.isdisjoint(DIMENSIONS):
            return _linear_shape(Family.ANGLES, weights, constant)
        return EquationShape(Family.MIXED)
    if len(terms) == 2 and "letter" not in kinds and math.prod(terms.values()) < 0:
        return _logarithmic_shape(terms)
    if is_linear:
        return _linear_shape(Family.SUMS, weights, constant)
    if exponents == {(2,)} and kinds == {"length"}:
        return _linear_shape(Family.SQUARES, weights, constant)
    unknowns = tuple(sorted(polynomials.unknowns(polynomial)))
    return EquationShape(Family.MIXED, unknowns, (1.0,) * len(unknowns), 0.0, polynomial)


def _float_coefficients(polynomial: Polynomial) -> dict[Monomial, float]:
    """The polynomial with its surds, such as √2, multiplied into the coefficients."""
    terms: dict[Monomial, float] = {}
    for monomial, coefficient in polynomial.items():
        unknowns = tuple(factor for factor in monomial if not polynomials.is_surd(factor[0]))
        surds = tuple(factor for factor in monomial if factor not in unknowns)
        value = polynomials.term_values({surds: coefficient}, {})[0]
        terms[unknowns] = terms.get(unknowns, 0.0) + value
    return terms


def _logarithmic_shape(terms: Mapping[Monomial, float]) -> EquationShape:
    """The shape of an equation with two terms of opposite signs."""
    weights: dict[Quantity, float] = {}
    for sign, monomial in zip((1, -1), terms, strict=True):
        for quantity, exponent in monomial:
            weights[quantity] = weights.get(quantity, 0) + sign * exponent
    first, second = terms.values()
    return _linear_shape(Family.RATIOS, weights, math.log(-second / first))


def _linear_shape(
    family: Family, weights: Mapping[Quantity, float], constant: float
) -> EquationShape:
    nonzero = {quantity: weight for quantity, weight in weights.items() if abs(weight) > 1e-12}
    if not nonzero:
        return EquationShape(Family.MIXED)
    unscaled = list(nonzero.values())
    scaled = scale_to_integers(unscaled)
    return EquationShape(family, tuple(nonzero), tuple(scaled), constant * scaled[0] / unscaled[0])


def scale_to_integers(weights: list[float]) -> list[float]:
    """The smallest whole numbers in the same proportion: [0.5, -0.75] gives [2, -3].

    If there are none, the weights are scaled so that the least magnitude is 1.
    """
    least = min(map(abs, weights), default=1.0)
    scaled = [weight / least for weight in weights]
    if all(abs(weight - round(weight)) < _TOLERANCE for weight in scaled):
        return [float(round(weight)) for weight in scaled]
    ratios = [Fraction(weight).limit_denominator(_MAX_DENOMINATOR) for weight in scaled]
    if any(abs(ratio - weight) > _TOLERANCE for ratio, weight in zip(ratios, scaled, strict=True)):
        return scaled
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    return [float(ratio * scale) for ratio in ratios]
