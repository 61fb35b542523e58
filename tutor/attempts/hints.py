"""Hints: a short search while the student waits, then a long one in the background."""

import threading
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.db import connection
from django.utils import timezone

from geometry_core import Hint
from tutor.attempts.access import Post, admit, lines_of, recording
from tutor.attempts.models import Attempt, Ladder
from tutor.attempts.policy import allowance_for
from tutor.live import look_again
from tutor.pool import jobs
from tutor.pool.lanes import HINTS, SEARCHES, Unavailable

SHORT_SECONDS = 1.5
LONG_SECONDS = 30.0
# A search still unanswered after this long died with its server.
LAPSE = timedelta(seconds=SEARCHES.patience + SEARCHES.deadline + 5)

NO_ANSWER = Hint("timeout", ("No hint was found in time. Write what you can, and ask again.",))


def ladder_of(attempt: Attempt) -> Ladder | None:
    """The hint for the proof as it stands, if one has been asked for."""
    ladder = attempt.ladders.filter(revision=attempt.revision).first() if attempt.pk else None
    if ladder and ladder.hint is None and timezone.now() - ladder.asked_at > LAPSE:
        ladder.hint = asdict(NO_ANSWER)
    return ladder


def ask(attempt: Attempt, post: Post, backward: bool = False) -> None:
    """Climb one rung, or show the hint's other end, first finding the hint if there is none."""
    admit(attempt, post)
    allowance = allowance_for(attempt)
    allowance.require(allowance.rungs(1) > 0, "hints")
    allowance.require(allowance.is_full or not backward, "working backwards")
    lines, source = lines_of(attempt), attempt.source
    must_find = _wanting(ladder_of(attempt))
    hint = _short_search(source, lines) if must_find else None
    with recording(attempt, post) as (attempt, move):
        ladder = ladder_of(attempt)
        must_find = must_find and _wanting(ladder)  # another tab may have been quicker
        is_new = must_find or ladder is None
        ladder = ladder or Ladder(attempt=attempt, revision=attempt.revision)
        if is_new:
            ladder.hint, ladder.asked_at = hint, timezone.now()
        if backward:
            ladder.backward = True
        elif is_new or ladder.hint is None:
            ladder.shown = 1
        else:
            ladder.shown = min(ladder.shown + 1, allowance.rungs(len(ladder.hint["ladder"])))
        ladder.save()
        move.result = {"backward": True} if backward else {"rung": ladder.shown}
    if must_find and hint is None:
        arguments = ladder, source, lines, attempt.group
        threading.Thread(target=_long_search, args=arguments, daemon=True).start()


def _wanting(ladder: Ladder | None) -> bool:
    return ladder is None or (ladder.hint is not None and ladder.hint["status"] == "timeout")


def _short_search(source: jobs.Source, lines: list[str]) -> dict[str, Any] | None:
    try:
        hint = HINTS.run(jobs.hint, source, lines, SHORT_SECONDS)
    except Unavailable:
        return None
    return None if hint.status == "timeout" else asdict(hint)


def _long_search(ladder: Ladder, source: jobs.Source, lines: list[str], group: str) -> None:
    try:
        hint = SEARCHES.run(jobs.hint, source, lines, LONG_SECONDS)
    except Unavailable:
        hint = NO_ANSWER
    try:
        Ladder.objects.filter(pk=ladder.pk).update(hint=asdict(hint))
    finally:
        connection.close()
    look_again(group)
