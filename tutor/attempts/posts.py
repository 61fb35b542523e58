"""What a request to change an attempt carries, and the reasons for which it can be turned down."""

from dataclasses import dataclass
from uuid import UUID

from tutor.attempts.models import Move


@dataclass(frozen=True)
class Post:
    kind: Move.Kind
    key: UUID  # the idempotency key, which is the same for a post and its retries
    stamp: str  # the `Attempt.stamp` of the state that the page showed
    text: str = ""  # the line, if it is one


class StalePost(Exception):
    """The attempt has changed since the page that made this post was drawn."""


class DuplicatePost(Exception):
    """This very post has already had its effect."""


class NotAllowed(Exception):
    """The student may not do this. The message tells them why."""
