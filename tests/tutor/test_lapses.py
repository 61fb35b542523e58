"""Stored work that the checker now refuses keeps its lines and its credit.

Each test stores, as an earlier release might have, a step or an exercise that is refused today.
"""

import json
from dataclasses import asdict
from pathlib import Path

import pytest
from django.utils import timezone

import geometry_core as core
from tests.tutor.samples import BASE_ANGLES, IMPOSSIBLE, PROOF, THIRD_ANGLE
from tests.tutor.school import change
from tutor.attempts import credit
from tutor.attempts.models import Move
from tutor.pool import jobs, teacher_jobs
from tutor.pool.source import Source
from tutor.progress.standings import standings

MIDPOINT, HALVES, CONGRUENT, GOAL = PROOF
UNSOUND = "△ABM ≅ △ACM by SSA from 2"
SPARE = "Let N be the midpoint of AB"
WARNING = "no longer accepts line"
RELEASED = Path(__file__).parents[1] / "released" / "1"
EQUATION = Source("Solve: 3x + 4 = 19", "null")


@pytest.fixture
def item(school):
    return school.assign(partial_credit=True)


@pytest.fixture
def pupil(school, item):
    return school.at(item)


def store(pupil, text, uses=(), complete=False):
    """Record a line as accepted, without asking the checker."""
    attempt = pupil.work.attempt
    verdict = asdict(core.Verdict("ok", "Yes.", text, text, uses=uses, complete=complete))
    attempt.steps.create(number=attempt.steps.count() + 1, text=text, verdict=verdict)
    attempt.moves.create(
        kind=Move.Kind.LINE,
        key=pupil.work.key,
        revision=attempt.revision,
        text=text,
        result=verdict,
        status="ok",
    )
    change(attempt, revision=attempt.revision + 1, finished_at=timezone.now() if complete else None)
    credit.add_milestone(attempt, pupil.lines)


@pytest.fixture
def unfinished(pupil):
    pupil.write(MIDPOINT, HALVES)
    store(pupil, UNSOUND, uses=(2,))
    return pupil


@pytest.fixture
def finished(pupil):
    pupil.write(SPARE, MIDPOINT, HALVES)
    store(pupil, "△ABM ≅ △ACM by SSA from 3", uses=(3,))
    store(pupil, "∠ABC = ∠ACB by CPCTC from 4", uses=(4,), complete=True)
    return pupil


def standing(school, item):
    while credit._measure_batch():
        pass
    return standings([item])[school.pupil.user.pk, item.pk]


def test_it_opens_whole_with_its_figure(unfinished):
    assert unfinished.lines == [MIDPOINT, HALVES, UNSOUND]
    assert "M" in unfinished.get("figure").json()["drawing"]["points"]
    assert unfinished.post("preview", line=GOAL).context["reading"].read_as


def test_a_new_line_cannot_build_on_it_and_the_pupil_is_told(unfinished):
    assert f"{WARNING} 3." in unfinished.write(GOAL).text
    assert unfinished.work.status == "unjustified"
    page = unfinished.page().text
    assert WARNING in page and page.count("no longer counts") == 1
    unfinished.write(CONGRUENT, "∠ABC = ∠ACB by CPCTC from 4")
    assert unfinished.work.attempt.finished_at and unfinished.lines[2] == UNSOUND
    assert unfinished.get("review").status_code == 200


def test_sound_work_is_never_marked(pupil):
    pupil.write(MIDPOINT, HALVES, UNSOUND)
    pupil.post("hint")
    assert WARNING not in pupil.page().text


def test_hints_go_on_from_the_lines_that_count_and_say_why(unfinished):
    assert WARNING in unfinished.post("hint").text
    for _ in range(2):
        while not unfinished.work.hint or not unfinished.work.hint.line:
            assert unfinished.post("hint").status_code == 200
        unfinished.write(unfinished.work.hint.line)
        assert unfinished.work.status == "ok"
    assert unfinished.work.attempt.finished_at


def test_a_stored_hint_that_is_now_refused_is_not_offered_again(pupil):
    pupil.write(MIDPOINT, HALVES)
    pupil.post("hint")
    ladder = pupil.work.attempt.ladders.get()
    change(ladder, hint={**ladder.hint, "line": UNSOUND}, shown=3)
    pupil.write(pupil.work.hint.line)
    assert pupil.work.hint is None


def test_guided_mode_offers_nothing_from_it(unfinished):
    assert unfinished.get("options", step=3).context["offer"].options == ()


def test_taking_back_another_line_keeps_it_and_keeps_the_citations_right(pupil):
    pupil.write(SPARE, MIDPOINT)
    store(pupil, "AM ⊥ BC by vertical angles")
    pupil.write(HALVES, "△ABM ≅ △ACM by SSS from 4")
    pupil.post("take-back", number=1)
    assert pupil.lines == [
        MIDPOINT,
        "AM ⊥ BC by vertical angles",
        HALVES,
        "△ABM ≅ △ACM by SSS from 3",
    ]
    assert pupil.work.lapsed == [2]


