"""`porism serve`: bring the data up to date, start the workers, and listen."""

import contextlib
import gc
import os
import socket
import sys
import threading
from functools import partial

import ifaddr
from daphne.server import Server
from django.conf import settings
from django.db import connection

from tutor.cli.database import fail, with_database
from tutor.pool import lanes

LOOPBACK, EVERYWHERE = "127.0.0.1", "0.0.0.0"


def serve(host: str, port: int) -> int:
    try:
        # Tried first, so that a taken port is reported before any work is done.
        with socket.create_server((host, port)) as probe:
            interface, port = probe.getsockname()
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        if host == LOOPBACK:
            return fail(f"cannot listen on port {port}: {cause}. Choose another with --port.")
        return fail(f"cannot listen on {host}, port {port}: {cause}. Check --host and --port.")
    if names := network_names(host):
        settings.ALLOWED_HOSTS += names
        settings.NETWORK_ADDRESS = f"http://{names[0]}:{port}"
    own = f"http://{LOOPBACK if interface == EVERYWHERE else host}:{port}"
    status = with_database(partial(_listen, f"tcp:port={port}:interface={interface}", own))
    # A request cut off by the stop leaves its thread waiting on the event loop for ever, and an
    # ordinary exit would wait for that thread. All that was acknowledged is already on disk.
    sys.stderr.flush()
    os._exit(status)


def network_names(host: str) -> list[str]:
    """What other computers may call this one, the likeliest first."""
    if host != EVERYWHERE:
        return [] if host in settings.LOCAL_HOSTS else [host]
    found = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips]
    own = [ip for ip in found if isinstance(ip, str) and not ip.startswith(("127.", "169.254."))]
    # Containers' and virtual machines' networks are mostly in 172.16.0.0/12.
    own.sort(key=lambda ip: ip.startswith("172."))
    name = socket.gethostname().lower()
    return [*own, name, f"{name.removesuffix('.local')}.local"]


def _listen(endpoint: str, address: str) -> int:
    from tutor.accounts import invitations
    from tutor.asgi import application

    first_link = invitations.for_first_teacher()
    connection.close()

    class Announcing(Server):
        def listen_success(self, listener: object) -> None:
            super().listen_success(listener)
            print(f"Porism is at {address}/")
            if settings.NETWORK_ADDRESS:
                print(f"Students on this network can reach it at {settings.NETWORK_ADDRESS}/")
            if first_link:
                print(f"To become its first teacher, open {address}{first_link}")
            print(f"Work is kept in {settings.DATA}. Press Ctrl+C to stop.", flush=True)
            threading.Thread(target=_warm_up, daemon=True).start()

    server = Announcing(application, [endpoint])
    server.run()
    return 0 if server.listening_addresses else 1


def _warm_up() -> None:
    """What the first visitor should not wait for, and the start need not."""
    from tutor.attempts import credit
    from tutor.exercises import rulebook, solutions

    for lane in lanes.ALL:
        if lane is not lanes.CHORES:
            lane.start()
    credit.MEASURING.wake()
    solutions.resume()
    connection.close()
    with contextlib.suppress(lanes.Unavailable):
        rulebook.chapters()
    gc.freeze()  # or each full collection would walk all of Django, in the middle of a request
