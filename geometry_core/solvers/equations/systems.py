"""Proposes the next step of solving a condition, which may be a system or have several cases."""

from collections.abc import Iterator
from contextlib import suppress

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.decisions.truth import holds_exactly
from geometry_core.cas.errors import ENGINE_FAILURES, Undecided
from geometry_core.cas.normal_forms.solved_form import (
    disjunctive_cases,
    is_solved,
    isolated_unknown,
    side_opposite,
)
from geometry_core.cas.numbers import linear_systems, to_tree
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import SCALAR_KINDS
from geometry_core.cas.numbers.to_tree import scalar_to_tree, value_to_tree
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.cas.numbers.values import ExactValue, coordinates
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    ZERO,
    Condition,
    Node,
    Relation,
    Sym,
    join_conditions,
    parts_of,
    strip_minus,
    substitute_variables,
    terms_of,
    variables_of,
)
from geometry_core.solvers.equations.context import SolvingContext, SolvingStep
from geometry_core.solvers.equations.one_unknown import one_unknown_steps


def solving_steps(context: SolvingContext, condition: Condition) -> Iterator[SolvingStep]:
    """Steps on the first case that is not in solved form, the best first. The others are kept."""
    cases = parts_of(condition, "or")
    for index, case in enumerate(cases):
        if not is_solved(case, context.unknowns):
            with suppress(*ENGINE_FAILURES):
                for step in _case_steps(context, case):
                    new_cases = [*cases[:index], step.result, *cases[index + 1 :]]
                    yield step._replace(result=join_conditions("or", dict.fromkeys(new_cases)))
            return


def _case_steps(context: SolvingContext, case: Condition) -> Iterator[SolvingStep]:
    """For one system: substitute, then work on one relation, then eliminate an unknown."""
    conjuncts = parts_of(case, "and")
    relations = [conjunct for conjunct in conjuncts if isinstance(conjunct, Relation)]
    if len(relations) < len(conjuncts):
        cases = join_conditions("or", disjunctive_cases(case))
        yield SolvingStep(cases, "There is more than one case here.", "Write out each by itself.")
        return
    if constant := next((relation for relation in relations if not variables_of(relation)), None):
        yield _decide_constant_relation(context, relations, constant)
        return
    kinds = {context.system.kind(name) for name in context.unknowns}
    if context.system.signature or "matrix" in kinds:
        with suppress(*ENGINE_FAILURES):
            yield _solve_by_components(context, relations)
        if not kinds.issubset(SCALAR_KINDS):
            return
    yield from _substitute_known_value(context, relations)
    unsolved = [r for r in relations if not isolated_unknown(r, context.unknowns)]
    for relation in sorted(unsolved, key=_difficulty):
        yield from _work_on_relation(context, relations, relation)
    yield from _eliminate_by_resultant(context, relations)


def _difficulty(relation: Relation) -> tuple[int, bool]:
    """Few variables are best, and then a term that can be isolated without dividing."""
    terms = (*terms_of(relation.left), *terms_of(relation.right))
    has_bare_variable = any(isinstance(strip_minus(term), Sym) for term in terms)
    return len(variables_of(relation)), not has_bare_variable


def _decide_constant_relation(
    context: SolvingContext, relations: list[Relation], constant: Relation
) -> SolvingStep:
    result: Condition = NEVER
    if holds_exactly(constant, context.new_evaluator()):
        result = join_conditions(
            "and", (relation for relation in relations if relation is not constant)
        )
    how = "No letter is left in it, so it is always true or never."
    return SolvingStep(result, f"Look at {write(constant)}.", how)


def _solve_by_components(context: SolvingContext, equations: list[Relation]) -> SolvingStep:
    """For unknown multivectors or matrices. Raises `Undecided` unless the system is linear."""
    evaluate = context.new_evaluator()
    unknowns = [evaluate(Sym(name)) for name in context.unknowns]
    generators = [part.generators[0] for unknown in unknowns for part in coordinates(unknown)]
    differences = [
        component
        for equation in equations
        for component in evaluate.difference_parts(equation.left, equation.right)
    ]
    rings = [
        UnivariateRing(evaluate.numbers.field.from_poly(generator.poly)) for generator in generators
    ]
    jacobian = [[ring.derivative(difference) for ring in rings] for difference in differences]
    if any(ring.involves(entry) for row in jacobian for entry in row for ring in rings):
        raise Undecided
    right_sides = [
        sum((entry * ring.x for entry, ring in zip(row, rings, strict=True)), start=-difference)
        for row, difference in zip(jacobian, differences, strict=True)
    ]
    result: Condition = NEVER
    if solution := linear_systems.solve_linear(jacobian, right_sides):
        components = iter(solution)
        solved = []
        for name, unknown in zip(context.unknowns, unknowns, strict=True):
            value = value_to_tree(_fill_coordinates(unknown, components), context.system)
            solved.append(Relation(Sym(name), "=", value))
        result = join_conditions("and", solved)
    how = (
        "Write everything in components, compare the two sides part by part, and solve that "
        "linear system."
    )
    return SolvingStep(result, "The unknown occurs only to the first power.", how)


