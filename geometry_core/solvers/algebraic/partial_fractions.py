"""Proposes the steps of a partial fraction decomposition, one fraction at a time."""

from collections.abc import Iterator
from typing import NamedTuple

from geometry_core.cas.normal_forms.factored_form import bases_of
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.partial_fraction_form import PartialFractionTest
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, strip_minus, terms_of, total
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import RewriteStep


class _PartialFraction(NamedTuple):
    value: Scalar
    factor: Scalar  # the irreducible polynomial of which its denominator is a power


def partial_fraction_steps(forms: NormalForms, variable: str, tree: Node) -> Iterator[Suggestion]:
    """First a step on the first unfinished term, then the whole decomposition."""
    test = PartialFractionTest(forms, variable)
    terms = terms_of(tree)
    for index, term in enumerate(terms):
        if test.term_key(term) is None:
            step = _split_term(test.ring, term, test.evaluate.scalar(term))
            line = total([*terms[:index], step.tree, *terms[index + 1 :]])
            yield step._replace(tree=line).suggestion
            break
    line = _decompose(test.ring, test.evaluate.scalar(tree))
    look = "Which terms have the same denominator?"
    yield RewriteStep(line, look, "Add them together.").suggestion


def _split_term(ring: UnivariateRing, term: Node, value: Scalar) -> RewriteStep:
    """Divide if the term is improper, or else factor its denominator, or else take one fraction."""
    look = f"Look at {write(strip_minus(term))}."
    denominator = ring.field.from_poly(value.denominator)
    quotient, remainder = ring.divide(ring.field.from_poly(value.numerator), denominator)
    if quotient != 0:
        divided = scalar_to_tree(quotient) + scalar_to_tree(remainder / denominator)
        how = "The top is of no lower degree than the bottom, so divide first."
        return RewriteStep(divided, look, how)
    factored = scalar_to_tree(value)
    if len(bases_of(factored)) > len(bases_of(term)):
        return RewriteStep(factored, look, "Factor its denominator.")
    fraction, factor = _leading_fraction(ring, value)
    is_linear = ring.degree(factor) == 1
    action = "put in its root" if is_linear else "take the remainder on dividing by it"
    how = (
        f"Multiply through by the highest power of {write(scalar_to_tree(factor))}, and {action}. "
        "Subtract the fraction that this gives."
    )
    return RewriteStep(scalar_to_tree(fraction) + scalar_to_tree(value - fraction), look, how)


def _leading_fraction(ring: UnivariateRing, value: Scalar) -> _PartialFraction:
    """The partial fraction over the highest power of the denominator's first factor.

    This is Heaviside's cover-up method, done modulo the factor so that it need not be linear.
    """
    numerator, denominator = (
        ring.field.from_poly(value.numerator),
        ring.field.from_poly(value.denominator),
    )
    factor, power = ring.factors(denominator)[0]
    coefficient, _ = ring.bezout(denominator / factor**power, factor, numerator)
    return _PartialFraction(coefficient / factor**power, factor)


def _decompose(ring: UnivariateRing, value: Scalar) -> Node:
    quotient, _ = ring.divide(
        ring.field.from_poly(value.numerator), ring.field.from_poly(value.denominator)
    )
    terms = [scalar_to_tree(quotient)]
    rest = value - quotient
    while rest != 0:
        fraction = _leading_fraction(ring, rest).value
        terms.append(scalar_to_tree(fraction))
        rest -= fraction
    return total(terms)
