"""Applies a post to an attempt exactly once, with optimistic concurrency control.

A caller first checks the post with `validate_post`. It then does the mathematics, with no lock and
no transaction. Last it writes the outcome inside `record_move`, which checks the post again.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from tutor.attempts.access import open_attempt
from tutor.attempts.models import Attempt, Move
from tutor.attempts.posts import DuplicatePost, NotAllowed, Post, StalePost
from tutor.attempts.queries import texts_sent_with_key
from tutor.attempts.stuck_detection import update_stuck_state
from tutor.live import look_again
from tutor.locks import exclusive

# An attempt's other fields are set once, when it is made.
_CHANGING_FIELDS = (
    "revision",
    "updated_at",
    "finished_at",
    "closed_at",
    "progressed_at",
    "setbacks",
    "trouble",
    "is_stuck",
)


def validate_post(attempt: Attempt, post: Post, defer_key_check: bool = False) -> None:
    """Raise `NotAllowed`, `DuplicatePost` or `StalePost` unless the post is new and up to date.

    `defer_key_check` saves a query if the stamp is current. The repeat of a post that changed
    nothing then passes, and is caught by `record_move`.
    """
    if attempt.item and attempt.item.assignment.classroom.is_archived:
        raise NotAllowed("This class has ended, so its work can be read but no longer changed.")
    is_current = post.stamp == attempt.stamp
    if is_current and defer_key_check:
        return
    earlier_texts = texts_sent_with_key(attempt.place, post.kind, post.key)
    if post.text in earlier_texts:
        raise DuplicatePost
    if earlier_texts or not is_current:
        raise StalePost


@contextmanager
def record_move(attempt: Attempt, post: Post) -> Iterator[tuple[Attempt, Move]]:
    """Yield the attempt as it now is and a new move, and save both in one short transaction.

    The attempt may have changed while a worker was busy, so this raises what `validate_post` does.
    """
    with exclusive(attempt.owner.lock):
        current = open_attempt(attempt.owner, attempt.exercise, attempt.item)
        validate_post(current, post)
        if current.pk is None:
            current.save()
        move = Move(
            attempt=current, kind=post.kind, key=post.key, revision=current.revision, text=post.text
        )
        yield current, move
        move.save()
        update_stuck_state(current, move)
        current.save(update_fields=_CHANGING_FIELDS)
    if current.item:
        look_again(current.item.assignment.classroom.group)
