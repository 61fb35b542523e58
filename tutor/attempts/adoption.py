"""A guest's work follows them into the account that they make or sign in to."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone

from tutor.accounts.models import User
from tutor.accounts.owners import Owner, forget_guest, known_owner
from tutor.attempts.models import Attempt
from tutor.exercises.models import Exercise
from tutor.locks import exclusive


def adopt_guest_work(request: HttpRequest, user: User, **_: Any) -> None:
    guest = known_owner(None, request.session)
    if guest is None:
        return
    with exclusive(Owner(user.pk).lock):
        owned = Attempt.objects.of(Owner(user.pk)).open().filter(item=None)
        for attempt in Attempt.objects.of(guest).open():
            if rival := owned.filter(exercise=attempt.exercise_id).first():
                _keep_one_open(attempt, rival)
        Attempt.objects.of(guest).update(user=user, guest="")
        Exercise.objects.of(guest).update(user=user, guest="")
    forget_guest(request.session)


def _keep_one_open(guest: Attempt, owned: Attempt) -> None:
    """What they were just writing stays open; the other remains as an earlier attempt."""
    kept, closed = (guest, owned) if guest.steps.exists() else (owned, guest)
    closed.closed_at = timezone.now()
    # No page showing either attempt may post to the survivor unawares.
    kept.revision = max(guest.revision, owned.revision) + 1
    closed.save()
    kept.save()
