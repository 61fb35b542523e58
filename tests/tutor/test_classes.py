"""Invitations, classes, joining, class lists and sign-in cards."""

import re
from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from tests.tutor.samples import PROOF
from tests.tutor.school import change, signed_in
from tests.tutor.student import PASSWORD, Student
from tutor.accounts import invitations
from tutor.accounts.models import Invitation, User

LIST = "Name,Username,Email\nSam Lee,,\nSam Lee,,\nZoë King,zoe,zoe@example.org\n"


def account(username):
    return {"name": "A name", "username": username, "password1": PASSWORD, "password2": PASSWORD}


def preview(school, text, home=None):
    file = SimpleUploadedFile("class.csv", text.encode("utf-16"))
    return school.owner.post(f"{home or school.home}roster/", {"file": file})


def bring_in(school, text, home=None):
    signed = preview(school, text, home).context["signed"]
    school.owner.post(f"{home or school.home}roster/", {"confirmed": signed})
    return {each.student.username: each for each in school.classroom.students()}


def card_of(school, enrolment):
    page = school.owner.get(f"{school.home}cards/?student={enrolment.pk}")
    return next(iter(re.findall('class="password">([^<]+)', page.text)), None)


def signs_in(username, password):
    student = Student()
    student.sign_in(username, password)
    return student if student.signed_in else None


def test_the_first_link_makes_one_teacher_and_is_then_not_offered_again(db):
    stale, link = invitations.invite_first_teacher(), invitations.invite_first_teacher()
    assert Client().post(stale, account("early")).status_code == 404
    assert Client().post(link, account("first")).url == "/teach/"
    assert Client().post(link, account("second")).status_code == 404
    assert list(User.objects.values_list("username", "is_teacher")) == [("first", True)]
    assert invitations.invite_first_teacher() is None


def test_an_invitation_promotes_the_account_that_accepts_it_unless_it_has_lapsed(school):
    links = [school.owner.post("/teach/invite/").context["link"] for _ in range(2)]
    colleague = signed_in("colleague")
    assert (
        colleague.get(links[0]).status_code == 200 and colleague.get("/teach/").status_code == 403
    )
    colleague.post(links[0])
    assert colleague.get("/teach/").status_code == 200
    Invitation.objects.update(made_at=timezone.now() - timedelta(8))
    assert school.pupil.post(links[1]).status_code == 404


def test_a_code_is_read_however_it_is_typed_until_it_is_renewed_or_closed(school):
    code = school.classroom.code
    link = Client().post("/join/", {"code": f" {code[:4].lower()} – {code[4:]}"}).url
    assert Client().post(link, account("new")).url == "/work/"
    school.owner.post(f"{school.home}joining/", {"action": "renew"})
    assert Client().post(link, account("late")).status_code == 404
    school.owner.post(f"{school.home}joining/", {"action": "close"})
    school.classroom.refresh_from_db()
    assert Client().get(f"/join/{school.classroom.code}/").status_code == 404
    assert len(school.classroom.students()) == 2


def test_a_preview_writes_nothing_and_importing_twice_adds_nobody(school):
    assert "Zoë King" in preview(school, LIST).text and User.objects.count() == 2
    students = bring_in(school, LIST)
    assert set(students) == {"pupil", "sam.lee", "sam.lee2", "zoe"}
    school.owner.post(f"{students['zoe'].get_absolute_url()}change/", {"name": "Zoe"})
    two_columns = "Surname;First name\nKing;Zoë\nLee;Sam\nLEE;SAM\nPupil;\n"
    assert set(bring_in(school, LIST)) == set(bring_in(school, two_columns)) == set(students)


def test_a_list_with_a_fault_says_so_and_keeps_what_was_pasted(school):
    page = school.owner.post(f"{school.home}roster/", {"pasted": "King, Ada\nLee, Sam"})
    assert "which part of a name" in page.text and "Lee, Sam</textarea>" in page.text


