"""Proposes the next step of a relation that is polynomial or rational in one quantity.

That quantity, the subject, is the unknown itself or one function of it, such as eˣ.
"""

from collections.abc import Iterator
from math import lcm

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.cas.normal_forms.factored_form import bases_of
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.factorisation import split_content
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    NEVER,
    REVERSED_SIGN,
    ZERO,
    Add,
    Condition,
    Div,
    Node,
    PlusMinus,
    Relation,
    Sym,
    as_rational,
    call,
    join_conditions,
    strip_minus,
    structure_key,
    terms_of,
    variables_of,
    walk,
)
from geometry_core.solvers.equations.context import SolvingContext, Transformation


def polynomial_steps(
    context: SolvingContext, relation: Relation, x: Sym
) -> Iterator[Transformation]:
    """Nothing, unless x occurs in just one subject, and that is not a root."""
    evaluate = context.new_evaluator(relation)
    difference = evaluate.scalar(relation.left - relation.right)
    field = difference.field
    subjects = [g for g in difference.generators if x.name in variables_of(g.tree)]
    if len(subjects) != 1 or subjects[0].relation:
        return
    ring = UnivariateRing(field.from_poly(subjects[0].poly))
    divisors = (difference.denominator, *evaluate.numbers.divisors)
    if any(ring.involves(field.from_poly(divisor)) for divisor in divisors):
        yield _rational_step(relation, ring, difference)
    elif ring.degree(difference) == 1:
        yield from _linear_steps(relation, ring, difference, evaluate)
    elif ring.degree(difference) > 1:
        yield from _nonlinear_steps(relation, ring, difference, evaluate)


def _rational_step(relation: Relation, ring: UnivariateRing, difference: Scalar) -> Transformation:
    """An inequality cannot be multiplied by denominators, whose signs are not known."""
    if is_inequality(relation):
        left = scalar_to_tree(difference, factored=True)
        how = "Bring everything to one side, over one denominator, and factor."
    else:
        left = scalar_to_tree(ring.normalise(ring.field.from_poly(difference.numerator)))
        how = (
            "Multiply through by the denominators. Values that make one of them zero must be "
            "dropped at the end."
        )
    return Transformation(Relation(left, relation.sign, ZERO), how)


def _linear_steps(
    relation: Relation, ring: UnivariateRing, difference: Scalar, evaluate: ExactEvaluator
) -> Iterator[Transformation]:
    """Clear the fractions, collect the terms, divide; and take cases if the divisor may be 0."""
    constant, coefficient = ring.coefficients(difference)
    subject, sign = scalar_to_tree(ring.x), relation.sign
    fractions = (part for part in walk(relation) if isinstance(part, Div))
    multiplier = lcm(*(int(as_rational(fraction.denominator) or 1) for fraction in fractions))
    if multiplier > 1:
        left = scalar_to_tree(evaluate.scalar(relation.left) * multiplier)
        right = scalar_to_tree(evaluate.scalar(relation.right) * multiplier)
        how = f"Clear the fractions: multiply both sides by {multiplier}."
        yield Transformation(Relation(left, sign, right), how)
    if _needs_collecting(relation, ring, coefficient, evaluate):
        left = to_tree.scale_tree(scalar_to_tree(coefficient), subject)
        how = f"Collect the terms in {write(subject)} on the left, and the others on the right."
        yield Transformation(Relation(left, sign, scalar_to_tree(-constant)), how)
    divisor = scalar_to_tree(coefficient)
    how = (
        "Move the other terms to the right." if coefficient == 1 else f"Divide by {write(divisor)}."
    )
    if is_inequality(relation) and evaluate.numbers.sign(coefficient) < 0:
        sign = REVERSED_SIGN[sign]
        how += " Dividing by a negative number reverses an inequality."
    solved = Relation(subject, sign, scalar_to_tree(-constant / coefficient))
    yield Transformation(solved, how)
    if sign == "=" and not coefficient.is_constant:
        yield _split_on_divisor(solved, divisor, scalar_to_tree(constant))


def _needs_collecting(
    relation: Relation, ring: UnivariateRing, coefficient: Scalar, evaluate: ExactEvaluator
) -> bool:
    """Is the line "ax = b" both new, and more than a trivial step away from the solution?"""
    if coefficient == 1:
        return False
    left = evaluate.scalar(relation.left)
    right = evaluate.scalar(relation.right)
    if (
        len(terms_of(relation.left)) == 1
        and not ring.involves(right)
        and left == coefficient * ring.x
    ):
        return False
    is_nearly_solved_on_the_right = coefficient == -1 and relation.right != ZERO
    return not (is_nearly_solved_on_the_right and not ring.involves(left))


