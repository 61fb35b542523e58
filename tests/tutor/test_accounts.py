"""Guests, signing up and in, and a guest's work moving into an account."""

import pytest

from tests.tutor.samples import PROOF
from tests.tutor.student import Student
from tutor.accounts.models import User
from tutor.accounts.owners import GUEST_LAST_SEEN_KEY, GUEST_SESSION_LIFETIME


def test_a_guest_keeps_their_work_on_signing_up(student):
    student.write(*PROOF[:2])
    assert student.sign_up("pupil", next=student.address).url == student.address
    elsewhere = Student()
    elsewhere.sign_in("Pupil")
    assert student.lines == elsewhere.lines == PROOF[:2]


def test_signing_in_keeps_both_the_guests_work_and_the_accounts(student):
    student.sign_up("pupil")
    student.write(*PROOF[:2])
    guest = Student()
    guest.write("Let N be the midpoint of AB", "AN = BN by definition of midpoint")
    old_page = student.fields()
    guest.sign_in("pupil")
    assert guest.lines[0] == "Let N be the midpoint of AB"
    assert [step.text for step in guest.work.earlier[0].steps.all()] == PROOF[:2]
    assert student.post("take-back", old_page, number=1).status_code == 409


def test_a_guests_blank_page_does_not_displace_the_accounts_proof(student):
    student.sign_up("pupil")
    student.write(PROOF[0])
    guest = Student()
    guest.write("nonsense")
    guest.sign_in("pupil")
    assert guest.lines == PROOF[:1]


def test_a_returning_guests_cookie_is_renewed(student, settings):
    student.write(PROOF[0])
    assert settings.SESSION_COOKIE_NAME not in student.page().cookies
    session = student.client.session
    session[GUEST_LAST_SEEN_KEY] = "2000-01-01"
    session.save()
    renewed = student.page().cookies[settings.SESSION_COOKIE_NAME]
    assert (renewed["max-age"], student.lines) == (
        GUEST_SESSION_LIFETIME.total_seconds(),
        PROOF[:1],
    )


def test_signing_out_leaves_nothing_for_the_next_person(student):
    student.write(PROOF[0])
    student.sign_up("pupil")
    student.client.post("/sign-out/")
    assert (student.signed_in, student.lines) == (False, [])


@pytest.mark.parametrize(
    ("name", "changes", "complaint"),
    [
        ("PUPIL", {}, "already exists"),
        ("two words", {}, "valid username"),
        ("other", {"password1": "short", "password2": "short"}, "too short"),
        ("other", {"password2": "something else"}, "match"),
    ],
)
def test_a_refused_sign_up_says_why_and_loses_no_work(student, name, changes, complaint):
    Student().sign_up("pupil")
    student.write(PROOF[0])
    assert complaint in student.sign_up(name, **changes).text
    assert (User.objects.count(), student.lines) == (1, PROOF[:1])


def test_next_never_leads_off_the_site(student):
    assert student.sign_up("pupil", next="https://elsewhere.example/").url == "/home/"


def test_guessing_locks_one_username_in_every_spelling_and_not_the_school(student, settings):
    for name in ("pupil", "classmate"):
        Student().sign_up(name)
    for number in range(settings.AXES_FAILURE_LIMIT):
        student.sign_in(("pupil", "PUPIL", " Pupil")[number % 3], "a guess")
    assert "Too many tries" in student.sign_in("pupil").text
    assert not student.signed_in
    student.sign_in("classmate")
    assert student.signed_in
