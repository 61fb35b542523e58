"""Writing a proof: lines, retries, second tabs, taking back and starting again."""

import pytest
from django.db import connection
from django.test import Client

from tests.tutor.samples import PROOF, WRONG_ORDER
from tests.tutor.student import Student
from tutor.attempts.models import Attempt, Move
from tutor.pool import jobs
from tutor.pool.errors import Unavailable
from tutor.pool.pools import LINE_POOL


def break_the_pool(monkeypatch):
    def run(*arguments, **options):
        raise Unavailable

    monkeypatch.setattr(LINE_POOL, "run", run)


def test_looking_stores_nothing_and_shows_no_model_solution(student):
    page = student.page().text
    assert "Base angles" in page
    assert "midpoint" not in page
    assert "M" not in student.client.get(student.address + "figure/").json()["drawing"]["points"]
    assert not Attempt.objects.exists()


def test_a_whole_proof_finishes_and_leads_to_the_next_exercise(student):
    answer = student.write(*PROOF).text
    assert "Proved in 4 lines" in answer
    assert "/exercises/third-angle/" in answer
    assert student.lines == PROOF


def test_a_finished_proof_takes_no_more_lines(student):
    assert student.write(*PROOF, "AM = AM by reflexive property").status_code == 409
    assert student.lines == PROOF


def test_a_rejected_line_is_recorded_and_stays_in_the_box(student):
    student.write(PROOF[0], WRONG_ORDER)
    assert student.lines == PROOF[:1]
    assert f">{WRONG_ORDER}</textarea>" in student.page().text
    assert "data-counterexample" in student.page().text
    assert (Move.objects.last().text, Move.objects.last().result["status"]) == (
        WRONG_ORDER,
        "false",
    )


def test_rejected_lines_take_no_number(student):
    student.write(PROOF[0], WRONG_ORDER, "nonsense", *PROOF[1:])
    assert student.work.attempt.finished_at


def test_the_offending_part_is_marked(student):
    assert "<mark>magic</mark>" in student.write("  AB = AC by magic").text


def test_markup_stays_text(student):
    line = '</textarea><img src=x> "by <b>'
    for response in (student.write(line), student.page(), student.post("preview", line=line)):
        assert "<img src=x>" not in response.text
        assert "<b>" not in response.text
    assert student.work.box == line


@pytest.mark.parametrize(
    ("line", "complaint"),
    [(" \n", "Write a fact"), ("A" * 2001, "2,000 characters"), ("AB\0", "not text")],
)
def test_what_is_no_line_is_refused_with_a_reason(student, line, complaint):
    response = student.write(line)
    assert response.status_code == 422
    assert complaint in response.text
    assert not Move.objects.exists()


def test_a_post_without_its_key_changes_nothing(student):
    assert student.post("line", {}, line=PROOF[0]).status_code == 422
    assert student.lines == []


def test_a_retry_adds_one_line_and_is_acknowledged(student):
    fields = student.fields()
    for _ in range(2):
        response = student.post("line", fields, line=PROOF[0])
        assert response.status_code == 200
        assert f'data-accepted="{PROOF[0]}"' in response.text
    assert Move.objects.count() == 1


def test_a_used_key_does_not_acknowledge_another_line(student):
    fields = student.fields()
    student.post("line", fields, line=PROOF[0])
    response = student.post("line", fields, line=PROOF[1])
    assert response.status_code == 409
    assert "data-accepted" not in response.text


@pytest.mark.parametrize("action", ["line", "take-back", "restart"])
def test_a_second_tab_cannot_overwrite_the_first(student, action):
    student.write(PROOF[0])
    second_tab = student.fields()
    student.write(PROOF[1])
    response = student.post(action, second_tab, line="AB = AC by given", number=1)
    assert response.status_code == 409
    assert student.lines == PROOF[:2]


def test_a_line_overtaken_while_it_was_being_checked_is_refused(student, monkeypatch):
    run = LINE_POOL.run

    def overtaken(*arguments, **options):
        monkeypatch.undo()
        student.write(PROOF[0])
        return run(*arguments, **options)

    monkeypatch.setattr(LINE_POOL, "run", overtaken)
    assert student.write("Let M be the midpoint of AB").status_code == 409
    assert student.lines == PROOF[:1]


@pytest.mark.django_db(transaction=True)
def test_no_mathematics_runs_in_a_transaction(student, monkeypatch):
    run, seen = LINE_POOL.run, {}

    def watched(job, *arguments, **options):
        seen[job] = connection.in_atomic_block
        return run(job, *arguments, **options)

    monkeypatch.setattr(LINE_POOL, "run", watched)
    student.write(PROOF[0])
    student.post("take-back", number=1)
    assert seen == {jobs.check_and_draw: False, jobs.take_back: False}


