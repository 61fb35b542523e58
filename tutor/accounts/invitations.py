"""One-time links that make teachers."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from tutor.accounts.models import Invitation, User

LIFETIME = timedelta(days=7)


class Spent(Exception):
    """The link has been used, has lapsed, or never was one."""


def invite(inviter: User | None) -> str:
    """The path of a new link."""
    secret = secrets.token_urlsafe(24)
    Invitation.objects.create(digest=_digest(secret), inviter=inviter)
    return reverse("invitation", args=[secret])


def for_first_teacher() -> str | None:
    """A new link in place of any earlier one, until there is a real teacher."""
    Invitation.objects.filter(inviter=None).delete()
    has_teacher = User.objects.filter(is_teacher=True, is_sample=False).exists()
    return None if has_teacher else invite(None)


def unused() -> QuerySet[Invitation]:
    return Invitation.objects.filter(made_at__gt=timezone.now() - LIFETIME)


def check(secret: str) -> None:
    if not unused().filter(digest=_digest(secret)).exists():
        raise Spent


def accept(secret: str, user: User) -> None:
    with transaction.atomic():
        if not unused().filter(digest=_digest(secret)).delete()[0]:
            raise Spent
        user.is_teacher = True
        user.save(update_fields=["is_teacher"])


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
