import pytest
from django.core.cache import cache

from tests.tutor.samples import BASE_ANGLES, PROOF, THIRD_ANGLE, with_proof
from tests.tutor.school import School
from tests.tutor.student import Student
from tutor.exercises import library
from tutor.pool import lanes


@pytest.fixture(scope="session", autouse=True)
def _stop_workers():
    yield
    for lane in lanes.ALL:
        lane.stop()


@pytest.fixture
def course(tmp_path):
    """The folder of the one course in a small library."""
    folder = tmp_path / "01-triangles"
    folder.mkdir()
    (folder / "course.toml").write_text('title = "Triangles"\nsummary = "Three sides."\n')
    (folder / "01-base-angles.proof").write_text(with_proof(BASE_ANGLES, PROOF), "utf-8")
    (folder / "02-third-angle.proof").write_text(THIRD_ANGLE, "utf-8")
    return folder


@pytest.fixture
def loaded(db, course):
    assert library.load(course.parent) == []


@pytest.fixture
def busy(monkeypatch):
    """Call it with lanes, and they give no more answers."""

    def refuse(*_, **__):
        raise lanes.Unavailable

    return lambda *stopped: [monkeypatch.setattr(lane, "run", refuse) for lane in stopped]


@pytest.fixture
def student(loaded):
    return Student()


@pytest.fixture
def school(loaded):
    cache.clear()
    return School()
