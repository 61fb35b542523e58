"""Assignments: their terms, their limits on help, due times and credit."""

from datetime import UTC, datetime

import pytest

from tests.tutor.samples import PROOF
from tests.tutor.school import change, in_days
from tests.tutor.student import Student
from tutor.assignments.models import Assignment
from tutor.attempts.credit import MEASURE_MILESTONES
from tutor.attempts.models import Milestone
from tutor.attempts.policy import require_explorable
from tutor.attempts.posts import NotAllowed
from tutor.exercises.models import Exercise
from tutor.exercises.solutions import SOLVING
from tutor.pool import pools
from tutor.pool.jobs import Source
from tutor.progress.standings import standings

DISGUISED = "XZ = XY\ntriangle YXZ\nK is the midpoint of XY"


def credit(school, item):
    MEASURE_MILESTONES.drain()
    item.assignment.refresh_from_db()
    return round(standings([item])[school.pupil.user.pk, item.pk].credit, 2)


def submit(school, address="new/", slugs=("base-angles",), **fields):
    keys = [Exercise.objects.get(slug=slug).pk for slug in slugs]
    data = {"title": "Week 1", "hints": "all", "solutions": "finished", "exercises": sorted(keys)}
    data |= {"order": ",".join(map(str, keys)), **fields}
    return school.owner.post(f"{school.home}assignments/{address}", data)


def library(school, slug="base-angles"):
    return school.at(Exercise.objects.get(slug=slug))


def test_times_are_read_and_shown_in_the_classs_zone(school):
    change(school.classroom, time_zone="America/New_York")
    submit(school, due_at="2199-07-01T15:00")
    assert Assignment.objects.get().due_at == datetime(2199, 7, 1, 19, tzinfo=UTC)
    assert "1 Jul 2199, 15:00 (New York time)" in school.pupil.get("/work/").text


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"due_at": "2030-03-10T02:30"}, "The clocks change"),
        ({"opens_at": "2030-01-02T09:00", "due_at": "2030-01-01T09:00"}, "due after it opens"),
        ({"solutions": "due"}, "Give a due time"),
        ({"due_at": "0001-01-01T00:00"}, "Check the year"),
        ({"exercises": []}, "Tick at least one"),
    ],
)
def test_a_faulty_assignment_is_sent_back_with_the_cause(school, fields, complaint):
    change(school.classroom, time_zone="America/New_York")
    page = submit(school, **fields).text
    assert complaint in page and 'value="Week 1"' in page and not Assignment.objects.exists()


def test_exercises_keep_their_order_and_one_taken_out_keeps_its_work(school):
    submit(school, slugs=["third-angle", "base-angles"])
    assignment = Assignment.objects.get()
    first, second = assignment.items.all()
    assert school.at(first).work.following[0] == "Base angles"
    school.at(second).write(PROOF[0])
    submit(school, f"{assignment.pk}/edit/", ["third-angle"])
    assert school.at(second).page().status_code == 404
    submit(school, f"{assignment.pk}/edit/", ["base-angles", "third-angle"])
    assert school.at(second).lines == PROOF[:1] and school.at(second).work.assigned.number == 1


@pytest.mark.parametrize("hidden", [{"opens_at": in_days(1)}, {"is_withdrawn": True}])
def test_students_cannot_reach_what_is_not_open_but_teachers_can_try_it(school, hidden):
    item = school.assign(**hidden)
    assert school.at(item).page().status_code == 404
    assert "Homework" not in school.pupil.get("/work/").text
    assert school.at(item, school.owner).write(PROOF[0]).status_code == 200


def test_only_the_chapters_taught_may_be_cited_and_the_teacher_is_warned(school, monkeypatch):
    monkeypatch.setattr("tutor.exercises.solutions.SEARCH_SECONDS", 0.5)
    item = school.assign("third-angle", chapters=["Lines and angles"])
    assert "does not allow" in school.at(item).write("∠ACB = 70° by angle sum").text
    school.owner.get(item.assignment.get_absolute_url())
    SOLVING.drain()
    assert "No solution was found" in school.owner.get(item.assignment.get_absolute_url()).text


def test_an_attempt_keeps_its_terms_until_it_is_started_again(school):
    item = school.assign()
    student = school.at(item)
    student.write(*PROOF[:3])
    change(item.assignment, chapters=["Parallels"])
    student.write(PROOF[3])
    assert student.work.attempt.finished_at and student.work.is_outdated
    student.post("restart")
    assert "does not allow" in student.write(*PROOF[:3]).text


@pytest.mark.parametrize("in_library", [False, True])
def test_with_no_hints_every_kind_of_help_is_refused(school, in_library):
    item = school.assign(hints="none")
    student = library(school) if in_library else school.at(item)
    asked = [student.post("hint"), student.post("hint", backward="true"), student.get("options")]
    asked.append(school.pupil.get("/explore/?exercise=base-angles"))
    assert [answer.status_code for answer in asked] == [403] * 4
    assert "Give me a hint" not in student.page().text


def test_a_nudge_never_climbs_even_if_it_was_climbed_before(school):
    practice = library(school)
    assert "Let M" in [practice.post("hint") for _ in range(3)][-1].text
    student = school.at(school.assign(hints="nudges"))
    for place in (student, practice):
        page = [place.post("hint") for _ in range(3)][-1].text
        assert "needs one more point" in page and "midpoint" not in page
        assert place.post("hint", backward="true").status_code == 403


