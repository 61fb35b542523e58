"""The set-up, error handling and clean-up that the commands on an installation share."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import django
from django.conf import settings
from django.db import DatabaseError, connection

from tutor.locks import process_lock
from tutor.pool.pools import ALL_POOLS, LINE_POOL
from tutor.upkeep import schema

_NOTICEABLE_EXERCISE_COUNT = 50  # Loading more than this takes long enough to be announced.


def with_database(command: Callable[[], int], with_library: bool = True) -> int:
    """As `with_django`, but first migrate the database and load the library into it."""

    def update_and_run() -> int:
        with ThreadPoolExecutor(1) as side_thread:
            if with_library:
                side_thread.submit(
                    LINE_POOL.start
                )  # The workers start while the database is migrated.
            # Processes that start together do this one after another.
            with process_lock(schema.STARTUP_LOCK, wait=True):
                schema.migrate()
                if with_library:
                    _load_library()
        connection.close()
        return command()

    return with_django(update_and_run)


def with_django(command: Callable[[], int]) -> int:
    """Run a command, turn expected failures into a message, and stop any workers afterwards."""
    try:
        django.setup()
        return command()
    except schema.UpkeepError as error:
        return fail(str(error))
    except DatabaseError as error:
        return fail(f"cannot use the database in {data_location()}: {str(error).strip()}.")
    finally:
        for pool in ALL_POOLS:
            pool.stop()


def data_location() -> str:
    return "PostgreSQL" if connection.vendor == "postgresql" else str(settings.DATA)


def fail(message: str) -> int:
    """Print the message, and return the exit status for a failure."""
    print(f"porism: {message}", file=sys.stderr)
    return 2


def _load_library() -> None:
    # This imports models, and scripts import the present module before Django is set up.
    from tutor.exercises import library

    for complaint in library.load(settings.LIBRARY, _announce_loading):
        print(f"porism: not loaded: {complaint}", file=sys.stderr)


def _announce_loading(count: int) -> None:
    if count > _NOTICEABLE_EXERCISE_COUNT:
        print(f"Getting {count} exercises ready. This is done once…", file=sys.stderr, flush=True)
