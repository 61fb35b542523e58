"""Guided mode: what follows in one step from the facts that a student has picked."""

from dataclasses import dataclass

from geometry_core.tutoring import Option
from tutor.attempts.access import lines_of
from tutor.attempts.models import Attempt
from tutor.attempts.policy import allowance_for
from tutor.pool import jobs
from tutor.pool.lanes import HINTS


@dataclass(frozen=True)
class Offer:
    picked: int  # how many facts
    options: tuple[Option, ...]


def offer(attempt: Attempt, givens: list[int], numbers: list[int]) -> Offer:
    """Stores nothing. May raise `Unavailable` or `Refused`."""
    allowance = allowance_for(attempt)
    allowance.require(allowance.is_full, "guided mode")
    picked = len(givens) + len(numbers)
    if attempt.finished_at:
        return Offer(picked, ())
    arguments = attempt.source, lines_of(attempt), givens, numbers
    # Each tick asks anew, so this may have to wait behind the student's own last question.
    return Offer(picked, HINTS.run(jobs.options, *arguments, patience=10))
