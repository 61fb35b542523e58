"""A system to be decomposed, the state of the work on it, and the tests of its cases."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.varieties.line_parser import VarietyCase, display_cases, read_cases
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.polynomials.components import Irreducible, Split, decide_irreducible
from geometry_core.cas.polynomials.named_ring import NamedRing
from geometry_core.cas.polynomials.varieties import LocallyClosedSet, bounded_product
from geometry_core.expressions.tree import variables_of
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

_OPENING_SECONDS = 3


@dataclass(frozen=True)
class DecompositionState:
    names: NameScope
    cases: tuple[VarietyCase, ...]  # of the last line, or at first of the task
    sets: tuple[LocallyClosedSet, ...]  # the points of each case
    seen: LineKeys = frozenset()  # the texts of the lines, other than the task's
    is_complete: bool = False

    @property
    def uses_let_variables(self) -> bool:
        return not self.names.are_original(*(r for case in self.cases for r in case.relations))


class DecompositionTask:
    def __init__(self, setting: AlgebraSetting) -> None:
        system = setting.system
        is_over_reals = "real" in setting.over.lower()
        if system.signature or system.matrix_size or setting.conditions or is_over_reals:
            raise ReadError(
                "Decompose: is over the complex numbers, and its givens are definitions."
            )
        cases = read_cases(TypedLine(setting.entry.text, 0), setting.vocabulary)
        variables = _ascending_variables(setting, cases)
        self.ring = NamedRing(variables[::-1])
        sets = self.sets_of(cases, system, Deadline.after(_OPENING_SECONDS))
        names = NameScope(setting.assumptions, setting.line_vocabulary(variables))
        self.start = DecompositionState(names, tuple(cases), sets)
        self.goal = display_cases(cases)
        self._irreducibility: dict[Hashable, Irreducible | Split] = {}

    def sets_of(
        self, cases: Sequence[VarietyCase], system: NumberSystem, deadline: Deadline
    ) -> tuple[LocallyClosedSet, ...]:
        """Raises `ReadError` unless every side is a rational function over the rationals."""
        return tuple(self._set_of(case, system, deadline) for case in cases)

    def irreducibility_of(
        self, variety: LocallyClosedSet, deadline: Deadline
    ) -> Irreducible | Split:
        """A proof of it, or a way to split the variety. Results are kept, since this is slow."""
        if variety.key not in self._irreducibility:
            self._irreducibility[variety.key] = decide_irreducible(variety, deadline)
        return self._irreducibility[variety.key]

    def _set_of(
        self, case: VarietyCase, system: NumberSystem, deadline: Deadline
    ) -> LocallyClosedSet:
        """A relation with a quotient in it holds only where the divisors are not zero."""
        equations: list[IntegerMPoly] = []
        inequations: list[IntegerMPoly] = []
        for relation in case.relations:
            difference = calculus.expand_definitions(relation.left - relation.right, system)
            try:
                numerator, divisors = self.ring.numerator_and_divisors(difference, deadline)
            except NotPolynomial:
                raise ReadError(
                    "Here each side is a polynomial with rational coefficients, or a quotient of "
                    "two."
                ) from None
            if relation.sign != "=":
                inequations.append(numerator)
            elif numerator != 0:
                equations.append(numerator)
            inequations += [divisor for divisor in divisors if not divisor.is_constant()]
        points = LocallyClosedSet(tuple(equations), bounded_product(inequations, self.ring.context))
        return points.closure(deadline) if case.is_closure else points


def find_redundant_case(sets: Sequence[LocallyClosedSet], deadline: Deadline) -> int | None:
    """The index of the last set that is empty or lies inside one of the others."""
    for index in reversed(range(len(sets))):
        others = (*sets[:index], *sets[index + 1 :])
        if sets[index].is_empty(deadline):
            return index
        if any(not sets[index].outside([other], deadline) for other in others):
            return index
    return None


def _ascending_variables(setting: AlgebraSetting, cases: Sequence[VarietyCase]) -> list[str]:
    """In the order given under For:, or else by letter and then by subscript."""
    relations = (relation for case in cases for relation in case.relations)
    differences = (calculus.expand_definitions(r.left - r.right, setting.system) for r in relations)
    variables = variables_of(*differences)
    given_order = setting.text_under("for").replace(",", " ").replace("<", " ").split()
    if not variables or (given_order and sorted(given_order) != sorted(variables)):
        raise ReadError("Decompose: needs letters, and For: lists them all, the lowest first.")
    return given_order or sorted(variables, key=lambda v: (v.rstrip("0123456789"), len(v), v))