def _split_on_divisor(solved: Relation, divisor: Node, constant: Node) -> Transformation:
    """ax + b = 0 holds if a ≠ 0 and x = −b/a, or if a and b are both 0."""
    generic = join_conditions("and", [Relation(divisor, "≠", ZERO), solved])
    vanishing = [Relation(part, "=", ZERO) for part in (divisor, constant) if part != ZERO]
    how = f"You may divide by {write(divisor)} only where it is not zero, so take two cases."
    return Transformation(join_conditions("or", [generic, join_conditions("and", vanishing)]), how)


def _nonlinear_steps(
    relation: Relation, ring: UnivariateRing, difference: Scalar, evaluate: ExactEvaluator
) -> Iterator[Transformation]:
    """Bring it to the form p = 0, and then factor p, or else solve it by a formula."""
    polynomial = ring.normalise(ring.field.from_poly(difference.numerator))
    if not is_inequality(relation) and split_content(ring.field, difference.numerator)[0] <= 0:
        polynomial = -polynomial
    expanded = scalar_to_tree(polynomial)
    factored = scalar_to_tree(polynomial, factored=True)
    if _needs_rearranging(relation, polynomial):
        how = "Multiply out, and bring every term to one side."
        yield Transformation(Relation(expanded, relation.sign, ZERO), how)
    if len(bases_of(factored)) > 1 or factored != expanded:
        if any(ring.degree(factor) == 1 for factor, _ in ring.factors(polynomial)):
            how = (
                "Factor it. Any rational root p/q has p dividing the last coefficient and q the "
                "first."
            )
        else:
            how = "It has no rational root, so try factors with unknown coefficients."
        yield Transformation(Relation(factored, relation.sign, ZERO), how)
    elif relation.sign == "=" and ring.degree(polynomial) == 2:
        yield from _complete_the_square(ring, polynomial)
        yield _quadratic_formula(ring, polynomial, evaluate)
    elif relation.sign == "=":
        yield _solve_in_radicals(ring, polynomial, evaluate)


def _needs_rearranging(relation: Relation, polynomial: Scalar) -> bool:
    """Is the right side not 0, or the left side a sum with brackets or with like terms?"""
    if structure_key(relation.right) != ZERO:
        return True
    if not isinstance(relation.left, Add):
        return False
    terms = relation.left.terms
    has_brackets = any(isinstance(part, Add) for term in terms for part in walk(term))
    return has_brackets or len(terms) != len(polynomial.numerator)


def _complete_the_square(ring: UnivariateRing, quadratic: Scalar) -> Iterator[Transformation]:
    """Only where it takes no fractions, and leaves a positive number on the right."""
    c, b, a = ring.coefficients(quadratic)
    if a == 1 and b.rational and b.rational % 2 == 0:
        right = b * b / 4 - c
        if (right.rational or 0) > 0:
            square = (scalar_to_tree(ring.x) + scalar_to_tree(b / 2)) ** 2
            equation = Relation(square, "=", scalar_to_tree(right))
            yield Transformation(equation, "Complete the square.")


def _quadratic_formula(
    ring: UnivariateRing, quadratic: Scalar, evaluate: ExactEvaluator
) -> Transformation:
    numbers = evaluate.numbers
    c, b, a = ring.coefficients(quadratic)
    discriminant = b * b - 4 * a * c
    if discriminant.is_constant:
        needs_real_roots = not evaluate.system.is_complex and discriminant.is_real
        if needs_real_roots and numbers.sign(discriminant) < 0:
            how = "The discriminant b² − 4ac is negative, so no real number solves it."
            return Transformation(NEVER, how)
        offset = scalar_to_tree(numbers.root(discriminant, 2) / (2 * a))
    else:
        offset = call("sqrt", scalar_to_tree(discriminant)) / scalar_to_tree(2 * a)
    roots = scalar_to_tree(-b / (2 * a)) + PlusMinus(strip_minus(offset))
    how = "Use the quadratic formula, or complete the square."
    return Transformation(Relation(scalar_to_tree(ring.x), "=", roots), how)


def _solve_in_radicals(
    ring: UnivariateRing, polynomial: Scalar, evaluate: ExactEvaluator
) -> Transformation:
    """For a degree above 2. Raises `Undecided` if no formula fits."""
    find_roots = radicals.roots if evaluate.system.is_complex else radicals.real_roots
    roots = find_roots(evaluate.numbers, ring, polynomial)
    if len([c for c in ring.coefficients(polynomial) if c != 0]) == 2:
        how = "Take every root of that order, not only the obvious one."
    elif ring.degree(polynomial) == 3:
        how = "Remove the second term. Use Cardan's formula, or cosines for three real roots."
    elif ring.degree(polynomial) == 4:
        how = "Use Ferrari's method, or treat it as a quadratic in a power."
    else:
        how = "Treat it as an equation in a power of the unknown."
    subject = scalar_to_tree(ring.x)
    cases: list[Condition] = [Relation(subject, "=", scalar_to_tree(root)) for root in roots]
    return Transformation(join_conditions("or", cases), how)
