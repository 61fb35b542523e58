"""Hints: a short search while the student waits, then a long one in the background."""

from contextlib import suppress
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.utils import timezone

from geometry_core import Hint
from tutor.accounts.owners import asker_for
from tutor.attempts.access import Post, admit, lines_of, owner, recording
from tutor.attempts.models import Attempt, Ladder
from tutor.attempts.policy import allowance_for
from tutor.background import Errand
from tutor.live import look_again
from tutor.pool import jobs
from tutor.pool.lanes import HINTS, SEARCHES
from tutor.pool.turns import Unavailable, on_behalf_of

SHORT_SECONDS = 1.5
LONG_SECONDS = 30.0
# A search still unanswered after this long died with its server.
LAPSE = timedelta(seconds=SEARCHES.patience + SEARCHES.deadline + 5)

NO_ANSWER = Hint("timeout", ("No hint was found in time. Write what you can, and ask again.",))


def ladder_of(attempt: Attempt) -> Ladder | None:
    """The hint for the proof as it stands, if one has been asked for."""
    if not attempt.setbacks:  # asking would have been one
        return None
    ladder = attempt.ladders.filter(revision=attempt.revision).first()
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
        _SEARCHING.start(ladder.pk)


def _wanting(ladder: Ladder | None) -> bool:
    return ladder is None or (ladder.hint is not None and ladder.hint["status"] == "timeout")


def _short_search(source: jobs.Source, lines: list[str]) -> dict[str, Any] | None:
    try:
        hint = HINTS.run(jobs.hint, source, lines, SHORT_SECONDS)
    except Unavailable:
        return None
    return None if hint.status == "timeout" else asdict(hint)


def _long_search(number: int) -> None:
    waiting = Ladder.objects.filter(pk=number, hint__isnull=True)
    if (ladder := waiting.select_related("attempt__version").first()) is None:
        return
    attempt, hint = ladder.attempt, NO_ANSWER
    lines = lines_of(attempt)
    # Asked after the lines were read, this shows that they are the ones that the hint is for.
    if waiting.filter(attempt__revision=ladder.revision).exists():
        with suppress(Unavailable), on_behalf_of(asker_for(owner(attempt))):
            hint = SEARCHES.run(jobs.hint, attempt.source, lines, LONG_SECONDS)
    waiting.update(hint=asdict(hint))
    look_again(attempt.group)


_SEARCHING = Errand("hint", _long_search)
