"""PostgreSQL and Redis on loopback, in a folder of their own. As a module, installs them."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import redis

from tests import debian

MISSING = "These tests need PostgreSQL and Redis: sudo apt-get install postgresql redis-server"


def program(name):
    """The path of a program, or None. Debian keeps PostgreSQL's off the PATH."""
    newest = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))[-1:]
    return shutil.which(name) or next(map(str, newest), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def eventually(attempt, *errors, seconds=60):
    """Call `attempt` until it gives a true value, ignoring these errors, and return that value."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(*errors):
            if answer := attempt():
                return answer
        time.sleep(0.1)
    raise AssertionError(f"{attempt} did not come true")


class Service:
    """A server process. Starting it waits until `is_up` says that it answers."""

    def __init__(self, command, is_up, **options):
        self._command = command
        self._is_up = is_up
        self._options = options
        self.start()

    def start(self):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(self._command, **quiet, **self._options)
        eventually(self._is_up, psycopg.OperationalError, redis.RedisError)

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        self.process.wait(60)


class Redis(Service):
    def __init__(self, folder):
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        command = [
            program("redis-server"),
            "--bind",
            "127.0.0.1",
            "--port",
            str(port),
            "--save",
            "",
        ]
        super().__init__(command, redis.Redis.from_url(self.url).ping, cwd=folder)


class Postgres(Service):
    def __init__(self, folder):
        port = free_port()
        user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root.
        if user:
            shutil.chown(folder, user)
        self._base = f"postgresql://porism@127.0.0.1:{port}"
        initdb_options = ["-D", "pg", "-U", "porism", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(
            [program("initdb"), *initdb_options, "--locale", "C.UTF-8"],
            check=True,
            capture_output=True,
            cwd=folder,
            user=user,
        )
        command = [program("postgres"), "-D", "pg", "-h", "127.0.0.1", "-p", str(port), "-k", ""]
        super().__init__(command, lambda: self._run("SELECT 1"), cwd=folder, user=user)

    def new_database(self, name):
        self._run(f"CREATE DATABASE {name}")
        return f"{self._base}/{name}"

    def _run(self, statement):
        with psycopg.connect(f"{self._base}/postgres", autocommit=True) as link:
            return link.execute(statement).statusmessage


@contextmanager
def running(kind):
    with tempfile.TemporaryDirectory(prefix="porism-service-") as folder:
        service = kind(folder)
        try:
            yield service
        finally:
            service.stop()


if __name__ == "__main__":
    packages = {"initdb": "postgresql", "redis-server": "redis-server"}
    if missing := [package for name, package in packages.items() if not program(name)]:
        debian.install(*missing)
    sys.exit(None if all(map(program, packages)) else MISSING)
