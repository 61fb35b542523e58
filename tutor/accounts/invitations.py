"""One-time links that make whoever follows them a teacher."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from tutor.accounts.models import Invitation, User

LIFETIME = timedelta(days=7)


class InvalidInvitation(Exception):
    """The link has been used, has expired, or never existed."""


def invite(inviter: User | None) -> str:
    """Make an invitation, and return the path of its link."""
    secret = secrets.token_urlsafe(24)
    Invitation.objects.create(digest=_digest(secret), inviter=inviter)
    return reverse("invitation", args=[secret])


def invite_first_teacher() -> str | None:
    """Replace the link that the server prints at its start. None once there is a real teacher."""
    Invitation.objects.filter(inviter=None).delete()
    has_teacher = User.objects.filter(is_teacher=True, is_sample=False).exists()
    return None if has_teacher else invite(None)


def pending() -> QuerySet[Invitation]:
    """The invitations that can still be accepted."""
    return Invitation.objects.filter(made_at__gt=timezone.now() - LIFETIME)


def require_valid(secret: str) -> None:
    if not pending().filter(digest=_digest(secret)).exists():
        raise InvalidInvitation


def accept(secret: str, user: User) -> None:
    """Use the invitation up and make the user a teacher, or raise `InvalidInvitation`."""
    with transaction.atomic():
        deleted_count, _ = pending().filter(digest=_digest(secret)).delete()
        if deleted_count == 0:
            raise InvalidInvitation
        user.is_teacher = True
        user.save(update_fields=["is_teacher"])


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
