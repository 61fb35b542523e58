"""Stored work that the checker, since corrected, no longer accepts.

A step that has lapsed keeps its place, its verdict and its credit. It is only marked, so that the
page can say that new lines cannot build on it. Likewise an exercise that can no longer be read
keeps its attempts, but takes no more lines.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from tutor.attempts.models import Attempt, Step
from tutor.attempts.posts import NotAllowed
from tutor.attempts.queries import load_lines
from tutor.pool import jobs
from tutor.pool.errors import JobFailed, Unavailable
from tutor.pool.pools import LINE_POOL

_MAX_WAIT_SECONDS = 1
_UNREADABLE_EXERCISE = (
    "Porism now reads exercises more carefully, and can no longer check this one as it was set. "
    "Your lines and your credit are kept. Tell your teacher, and start again once it is revised."
)


def find_lapsed(attempt: Attempt) -> frozenset[int] | None:
    """The numbers of the steps that have lapsed. None if there is no step, or no worker answers."""
    lines = load_lines(attempt)
    if not lines:
        return None
    try:
        return LINE_POOL.run(
            jobs.find_lapsed,
            attempt.source,
            lines,
            deadline=jobs.REPLAY_DEADLINE_SECONDS,
            max_wait=_MAX_WAIT_SECONDS,
        )
    except Unavailable:
        return None


def mark_lapsed(attempt: Attempt, steps: Sequence[Step], lapsed: Collection[int]) -> None:
    """Mark just these steps, inside `record_move`.

    A change starts a new revision, so that no hint from before it is shown again.
    """
    changed = [step for step in steps if step.has_lapsed != (step.number in lapsed)]
    for step in changed:
        step.verdict = {**step.verdict, "lapsed": step.number in lapsed}
        step.save(update_fields=["verdict"])
    if changed:
        attempt.revision += 1


@contextmanager
def explaining_refusal(attempt: Attempt) -> Iterator[None]:
    """Raise `NotAllowed` in place of `Unavailable` if the job's exercise can no longer be read."""
    try:
        yield
    except Unavailable as failure:
        if isinstance(failure.__cause__, JobFailed) and LINE_POOL.run(
            jobs.is_refused, attempt.source
        ):
            raise NotAllowed(_UNREADABLE_EXERCISE) from None
        raise
