"""`porism serve`: bring the data up to date, start the workers, and run uvicorn."""

import contextlib
import ctypes
import gc
import os
import platform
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

from tutor.accounts import invitations
from tutor.cli.database import data_location, fail, with_database
from tutor.exercises import rulebook
from tutor.pool.errors import Unavailable
from tutor.upkeep import maintenance

if sys.platform != "win32":
    import resource

LOOPBACK = "127.0.0.1"
ALL_INTERFACES = "0.0.0.0"
_OPEN_FILES_IF_UNLIMITED = 10240  # the most that macOS accepts
_M_ARENA_MAX = -8  # the parameter of glibc's `mallopt`
_MAX_MALLOC_ARENAS = 2
# After a restart, the lines that were waiting in browsers come before the rule book.
_RULE_BOOK_DELAY_SECONDS = 15


def serve(host: str, port: int) -> int:
    """Serve until a signal comes, and then end the process. Returns only if it cannot listen."""
    try:
        # Binding is tried first, so that a taken port is reported before any work is done.
        with socket.create_server((host, port)) as probe:
            interface, port = probe.getsockname()
    except (OSError, TypeError) as error:  # A host name that cannot be encoded is a TypeError.
        return _fail_to_listen(host, port, error)
    local_host = LOOPBACK if interface == ALL_INTERFACES else host
    address = settings.NETWORK_ADDRESS or f"http://{local_host}:{port}"
    if not settings.NETWORK_ADDRESS and (names := network_names(host)):
        settings.ALLOWED_HOSTS += names
        settings.NETWORK_ADDRESS = f"http://{names[0]}:{port}"
    _limit_malloc_arenas()
    status = with_database(partial(_listen, interface, port, address))
    # An ordinary exit would wait for the threads of requests that the stop has cut off. All that
    # was acknowledged is already on disk.
    sys.stderr.flush()
    os._exit(status)


def _fail_to_listen(host: str, port: int, error: Exception) -> int:
    message = str(error.strerror if isinstance(error, OSError) else error)
    reason = message.partition(" (")[0]  # Python appends the address in brackets.
    if host == LOOPBACK:
        return fail(f"cannot listen on port {port}: {reason}. Choose another with --port.")
    return fail(f"cannot listen on {host}, port {port}: {reason}. Check --host and --port.")


def network_names(host: str) -> list[str]:
    """The names and addresses by which other computers may reach this one, the likeliest first."""
    if host in settings.LOCAL_HOSTS:
        return []
    if host != ALL_INTERFACES:
        return [host]
    # ifaddr gives an IPv4 address as a string, and an IPv6 address as a tuple.
    addresses = [
        entry.ip
        for adapter in ifaddr.get_adapters()
        for entry in adapter.ips
        if isinstance(entry.ip, str) and not entry.ip.startswith(("127.", "169.254."))
    ]
    # Containers' and virtual machines' networks are mostly in 172.16.0.0/12, so those go last.
    addresses.sort(key=lambda address: address.startswith("172."))
    name = socket.gethostname().lower()
    return [*addresses, name, f"{name.removesuffix('.local')}.local"]


class _AnnouncingServer(uvicorn.Server):
    """Prints its banner only once it is listening, so that a script can wait for that."""

    def __init__(self, config: uvicorn.Config, banner: str) -> None:
        super().__init__(config)
        self._banner = banner

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        print(self._banner, flush=True)
        threading.Thread(target=_finish_starting, daemon=True).start()


def _listen(interface: str, port: int, address: str) -> int:
    """Run uvicorn until a signal stops it. `address` is the one to tell the operator."""
    banner = _banner(address, invitations.invite_first_teacher())
    connection.close()
    _raise_open_file_limit()
    gc.set_threshold(20_000, 20, 20)  # The usual 700 collects several times in each request.
    config = uvicorn.Config(
        "tutor.asgi:application",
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
    # uvicorn raises the signal again once it has stopped, which must not skip the clean-up.
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, lambda *_: None)
    _AnnouncingServer(config, banner).run()
    return 0


def _banner(address: str, invitation_path: str | None) -> str:
    lines = [f"Porism is at {address}/"]
    if settings.NETWORK_ADDRESS not in ("", address):
        lines.append(f"Students on this network can reach it at {settings.NETWORK_ADDRESS}/")
    if invitation_path:
        lines.append(f"To become its first teacher, open {address}{invitation_path}")
    lines.append(f"Work is kept in {data_location()}. Press Ctrl+C to stop.")
    return "\n".join(lines)


def _limit_malloc_arenas() -> None:
    """Keep the server within a limit on its address space, such as `ulimit -v` sets.

    glibc reserves 64 MB for each thread's arena, and pebble alone has three threads for each
    worker. Python runs one thread at a time, so it gains little from having many arenas.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, _MAX_MALLOC_ARENAS)


def _raise_open_file_limit() -> None:
    """Each student holds a few sockets, and the usual soft limit is 1,024."""
    if sys.platform != "win32":
        with contextlib.suppress(ValueError, OSError):
            _, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
            is_unlimited = hard_limit == resource.RLIM_INFINITY
            soft_limit = _OPEN_FILES_IF_UNLIMITED if is_unlimited else hard_limit
            resource.setrlimit(resource.RLIMIT_NOFILE, (soft_limit, hard_limit))


def _finish_starting() -> None:
    """Do what the first visitor should not have to wait for, and the start need not."""
    reverse("catalogue")  # This imports every view.
    maintenance.start()
    gc.freeze()  # Otherwise each full collection would walk all of Django, during some request.
    time.sleep(_RULE_BOOK_DELAY_SECONDS)
    with contextlib.suppress(Unavailable):
        rulebook.chapters()
