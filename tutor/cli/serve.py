"""`porism serve`: bring the data up to date, start the workers, and listen."""

import contextlib
import gc
import os
import signal
import socket
import sys
import threading
import time
from functools import partial

import ifaddr
import uvicorn
from django.conf import settings
from django.db import connection
from django.urls import reverse

from tutor.cli.database import fail, whereabouts, with_database
from tutor.pool.turns import Unavailable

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
    own = (
        settings.NETWORK_ADDRESS or f"http://{LOOPBACK if interface == EVERYWHERE else host}:{port}"
    )
    if not settings.NETWORK_ADDRESS and (names := network_names(host)):
        settings.ALLOWED_HOSTS += names
        settings.NETWORK_ADDRESS = f"http://{names[0]}:{port}"
    status = with_database(partial(_listen, interface, port, own))
    # An ordinary exit would wait for the threads of requests that the stop has cut off. All that
    # was acknowledged is already on disk.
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


def _listen(interface: str, port: int, address: str) -> int:
    from tutor.accounts import invitations
    from tutor.asgi import application

    first_link = invitations.for_first_teacher()
    connection.close()
    _allow_many_sockets()
    gc.set_threshold(20_000, 20, 20)  # the usual 700 collects several times in each request

    class Announcing(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            print(f"Porism is at {address}/")
            if settings.NETWORK_ADDRESS not in ("", address):
                print(f"Students on this network can reach it at {settings.NETWORK_ADDRESS}/")
            if first_link:
                print(f"To become its first teacher, open {address}{first_link}")
            print(f"Work is kept in {whereabouts()}. Press Ctrl+C to stop.", flush=True)
            threading.Thread(target=_warm_up, daemon=True).start()

    config = uvicorn.Config(
        application,
        interface,
        port,
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        ws_max_size=1024,
        ws_per_message_deflate=False,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=5,
    )
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: None)  # uvicorn raises it again once it has stopped
    Announcing(config).run()
    return 0


def _allow_many_sockets() -> None:
    """Each student holds a few, and the usual limit is 1,024."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (most if most > 0 else 10240, most))


def _warm_up() -> None:
    """What the first visitor should not wait for, and the start need not."""
    from tutor.exercises import rulebook
    from tutor.upkeep import rounds

    reverse("catalogue")  # imports every view
    rounds.start()
    gc.freeze()  # or each full collection would walk all of Django, in the middle of a request
    time.sleep(15)  # after a restart, the lines that were waiting come first
    with contextlib.suppress(Unavailable):
        rulebook.chapters()
