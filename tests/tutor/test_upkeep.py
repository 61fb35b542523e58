"""One student's data, the expiry of guests', and backups."""

import shutil
import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from tests.released import FOLDERS
from tests.released.opening import rows_of
from tests.server import porism
from tests.tutor.samples import PROOF, WRONG_ORDER
from tests.tutor.school import change, signed_in
from tests.tutor.student import Student
from tutor.accounts.models import User
from tutor.attempts.models import Attempt, Move
from tutor.exercises.models import Exercise
from tutor.upkeep import maintenance

STORED = FOLDERS[-1]


@pytest.fixture
def worked(school):
    school.at(school.assign()).write(PROOF[0], WRONG_ORDER)
    school.at(Exercise.objects.get(slug="third-angle")).write("in private")
    return school


def typed(record):
    return [move["text"] for attempt in record["attempts"] for move in attempt["moves"]]


def test_a_student_gets_all_their_data_and_a_teacher_only_the_classs(worked):
    worked.at(worked.assign(), worked.enrol("other")).write("somebody else's")
    assert typed(worked.pupil.get("/account/data/").json()) == [PROOF[0], WRONG_ORDER, "in private"]
    seen = worked.owner.get(f"{worked.pupil.enrolment.get_absolute_url()}data/").json()
    assert (typed(seen), seen["attempts"][0]["lines"]) == ([PROOF[0], WRONG_ORDER], PROOF[:1])


def test_a_teacher_deletes_a_student_only_by_typing_their_username(worked):
    erase = f"{worked.pupil.enrolment.get_absolute_url()}erase/"
    change(worked.classroom, is_archived=True)
    assert "nothing was deleted" in worked.owner.post(erase, {"username": "owner"}).text
    assert Move.objects.count() == 3
    worked.owner.post(erase, {"username": "Pupil"})
    assert (Move.objects.count(), User.objects.get().username) == (0, "owner")
    assert worked.pupil.get("/work/").status_code == 302


def test_a_teacher_cannot_delete_what_another_class_holds(worked):
    other = worked.new_class(signed_in("other", is_teacher=True))
    other.enrolments.create(student=worked.pupil.user, name="Pupil")
    worked.owner.post(f"{worked.pupil.enrolment.get_absolute_url()}erase/", {"username": "pupil"})
    assert (Move.objects.get().text, worked.pupil.user.enrolments.get().classroom) == (
        "in private",
        other,
    )


def test_only_somebody_in_no_class_deletes_their_own_account(worked):
    worked.pupil.post("/account/erase/", {"username": "pupil"})
    assert Move.objects.count() == 3
    worked.pupil.enrolment.delete()
    worked.pupil.post("/account/erase/", {"username": "pupil"})
    assert (Move.objects.count(), User.objects.count()) == (0, 1)


def test_only_work_that_no_guest_can_come_back_to_expires(worked):
    guests = {name: Student() for name in ("gone", "still looks in", "recent")}
    for name, guest in guests.items():
        guest.write(name)
    long_ago = timezone.now() - timedelta(days=181)
    Attempt.objects.exclude(moves__text="recent").update(updated_at=long_ago)
    lapsed = [guests[name].client.session.session_key for name in ("gone", "recent")]
    Session.objects.filter(pk__in=lapsed).update(expire_date=long_ago)
    maintenance.delete_expired()
    kept = [PROOF[0], WRONG_ORDER, "in private", "still looks in", "recent"]
    assert [move.text for move in Move.objects.all()] == kept
    assert not Session.objects.filter(pk__in=lapsed).exists()


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("restored")
    assert porism("restore", STORED / "school.backup", data=folder).returncode == 0
    return folder


@pytest.fixture
def data(restored, tmp_path):
    return shutil.copytree(restored, tmp_path / "data")


def test_a_backup_beside_a_writer_has_what_was_committed_and_no_more(data, tmp_path):
    with closing(sqlite3.connect(data / "porism.sqlite3", isolation_level=None)) as writer:
        writer.execute("UPDATE classrooms_classroom SET name = 'committed'")
        writer.executescript("BEGIN IMMEDIATE; UPDATE classrooms_classroom SET name = 'not yet'")
        assert porism("backup", backup := tmp_path / "backup", data=data).returncode == 0
    assert rows_of(backup)["classrooms_classroom"][0]["name"] == "committed"
    assert backup.stat().st_mode & 0o077 == 0


def test_nothing_is_overwritten_by_a_backup_or_a_restore(data, tmp_path):
    before = rows_of(database := data / "porism.sqlite3")
    for arguments, cause in (
        (("backup", database), "not a backup"),
        (("backup", tmp_path / "no" / "folder"), "No such file"),
        (("restore", STORED / "school.backup"), "already holds"),
    ):
        done = porism(*arguments, data=data)
        assert (done.returncode, cause in done.stderr) == (2, True)
    assert rows_of(database) == before
    assert (
        "nothing is stored" in porism("backup", tmp_path / "backup", data=tmp_path / "new").stderr
    )


def test_a_bad_backup_is_refused_with_its_cause(tmp_path):
    whole = (STORED / "school.backup").read_bytes()
    for name, content in (
        ("not a file that", b"words"),
        ("damaged", whole[:-9000]),
        ("later", whole),
    ):
        (path := tmp_path / "backup").write_bytes(content)
        if name == "later":
            with closing(sqlite3.connect(path, isolation_level=None)) as file:
                file.execute(
                    "INSERT INTO django_migrations VALUES (999, 'attempts', '9999_x', '2100-01-01')"
                )
        done = porism("restore", path, data=tmp_path / "data")
        assert (done.returncode, name in done.stderr) == (2, True)
    assert rows_of(tmp_path / "data" / "porism.sqlite3")["accounts_user"] == []


def test_erasing_asks_first_and_leaves_no_trace_in_the_files(data):
    def stored():
        return b"".join(path.read_bytes() for path in data.iterdir())

    assert "nothing was deleted" in porism("erase", "pupil", data=data, typed="no\n").stderr
    assert "is a teacher" in porism("erase", "owner", "--yes", data=data).stderr
    assert b"A good start" in stored()
    assert porism("erase", "pupil", data=data, typed="pupil\n").returncode == 0
    assert b"A good start" not in stored() and b"Pupil" not in stored()
    assert "nobody has" in porism("export", "pupil", data=data).stderr
