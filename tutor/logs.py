"""Log lines that say what went wrong and where in the code, but nothing about anybody."""

import logging
import re
import traceback

# The first lines of their messages quote no data.
_IMPERSONAL = {"OperationalError", "ConnectionError", "TimeoutError", "WorkerLost", "JobFailed"}
_FRAME = re.compile(r'^  File ".*", line \d+, in \S+$', re.MULTILINE)


class Discreet(logging.Formatter):
    """Other packages put paths, names and typed text in their messages, so those are left out."""

    def format(self, record: logging.LogRecord) -> str:
        if record.name.partition(".")[0] == "tutor":
            said = record.getMessage()
        elif request := getattr(record, "request", None):
            route = getattr(getattr(request, "resolver_match", None), "route", "…")
            said = f"{getattr(record, 'status_code', '')} at /{route}"
        else:
            said = f"in {record.module}.{record.funcName}, line {record.lineno}"
        heading = f"{self.formatTime(record)} {record.levelname} {record.name}: {said}"
        error = record.exc_info[1] if record.exc_info else None
        return heading if error is None else f"{heading}\n{_described(error)}"


def cause(error: BaseException) -> str:
    kind = type(error).__name__
    if isinstance(error, OSError) and error.strerror:
        return f"{kind}: {error.strerror}"
    return f"{kind}: {str(error).partition(chr(10))[0]}" if kind in _IMPERSONAL else kind


def _described(error: BaseException) -> str:
    # A worker's own traceback comes back as text.
    whole = "".join(traceback.format_tb(error.__traceback__)) + getattr(error, "traceback", "")
    return "\n".join([*_FRAME.findall(whole), cause(error)])
