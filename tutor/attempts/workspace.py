"""The view model of the workspace: all that its templates show, as `work`."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypedDict
from uuid import UUID, uuid4

from django.db.models import Exists, OuterRef, QuerySet, prefetch_related_objects
from django.template.loader import render_to_string
from django.utils.functional import cached_property
from django.utils.safestring import SafeString

from tutor.assignments.models import Assignment, Item
from tutor.assignments.terms import terms_for
from tutor.attempts.assignment_panel import AssignmentPanel
from tutor.attempts.hints import current_ladder
from tutor.attempts.models import Attempt, Move, Place, PlaceFields, Review, Step
from tutor.attempts.policy import Allowance, allowance_for
from tutor.attempts.proofs import LineOutcome
from tutor.attempts.queries import load_steps
from tutor.attempts.reviews import current_review
from tutor.exercises import library
from tutor.exercises.models import Exercise
from tutor.prepared import prepared

# What stands above the message on a rejected line, by the verdict's status.
HEADINGS = {
    "false": "Not true",
    "unjustified": "True, but not yet shown",
    "unreadable": "We cannot read this",
    "undecided": "Not decided",
}
MAX_EARLIER_ATTEMPTS = 10

FigurePart = list[str]  # such as ["segment", "A", "B"]


class BackwardHint(TypedDict):
    text: str
    parts: list[FigurePart]


@dataclass(frozen=True)
class ShownHint:
    """As much of a hint as has been asked for. The higher rungs never leave the server."""

    status: str  # the core's, or "searching"
    rungs: tuple[str, ...] = ()
    parts: tuple[FigurePart, ...] = ()  # to light up
    line: str | None = None  # from the last rung
    rule: str = ""  # from the second rung
    backward: BackwardHint | None = None
    only_backward: bool = False  # If so, the button to look again must not ask for a rung.


class Link(NamedTuple):
    title: str
    url: str


@dataclass
class Workspace:
    """Each property makes its queries only if a template asks for it."""

    attempt: Attempt
    notice: str = ""  # why the post that is being answered changed nothing
    unsent: str = ""  # the line that it carried

    @classmethod
    def after_line(cls, outcome: LineOutcome) -> "Workspace":
        workspace = cls(outcome.attempt)
        workspace.steps = outcome.steps
        workspace.last = outcome.move
        return workspace

    @cached_property
    def key(self) -> UUID:
        """The idempotency key for the page's next post."""
        return uuid4()

    @cached_property
    def address(self) -> str:
        return self.attempt.get_absolute_url()

    @cached_property
    def allowance(self) -> Allowance:
        return allowance_for(self.attempt)

    @property
    def has_guide(self) -> bool:
        """Whether guided mode is offered."""
        return self.allowance.is_full and self.attempt.version.style.cites_rules

    @cached_property
    def assigned(self) -> AssignmentPanel | None:
        return AssignmentPanel(self.attempt, self.attempt.item) if self.attempt.item else None

    @cached_property
    def also_assigned(self) -> Item | None:
        """An open assignment's item for the exercise, if this is practice and earns no credit."""
        user_id = self.attempt.user_id
        if self.attempt.item or user_id is None:
            return None
        current = Assignment.objects.set_for(user_id).filter(classroom__is_archived=False)
        items = Item.objects.listed().filter(assignment__in=current, exercise=self.attempt.exercise)
        return next((item for item in items if not item.assignment.is_over_for(user_id)), None)

    @property
    def terms(self) -> dict[str, list[object]]:
        """The chapters taught and the theorems to cite: the exercise's, then the assignment's."""
        statement = self.attempt.version.statement
        return {
            name: [*statement.get(name, ()), *self.attempt.terms.get(name, ())]
            for name in ("taught", "theorems")
        }

    @cached_property
    def is_outdated(self) -> bool:
        """Whether starting again would bring a newer version of the exercise, or other terms."""
        attempt = self.attempt
        if attempt.version_id != attempt.exercise.current_id:
            return True
        return attempt.item is not None and attempt.terms != terms_for(attempt.item)

    @cached_property
    def steps(self) -> list[Step]:
        return load_steps(self.attempt)

    @property
    def rows(self) -> list[SafeString]:
        """The steps, as rows of the proof's table."""
        unneeded = self.review.unneeded if self.review else ()
        return [
            _render_row(step.number, json.dumps(step.verdict), step.number in unneeded)
            for step in self.steps
        ]

    @property
    def lapsed(self) -> list[int]:
        """The numbers of the steps on which new lines cannot build."""
        return [step.number for step in self.steps if step.has_lapsed]

    @cached_property
    def last(self) -> Move | None:
        """The latest line or taking back, whose answer stands under the input box."""
        if self.attempt.pk is None:
            return None
        return next(iter(_latest_answered_move(self.attempt.pk)), None)

    @property
    def status(self) -> str:
        """The status of the verdict on `last`, if that is a line."""
        return self.last.result.get("status", "") if self.last else ""

    @property
    def rejection(self) -> str:
        """The heading over the message, if the latest line was rejected."""
        return HEADINGS.get(self.status, "")

    @property
    def box(self) -> str:
        """The text of the input box: a line that was not recorded or not accepted stays there."""
        if self.unsent:
            return self.unsent
        return self.last.text if self.last and self.rejection else ""

    @property
    def closing_note(self) -> str:
        return next((step.verdict["note"] for step in self.steps if step.verdict["complete"]), "")

    @cached_property
    def hint(self) -> ShownHint | None:
        """What has been revealed of the hint for the proof as it stands."""
        ladder = current_ladder(self.attempt)
        if ladder is None or not self.allowance.allows_hints:
            return None
        hint = ladder.hint
        if hint is None:
            return ShownHint("searching")
        # The student may have climbed higher before the teacher set the limit.
        shown = self.allowance.limit_rungs(ladder.shown)
        rungs = tuple(hint["ladder"])
        if hint["status"] != "found":
            return ShownHint(hint["status"], rungs, only_backward=shown == 0)
        return ShownHint(
            hint["status"],
            rungs[:shown],
            parts=tuple(hint["parts"]) if shown >= 1 else (),
            rule=hint["rule"] if shown >= 2 else "",
            line=hint["line"] if shown >= len(rungs) else None,
            backward=hint["backward"] if ladder.backward and self.allowance.is_full else None,
        )

    @cached_property
    def review(self) -> Review | None:
        return current_review(self.attempt)

    @cached_property
    def _catalogue_ids(self) -> list[int]:
        return library.in_order()

    @cached_property
    def following(self) -> Link | None:
        """The next exercise of the assignment, or for practice of the catalogue."""
        if self.assigned:
            item = self.assigned.next_item
            return Link(item.version.title, item.get_absolute_url()) if item else None
        ids = self._catalogue_ids
        if self.attempt.exercise_id not in ids[:-1]:
            return None
        next_id = ids[ids.index(self.attempt.exercise_id) + 1]
        exercise = Exercise.objects.select_related("current").get(pk=next_id)
        return Link(str(exercise.current), exercise.get_absolute_url())

    @property
    def coaching(self) -> str:
        """In the catalogue's first exercise, which piece of advice about the page fits now."""
        is_first_exercise = self._catalogue_ids[:1] == [self.attempt.exercise_id]
        if not is_first_exercise or self.attempt.finished_at or not self.allowance.is_full:
            return ""
        if self.hint and self.hint.rungs:
            return "use-hint" if self.hint.line else "climb"
        if self.rejection:
            return "mend"
        if not self.steps:
            return "begin"
        return "explore" if len(self.steps) == 1 else "finish"

    @cached_property
    def earlier(self) -> list[Attempt]:
        """The latest closed attempts in the same place that have any lines."""
        attempts = _earlier_attempts(*self.attempt.place)
        prefetch_related_objects(attempts, "steps")
        return attempts


@prepared
def _latest_answered_move(attempt_id: int) -> QuerySet[Move]:
    kinds = [Move.Kind.LINE, Move.Kind.TAKE_BACK]
    return Move.objects.filter(attempt=attempt_id, kind__in=kinds).reverse()[:1]


@prepared
def _earlier_attempts(*place: *PlaceFields) -> QuerySet[Attempt]:
    has_lines = Exists(Step.objects.filter(attempt=OuterRef("pk")))
    closed = Attempt.objects.at(Place(*place)).filter(has_lines, closed_at__isnull=False)
    return closed.order_by("-closed_at")[:MAX_EARLIER_ATTEMPTS]


@lru_cache(maxsize=4096)
def _render_row(number: int, verdict_json: str, is_unneeded: bool) -> SafeString:
    """Each response shows the whole proof again, and its rows are the slowest part to render."""
    context = {"number": number, "verdict": json.loads(verdict_json), "is_spare": is_unneeded}
    return render_to_string("attempts/step.html", context)
