"""Looking back at work: the lines not needed, another proof, and an assignment's solution.

Each function that searches may raise `Unavailable`, and then changes nothing.
"""

from dataclasses import asdict

from tutor.attempts.models import Attempt, Review
from tutor.attempts.policy import allowance_for
from tutor.attempts.posts import NotAllowed, Post, StalePost
from tutor.attempts.queries import load_lines
from tutor.attempts.recording import record_move, validate_post
from tutor.exercises import solutions
from tutor.pool import jobs
from tutor.pool.pools import MEDIUM_JOB_POOL, SHORT_JOB_POOL

SEARCH_SECONDS = 10.0
_MAX_WAIT_SECONDS = 10
_NO_LONGER_FINISHED = (
    "This work is finished, and keeps its credit. But Porism now checks more carefully and would "
    "ask for more, so it cannot compare it with another way. Start again to see what it asks for."
)


def current_review(attempt: Attempt) -> Review | None:
    """As much of a review as has been made of the finished proof."""
    if not attempt.finished_at:
        return None
    return attempt.reviews.filter(revision=attempt.revision).first()


def find_unneeded_lines(attempt: Attempt) -> None:
    """Store which lines the finished proof can do without, unless that is already known."""
    if not attempt.finished_at or current_review(attempt):
        return
    unneeded = SHORT_JOB_POOL.run(
        jobs.find_unneeded_lines, attempt.source, load_lines(attempt), max_wait=_MAX_WAIT_SECONDS
    )
    if unneeded is not None:
        attempt.reviews.get_or_create(revision=attempt.revision, defaults={"unneeded": unneeded})


def find_other_proof(attempt: Attempt, post: Post) -> None:
    """Store a shorter or different proof to compare the finished one with."""
    validate_post(attempt, post)
    if not attempt.finished_at:
        raise StalePost
    allowance = allowance_for(attempt)
    allowance.require(allowance.solutions, "solutions")
    stored = current_review(attempt)
    if stored and stored.comparison:
        return
    reviewed = MEDIUM_JOB_POOL.run(jobs.review, attempt.source, load_lines(attempt), SEARCH_SECONDS)
    if reviewed is None:
        raise NotAllowed(_NO_LONGER_FINISHED)
    review, verdicts, drawing = reviewed
    comparison = {
        "remark": review.remark,
        "verdicts": [asdict(verdict) for verdict in verdicts],
        "drawing": asdict(drawing),
    }
    with record_move(attempt, post) as (attempt, move):
        attempt.reviews.update_or_create(
            revision=attempt.revision,
            defaults={"unneeded": review.unneeded, "comparison": comparison},
        )
        move.result = {"lines": review.comparison}


def reveal_solution(attempt: Attempt, post: Post) -> None:
    """Record that the student has asked for an assignment's solution, which the page then shows."""
    validate_post(attempt, post)
    allowance = allowance_for(attempt)
    allowance.require(attempt.item is not None and allowance.solutions, "solutions")
    if not solutions.solve_now(attempt.source).verdicts:
        raise NotAllowed("No solution is known to this one. Ask your teacher.")
    with record_move(attempt, post):
        pass  # The move itself is the whole record.
