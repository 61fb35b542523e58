"""Django's own sessions and backend, with the two queries of every request prepared."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.db.models.functions import Now

from tutor.accounts.models import User
from tutor.prepared import prepared


@prepared
def _data(key: str) -> QuerySet[Session, str]:
    return Session.objects.filter(pk=key, expire_date__gt=Now()).values_list(
        "session_data", flat=True
    )


@prepared
def _user(key: int) -> QuerySet[User]:
    return User.objects.filter(pk=key, is_active=True)


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        key = self.session_key or ""
        for data in _data(key) if key.isalnum() else ():
            return self.decode(data)
        self._session_key = None  # as Django does, so that a key is never the visitor's choice
        return {}


class Backend(ModelBackend):
    """Stored sessions name this class, so it cannot move."""

    def get_user(self, user_id: int) -> User | None:
        return next(iter(_user(user_id)), None)