def _fill_coordinates(like: ExactValue, components: Iterator[Scalar]) -> ExactValue:
    """A value of the same form, with its coordinates taken from `components`."""
    if isinstance(like, Matrix):
        return like.map_cells(lambda _: next(components))
    if isinstance(like, Multivector):
        return like.map_parts(lambda _: next(components))
    return next(components)


def _substitute_known_value(
    context: SolvingContext, relations: list[Relation]
) -> Iterator[SolvingStep]:
    """Use the simplest equation "x = …" whose unknown still occurs in another relation."""
    equations = [relation for relation in relations if relation.sign == "="]
    for source in sorted(equations, key=lambda equation: len(variables_of(equation))):
        name = isolated_unknown(source, context.unknowns)
        if name and any(r is not source and name in variables_of(r) for r in relations):
            value = side_opposite(source, name)
            conjuncts = [
                relation if relation is source else _substitute(context, relation, name, value)
                for relation in relations
            ]
            result = (
                NEVER if NEVER in conjuncts else join_conditions("and", dict.fromkeys(conjuncts))
            )
            look = f"You know that {write(source)}."
            yield SolvingStep(result, look, f"Put that in for {name} in the rest.")
            return


def _substitute(context: SolvingContext, relation: Relation, name: str, value: Node) -> Condition:
    """The relation with the value put in, and decided or worked out where that is then possible."""
    if name not in variables_of(relation):
        return relation
    left = substitute_variables(relation.left, {name: value})
    right = substitute_variables(relation.right, {name: value})
    evaluate = context.new_evaluator(left, right)
    is_constant = not variables_of(left, right)
    if is_constant or (relation.sign == "=" and evaluate.difference(left, right) == 0):
        return ALWAYS if holds_exactly(Relation(left, relation.sign, right), evaluate) else NEVER
    if isinstance(left, Sym) and not context.unknowns_in(right):
        right = scalar_to_tree(evaluate.scalar(right))
    return Relation(left, relation.sign, right)


def _work_on_relation(
    context: SolvingContext, relations: list[Relation], relation: Relation
) -> Iterator[SolvingStep]:
    """If the relation splits into cases, each of them keeps the rest of the system."""
    if len(context.unknowns_in(relation)) == 1:
        steps = one_unknown_steps(context, relation)
    else:
        steps = _isolate_or_factor(context, relation)
    index = relations.index(relation)
    others = [other for other in relations if other is not relation]
    for step in steps:
        systems = (
            join_conditions("and", [*others[:index], case, *others[index:]])
            for case in parts_of(step.result, "or")
        )
        yield step._replace(result=join_conditions("or", systems))


def _isolate_or_factor(context: SolvingContext, relation: Relation) -> Iterator[SolvingStep]:
    """Solve an equation in several unknowns for one in which it is linear, or else factor it."""
    evaluate = context.new_evaluator(relation)
    polynomial = _numerator_of_difference(evaluate, relation)
    rings = [UnivariateRing(evaluate.scalar(Sym(name))) for name in reversed(context.unknowns)]
    linear_rings = [ring for ring in rings if ring.degree(polynomial) == 1]
    if relation.sign != "=":
        return

    def awkwardness(ring: UnivariateRing) -> tuple[bool, bool]:
        """A coefficient of ±1 is best, and then any constant."""
        coefficient = ring.leading_coefficient(polynomial)
        return not coefficient.is_constant, coefficient**2 != 1

    look = f"Look at {write(relation)}."
    for ring in sorted(linear_rings, key=awkwardness):
        constant, coefficient = ring.coefficients(polynomial)
        unknown = ring.generator.tree
        solved = Relation(unknown, "=", scalar_to_tree(-constant / coefficient))
        yield SolvingStep(solved, look, f"Solve it for {write(unknown)}.")
    _, factors = factorise(polynomial.field, polynomial.numerator)
    if len(factors) > 1:
        trees = (to_tree.poly_to_tree(polynomial.field, factor) for factor, _ in factors)
        cases = join_conditions("or", (Relation(tree, "=", ZERO) for tree in trees))
        yield SolvingStep(cases, look, "Bring it all to one side, and factor it.")


def _eliminate_by_resultant(
    context: SolvingContext, relations: list[Relation]
) -> Iterator[SolvingStep]:
    """Add to the system the resultant of two equations that share an unknown."""
    equations = [relation for relation in relations if relation.sign == "="]
    evaluate = context.new_evaluator(*equations)
    polynomials = [_numerator_of_difference(evaluate, equation) for equation in equations]
    if len(polynomials) < 2:
        return
    for name in reversed(context.unknowns):
        ring = UnivariateRing(evaluate.scalar(Sym(name)))
        with_unknown = [polynomial for polynomial in polynomials if ring.involves(polynomial)]
        if len(with_unknown) < 2:
            continue
        resultant = ring.resultant(with_unknown[0], with_unknown[1])
        if resultant != 0:
            consequence = Relation(scalar_to_tree(ring.normalise(resultant)), "=", ZERO)
            yield SolvingStep(
                join_conditions("and", [*relations, consequence]),
                f"Two equations both hold {name}.",
                f"Combine them so that {name} drops out.",
            )


def _numerator_of_difference(evaluate: ExactEvaluator, relation: Relation) -> Scalar:
    difference = evaluate.scalar(relation.left - relation.right)
    return difference.field.from_poly(difference.numerator)
