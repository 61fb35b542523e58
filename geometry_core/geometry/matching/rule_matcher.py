"""Finds the instance of a rule, or the few equations, that a student has in mind."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, combinations, permutations

import numpy as np

from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, paths_of
from geometry_core.geometry.kernel.knowledge import Knowledge, measures
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.kernel.step import Accepted, Instance, Lacking
from geometry_core.geometry.matching.assignments import (
    NOTHING_CHOSEN,
    Rows,
    as_rows,
    complete,
    join,
)
from geometry_core.geometry.matching.figure_index import scene_of
from geometry_core.geometry.matching.linear_combination import by_adding, by_algebra
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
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

_MOST_NEAR_MISSES = 60


class RuleMatcher:
    def __init__(
        self, knowledge: Knowledge, deadline: Deadline, suggestion: Instance | None = None
    ) -> None:
        """A suggested instance is tried first, to save the search."""
        self.knowledge, self.deadline = knowledge, deadline
        self.naming, self.figure = knowledge.naming, knowledge.figure
        self._suggestion = suggestion
        self._meant: dict[Atom, list[Instance]] = {}
        self._spelt: dict[tuple[Equation, str, int], tuple[list[Points], list[Points]]] = {}

    def justify(self, claim: Atom, rules: Iterable[Rule]) -> Accepted | list[Lacking]:
        """An accepted step by one of the rules, or else the instances that came nearest."""
        rules, near, further = list(rules), [], []
        if self._suggestion and self._suggestion.form.rule in rules:
            suggested = step.by_rule(claim, self._suggestion, self.knowledge)
            if isinstance(suggested, Accepted):
                return suggested
        for rule in rules:
            for outcome in self._outcomes(claim, rule):
                if isinstance(outcome, Accepted):
                    return outcome
                near.append(outcome)
        for meaning in self._meanings(claim) if any(rule.forms for rule in rules) else ():
            for rule in (rule for rule in rules if rule.forms):
                for outcome in self._outcomes(meaning.premises[0], rule):
                    if isinstance(outcome, Lacking):
                        further.append(outcome)
                    elif accepted := step.by_meaning(claim, outcome, meaning, self.knowledge):
                        return accepted
        return near or further

    def _outcomes(self, claim: Atom, rule: Rule) -> Iterator[Accepted | Lacking]:
        if rule is ALGEBRA and isinstance(claim, Equation):
            yield from filter(None, [by_algebra(claim, self.knowledge, self.deadline)])
        elif rule is ALGEBRA and isinstance(claim, Inequality):
            yield from filter(None, [by_adding(claim, self.knowledge, self.deadline)])
        elif rule is ALGEBRA and self.naming.incidence.names:
            # One name for a point may be substituted for another in any fact.
            yield from filter(None, [step.by_restating(claim, EARLIER, self.knowledge)])
        elif rule in (GIVEN, EARLIER, REFLEXIVE, FIGURE):
            accepted = step.by_restating(claim, rule, self.knowledge)
            yield from [accepted] if accepted else []
        elif rule.is_definition and (accepted := step.by_definition(claim, rule, self.knowledge)):
            yield accepted
        # A directed form reads less from the figure, so it is tried first.
        for form in sorted(rule.forms, key=lambda f: f.is_directed != is_directed(claim)):
            misses = 0
            for instance in self.instances(claim, form):
                self.deadline.check()
                outcome = step.by_rule(claim, instance, self.knowledge)
                misses += isinstance(outcome, Lacking)
                if isinstance(outcome, Accepted) or (outcome and misses <= _MOST_NEAR_MISSES):
                    yield outcome

    def _meanings(self, claim: Atom) -> list[Instance]:
        """The definitions that would give the claim from one fact that is true in the figure."""
        if claim not in self._meant and isinstance(claim, Equation):
            found: dict[Hashable, Instance] = {}
            for form in step.restatements(self.knowledge.strict):
                for instance in self.instances(claim, form):
                    key = self.naming.key(instance.premises[0])
                    if key not in found and step.by_rule(claim, instance, self.knowledge):
                        found[key] = instance
            self._meant[claim] = list(found.values())
        return self._meant.get(claim, [])

    def instances(self, claim: Atom, form: Form) -> Iterator[Instance]:
        """Those that are true in the figure, and whose conclusion is about the claim's parts."""
        conclusion = form.conclusion
        starts: Iterable[Rows | None] = ()
        if isinstance(claim, Equation) and isinstance(conclusion, Equation):
            slots = list(dict.fromkeys(quantities(conclusion)))
            if is_directed(claim) or not is_directed(conclusion):
                starts = chain([self._equation_rows(claim, slots)], self._cancelling(claim, slots))
        elif isinstance(claim, Inequality) and isinstance(conclusion, Inequality):
            starts = [
                self._equation_rows(claim.border, list(dict.fromkeys(quantities(conclusion))))
            ]
        elif isinstance(claim, Fact) and isinstance(conclusion, Fact):
            starts = [self._fact_rows(claim, conclusion)]
        statements = (*form.premises, *form.position, conclusion, *form.flat * self.figure.is_solid)
        for chosen in filter(None, starts):
            found = complete(statements, chosen, scene_of(self.figure), self.deadline)
            for row in found.array.tolist():
                yield Instance(form, tuple(self.figure.points[number] for number in row))

    def _rows(self, pattern: Points, spellings: Sequence[Points]) -> Rows:
        index = self.figure.index
        numbers = [[index[name] for name in spelling] for spelling in spellings]
        return as_rows(pattern, np.array(numbers, np.intp).reshape(-1, len(pattern)))

    def _fact_rows(self, claim: Fact, conclusion: Fact) -> Rows | None:
        if claim.kind in INCIDENCE_KINDS and conclusion.kind in INCIDENCE_KINDS:
            (mine, *_), (theirs, *_) = paths_of(claim), paths_of(conclusion)
            if mine.kind != theirs.kind:
                return None
            pool = set(claim.points)
            incidence = self.knowledge.incidence
            for path in incidence.lines if mine.kind == "line" else incidence.circles:
                if len(path.points & mine.points) >= (2 if mine.kind == "line" else 3):
                    pool |= path.points
            if mine.kind == "plane":
                pool = {*self.naming.plane(*incidence.triangle(claim.points) or claim.points[:3])}
            ordered = [*claim.points, *sorted(pool - set(claim.points))][:8]
            return self._rows(
                conclusion.points, list(permutations(ordered, len(conclusion.points)))
            )
        if claim.kind == conclusion.kind:
            return self._rows(conclusion.points, self.naming.spellings(claim))
        if conclusion.kind == "perpendicular_bisector" and claim.kind in (
            "perpendicular",
            "halves",
        ):
            return self._rows(conclusion.points, self.naming.spellings(claim))
        return None

    def _cancelling(self, claim: Equation, slots: list[Quantity]) -> Iterator[Rows]:
        """Two of a proportion's four lengths may be one shared side, which the claim leaves out."""
        if [slot.kind for slot in slots] != ["length"] * 4 or len(set(quantities(claim))) != 2:
            return
        sides = list(permutations(self.figure.points, 2))
        twice = [(*side, *again) for side in sides for again in (side, side[::-1])]
        for pair in combinations(slots, 2):
            if rows := self._equation_rows(claim, [slot for slot in slots if slot not in pair]):
                yield join(rows, self._rows(pair[0].points + pair[1].points, twice))

    def _equation_rows(self, claim: Equation, slots: list[Quantity]) -> Rows | None:
        """Each of these quantities of a conclusion is one of the claim's, or has a known value."""
        choices = [self._choices(claim, slot) for slot in slots]
        if not all(own or valued for own, valued in choices):
            return None
        own_measures = measures(self.naming.polynomial(claim))
        if own_measures and not any(own for own, _ in choices):
            return None
        rows = NOTHING_CHOSEN
        for slot, (own, valued) in sorted(
            zip(slots, choices, strict=True), key=lambda pair: -len(pair[0].points)
        ):
            self.deadline.check()
            rows = join(rows, self._rows(slot.points, own + valued))
            if not len(rows):
                return None
        return self._covering(rows, slots, claim)

    def _choices(self, claim: Equation, slot: Quantity) -> tuple[list[Points], list[Points]]:
        """The spellings that may fill a slot: the claim's own quantities, and valued ones."""
        key = (claim, slot.kind, len(slot.points))
        if key not in self._spelt:
            lifted = is_directed(claim)
            own = list(dict.fromkeys(map(self.naming.unknown, quantities(claim))))
            valued = {unknown for row in self.knowledge.numbers(lifted) for unknown in row[0]}
            own_spellings, valued_spellings = (
                [spelling for unknown in group for spelling in self._fitting(unknown, slot)]
                for group in (own, sorted(valued - set(own)))
            )
            self._spelt[key] = own_spellings, valued_spellings
        return self._spelt[key]

    def _fitting(self, unknown: Quantity, slot: Quantity) -> list[Points]:
        if unknown.kind == "directed" and slot.kind == "angle":
            spellings = self.naming.quantity_spellings(unknown)
            return [(b, a, d) for a, b, c, d in spellings if a == c]
        if (unknown.kind, len(unknown.points)) != (slot.kind, len(slot.points)):
            return []
        if unknown.kind == "directed" and len(set(slot.points)) == 4:
            return [unknown.points, unknown.points[2:] + unknown.points[:2]]
        return self.naming.quantity_spellings(unknown)

    def _covering(self, rows: Rows, slots: list[Quantity], claim: Equation) -> Rows:
        """Keep the rows that use each of the claim's quantities that has no known value."""
        lifted = is_directed(claim)
        valued = {unknown for row in self.knowledge.numbers(lifted) for unknown in row[0]}
        own = measures(self.naming.polynomial(claim))
        uses = {unknown: np.zeros(len(rows), bool) for unknown in own}
        for slot in slots:
            weights = 128 ** np.arange(len(slot.points))
            codes = rows.columns(slot.points) @ weights
            for unknown in own:
                if spellings := self._fitting(unknown, slot):
                    numbers = [[self.figure.index[name] for name in s] for s in spellings]
                    uses[unknown] |= (codes[:, None] == np.array(numbers) @ weights).any(1)
        keep = np.any([*uses.values()], axis=0) if uses else np.ones(len(rows), bool)
        for unknown in own - valued:
            keep &= uses[unknown]
        return Rows(rows.variables, rows.array[keep])
