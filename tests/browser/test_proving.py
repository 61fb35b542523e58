import re

import pytest
from playwright.sync_api import expect

from tests.browser.workspace import EXERCISE, answered, enter, points, settled, tab_to, write
from tests.tutor.samples import PROOF, WRONG_ORDER
from tutor.serving import faults


@pytest.fixture
def page(visit):
    return settled(visit(EXERCISE))


def rows(page):
    return page.locator(".proof tbody tr")


def test_a_theorem_by_keyboard_with_a_construction_hint_and_a_mistake(visit):
    page = visit("/")
    page.get_by_role("link", name="Congruent triangles").press("Enter")
    page.locator(f".card[href='{EXERCISE}']").press("Enter")
    box, keys = settled(page).locator("#line"), page.keyboard
    expect(box).to_be_focused()

    tab_to(page, "#hint-button")
    while not page.locator("#hint-button[data-write]").count():
        enter(page)
        page.wait_for_selector("ol.ladder")
        expect(page.locator("#hint-button")).to_be_focused()
    keys.press("Enter")
    expect(box).to_be_focused()
    expect(box).to_have_value(re.compile(r"Let \w+ be the (midpoint|foot) of .*(BC|CB)"))
    m, is_midpoint = box.input_value().split()[1], "midpoint" in box.input_value()
    enter(page)
    assert set(points(page)) == {"A", "B", "C", m}

    # Either construction is a good hint, and each calls for its own test of congruence.
    fact = f"B{m} = C{m} by definition of midpoint" if is_midpoint else f"A{m} = A{m} by reflexive"
    keys.type(fact)
    enter(page)
    keys.type(mistake := f"triangle AB{m} ~= triangle CA{m} by SSS")
    enter(page)
    expect(page.locator("#announcer")).to_contain_text("Not true")
    expect(box).to_have_value(mistake)
    expect(rows(page)).to_have_count(2)

    keys.press("ControlOrMeta+a")
    keys.type(f"triangle AB{m} ~= triangle AC{m} by {'SSS' if is_midpoint else 'HL'}")
    enter(page)
    keys.type("<ABC = <ACB by CPCTC")
    enter(page)
    expect(page.locator("#finished")).to_be_focused()
    expect(page.locator("#announcer")).to_contain_text("Proved in 4 lines")

    page.reload()
    expect(rows(page)).to_have_count(4)
    page.get_by_role("link", name="Congruent triangles").click()
    expect(page.locator(f".card[href='{EXERCISE}']")).to_contain_text("Solved")


def test_the_reading_follows_the_typing(page):
    page.keyboard.type("angle abc = <acb")
    expect(page.locator("#reading")).to_contain_text("We read this as ∠ABC = ∠ACB")


def test_the_offending_part_is_marked_until_the_line_is_edited(page):
    write(page, "AB = AC by magic")
    expect(page.locator(".mirror mark")).to_have_text("magic")
    page.keyboard.press("Backspace")
    expect(page.locator(".mirror mark")).to_have_count(0)


def test_symbols_points_and_completion_write_a_line(page):
    page.get_by_role("button", name="angle", exact=True).click()
    for name in "ABC":
        page.click(f"[data-point={name}]")
    page.keyboard.type(" = x by def mid")
    expect(page.get_by_role("option").first).to_contain_text("midpoint")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#line")).to_have_value(re.compile("∠ABC = x by definition of.* midpoint"))
    expect(page.locator("#reasons")).to_be_hidden()


def test_taking_back_offers_the_lines_again(page):
    write(page, *PROOF)
    answered(page, page.get_by_role("button", name="Take back line 1").click)
    expect(rows(page)).to_have_count(0)
    assert "M" not in points(page)
    page.get_by_role("button", name=PROOF[0]).click()
    expect(page.locator("#line")).to_have_value(PROOF[0])


