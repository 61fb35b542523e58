"""Proposes the next line of a chain of comparisons, and finds out when its goal is false."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Protocol

from geometry_core.algebra.common.milestones import LineKeys, Milestones
from geometry_core.algebra.comparison.inequality import InequalityLinks
from geometry_core.algebra.comparison.inequality_hints import InequalityHints
from geometry_core.algebra.comparison.infinitely_close import InfinitelyCloseLinks
from geometry_core.algebra.comparison.infinitely_close_hints import InfinitelyCloseHints
from geometry_core.algebra.comparison.link_checker import LinkChecker, LinkContext
from geometry_core.algebra.comparison.proportionality import ProportionalityLinks
from geometry_core.algebra.comparison.proportionality_hints import ProportionalityHints
from geometry_core.algebra.comparison.state import ComparisonState
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import Suggestion, Unsolvable

_REFUTATION_SECONDS = 5


class LinkHints(Protocol):
    """The hints for one kind of link."""

    @property
    def outlook(self) -> str:
        """What the finished work must look like."""

    def steps(self, last: Node, seen: LineKeys, deadline: Deadline) -> Iterator[Suggestion]:
        """Possible lines to follow `last`, the best first. Each starts with its sign."""


class ComparisonHinter:
    def __init__(self, links: LinkChecker, milestones: Milestones) -> None:
        self._links = links
        self._milestones = milestones
        self._hints = _hints_for(links)

    def steps(self, state: ComparisonState, deadline: Deadline) -> Iterator[Suggestion]:
        """Continue the student's chain if that can work, and otherwise start a new one."""
        self._links.forms.deadline = deadline
        if state.names.are_original(state.last) and not state.is_dead_end:
            yield from self._milestones.steps(state.seen)
            yield from self._hints.steps(state.last, state.seen, deadline)
        left = self._links.goal.left
        for step in self._hints.steps(left, frozenset(), deadline):
            line = f"{write(left)} {step.line}"
            yield Suggestion(line, "Start again from the left side.", step.how)

    def outlook(self, state: ComparisonState) -> str:
        return self._hints.outlook

    def find_fault(self) -> Unsolvable | None:
        links = self._links
        context = LinkContext(links.setting.assumptions, Deadline.after(_REFUTATION_SECONDS))
        with suppress(OutOfTime, *ENGINE_FAILURES):
            if links.refute(links.goal, context):
                return Unsolvable("What is to be shown is not true.")
        return None


def _hints_for(links: LinkChecker) -> LinkHints:
    match links:
        case InequalityLinks():
            return InequalityHints(links)
        case InfinitelyCloseLinks():
            return InfinitelyCloseHints(links)
        case ProportionalityLinks():
            return ProportionalityHints(links)
    raise TypeError(f"No hints are listed for {type(links).__name__}.")
