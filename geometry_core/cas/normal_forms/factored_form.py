"""The test of whether an integer or a polynomial is fully factored over a given field."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal

from flint import fmpz

from geometry_core.cas.decisions.sign_cases import ExactEvaluator, exact_evaluator
from geometry_core.cas.normal_forms.expanded_form import is_expanded
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.tree import Add, Div, Mul, Neg, Node, Pow, Sym, as_rational

CoefficientField = Literal["rationals", "reals", "complex"]
_MAX_TESTED_INTEGER = 10**24


class FactorDefect(Enum):
    """Why a factor cannot stand in a finished factorisation."""

    NOT_AN_INTEGER = auto()  # in the factorisation of a number
    COMPOSITE = auto()
    REDUCIBLE = auto()  # over the rationals
    NOT_EXPANDED = auto()
    SPLITS_BY_ROOTS = auto()  # irreducible over the rationals, but not over the field asked for


@dataclass(frozen=True)
class UnfinishedFactor:
    tree: Node
    defect: FactorDefect
    evaluate: ExactEvaluator  # the evaluator with which the defect was found


def bases_of(tree: Node) -> list[Node]:
    """What is multiplied or divided, without signs and whole exponents: −2x²/y gives 2, x and y."""
    match tree:
        case Neg(inner):
            return bases_of(inner)
        case Mul(factors):
            return [base for factor in factors for base in bases_of(factor)]
        case Div(numerator, denominator):
            return [*bases_of(numerator), *bases_of(denominator)]
        case Pow(base, exponent) if (power := as_rational(exponent)) and power.denominator == 1:
            return bases_of(base)
    return [tree]


@dataclass(frozen=True)
class FactorisationTest:
    """x² − 2 is fully factored over the rationals, but not over the reals."""

    forms: NormalForms
    over: CoefficientField

    def is_finished(self, tree: Node) -> bool:
        return self.first_unfinished_factor(tree) is None and not self._has_needless_surds(tree)

    def new_evaluator(self) -> ExactEvaluator:
        """Its variables are indeterminates with no real and imaginary parts, over any field."""
        system = replace(self.forms.system, is_complex=False)
        evaluate = exact_evaluator(system, deadline=self.forms.deadline)
        evaluate.numbers.has_complex_constants = True
        return evaluate

    def first_unfinished_factor(self, tree: Node) -> UnfinishedFactor | None:
        evaluate = self.new_evaluator()
        number = evaluate.scalar(tree).rational
        factors = bases_of(tree)
        for factor in factors:
            if number is not None and abs(number) > 1:
                defect = _integer_defect(factor)
            else:
                defect = self._polynomial_defect(evaluate, factor, is_alone=len(factors) == 1)
            if defect:
                return UnfinishedFactor(factor, defect, evaluate)
        return None

    def _polynomial_defect(
        self, evaluate: ExactEvaluator, factor: Node, is_alone: bool
    ) -> FactorDefect | None:
        """A whole content is taken out of a lone factor such as 2x + 2, but may stay otherwise."""
        value = evaluate.scalar(factor)
        if value.is_constant or not isinstance(factor, Add | Sym):
            return None
        content, irreducibles = factorise(value.field, value.numerator)
        factor_count = sum(multiplicity for _, multiplicity in irreducibles)
        has_content = is_alone and abs(content).numerator != 1
        if factor_count > 1 or has_content or not value.denominator.is_one():
            return FactorDefect.REDUCIBLE
        if self.over == "rationals":
            return None if is_expanded(self.forms, factor) else FactorDefect.NOT_EXPANDED
        return FactorDefect.SPLITS_BY_ROOTS if self._splits_by_roots(evaluate, value) else None

    def _splits_by_roots(self, evaluate: ExactEvaluator, polynomial: Scalar) -> bool:
        """By the fundamental theorem of algebra. Polynomials in several variables are let be."""
        ring = univariate_ring(polynomial)
        if ring is None or ring.degree(polynomial) < 2:
            return False
        if self.over == "reals" and ring.degree(polynomial) == 2:
            c, b, a = ring.coefficients(polynomial)
            return evaluate.numbers.sign(b * b - 4 * a * c) >= 0
        return True

    def _has_needless_surds(self, tree: Node) -> bool:
        """(x − √2)(x + √2) is no factorisation over the rationals."""
        if self.over != "rationals":
            return False
        evaluate = self.new_evaluator()

        def has_surd(subtree: Node) -> bool:
            generators = evaluate.scalar(subtree).generators
            return any(generator.is_constant and generator.relation for generator in generators)

        return any(map(has_surd, bases_of(tree))) and not has_surd(tree)


def univariate_ring(polynomial: Scalar) -> UnivariateRing | None:
    """The ring of polynomials in its only variable, or None unless it has exactly one."""
    variables = [generator for generator in polynomial.generators if not generator.is_constant]
    return (
        UnivariateRing(polynomial.field.from_poly(variables[0].poly))
        if len(variables) == 1
        else None
    )


def _integer_defect(factor: Node) -> FactorDefect | None:
    number = as_rational(factor)
    if number is None or number.denominator != 1 or number > _MAX_TESTED_INTEGER:
        return FactorDefect.NOT_AN_INTEGER
    if number > 1 and not fmpz(int(number)).is_prime():
        return FactorDefect.COMPOSITE
    return None
