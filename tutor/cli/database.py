"""What the commands that use the database do first, and how they fail."""

import sys
import threading
from collections.abc import Callable

import django
from django.conf import settings
from django.db import DatabaseError, connection

from tutor.locks import claimed
from tutor.pool import lanes
from tutor.upkeep import schema


def with_database(work: Callable[[], int], with_library: bool = True) -> int:
    """Bring the data up to date, do the work, and stop the workers."""

    def prepared() -> int:
        from tutor.exercises import library

        with claimed("start", waits=True):  # servers that start together take turns
            schema.bring_up_to_date()
            for complaint in library.load(settings.LIBRARY, _announce) if with_library else ():
                print(f"porism: not loaded: {complaint}", file=sys.stderr)
        connection.close()
        return work()

    if with_library:
        threading.Thread(target=lanes.LINES.start, daemon=True).start()
    return with_django(prepared)


def with_django(work: Callable[[], int]) -> int:
    try:
        django.setup()
        return work()
    except schema.Refused as refusal:
        return fail(str(refusal))
    except DatabaseError as error:
        return fail(f"cannot use the database in {whereabouts()}: {str(error).strip()}.")
    finally:
        for lane in lanes.ALL:
            lane.stop()


def whereabouts() -> str:
    return "PostgreSQL" if connection.vendor == "postgresql" else str(settings.DATA)


def fail(message: str) -> int:
    print(f"porism: {message}", file=sys.stderr)
    return 2


def _announce(count: int) -> None:
    if count > 50:
        print(f"Getting {count} exercises ready. This is done once…", file=sys.stderr, flush=True)
