"""The test of whether a sum is a finished partial fraction decomposition."""

from typing import NamedTuple

from geometry_core.cas.normal_forms.factored_form import bases_of
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import is_simplified
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.tree import (
    ONE,
    Add,
    Div,
    Mul,
    Node,
    Sym,
    as_rational,
    strip_minus,
    terms_of,
)


class TermKey(NamedTuple):
    """What two like terms of a decomposition have in common."""

    factor: str | None  # the key of the denominator's irreducible factor; None for a monomial
    power: int  # of that factor, or else of the variable


class PartialFractionTest:
    """A finished term is a monomial, or p/qⁿ with q irreducible and p of lower degree than q.

    An instance holds one evaluator, and is meant for one line.
    """

    def __init__(self, forms: NormalForms, variable: str) -> None:
        self._forms = forms
        self.evaluate = forms.evaluator()
        self.ring = UnivariateRing(self.evaluate.scalar(Sym(variable)))

    def is_finished(self, tree: Node) -> bool:
        """Is every term finished, with no two that could be added into one?"""
        keys = [self.term_key(term) for term in terms_of(_without_constant_factor(tree))]
        return None not in keys and len(set(keys)) == len(keys)

    def term_key(self, term: Node) -> TermKey | None:
        """None if the term is not finished."""
        ring = self.ring
        value = self.evaluate.scalar(term)
        numerator = ring.field.from_poly(value.numerator)
        denominator = ring.field.from_poly(value.denominator)
        if value == 0 or not ring.involves(denominator):
            is_monomial = len([c for c in ring.coefficients(value) if c != 0]) == 1
            if is_monomial and is_simplified(self._forms, term):
                return TermKey(None, ring.degree(value))
            return None
        (factor, power), *other_factors = ring.factors(denominator)
        is_cancelled = self._is_written_over(term, factor)
        if is_cancelled and not other_factors and ring.degree(numerator) < ring.degree(factor):
            return TermKey(factor.key, power)
        return None

    def _is_written_over(self, term: Node, factor: Scalar) -> bool:
        """Is the denominator, as written, a product of constants and of multiples of the factor?"""
        ring = self.ring
        fraction = strip_minus(term)
        denominator = fraction.denominator if isinstance(fraction, Div) else ONE
        bases = [self.evaluate.scalar(base) for base in bases_of(denominator)]
        return all(
            len(ring.factors(base)) <= 1
            and not (ring.involves(base) and ring.involves(base / factor))
            for base in bases
        )


def _without_constant_factor(tree: Node) -> Node:
    """The sum in ½(a + b) or (a + b)/2. Any other tree is returned as it is."""
    bases = [base for base in bases_of(tree) if as_rational(base) is None]
    if len(bases) == 1 and isinstance(bases[0], Add):
        match strip_minus(tree):
            case Mul(factors) if bases[0] in factors:
                return bases[0]
            case Div(numerator, _) if bases[0] == numerator:
                return bases[0]
    return tree
