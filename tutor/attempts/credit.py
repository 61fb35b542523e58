"""Measures how far assigned work has come, in the background."""

import time
from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile

from django.db import transaction

from tutor.attempts.models import Attempt, AttemptQuerySet, Milestone, Move
from tutor.background import Chore, some_of
from tutor.classrooms.models import Classroom
from tutor.live import look_again
from tutor.locks import exclusive
from tutor.pool import teaching
from tutor.pool.lanes import CHORES
from tutor.pool.turns import Unavailable

SEARCH_SECONDS = 15.0
MOST_UNFINISHED = 0.9
_BATCH = 16


def note(attempt: Attempt, lines: Sequence[str]) -> None:
    """Nothing that is written after seeing the solution earns credit."""
    if not attempt.item or has_seen_solution(attempt):
        return
    if attempt.finished_at:
        Milestone.objects.create(attempt=attempt, share=1)
    else:
        Milestone.objects.create(attempt=attempt, lines=list(lines))
        MEASURING.wake()


def give(attempts: AttemptQuerySet, is_given: bool) -> None:
    """A teacher's full credit, as for work that the checker could not decide, or its withdrawal."""
    with transaction.atomic():
        Milestone.objects.filter(attempt__in=attempts, is_given=True).delete()
        if is_given and (latest := attempts.order_by("pk").last()):
            latest.milestones.create(share=1, is_given=True)


def has_seen_solution(attempt: Attempt) -> bool:
    return Move.objects.filter(attempt__in=attempt.siblings, kind=Move.Kind.SOLUTION).exists()


def _measure_some() -> bool:
    """A few at a time, since each transaction waits for the disk."""
    waiting = Milestone.objects.filter(lines__isnull=False).order_by("pk")
    related = waiting.select_related("attempt__version", "attempt__item__assignment")
    with some_of(related, _BATCH) as milestones:
        start, shares, classes = time.monotonic(), defaultdict(list), set[int]()
        for milestone in takewhile(lambda _: time.monotonic() < start + 1, milestones):
            shares[_share(milestone)].append(milestone.pk)
            if item := milestone.attempt.item:
                classes.add(item.assignment.classroom_id)
        if shares:
            with exclusive("credit"):
                for share, keys in shares.items():
                    Milestone.objects.filter(pk__in=keys).update(lines=None, share=share)
    for key in classes:
        look_again(Classroom(pk=key).group)
    return bool(milestones)


def _share(milestone: Milestone) -> float | None:
    source = milestone.attempt.source
    try:
        share = CHORES.run(teaching.share_done, source, milestone.lines, SEARCH_SECONDS)
    except Unavailable:
        return None
    return share and min(share, MOST_UNFINISHED)


MEASURING = Chore("credit", _measure_some)
