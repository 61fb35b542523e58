"""The givens of a problem, prepared for evaluation.

An equation is solved for one of its variables, which then counts as defined. Given a + b = 1, b
stands for 1 − a, so every value that is computed respects the equation. One that factorises
splits the problem into branches. All other givens are kept as conditions to test.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import FractionField
from geometry_core.cas.numbers.number_system import FunctionDefinition, NumberSystem
from geometry_core.cas.numbers.term_order import ordered_terms
from geometry_core.cas.numbers.to_tree import poly_to_tree, scalar_to_tree
from geometry_core.cas.numbers.values import coordinates
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Condition,
    Node,
    Relation,
    RootOf,
    Sym,
    as_rational,
    parts_of,
)
from geometry_core.protocol.deadline import Deadline

_MAX_BRANCHES = 16
_FIELD_CAPACITY = 128
# Determinants and traces show the size at once. An identity in products alone that holds in one
# size holds in the smaller ones, and may fail in a larger, where equations are too slow to solve.
_SMALL_SIZES = (2, 1)
_LARGE_SIZE = 6


@dataclass(frozen=True)
class SolutionBranch:
    """One family of solutions of the given equations."""

    system: NumberSystem  # Its definitions make the equations true.
    is_special: bool = False  # It lies where a divisor that was used in solving them is zero.


@dataclass(frozen=True)
class Assumptions:
    """The points that the givens allow: those of any branch at which all the conditions hold."""

    system: NumberSystem  # without the solved equations
    branches: tuple[SolutionBranch, ...]
    conditions: tuple[Condition, ...]
    # If the size of the matrices is open, the same givens in other sizes. A claim must hold in all.
    other_sizes: tuple["Assumptions", ...] = ()

    def with_definitions(
        self,
        *,
        definitions: Mapping[str, Node] | None = None,
        functions: Mapping[str, FunctionDefinition] | None = None,
        kinds: Mapping[str, str] | None = None,
    ) -> "Assumptions":
        """Add to the variables and functions of the system, and of every branch."""

        def extend(system: NumberSystem) -> NumberSystem:
            return replace(
                system,
                definitions={**system.definitions, **(definitions or {})},
                functions={**system.functions, **(functions or {})},
                kinds={**system.kinds, **(kinds or {})},
            )

        branches = tuple(replace(branch, system=extend(branch.system)) for branch in self.branches)
        other_sizes = tuple(
            other.with_definitions(definitions=definitions, functions=functions, kinds=kinds)
            for other in self.other_sizes
        )
        return Assumptions(extend(self.system), branches, self.conditions, other_sizes)


class _Pivot(NamedTuple):
    """The variable to solve a polynomial for, and the coefficients of its powers, lowest first."""

    name: str
    coefficients: list[MPoly]


def solve_givens(
    system: NumberSystem, givens: Sequence[Condition], deadline: Deadline
) -> Assumptions:
    """Solve the equations among the givens. If they have no solution, there are no branches.

    Raises `Undecided` if they cannot be solved, or have too many branches.
    """
    parts = [part for given in givens for part in parts_of(given, "and")]
    equations = [part for part in parts if isinstance(part, Relation) and part.sign == "="]
    branches = []
    for branch in _solve(SolutionBranch(system), list(map(_square_lengths, equations)), deadline):
        branches.append(branch)
        if len(branches) > _MAX_BRANCHES:
            raise Undecided
    conditions = tuple(part for part in parts if part not in equations)
    other_sizes = []
    if system.is_size_open:
        is_constrained = any("." in name for b in branches for name in b.system.definitions)
        sizes = _SMALL_SIZES if is_constrained else (*_SMALL_SIZES, _LARGE_SIZE)
        for size in sizes:
            resized = replace(system, matrix_size=size, is_size_open=False)
            other_sizes.append(solve_givens(resized, givens, deadline))
    return Assumptions(system, tuple(branches), conditions, tuple(other_sizes))


def _square_lengths(equation: Relation) -> Relation:
    """Square an equation such as |a| = |b| or |a| = 2, to be rid of the roots in the lengths."""

    def square(side: Node) -> Node | None:
        if isinstance(side, Call) and side.name in ("T", "abs"):
            return Call("norm", side.arguments)
        value = as_rational(side)
        return side**2 if value is not None and value > 0 else None

    left, right = square(equation.left), square(equation.right)
    return Relation(left, "=", right) if left and right else equation


def _solve(
    branch: SolutionBranch, equations: list[Relation], deadline: Deadline
) -> Iterator[SolutionBranch]:
    """Solve one equation that the branch does not yet satisfy, and recurse on each solution."""
    evaluate = exact_evaluator(branch.system, _FIELD_CAPACITY, deadline)
    field = evaluate.numbers.field
    try:
        differences = (evaluate.difference(e.left, e.right) for e in equations)
        parts = (part for difference in differences for part in coordinates(difference))
        unsolved = [part for part in parts if not evaluate.numbers.is_zero(part)]
    except Undefined:
        return
    if evaluate.numbers.assumed_signs:
        raise Undecided
    if not unsolved:
        yield branch
        return
    # Linear equations go first, because a root brought in early would complicate the others.
    chosen = next((part for part in unsolved if 1 in part.numerator.degrees()), unsolved[0])
    for factor, _ in factorise(field, chosen.numerator).factors:
        if field.from_poly(factor).is_constant or _is_positive_definite(field, factor):
            continue
        name, coefficients = _choose_pivot(field, factor)
        trees = tuple(poly_to_tree(field, coefficient) for coefficient in coefficients)
        leading = field.from_poly(coefficients[-1])
        if len(coefficients) == 2:
            value = scalar_to_tree(-field.from_poly(coefficients[0]) / leading)
        else:
            value = RootOf(trees, None)
        solved = replace(branch.system, definitions={**branch.system.definitions, name: value})
        yield from _solve(replace(branch, system=solved), equations, deadline)
        # That divided by the leading coefficient, so its zeros need a branch of their own. For
        # coordinates of vectors these are limits of the general case, and far too many to list.
        is_coordinate = "." in name
        if not leading.is_constant and len(equations) > 1 and not is_coordinate:
            special = [Relation(trees[-1], "=", ZERO), *equations]
            yield from _solve(replace(branch, is_special=True), special, deadline)


def _is_positive_definite(field: FractionField, poly: MPoly) -> bool:
    """Whether it is a positive number plus positive multiples of real squares, like x² + 1."""
    terms = ordered_terms(field, poly)
    has_constant_term = not terms[-1].powers
    return has_constant_term and all(
        coefficient > 0 and all(g.is_real and exponent % 2 == 0 for g, exponent in powers)
        for coefficient, powers in terms
    )


def _choose_pivot(field: FractionField, poly: MPoly) -> _Pivot:
    """The variable of lowest degree, and then of simplest leading coefficient.

    One that also occurs inside a function or a root cannot be solved for in this way.
    """
    generators = field.generators_in(poly)
    nested = set()
    for generator in generators:
        if generator.argument is not None:
            nested.update(generator.argument.generators)
        if generator.relation is not None:
            nested.update(field.generators_in(generator.relation))
    pivots = [
        _Pivot(generator.tree.name, field.coefficients(poly, generator))
        for generator in reversed(generators)
        if isinstance(generator.tree, Sym) and generator not in nested
    ]
    if not pivots:
        raise Undecided

    def cost(pivot: _Pivot) -> tuple[int, int]:
        leading = pivot.coefficients[-1]
        return len(pivot.coefficients), len(leading) + leading.total_degree()

    return min(pivots, key=cost)
