"""When a student counts as stuck."""

from datetime import timedelta

from tutor.attempts.models import Attempt, Move

SETBACKS = 3
LONG_SPELL = timedelta(minutes=5)
BREAK = timedelta(minutes=30)


def note(attempt: Attempt, move: Move) -> None:
    """Stuck is three setbacks since the last accepted line, or one after a long spell without."""
    if move.status == "ok" or move.made_at - attempt.updated_at > BREAK:
        attempt.progressed_at = move.made_at
    if move.status == "ok":
        attempt.setbacks, attempt.trouble, attempt.is_stuck = 0, "", False
    elif move.kind == Move.Kind.HINT or move.status in Move.WRONG:
        attempt.setbacks += 1
        attempt.trouble = move.mistake or attempt.trouble or "hints"
        is_long = move.made_at - attempt.progressed_at >= LONG_SPELL
        attempt.is_stuck |= attempt.setbacks >= SETBACKS or is_long
