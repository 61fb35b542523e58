from playwright.sync_api import expect

from tests.browser.audit import audit, everywhere
from tests.browser.workspace import EXERCISE, answered, settled, write
from tests.tutor.samples import PROOF, WRONG_ORDER


@everywhere
def test_each_page(visit, device):
    for path in ("/", "/courses/congruence/", "/sign-in/", "/sign-up/", "/no-such-page/"):
        audit(visit(path, **device))


@everywhere
def test_the_rule_book(visit, device):
    audit(visit("/rules/", **device))


@everywhere
def test_a_form_with_errors(visit, device):
    page = visit("/sign-up/", **device)
    for field in page.locator(".field input").all():
        field.fill("a b")
    page.keyboard.press("Enter")
    expect(page.locator(".errorlist").first).to_be_visible()
    audit(page)


@everywhere
def test_the_guided_exercise(visit, device):
    page = visit("/", **device)
    page.get_by_role("link", name="Start with a guided exercise").click()
    expect(settled(page).locator(".coach")).to_be_visible()
    audit(page)


@everywhere
def test_the_workspace_in_each_state(visit, device):
    page = settled(visit(EXERCISE, **device))
    write(page, *PROOF[:2], WRONG_ORDER)
    answered(page, page.locator("#hint-button").click)
    page.get_by_role("button", name="Show a figure where it fails").click()
    audit(page)
    page.fill("#line", "AM = AM by r")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#reasons")).to_be_visible()
    audit(page)
    write(page, *PROOF[2:])
    audit(page)
    answered(page, page.get_by_role("button", name="Take back line 3").click)
    audit(page)


def test_the_rule_book_can_be_searched(visit):
    page = visit("/rules/")
    every = page.locator(".rule:visible").count()
    page.get_by_label("Find a rule").fill("pythag")
    expect(page.locator(".rule:visible").first).to_contain_text("Pythag")
    assert page.locator(".rule:visible").count() < every / 4
