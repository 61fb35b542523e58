"""Works out each student's state and credit on each assigned exercise, in two queries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from django.db.models import Count, Exists, F, Max, OuterRef, Q, QuerySet

from tutor.assignments.models import Assignment, Extension, Item
from tutor.attempts.models import Attempt, Milestone
from tutor.classrooms.models import Classroom
from tutor.prepared import prepared

State = Literal["not-started", "working", "stuck", "done"]


@dataclass(slots=True)
class Standing:
    state: State = "not-started"
    credit: float = 0.0
    is_unsure: bool = False  # some of the work has not been measured, so the credit may be low
    is_unaided: bool = False  # it was finished before any solution was shown

    @property
    def label(self) -> str:
        if self.state == "done" and self.credit < 1:
            return "done late" if self.is_unaided else "done after seeing the solution"
        return self.state.replace("-", " ")


Standings = defaultdict[tuple[int, int], Standing]  # by user and item


@prepared
def _opened_items(classroom_id: int) -> QuerySet[Item]:
    opened = Assignment.objects.opened().filter(classroom=classroom_id)
    heavy = ("text", "position", "statement", "thumbnail")
    items = Item.objects.listed().filter(assignment__in=opened)
    return items.defer(*(f"exercise__current__{name}" for name in heavy))


def items_of(classroom: Classroom, assignment: str | None = None) -> list[Item]:
    """Those of the assignments that have opened, or of the one whose number is given."""
    items = _opened_items(classroom.pk)
    return [item for item in items if not assignment or str(item.assignment_id) == assignment]


def by_assignment(items: Sequence[Item]) -> dict[Assignment, list[Item]]:
    groups: dict[Assignment, list[Item]] = defaultdict(list)
    for item in items:
        groups[item.assignment].append(item)
    return dict(groups)


def standings(items: Sequence[Item], user_id: int | None = None) -> Standings:
    """The standing on each item of one student, or of all. Untouched work is "not-started"."""
    result: Standings = defaultdict(Standing)
    if items:
        attempts = Attempt.objects.filter(item__in=[item.pk for item in items])
        if user_id:
            attempts = attempts.filter(user=user_id)
        _fill_in_states(result, attempts)
        _fill_in_credit(result, attempts, items)
    return result


def _fill_in_states(result: Standings, attempts: QuerySet[Attempt]) -> None:
    rows = attempts.annotate(
        is_done=Q(finished_at__isnull=False),
        is_open=Q(closed_at__isnull=True),
        # Taking a line back does not undo having finished.
        was_done=Exists(Milestone.objects.filter(attempt=OuterRef("pk"), share=1)),
    ).values_list("user", "item", "is_done", "was_done", "is_open", "is_stuck")
    for user, item, is_done, was_done, is_open, is_stuck in rows:
        standing = result[user, item]
        standing.is_unaided |= was_done
        if is_done or was_done:
            standing.state = "done"
        elif is_open and standing.state != "done":
            standing.state = "stuck" if is_stuck else "working"


def _fill_in_credit(result: Standings, attempts: QuerySet[Attempt], items: Sequence[Item]) -> None:
    """Credit is the best share of the way to the goal that was reached on time."""
    has_partial_credit = {item.pk: item.assignment.partial_credit for item in items}
    rows = (
        _on_time()
        .filter(attempt__in=attempts)
        .values_list("attempt__user", "attempt__item")
        .annotate(best=Max("share"), unmeasured=Count("pk") - Count("share"))
    )
    for user, item, best, unmeasured in rows:
        standing = result[user, item]
        if best == 1:
            standing.credit = best
        elif has_partial_credit[item]:
            standing.credit = best or 0.0
            standing.is_unsure = unmeasured > 0


def score(all_standings: Standings, user_id: int, items: Sequence[Item]) -> float:
    """Every exercise counts alike."""
    return sum(all_standings[user_id, item.pk].credit for item in items) / len(items)


def _on_time() -> QuerySet[Milestone]:
    """The milestones reached before the student's due time, and those that a teacher gave."""
    extended = Extension.objects.filter(
        assignment=OuterRef("attempt__item__assignment"),
        student=OuterRef("attempt__user"),
        due_at__gte=OuterRef("reached_at"),
    )
    due = "attempt__item__assignment__due_at"
    in_time = Q(**{due: None}) | Q(reached_at__lte=F(due)) | Exists(extended)
    return Milestone.objects.filter(in_time | Q(is_given=True))
