"""What `serve` and `demo` do first, and how they fail."""

import sys
from collections.abc import Callable

import django
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError

from tutor.pool import lanes


def with_database(work: Callable[[], int]) -> int:
    """Bring the data up to date, do the work, and stop the workers."""
    try:
        lanes.LINES.start()
        django.setup()
        from tutor.exercises import library

        call_command("migrate", verbosity=0, interactive=False)
        for complaint in library.load(settings.LIBRARY):
            print(f"porism: not loaded: {complaint}", file=sys.stderr)
        return work()
    except DatabaseError as error:
        return fail(f"cannot use the database in {settings.DATA}: {error}.")
    finally:
        for lane in lanes.ALL:
            lane.stop()


def fail(message: str) -> int:
    print(f"porism: {message}", file=sys.stderr)
    return 2
