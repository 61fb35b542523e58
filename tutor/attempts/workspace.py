"""Everything that the workspace shows, read from the database alone."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID, uuid4

from django.db.models import Count

from tutor.attempts.access import owner
from tutor.attempts.hints import ladder_of
from tutor.attempts.models import Attempt, Move, Review, Step
from tutor.attempts.reviews import review_of
from tutor.exercises.models import Exercise

HEADINGS = {
    "false": "Not true",
    "unjustified": "True, but not yet shown",
    "unreadable": "We cannot read this",
    "undecided": "Not decided",
}
MOST_EARLIER_ATTEMPTS = 10


@dataclass(frozen=True)
class ShownHint:
    """As much of a hint as has been asked for. The higher rungs never leave the server."""

    status: str  # the core's, or "searching"
    rungs: tuple[str, ...] = ()
    parts: tuple[Any, ...] = ()
    line: str | None = None
    rule: str = ""
    backward: dict[str, Any] | None = None  # its text and parts
    only_backward: bool = False  # looking again must then give away no rung


@dataclass
class Workspace:
    attempt: Attempt
    notice: str = ""  # why the post being answered changed nothing
    unsent: str = ""  # the line that it carried

    @cached_property
    def key(self) -> UUID:
        return uuid4()

    @cached_property
    def steps(self) -> list[Step]:
        return list(self.attempt.steps.all()) if self.attempt.pk else []

    @cached_property
    def last(self) -> Move | None:
        """The latest line or taking back, whose answer stands under the box."""
        if not self.attempt.pk:
            return None
        return self.attempt.moves.exclude(kind__in=[Move.Kind.HINT, Move.Kind.COMPARE]).last()

    @property
    def status(self) -> str:
        return self.last.result.get("status", "") if self.last else ""

    @property
    def rejection(self) -> str:
        """The heading over a rejected line's message."""
        return HEADINGS.get(self.status, "")

    @property
    def box(self) -> str:
        return self.unsent or (self.last.text if self.last and self.rejection else "")

    @property
    def closing_note(self) -> str:
        return next((step.verdict["note"] for step in self.steps if step.verdict["complete"]), "")

    @cached_property
    def hint(self) -> ShownHint | None:
        ladder = ladder_of(self.attempt)
        if ladder is None:
            return None
        if (hint := ladder.hint) is None:
            return ShownHint("searching")
        if hint["status"] != "found":
            return ShownHint(hint["status"], tuple(hint["ladder"]), only_backward=not ladder.shown)
        return ShownHint(
            hint["status"],
            tuple(hint["ladder"][: ladder.shown]),
            tuple(hint["parts"]) if ladder.shown else (),
            hint["line"] if ladder.shown >= len(hint["ladder"]) else None,
            hint["rule"] if ladder.shown > 1 else "",
            hint["backward"] if ladder.backward else None,
        )

    @cached_property
    def review(self) -> Review | None:
        return review_of(self.attempt)

    @cached_property
    def _catalogue(self) -> list[int]:
        return list(Exercise.objects.listed().values_list("pk", flat=True))

    @cached_property
    def following(self) -> Exercise | None:
        """The next exercise in the catalogue."""
        if self.attempt.exercise_id not in self._catalogue[:-1]:
            return None
        after = self._catalogue[self._catalogue.index(self.attempt.exercise_id) + 1]
        return Exercise.objects.select_related("current").get(pk=after)

    @property
    def coaching(self) -> str:
        """In the very first exercise, which piece of advice about the page fits now."""
        if self._catalogue[:1] != [self.attempt.exercise_id] or self.attempt.finished_at:
            return ""
        if self.hint and self.hint.rungs:
            return "use-hint" if self.hint.line else "climb"
        if self.rejection:
            return "mend"
        return ("begin", "explore", "finish")[min(len(self.steps), 2)]

    @cached_property
    def earlier(self) -> list[Attempt]:
        attempts = Attempt.objects.of(owner(self.attempt)).filter(
            exercise=self.attempt.exercise_id, closed_at__isnull=False
        )
        written = attempts.alias(lines=Count("steps")).filter(lines__gt=0)
        return list(
            written.order_by("-closed_at").prefetch_related("steps")[:MOST_EARLIER_ATTEMPTS]
        )
