"""Finds the instances of a rule's form whose conclusion could be a given claim.

The conclusion is first unified with the claim, in every way of writing the claim. The form's other
variables are then filled in from the figure.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, paths_of
from geometry_core.geometry.kernel.knowledge import Knowledge, measures
from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.kernel.step import RuleInstance
from geometry_core.geometry.matching.assignments import complete_assignments
from geometry_core.geometry.matching.figure_index import index_figure
from geometry_core.geometry.matching.joins import (
    NOTHING_CHOSEN,
    Assignments,
    join,
    match_pattern,
    pack_rows,
)
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Points,
    Quantity,
    is_directed,
    quantities,
)
from geometry_core.protocol.deadline import Deadline

_MAX_POINTS_PERMUTED = 8


class _SlotFillers(NamedTuple):
    """The tuples of points that may stand for one quantity (a slot) of a rule's conclusion."""

    from_claim: list[Points]  # they name a quantity of the claim
    with_values: list[Points]  # they name another quantity, whose value is known


class InstanceFinder:
    def __init__(self, knowledge: Knowledge, deadline: Deadline) -> None:
        self._knowledge = knowledge
        self._canonicalizer = knowledge.canonicalizer
        self._figure = knowledge.figure
        self._deadline = deadline
        self._fillers: dict[tuple[Equation, str, int], _SlotFillers] = {}

    def instances(self, claim: Atom, form: Form) -> Iterator[RuleInstance]:
        """Those that are true in the figure, and whose conclusion is about the claim's parts.

        Whether their premises are known is not asked here. Raises `OutOfTime`.
        """
        figure = self._figure
        statements = (*form.premises, *form.position, form.conclusion)
        if figure.is_solid:
            statements += form.coplanarity
        for chosen in filter(None, self._unify(claim, form.conclusion)):
            rows = complete_assignments(statements, chosen, index_figure(figure), self._deadline)
            for row in rows.array.tolist():
                yield RuleInstance(form, tuple(figure.points[number] for number in row))

    def _unify(self, claim: Atom, conclusion: Atom) -> Iterator[Assignments | None]:
        """Tables of assignments to the conclusion's variables, under which it may say the claim."""
        if isinstance(claim, Fact) and isinstance(conclusion, Fact):
            yield self._unify_fact(claim, conclusion)
        elif isinstance(claim, Inequality) and isinstance(conclusion, Inequality):
            yield self._fill_slots(claim.border, _slots_of(conclusion))
        elif isinstance(claim, Equation) and isinstance(conclusion, Equation):
            if is_directed(conclusion) and not is_directed(claim):
                return
            slots = _slots_of(conclusion)
            yield self._fill_slots(claim, slots)
            yield from self._fill_with_shared_side(claim, slots)

    def _assignments(self, pattern: Points, tuples: Sequence[Points]) -> Assignments:
        number_of = self._figure.index
        rows = [[number_of[name] for name in points] for points in tuples]
        return match_pattern(pattern, np.array(rows, np.intp).reshape(-1, len(pattern)))

    def _unify_fact(self, claim: Fact, conclusion: Fact) -> Assignments | None:
        if claim.kind in INCIDENCE_KINDS and conclusion.kind in INCIDENCE_KINDS:
            if paths_of(claim)[0].kind != paths_of(conclusion)[0].kind:
                return None
            points = self._points_on_same_path(claim)[:_MAX_POINTS_PERMUTED]
            tuples = list(permutations(points, len(conclusion.points)))
            return self._assignments(conclusion.points, tuples)
        is_half_of_conclusion = conclusion.kind == "perpendicular_bisector" and claim.kind in (
            "perpendicular",
            "halves",
        )
        if claim.kind == conclusion.kind or is_half_of_conclusion:
            return self._assignments(conclusion.points, self._canonicalizer.names_of_fact(claim))
        return None

    def _points_on_same_path(self, claim: Fact) -> list[str]:
        """The claim's points, then the others known to be on its line, circle or plane."""
        path = paths_of(claim)[0]
        incidence = self._knowledge.incidence
        points: set[str] = set()
        if path.kind == "plane":
            triangle = incidence.triangle(claim.points) or claim.points[:3]
            points.update(self._canonicalizer.plane(*triangle))
        else:
            known_paths = incidence.lines if path.kind == "line" else incidence.circles
            points_to_fix_it = 2 if path.kind == "line" else 3
            for known in known_paths:
                if len(known.points & path.points) >= points_to_fix_it:
                    points |= known.points
        return [*claim.points, *sorted(points - set(claim.points))]

    def _fill_with_shared_side(
        self, claim: Equation, slots: list[Quantity]
    ) -> Iterator[Assignments]:
        """Two of a proportion's four lengths may be one shared side, which the claim leaves out."""
        if [slot.kind for slot in slots] != ["length"] * 4 or len(set(quantities(claim))) != 2:
            return
        sides = permutations(self._figure.points, 2)
        side_twice = [(*side, *again) for side in sides for again in (side, side[::-1])]
        for first, second in combinations(slots, 2):
            others = [slot for slot in slots if slot not in (first, second)]
            if rows := self._fill_slots(claim, others):
                yield join(rows, self._assignments(first.points + second.points, side_twice))

    def _fill_slots(self, claim: Equation, slots: list[Quantity]) -> Assignments | None:
        """Assignments that make each slot a quantity of the claim, or one with a known value."""
        fillers = {slot: self._fillers_for(claim, slot) for slot in slots}
        if not all(each.from_claim or each.with_values for each in fillers.values()):
            return None
        has_measures = bool(measures(self._canonicalizer.polynomial(claim)))
        if has_measures and not any(each.from_claim for each in fillers.values()):
            return None
        rows = NOTHING_CHOSEN
        for slot in sorted(slots, key=lambda slot: -len(slot.points)):
            self._deadline.check()
            tuples = fillers[slot].from_claim + fillers[slot].with_values
            rows = join(rows, self._assignments(slot.points, tuples))
            if not len(rows):
                return None
        return self._keep_covering(rows, slots, claim)

    def _fillers_for(self, claim: Equation, slot: Quantity) -> _SlotFillers:
        key = (claim, slot.kind, len(slot.points))
        if key not in self._fillers:
            in_claim = dict.fromkeys(map(self._canonicalizer.unknown, quantities(claim)))
            with_values = sorted(self._unknowns_with_values(claim) - set(in_claim))
            self._fillers[key] = _SlotFillers(
                [points for unknown in in_claim for points in self._names_for(unknown, slot)],
                [points for unknown in with_values for points in self._names_for(unknown, slot)],
            )
        return self._fillers[key]

    def _unknowns_with_values(self, claim: Equation) -> set[Quantity]:
        values = self._knowledge.numbers(is_directed(claim))
        return {unknown for value in values for unknown in value[0]}

    def _names_for(self, unknown: Quantity, slot: Quantity) -> list[Points]:
        """The tuples of points that name the unknown as a quantity of the slot's kind."""
        if unknown.kind == "directed" and slot.kind == "angle":
            names = self._canonicalizer.names_of_quantity(unknown)
            return [(b, a, d) for a, b, c, d in names if a == c]
        if (unknown.kind, len(unknown.points)) != (slot.kind, len(slot.points)):
            return []
        if unknown.kind == "directed" and len(set(slot.points)) == 4:
            return [unknown.points, unknown.points[2:] + unknown.points[:2]]
        return self._canonicalizer.names_of_quantity(unknown)

    def _keep_covering(
        self, rows: Assignments, slots: list[Quantity], claim: Equation
    ) -> Assignments:
        """The rows that use some quantity of the claim, and all of them that have no value."""
        in_claim = measures(self._canonicalizer.polynomial(claim))
        if not in_claim:
            return rows
        number_of = self._figure.index
        is_used = {unknown: np.zeros(len(rows), bool) for unknown in in_claim}
        for slot in slots:
            filled = pack_rows(rows.columns(slot.points))
            for unknown in in_claim:
                if names := self._names_for(unknown, slot):
                    numbers = np.array([[number_of[name] for name in points] for points in names])
                    is_used[unknown] |= (filled[:, None] == pack_rows(numbers)).any(1)
        keep = np.any([*is_used.values()], axis=0)
        for unknown in in_claim - self._unknowns_with_values(claim):
            keep &= is_used[unknown]
        return Assignments(rows.variables, rows.array[keep])


def _slots_of(conclusion: Equation | Inequality) -> list[Quantity]:
    return list(dict.fromkeys(quantities(conclusion)))
