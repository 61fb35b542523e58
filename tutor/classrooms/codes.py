"""Finding a class by its code, in a way that stops a guesser and not the school around them.

A browser has a few tries. An address has many, and after those it can still use any code that a
teacher or a student has already had before them at that address.
"""

import ipaddress
import re
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.db import OperationalError
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from tutor.classrooms.models import Classroom, Sighting

TRIES_FOR_A_BROWSER, TRIES_FOR_AN_ADDRESS = 10, 300
PAUSE, TRUST = timedelta(minutes=5), timedelta(days=30)


class Throttled(Exception):
    pass


def class_of(request: HttpRequest, code: str) -> Classroom | None:
    """The class that is open under that code. May raise `Throttled`."""
    code, address = re.sub(r"\W", "", code.upper()), _address(request)
    browser = request.user.pk or request.COOKIES.get(settings.CSRF_COOKIE_NAME)
    if browser and _count("browser", browser) >= TRIES_FOR_A_BROWSER:
        raise Throttled
    if _count("address", address) >= TRIES_FOR_AN_ADDRESS and not _count(address, code):
        raise Throttled
    classroom = Classroom.objects.filter(code=code, is_joinable=True, is_archived=False).first()
    if classroom:
        vouch_for(request, classroom)
    else:
        _note(PAUSE, "address", address)
        if browser:
            _note(PAUSE, "browser", browser)
    return classroom


def vouch_for(request: HttpRequest, classroom: Classroom) -> None:
    if not _count(address := _address(request), classroom.code):
        with suppress(OperationalError):  # a full disk must not keep a teacher from reading
            _note(TRUST, address, classroom.code)


def _address(request: HttpRequest) -> str:
    """One household has a whole block of IPv6 addresses."""
    address = str(request.META.get("REMOTE_ADDR", ""))
    with suppress(ValueError):
        six = ipaddress.IPv6Address(address)
        return str(six.ipv4_mapped or ipaddress.IPv6Network((six, 64), strict=False))
    return address


def _count(*key: object) -> int:
    return Sighting.objects.filter(digest=_digest(key), lapses_at__gt=timezone.now()).count()


def _note(lifetime: timedelta, *key: object) -> None:
    Sighting.objects.create(digest=_digest(key), lapses_at=timezone.now() + lifetime)


def _digest(key: tuple[object, ...]) -> str:
    return salted_hmac(__name__, repr(key), algorithm="sha256").hexdigest()
