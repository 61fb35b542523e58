"""The givens of a problem. Equations are solved, each for one coordinate; the rest are kept."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import FieldGenerator, FractionField
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Condition,
    Node,
    Relation,
    RootOf,
    Sym,
    parts_of,
    rational,
)
from geometry_core.protocol.deadline import Deadline

_MOST_BRANCHES = 16


@dataclass(frozen=True)
class SolvedCase:
    system: NumberSystem  # whose definitions make the equations true
    is_special: bool = False  # it lies where a divisor used in solving them vanishes


@dataclass(frozen=True)
class Assumptions:
    system: NumberSystem
    branches: tuple[SolvedCase, ...]
    conditions: tuple[Condition, ...]

    def defining(self, **changes: object) -> "Assumptions":
        """With more definitions, functions or kinds."""

        def extended(system: NumberSystem) -> NumberSystem:
            return replace(system, **{k: {**getattr(system, k), **v} for k, v in changes.items()})  # type: ignore[dict-item, arg-type]

        branches = tuple(
            replace(branch, system=extended(branch.system)) for branch in self.branches
        )
        return Assumptions(extended(self.system), branches, self.conditions)


def solve_givens(
    system: NumberSystem, givens: Sequence[Condition], deadline: Deadline
) -> Assumptions:
    """Raises `Undecided` if the equations cannot be solved."""
    flat = [part for given in givens for part in parts_of(given, "and")]
    equations = [part for part in flat if isinstance(part, Relation) and part.sign == "="]
    branches = []
    for branch in _solved(SolvedCase(system), list(map(_squared, equations)), deadline):
        branches.append(branch)
        if len(branches) > _MOST_BRANCHES:
            raise Undecided
    return Assumptions(
        system, tuple(branches), tuple(part for part in flat if part not in equations)
    )


def _squared(equation: Relation) -> Relation:
    """Lengths are equal when their squares are."""

    def square(side: Node) -> Node | None:
        if isinstance(side, Call) and side.name in ("T", "abs"):
            return Call("norm", side.arguments)
        return side**2 if (rational(side) or -1) >= 0 else None

    left, right = square(equation.left), square(equation.right)
    return Relation(left, "=", right) if left and right else equation


def _solved(
    branch: SolvedCase, equations: list[Relation], deadline: Deadline
) -> Iterator[SolvedCase]:
    evaluate = exact_evaluator(branch.system, 128, deadline)
    field = evaluate.numbers.field
    try:
        gaps = (evaluate.difference(e.left, e.right) for e in equations)
        parts = (part for gap in gaps for part in coordinates(gap))
        left = [part for part in parts if not evaluate.numbers.is_zero(part)]
    except Undefined:
        return
    if evaluate.numbers.assumed_signs:
        raise Undecided
    if not left:
        yield branch
        return
    # A root that is brought in early would be in the way of the rest.
    first = next((part for part in left if 1 in part.numerator.degrees()), left[0])
    for factor, _ in factorise(field, first.numerator)[1]:
        if field.from_poly(factor).is_constant or _is_definite(field, factor):
            continue
        letter, coefficients = _easiest(field, factor)
        trees = tuple(to_tree.poly_to_tree(field, part) for part in coefficients)
        if len(trees) == 2:
            value = scalar_to_tree(
                -field.from_poly(coefficients[0]) / field.from_poly(coefficients[1])
            )
        else:
            value = RootOf(trees, None)
        assert isinstance(letter.tree, Sym)
        definitions = {**branch.system.definitions, letter.tree.name: value}
        solved = replace(branch.system, definitions=definitions)
        yield from _solved(replace(branch, system=solved), equations, deadline)
        # Among vectors such special places are limits of the general one, and far too many.
        if (
            not field.from_poly(coefficients[-1]).is_constant
            and len(equations) > 1
            and "." not in letter.tree.name
        ):
            special = [Relation(trees[-1], "=", ZERO), *equations]
            yield from _solved(replace(branch, is_special=True), special, deadline)


def _is_definite(field: FractionField, poly: MPoly) -> bool:
    """A positive number plus real squares."""
    terms = ordered_terms(field, poly)
    are_squares = (size > 0 and all(g.is_real and n % 2 == 0 for g, n in p) for size, p in terms)
    return all(are_squares) and not terms[-1][1]


def _easiest(field: FractionField, poly: MPoly) -> tuple[FieldGenerator, list[MPoly]]:
    used = field.generators_in(poly)
    inside = {g for other in used if other.argument for g in other.argument.generators}
    inside |= {g for other in used if other.relation for g in field.generators_in(other.relation)}
    free = [g for g in used if isinstance(g.tree, Sym) and g not in inside]
    if not free:
        raise Undecided
    choices = [(letter, field.coefficients(poly, letter)) for letter in reversed(free)]
    return min(
        choices,
        key=lambda choice: (len(choice[1]), len(choice[1][-1]) + choice[1][-1].total_degree()),
    )


world_of = solve_givens  # FORWARD
Branch = SolvedCase  # FORWARD
