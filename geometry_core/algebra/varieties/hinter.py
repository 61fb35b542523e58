"""Proposes the next line under Decompose: drop a case, close it, or split it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.algebra.common import messages
from geometry_core.algebra.varieties.line_parser import VarietyCase, display_cases
from geometry_core.algebra.varieties.task import (
    DecompositionState,
    DecompositionTask,
    find_redundant_case,
)
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.polynomials import components
from geometry_core.cas.polynomials.groebner import groebner_basis
from geometry_core.cas.polynomials.varieties import LocallyClosedSet, bounded_product
from geometry_core.cas.rings import distinct, initial_of, irreducible_factors
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Relation
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion

_MAX_WRITTEN_TERMS = 45  # in one case
# A longer Gröbner basis is unlikely to be thinned out to something that can be written.
_MAX_BASIS_TERMS = 4 * _MAX_WRITTEN_TERMS


class _Refinement(NamedTuple):
    """The cases that replace one case, and how to find them."""

    cases: list[VarietyCase]
    how: str


@dataclass(frozen=True)
class DecompositionHinter:
    task: DecompositionTask

    def steps(self, state: DecompositionState, deadline: Deadline) -> Iterator[Suggestion]:
        """Undo any Let, then drop a redundant case, then refine each case in turn."""
        if state.uses_let_variables:
            cases = [
                self._to_case(s.equations, None if s.nonzero.is_constant() else s.nonzero)
                for s in state.sets
            ]
            look, how = messages.RESTORE_VARIABLES_LOOK, messages.RESTORE_VARIABLES_HOW
            yield Suggestion(display_cases(cases).text, look, how)
        if (redundant := find_redundant_case(state.sets, deadline)) is not None:
            how = "It has no zeros that another case lacks. Drop it."
            yield _suggest(state.cases, redundant, _Refinement([], how))
        for index, (case, points) in enumerate(zip(state.cases, state.sets, strict=True)):
            for refinement in self._refinements(case, points, deadline):
                yield _suggest(state.cases, index, refinement)
        how = "None can. Write the system as your answer."
        yield Suggestion(display_cases(state.cases).text, "Can any case be split?", how)

    def outlook(self, state: DecompositionState) -> str:
        return (
            "The work is finished when each case is irreducible over the rationals, and none lies "
            "inside another."
        )

    def _refinements(
        self, case: VarietyCase, points: LocallyClosedSet, deadline: Deadline
    ) -> Iterator[_Refinement]:
        """Close a case that has an inequation. Split any other by the factors of some equation."""
        if not points.nonzero.is_constant():
            how = "Take its closure: the whole has every limit of its points."
            yield _Refinement([replace(case, is_closure=True)], how)
            return
        equations = points.equations
        if reducible := [p for p in equations if components.is_reducible(p)]:
            yield self._split_by_factors(min(reducible, key=len), equations, deadline)
        split = self.task.irreducibility_of(points, deadline)
        if isinstance(split, components.Irreducible):
            return
        if split.kind == "factors":
            how = "Combine the equations so as to remove letters, until you reach one that factors."
            with_product = self._shortest_case([split.poly, *equations], deadline, split.poly)
            yield _Refinement([with_product], how)
        else:
            yield from self._split_by_initial(split.poly, points, deadline)

    def _split_by_factors(
        self, reducible: IntegerMPoly, equations: Sequence[IntegerMPoly], deadline: Deadline
    ) -> _Refinement:
        others = [equation for equation in equations if equation is not reducible]
        factors = irreducible_factors(reducible)
        cases = [self._shortest_case([factor, *others], deadline) for factor in factors]
        factored = write(self.task.ring.to_tree(reducible, factored=True))
        how = f"{factored} is a product. Take each factor in turn, and tidy the rest."
        return _Refinement(cases, how)

    def _split_by_initial(
        self, factor: IntegerMPoly, variety: LocallyClosedSet, deadline: Deadline
    ) -> Iterator[_Refinement]:
        """Wu's zero decomposition: the part where a factor of an initial vanishes, and the rest.

        The closure of the rest is offered in three forms: by its own equations if they are short,
        by a characteristic set, and by the equations at hand.
        """
        ring, equations = self.task.ring, variety.equations
        chain = components.characteristic_set(groebner_basis(equations, deadline))[::-1]
        initials = distinct(f for member in chain for f in irreducible_factors(initial_of(member)))
        degenerate = self._shortest_case([factor, *equations], deadline)
        how = (
            f"In triangular form, {write(ring.to_tree(ring.normalise(factor)))} divides a leading "
            "coefficient. Make one case where it is 0, and take the closure of the rest."
        )
        saturated = variety.where(nonzero=factor).closure(deadline).equations
        if sum(map(len, saturated)) <= _MAX_WRITTEN_TERMS:
            yield _Refinement([self._shortest_case(saturated, deadline), degenerate], how)
        triangular = self._to_case(chain, bounded_product(initials, ring.context))
        yield _Refinement([triangular, degenerate], how)
        yield _Refinement([self._to_case(equations, factor), degenerate], how)

    def _shortest_case(
        self,
        equations: Sequence[IntegerMPoly],
        deadline: Deadline,
        required: IntegerMPoly | None = None,
    ) -> VarietyCase:
        """Short equations with the same zeros, chosen from these and from their Gröbner basis.

        Redundant equations are dropped greedily, the longest first. `required` always stays.
        """
        basis = groebner_basis(equations, deadline)[::-1]
        kept = list(equations)
        if sum(map(len, basis)) <= _MAX_BASIS_TERMS:
            kept = distinct([*([] if required is None else [required]), *basis, *equations])
        for candidate in sorted(kept, key=lambda p: (-len(p), p in basis, -p.total_degree())):
            others = [other for other in kept if other is not candidate]
            where_only_it_fails = LocallyClosedSet(tuple(others), candidate)
            if candidate is not required and where_only_it_fails.is_empty(deadline):
                kept = others
        return self._to_case(kept)

    def _to_case(
        self, equations: Sequence[IntegerMPoly], nonzero: IntegerMPoly | None = None
    ) -> VarietyCase:
        """With `nonzero`, the closure of the part where that polynomial does not vanish."""
        ring = self.task.ring
        sides = (ring.to_tree(ring.normalise(p), components.is_reducible(p)) for p in equations)
        relations = tuple(Relation(side, "=", ZERO) for side in sides)
        if nonzero is None:
            return VarietyCase(relations)
        inequation = Relation(ring.to_tree(ring.normalise(nonzero), factored=True), "≠", ZERO)
        return VarietyCase((*relations, inequation), is_closure=True)


def _suggest(cases: Sequence[VarietyCase], index: int, refinement: _Refinement) -> Suggestion:
    line = display_cases([*cases[:index], *refinement.cases, *cases[index + 1 :]]).text
    subject = f"case {index + 1}" if len(cases) > 1 else "the system"
    return Suggestion(line, f"Look at {subject}.", refinement.how)