def test_a_card_signs_in_and_can_be_printed_until_the_password_is_changed(school):
    zoe = bring_in(school, LIST)["zoe"]
    password = card_of(school, zoe)
    student = signs_in("zoe", password)
    assert card_of(school, zoe) == password
    new = {"old_password": password, "new_password1": PASSWORD, "new_password2": PASSWORD}
    student.client.post("/account/", new)
    assert card_of(school, zoe) is None and student.signed_in and signs_in("zoe", PASSWORD)


def test_a_reset_ends_the_old_password_its_sessions_and_a_lockout(school):
    zoe = bring_in(school, LIST)["zoe"]
    old = card_of(school, zoe)
    student = signs_in("zoe", old)
    for _ in range(8):
        signs_in("zoe", "wrong")
    school.owner.post(f"{zoe.get_absolute_url()}reset/")
    assert signs_in("zoe", card_of(school, zoe)) and not signs_in("zoe", old)
    assert not student.signed_in


def test_listing_somebodys_username_does_not_enrol_their_account(school):
    victim = signed_in("zoe").user
    assert "somebody else has “zoe”" in preview(school, LIST).text
    assert "zoe2" in bring_in(school, LIST) and "zoe3" not in bring_in(school, LIST)
    assert not victim.enrolments.exists()


def test_an_account_that_joins_by_itself_cannot_be_taken_over(school):
    other = signed_in("other", is_teacher=True)
    theirs = school.new_class(other)
    zoe = bring_in(school, LIST)["zoe"]
    password = card_of(school, zoe)
    signs_in("zoe", password).client.post(f"/join/{theirs.code}/", {"name": "Zoë"})
    assert other.post(f"{theirs.enrolments.get().get_absolute_url()}reset/").status_code == 403
    assert password not in other.get(f"{theirs.get_absolute_url()}cards/").text
    change(zoe.student, is_teacher=True)
    assert school.owner.post(f"{zoe.get_absolute_url()}reset/").status_code == 403


def test_a_student_in_two_classes_of_one_teacher_has_one_account(school):
    zoe, second = bring_in(school, LIST)["zoe"], school.new_class(school.owner)
    bring_in(school, LIST, second.get_absolute_url())
    assert second.enrolments.get(name="Zoë King").student == zoe.student
    assert User.objects.filter(username__startswith="sam").count() == 4


def test_a_removed_student_loses_access_but_no_work(school):
    student, address = school.at(school.assign()), school.pupil.enrolment.get_absolute_url()
    student.write(PROOF[0])
    school.owner.post(f"{address}change/")
    school.pupil.post(f"/join/{school.classroom.code}/", {"name": "Back"})
    assert student.page().status_code == 404
    school.owner.post(f"{address}change/", {"restore": ""})
    assert student.lines == PROOF[:1]


def test_only_teachers_become_co_teachers_and_the_owner_stays(school):
    helper, address = signed_in("helper", is_teacher=True), f"{school.home}teachers/"
    assert "No teacher has" in school.owner.post(address, {"username": "pupil"}).text
    school.owner.post(address, {"username": "Helper"})
    assert helper.get(school.home).status_code == 200
    for name in ("helper", "owner"):
        school.owner.post(address, {"remove": name})
    assert list(school.classroom.teachers.all()) == [school.owner.user]


def test_an_archived_class_can_be_read_but_not_changed(school):
    student = school.at(school.assign())
    student.write(PROOF[0])
    school.owner.post(f"{school.home}archive/")
    assert student.write(PROOF[1]).status_code == 403 and student.lines == PROOF[:1]
    school.owner.post(f"{school.home}roster/", {"pasted": "Ada King"})
    assert Client().get(f"/join/{school.classroom.code}/").status_code == 404
    assert school.owner.get(f"{school.home}gradebook.csv").status_code == 200
    school.owner.post(f"{school.home}archive/", {"restore": ""})
    assert student.write(PROOF[1]).status_code == 200
