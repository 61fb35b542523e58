"""Everything that the workspace shows, read from the database alone."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from uuid import UUID, uuid4

from django.db.models import Exists, OuterRef, QuerySet, prefetch_related_objects
from django.template.loader import render_to_string
from django.utils.functional import cached_property
from django.utils.safestring import SafeString

from tutor.assignments.models import Assignment, Item
from tutor.assignments.terms import terms_for
from tutor.attempts.access import steps_of
from tutor.attempts.assigned import Assigned
from tutor.attempts.hints import ladder_of
from tutor.attempts.models import Attempt, Move, Review, Step
from tutor.attempts.policy import Allowance, allowance_for
from tutor.attempts.proofs import Written
from tutor.attempts.reviews import review_of
from tutor.exercises import library
from tutor.exercises.models import Exercise

HEADINGS = {
    "false": "Not true",
    "unjustified": "True, but not yet shown",
    "unreadable": "We cannot read this",
    "undecided": "Not decided",
}
MOST_EARLIER_ATTEMPTS = 10


def _last_answered(attempt_id: int) -> QuerySet[Move]:
    kinds = [Move.Kind.LINE, Move.Kind.TAKE_BACK]
    return Move.objects.filter(attempt=attempt_id, kind__in=kinds).reverse()[:1]


def _earlier(*place: Any) -> QuerySet[Attempt]:
    closed = Attempt.objects.at(*place).filter(closed_at__isnull=False)
    written = closed.filter(Exists(Step.objects.filter(attempt=OuterRef("pk"))))
    return written.order_by("-closed_at")[:MOST_EARLIER_ATTEMPTS]


@lru_cache(maxsize=4096)
def _row(number: int, verdict: str, is_spare: bool) -> SafeString:
    """Each answer shows the whole proof again, and its rows were the dearest part of that."""
    context = {"number": number, "verdict": json.loads(verdict), "is_spare": is_spare}
    return render_to_string("attempts/step.html", context)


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

    @classmethod
    def after(cls, written: Written) -> "Workspace":
        work = cls(written.attempt)
        work.steps, work.last = written.steps, written.move
        return work

    @cached_property
    def key(self) -> UUID:
        return uuid4()

    @cached_property
    def address(self) -> str:
        return self.attempt.get_absolute_url()

    @cached_property
    def allowance(self) -> Allowance:
        return allowance_for(self.attempt)

    @property
    def has_guide(self) -> bool:
        return self.allowance.is_full and self.attempt.version.style.cites_rules

    @cached_property
    def assigned(self) -> Assigned | None:
        return Assigned(self.attempt, self.attempt.item) if self.attempt.item else None

    @cached_property
    def also_assigned(self) -> Item | None:
        """Practice earns no credit, so a student who has strayed here is told."""
        user_id = self.attempt.user_id
        if self.attempt.item or user_id is None:
            return None
        current = Assignment.objects.set_for(user_id).filter(classroom__is_archived=False)
        items = Item.objects.listed().filter(assignment__in=current, exercise=self.attempt.exercise)
        return next((item for item in items if not item.assignment.is_over_for(user_id)), None)

    @property
    def terms(self) -> dict[str, list[Any]]:
        """The exercise's and the assignment's together."""
        both = self.attempt.version.statement, self.attempt.terms
        return {key: [x for t in both for x in t.get(key, ())] for key in ("taught", "theorems")}

    @cached_property
    def is_outdated(self) -> bool:
        attempt = self.attempt
        has_new_terms = attempt.item and attempt.terms != terms_for(attempt.item)
        return attempt.version_id != attempt.exercise.current_id or bool(has_new_terms)

    @cached_property
    def steps(self) -> list[Step]:
        return steps_of(self.attempt)

    @property
    def rows(self) -> list[SafeString]:
        spare = self.review.unneeded if self.review else ()
        return [_row(s.number, json.dumps(s.verdict), s.number in spare) for s in self.steps]

    @cached_property
    def last(self) -> Move | None:
        """The latest line or taking back, whose answer stands under the box."""
        return next(iter(_last_answered(self.attempt.pk)), None) if self.attempt.pk else None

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
        if ladder is None or not self.allowance.rungs(1):
            return None
        # The hint may have been climbed before the limit was set.
        ladder.shown = self.allowance.rungs(ladder.shown)
        ladder.backward &= self.allowance.is_full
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
        return library.in_order()

    @cached_property
    def following(self) -> tuple[str, str] | None:
        """The title and address of the next exercise in the assignment, or in the catalogue."""
        if self.assigned:
            item = self.assigned.following
            return (item.version.title, item.get_absolute_url()) if item else None
        if self.attempt.exercise_id not in self._catalogue[:-1]:
            return None
        after = self._catalogue[self._catalogue.index(self.attempt.exercise_id) + 1]
        exercise = Exercise.objects.select_related("current").get(pk=after)
        return str(exercise.current), exercise.get_absolute_url()

    @property
    def coaching(self) -> str:
        """In the very first exercise, which piece of advice about the page fits now."""
        if self._catalogue[:1] != [self.attempt.exercise_id] or self.attempt.finished_at:
            return ""
        if not self.allowance.is_full:
            return ""
        if self.hint and self.hint.rungs:
            return "use-hint" if self.hint.line else "climb"
        if self.rejection:
            return "mend"
        return ("begin", "explore", "finish")[min(len(self.steps), 2)]

    @cached_property
    def earlier(self) -> list[Attempt]:
        attempts = list(_earlier(*self.attempt.place))
        prefetch_related_objects(attempts, "steps")
        return attempts
