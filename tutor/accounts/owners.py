"""Identifies whose work a request is about: a user's, or that of a guest known by their session."""

import secrets
from dataclasses import dataclass
from datetime import date, timedelta

from django.contrib.sessions.backends.base import SessionBase
from django.db.models import Q
from django.http import HttpRequest

from tutor.pool.tenants import GUESTS, Requester

# These keys are in stored sessions.
GUEST_ID_KEY = "guest"
GUEST_LAST_SEEN_KEY = "guest_seen"
# The session is a guest's only claim to their work, so it outlasts a school holiday.
GUEST_SESSION_LIFETIME = timedelta(days=180)


@dataclass(frozen=True)
class Owner:
    """A user, by id, or else a guest, by the random id in their session."""

    user_id: int | None
    guest: str = ""

    @property
    def lock(self) -> str:
        """The name of the lock under which their work is changed."""
        return f"owner {self.user_id or self.guest}"

    @property
    def owns(self) -> Q:
        """Selects this owner's rows of a model that has the fields `user` and `guest`."""
        if self.user_id is None:
            return Q(guest=self.guest, user=None)
        return Q(user=self.user_id)


def known_owner(user_id: int | None, session: SessionBase) -> Owner | None:
    """The signed-in user or the session's guest. None for a visitor who is neither."""
    if user_id is not None:
        return Owner(user_id)
    if GUEST_ID_KEY in session:
        return Owner(None, session[GUEST_ID_KEY])
    return None


def owner_of(request: HttpRequest) -> Owner:
    """The request's owner. A visitor who is not yet known becomes a guest."""
    if request.user.pk is not None:
        return Owner(request.user.pk)
    session = request.session
    today = date.today().isoformat()
    # Writing to a session renews it, and once a day is enough.
    if session.get(GUEST_LAST_SEEN_KEY) != today:
        session[GUEST_LAST_SEEN_KEY] = today
        session.set_expiry(int(GUEST_SESSION_LIFETIME.total_seconds()))
    return Owner(None, session.setdefault(GUEST_ID_KEY, secrets.token_hex(16)))


def requester_for(owner: Owner | None) -> Requester:
    """Whose share of the worker pools this owner's jobs are charged to."""
    if owner is None:
        return Requester(GUESTS)
    if owner.user_id is None:
        return Requester(GUESTS, owner.guest)
    return Requester(f"user {owner.user_id}")


def forget_guest(session: SessionBase) -> None:
    """Make the session an ordinary one, with the ordinary lifetime."""
    session.pop(GUEST_ID_KEY, None)
    session.pop(GUEST_LAST_SEEN_KEY, None)
    session.set_expiry(None)
