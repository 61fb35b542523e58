"""Whose work a request is about: a user's, or that of a guest known by their session."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.sessions.backends.base import SessionBase
from django.http import HttpRequest

GUEST = "guest"
# The session is a guest's only claim to their work, so it outlasts a school holiday.
GUEST_MEMORY = timedelta(days=180)


@dataclass(frozen=True)
class Owner:
    user_id: int | None
    guest: str = ""


def known_owner(user_id: int | None, session: SessionBase) -> Owner | None:
    if user_id is not None:
        return Owner(user_id)
    return Owner(None, session[GUEST]) if GUEST in session else None


def owner_of(request: HttpRequest) -> Owner:
    """The request's owner. A stranger becomes a guest."""
    if owner := known_owner(request.user.pk, request.session):
        return owner
    request.session[GUEST] = secrets.token_hex(16)
    request.session.set_expiry(int(GUEST_MEMORY.total_seconds()))
    return Owner(None, request.session[GUEST])


def forget_guest(session: SessionBase) -> None:
    session.pop(GUEST, None)
    session.set_expiry(None)
