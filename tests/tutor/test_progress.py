"""What teachers and students see of progress: the grid, mistakes, mastery and marks."""

import csv
import io
import re
from pathlib import Path

import openpyxl
import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

import geometry_core as core
from tests.tutor.samples import PROOF, WRONG_ORDER
from tests.tutor.school import change, in_days
from tests.tutor.student import Student
from tutor.accounts import cards, invitations
from tutor.attempts.models import Attempt, Move
from tutor.attempts.stuck_detection import LONG_WITHOUT_PROGRESS, MIN_BREAK
from tutor.demo.sample import sample_class
from tutor.exercises.models import Exercise
from tutor.exercises.solutions import SOLVING
from tutor.pool import jobs, pools
from tutor.progress import mastery, mistakes


def state(school):
    return re.search('<td class="([^"]+)"', school.owner.get(f"{school.home}?region").text)[1]


def replay(school, item):
    return f"{school.pupil.enrolment.get_absolute_url()}work/{item.pk}/"


def marks(school):
    skills = mastery.skills(Move.objects.all())[school.pupil.user.pk]
    return {rule: skill.marks for rule, skill in skills.items()}


def test_the_grid_follows_a_student_from_not_started_to_done(school):
    student, seen = school.at(school.assign()), [state(school)]
    for line in (PROOF[0], WRONG_ORDER, WRONG_ORDER, WRONG_ORDER, *PROOF[1:]):
        student.write(line)
        seen.append(state(school))
    student.post("restart")
    expected = "not-started working working working stuck working working done"
    assert seen == expected.split() and state(school) == "done"


@pytest.mark.parametrize(("away", "expected"), [(0, "stuck"), (2, "working")])
def test_a_long_spell_without_progress_is_stuck_but_a_break_is_not(school, away, expected):
    student = school.at(school.assign())
    student.write(PROOF[0])
    earlier = {
        name: F(name) - LONG_WITHOUT_PROGRESS - away * MIN_BREAK
        for name in ("progressed_at", "updated_at")
    }
    Attempt.objects.update(**earlier)
    student.write(WRONG_ORDER)
    assert state(school) == expected


def test_undecided_lines_count_against_nobody(school, busy):
    student = school.at(school.assign())
    busy(pools.LINE_POOL)
    student.write(*PROOF)
    assert state(school) == "working" and marks(school) == {}


def test_teachers_see_no_practice(school):
    school.assign()
    school.at(Exercise.objects.get(slug="base-angles")).write(PROOF[0], WRONG_ORDER)
    assert state(school) == "not-started"
    assert "No line has been rejected" in school.owner.get(f"{school.home}mistakes/").text


def test_a_replay_has_every_move_and_the_figure_of_its_time(school):
    item = school.assign()
    student = school.at(item)
    student.post("hint")
    student.write(PROOF[0], WRONG_ORDER)
    student.post("take-back", number=1)
    page = school.owner.get(replay(school, item)).text
    assert re.search("needs one more point.*Let M.*wrong order.*Took back", page, re.S)
    figures = (
        school.owner.get(f"{replay(school, item)}figure/{m.pk}/") for m in Move.objects.all()
    )
    assert ["M" in f.json()["drawing"]["points"] for f in figures] == [False, True, True, False]


def test_a_comment_reaches_its_student_alone_and_can_be_deleted(school):
    item = school.assign()
    student, other = school.at(item), school.at(item, school.enrol("other"))
    student.write(WRONG_ORDER)
    for _ in range(2):
        school.owner.post(replay(school, item), {"move": Move.objects.get().pk, "text": "Look!"})
    assert "1 new comment" in school.pupil.get("/work/").text
    assert "Look!" in student.get("comments").text and "Look!" not in other.page().text
    assert "new comment" not in school.pupil.get("/work/").text
    school.owner.post(replay(school, item), {"delete": Move.objects.get().comments.get().pk})
    assert "Look!" not in student.page().text


def test_mistakes_are_ranked_by_how_many_students_make_them(school):
    item = school.assign()
    school.at(item).write(*["AB = AC"] * 5, PROOF[0], WRONG_ORDER)
    school.at(item, school.enrol("other")).write(PROOF[0], WRONG_ORDER)
    kinds = school.owner.get(f"{school.home}mistakes/").context["kinds"]
    assert [(k.title, k.students, k.lines, len(k.examples)) for k in kinds] == [
        ("Corners in the wrong order", 2, 2, 2),
        ("Giving no reason", 1, 5, 1),
    ]


def test_every_kind_of_mistake_in_the_core_has_a_title():
    modules = (Path(core.__file__).parent / "geometry").rglob("*.py")
    source = "".join(module.read_text("utf-8") for module in modules)
    kinds = set(re.findall(r'(?:mistake=|Mistake\(\s*)"([a-z-]+)"', source))
    assert len(kinds) > 15 and kinds - set(mistakes._TITLES) == set()


