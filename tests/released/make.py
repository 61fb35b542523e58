"""Stores a small school, and a solved file for each way of working, as this version does."""

import json
import os
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import FILES, slug
from tests.released import PASSWORD, SECRET
from tests.tutor.samples import PROOF, WRONG_ORDER

IN_THE_SCHOOL = ("deduction", "solve", "procedure", "construction")


def examples():
    """The first exercise of each method, task and number system, by its method."""
    found = {}
    for path in FILES:
        headings = dict(tutoring.sections(path.read_bytes()))
        problem = core.read_problem(path.read_bytes())
        system = headings.get("over", "").split()[:1]
        has_depth = any("." in name for name in problem.position)
        found.setdefault((problem.method, problem.task, *system, has_depth), (path, problem))
    return [(key[0], *value) for key, value in found.items()]


def fill(library):
    from tests.tutor.school import School
    from tests.tutor.student import Student
    from tutor.accounts import cards
    from tutor.accounts.models import User
    from tutor.attempts import credit
    from tutor.attempts.models import Attempt, Move
    from tutor.exercises import solutions

    school = School()
    named = school.publish("triangle ABC; AB = AC", "∠B = ∠C", title="Twin angles")
    school.owner.post(f"{named.get_absolute_url()}theorem/", {"name": "twin angles"})
    school.edit(school.new_draft(), given="triangle AB", title="Not finished")
    due = datetime(2100, 1, 1, tzinfo=UTC)
    first = school.assign("base-angles", *library, due_at=due)
    first.assignment.extensions.create(student=school.pupil.user, due_at=due.replace(day=2))
    pupil = school.at(first)
    pupil.write(PROOF[0], WRONG_ORDER)
    pupil.post("hint")
    pupil.write(PROOF[1])
    pupil.post("take-back", number=2)
    pupil.post("restart")
    pupil.write(*PROOF)
    pupil.post("review")
    replay = f"{school.pupil.enrolment.get_absolute_url()}work/{first.pk}/"
    school.owner.post(replay, {"move": Move.objects.first().pk, "text": "A good start ✓"})
    for item in first.assignment.items.all()[1:]:
        pupil = school.at(item)
        pupil.write(*library[item.exercise.slug][:-1] or ["= 1000"])
        pupil.post("hint")
    school.enrol("second", "Zoë’s pupil 二")
    User.objects.filter(username="second").update(**cards.new_card())
    Student().write(PROOF[0])
    for user in User.objects.filter(card_seed=""):
        user.set_password(PASSWORD)
        user.save()
    credit.MEASURE_MILESTONES.drain()
    solutions.SOLVING.drain()
    second = User.objects.get(username="second")
    return {
        "card": cards.password_for(second.card_seed),
        "class": school.home,
        "work": {
            attempt.get_absolute_url(): attempt.steps.count()
            for attempt in Attempt.objects.open().filter(user=school.pupil.user)
        },
    }


def compact(path):
    with closing(sqlite3.connect(path, isolation_level=None)) as file:
        file.executescript("PRAGMA journal_mode=DELETE; PRAGMA page_size=512; VACUUM")


def main(folder, data):
    (data / "secret-key").write_text(SECRET)
    os.environ.update(PORISM_DATA=str(data), DJANGO_SETTINGS_MODULE="tutor.settings")
    from django.conf import settings
    from django.db import connection
    from django.test.utils import setup_test_environment

    from tests.tutor.samples import small_library
    from tutor.cli.database import with_database

    folder.mkdir()
    course, library, methods = small_library(data / "library"), {}, set(IN_THE_SCHOOL)
    for method, path, problem in examples():
        proof = core.prove(problem, 60)
        # Where no engine finds a way, the file has its model solution.
        (folder / f"{slug(path)}.proof").write_text(proof.text or problem.source_text, "utf-8")
        if method in methods and len(proof.lines) > 1:
            methods.remove(method)
            shutil.copy(path, course / f"{len(library) + 3}-{slug(path)}.proof")
            library[slug(path)] = proof.lines
    settings.LIBRARY = course.parent

    def store():
        from tutor.accounts.models import User
        from tutor.upkeep import backups, records

        setup_test_environment()
        facts = fill(library)
        facts["export"] = json.loads(records.of(User.objects.get(username="pupil")))
        (folder / "facts.json").write_text(json.dumps(facts, indent=1, ensure_ascii=False), "utf-8")
        backups.write(folder / "school.backup")
        connection.cursor().execute("VACUUM INTO %s", [str(folder / "porism.sqlite3")])
        for name in ("school.backup", "porism.sqlite3"):
            compact(folder / name)
        return 0

    return with_database(store)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(__file__).parent / sys.argv[1], Path(scratch)))
