"""What help a student may have. An assignment's limits follow its problems everywhere."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from tutor.assignments.models import Assignment, Hints, Item, Solutions
from tutor.attempts.access import Refused
from tutor.attempts.models import Attempt
from tutor.exercises.memory import remembered
from tutor.pool import teaching
from tutor.pool.jobs import Source
from tutor.pool.turns import Unavailable

_STRICTEST_FIRST = (Hints.NONE, Hints.NUDGES, Hints.ALL)


@dataclass(frozen=True)
class Allowance:
    hints: str = Hints.ALL
    solutions: bool = True
    limited_by: Assignment | None = None  # unless it is the attempt's own

    @property
    def is_full(self) -> bool:
        """Guided mode and the backward hint give away as much as a whole hint."""
        return self.hints == Hints.ALL

    def rungs(self, count: int) -> int:
        return count if self.is_full else min(count, int(self.hints == Hints.NUDGES))

    def require(self, is_allowed: bool, what: str) -> None:
        if not is_allowed:
            where = f" while “{self.limited_by}” is open" if self.limited_by else " here"
            raise Refused(f"Your teacher has turned off {what} for this problem{where}.")


def allowance_for(attempt: Attempt) -> Allowance:
    own = attempt.item.assignment if attempt.item else None
    guarded = [item for item in _guarded(attempt.user_id) if item.assignment != own]
    # Any fact of the figure can be made one's own exercise, a step of the proof included.
    telling = ("problem", "figure") if attempt.exercise.is_private else ("problem",)
    same = [item for item in guarded if item.exercise_id == attempt.exercise_id]
    others = [item for item in guarded if item not in same]
    found = _overlaps(attempt.user_id, attempt.version.source, others, has_goal=True)
    same += [item for item, overlap in zip(others, found, strict=True) if overlap in telling]
    limits = [item.assignment for item in same]
    hints = min((a.hints for a in (own, *limits) if a), key=_STRICTEST_FIRST.index, default="all")
    solutions = all(limit.solutions == Solutions.FINISHED for limit in limits) and (
        own is None or _shows_solutions(own, attempt)
    )
    if attempt.item and limits and not _has_finished(attempt):
        solutions = False
    cause = min(limits, key=lambda limit: _STRICTEST_FIRST.index(limit.hints), default=None)
    return Allowance(hints, solutions, cause)


def require_explorable(user_id: int | None, source: Source) -> None:
    """May raise `Refused`."""
    guarded = [item for item in _guarded(user_id) if item.assignment.hints != Hints.ALL]
    for item, overlap in zip(
        guarded, _overlaps(user_id, source, guarded, has_goal=False), strict=True
    ):
        if overlap != "none":
            raise Refused(
                f"This figure has a problem of “{item.assignment}” in it, which your teacher has "
                "set with limited help. You can explore it once that assignment is over."
            )


def _shows_solutions(assignment: Assignment, attempt: Attempt) -> bool:
    if assignment.solutions == Solutions.NEVER:
        return False
    is_earned = assignment.solutions == Solutions.FINISHED and _has_finished(attempt)
    return is_earned or assignment.is_over_for(attempt.user_id)


def _has_finished(attempt: Attempt) -> bool:
    return bool(attempt.finished_at or attempt.siblings.exclude(finished_at=None).exists())


def _limited(user_id: int) -> QuerySet[Item]:
    limited = Assignment.objects.set_for(user_id).filter(classroom__is_archived=False)
    limited = limited.exclude(hints=Hints.ALL, solutions=Solutions.FINISHED)
    limited = limited.filter(
        Q(due_at=None)
        | Q(due_at__gt=Now())
        | Q(extensions__student=user_id, extensions__due_at__gt=Now())
    )
    finished = Attempt.objects.filter(user=user_id, item__isnull=False).exclude(finished_at=None)
    items = Item.objects.listed().filter(assignment__in=limited)
    return items.exclude(assignment__due_at=None, pk__in=finished.values("item"))


def _guarded(user_id: int | None) -> list[Item]:
    """The items with limited help: until they are due, or with no due time until finished."""
    return [] if user_id is None else list(_limited(user_id))


def _overlaps(user_id: int | None, outer: Source, items: list[Item], has_goal: bool) -> list[str]:
    """For each item, the most in common with its latest version or one that was begun."""
    if not items:
        return []
    begun = Attempt.objects.filter(user=user_id, item__in=items).select_related("version")
    pairs = [(item.pk, item.version.source) for item in items]
    pairs = list(dict.fromkeys([*pairs, *((a.item_id or 0, a.version.source) for a in begun)]))
    try:
        found = remembered(teaching.overlaps, outer, [inner for _, inner in pairs], has_goal)
    except Unavailable:
        return ["problem"] * len(items)
    shared = {(key, overlap) for (key, _), overlap in zip(pairs, found, strict=True)}
    return [
        next(o for o in ("problem", "figure", "none") if (item.pk, o) in shared) for item in items
    ]
