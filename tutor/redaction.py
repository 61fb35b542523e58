"""Describes an exception without the personal data that its message may hold."""

# The first line of these exceptions' messages quotes no data. They are matched by name because
# several libraries have a class of each name.
_SAFE_EXCEPTIONS = {
    "ConnectionError",
    "JobFailed",
    "OperationalError",
    "TimeoutError",
    "WorkerLost",
}


def safe_summary(error: BaseException) -> str:
    """The exception's type, and its message only if that is known to quote no data."""
    name = type(error).__name__
    if isinstance(error, OSError) and error.strerror:
        return f"{name}: {error.strerror}"
    if name in _SAFE_EXCEPTIONS:
        first_line = str(error).partition("\n")[0]
        return f"{name}: {first_line}"
    return name
