"""Periodic work that each server does by itself: waking the queues, and deleting expired data."""

import itertools
import threading
import time
from datetime import datetime, timedelta

from axes.models import AccessAttempt
from django.contrib.sessions.models import Session
from django.utils import timezone

from tutor.accounts.owners import GUEST_ID_KEY, GUEST_SESSION_LIFETIME, Owner
from tutor.attempts import credit
from tutor.attempts.models import Attempt
from tutor.background.tasks import background_context
from tutor.classrooms.models import Sighting
from tutor.exercises import solutions
from tutor.exercises.models import Exercise
from tutor.locks import process_lock
from tutor.upkeep import erasure

_TICK_SECONDS = 60
_TICKS_PER_EXPIRY = 60
_FAILED_SIGN_IN_LIFETIME = timedelta(hours=1)


def start() -> None:
    threading.Thread(target=_run_forever, daemon=True).start()


def _run_forever() -> None:
    with background_context("resuming"):
        solutions.resume()
    for tick in itertools.count():
        with background_context("maintenance"):
            # A process that has died may have left entries in these queues.
            credit.MEASURE_MILESTONES.wake()
            solutions.SOLVING.wake()
            if tick % _TICKS_PER_EXPIRY == 0:
                with process_lock("expiry") as is_locked:
                    if is_locked:
                        delete_expired()
        time.sleep(_TICK_SECONDS)


def delete_expired() -> None:
    """Delete old sessions, records of class codes and failed sign-ins, and absent guests' work."""
    now = timezone.now()
    Session.objects.filter(expire_date__lt=now).delete()
    Sighting.objects.filter(lapses_at__lt=now).delete()
    AccessAttempt.objects.filter(attempt_time__lt=now - _FAILED_SIGN_IN_LIFETIME).delete()
    for guest in _absent_guests(since=now - GUEST_SESSION_LIFETIME):
        erasure.erase_work(Owner(None, guest))


def _absent_guests(since: datetime) -> set[str]:
    """The guests who have written nothing since then, and whom no session names."""
    with_old_work: set[str] = set()
    with_recent_work: set[str] = set()
    for model, date_field in ((Attempt, "updated_at"), (Exercise, "current__created_at")):
        guests = model.objects.exclude(guest="").values_list("guest", flat=True).distinct()
        with_old_work.update(guests.filter(**{f"{date_field}__lt": since}))
        with_recent_work.update(guests.filter(**{f"{date_field}__gte": since}))
    absent = with_old_work - with_recent_work
    if absent:  # Decoding every session is slow.
        for session in Session.objects.iterator():
            absent.discard(session.get_decoded().get(GUEST_ID_KEY, ""))
    return absent
