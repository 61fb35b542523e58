"""Looking back at finished work: the lines not needed, and another proof to compare."""

from dataclasses import asdict

from tutor.attempts.access import Post, Stale, admit, lines_of, recording
from tutor.attempts.models import Attempt, Review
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
        unneeded = HINTS.run(jobs.unneeded, attempt.version.source, lines_of(attempt), patience=10)
        attempt.reviews.get_or_create(revision=attempt.revision, defaults={"unneeded": unneeded})


def compare(attempt: Attempt, post: Post) -> None:
    """Find a shorter or different proof. May raise `Unavailable`, changing nothing."""
    admit(attempt, post)
    if not attempt.finished_at:
        raise Stale
    if (known := review_of(attempt)) and known.comparison:
        return
    review, verdicts, drawing = STUDIES.run(
        jobs.review, attempt.version.source, lines_of(attempt), SEARCH_SECONDS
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
