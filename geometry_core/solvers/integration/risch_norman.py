"""The Risch–Norman heuristic: guess an integral's form, differentiate, compare coefficients."""

import math
from collections.abc import Sequence
from itertools import product as cartesian_product

from geometry_core.cas.differential_towers import DifferentialTower
from geometry_core.cas.numbers import linear_systems, to_tree
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import Node, total
from geometry_core.solvers.integration.logarithms import real_logarithm

_MAX_MONOMIALS = 130


def risch_norman(tower: DifferentialTower, integrand: Scalar) -> Node | None:
    """An antiderivative of the form P/Q + Σ cᵢ ln gᵢ, or None if the guess does not fit.

    Q and the gᵢ are guessed from the integrand's denominator. The coefficients of P and the cᵢ
    are then the solution of a linear system. None does not show that no elementary integral exists.
    """
    generators = _differential_closure(tower, integrand)
    factors = [
        (factor, multiplicity)
        for factor, multiplicity in _denominator_factors(integrand)
        if tower.varying_generators(factor)
    ]
    arguments = _logarithm_arguments(tower, generators, [factor for factor, _ in factors])
    denominators = [_guess_denominator(tower, factors)]
    if any(generator.relation for generator in generators):
        # With algebraic relations among the generators, factorisation is not unique.
        denominators.append(tower.field.from_poly(integrand.denominator))
    for denominator in denominators:
        monomials = _numerator_monomials(generators, integrand, denominator)
        if not monomials:
            return None
        fractions = [monomial / denominator for monomial in monomials]
        if antiderivative := _fit(tower, integrand, generators, fractions, arguments):
            return antiderivative
    return None


def _fit(
    tower: DifferentialTower,
    integrand: Scalar,
    generators: list[FieldGenerator],
    fractions: list[Scalar],
    arguments: list[Scalar],
) -> Node | None:
    """A linear combination of the fractions and of the arguments' logarithms that fits."""
    derivatives = [tower.derivative(fraction) for fraction in fractions]
    derivatives += [tower.derivative(argument) / argument for argument in arguments]
    varying = _differential_closure(tower, sum(derivatives, start=integrand), generators)
    rows = linear_systems.coefficient_matrix([*derivatives, integrand], varying)
    coefficients = linear_systems.solve_linear(
        [row[:-1] for row in rows], [row[-1] for row in rows]
    )
    if coefficients is None:
        return None
    rational_terms = zip(coefficients[: len(fractions)], fractions, strict=True)
    rational_part = sum((c * fraction for c, fraction in rational_terms), start=tower.field.zero)
    logarithmic_terms = zip(coefficients[len(fractions) :], arguments, strict=True)
    return scalar_to_tree(rational_part) + total(
        to_tree.scale_tree(scalar_to_tree(c), real_logarithm(g)) for c, g in logarithmic_terms
    )


def _denominator_factors(value: Scalar) -> list[tuple[Scalar, int]]:
    _, factors = factorise(value.field, value.denominator)
    return [(value.field.from_poly(factor), multiplicity) for factor, multiplicity in factors]


def _guess_denominator(tower: DifferentialTower, factors: list[tuple[Scalar, int]]) -> Scalar:
    """Integrating lowers each multiplicity by one, unless the factor divides its derivative.

    Such a factor, eˣ for instance, is called special.
    """
    denominator = tower.field.one
    for factor, multiplicity in factors:
        logarithmic_derivative = tower.derivative(factor) / factor
        is_special = logarithmic_derivative.denominator.gcd(factor.numerator).is_constant()
        denominator *= factor ** (multiplicity if is_special else multiplicity - 1)
    return denominator


def _logarithm_arguments(
    tower: DifferentialTower, generators: list[FieldGenerator], denominator_factors: list[Scalar]
) -> list[Scalar]:
    """The values whose logarithms may appear in the integral, without repeats."""
    candidates = list(denominator_factors)
    for generator in generators:
        generator_derivative = tower.derivative(tower.field.from_poly(generator.poly))
        candidates += [factor for factor, _ in _denominator_factors(generator_derivative)]
    # A root r brings logarithms of r ± 1 and r ± x, which no factor of the integrand shows.
    for generator in generators:
        if generator.kind == "root":
            root = tower.field.from_poly(generator.poly)
            candidates += [root + 1, root - 1, root + tower.x, root - tower.x]
    distinct = {candidate.key: candidate for candidate in candidates}.values()
    return [candidate for candidate in distinct if tower.varying_generators(candidate)]


def _differential_closure(
    tower: DifferentialTower, value: Scalar, known: Sequence[FieldGenerator] = ()
) -> list[FieldGenerator]:
    """x first, then `known`, the value's generators, and all that their derivatives bring in."""
    closure = list(dict.fromkeys([*tower.x.generators, *known, *tower.varying_generators(value)]))
    for generator in closure:  # the list grows while it is read
        generator_derivative = tower.derivative(tower.field.from_poly(generator.poly))
        closure += [g for g in tower.varying_generators(generator_derivative) if g not in closure]
    return closure


def _numerator_monomials(
    generators: list[FieldGenerator], integrand: Scalar, denominator: Scalar
) -> list[Scalar]:
    """Every monomial within the generators' degree bounds, or none if they are too many."""
    field = integrand.field
    counts = [_degree_bound(g, generators, integrand, denominator) + 1 for g in generators]
    has_root_or_cosine = any(generator.kind in ("root", "cos") for generator in generators)
    if has_root_or_cosine and math.prod(counts) < _MAX_MONOMIALS / 2:
        counts[0] += 1  # there is room for one more power of x
    if math.prod(counts) > _MAX_MONOMIALS:
        return []
    monomials = []
    for exponents in cartesian_product(*map(range, counts)):
        powers = (g.poly**exponent for g, exponent in zip(generators, exponents, strict=True))
        monomials.append(field.from_poly(math.prod(powers, start=field.one.numerator)))
    return monomials


def _degree_bound(
    generator: FieldGenerator,
    generators: list[FieldGenerator],
    integrand: Scalar,
    denominator: Scalar,
) -> int:
    """The highest power of the generator to try in the integral's numerator."""
    if generator.relation:
        return generator.degree - 1
    if generator.kind == "cos":
        # Sines turn into cosines, so the degrees of both count.
        polynomials = (integrand.numerator, integrand.denominator)
        sines_and_cosines = (g for g in generators if g.kind in ("cos", "sin"))
        return 1 + sum(
            max(int(p.degrees()[g.index]) for p in polynomials) for g in sines_and_cosines
        )
    polynomials = (integrand.numerator, denominator.numerator)
    degree = max(int(polynomial.degrees()[generator.index]) for polynomial in polynomials)
    return degree if generator.kind == "exp" else degree + 1
