"""Decides what help a student may have.

An assignment can limit hints and solutions. Its limits follow its problems everywhere: they also
apply to the same problem in the catalogue, in another assignment, or under other letters in an
exercise that the student has made. Otherwise the student could get the help there.
"""

from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from tutor.assignments.models import Assignment, Hints, Item, Solutions
from tutor.attempts.models import Attempt
from tutor.attempts.posts import NotAllowed
from tutor.attempts.queries import has_ever_finished
from tutor.exercises.job_cache import cached_result
from tutor.pool.errors import Unavailable
from tutor.pool.source import Source
from tutor.pool.teacher_jobs import find_overlaps
from tutor.prepared import prepared

_HINTS_STRICTEST_FIRST = (Hints.NONE, Hints.NUDGES, Hints.ALL)
_OVERLAPS_LARGEST_FIRST = ("problem", "figure", "none")


@dataclass(frozen=True)
class Allowance:
    hints: str = Hints.ALL
    solutions: bool = True
    limited_by: Assignment | None = None  # the strictest assignment, other than the attempt's own

    @property
    def allows_hints(self) -> bool:
        return self.hints != Hints.NONE

    @property
    def is_full(self) -> bool:
        """Guided mode and the backward hint need this: they give away as much as a whole hint."""
        return self.hints == Hints.ALL

    def limit_rungs(self, count: int) -> int:
        """How many of a hint's first `count` rungs may be shown. A nudge is the first rung."""
        if self.is_full:
            return count
        return min(count, 1) if self.allows_hints else 0

    def require(self, is_allowed: bool, feature: str) -> None:
        """Raise `NotAllowed`, naming the feature and the assignment that forbids it."""
        if not is_allowed:
            where = f" while “{self.limited_by}” is open" if self.limited_by else " here"
            raise NotAllowed(f"Your teacher has turned off {feature} for this problem{where}.")


def allowance_for(attempt: Attempt) -> Allowance:
    """The strictest of the limits of all the assignments that hold the attempt's problem."""
    others = _other_limiting_assignments(attempt)
    strictest_other = min(others, key=_hint_rank, default=None)
    applicable = [attempt.item.assignment, *others] if attempt.item else others
    hints = min(applicable, key=_hint_rank).hints if applicable else Hints.ALL
    return Allowance(hints, _may_see_solutions(attempt, others), strictest_other)


def require_explorable(user_id: int | None, source: Source) -> None:
    """Raise `NotAllowed` if exploring this figure would evade an assignment's limit on hints."""
    items = [item for item in _limited_items(user_id) if item.assignment.hints != Hints.ALL]
    for item, overlap in _overlaps(user_id, source, items, has_goal=False).items():
        if overlap != "none":
            raise NotAllowed(
                f"This figure has a problem of “{item.assignment}” in it, which your teacher has "
                "set with limited help. You can explore it once that assignment is over."
            )


def _hint_rank(assignment: Assignment) -> int:
    return _HINTS_STRICTEST_FIRST.index(Hints(assignment.hints))


def _other_limiting_assignments(attempt: Attempt) -> list[Assignment]:
    """The assignments with limits, besides the attempt's own, that hold the same problem."""
    items = _limited_items(attempt.user_id)
    if attempt.item:
        items = [item for item in items if item.assignment_id != attempt.item.assignment_id]
    matching = [item for item in items if item.exercise_id == attempt.exercise_id]
    unsure = [item for item in items if item not in matching]
    overlaps = _overlaps(attempt.user_id, attempt.version.source, unsure, has_goal=True)
    for item, overlap in overlaps.items():
        # A student can make any fact of a figure their own exercise, a step of the assigned proof
        # included. So for such an exercise it is enough that the figure is the same.
        if overlap == "problem" or (overlap == "figure" and attempt.exercise.is_private):
            matching.append(item)
    return [item.assignment for item in matching]


def _may_see_solutions(attempt: Attempt, other_assignments: list[Assignment]) -> bool:
    if any(other.solutions != Solutions.FINISHED for other in other_assignments):
        return False
    if attempt.item is None:
        return True
    assignment = attempt.item.assignment
    if assignment.solutions == Solutions.NEVER:
        return False
    has_finished = has_ever_finished(attempt)
    if other_assignments and not has_finished:
        return False
    if assignment.solutions == Solutions.FINISHED and has_finished:
        return True
    return assignment.is_over_for(attempt.user_id)


def _limited_items(user_id: int | None) -> list[Item]:
    """The items whose limits now bind the user: until they are due, or else until finished."""
    return [] if user_id is None else _limited_items_of_user(user_id)


@prepared
def _limited_items_of_user(user_id: int) -> QuerySet[Item]:
    has_limits = ~Q(hints=Hints.ALL, solutions=Solutions.FINISHED)
    is_not_over = (
        Q(due_at=None)
        | Q(due_at__gt=Now())
        | Q(extensions__student=user_id, extensions__due_at__gt=Now())
    )
    limited = Assignment.objects.set_for(user_id).filter(
        has_limits, is_not_over, classroom__is_archived=False
    )
    finished = Attempt.objects.filter(user=user_id, item__isnull=False, finished_at__isnull=False)
    items = Item.objects.listed().filter(assignment__in=limited)
    return items.exclude(assignment__due_at=None, pk__in=finished.values("item"))


def _overlaps(
    user_id: int | None, outer: Source, items: list[Item], has_goal: bool
) -> dict[Item, str]:
    """How much of each item's problem is in `outer`: "problem", "figure" or "none".

    Both its latest version and any that the user has begun count. If no worker answers, the
    strictest answer is assumed.
    """
    if not items:
        return {}
    begun = Attempt.objects.filter(user=user_id, item__in=items).select_related("version")
    versions: list[tuple[int | None, Source]] = [(item.pk, item.version.source) for item in items]
    versions += [(attempt.item_id, attempt.version.source) for attempt in begun]
    versions = list(dict.fromkeys(versions))
    try:
        answers = cached_result(find_overlaps, outer, [source for _, source in versions], has_goal)
    except Unavailable:
        return dict.fromkeys(items, "problem")
    by_item: dict[int | None, list[str]] = {item.pk: [] for item in items}
    for (item_id, _), overlap in zip(versions, answers, strict=True):
        by_item[item_id].append(overlap)
    return {item: min(by_item[item.pk], key=_OVERLAPS_LARGEST_FIRST.index) for item in items}
