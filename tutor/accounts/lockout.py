"""The name under which failed sign-ins are counted."""

import unicodedata
from typing import Any

from django.http import HttpRequest


def username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return plain((credentials or {}).get("username") or request.POST.get("username", ""))


def plain(typed: str) -> str:
    """One count for all the spellings that reach one account."""
    return unicodedata.normalize("NFKC", typed).strip().casefold().replace("\0", "")[:150]


def no_address(request: HttpRequest) -> None:
    """None is needed, so none is stored."""
