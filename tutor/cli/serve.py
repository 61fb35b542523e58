"""`porism serve`: bring the data up to date, start the workers, and listen on loopback."""

import contextlib
import os
import socket
import sys
import threading

import django
from daphne.server import Server
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection

from tutor.pool import lanes

HOST = "127.0.0.1"


def serve(port: int) -> int:
    try:
        # Tried first, so that a taken port is reported before any work is done.
        with socket.create_server((HOST, port)) as probe:
            port = probe.getsockname()[1]
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        return _fail(f"cannot listen on port {port}: {cause}. Choose another with --port.")
    try:
        lanes.LINES.start()
        django.setup()
        _update_database()
        status = _listen(port)
    except DatabaseError as error:
        return _fail(f"cannot use the database in {settings.DATA}: {error}.")
    finally:
        for lane in lanes.ALL:
            lane.stop()
    # A request cut off by the stop leaves its thread waiting on the event loop for ever, and an
    # ordinary exit would wait for that thread. All that was acknowledged is already on disk.
    os._exit(status)


def _update_database() -> None:
    from tutor.exercises import library

    call_command("migrate", verbosity=0, interactive=False)
    for complaint in library.load(settings.LIBRARY):
        print(f"porism: not loaded: {complaint}", file=sys.stderr)
    connection.close()


def _listen(port: int) -> int:
    from tutor.asgi import application

    class Announcing(Server):
        def listen_success(self, listener: object) -> None:
            super().listen_success(listener)
            print(f"Porism is at http://{HOST}:{port}/")
            print(f"Work is kept in {settings.DATA}. Press Ctrl+C to stop.", flush=True)
            threading.Thread(target=_warm_up, daemon=True).start()

    server = Announcing(application, [f"tcp:port={port}:interface={HOST}"])
    server.run()
    return 0 if server.listening_addresses else 1


def _warm_up() -> None:
    """What the first visitor should not wait for, and the start need not."""
    from tutor.exercises import rulebook

    for lane in lanes.ALL:
        lane.start()
    with contextlib.suppress(lanes.Unavailable):
        rulebook.chapters()


def _fail(message: str) -> int:
    print(f"porism: {message}", file=sys.stderr)
    return 2
