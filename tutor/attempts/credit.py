"""Measures how far assigned work has come, in the background."""

from collections.abc import Sequence

from django.db import transaction

from tutor.attempts.models import Attempt, AttemptQuerySet, Milestone, Move
from tutor.background import Chore, next_of
from tutor.classrooms.models import Classroom
from tutor.live import look_again
from tutor.locks import exclusive
from tutor.pool import teaching
from tutor.pool.lanes import CHORES
from tutor.pool.turns import Unavailable

SEARCH_SECONDS = 15.0
MOST_UNFINISHED = 0.9


def note(attempt: Attempt, lines: Sequence[str]) -> None:
    """Nothing that is written after seeing the solution earns credit."""
    if not attempt.item or has_seen_solution(attempt):
        return
    if attempt.finished_at:
        attempt.milestones.create(share=1)
    else:
        attempt.milestones.create(lines=list(lines))
        MEASURING.wake()


def give(attempts: AttemptQuerySet, is_given: bool) -> None:
    """A teacher's full credit, as for work that the checker could not decide, or its withdrawal."""
    with transaction.atomic():
        Milestone.objects.filter(attempt__in=attempts, is_given=True).delete()
        if is_given and (latest := attempts.order_by("pk").last()):
            latest.milestones.create(share=1, is_given=True)


def has_seen_solution(attempt: Attempt) -> bool:
    return Move.objects.filter(attempt__in=attempt.siblings, kind=Move.Kind.SOLUTION).exists()


def _measure_next() -> bool:
    waiting = Milestone.objects.filter(lines__isnull=False).order_by("pk")
    with next_of(waiting.select_related("attempt__version", "attempt__item__assignment")) as found:
        if found:
            _measure(found)
    return found is not None


def _measure(milestone: Milestone) -> None:
    attempt = milestone.attempt
    try:
        share = CHORES.run(teaching.share_done, attempt.source, milestone.lines, SEARCH_SECONDS)
    except Unavailable:
        share = None
    with exclusive(f"milestone {milestone.pk}"):
        Milestone.objects.filter(pk=milestone.pk).update(
            lines=None, share=share and min(share, MOST_UNFINISHED)
        )
    if attempt.item:
        look_again(Classroom(pk=attempt.item.assignment.classroom_id).group)


MEASURING = Chore("credit", _measure_next)
