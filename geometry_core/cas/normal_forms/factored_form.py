"""The test of whether an integer or a polynomial is fully factored over a given field."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal, NamedTuple

from flint import fmpz

from geometry_core.cas.decisions.sign_cases import ExactEvaluator, exact_evaluator
from geometry_core.cas.normal_forms.arithmetic import has_arithmetic
from geometry_core.cas.normal_forms.expanded_form import is_expanded
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.tree import (
    Add,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    as_rational,
    variables_of,
    walk,
)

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
        if self.first_unfinished_factor(tree) or self._has_needless_surds(tree):
            return False
        if not variables_of(tree):
            return True  # The product of a number's primes is not to be worked out.
        return not has_arithmetic(tree) and not self._has_needless_divisor(tree)

    def new_evaluator(self) -> ExactEvaluator:
        """Its variables are indeterminates with no real and imaginary parts, over any field."""
        system = replace(self.forms.system, is_complex=False)
        evaluate = exact_evaluator(system, deadline=self.forms.deadline)
        evaluate.numbers.has_complex_constants = True
        return evaluate

    def first_unfinished_factor(self, tree: Node) -> UnfinishedFactor | None:
        evaluate = self.new_evaluator()
        number = evaluate.scalar(tree).rational
        for factor in bases_of(tree):
            if number is not None and abs(number) > 1:
                defect = _integer_defect(factor)
            else:
                defect = self._polynomial_defect(evaluate, factor)
            if defect:
                return UnfinishedFactor(factor, defect, evaluate)
        return None

    def _polynomial_defect(self, evaluate: ExactEvaluator, factor: Node) -> FactorDefect | None:
        """A whole number must be taken out, as from 2x + 2. A fraction may stay, as in x/2 + 1."""
        value = evaluate.scalar(factor)
        if value.is_constant:
            return None
        if not isinstance(factor, Add | Sym):
            # sin 2x is a factor as it stands, but ∛((x² − 1)³) is a polynomial in disguise.
            is_disguised = _is_in_plain_variables(value) and not evaluate.numbers.assumed_signs
            return FactorDefect.NOT_EXPANDED if is_disguised else None
        content, irreducibles = factorise(value.field, value.numerator)
        factor_count = sum(multiplicity for _, multiplicity in irreducibles)
        has_content = abs(content).numerator != 1
        if factor_count > 1 or has_content or not value.denominator.is_one():
            return FactorDefect.REDUCIBLE
        if self.over == "rationals":
            return None if is_expanded(self.forms, factor) else FactorDefect.NOT_EXPANDED
        return FactorDefect.SPLITS_BY_ROOTS if self._splits_by_roots(evaluate, value) else None

    def _splits_by_roots(self, evaluate: ExactEvaluator, polynomial: Scalar) -> bool:
        """By the fundamental theorem of algebra, which covers forms in two variables too.

        Of other polynomials in several variables, only those quadratic in one of them are tested.
        """
        if form := dehomogenise(polynomial):
            polynomial = form.polynomial
        ring = univariate_ring(polynomial)
        if ring is None:
            squares = as_difference_of_squares(polynomial)
            if squares is None:
                return False
            return self.over == "complex" or evaluate.numbers.sign(squares.constant) > 0
        if ring.degree(polynomial) < 2:
            return False
        if self.over == "reals" and ring.degree(polynomial) == 2:
            c, b, a = ring.coefficients(polynomial)
            return evaluate.numbers.sign(b * b - 4 * a * c) >= 0
        return True

    def _has_needless_divisor(self, tree: Node) -> bool:
        """Is a polynomial written as a fraction that cancels, such as x(x + 1)/(x + 1)?"""
        value = self.new_evaluator().scalar(tree)
        divisors = (part.denominator for part in walk(tree) if isinstance(part, Div))
        is_polynomial = value.denominator.is_one() and _is_in_plain_variables(value)
        return is_polynomial and any(map(variables_of, divisors))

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
    rings = _rings_of(polynomial)
    return rings[0] if len(rings) == 1 else None


class Dehomogenised(NamedTuple):
    polynomial: Scalar  # p(x, 1)
    variable: Scalar  # the y of p(x, y)


def dehomogenise(polynomial: Scalar) -> Dehomogenised | None:
    """None unless it is a form in two variables: all its terms have the same degree in them."""
    rings = _rings_of(polynomial)
    if len(rings) != 2:
        return None
    x, y = rings
    degrees = {
        x_power + y_power
        for x_power, in_y in enumerate(x.coefficients(polynomial))
        for y_power, coefficient in enumerate(y.coefficients(in_y))
        if coefficient != 0
    }
    if len(degrees) != 1:
        return None
    return Dehomogenised(y.evaluate(polynomial, polynomial.field.one), y.x)


class DifferenceOfSquares(NamedTuple):
    """first² − constant·second²"""

    first: Scalar
    constant: Scalar
    second: Scalar


def as_difference_of_squares(polynomial: Scalar) -> DifferenceOfSquares | None:
    """4a(ax² + bx + c) = (2ax + b)² − (b² − 4ac), if b² − 4ac is a constant times a square."""
    field = polynomial.field
    for ring in _rings_of(polynomial):
        if ring.degree(polynomial) != 2:
            continue
        c, b, a = ring.coefficients(polynomial)
        discriminant = b * b - 4 * a * c
        root = field.one
        for factor, multiplicity in factorise(field, discriminant.numerator).factors:
            root *= field.from_poly(factor) ** (multiplicity // 2)
        constant = discriminant / root**2
        if constant.is_constant:
            return DifferenceOfSquares(2 * a * ring.x + b, constant, root)
    return None


def _rings_of(polynomial: Scalar) -> list[UnivariateRing]:
    """The ring of polynomials in each of its variables."""
    variables = (generator for generator in polynomial.generators if not generator.is_constant)
    return [UnivariateRing(polynomial.field.from_poly(variable.poly)) for variable in variables]


def _is_in_plain_variables(value: Scalar) -> bool:
    return all(g.is_constant or isinstance(g.tree, Sym) for g in value.generators)


def _integer_defect(factor: Node) -> FactorDefect | None:
    number = as_rational(factor)
    if number is None or number.denominator != 1 or number > _MAX_TESTED_INTEGER:
        return FactorDefect.NOT_AN_INTEGER
    if number > 1 and not fmpz(int(number)).is_prime():
        return FactorDefect.COMPOSITE
    return None
