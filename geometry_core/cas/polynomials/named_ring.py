"""A ring of integer polynomials whose variables have names, with conversions to and from trees."""

from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import LimitExceeded, NotPolynomial
from geometry_core.cas.flint_types import Exponents, IntegerMPoly
from geometry_core.cas.numbers.factorisation import signed_content
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.rings import evaluate_at, integer_ring
from geometry_core.expressions.tree import Node, Sym
from geometry_core.protocol.deadline import Deadline

MAX_VARIABLES = 12
MAX_DEGREE = 40
_FIELD_CAPACITY = 2 * MAX_VARIABLES


class ClearedFraction(NamedTuple):
    """A rational function, each part scaled by a positive number to have whole coefficients."""

    numerator: IntegerMPoly
    divisors: list[IntegerMPoly]  # the denominator, then everything that the formula divides by


class NamedRing:
    """ℤ[names] in lexicographic order. The first name ranks highest, and is eliminated first."""

    def __init__(self, names: Sequence[str]) -> None:
        if len(names) > MAX_VARIABLES:
            raise LimitExceeded(f"There may be {MAX_VARIABLES} letters at most.")
        self.names = tuple(names)
        # A ring without names still gets one variable, which is never used.
        self.context = integer_ring(max(1, len(names)))
        numbers = exact_evaluator(NumberSystem(), _FIELD_CAPACITY).numbers
        self._variables = [numbers.variable(name, "real") for name in names]

    def numerator_and_divisors(self, tree: Node, deadline: Deadline) -> ClearedFraction:
        """Convert a rational function of the variables. Raises `NotPolynomial` for all else."""
        evaluate = exact_evaluator(NumberSystem(), _FIELD_CAPACITY, deadline)
        value = evaluate(tree)
        if not isinstance(value, Scalar) or evaluate.numbers.assumed_signs:
            raise NotPolynomial
        numerator, *divisors = (
            self.from_scalar(value.field.from_poly(poly))
            for poly in (value.numerator, value.denominator, *evaluate.numbers.divisors)
        )
        return ClearedFraction(numerator, divisors)

    def from_scalar(self, value: Scalar) -> IntegerMPoly:
        """A positive multiple of a polynomial in the variables. May raise `NotPolynomial`."""
        if not value.denominator.is_one():
            raise NotPolynomial
        field_indices = {}
        for generator in value.generators:
            tree = generator.tree
            if not (isinstance(tree, Sym) and tree.name in self.names):
                raise NotPolynomial
            field_indices[tree.name] = generator.index
        if value.numerator.total_degree() > MAX_DEGREE:
            raise LimitExceeded(f"A polynomial may have degree {MAX_DEGREE} at most here.")

        def reorder(exponents: Exponents) -> Exponents:
            by_name = (exponents[field_indices[n]] if n in field_indices else 0 for n in self.names)
            return tuple(by_name) or (0,)

        scale = lcm(*(int(coefficient.q) for coefficient in value.numerator.coeffs()))
        terms = value.numerator.terms()
        return self.context.from_dict({reorder(e): (c * scale).p for e, c in terms})

    def to_scalar(self, poly: IntegerMPoly, variables: Sequence[Scalar]) -> Scalar:
        """The value of the polynomial when these scalars are put in for its variables."""
        return variables[0].field.zero + evaluate_at(poly, variables)

    def to_tree(self, poly: IntegerMPoly, factored: bool = False) -> Node:
        return scalar_to_tree(self.to_scalar(poly, self._variables), factored)

    def normalise(self, poly: IntegerMPoly) -> IntegerMPoly:
        """The polynomial or its negative, whichever is written with a positive first term."""
        value = self.to_scalar(poly, self._variables)
        return poly if signed_content(value.field, value.numerator) >= 0 else -poly
