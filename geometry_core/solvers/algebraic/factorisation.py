"""Proposes the steps of factoring an integer or a polynomial, one factor at a time."""

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from flint import fmpz

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.errors import Undecided
from geometry_core.cas.normal_forms.factored_form import (
    CoefficientField,
    FactorDefect,
    FactorisationTest,
    UnfinishedFactor,
    as_difference_of_squares,
    dehomogenise,
    univariate_ring,
)
from geometry_core.cas.normal_forms.tree_rewriting import rewrite_innermost
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.rings import to_fraction
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, product, to_node, variables_of
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import RewriteStep
from geometry_core.solvers.algebraic.simplification import arithmetic_steps


class _Replacement(NamedTuple):
    """What a factor becomes, and how to find that."""

    tree: Node
    how: str


def factorisation_steps(test: FactorisationTest, tree: Node) -> Iterator[Suggestion]:
    """First a step on the first unfinished factor, then the whole factored over the rationals."""
    if factor := test.first_unfinished_factor(tree):
        line, how = _improve(factor, test.over)
        if factor.tree != tree:
            line = rewrite_innermost(tree, {factor.tree: line}.get).tree
        look = f"Look at {write(factor.tree)}. It can be taken further."
        yield RewriteStep(line, look, how).suggestion
    elif variables_of(tree):
        yield from arithmetic_steps(tree)
    factored = scalar_to_tree(test.new_evaluator().scalar(tree), factored=True)
    how = "Multiply it out, and factor it afresh."
    yield RewriteStep(factored, "Look at the whole expression.", how).suggestion


def _improve(factor: UnfinishedFactor, over: CoefficientField) -> _Replacement:
    value = factor.evaluate.scalar(factor.tree)
    number = value.rational or 0
    match factor.defect:
        case FactorDefect.NOT_AN_INTEGER:
            return _Replacement(to_node(number), "Work it out first.")
        case FactorDefect.COMPOSITE:
            powers = (
                to_node(int(prime)) ** int(count) for prime, count in fmpz(int(number)).factor()
            )
            return _Replacement(product(powers), "Divide by one prime after another.")
        case FactorDefect.REDUCIBLE:
            return _split_over_rationals(value)
        case FactorDefect.NOT_EXPANDED:
            return _Replacement(scalar_to_tree(value), "Multiply it out, and collect like terms.")
        case FactorDefect.SPLITS_BY_ROOTS:
            how = "Find its roots. Each root r gives a factor x − r."
            return _Replacement(_split_by_roots(factor.evaluate, value, over), how)


def _split_over_rationals(value: Scalar) -> _Replacement:
    """By the first that fits: a common factor, a difference of squares, one irreducible factor."""
    field = value.field
    content, irreducibles = factorise(field, value.numerator)
    if not value.denominator.is_one() or len(irreducibles) == 1:
        how = "Take out what is common, and look for a perfect power."
        return _Replacement(scalar_to_tree(value, factored=True), how)
    lowest_powers = tuple(map(min, zip(*value.numerator.monoms(), strict=True)))
    common = field.from_poly(field.context.from_dict({lowest_powers: 1})) * content
    if common != 1 and common != -1:
        tree = to_tree.scale_tree(scalar_to_tree(common), scalar_to_tree(value / common))
        return _Replacement(tree, "Take out the factor that all its terms share.")
    if squares := _split_difference_of_squares(value):
        return _Replacement(squares, "It is a difference of two squares: a² − b² = (a − b)(a + b).")
    first = field.from_poly(irreducibles[0][0])
    gives_rational_root = first.numerator.total_degree() == 1 and len(first.generators) == 1
    if gives_rational_root and value.numerator.total_degree() > 2:
        how = (
            "Try small values, and fractions made of the end coefficients. A root r gives the "
            "factor x − r."
        )
    else:
        how = "Look for two factors whose first terms and last terms give those here."
    return _Replacement(scalar_to_tree(first) * scalar_to_tree(value / first), how)


def _split_difference_of_squares(value: Scalar) -> Node | None:
    """(a − b)(a + b), if the polynomial is a² − b² for two monomials a and b."""
    field = value.field
    if len(value.numerator) != 2:
        return None
    roots_by_sign = {}
    for powers, coefficient in value.numerator.terms():
        magnitude = abs(to_fraction(coefficient))
        root = Fraction(isqrt(magnitude.numerator), isqrt(magnitude.denominator))
        if root**2 != magnitude or any(power % 2 for power in powers):
            return None
        monomial = field.context.from_dict({tuple(power // 2 for power in powers): 1})
        roots_by_sign["+" if coefficient > 0 else "-"] = field.from_poly(monomial) * root
    if len(roots_by_sign) != 2:
        return None
    a, b = roots_by_sign["+"], roots_by_sign["-"]
    return scalar_to_tree(a - b) * scalar_to_tree(a + b)


def _split_by_roots(evaluate: ExactEvaluator, polynomial: Scalar, over: CoefficientField) -> Node:
    """Linear factors, with each conjugate pair made one quadratic over the reals.

    The polynomial comes back unfactored if its roots cannot be written in radicals.
    """
    numbers = evaluate.numbers
    in_one_variable, scale = dehomogenise(polynomial) or (polynomial, polynomial.field.one)
    ring = univariate_ring(in_one_variable)
    try:
        if ring is None:
            return _split_by_completing_the_square(evaluate, polynomial)
        roots = radicals.roots(numbers, ring, in_one_variable)
    except Undecided:
        return scalar_to_tree(polynomial)
    factors = [ring.leading_coefficient(in_one_variable)]
    for root in roots:
        imaginary_part = radicals.approximate(numbers, root).imag
        if over != "reals" or not imaginary_part:
            factors.append(ring.x - root * scale)
        elif imaginary_part > 0:
            factors.append((ring.x - root * scale) * (ring.x - numbers.conjugate(root) * scale))
    return product(map(scalar_to_tree, factors))


def _split_by_completing_the_square(evaluate: ExactEvaluator, polynomial: Scalar) -> Node:
    field = polynomial.field
    squares = as_difference_of_squares(polynomial)
    assert squares is not None
    factors = []
    for root in radicals.quadratic_roots(evaluate.numbers, field.zero, -squares.constant):
        # What else divides this comes of the leading coefficient, by which it was multiplied.
        pieces = factorise(field, (squares.first - root * squares.second).numerator).factors
        factors.append(field.from_poly(max((piece for piece, _ in pieces), key=len)))
    return product(map(scalar_to_tree, [polynomial / (factors[0] * factors[1]), *factors]))
