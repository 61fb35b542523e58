"""Moves a guest's work into the account that they make or sign in to."""

from django.http import HttpRequest
from django.utils import timezone

from tutor.accounts.models import User
from tutor.accounts.owners import Owner, forget_guest, known_owner
from tutor.attempts.models import Attempt
from tutor.exercises.models import Exercise
from tutor.locks import exclusive


def adopt_guest_work(request: HttpRequest, user: User, **_: object) -> None:
    """Receives Django's signal `user_logged_in`."""
    guest = known_owner(None, request.session)
    if guest is None:
        return
    account = Owner(user.pk)
    with exclusive(account.lock):
        open_practice = Attempt.objects.of(account).open().filter(item=None)
        for guest_attempt in Attempt.objects.of(guest).open():
            if user_attempt := open_practice.filter(exercise=guest_attempt.exercise_id).first():
                _close_one(guest_attempt, user_attempt)
        Attempt.objects.of(guest).update(user=user, guest="")
        Exercise.objects.of(guest).update(user=user, guest="")
    forget_guest(request.session)


def _close_one(guest_attempt: Attempt, user_attempt: Attempt) -> None:
    """An owner has one open attempt at an exercise. The guest's wins if it has any lines."""
    if guest_attempt.steps.exists():
        kept, closed = guest_attempt, user_attempt
    else:
        kept, closed = user_attempt, guest_attempt
    closed.closed_at = timezone.now()
    # A revision above both makes every page that shows either attempt stale.
    kept.revision = max(guest_attempt.revision, user_attempt.revision) + 1
    closed.save()
    kept.save()
