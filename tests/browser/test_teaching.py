"""A lesson from a fresh install, with the teacher and each student in a browser of their own."""

import csv
import re

from playwright.sync_api import expect

from tests.browser.audit import audit, everywhere
from tests.browser.teaching import finds, first_teacher, make_account, open_editor, press
from tests.browser.workspace import answered, settled, write

MARKUP = "<img src=x onerror=alert(1)>"
PROOF = ["Let M be the midpoint of BC", "△ABM ≅ △ACM by SSS", "∠ABC = ∠ACB by CPCTC"]


def cell(teacher, name):
    return teacher.locator("#grid tbody tr", has_text=name).locator("td")


def check(page):
    audit(page)
    assert page.locator("main img").count() == 0


@everywhere
def test_a_lesson(visit, start_server, device):
    server = start_server()
    check(visit(server.first_teacher_link, server, **device))
    teacher = first_teacher(visit, server, f"Teacher {MARKUP}", timezone_id="Asia/Tokyo", **device)
    expect(teacher.get_by_label("Time zone")).to_have_value("Asia/Tokyo")
    check(teacher)
    teacher.get_by_label("Name of the class").fill(f"9B {MARKUP}")
    press(teacher, "Make the class")
    check(teacher)
    home, code = teacher.url, teacher.inner_text("#class-code")

    open_editor(teacher).get_by_label("Title").fill(f"Base {MARKUP}")
    teacher.get_by_label("Givens").fill("triangle ABC\nAB = AC")
    teacher.get_by_label("Goal", exact=True).fill("angle ABC = angle ACB")
    teacher.get_by_role("button", name="Bar it").click()
    finds(teacher, "Provable in 3 lines")
    check(teacher)
    press(teacher, "Publish")
    press(teacher, "Set it for")
    teacher.get_by_label("Title").fill(f"Homework {MARKUP}")
    teacher.get_by_label("Due", exact=True).fill("2199-01-01T15:00")
    check(teacher)
    press(teacher, "Save the assignment")
    expect(teacher.locator("#awaited")).to_contain_text("3 lines")
    check(teacher)
    assignment = teacher.url

    teacher.goto(f"{home}roster/")
    check(teacher)
    teacher.get_by_label("Or paste the list").fill("First name\tLast name\nPupil\tÖne")
    press(teacher, "Preview")
    check(teacher)
    press(teacher, "Add 1 student")
    check(teacher)
    press(teacher, "Sign-in cards")
    check(teacher)
    password = teacher.inner_text(".password")
    teacher.goto(home)
    expect(teacher.locator("#connection")).to_have_text("live")
    teacher.evaluate("window.neverReloaded = true")

    one = visit("/sign-in/", server, **device)
    one.get_by_label("Username").fill("pupil.one")
    one.get_by_label("Password").fill(password)
    press(one, "Sign in")
    two = visit("/join/", server, **device)
    check(two)
    two.get_by_label("Class code").fill(code.lower())
    press(two, "Go on")
    check(two)
    make_account(two, f"=Two {MARKUP}", "two")
    expect(cell(teacher, "Two")).to_have_class("not-started")
    for student in (one, two):
        expect(student.locator(".task")).to_contain_text("15:00 (Tokyo time)")
        press(student, "Base <img")
        settled(student)

    write(two, PROOF[0], "△ABM ≅ △CAM by SSS")
    expect(cell(teacher, "Two")).to_have_class("working")
    answered(two, two.locator("#hint-button").click)
    write(two, f"{MARKUP} by SAS")
    expect(cell(teacher, "Two")).to_have_class("stuck")
    expect(teacher.locator("#stuck")).to_contain_text(f"{MARKUP} by SAS")
    write(one, *PROOF)
    expect(cell(teacher, "Öne")).to_have_class("done")
    assert teacher.evaluate("window.neverReloaded")
    check(teacher)

    with teacher.expect_navigation():
        cell(teacher, "Two").get_by_role("link").click()
    expect(teacher.locator(".moves")).to_contain_text(re.compile("wrong order.*Hint 1", re.S))
    expect(teacher.locator("[data-point=M]")).to_be_visible()
    teacher.get_by_role("button", name="From the start").click()
    expect(teacher.locator(".moves > li:visible")).to_have_count(1)
    teacher.get_by_role("button", name="Now").click()
    teacher.locator(".moves .wrong summary").first.click()
    teacher.locator(".moves textarea:visible").fill(f"Match the corners. {MARKUP}")
    check(teacher)
    press(teacher, "Send")
    expect(two.locator("#comments")).to_contain_text(f"Match the corners. {MARKUP}")
    check(two)
    write(two, *PROOF[1:])
    expect(teacher.locator("#watched .tag.done").first).to_have_text("done")
    press(two, "Show a solution")
    expect(two.locator("#solution")).to_contain_text("SSS")
    check(two)
    press(two, "Back to my work")
    check(two)

    pages = ["mistakes", "mastery", "progress", "assignments", "settings", "students/1"]
    pages.append("students/1/erase")
    others = [f"{assignment}{name}/" for name in ("worksheet", "key", "edit")]
    others += ["/teach/exercises/", "/teach/invite/", "/account/", server.first_teacher_link]
    for address in (*others, *(f"{home}{name}/" for name in (*pages, "gradebook"))):
        teacher.goto(address)
        check(teacher)
    with teacher.expect_download() as download:
        teacher.get_by_role("link", name="Download as CSV").click()
    with open(download.value.path(), encoding="utf-8-sig") as file:
        rows = [(row[0], row[3]) for row in csv.reader(file)]
    assert rows[1:] == [(f"'=Two {MARKUP}", "100"), ("Pupil Öne", "100")]


def test_the_grid_catches_up_after_a_lost_connection(visit, start_server):
    server = start_server(options=["--host", "127.0.0.2"])
    teacher = first_teacher(visit, server)
    teacher.get_by_label("Name of the class").fill("9B")
    press(teacher, "Make the class")
    home, link = teacher.url, teacher.inner_text("#join-link")
    press(teacher, "New assignment")
    teacher.get_by_label("Title").fill("Angles")
    for title in ("Vertical angles", "Overlapping segments"):
        teacher.get_by_role("checkbox", name=title).check()
    teacher.get_by_role("button", name="Move up: Overlapping segments").click()
    press(teacher, "Save the assignment")
    teacher.goto(home)
    student = make_account(visit(link, server), "Pupil", "pupil")
    expect(student.locator(".task li")).to_contain_text(["Overlapping", "Vertical"])
    expect(cell(teacher, "Pupil")).to_have_count(2)
    press(student, "Overlapping segments")
    settled(student)

    teacher.context.set_offline(True)
    server.stop(abruptly=True)
    expect(teacher.locator("#connection")).to_have_text("reconnecting…")
    server.start()
    assert server.first_teacher_link is None
    write(student, "AB = AB by reflexive property")
    expect(cell(teacher, "Pupil").first).to_have_class("not-started")
    teacher.context.set_offline(False)
    expect(cell(teacher, "Pupil").first).to_have_class("working")
    expect(teacher.locator("#connection")).to_have_text("live")
