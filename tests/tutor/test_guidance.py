"""Guided mode in the workspace."""

import pytest

from tests.tutor.samples import PROOF
from tutor.attempts.models import Attempt, Move
from tutor.pool.pools import SHORT_JOB_POOL


def choose(student, rule, **picks):
    options = student.get("options", **picks).context["offer"].options
    line = next(option.line for option in options if option.reason == rule)
    student.post("line", line=line, guided="true")


def test_chosen_lines_finish_a_proof_and_are_recorded_as_chosen(student):
    student.write(PROOF[0])
    choose(student, "definition of midpoint", step=1)
    choose(student, "SSS", given=1, step=2)
    choose(student, "corresponding parts", step=3)
    assert student.work.attempt.finished_at
    assert [move.guided for move in Move.objects.all()] == [False, True, True, True]
    assert student.get("options", step=3).context["offer"].options == ()


def test_a_chosen_line_is_checked_like_any_other(student):
    student.post("line", line="AB = BC by given", guided="true")
    assert (student.work.status, student.lines) == ("false", [])


def test_looking_at_options_stores_nothing(student):
    assert "angle sum of a triangle" in student.get("options").text
    assert not Attempt.objects.exists()


def test_a_barred_rule_is_not_offered(student):
    offer = student.get("options", given=1).context["offer"]
    assert offer.picked == 1
    assert not any("base angles" in option.reason for option in offer.options)


def test_a_pick_that_leads_nowhere_gets_advice(student):
    student.write(*PROOF[:2])
    answer = student.get("options", given=[0, 1], step=[1, 2]).text
    assert "No single step uses all 4" in answer
    assert "Untick one" in answer


@pytest.mark.parametrize("picks", [{"given": 2}, {"given": -1}, {"step": 0}, {"step": "x"}])
def test_a_fact_that_is_not_there_cannot_be_picked(student, picks):
    assert student.get("options", **picks).status_code == 422


def test_picks_from_an_old_page_bring_it_up_to_date(student):
    old = student.work.attempt.stamp
    student.write(PROOF[0])
    answer = student.get("options", stamp=old, given=1)
    assert answer.status_code == 409
    assert 'data-number="1"' in answer.text


def test_options_that_cannot_be_worked_out_can_be_asked_for_again(student, busy):
    busy(SHORT_JOB_POOL)
    answer = student.get("options", given=1)
    assert answer.status_code == 503
    assert "Try again" in answer.text
