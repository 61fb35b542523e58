"""Guided mode: the lines that follow in one step from the facts that a student has picked."""

from dataclasses import dataclass

from geometry_core.tutoring import Option
from tutor.attempts.models import Attempt
from tutor.attempts.policy import allowance_for
from tutor.attempts.queries import load_lines
from tutor.pool import jobs
from tutor.pool.pools import SHORT_JOB_POOL

# Each tick asks anew, so a request may have to wait behind the student's own previous one.
_MAX_WAIT_SECONDS = 10


@dataclass(frozen=True)
class Offer:
    picked: int  # how many facts
    options: tuple[Option, ...]


def offer_options(attempt: Attempt, given_indexes: list[int], line_numbers: list[int]) -> Offer:
    """Stores nothing. May raise `Unavailable` or `NotAllowed`."""
    allowance = allowance_for(attempt)
    allowance.require(allowance.is_full, "guided mode")
    picked = len(given_indexes) + len(line_numbers)
    if attempt.finished_at:
        return Offer(picked, ())
    options = SHORT_JOB_POOL.run(
        jobs.options,
        attempt.source,
        load_lines(attempt),
        given_indexes,
        line_numbers,
        max_wait=_MAX_WAIT_SECONDS,
    )
    return Offer(picked, options)