def test_mastery_marks_each_use_by_the_help_that_it_needed(school):
    student = school.at(school.assign())
    student.write(PROOF[0], PROOF[1], WRONG_ORDER, WRONG_ORDER, PROOF[2])
    for _ in range(3):
        student.post("hint")
    student.write(PROOF[3])
    expected = {"definition of midpoint": [1], "SSS": [0.5], "corresponding parts": [0]}
    assert marks(school) == expected


@pytest.mark.parametrize(
    ("uses", "band"),
    [
        ([1, 1], "practising"),
        ([1, 1, 1], "mastered"),
        ([1, 1, 1, 0, 0], "weak"),
        ([0, 0, *[1] * 9], "mastered"),
    ],
)
def test_recent_uses_weigh_most(uses, band):
    assert mastery.Skill("SSS", uses).band == band


def test_progress_is_counted_in_the_days_of_the_classs_zone(school):
    change(school.classroom, time_zone="Asia/Tokyo")
    school.at(school.assign()).write(PROOF[0], WRONG_ORDER, *PROOF[1:])
    evening = in_days(-3).replace(hour=20)
    Move.objects.update(made_at=evening)
    Move.objects.filter(status="false").update(made_at=evening.replace(hour=10))
    Attempt.objects.update(finished_at=evening)
    periods = school.owner.get(f"{school.home}progress/").context["timeline"].periods
    assert [(p.right, p.wrong, p.so_far) for p in periods] == [(0, 1, 0), (4, 0, 1)]


def test_text_in_the_gradebook_stays_text(school):
    names = ["=1+1", "+1", "-1", "@SUM(A1)", "a;=1+1", "0012", "Zoë 王"]
    for number, name in enumerate(names):
        school.enrol(f"user{number}", name)
    school.at(school.assign("base-angles", "third-angle", title="=cmd")).write(*PROOF)
    text = school.owner.get(f"{school.home}gradebook.csv").content.decode("utf-8-sig")
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    content = school.owner.get(f"{school.home}gradebook.xlsx").content
    rows = list(openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows())
    assert not any(cell.data_type == "f" for row in rows for cell in row)
    table = {row[0].value: [cell.value for cell in row[3:7]] for row in rows}
    assert set(names) < set(table) and table["Pupil"] == [50, 50, 100, 0]


@pytest.mark.parametrize("page", ["", "mistakes/", "mastery/", "progress/", "gradebook.csv"])
def test_a_dashboard_makes_no_more_queries_for_a_larger_class(school, page):
    def grow(name):
        who = school.enrol(name)
        school.at(school.assign("base-angles", "third-angle"), who).write(*["AB = AC"] * 3)
        with CaptureQueriesContext(connection) as queries:
            assert school.owner.get(school.home + page).status_code == 200
        return len(queries)

    grow("z")  # the first look at a class also notes where its code was seen
    assert len({grow(name) for name in "abc"}) == 1


def test_a_student_is_told_what_is_due_and_what_to_practise_and_why(school):
    draft = school.publish("triangle XYZ; ∠X = 10°; ∠Y = 20°", "∠Z", task="Find")
    school.assign(draft.exercise.slug, title="Later", due_at=in_days(5))
    item = school.assign(draft.exercise.slug, title="Sooner", due_at=in_days(1))
    school.at(item).write("∠Z = 140° by angle sum")
    school.pupil.get("/work/")
    SOLVING.drain()
    page = school.pupil.get("/work/").context
    assert [task.assignment.title for task in page["due"]] == ["Sooner", "Later"]
    first, second = page["suggestions"]
    assert first.exercise.slug == "third-angle" and "angle sum of a triangle" in first.why
    assert "not used yet" in second.why


def test_the_demo_is_marked_made_once_and_really_checked(loaded):
    classroom = sample_class()
    assert sample_class() == classroom and invitations.invite_first_teacher()
    assert {"ok", "unjustified"} <= set(Move.objects.values_list("status", flat=True))
    for attempt in Attempt.objects.all():
        lines = []
        for move in attempt.moves.filter(kind="line"):
            assert jobs.check(attempt.source, lines, move.text).status == move.status
            if move.status == "ok":
                lines.append(move.text)
    teacher = Student()
    teacher.sign_in(classroom.owner.username, cards.password_for(classroom.owner.card_seed))
    assert "are not real" in teacher.client.get(classroom.get_absolute_url()).text


def test_a_teacher_gives_and_withdraws_full_credit_even_after_the_due_time(school):
    item = school.assign(due_at=in_days(-1))
    school.at(item).write(WRONG_ORDER)
    for action, credit, expected in [("give", 1, "done")] * 2 + [("withdraw", 0, "working")]:
        page = school.owner.post(replay(school, item), {"credit": action}, follow=True)
        assert (page.context["standing"].credit, state(school)) == (credit, expected)
