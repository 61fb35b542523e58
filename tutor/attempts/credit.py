"""Partial credit for assigned work.

Each accepted line leaves a `Milestone`. Finding how far it is from the goal takes a search, so a
background task measures the milestones later.
"""

import time
from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction

from tutor.attempts.models import Attempt, AttemptQuerySet, Milestone
from tutor.attempts.queries import has_seen_solution
from tutor.background.tasks import QueueTask, claim_rows
from tutor.classrooms.models import Classroom
from tutor.live import look_again
from tutor.locks import exclusive
from tutor.pool.errors import Unavailable
from tutor.pool.pools import BACKGROUND_POOL
from tutor.pool.teacher_jobs import measure_progress

SEARCH_SECONDS = 15.0
MAX_UNFINISHED_SHARE = 0.9
# Shares are written a batch at a time, since each transaction waits for the disk.
_MAX_BATCH_ROWS = 16
_MAX_BATCH_SECONDS = 1.0


def add_milestone(attempt: Attempt, lines: Sequence[str]) -> None:
    """Note that assigned work has come this far, unless the student has seen the solution."""
    if not attempt.item or has_seen_solution(attempt):
        return
    if attempt.finished_at:
        Milestone.objects.create(attempt=attempt, share=1)
    else:
        Milestone.objects.create(attempt=attempt, lines=list(lines))
        MEASURE_MILESTONES.wake()


def set_full_credit(attempts: AttemptQuerySet, is_given: bool) -> None:
    """Give or withdraw a teacher's full credit, as for work that the checker could not decide."""
    with transaction.atomic():
        Milestone.objects.filter(attempt__in=attempts, is_given=True).delete()
        if is_given and (latest := attempts.order_by("pk").last()):
            latest.milestones.create(share=1, is_given=True)


def _measure_batch() -> bool:
    """Measure the oldest milestones that wait for it, and say whether there were any."""
    unmeasured = Milestone.objects.filter(lines__isnull=False).order_by("pk")
    unmeasured = unmeasured.select_related("attempt__version", "attempt__item__assignment")
    ids_by_share = defaultdict(list)
    classroom_ids = set()
    with claim_rows(unmeasured, _MAX_BATCH_ROWS) as milestones:
        stop_at = time.monotonic() + _MAX_BATCH_SECONDS
        for milestone in milestones:
            ids_by_share[_measure(milestone)].append(milestone.pk)
            if item := milestone.attempt.item:
                classroom_ids.add(item.assignment.classroom_id)
            if time.monotonic() >= stop_at:
                break
        if ids_by_share:
            with exclusive("credit"):
                for share, ids in ids_by_share.items():
                    Milestone.objects.filter(pk__in=ids).update(lines=None, share=share)
    for classroom_id in classroom_ids:
        look_again(Classroom(pk=classroom_id).group)
    return bool(milestones)


def _measure(milestone: Milestone) -> float | None:
    """The share of the credit that it earns, or None if that could not be found."""
    source = milestone.attempt.source
    try:
        share = BACKGROUND_POOL.run(measure_progress, source, milestone.lines or (), SEARCH_SECONDS)
    except Unavailable:
        return None
    return None if share is None else min(share, MAX_UNFINISHED_SHARE)


MEASURE_MILESTONES = QueueTask("credit", _measure_batch)