def test_starting_again_gives_a_blank_page(page):
    write(page, PROOF[0], WRONG_ORDER)
    page.get_by_role("button", name="Start again").click()
    expect(page.locator("#history")).to_contain_text("Earlier attempt: 1 line")
    expect(page.locator("#line")).to_have_value("")


def test_a_line_typed_offline_stays_and_is_sent_when_the_connection_returns(page):
    page.context.set_offline(True)
    page.fill("#line", PROOF[0])
    page.keyboard.press("Enter")
    expect(page.locator("#unreachable")).to_contain_text("Your line is kept")
    expect(page.locator("#line")).to_have_value(PROOF[0])
    page.context.set_offline(False)
    expect(rows(page)).to_have_count(1)
    expect(page.locator("#line")).to_have_value("")
    expect(page.locator("#unreachable")).to_be_hidden()


@pytest.mark.parametrize("reloads", [False, True])
def test_a_line_whose_answer_was_lost_is_added_once(page, reloads):
    page.route("**/line/", lambda route: (route.fetch(), route.abort()), times=1)
    page.fill("#line", PROOF[0])
    page.keyboard.press("Enter")
    expect(page.locator("#unreachable")).to_be_visible()
    if reloads:
        page.reload()
    expect(page.locator("#line")).to_have_value("")
    expect(page.locator("#feedback")).to_contain_text("Line 1")
    expect(rows(page)).to_have_count(1)


def test_a_line_waits_for_a_busy_server_but_not_for_a_full_disk(page):
    def refuse(fault):
        refusal = faults.page(fault)
        answer = {"status": fault.status, "headers": dict(refusal.headers), "body": refusal.text}
        page.route("**/line/", lambda route: route.fulfill(**answer), times=1)

    refuse(faults.DISK_FULL)
    page.fill("#line", PROOF[0])
    page.keyboard.press("Enter")
    expect(page.locator("#unreachable")).to_contain_text("could not be saved")
    refuse(faults.BUSY)
    page.keyboard.press("Enter")
    expect(page.locator("#unreachable")).to_contain_text("busy")
    expect(rows(page)).to_have_count(1)


def test_a_second_tab_is_brought_up_to_date_and_keeps_its_line(page):
    other = page.context.new_page()
    other.goto(EXERCISE)
    write(page, PROOF[0])
    write(settled(other), PROOF[1])
    expect(other.locator("#feedback")).to_contain_text("another tab")
    enter(other)
    expect(rows(other)).to_have_count(2)


def test_a_guest_signs_up_and_returns_to_their_work(page):
    write(page, PROOF[0])
    page.get_by_role("link", name="Sign in").click()
    page.get_by_role("link", name="Make an account").click()
    page.get_by_label("Username").fill("pupil")
    for label in ("Password", "Password again"):
        page.get_by_label(label, exact=True).fill("two right angles")
    page.keyboard.press("Enter")
    expect(page.locator(".who")).to_contain_text("pupil")
    expect(rows(page)).to_have_count(1)


def test_work_survives_the_server_being_killed(visit, slow_server):
    page = settled(visit(EXERCISE, on=slow_server))
    write(page, *PROOF[:2])
    slow_server.stop(abruptly=True)
    slow_server.start()
    write(page, PROOF[2])
    page.reload()
    expect(rows(page)).to_have_count(3)


@pytest.mark.parametrize("way", ["socket", "polling"])
def test_a_slow_hint_arrives_by_either_way_alone(visit, slow_server, way):
    page = visit("/", on=slow_server)
    if way == "socket":
        page.clock.install(time=0)
    else:
        page.route_web_socket(re.compile("/live/"), lambda socket: socket.close())
    page.goto(EXERCISE)
    settled(page)
    if way == "socket":
        page.clock.pause_at(3600)  # no timer fires, so there is no polling
    page.locator("#hint-button").press("Enter")
    expect(page.locator("ol.ladder li")).to_have_count(1)
    expect(page.locator("#hint-button")).to_be_focused()
