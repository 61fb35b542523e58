"""Tells django-axes to count failed sign-ins by username, and never by address."""

import unicodedata
from collections.abc import Mapping

from django.http import HttpRequest

_MAX_USERNAME_LENGTH = 150


def attempted_username(request: HttpRequest, credentials: Mapping[str, str] | None) -> str:
    """The name under which this attempt to sign in is counted."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return normalize_username(typed)


def normalize_username(typed: str) -> str:
    """One form for all the ways of typing a username that reach the same account."""
    folded = unicodedata.normalize("NFKC", typed).strip().casefold()
    return folded.replace("\0", "")[:_MAX_USERNAME_LENGTH]


def client_address(request: HttpRequest) -> None:
    """A school shares one address, so addresses are neither counted nor stored."""
