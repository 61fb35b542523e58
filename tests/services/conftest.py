"""Fixtures that start PostgreSQL, Redis, and Porism's processes on them."""

import itertools

import pytest

from tests.released import FOLDERS
from tests.server import Server, Worker, porism, with_library
from tests.services.servers import Postgres, Redis, running

_numbers = itertools.count()


@pytest.fixture(scope="session")
def postgres():
    with running(Postgres) as service:
        yield service


@pytest.fixture(scope="session")
def redis():
    with running(Redis) as service:
        yield service


class Site:
    """Each process has a data folder of its own, as on a machine of its own."""

    def __init__(self, folder, **variables):
        self.folder = folder
        self.variables = variables
        self.started = []

    def run(self, *arguments):
        return porism(*arguments, data=self.folder / str(next(_numbers)), **self.variables)

    def server(self, prelude="", library="none"):
        return self._start(Server, f"{prelude}\n{with_library(self.folder / library)}")

    def worker(self):
        return self._start(Worker, "")

    def _start(self, kind, prelude):
        self.started.append(kind(self.folder / str(next(_numbers)), prelude, **self.variables))
        return self.started[-1]


@pytest.fixture
def empty(postgres, redis, tmp_path):
    address = postgres.new_database(f"site{next(_numbers)}")
    site = Site(tmp_path, DATABASE_URL=address, REDIS_URL=redis.url)
    yield site
    for process in site.started:
        process.stop()


@pytest.fixture
def site(empty):
    """With the latest stored school in it."""
    assert empty.run("restore", FOLDERS[-1] / "school.backup").returncode == 0
    return empty
