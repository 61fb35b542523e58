"""Proves inequalities.

A linear program writes the goal as a sum of things that are true in the figure. Each of them is
then proved. One that cannot be is struck out, and the program is run again.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from geometry_core.geometry.kernel import step
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.polynomials import TooLarge, combine
from geometry_core.geometry.kernel.step import MOST_COMBINED, Accepted, Instance
from geometry_core.geometry.matching.assignments import everywhere
from geometry_core.geometry.matching.figure_index import scene_of
from geometry_core.geometry.matching.linear_combination import Summand, by_adding, shares_of
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.prover.saturation import derive
from geometry_core.geometry.prover.school_equations import Unwritable, inequality_from
from geometry_core.geometry.prover.traceback import PlanStep
from geometry_core.geometry.rules import CHAPTERS, RULES
from geometry_core.geometry.terms.parts import segments
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Quantity,
    is_directed,
    quantities,
)

_SUMS = ("segment addition", "angle addition", "angles on a straight line")
_RULES = (*CHAPTERS["Inequalities"], *(RULES[n] for n in (*_SUMS, "angle sum of a triangle")))
_DEEPEST = 2  # inequalities that are premises of inequalities
_MOST_TRIES = 12
_MOST_OF_A_FORM = 600


class _Lemma(NamedTuple):
    claim: Atom
    summand: Summand
    instance: Instance | None = None


@dataclass(frozen=True)
class _Work:
    knowledge: Knowledge
    moves: tuple[PlanStep, ...] = ()

    @property
    def next_number(self) -> int:
        return 1 + max((n for item in self.knowledge.written for n in item.lines), default=0)

    def with_moves(self, moves: Sequence[PlanStep]) -> "_Work":
        known = [Known(move.statement, frozenset({move.number}), False) for move in moves]
        return _Work(self.knowledge.extended(known), (*self.moves, *moves))

    def with_step(self, outcome: object, instance: Instance | None = None) -> "_Work | None":
        if not isinstance(outcome, Accepted):
            return None
        return self.with_moves([PlanStep(self.next_number, outcome.claim, outcome, instance)])


def derive_inequalities(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask
) -> list[PlanStep] | None:
    search, work = _Search(knowledge, task), _Work(knowledge)
    for goal in goals:
        if not (done := search.shown(goal, work, ())):
            return None
        is_said = any(move.statement == goal for move in done.moves)
        work = done if is_said else done.with_moves([PlanStep(done.next_number, goal, None)])
    return list(work.moves)


class _Search:
    def __init__(self, knowledge: Knowledge, task: SearchTask) -> None:
        self._task, self._key = task, knowledge.naming.key
        found = sorted(_lemmas(knowledge, task), key=lambda lemma: lemma.summand.price)
        self._lemmas: dict[Hashable, _Lemma] = {}
        for lemma in found:
            premises = lemma.instance.premises if lemma.instance else ()
            self._lemmas.setdefault((self._key(lemma.claim), *map(self._key, premises)), lemma)

    def shown(self, goal: Atom, work: _Work, pending: tuple[Hashable, ...]) -> _Work | None:
        """`pending` are the inequalities that are waiting for this one."""
        self._task.deadline.check()
        if work.knowledge.support(goal) is not None:
            return work
        if not isinstance(goal, Inequality):
            with suppress(Unwritable, TooLarge):
                moves = derive(work.knowledge, [goal], self._task)
                return work.with_moves(moves) if moves else None
            return None
        excess = work.knowledge.naming.excess(goal)
        if not excess or self._key(goal) in pending or len(pending) > _DEEPEST:
            return None
        usable = {
            name: lemma
            for name, lemma in self._lemmas.items()
            if len(pending) < _DEEPEST or not _open_inequalities(lemma, work.knowledge)
        }
        for _ in range(_MOST_TRIES):
            names = list(usable)
            shares = shares_of(excess, [usable[name].summand for name in names], work.knowledge)
            if shares is None:
                return None
            parts, later = [(usable[names[place]], share) for place, share in shares.items()], work
            for place, (lemma, _) in zip(shares, parts, strict=True):
                if len(parts) == 1 and self._key(lemma.claim) == self._key(goal):
                    lemma = lemma._replace(claim=goal)
                if not (further := self._proved(lemma, later, (*pending, self._key(goal)))):
                    del usable[names[place]]
                    if not lemma.instance:
                        self._lemmas.pop(names[place], None)
                    break
                later = further
            else:
                return self._added_up(goal, parts, later)
        return None

    def _proved(self, lemma: _Lemma, work: _Work, pending: tuple[Hashable, ...]) -> _Work | None:
        if self._key(lemma.claim) in work.knowledge.by_key:
            return work
        if not lemma.instance:
            return self.shown(lemma.claim, work, pending)
        for premise in lemma.instance.premises:
            if not (later := self.shown(premise, work, pending)):
                return None
            work = later
        return work.with_step(
            step.by_rule(lemma.claim, lemma.instance, work.knowledge), lemma.instance
        )

    def _added_up(
        self, goal: Inequality, parts: list[tuple[_Lemma, Fraction]], work: _Work
    ) -> _Work | None:
        """With partial sums, each as short as may be, while there are too many for one line."""
        if work.knowledge.support(goal) is not None:
            return work
        terms = [
            Summand(combine([(share, lemma.summand.polynomial)]), lemma.summand.is_positive)
            for lemma, share in parts
        ]
        while not (accepted := by_adding(goal, work.knowledge, self._task.deadline)):
            groups = (
                group
                for size in range(MOST_COMBINED, 1, -1)
                for group in combinations(terms, size)
                if any(term.is_positive for term in group)
            )
            sums = [(combine((1, term.polynomial) for term in group), group) for group in groups]
            if len(terms) <= MOST_COMBINED or not sums:
                return None
            total, group = min(sums, key=lambda pair: len(pair[0]) - len(pair[1]))
            partial = by_adding(inequality_from(total), work.knowledge, self._task.deadline)
            if not (later := work.with_step(partial)):
                return None
            work, terms = later, [Summand(total, True), *(t for t in terms if t not in group)]
        return work.with_step(accepted)


def _open_inequalities(lemma: _Lemma, knowledge: Knowledge) -> bool:
    premises = lemma.instance.premises if lemma.instance else ()
    return any(isinstance(p, Inequality) and knowledge.support(p) is None for p in premises)


def _lemmas(knowledge: Knowledge, task: SearchTask) -> Iterator[_Lemma]:
    naming, figure = knowledge.naming, knowledge.figure
    stroked = {naming.line(*pair) for pair in task.drawn if len(pair) == 2}

    def lemma(claim: Atom, price: float, instance: Instance | None = None) -> Iterator[_Lemma]:
        assert not isinstance(claim, Fact)
        own = naming.excess(claim) if isinstance(claim, Inequality) else naming.polynomial(claim)
        undrawn = sum(naming.line(*pair) not in stroked for pair in segments(claim))
        if own:
            yield _Lemma(
                claim, Summand(own, isinstance(claim, Inequality), price + undrawn), instance
            )

    for _, item in (*knowledge.inequalities, *knowledge.equations):
        yield from lemma(item.atom, 0.3) if not is_directed(item.atom) else ()
    named: set[Quantity] = set()
    for form in (form for rule in _RULES if rule in task.allowed for form in rule.for_prover):
        if form.is_directed:
            continue
        statements = (*form.premises, *form.position, form.conclusion, *form.flat * figure.is_solid)
        for row in everywhere(statements, scene_of(figure), task.deadline)[
            :_MOST_OF_A_FORM
        ].tolist():
            instance = Instance(form, tuple(figure.points[number] for number in row))
            wanted = sum(knowledge.support(premise) is None for premise in instance.premises)
            yield from lemma(instance.conclusion, form.rule.cost + 3 * wanted, instance)
            named |= set(map(naming.unknown, quantities(instance.conclusion)))
    values = {quantity: figure.value(quantity) for quantity in sorted(named)}
    for first, second in combinations(values, 2):
        if first.kind == second.kind and abs(values[first] - values[second]) < 1e-8 * values[first]:
            yield from lemma(Equation(first, second), 2.5)
