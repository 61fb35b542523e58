"""Whose work a request is about: a user's, or that of a guest known by their session."""

import secrets
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date, timedelta

from django.contrib.sessions.backends.base import SessionBase
from django.db import connection
from django.db.models import Q
from django.http import HttpRequest

from tutor.pool.turns import GUESTS, Asker, asker

GUEST, SEEN = "guest", "guest_seen"
# The session is a guest's only claim to their work, so it outlasts a school holiday.
GUEST_MEMORY = timedelta(days=180)


@dataclass(frozen=True)
class Owner:
    user_id: int | None
    guest: str = ""

    @property
    def lock(self) -> str:
        """The name under which their work is changed."""
        return f"owner {self.user_id or self.guest}"

    @property
    def owns(self) -> Q:
        """Selects this owner's rows of a model that has `user` and `guest`."""
        return Q(guest=self.guest, user=None) if self.user_id is None else Q(user=self.user_id)


def known_owner(user_id: int | None, session: SessionBase) -> Owner | None:
    if user_id is not None:
        return Owner(user_id)
    return Owner(None, session[GUEST]) if GUEST in session else None


def owner_of(request: HttpRequest) -> Owner:
    """The request's owner. A stranger becomes a guest."""
    if request.user.pk is not None:
        return Owner(request.user.pk)
    session, today = request.session, date.today().isoformat()
    # Writing to a session renews it; once a day is enough.
    if session.get(SEEN) != today:
        session[SEEN] = today
        session.set_expiry(int(GUEST_MEMORY.total_seconds()))
    return Owner(None, session.setdefault(GUEST, secrets.token_hex(16)))


def asker_for(owner: Owner | None) -> Asker:
    """Whose share of the workers their jobs come out of."""
    outer = asker.get()

    def stepping_aside() -> AbstractContextManager[None]:
        # PostgreSQL's connections are few, and a job may take long.
        if connection.vendor == "postgresql" and not connection.in_atomic_block:
            connection.close()
        return outer.stepping_aside()

    if owner and owner.user_id:
        return Asker(f"user {owner.user_id}", "", stepping_aside)
    return Asker(GUESTS, owner.guest if owner else "", stepping_aside)


def forget_guest(session: SessionBase) -> None:
    session.pop(GUEST, None)
    session.pop(SEEN, None)
    session.set_expiry(None)
