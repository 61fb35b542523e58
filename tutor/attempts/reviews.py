"""Looking back: the lines not needed, another proof to compare, and an assignment's solution."""

from dataclasses import asdict

from tutor.attempts.access import Post, Refused, Stale, admit, lines_of, recording
from tutor.attempts.models import Attempt, Review
from tutor.attempts.policy import allowance_for
from tutor.exercises import solutions
from tutor.pool import jobs
from tutor.pool.lanes import HINTS, STUDIES

SEARCH_SECONDS = 10.0


def review_of(attempt: Attempt) -> Review | None:
    """As much of a review as has been made of the proof as it stands."""
    if not attempt.finished_at:
        return None
    return attempt.reviews.filter(revision=attempt.revision).first()


def find_unneeded(attempt: Attempt) -> None:
    """Work out, once, which lines the proof can do without. May raise `Unavailable`."""
    if attempt.finished_at and review_of(attempt) is None:
        unneeded = HINTS.run(jobs.unneeded, attempt.source, lines_of(attempt), patience=10)
        attempt.reviews.get_or_create(revision=attempt.revision, defaults={"unneeded": unneeded})


def compare(attempt: Attempt, post: Post) -> None:
    """Find a shorter or different proof. May raise `Unavailable`, changing nothing."""
    admit(attempt, post)
    if not attempt.finished_at:
        raise Stale
    allowance = allowance_for(attempt)
    allowance.require(allowance.solutions, "solutions")
    if (known := review_of(attempt)) and known.comparison:
        return
    review, verdicts, drawing = STUDIES.run(
        jobs.review, attempt.source, lines_of(attempt), SEARCH_SECONDS
    )
    comparison = {
        "remark": review.remark,
        "verdicts": [asdict(verdict) for verdict in verdicts],
        "drawing": asdict(drawing),
    }
    with recording(attempt, post) as (attempt, move):
        attempt.reviews.update_or_create(
            revision=attempt.revision,
            defaults={"unneeded": review.unneeded, "comparison": comparison},
        )
        move.result = {"lines": review.comparison}


def reveal(attempt: Attempt, post: Post) -> None:
    """Note that the student has seen the solution. May raise `Unavailable`, changing nothing."""
    admit(attempt, post)
    allowance = allowance_for(attempt)
    allowance.require(bool(attempt.item) and allowance.solutions, "solutions")
    if not solutions.now(attempt.source).verdicts:
        raise Refused("No solution is known to this one. Ask your teacher.")
    with recording(attempt, post):
        pass
