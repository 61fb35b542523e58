"""Constructions by mouse and by keyboard, a linkage that traces, and the editor's constraints."""

from playwright.sync_api import expect

from tests.browser.audit import audit
from tests.browser.teaching import finds, first_teacher, open_editor
from tests.browser.workspace import answered, drag, enter, points, settled, tab_to


def tool(page, name):
    return page.locator(".drafting").get_by_role("button", name=name, exact=True)


def join(page, first, second):
    page.locator(f"[data-point={first}]").click()
    answered(page, page.locator(f"[data-point={second}]").click)


def crossing(page, words):
    return page.get_by_role("button", name=f"Where {words}").first


def test_a_midpoint_by_eye_fails_and_one_by_circles_is_proved(visit):
    page = settled(visit("/exercises/constructing-a-midpoint/"))
    tool(page, "Point").click()
    middle = (points(page)["A"] + points(page)["B"]) / 2
    answered(page, lambda: page.mouse.click(middle.real, middle.imag))
    answered(page, tool(page, "Test it").click)
    expect(page.locator("#feedback")).to_contain_text("Drag C, and it comes apart")
    expect(page.locator(".figure-pane")).to_have_attribute("data-note", "counterexample")
    answered(page, page.get_by_label("Take back line 1").click)

    tool(page, "Circle").click()
    join(page, "A", "B")
    join(page, "B", "A")
    tool(page, "Point").click()
    audit(page)
    for _ in range(2):
        answered(page, crossing(page, "c1 meets c2").click)
    tool(page, "Line").click()
    join(page, "C", "D")
    tool(page, "Point").click()
    answered(page, crossing(page, "line AB meets l1").click)
    expect(page.locator("#finished")).to_contain_text("proved by")


def test_a_triangle_is_constructed_with_the_keyboard_alone(visit):
    page = settled(visit("/exercises/an-equilateral-triangle-on-a-segment/"))
    page.keyboard.type("draw the circle with centre A through B")
    enter(page)
    for selector in (".drafting :nth-child(3)", "[data-point=B]"):
        tab_to(page, selector, "Shift+Tab")
        page.keyboard.press("Enter")
    tab_to(page, "[data-point=A]", "Shift+Tab")
    enter(page)
    tab_to(page, "[data-kind=point]")
    page.keyboard.press("Enter")
    tab_to(page, ".crossings [aria-label*='c1 meets c2']", "Shift+Tab")
    enter(page)
    expect(page.locator("#finished")).to_contain_text("Finished in 3 lines")


def test_peaucelliers_linkage_moves_its_end_in_a_straight_line(visit):
    page = settled(visit("/exercises/peaucelliers-linkage/"))
    before = points(page)
    drag(page, "D", before["D"] + 40j)
    after = points(page)
    assert abs(after["B"].real - before["B"].real) < 1 < 30 < after["B"].imag - before["B"].imag
    assert abs(after["E"] - before["E"]) < 1
    assert page.locator(".board .trail").get_attribute("d").count("L") > 3


def test_the_editor_counts_freedoms_and_offers_each_solution(visit, start_server):
    editor = open_editor(first_teacher(visit, start_server()))
    editor.get_by_label("Givens").fill("triangle ABC\nAB = 4\n∠BAC = 40°")
    expect(editor.locator("#constraints")).to_contain_text("1 freedom left")
    editor.get_by_label("Givens").fill("triangle ABC\nAB = 4\n∠BAC = 40°\nBC = 3")
    editor.get_by_role("button", name="Use solution 2").click()
    expect(editor.locator("[name=sketch]")).not_to_be_empty()
    audit(editor)
    editor.get_by_label("Task").select_option("Construct")
    editor.get_by_label("Goal", exact=True).fill("O is the circumcentre of △ABC")
    editor.locator("[name=tools]").fill("ruler, perpendicular bisector")
    finds(editor, "in 3 lines")