@pytest.mark.parametrize(("number", "left"), [(3, [MIDPOINT, HALVES]), (2, [MIDPOINT])])
def test_it_goes_when_it_or_what_it_rested_on_is_taken_back(unfinished, number, left):
    unfinished.post("take-back", number=number)
    assert unfinished.lines == left
    assert unfinished.work.last.result["removed"][-1]["text"] == UNSOUND


@pytest.mark.parametrize(("number", "left"), [(1, []), (2, [1, 3]), (3, [1, 2])])
def test_among_formulas_no_accepted_line_rests_on_it(number, left):
    lines = ["3x = 15", "x = 6", "6x = 30"]
    assert list(jobs.take_back(EQUATION, lines, number, [()] * 3)) == left


def test_finished_work_stays_finished_when_a_spare_line_is_taken_back(finished):
    finished.post("take-back", number=1)
    assert finished.lines == [MIDPOINT, HALVES, UNSOUND, GOAL]
    assert [step.verdict["uses"] for step in finished.work.steps[2:]] == [[2], [3]]
    assert finished.work.attempt.finished_at


def test_finished_work_is_not_called_unfinished_by_its_review(finished, school, item):
    assert finished.get("review").status_code == 204
    assert "keeps its credit" in finished.post("review").text
    assert finished.work.attempt.finished_at and len(finished.lines) == 5
    assert (standing(school, item).state, standing(school, item).credit) == ("done", 1)


def test_a_milestone_that_waits_to_be_measured_counts_it(unfinished, school, item):
    sound = teacher_jobs.measure_progress(unfinished.work.attempt.source, PROOF[:3], 30)
    assert standing(school, item).credit == sound > 0


def test_the_teacher_can_replay_it(unfinished, school, item):
    unfinished.post("hint")
    address = f"{school.home}students/{school.pupil.enrolment.pk}/work/{item.pk}/"
    assert "by SSA from 2" in school.owner.get(address).text
    move = unfinished.work.last
    assert "M" in school.owner.get(f"{address}figure/{move.pk}/").json()["drawing"]["points"]


@pytest.mark.parametrize(
    ("action", "fields"),
    [("line", {"line": CONGRUENT}), ("hint", {}), ("take-back", {"number": 1})],
)
def test_an_exercise_that_is_now_refused_keeps_its_work_and_says_so(
    pupil, school, item, action, fields
):
    pupil.write(MIDPOINT, HALVES)
    earned = standing(school, item).credit
    store(pupil, CONGRUENT, uses=(2,))
    change(item.version, text=IMPOSSIBLE)
    response = pupil.post(action, **fields)
    assert response.status_code == 403 and "can no longer check this one" in response.text
    assert pupil.lines == PROOF[:3]
    assert standing(school, item).credit == earned > 0 and standing(school, item).is_unsure
    assert school.owner.get(school.home).status_code == 200


def test_an_exercise_that_is_now_refused_lifts_no_limit_from_another():
    sources = [Source(text, "null") for text in (IMPOSSIBLE, BASE_ANGLES, THIRD_ANGLE)]
    assert teacher_jobs.find_overlaps(sources[1], sources, True) == ["none", "problem", "none"]


@pytest.mark.parametrize(
    "position",
    [
        {"A": [0, 0], "B": [1, 0], "C": [2, 0]},
        {"A": [0, 1], "B": [-3, 0], "C": [1, 0]},
        {"A": [0, 1], "Z": [1, 0]},
    ],
    ids=json.dumps,
)
def test_a_stored_position_that_no_longer_fits_is_drawn_again(pupil, item, position):
    pupil.write(MIDPOINT, HALVES)
    change(item.version, position=position)
    assert set(pupil.get("figure").json()["drawing"]["points"]) == set("ABCM")
    pupil.write(CONGRUENT, GOAL)
    assert pupil.work.attempt.finished_at and not pupil.work.lapsed


@pytest.mark.parametrize(
    "name",
    [
        "a-power-of-a-bracket",
        "an-equilateral-triangle-on-a-segment",
        "diagonals-by-areas",
        "the-midsegment-by-coordinates",
        "unknown-on-both-sides",
        "vertical-angles",
    ],
)
def test_every_way_of_working_goes_on_past_a_line_that_can_no_longer_be_read(name):
    problem = core.read_problem((RELEASED / f"{name}.proof").read_bytes())
    source, lines = jobs.source_of(problem), [*problem.lines[:-1], "?? by ??"]
    assert jobs.find_lapsed(source, lines) == {len(lines)}
    assert jobs.figure(source, lines) == jobs.figure(source, lines[:-1])
    assert jobs.hint(source, lines, 30).status == "found"
    assert jobs.check(source, lines, problem.lines[-1]).complete
    finished = [*lines, problem.lines[-1]]
    assert jobs.review(source, finished, 0) is not None
    kept = jobs.take_back(source, finished, len(finished), [()] * len(finished))
    assert list(kept) == list(range(1, len(finished)))
