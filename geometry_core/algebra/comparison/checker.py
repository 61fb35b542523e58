"""Judges the lines of a chain of comparisons. Each link is checked against the one before.

A line may continue the chain, start it again from the goal's left side, or stand beside it.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from geometry_core.algebra.chain.line_parser import LINK_SIGNS, ChainLine, read_chain_line
from geometry_core.algebra.common import messages
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.milestones import LineKeys, Milestones, condition_key
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.comparison.inequality import InequalityLinks
from geometry_core.algebra.comparison.infinitely_close import InfinitelyCloseLinks
from geometry_core.algebra.comparison.leaps import LeapTest
from geometry_core.algebra.comparison.link_checker import LinkChecker, LinkContext
from geometry_core.algebra.comparison.proportionality import ProportionalityLinks
from geometry_core.algebra.comparison.state import ComparisonState
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.truth import is_inequality
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.padding import without_padding
from geometry_core.expressions.tree import Node, Relation, variables_of
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed, Verdict

_OPENING_SECONDS = 3
_LINKS_BY_GOAL_SIGN: dict[str, type[LinkChecker]] = {
    "≈": InfinitelyCloseLinks,
    "∝": ProportionalityLinks,
    **dict.fromkeys("<≤>≥", InequalityLinks),
}
_LEAP = (
    "That is true, but it is the whole of what is to be shown. First write the difference of the "
    "two sides so that its sign can be seen, with factors or squares."
)
_DEAD_END = (
    "That is true, but it gives too much away: the right side cannot be reached from it. Take it "
    "back, or start a line with the left side."
)


class ComparisonChecker:
    def __init__(self, setting: AlgebraSetting) -> None:
        written = read_chain_line(TypedLine(setting.entry.text, 0), setting.vocabulary, LINK_SIGNS)
        if len(written.members) != 2 or written.signs[1] not in _LINKS_BY_GOAL_SIGN:
            raise ReadError("Show: takes two sides, with =, <, ≤, >, ≥, ≈ or ∝ between them.")
        left, right = written.members
        self._goal = Relation(left, written.signs[1], right)
        self.links = _LINKS_BY_GOAL_SIGN[self._goal.sign](setting, self._goal)
        self.goal = written.displayed
        self.skill = self.links.skill
        vocabulary = setting.line_vocabulary(variables_of(self._goal))
        self.start = ComparisonState(NameScope(setting.assumptions, vocabulary), left)
        self.milestones = Milestones(setting, self._read_milestone, min_lines=1)
        deadline = Deadline.after(_OPENING_SECONDS)
        if not equality.has_value(setting.assumptions, left + right, deadline):
            raise ReadError(messages.NO_VALUE_ANYWHERE)

    def read(self, state: ComparisonState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let.reading
        return self._read_line(state, typed).displayed

    def judge(
        self, state: ComparisonState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, ComparisonState]:
        """Check every link of the line, and then see where that leaves the chain."""
        if let := state.names.after_let(typed):
            with_definition = replace(state, names=let.scope)
            return verdict("ok", messages.LET_ACCEPTED, let.reading), with_definition
        line = self._read_line(state, typed)
        displayed = line.displayed
        if line.continues_chain:
            members, signs = (state.last, *line.members), line.signs
        else:
            members, signs = line.members, line.signs[1:]
        links = [Relation(*link) for link in zip(members[:-1], signs, members[1:], strict=True)]
        context = LinkContext(state.names.assumptions, deadline, state.earlier)
        if rejection := self.links.check_line(links, typed.reason, context):
            return verdict(rejection.status, rejection.message, displayed, rejection.mistake), state
        key = self.links.forms.structure_key
        after = replace(state, earlier=(*state.earlier, *links))
        leap_test = None
        if isinstance(self.links, InequalityLinks):
            leap_test = LeapTest(self.links, context)
        leaps = [link for link in links if leap_test and leap_test.is_leap(link, state.lemmas)]
        if key(members[0]) == key(self._goal.left):
            after = replace(after, last=members[-1], signs=frozenset(signs))
        elif key(members[0]) == key(state.last):
            after = replace(after, last=members[-1], signs=state.signs | set(signs))
        else:
            lemmas = (link for link in links if is_inequality(link) and link not in leaps)
            after = replace(after, lemmas=(*state.lemmas, *lemmas))
            return verdict("ok", messages.REMARK_ACCEPTED, displayed), after
        if leaps:
            return verdict("unjustified", _LEAP, displayed, "no-working"), state
        seen = state.seen | self._working_in(members, deadline)
        if leap_test and leap_test.give_goal(state.lemmas):
            # Inequalities that add up to the goal are its proof, and no mere remarks.
            seen |= set(map(condition_key, state.lemmas))
        after = replace(after, seen=seen)
        if key(after.last) == key(self._goal.right) and self._is_strict_enough(after.signs):
            if missing := self.milestones.missing_working(seen):
                return verdict("unjustified", missing, displayed, "no-working"), state
            finished = replace(after, is_complete=True)
            return verdict("ok", "Yes. That is the right side.", displayed), finished
        after = replace(after, is_dead_end=self._is_dead_end(after, deadline))
        message = _DEAD_END if after.is_dead_end else "Yes. Go on towards the right side."
        return verdict("ok", message, displayed), after

    def _working_in(self, members: Sequence[Node], deadline: Deadline) -> LineKeys:
        """The keys of the members of a line, but for those that amount to a side of the goal."""
        forms, left, right = self.links.forms, self._goal.left, self._goal.right
        forms.deadline = deadline
        key = forms.structure_key
        recorded = frozenset(
            self.milestones.key_to_record(key(m), key(without_padding(forms, m, left, right)))
            for m in members
        )
        return recorded - {key(left), key(right)}

    def _read_line(self, state: ComparisonState, typed: TypedLine) -> ChainLine:
        return read_chain_line(typed, state.names.vocabulary, self.links.signs)

    def _read_milestone(self, typed: TypedLine) -> Node:
        return self._read_line(self.start, typed).members[-1]

    def _is_strict_enough(self, signs: frozenset[str]) -> bool:
        """A strict inequality needs one strict link. Any other goal follows from any links."""
        return self._goal.sign not in ("<", ">") or self._goal.sign in signs

    def _is_dead_end(self, state: ComparisonState, deadline: Deadline) -> bool:
        """Is the inequality that is still to be shown known to be false?"""
        links = self.links
        if not isinstance(links, InequalityLinks) or state.signs == {"="}:
            return False
        sign = links.weak_sign if self._is_strict_enough(state.signs) else links.strict_sign
        remaining = Relation(state.last, sign, self._goal.right)
        with suppress(OutOfTime, *ENGINE_FAILURES):
            context = LinkContext(state.names.assumptions, deadline.part(0.5))
            return links.refute(remaining, context) is not None
        return False
