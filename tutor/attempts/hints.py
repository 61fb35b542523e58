"""Finds hints, and reveals them one rung at a time.

A short search runs while the student waits. If that finds nothing in time, a long one runs in the
background, and the page is notified when it ends. A `Ladder` stores the result for one revision of
the proof, so climbing it needs no further search.
"""

from contextlib import suppress
from dataclasses import asdict
from datetime import timedelta

from django.utils import timezone

from geometry_core import Hint
from tutor.accounts.owners import requester_for
from tutor.attempts import lapses
from tutor.attempts.models import Attempt, Ladder
from tutor.attempts.policy import allowance_for
from tutor.attempts.posts import Post
from tutor.attempts.queries import find_ladder, load_lines, load_steps
from tutor.attempts.recording import record_move, validate_post
from tutor.background.tasks import BackgroundTask
from tutor.connections import release_pooled_connection
from tutor.live import look_again
from tutor.pool import jobs
from tutor.pool.blocking import release_when_blocked
from tutor.pool.errors import Unavailable
from tutor.pool.pools import LONG_JOB_POOL, SHORT_JOB_POOL
from tutor.pool.tenants import on_behalf_of

SHORT_SECONDS = 1.5
LONG_SECONDS = 30.0
# A search that has no answer after this long has died with its server.
SEARCH_EXPIRY = timedelta(seconds=LONG_JOB_POOL.max_wait + LONG_JOB_POOL.deadline + 5)

NO_ANSWER = Hint("timeout", ("No hint was found in time. Write what you can, and ask again.",))


def current_ladder(attempt: Attempt) -> Ladder | None:
    """The hint for the proof as it stands, if one has been asked for."""
    if not attempt.setbacks:
        return None  # Asking for a hint counts as a setback, so this saves a query.
    ladder = find_ladder(attempt)
    if ladder and ladder.hint is None and timezone.now() - ladder.asked_at > SEARCH_EXPIRY:
        ladder.hint = asdict(NO_ANSWER)
    return ladder


def request_hint(attempt: Attempt, post: Post, backward: bool = False) -> None:
    """Reveal the next rung, or the hint that works back from the goal. Search first if need be."""
    validate_post(attempt, post)
    allowance = allowance_for(attempt)
    allowance.require(allowance.allows_hints, "hints")
    if backward:
        allowance.require(allowance.is_full, "working backwards")
    has_searched = _needs_search(current_ladder(attempt))
    lapsed = lapses.find_lapsed(attempt) if has_searched else None
    hint = _search_briefly(attempt) if has_searched else None

    with record_move(attempt, post) as (attempt, move):
        if lapsed is not None:
            lapses.mark_lapsed(attempt, load_steps(attempt), lapsed)
            move.revision = attempt.revision  # A replay finds the move's ladder by it.
        ladder = current_ladder(attempt)
        # A request from another tab may have stored its hint meanwhile, and that one stays.
        uses_search = has_searched and _needs_search(ladder)
        is_new = uses_search or ladder is None
        ladder = ladder or Ladder(attempt=attempt, revision=attempt.revision)
        if is_new:
            ladder.hint = asdict(hint) if hint else None
            ladder.asked_at = timezone.now()
        if backward:
            ladder.backward = True
        elif is_new or ladder.hint is None:
            ladder.shown = 1
        else:
            ladder.shown = min(ladder.shown + 1, allowance.limit_rungs(len(ladder.hint["ladder"])))
        ladder.save()
        move.result = {"backward": True} if backward else {"rung": ladder.shown}

    if uses_search and hint is None:
        _LONG_SEARCH.start(ladder.pk)


def _needs_search(ladder: Ladder | None) -> bool:
    """True if no search has been made or the last one timed out, but not while one is running."""
    if ladder is None:
        return True
    return ladder.hint is not None and ladder.hint["status"] == "timeout"


def _search_briefly(attempt: Attempt) -> Hint | None:
    """None means that a longer search is needed."""
    try:
        with lapses.explaining_refusal(attempt):
            hint = SHORT_JOB_POOL.run(jobs.hint, attempt.source, load_lines(attempt), SHORT_SECONDS)
    except Unavailable:
        return None
    return None if hint.status == "timeout" else hint


def _search_at_length(ladder_id: int) -> None:
    """Fill in a ladder that has no hint yet, and notify the student's page."""
    unanswered = Ladder.objects.filter(pk=ladder_id, hint__isnull=True)
    ladder = unanswered.select_related("attempt__version").first()
    if ladder is None:
        return
    attempt = ladder.attempt
    lines = load_lines(attempt)
    hint = NO_ANSWER
    # Revisions only rise. If it is unchanged after the lines were read, they are the right lines.
    if unanswered.filter(attempt__revision=ladder.revision).exists():
        with (
            suppress(Unavailable),
            on_behalf_of(requester_for(attempt.owner)),
            release_when_blocked(release_pooled_connection),
        ):
            hint = LONG_JOB_POOL.run(jobs.hint, attempt.source, lines, LONG_SECONDS)
    unanswered.update(hint=asdict(hint))
    look_again(attempt.group)


_LONG_SEARCH = BackgroundTask("hint", _search_at_length)
