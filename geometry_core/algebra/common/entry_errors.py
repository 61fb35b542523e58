"""Reports a failure while a problem is opened as an error in one entry of its file."""

from collections.abc import Iterator
from contextlib import contextmanager

from geometry_core.cas.errors import IllFormed, Undecided
from geometry_core.documents.proof_file import Entry
from geometry_core.protocol.deadline import OutOfTime
from geometry_core.protocol.errors import ReadError


@contextmanager
def errors_located_at(entry: Entry) -> Iterator[None]:
    """Turn a failure to read or to evaluate into a `ReadError` that points to this entry."""
    try:
        yield
    except ReadError as error:
        raise entry.error(error) from None
    except IllFormed as error:
        raise entry.error(ReadError(str(error))) from None
    except RecursionError:
        raise entry.error(ReadError("This is defined in terms of itself.")) from None
    except (Undecided, OutOfTime):
        raise entry.error(ReadError("This is too hard to work with. Say it more simply.")) from None
