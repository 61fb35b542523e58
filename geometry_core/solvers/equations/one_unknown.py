"""Proposes the next step of one equation or inequality in one unknown."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from geometry_core.cas.decisions.extraneous_roots import is_two_valued
from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.factored_form import bases_of
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    NEVER,
    ZERO,
    Add,
    Call,
    Div,
    Neg,
    Node,
    PlusMinus,
    Pow,
    Relation,
    Sym,
    as_rational,
    call,
    join_conditions,
    map_sides,
    replace_subtrees,
    strip_minus,
    terms_of,
    total,
    variables_of,
    walk,
)
from geometry_core.solvers.equations import trigonometric
from geometry_core.solvers.equations.context import SolvingContext, SolvingStep, Transformation
from geometry_core.solvers.equations.polynomial import polynomial_steps

_MAX_QUOTED_CHARACTERS = 79
# Stands for a sine, cosine or tangent while that is being isolated. No user can type this name.
_PLACEHOLDER = Sym("wave")


def one_unknown_steps(context: SolvingContext, relation: Relation) -> Iterator[SolvingStep]:
    """The steps of each technique that fits, the best first. Exactly one unknown must occur."""
    (name,) = context.unknowns_in(relation)
    quoted = write(relation)
    if len(quoted) > _MAX_QUOTED_CHARACTERS:
        quoted = "your last line"
    techniques = [_split_zero_product]
    if not context.system.is_complex:
        techniques += [_solve_trigonometric, _remove_radical, _invert_function]
    for technique in (*techniques, polynomial_steps):
        with suppress(*ENGINE_FAILURES):
            for result, how in technique(context, relation, Sym(name)):
                yield SolvingStep(result, f"Look at {quoted}.", how)


def _split_zero_product(
    context: SolvingContext, relation: Relation, x: Sym
) -> Iterator[Transformation]:
    """(x − 1)(x² − 2) = 0 becomes x = 1 or x² − 2 = 0."""
    if relation.sign != "=" or relation.right != ZERO:
        return
    left = strip_minus(relation.left)
    bases = dict.fromkeys(bases_of(left.numerator if isinstance(left, Div) else left))
    factors = [base for base in bases if x.name in variables_of(base)]
    if factors != [relation.left]:
        cases = join_conditions("or", [_equate_to_zero(context, factor, x) for factor in factors])
        yield Transformation(cases, "A product is zero just when one of its factors is.")


def _equate_to_zero(context: SolvingContext, factor: Node, x: Sym) -> Relation:
    """A linear factor with rational coefficients is solved at once."""
    evaluate = context.new_evaluator(factor)
    ring = UnivariateRing(evaluate.scalar(x))
    value = evaluate.scalar(factor)
    is_linear = value.denominator.is_one() and value.numerator.total_degree() == 1
    if is_linear and value.generators == [ring.generator]:
        return Relation(x, "=", scalar_to_tree(ring.x - value / ring.leading_coefficient(value)))
    return Relation(factor, "=", ZERO)


def _solve_trigonometric(
    context: SolvingContext, relation: Relation, x: Sym
) -> Iterator[Transformation]:
    """Where x occurs only within one sine, cosine or tangent: isolate that, and then invert it."""
    functions = {
        part
        for part in walk(relation)
        if isinstance(part, Call)
        and part.name in trigonometric.SOLVABLE_FUNCTIONS
        and variables_of(part)
    }
    if len(functions) != 1 or relation.sign != "=":
        return
    function = functions.pop()
    left = replace_subtrees(relation.left, {function: _PLACEHOLDER})
    right = replace_subtrees(relation.right, {function: _PLACEHOLDER})
    if variables_of(left, right) != [_PLACEHOLDER.name]:
        return
    if left == _PLACEHOLDER and not variables_of(right):
        if solution := trigonometric.general_solution(function, right, x):
            yield solution
        return
    inner_context = replace(context, unknowns=[_PLACEHOLDER.name])
    for step in one_unknown_steps(inner_context, Relation(left, "=", right)):
        result = map_sides(step.result, partial(replace_subtrees, changes={_PLACEHOLDER: function}))
        yield Transformation(result, step.how.replace(_PLACEHOLDER.name, write(function)))


def _remove_radical(
    context: SolvingContext, relation: Relation, x: Sym
) -> Iterator[Transformation]:
    """Isolate a root or an absolute value, and then remove it by a power or by cases."""
    left, right = relation.left, relation.right
    terms = [*terms_of(left), *(-term for term in terms_of(right))]
    radical_terms = [term for term in terms if any(_is_radical(part, x) for part in walk(term))]
    if not radical_terms:
        return
    if is_inequality(relation):
        if isinstance(left, Call) and left.name == "abs":
            inside = left.arguments[0]
            bounds = Relation(-right, relation.sign, inside), Relation(inside, relation.sign, right)
            word = "and" if relation.sign in "<≤" else "or"
            yield Transformation(
                join_conditions(word, bounds), "An absolute value is a distance from zero."
            )
    elif left != strip_minus(radical_terms[0]):
        chosen = radical_terms[0]
        others = [term for term in terms if term is not chosen]
        other_side = total(others) if isinstance(chosen, Neg) else total(-term for term in others)
        if len(radical_terms) == 1:
            other_side = scalar_to_tree(context.new_evaluator(relation).scalar(other_side))
        how = "Get one root or absolute value alone on one side."
        yield Transformation(Relation(strip_minus(chosen), "=", other_side), how)
    elif isinstance(left, Call) and left.name == "abs":
        cases = join_conditions(
            "or", (Relation(left.arguments[0], "=", side) for side in (right, -right))
        )
        yield Transformation(cases, "What is between the bars is the other side, or its negative.")
    else:
        yield _raise_both_sides(context, relation)


def _is_radical(tree: Node, x: Sym) -> bool:
    """Is it a root or an absolute value of something with x in it?"""
    is_cube_root = isinstance(tree, Call) and tree.name == "cbrt"
    return (is_two_valued(tree) or is_cube_root) and x.name in variables_of(tree)


def _raise_both_sides(context: SolvingContext, equation: Relation) -> Transformation:
    functions = {part.name for part in walk(equation.left) if isinstance(part, Call)}
    if "cbrt" in functions and "sqrt" not in functions:
        power = 3
        how = "Cube both sides."
    else:
        power = 2
        how = "Square both sides. That can add solutions, so check them at the end."
    evaluate = context.new_evaluator(equation)
    left = scalar_to_tree(evaluate.scalar(equation.left) ** power)
    right = scalar_to_tree(evaluate.scalar(equation.right) ** power)
    return Transformation(Relation(left, "=", right), how)


def _invert_function(
    context: SolvingContext, relation: Relation, x: Sym
) -> Iterator[Transformation]:
    """Undo a square, an exponential or some logarithms."""
    if relation.sign != "=":
        return
    left, right = relation.left, relation.right
    if isinstance(left, Pow):
        is_square_of_sum = as_rational(left.exponent) == 2 and isinstance(left.base, Add)
        if is_square_of_sum and (as_rational(right) or 0) > 0:
            root = scalar_to_tree(context.new_evaluator().scalar(call("sqrt", right)))
            how = "Take the square root, with both signs."
            yield Transformation(Relation(left.base, "=", PlusMinus(root)), how)
        if not variables_of(left.base, right):
            yield _take_logarithms(context, left, right)
    calls = (part for part in walk(relation) if isinstance(part, Call))
    functions = {part.name for part in calls if x.name in variables_of(part)}
    if functions and functions <= {"ln", "log"}:
        yield from _exponentiate(context, relation, x)


def _take_logarithms(context: SolvingContext, power: Pow, value: Node) -> Transformation:
    evaluate = context.new_evaluator(power)
    if evaluate.numbers.sign(evaluate.scalar(value)) <= 0:
        return Transformation(NEVER, "A power of a positive number is always positive.")
    exponent = scalar_to_tree(evaluate.scalar(call("ln", value) / call("ln", power.base)))
    return Transformation(Relation(power.exponent, "=", exponent), "Take logarithms of both sides.")


def _exponentiate(context: SolvingContext, equation: Relation, x: Sym) -> Iterator[Transformation]:
    """ln(x) + ln(x + 1) = ln(6) becomes x² + x = 6."""
    evaluate = context.new_evaluator(equation)
    difference = evaluate.scalar(equation.left - equation.right)
    field = difference.field
    logarithm = next(g for g in difference.generators if x.name in variables_of(g.tree))
    coefficient = UnivariateRing(field.from_poly(logarithm.poly)).derivative(difference)
    if not coefficient.is_constant:
        return
    ratio = evaluate.numbers.function("exp", difference / coefficient)
    left = scalar_to_tree(field.from_poly(ratio.numerator))
    right = scalar_to_tree(field.from_poly(ratio.denominator))
    if not any(g.kind == "exp" and not g.is_constant for g in ratio.generators):
        how = (
            "Join the logarithms into one, and undo it. Check at the end that each logarithm has "
            "a value."
        )
        yield Transformation(Relation(left, "=", right), how)
