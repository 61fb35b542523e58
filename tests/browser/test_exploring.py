import re

from playwright.sync_api import expect

from tests.browser.audit import audit, everywhere
from tests.browser.workspace import EXERCISE, drag, lit, points, settled


def drawn(page):
    page.wait_for_selector("[data-point]")
    return page


@everywhere
def test_from_typed_givens_to_an_exercise_of_ones_own(visit, device):
    page = visit("/sign-in/", **device)
    page.get_by_role("link", name="Explore").click()
    audit(drawn(page))

    box, typed = page.get_by_label("Givens, one to a line"), "triangle ABC\nAB = AC\nM is the mid"
    box.fill(typed)
    page.get_by_role("button", name="Explore").click()
    expect(page.locator("#complaint")).to_contain_text("Line 3")
    expect(box).to_have_value(typed)
    expect(box).to_be_focused()
    audit(page)

    box.press_sequentially("point of BC")
    box.press("ControlOrMeta+Enter")
    fact = drawn(page).locator("#found li", has_text="⊥").first
    statement = fact.get_by_role("button").get_attribute("value")
    fact.locator("var").first.click()
    assert lit(page) == set(re.findall("[A-Z]", statement))
    audit(page)

    fact.get_by_role("button").click()
    expect(page.locator("#goal")).to_contain_text(statement)
    settled(page).get_by_text("Delete this exercise").click()
    audit(page)
    page.get_by_role("link", name="Your own exercises").click()
    expect(page.locator("#your-own .card")).to_have_count(1)
    audit(page)

    page.locator("#your-own .card").click()
    page.get_by_text("Delete this exercise").click()
    page.get_by_role("button", name="Delete it for good").click()
    expect(page.locator(".card").first).to_be_visible()
    expect(page.locator("#your-own")).to_have_count(0)


@everywhere
def test_exploring_an_exercises_figure(visit, device):
    page = visit(EXERCISE, **device)
    page.get_by_role("link", name="Explore this figure").click()
    expect(page.locator("#found li").first).to_be_visible()
    audit(drawn(page))

    before = points(page)
    drag(page, "B", before["B"] + 20 - 15j)
    at = points(page)
    assert abs(at["B"] - before["B"]) > 10
    assert abs(abs(at["A"] - at["B"]) - abs(at["A"] - at["C"])) < 1

    page.get_by_role("link", name="Change these givens").click()
    expect(page.locator("#givens")).to_have_value(re.compile("AB = AC"))
    expect(page.locator("#found li").first).to_be_visible()
