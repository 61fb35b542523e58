"""Looks up a class by its code, with a rate limit that stops a guesser but not their school.

A browser may try a few wrong codes, and an IP address many. An address that is past its limit can
still use any code that has lately been shown or used there.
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

TRIES_FOR_A_BROWSER = 10
TRIES_FOR_AN_ADDRESS = 300
PAUSE = timedelta(minutes=5)  # how long a wrong try counts
TRUST = timedelta(days=30)  # how long a right code stays usable at an address


class Throttled(Exception):
    """Too many wrong codes have come from this browser or address."""


def class_of(request: HttpRequest, code: str) -> Classroom | None:
    """The class that is open under that code. May raise `Throttled`."""
    code = re.sub(r"\W", "", code.upper())
    address = _address(request)
    browser = request.user.pk or request.COOKIES.get(settings.CSRF_COOKIE_NAME)
    if browser and _count("browser", browser) >= TRIES_FOR_A_BROWSER:
        raise Throttled
    if _count("address", address) >= TRIES_FOR_AN_ADDRESS and not _count(address, code):
        raise Throttled
    classroom = Classroom.objects.filter(code=code, is_joinable=True, is_archived=False).first()
    if classroom:
        vouch_for(request, classroom)
    else:
        _record(PAUSE, "address", address)
        if browser:
            _record(PAUSE, "browser", browser)
    return classroom


def vouch_for(request: HttpRequest, classroom: Classroom) -> None:
    """Remember that this address knows the class's code."""
    if not _count(address := _address(request), classroom.code):
        with suppress(OperationalError):  # a full disk must not keep a teacher from reading
            _record(TRUST, address, classroom.code)


def _address(request: HttpRequest) -> str:
    """The client's address. For IPv6 it is the /64 block, all of which one household has."""
    address = str(request.META.get("REMOTE_ADDR", ""))
    with suppress(ValueError):
        ipv6 = ipaddress.IPv6Address(address)
        return str(ipv6.ipv4_mapped or ipaddress.IPv6Network((ipv6, 64), strict=False))
    return address


def _count(*key: object) -> int:
    """How many sightings under this key have not yet lapsed."""
    return Sighting.objects.filter(digest=_digest(key), lapses_at__gt=timezone.now()).count()


def _record(lifetime: timedelta, *key: object) -> None:
    Sighting.objects.create(digest=_digest(key), lapses_at=timezone.now() + lifetime)


def _digest(key: tuple[object, ...]) -> str:
    return salted_hmac(__name__, repr(key), algorithm="sha256").hexdigest()
