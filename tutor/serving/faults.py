"""The error pages. None of them uses the database, which may be what has failed."""

import errno
import sys
from functools import cache
from typing import NamedTuple, Protocol, runtime_checkable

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

_NO_SPACE_ERRNOS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_POSTGRESQL_DISK_FULL = "53100"
_SQLITE_DISK_ERRORS = ("SQLITE_FULL", "SQLITE_IOERR")


@runtime_checkable
class _PostgresError(Protocol):
    """An error of psycopg, which may not be installed."""

    sqlstate: str | None


@runtime_checkable
class _SqliteError(Protocol):
    """An error from SQLite itself. Those that Python's module raises have no such name."""

    sqlite_errorname: str


class Fault(NamedTuple):
    """An HTTP status, and what the visitor is told."""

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
    """The error page for a fault, with security headers, since middleware may not have run."""
    headers = {
        "Cache-Control": "no-store",
        "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
        # For a request from the workspace: swap nothing into the page, and show this notice.
        "HX-Reswap": "none",
        "Porism-Notice": f"{fault.heading}. {fault.advice}",
    }
    if fault is BUSY:
        headers["Retry-After"] = "3"
    return HttpResponse(_render(fault), status=fault.status, headers=headers)


@cache
def _render(fault: Fault) -> str:
    return render_to_string("fault.html", {"fault": fault})


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's `handler400`."""
    if _is_disk_full(exception):
        return page(DISK_FULL)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return page(TOO_LARGE)
    return page(UNKNOWN_HOST if isinstance(exception, DisallowedHost) else MALFORMED)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`, which it calls while the exception is being handled."""
    error = sys.exc_info()[1]
    if _is_disk_full(error):
        return page(DISK_FULL)
    if isinstance(error, DataError):  # PostgreSQL cannot even look for a text with a NUL in it.
        return page(MALFORMED)
    return page(BUSY if isinstance(error, OperationalError | Unavailable) else BROKEN)


def _is_disk_full(error: BaseException | None) -> bool:
    """Search the chain of causes too, since Django wraps the errors of drivers and sessions."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_SPACE_ERRNOS:
            return True
        if isinstance(error, _PostgresError) and error.sqlstate == _POSTGRESQL_DISK_FULL:
            return True
        if isinstance(error, _SqliteError) and error.sqlite_errorname.startswith(
            _SQLITE_DISK_ERRORS
        ):
            return True
        error = error.__cause__ or error.__context__
    return False
