"""Fixtures for the web app: a small library, a student, a school, and pools that fail."""

import pytest
from django.core.cache import cache

from tests.tutor.samples import small_library
from tests.tutor.school import School
from tests.tutor.student import Student
from tutor.exercises import library
from tutor.pool import pools
from tutor.pool.errors import Unavailable


@pytest.fixture(scope="session", autouse=True)
def _stop_workers():
    yield
    for pool in pools.ALL_POOLS:
        pool.stop()


@pytest.fixture
def course(tmp_path):
    return small_library(tmp_path)


@pytest.fixture
def loaded(db, course):
    assert library.load(course.parent) == []


@pytest.fixture
def busy(monkeypatch):
    """Call it with pools, and they give no more answers."""

    def refuse(*_, **__):
        raise Unavailable

    return lambda *stopped: [monkeypatch.setattr(pool, "run", refuse) for pool in stopped]


@pytest.fixture
def student(loaded):
    return Student()


@pytest.fixture
def school(loaded):
    cache.clear()
    return School()
