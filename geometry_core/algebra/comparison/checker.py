"""The check of a line under a Show: that is not an equation. Each link starts from the last."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.chain.line_parser import Links, read_links
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.milestones import Milestones
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.inequality import Order
from geometry_core.algebra.comparison.infinitely_close import Closeness
from geometry_core.algebra.comparison.link import Comparison, Refusal
from geometry_core.algebra.comparison.proportionality import Scale
from geometry_core.cas.decisions import equality
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Relation, variables_of
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion, Unsolvable
from geometry_core.protocol.verdicts import Displayed, Verdict

_KINDS: dict[str, type[Comparison]] = {"≈": Closeness, "∝": Scale, **dict.fromkeys("<≤>≥", Order)}


@dataclass(frozen=True)
class ComparisonState:
    names: Names
    last: Node
    signs: frozenset[str] = frozenset()  # of the links from the left side to `last`
    earlier: tuple[Relation, ...] = ()
    seen: frozenset[object] = frozenset()
    is_astray: bool = False  # the right side cannot be reached from `last`
    is_complete: bool = False


class Comparing:
    def __init__(self, setting: AlgebraSetting, links: Links) -> None:
        if len(links.members) != 2 or links.signs[1] not in _KINDS:
            raise ReadError("Show: takes two sides, with =, <, ≤, >, ≥, ≈ or ∝ between them.")
        self._goal = goal = Relation(links.members[0], links.signs[1], links.members[1])
        self._kind = kind = _KINDS[goal.sign](setting, goal)
        self.goal, self.skill, self._shape = links.shown, kind.skill, kind.forms.shape
        known = setting.vocabulary.letters | set(variables_of(goal))
        words = replace(setting.vocabulary, letters=known, admits=lambda _: False)
        self.start = ComparisonState(Names(setting.world, words), goal.left)
        self._milestones = Milestones(setting, lambda t: self._links(self.start, t).members[-1], 1)
        if not equality.has_value(setting.world, goal.left + goal.right, Deadline.after(3)):
            raise ReadError("This has no value anywhere that the givens allow.")

    def _links(self, state: ComparisonState, typed: TypedLine) -> Links:
        return read_links(typed, state.names.vocabulary, self._kind.signs)

    def read(self, state: ComparisonState, typed: TypedLine) -> Displayed:
        let = state.names.after_let(typed)
        return let[1] if let else self._links(state, typed).shown

    def judge(
        self, state: ComparisonState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, ComparisonState]:
        if let := state.names.after_let(typed):
            found = verdict("ok", "That letter now has that meaning.", let[1])
            return found, replace(state, names=let[0])
        links, world = self._links(state, typed), state.names.world
        members = (state.last, *links.members) if links.goes_on else links.members
        signs, earlier = links.signs[not links.goes_on :], state.earlier
        made = [Relation(*link) for link in zip(members, signs, members[1:], strict=False)]
        for link in made:
            if refusal := self._kind.refusal(world, link, earlier, deadline):
                return self._refused(refusal, links), state
        for link in made:
            if refusal := self._kind.objection(world, link, typed.reason, earlier, deadline):
                return self._refused(refusal, links), state
            earlier = (*earlier, link)
        ends = {self._shape(self._goal.left), self._shape(self._goal.right)}
        seen = (state.seen | set(map(self._shape, members))) - ends
        after = replace(state, earlier=earlier, seen=seen)
        if self._shape(members[0]) == self._shape(self._goal.left):
            after = replace(after, last=members[-1], signs=frozenset(signs))
        elif self._shape(members[0]) == self._shape(state.last):
            after = replace(after, last=members[-1], signs=state.signs | set(signs))
        else:
            return verdict("ok", "Yes, that is true.", links.shown), after
        return self._carried(state, after, links.shown, deadline)

    def _refused(self, refusal: Refusal, links: Links) -> Verdict:
        return verdict(refusal.status, refusal.message, links.shown, refusal.mistake)

    def _carried(
        self, state: ComparisonState, after: ComparisonState, said: Displayed, deadline: Deadline
    ) -> tuple[Verdict, ComparisonState]:
        goal, kind = self._goal, self._kind
        is_there = self._shape(after.last) == self._shape(goal.right)
        if is_there and kind.reaches(after.signs):
            if complaint := self._milestones.complaint(after.seen):
                return verdict("unjustified", complaint, said, "no-working"), state
            return verdict("ok", "Yes. That is the right side.", said), replace(
                after, is_complete=True
            )
        is_astray = False
        if isinstance(kind, Order) and after.signs != {"="}:
            with suppress(OutOfTime, *ENGINE_FAILURES):
                rest = Relation(after.last, kind.still_needed(after.signs), goal.right)
                is_astray = bool(kind.refusal(after.names.world, rest, (), deadline.part(0.5)))
        message = (
            "That is true, but it gives too much away: the right side cannot be reached from it. "
            "Take it back, or start a line with the left side."
            if is_astray
            else "Yes. Go on towards the right side."
        )
        return verdict("ok", message, said), replace(after, is_astray=is_astray)

    def steps(self, state: ComparisonState, deadline: Deadline) -> Iterator[Suggestion]:
        self._kind.forms.deadline = deadline
        is_own = state.names.are_original(state.last)
        if is_own and not state.is_astray:
            yield from self._milestones.steps(state.seen)
            yield from self._kind.steps(state.last, state.seen, deadline)
        for step in self._kind.steps(self._goal.left, frozenset(), deadline):
            yield Suggestion(
                f"{write(self._goal.left)} {step.line}", "Start again from the left side.", step.how
            )

    def draw(self, state: ComparisonState) -> Drawing:
        return self._kind.draw()

    def find_fault(self) -> Unsolvable | None:
        with suppress(OutOfTime, *ENGINE_FAILURES):
            if self._kind.refusal(self.start.names.world, self._goal, (), Deadline.after(5)):
                return Unsolvable("What is to be shown is not true.")
        return None

    def outlook(self, state: ComparisonState) -> str:
        return self._kind.outlook
