"""What a teacher and a joining student do on the pages."""

from playwright.sync_api import expect

PASSWORD = "two right angles"


def make_account(page, name, username):
    page.get_by_label("Your name").fill(name)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    return page


def first_teacher(visit, server, name="The teacher", **device):
    return make_account(visit(server.first_teacher_link, server, **device), name, "teacher")


def press(page, name):
    """A button or a link that leads to another page."""
    control = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    with page.expect_navigation():
        control.first.click()


def open_editor(page):
    page.goto("/teach/exercises/")
    press(page, "Write a new exercise")
    expect(page.locator("#saved")).to_have_text("Saved as a draft")
    return page


def finds(page, text):
    expect(page.locator("#state:not([data-stale])")).to_contain_text(text)
