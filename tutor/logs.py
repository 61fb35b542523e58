"""Formats log records so that they say what failed and where, but hold no personal data."""

import logging
import re
import traceback

from django.http import HttpRequest

from tutor.redaction import safe_summary

_FRAME_LINE = re.compile(r'^  File ".*", line \d+, in \S+$', re.MULTILINE)


class RedactingFormatter(logging.Formatter):
    """Leaves out other packages' messages, which may hold paths, names and typed text."""

    def format(self, record: logging.LogRecord) -> str:
        heading = f"{self.formatTime(record)} {record.levelname} {record.name}: {_message(record)}"
        error = record.exc_info[1] if record.exc_info else None
        if error is None:
            return heading
        return "\n".join([heading, *_frames(error), safe_summary(error)])


def _message(record: logging.LogRecord) -> str:
    if record.name.partition(".")[0] == "tutor":
        return record.getMessage()
    # Django passes these two as `extra`, so other records lack them.
    request = vars(record).get("request")
    status = vars(record).get("status_code", "")
    if isinstance(request, HttpRequest):
        route = request.resolver_match.route if request.resolver_match else "…"
        return f"{status} at /{route}"
    return f"in {record.module}.{record.funcName}, line {record.lineno}"


def _frames(error: BaseException) -> list[str]:
    """The file, line and function of each frame, without its source text."""
    text = "".join(traceback.format_tb(error.__traceback__))
    if type(error).__name__ == "JobFailed":
        text += str(error)  # The message holds the worker's traceback.
    return _FRAME_LINE.findall(text)
