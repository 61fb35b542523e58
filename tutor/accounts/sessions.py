"""Django's session store and authentication backend, with their reads compiled once.

Every request makes both reads. See `tutor.prepared` for why that matters.
"""

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.db.models.functions import Now

from tutor.accounts.models import User
from tutor.prepared import prepared


class SessionStore(db.SessionStore):
    """Django signs sessions with this class's name as the salt, so it cannot be renamed."""

    def load(self) -> dict[str, object]:
        if sessions := _live_sessions(self.session_key or ""):
            return self.decode(sessions[0].session_data)
        return super().load()  # This finds nothing either, and forgets the key.


class Backend(ModelBackend):
    """Stored sessions name this class by its path. Moving it would sign everybody out."""

    def get_user(self, user_id: int) -> User | None:
        return next(iter(_active_users(user_id)), None)


@prepared
def _live_sessions(key: str) -> QuerySet[Session]:
    return Session.objects.filter(pk=key, expire_date__gt=Now()).only("session_data")


@prepared
def _active_users(user_id: int) -> QuerySet[User]:
    return User.objects.filter(pk=user_id, is_active=True)
