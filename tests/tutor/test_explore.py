"""The Explore page, and the exercises that visitors make there."""

from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest
from django.core.cache import cache
from django.db import connection
from django.utils.html import escape

from tests.tutor.samples import PROOF
from tests.tutor.student import Student
from tutor.accounts.owners import Owner
from tutor.attempts.models import Attempt
from tutor.exercises import library
from tutor.exercises.models import Exercise, Version
from tutor.explore import explorations, forms, own_exercises
from tutor.pool.pools import MEDIUM_JOB_POOL

GIVENS = "triangle ABC\r\nAB = AC\r\nM is the midpoint of BC"


@pytest.fixture(autouse=True)
def _patient_search(monkeypatch):
    """However busy the machine, no search is cut short."""
    monkeypatch.setattr(explorations, "SEARCH_SECONDS", 60)
    monkeypatch.setattr(MEDIUM_JOB_POOL, "deadline", 90)
    cache.clear()


def explore(student, **query):
    return student.client.get("/explore/", query)


def facts(answer):
    return [each.statement.text for each in answer.context["page"].result.exploration.discoveries]


def prove_it(student, place=0, **fields):
    """Press a fact's button, and follow it to the workspace."""
    fields = {"fact": facts(explore(student, givens=GIVENS))[place], **fields}
    answer = student.client.post(f"/explore/?{urlencode({'givens': GIVENS})}", fields)
    student.address = answer.get("Location", student.address)
    return answer


def own(student):
    return [card.exercise for card in student.client.get("/").context["catalogue"].private_cards]


def test_the_page_opens_with_an_example_and_its_facts(student):
    answer = explore(student)
    assert forms.EXAMPLE in answer.text
    assert answer.text.count('name="fact"') == len(facts(answer)) > 3


def test_an_exercise_is_explored_without_its_model_solution(student):
    answer = explore(student, exercise="base-angles")
    assert facts(answer)
    assert PROOF[0] not in answer.text
    made = student.client.post("/explore/?exercise=base-angles", {"fact": facts(answer)[0]})
    assert made.url == own(student)[0].get_absolute_url()
    assert PROOF[0] not in own(student)[0].current.text


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("\ntriangle ABC\nAB = = C", "Line 3, column 8"),
        ("triangle ABC\nAB = 1\nBC = 2\nAC = 5", "“AC = 5” (line 4)"),
        ("</textarea><script>alert(1)</script>", "Line 1"),
        (" ", "at least one given"),
        ("AB = AC\n" * 200, "at most 1,500 characters"),
        ("AB = \0", "not text"),
    ],
)
def test_faulty_givens_are_explained_and_stay_in_the_box(student, typed, complaint):
    answer = explore(student, givens=typed)
    assert answer.status_code == 422
    assert complaint in answer.context["page"].result.complaint
    assert f">\n{escape(typed)}</textarea>" in answer.text
    assert "<script>alert" not in answer.text


def test_givens_outlast_a_busy_server(student, busy):
    busy(MEDIUM_JOB_POOL)
    answer = explore(student, givens=GIVENS)
    assert answer.status_code == 503
    assert GIVENS in answer.text


def test_a_bare_figure_gets_advice(student):
    assert "Nothing was found" in explore(student, givens="triangle ABC").text


def test_a_fact_becomes_one_exercise_in_the_ordinary_workspace(student):
    first = prove_it(student).url
    cache.clear()
    assert prove_it(student).url == first
    assert [exercise.get_absolute_url() for exercise in own(student)] == [first]
    goal = student.work.attempt.version.statement["goal"]["text"]
    assert goal == facts(explore(student, givens=GIVENS))[0]
    student.write("BM = CM by definition of midpoint")
    assert student.work.status == "ok"


@pytest.mark.django_db(transaction=True)
def test_two_clicks_at_once_make_one_exercise():
    exploration = explorations.of_givens(GIVENS).exploration

    def click(_):
        try:
            return own_exercises.create_from_discovery(
                Owner(None, "guest"), exploration, exploration.discoveries[0].statement.text
            )
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as threads:
        assert len(set(threads.map(click, range(2)))) == 1
    assert Version.objects.count() == 1


def test_only_a_fact_that_was_found_becomes_an_exercise(student):
    answer = prove_it(student, fact="AB = BC")
    assert (answer.status_code, own(student)) == (409, [])
    assert GIVENS in answer.text


@pytest.mark.parametrize("signed_in", [False, True])
def test_nobody_else_can_see_or_touch_it(student, signed_in):
    if signed_in:
        student.sign_up("owner")
    prove_it(student)
    [exercise], fields = own(student), student.fields()
    guest, user = Student(exercise.slug), Student(exercise.slug)
    user.sign_up("other")
    for other in guest, user:
        assert own(other) == []
        assert explore(other, exercise=exercise.slug).status_code == 404
        for page in "", "figure/", "hint/", "options/", "review/":
            assert other.client.get(other.address + page).status_code == 404
        assert other.post("line", fields, line=PROOF[0]).status_code == 404
        other.post("delete", {})
    assert own(student) == [exercise]
    assert prove_it(guest).url != student.address


def test_it_follows_a_guest_into_their_account_and_outlasts_a_restart(student, course):
    prove_it(student)
    student.write("BM = CM by definition of midpoint")
    student.sign_up("pupil")
    library.load(course.parent)
    elsewhere = Student()
    elsewhere.sign_in("pupil")
    assert prove_it(elsewhere).url == student.address
    assert (len(own(elsewhere)), len(elsewhere.lines)) == (1, 1)


def test_the_limit_is_stated_and_deleting_makes_room(student, monkeypatch):
    monkeypatch.setattr(own_exercises, "MAX_EXERCISES", 1)
    prove_it(student)
    student.write("BM = CM by definition of midpoint")
    assert "You may keep 1 " in prove_it(student, 1).text
    assert prove_it(student).url == student.address
    for _ in range(2):
        assert student.post("delete", {}).status_code == 302
    assert (own(student), Attempt.objects.count()) == ([], 0)
    assert prove_it(student, 1).status_code == 302


def test_a_library_exercise_cannot_be_deleted(student):
    student.post("delete", {})
    assert Exercise.objects.filter(slug="base-angles").exists()
