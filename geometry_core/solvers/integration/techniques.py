"""The techniques of integration, each as a step that may leave simpler integrals to do."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from geometry_core.cas.differential_towers import DifferentialTower
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.forms import complexity
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Div,
    Node,
    Pow,
    factors_of,
    strip_minus,
    terms_of,
    total,
    variables_of,
)
from geometry_core.solvers.integration.logarithms import logarithmic_part
from geometry_core.solvers.integration.risch_norman import risch_norman
from geometry_core.solvers.integration.standard_forms import match_standard_form

_MAX_TERMS = 12
# Differentiating makes these simpler, so they are the first choice for u in integration by parts.
_INVERSE_FUNCTIONS = ("ln", "log", "arctan", "arcsin", "arccos")


@dataclass(frozen=True)
class IntegrationStep:
    """The integral is `integrated`, plus the integral of each of `remaining`."""

    integrated: Node
    remaining: tuple[Node, ...]
    how: str


def applicable_steps(tower: DifferentialTower, integrand: Node) -> Iterator[IntegrationStep]:
    """The steps that fit the integrand, those taught at school first.

    Each technique gets the integrand both as it was written and as an exact value.
    """
    value = tower.evaluate.scalar(integrand)
    if value == 0:
        yield IntegrationStep(ZERO, (), "The integrand is zero.")
        return
    for steps in (
        _by_standard_form(tower, integrand, value),
        _term_by_term(tower, integrand, value),
        _by_parts(tower, integrand, value),
        _by_partial_fractions(tower, value),
        _by_risch(tower, value),
        _by_risch_norman(tower, value),
    ):
        with suppress(*ENGINE_FAILURES):
            yield from steps


def _by_standard_form(
    tower: DifferentialTower, integrand: Node, value: Scalar
) -> Iterator[IntegrationStep]:
    if standard := match_standard_form(tower, integrand, value):
        yield IntegrationStep(standard.antiderivative, (), standard.how)


def _term_by_term(
    tower: DifferentialTower, integrand: Node, value: Scalar
) -> Iterator[IntegrationStep]:
    """Terms that are standard forms are done at once. A product is multiplied out first."""
    terms = terms_of(integrand)
    is_sum_over_monomial = len(value.denominator) == 1 and len(value.numerator) > 1
    has_cosine = any(generator.kind == "cos" for generator in value.generators)
    if len(terms) == 1 and is_sum_over_monomial and not has_cosine:
        field = tower.field
        monomials = (field.context.from_dict({powers: c}) for powers, c in value.numerator.terms())
        terms = tuple(scalar_to_tree(field.quotient(m, value.denominator)) for m in monomials)
    if not 1 < len(terms) <= _MAX_TERMS:
        return
    integrated, remaining = [], []
    for term in terms:
        if standard := match_standard_form(tower, term, tower.evaluate.scalar(term)):
            integrated.append(standard.antiderivative)
        else:
            remaining.append(term)
    yield IntegrationStep(total(integrated), tuple(remaining), "Integrate term by term.")


def _by_parts(
    tower: DifferentialTower, integrand: Node, value: Scalar
) -> Iterator[IntegrationStep]:
    """∫ u dv = uv − ∫ v du, where dv is a standard form."""
    u = _choose_u(tower, integrand)
    if u is None:
        return
    u_value = tower.evaluate.scalar(u)
    standard = match_standard_form(tower, integrand, value / u_value)
    if standard is None:
        return
    v = standard.antiderivative
    v_du = tower.evaluate.scalar(v) * tower.derivative(u_value)
    remaining = min(scalar_to_tree(-v_du), -(derivative(u, tower.variable) * v), key=complexity)
    integrated = min(scalar_to_tree(tower.evaluate.scalar(u * v)), u * v, key=complexity)
    how = f"Integrate by parts, with u = {write(u)} and v = {write(v)}."
    yield IntegrationStep(integrated, (remaining,), how)


def _choose_u(tower: DifferentialTower, integrand: Node) -> Node | None:
    """The factor to differentiate: a logarithm or an inverse function, or else a polynomial."""
    magnitude = strip_minus(integrand)
    numerator = strip_minus(magnitude.numerator) if isinstance(magnitude, Div) else magnitude
    factors = [factor for factor in factors_of(numerator) if tower.variable in variables_of(factor)]
    values = [tower.evaluate.scalar(factor) for factor in factors]
    only_x = [UnivariateRing(tower.x).generator]
    is_rational = [tower.varying_generators(value) == only_x for value in values]
    polynomials = [
        factor
        for factor, value, is_rational_factor in zip(factors, values, is_rational, strict=True)
        if is_rational_factor and value.denominator.is_one()
    ]
    u = next(iter([*filter(_is_inverse_function, factors), *polynomials]), None)
    # Parts gain nothing on a product of rational functions.
    return None if u in polynomials and all(is_rational) else u


def _is_inverse_function(factor: Node) -> bool:
    base = factor.base if isinstance(factor, Pow) else factor
    return isinstance(base, Call) and base.name in _INVERSE_FUNCTIONS


def _by_partial_fractions(tower: DifferentialTower, value: Scalar) -> Iterator[IntegrationStep]:
    """For a rational function of x: its polynomial part and its partial fractions."""
    ring = tower.top_ring(value)
    if ring.x != tower.x:
        return
    polynomial, proper = tower.split_fraction(ring, value)
    numerator, denominator = tower.numerator_and_denominator(proper)
    terms = [polynomial]
    for factor, multiplicity in ring.factors(denominator):
        highest_power = factor**multiplicity
        quotient, _ = ring.bezout(denominator / highest_power, highest_power, numerator)
        # The numerators are the digits of that quotient, written in base `factor`.
        for power in range(multiplicity, 0, -1):
            quotient, digit = ring.divide(quotient, factor)
            terms.append(digit / factor**power)
    remaining = tuple(scalar_to_tree(term) for term in terms if term != 0)
    if len(remaining) > 1:
        how = "Split it into partial fractions, dividing first if it is not proper."
        yield IntegrationStep(ZERO, remaining, how)


def _by_risch(tower: DifferentialTower, value: Scalar) -> Iterator[IntegrationStep]:
    """The stages of Risch's algorithm for a fraction: division, Hermite reduction, logarithms."""
    ring = tower.top_ring(value)
    polynomial, proper = tower.split_fraction(ring, value)
    if proper == 0:
        return
    if polynomial != 0:
        how = f"Divide, as polynomials in {write(ring.generator.tree)}, to leave a proper fraction."
        yield IntegrationStep(ZERO, (scalar_to_tree(polynomial), scalar_to_tree(proper)), how)
    if hermite := tower.hermite_step(ring, value):
        v_power = "V" if hermite.power == 2 else f"V^{hermite.power - 1}"
        how = (
            f"V = {write(scalar_to_tree(hermite.v))} is a repeated factor below. By Hermite's "
            f"reduction, find B so that the derivative of B/{v_power} takes away its highest power."
        )
        yield _step_leaving(scalar_to_tree(hermite.integrated_part), hermite.rest, how)
    elif terms := logarithmic_part(tower, ring, proper):
        integrated = total(terms)
        rest = value - tower.evaluate.scalar(derivative(integrated, tower.variable))
        how = (
            "No factor below is repeated, so A/D gives logarithms. Their coefficients are the "
            "constants z for which D and A − zD′ have a common factor, and that factor is what "
            "the logarithm is of. A complex pair gives an arctangent."
        )
        yield _step_leaving(integrated, rest, how)


def _step_leaving(integrated: Node, rest: Scalar, how: str) -> IntegrationStep:
    return IntegrationStep(integrated, (scalar_to_tree(rest),) if rest != 0 else (), how)


def _by_risch_norman(tower: DifferentialTower, value: Scalar) -> Iterator[IntegrationStep]:
    if antiderivative := risch_norman(tower, value):
        how = (
            "Write down a sum of the same kinds of term, with unknown coefficients. Differentiate "
            "it, and compare coefficients with the integrand."
        )
        yield IntegrationStep(antiderivative, (), how)
