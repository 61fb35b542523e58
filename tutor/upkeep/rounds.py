"""What a server does by itself from time to time."""

import itertools
import threading
import time
from datetime import datetime, timedelta

from axes.models import AccessAttempt
from django.contrib.sessions.models import Session
from django.utils import timezone

from tutor.accounts.owners import GUEST, GUEST_MEMORY, Owner
from tutor.attempts import credit
from tutor.attempts.models import Attempt
from tutor.background import unattended
from tutor.classrooms.models import Sighting
from tutor.exercises import solutions
from tutor.exercises.models import Exercise
from tutor.locks import claimed
from tutor.upkeep import erasing


def start() -> None:
    threading.Thread(target=_go_round, daemon=True).start()


def _go_round() -> None:
    with unattended("resuming"):
        solutions.resume()
    for minute in itertools.count():
        with unattended("rounds"):
            # A process that died may have left some undone.
            credit.MEASURING.wake()
            solutions.SOLVING.wake()
            if minute % 60 == 0:
                with claimed("expiry") as is_ours:
                    if is_ours:
                        expire()
        time.sleep(60)


def expire() -> None:
    now = timezone.now()
    Session.objects.filter(expire_date__lt=now).delete()
    Sighting.objects.filter(lapses_at__lt=now).delete()
    AccessAttempt.objects.filter(attempt_time__lt=now - timedelta(hours=1)).delete()
    for guest in _absent_guests(now - GUEST_MEMORY):
        erasing.work_of(Owner(None, guest))


def _absent_guests(since: datetime) -> set[str]:
    """Those who have written nothing since then, and whom no browser remembers."""
    old, recent = set[str](), set[str]()
    for model, date in ((Attempt, "updated_at"), (Exercise, "current__created_at")):
        guests = model.objects.exclude(guest="").values_list("guest", flat=True).distinct()
        old.update(guests.filter(**{f"{date}__lt": since}))
        recent.update(guests.filter(**{f"{date}__gte": since}))
    absent = old - recent
    for session in Session.objects.iterator() if absent else ():
        absent.discard(session.get_decoded().get(GUEST, ""))
    return absent
