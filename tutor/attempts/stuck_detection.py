"""Decides when a student counts as stuck, for the teacher's live view.

A setback is a rejected line or a hint. A student is stuck after three setbacks since their last
accepted line, or after one that comes when they have long made no progress.
"""

from datetime import timedelta

from tutor.attempts.models import Attempt, Move

SETBACKS_WHEN_STUCK = 3
LONG_WITHOUT_PROGRESS = timedelta(minutes=5)
# After such a gap between two moves the student was away, so the time does not count.
MIN_BREAK = timedelta(minutes=30)


def update_stuck_state(attempt: Attempt, move: Move) -> None:
    """Update the attempt's fields for a new move. The caller saves them."""
    if move.status == "ok":
        attempt.progressed_at = move.made_at
        attempt.setbacks = 0
        attempt.trouble = ""
        attempt.is_stuck = False
        return
    if move.made_at - attempt.updated_at > MIN_BREAK:
        attempt.progressed_at = move.made_at
    if move.kind == Move.Kind.HINT or move.status in Move.WRONG:
        attempt.setbacks += 1
        attempt.trouble = move.mistake or attempt.trouble or "hints"
        is_slow = move.made_at - attempt.progressed_at >= LONG_WITHOUT_PROGRESS
        if is_slow or attempt.setbacks >= SETBACKS_WHEN_STUCK:
            attempt.is_stuck = True
