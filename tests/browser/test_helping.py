"""The backward hint, guided mode, and the look back at finished work."""

import json

from playwright.sync_api import expect

from tests.browser.audit import audit, everywhere
from tests.browser.workspace import EXERCISE, answered, enter, lit, points, settled, tab_to, write
from tests.tutor.samples import DETOUR, PROOF


def option(page, text):
    return page.locator("#options li", has_text=text).first


@everywhere
def test_working_backwards_beside_the_ladder(visit, device):
    page = settled(visit(EXERCISE, **device))
    write(page, PROOF[0])
    tab_to(page, "#backward-button")
    enter(page)
    backward = page.locator("#backward")
    expect(page.locator("#hint :focus")).to_have_count(1)
    expect(page.locator("#announcer")).to_contain_text("It is enough to show")
    parts = json.loads(backward.get_attribute("data-parts"))
    assert lit(page) == {name for _, *names in parts for name in names} != set()
    expect(page.locator("#forward")).to_have_count(0)
    answered(page, page.get_by_role("button", name="Give me a hint").click)
    expect(page.locator("#announcer")).to_have_text(page.locator("#forward").inner_text())
    expect(backward).to_be_visible()
    audit(page)


@everywhere
def test_a_proof_in_guided_mode(visit, device):
    page = settled(visit(EXERCISE, **device))
    expect(page.get_by_role("checkbox")).to_have_count(0)
    page.get_by_role("switch", name="Guided mode").press("Space")
    page.get_by_text("needs no others").click()
    audit(page)
    write(page, PROOF[0])

    page.get_by_label("Use line 1").press("Space")
    expect(page.locator("#announcer")).to_contain_text("from this fact")
    page.fill("#line", "a draft")
    tab_to(page, "#options li:first-child button", "Shift+Tab")
    assert lit(page) == set("BCM")
    audit(page)
    enter(page)
    expect(page.get_by_label("Use line 2")).to_be_focused()
    expect(page.locator("#announcer")).to_contain_text("Line 2 is accepted")
    expect(page.locator("#line")).to_have_value("a draft")
    expect(page.locator(".pick:checked")).to_have_count(0)

    page.reload()
    expect(page.get_by_role("switch")).to_be_checked()
    expect(page.get_by_role("checkbox")).to_have_count(4)
    for fact in page.get_by_role("checkbox").all():
        fact.check()
    expect(page.locator("#options")).to_contain_text("No single step uses all 4")
    audit(page)
    page.get_by_role("button", name="Clear the ticks").click()
    page.locator(".problem li", has_text="AB = AC").click()
    page.get_by_label("Use line 2").check()
    write(page, "nonsense")
    expect(page.locator(".pick:checked")).to_have_count(2)
    page.wait_for_selector("#picks.htmx-request", state="detached")
    answered(page, option(page, "≅").get_by_role("button").click)

    page.get_by_label("Use line 3").check()
    answered(page, option(page, "∠ABC = ∠ACB").get_by_role("button").click)
    expect(page.locator("#finished")).to_be_focused()
    expect(page.get_by_role("checkbox")).to_have_count(0)
    expect(page.locator("#unreachable")).to_be_hidden()


@everywhere
def test_looking_back_at_a_finished_proof(visit, device):
    page = settled(visit(EXERCISE, **device))
    write(page, *DETOUR)
    expect(page.locator("tr:has(.spare)")).to_have_attribute("data-number", "4")
    expect(page.locator("#announcer")).to_contain_text("The proof stands without line 4.")
    expect(page.locator("#finished")).to_be_focused()
    audit(page)

    page.get_by_role("button", name="Compare with another proof").press("Enter")
    expect(page.locator("#comparison")).to_be_focused()
    page.keyboard.press("Tab")
    [new] = set(points(page)) - set("ABC")
    assert page.locator("#comparison tbody td").first.inner_text().startswith(f"Let {new} ")
    assert new in lit(page)
    audit(page)
    page.get_by_role("button", name="Take back line 4").focus()
    assert set(points(page)) == set("ABCMN")
    enter(page)
    expect(page.locator("#unneeded")).to_have_text("Every line was needed.")


def test_a_tick_in_an_old_tab_brings_its_proof_up_to_date(visit):
    page = settled(visit(EXERCISE))
    page.get_by_role("switch").check()
    expect(page.locator("#options")).to_contain_text("Tick givens")
    other = page.context.new_page()
    other.goto(EXERCISE)
    write(settled(other), PROOF[0])
    answered(page, page.get_by_label("Use AB = AC").click)
    expect(page.locator("#feedback")).to_contain_text("another tab")
    page.get_by_label("Use line 1").check()
    expect(option(page, "definition of midpoint")).to_be_visible()
