"""Starts a real installation on loopback, and measures what its processes use."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import psutil

from tests.server import Server, Worker, porism, process_environment
from tests.services.servers import Postgres, Redis, Service, running


class CpuSeconds(NamedTuple):
    web: float  # of the web process, without its workers
    total: float  # of all the site's processes
    stolen: float  # withheld from this virtual machine by its host


@dataclass
class Site:
    data: Path
    variables: dict[str, str]
    server: Server
    others: list[Worker | Service]

    def processes(self) -> list[psutil.Process]:
        pids = [self.server.process.pid, *(other.process.pid for other in self.others)]
        roots = [psutil.Process(pid) for pid in pids]
        return [process for root in roots for process in (root, *root.children(recursive=True))]

    def megabytes(self) -> float:
        """The proportional set size, in which pages that processes share are counted once."""
        total = 0
        for process in self.processes():
            with suppress(psutil.Error):
                total += process.memory_full_info().pss
        return total / 1e6

    def cpu_seconds(self) -> CpuSeconds:
        web = psutil.Process(self.server.process.pid).cpu_times()
        total = 0.0
        for process in self.processes():
            with suppress(psutil.Error):
                times = process.cpu_times()
                total += times.user + times.system + times.children_user + times.children_system
        stolen = psutil.cpu_times().steal if sys.platform == "linux" else 0.0
        return CpuSeconds(web.user + web.system, total, stolen)


def run_database_script(data: Path, *arguments: str, **variables: str) -> str:
    """Run `benchmarks.classroom.database` on an installation, and return its JSON."""
    command = [sys.executable, "-m", "benchmarks.classroom.database", *arguments]
    return subprocess.check_output(command, env=process_environment(data, **variables), text=True)


@contextmanager
def running_site(backup: Path, with_services: bool) -> Iterator[Site]:
    """Restore the backup and serve it: on SQLite, or on PostgreSQL and Redis with a worker."""
    with ExitStack() as stack:
        data = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        variables = {}
        others: list[Worker | Service] = []
        if with_services:
            postgres = stack.enter_context(running(Postgres))
            redis = stack.enter_context(running(Redis))
            others += [postgres, redis]
            variables = {"DATABASE_URL": postgres.new_database("porism"), "REDIS_URL": redis.url}
        porism("restore", backup, data=data, **variables).check_returncode()
        server = Server(data, **variables)
        stack.callback(server.stop)
        if with_services:
            worker = Worker(data, **variables)
            stack.callback(worker.stop)
            others.append(worker)
        yield Site(data, variables, server, others)