def test_a_lost_worker_costs_one_undecided(student, monkeypatch):
    break_the_pool(monkeypatch)
    student.write(PROOF[0])
    assert (student.work.status, student.work.box) == ("undecided", PROOF[0])
    monkeypatch.undo()
    student.write(PROOF[0])
    assert student.lines == PROOF[:1]


def test_without_workers_nothing_is_lost(student, monkeypatch):
    student.write(PROOF[0])
    break_the_pool(monkeypatch)
    assert student.post("take-back", number=1).status_code == 503
    assert student.client.get(student.address + "figure/").status_code == 503
    assert student.post("preview", line="AB").text.strip() == ""
    assert student.lines == PROOF[:1]


def test_taking_back_removes_dependants_and_reopens_the_proof(student):
    student.write(*PROOF)
    answer = student.post("take-back", number=3).text
    assert student.lines == PROOF[:2]
    assert not student.work.attempt.finished_at
    assert f'data-write="{PROOF[3]}"' in answer


def test_taking_back_renumbers_citations(student):
    student.write("Let N be the midpoint of AB", *PROOF[:2], "△ABM ≅ △ACM by SSS from 3")
    student.post("take-back", number=1)
    assert student.lines == PROOF[:3]


@pytest.mark.parametrize("number", [0, 2, "x"])
def test_taking_back_a_line_that_is_not_there_changes_nothing(student, number):
    student.write(PROOF[0])
    assert student.post("take-back", number=number).status_code in (409, 422)
    assert student.lines == PROOF[:1]


def test_starting_again_keeps_the_earlier_attempt_and_its_credit(student):
    student.write(*PROOF)
    fields = student.fields()
    assert [student.post("restart", fields).status_code for _ in range(2)] == [200, 200]
    assert student.lines == []
    assert Attempt.objects.count() == 2
    assert "Earlier attempt: 4 lines, finished" in student.page().text
    assert "1 of 2 solved" in student.client.get("/courses/triangles/").text


def test_the_preview_reads_a_line_without_judging_or_keeping_it(student):
    assert "∠ABC = ∠BAC" in student.post("preview", line="angle abc = <bac").text
    assert not Attempt.objects.exists()


def test_the_figure_gains_constructed_points(student):
    student.write(PROOF[0])
    answer = student.client.get(student.address + "figure/").json()
    assert answer["drawing"]["added_points"] == ["M"]
    assert "SSS" in answer["reasons"]


def test_guests_do_not_see_each_others_work(student):
    student.write(PROOF[0])
    stranger = Student()
    assert stranger.post("take-back", student.fields(), number=1).status_code == 409
    assert (stranger.lines, student.lines) == ([], PROOF[:1])


def test_forms_work_without_scripts(student):
    fields = student.fields()
    response = student.client.post(student.address + "line/", {**fields, "line": PROOF[0]})
    assert response.url == student.address
    stale = student.client.post(student.address + "line/", {**fields, "line": PROOF[1]})
    assert f">{PROOF[1]}</textarea>" in stale.text


def test_only_the_first_exercise_coaches(student):
    stages = [student.work.coaching]
    for line in ("nonsense", *PROOF):
        student.write(line)
        stages.append(student.work.coaching)
    assert stages == ["begin", "mend", "explore", "finish", "finish", ""]
    assert "How this page works" not in Student("third-angle").page().text


def test_the_catalogue_shows_progress_and_what_to_do_next(student, django_assert_max_num_queries):
    assert "Start with a guided exercise" in student.client.get("/").text
    student.write(*PROOF[:2])
    with django_assert_max_num_queries(8):
        page = student.client.get("/").text
    assert "Carry on: Base angles" in page
    assert "2 lines so far" in student.client.get("/courses/triangles/").text
    student.write(*PROOF[2:])
    page = student.client.get("/").text
    assert "Next: The third angle" in page and "1 solved" in page


def test_pages_forbid_foreign_and_inline_scripts(student):
    policy = student.page().headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_errors_have_pages_of_their_own(student):
    missing = Student("no-such-thing").page()
    assert (missing.status_code, "There is no such page" in missing.text) == (404, True)
    forged = Client(enforce_csrf_checks=True).post(student.address + "line/")
    assert (forged.status_code, "out of date" in forged.text) == (403, True)
