"""How fast a teacher's pages are with a full class, and how soon a line reaches the live grid.

One student's work goes through the real checker, and is then copied to all the others.
Django and the models are imported inside the functions, which run once Django has been set up.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from playwright.sync_api import Browser, Page, sync_playwright

if TYPE_CHECKING:
    from django.db.models import Model
    from django.test import Client

    from tutor.accounts.models import User
    from tutor.classrooms.models import Classroom

Row = TypeVar("Row", bound="Model")

STUDENTS = 35
EXERCISES = 30
REPEATS = 20
PAGES = ("", "mistakes/", "mastery/", "progress/", "gradebook/")
# This makes `window.seen` a promise of the time at which a cell of the grid is first painted.
_WATCH = """cell => {
    const region = document.querySelector("#watched");
    window.seen = new Promise(resolve => new MutationObserver(() => {
        if (document.getElementById(cell)) requestAnimationFrame(() => resolve(Date.now()));
    }).observe(region, {childList: true, subtree: true}));
}"""
_SEND = "() => { document.querySelector('#composer').requestSubmit(); return Date.now(); }"


def make_class(student_count: int) -> "Classroom":
    """All but the last student have worked on every exercise, with a slip before each line."""
    from tutor.accounts.models import User
    from tutor.accounts.owners import Owner
    from tutor.attempts import credit, proofs
    from tutor.attempts.access import open_attempt
    from tutor.attempts.models import Attempt, Milestone, Move, Step
    from tutor.attempts.posts import Post
    from tutor.classrooms.models import Classroom
    from tutor.exercises import solutions
    from tutor.exercises.models import Exercise

    teacher = User.objects.create(username=f"teacher{student_count}", is_teacher=True)
    classroom = Classroom.objects.create(name="Benchmark", owner=teacher)
    classroom.teachers.add(teacher)
    users = User.objects.bulk_create(
        User(username=f"s{student_count}.{n}") for n in range(student_count)
    )
    for user in users:
        classroom.enrolments.create(student=user, name=f"Student {user.pk}")
    assignment = classroom.assignments.create(title="All")
    for order, exercise in enumerate(Exercise.objects.listed()[:EXERCISES]):
        item = assignment.items.create(exercise=exercise, order=order)
        right = [
            verdict["read_as"] for verdict in solutions.solve_now(item.version.source).verdicts
        ]
        lines = [text for line in right for text in (line.partition(" by ")[0] + " by SSA", line)]
        if order % 3 == 0:  # A third of the exercises end with the student stuck.
            lines = lines[:-1] + lines[-2:-1] * 2
        for line in lines:
            attempt = open_attempt(Owner(users[0].pk), exercise, item)
            if not attempt.finished_at:
                proofs.add_line(attempt, Post(Move.Kind.LINE, uuid.uuid4(), attempt.stamp, line))
    credit.MEASURE_MILESTONES.drain()
    for attempt in Attempt.objects.filter(user=users[0]):
        copies = Attempt.objects.bulk_create(_copy(attempt, user_id=u.pk) for u in users[1:-1])
        Move.objects.bulk_create(_copy_to_each(attempt.moves.all(), copies))
        Step.objects.bulk_create(_copy_to_each(attempt.steps.all(), copies))
        Milestone.objects.bulk_create(_copy_to_each(attempt.milestones.all(), copies))
    return classroom


def _copy_to_each(rows: Iterable[Row], attempts: Sequence["Model"]) -> list[Row]:
    return [_copy(row, attempt_id=attempt.pk) for row in rows for attempt in attempts]


def _copy(row: Row, **changes: int) -> Row:
    values = {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}
    return type(row)(**{**values, **changes, "id": None})


def signed_in(user: "User") -> "Client":
    from django.test import Client

    client = Client(headers={"host": "127.0.0.1"})
    client.force_login(user, "tutor.accounts.sessions.Backend")
    return client


def count_queries(classroom: "Classroom") -> list[int]:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    client = signed_in(classroom.owner)
    counts = []
    for page in PAGES:
        with CaptureQueriesContext(connection) as queries:
            assert client.get(classroom.get_absolute_url() + page).status_code == 200
        counts.append(len(queries))
    return counts


@contextmanager
def serving() -> Iterator[str]:
    command = [sys.executable, "-c", "from tutor.cli import main; main()", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield re.findall(r"http://[\d.:]+", server.stdout.readline())[0]
        finally:
            server.terminate()


def page_with(browser: Browser, address: str, session: str) -> Page:
    context = browser.new_context(base_url=address)
    context.add_cookies([{"name": "porism_session", "value": session, "url": address}])
    return context.new_page()


def answer_times(page: Page, path: str) -> list[float]:
    """Milliseconds from asking to the last byte."""
    times = []
    for _ in range(REPEATS + 1):
        start = time.perf_counter()
        assert page.request.get(path).ok
        times.append(1000 * (time.perf_counter() - start))
    return times[1:]


def line_delays(teacher: Page, student: Page, cells: dict[str, str]) -> list[float]:
    """Milliseconds from sending a line to the frame in which its cell changes."""
    delays = []
    for address, cell in cells.items():
        student.goto(address)
        student.wait_for_selector("[data-drawn]")
        student.fill("#line", "Let Z be the midpoint of AB")
        student.wait_for_timeout(600)
        teacher.evaluate(_WATCH, cell)
        sent = student.evaluate(_SEND)
        delays.append(teacher.evaluate("window.seen") - sent)
    return delays


def _row(label: str, times: list[float]) -> str:
    p95 = statistics.quantiles(times, n=20, method="inclusive")[-1]
    return f"{label:34}{statistics.median(times):8.0f}{p95:8.0f}"


def measure() -> int:
    """Print the table. The last student, who has done nothing, sends the lines that are timed."""
    classes = [make_class(count) for count in (STUDENTS, 10 * STUDENTS)]
    queries = [count_queries(classroom) for classroom in classes]
    idle = classes[0].enrolments.latest("pk")
    items = classes[0].assignments.get().items.all()
    cells = {item.get_absolute_url(): f"cell-{idle.pk}-{item.pk}" for item in items}
    users = [*(classroom.owner for classroom in classes), idle.student]
    sessions = [signed_in(user).cookies["porism_session"].value for user in users]
    homes = [classroom.get_absolute_url() for classroom in classes]
    with serving() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        *teachers, student = (page_with(browser, address, session) for session in sessions)
        time.sleep(5)  # the browser and the workers start
        print(f"{'milliseconds':34}{'median':>8}{'p95':>8}{'queries':>9}")
        for teacher, home, counts, scale in zip(teachers, homes, queries, (1, 10), strict=True):
            for page, count in zip(PAGES, counts, strict=True):
                label = f"{page.strip('/') or 'live grid'}, {scale * STUDENTS} by {EXERCISES}"
                print(f"{_row(label, answer_times(teacher, home + page))}{count:9}", flush=True)
        teachers[0].goto(homes[0])
        teachers[0].wait_for_selector("#connection.done")
        print(_row("a line reaches the live grid", line_delays(teachers[0], student, cells)))
    return 0


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PORISM_DATA=folder, DJANGO_SETTINGS_MODULE="tutor.settings")
        from tutor.cli.database import with_database

        with_database(measure)


if __name__ == "__main__":
    main()