def test_the_limit_follows_the_problem_into_copies_and_disguises(school):
    copy = school.publish("triangle PQR; QP = RP", "∠R = ∠Q", without="base angles")
    earlier = school.at(school.assign(title="Practice", due_at=in_days(-1)))
    school.assign(copy.exercise.slug, hints="none", title="Test")
    assert "“Test” is open" in library(school).post("hint").text
    assert [earlier.post(action).status_code for action in ("hint", "solution")] == [403, 403]
    assert school.pupil.get("/explore/", {"givens": DISGUISED}).status_code == 403
    assert school.pupil.get("/explore/", {"givens": "triangle ABC"}).status_code == 200
    assert library(school, "third-angle").post("hint").status_code == 200
    assert Student().post("hint").status_code == 200


def test_the_limit_holds_for_an_exercise_made_beforehand_by_exploring(school):
    address = f"/explore/?givens={DISGUISED}".replace("\n", "%0A")
    fact = (
        school.pupil.get(address).context["page"].result.exploration.discoveries[0].statement.text
    )
    school.pupil.post(address, {"fact": fact})
    school.assign(hints="none")
    assert school.at(Exercise.objects.get(user=school.pupil.user)).post("hint").status_code == 403


def test_help_is_withheld_while_a_likeness_cannot_be_checked(school, busy):
    school.assign("third-angle", hints="none")
    busy(pools.SHORT_JOB_POOL)
    assert library(school).post("hint").status_code == 403


def test_the_limit_ends_at_the_students_own_due_time(school):
    assignment = school.assign(hints="none", due_at=in_days(-1)).assignment
    assert library(school).post("hint").status_code == 200
    assignment.extensions.create(student=school.pupil.user, due_at=in_days(1))
    assert library(school).post("hint").status_code == 403


@pytest.mark.parametrize(
    ("policy", "days", "before", "after"),
    [
        ("finished", 1, False, True),
        ("finished", -1, True, True),
        ("due", 1, False, False),
        ("due", -1, True, True),
        ("never", -1, False, False),
    ],
)
def test_solutions_show_only_when_the_assignment_says(school, policy, days, before, after):
    student = school.at(school.assign(solutions=policy, due_at=in_days(days)))
    assert ("SSS" in student.post("solution").text) == before
    student.write(*PROOF)
    assert (student.post("review").status_code == 200) == after
    assert ("A solution" in student.post("solution").text) == after


def test_credit_follows_the_distance_to_the_goal_and_is_never_lost(school):
    item = school.assign()
    student = school.at(item)
    student.write("AB = AC by given")
    assert credit(school, item) == 0
    student.write(PROOF[0], "△ABM ≅ △ACM by SSS")
    assert credit(school, item) == 0.67
    student.post("restart")
    assert credit(school, item) == 0.67
    change(item.assignment, partial_credit=False)
    assert credit(school, item) == 0
    student.write(*PROOF)
    assert credit(school, item) == 1


def test_late_work_counts_only_under_an_extension(school):
    item = school.assign(due_at=in_days(-1))
    student = school.at(item)
    student.write(PROOF[0])
    Milestone.objects.update(reached_at=in_days(-2))
    student.write(*PROOF[1:])
    assert credit(school, item) == 0.33 and "done late" in school.owner.get(school.home).text
    address, who = item.assignment.get_absolute_url(), school.pupil.user.pk
    school.owner.post(address, {"student": who, "due_at": "2199-01-01T09:00"})
    assert credit(school, item) == 1
    assert item.assignment.is_over_for(school.enrol("second").user.pk)
    school.owner.post(address, {"end": who})
    assert credit(school, item) == 0.33


def test_nothing_after_the_solution_or_outside_the_assignment_earns_credit(school):
    item = school.assign(due_at=in_days(-1))
    school.at(item).post("solution")
    change(item.assignment, due_at=in_days(1))
    assert "open it in the assignment" in library(school).page().text
    for student in (library(school), school.at(item)):
        student.write(*PROOF)
    assert credit(school, item) == 0


def test_work_that_cannot_be_measured_is_marked_as_such(school, busy):
    item = school.assign()
    school.at(item).write(PROOF[0])
    busy(pools.BACKGROUND_POOL)
    assert credit(school, item) == 0
    assert "not been measured" in school.owner.get(f"{school.home}gradebook.csv").text


def test_the_key_has_the_solutions_and_the_worksheet_does_not(school):
    address = school.assign("base-angles", "third-angle").assignment.get_absolute_url()
    assert "Still looking" in school.owner.get(f"{address}key/").text
    SOLVING.drain()
    key, sheet = (school.owner.get(f"{address}{page}/").text for page in ("key", "worksheet"))
    assert "SSS" in key and "70°" in key and sheet.count("<svg") == 2
    assert "SSS" not in sheet and "70°" not in sheet and ">M<" not in sheet


def test_the_version_that_a_student_began_stays_guarded(school):
    draft = school.publish("triangle ABC; AB = AC", "∠B = ∠C")
    school.at(school.assign(draft.exercise.slug, hints="none")).write("AB = AC by given")
    school.edit(draft, "publish", given="square ABCD", goal="AC ⊥ BD")
    with pytest.raises(NotAllowed):
        require_explorable(school.pupil.user.pk, Source("Given:\ntriangle XYZ\nXY = XZ", "null"))


def test_taking_a_line_back_does_not_undo_having_finished(school):
    student = school.at(item := school.assign("base-angles"))
    for line in PROOF:
        student.write(line)
    student.post("take-back", number=len(PROOF))
    assert standings([item])[school.pupil.user.pk, item.pk].label == "done"
