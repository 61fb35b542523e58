"""What a visitor is told when a request cannot be served. None of it needs the database."""

import errno
import sys
from functools import cache
from typing import NamedTuple

from django.core.exceptions import (
    DisallowedHost,
    RequestDataTooBig,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.db import DataError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from tutor.pool.errors import Unavailable


class Fault(NamedTuple):
    status: int
    heading: str
    advice: str


BUSY = Fault(503, "Porism is busy just now", "Your work is safe. Try again in a moment.")
DISK_FULL = Fault(
    507,
    "That could not be saved",
    "The disk of the computer that runs Porism is full, or failing. Your earlier work is safe. "
    "Tell your teacher, or whoever looks after Porism.",
)
BROKEN = Fault(
    500,
    "Something went wrong on our side",
    "Every line that was accepted is safe. Please try again.",
)
TOO_LARGE = Fault(
    413,
    "That is too large",
    "Nothing has changed. An upload may have 200 files and 10 MB, and a form 2.5 MB of text.",
)
CUT_SHORT = Fault(408, "That did not arrive whole", "Nothing has changed. Please try again.")
MALFORMED = Fault(400, "That request could not be understood", "Nothing has changed.")
UNKNOWN_HOST = Fault(
    400,
    "Porism does not answer to this address",
    "Whoever looks after it can name the address in PORISM_URL, or start it with --host.",
)


def page(fault: Fault) -> HttpResponse:
    headers = {
        "Cache-Control": "no-store",
        "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
        # The workspace stays as it is, and shows the notice.
        "HX-Reswap": "none",
        "Porism-Notice": f"{fault.heading}. {fault.advice}",
    }
    if fault is BUSY:
        headers["Retry-After"] = "3"
    return HttpResponse(_markup(fault), status=fault.status, headers=headers)


@cache
def _markup(fault: Fault) -> str:
    return render_to_string("fault.html", {"fault": fault})


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if _is_for_want_of_space(exception):
        return page(DISK_FULL)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return page(TOO_LARGE)
    return page(UNKNOWN_HOST if isinstance(exception, DisallowedHost) else MALFORMED)


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exc_info()[1]
    if _is_for_want_of_space(error):
        return page(DISK_FULL)
    if isinstance(error, DataError):  # PostgreSQL cannot even look for a text with a NUL in it
        return page(MALFORMED)
    return page(BUSY if isinstance(error, OperationalError | Unavailable) else BROKEN)


def _is_for_want_of_space(error: BaseException | None) -> bool:
    """Django hides a failure to save a session behind errors of its own."""
    if error is None:
        return False
    return (
        getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        or getattr(error, "sqlstate", None) == "53100"
        or getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))
        or _is_for_want_of_space(error.__cause__ or error.__context__)
    )
