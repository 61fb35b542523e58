import pytest
from playwright.sync_api import expect

from tests.browser.audit import audit
from tests.browser.teaching import finds, first_teacher, open_editor, press
from tests.browser.workspace import drag, points, settled


@pytest.fixture
def editor(visit, start_server):
    return open_editor(first_teacher(visit, start_server()))


def use_tool(page, tool, clicks=""):
    page.locator("#tools").get_by_role("button", name=tool, exact=True).click()
    for name in clicks:
        page.locator(f"[data-point={name}]").click()
    expect(page.locator("#state[data-stale]")).to_have_count(0)


def shape(page):
    a, b, c = (points(page)[name] for name in "ABC")
    return (a - b) / (c - b)


def test_an_exercise_is_built_with_tools_and_keeps_the_shape_it_is_dragged_to(editor):
    use_tool(editor, "Triangle")
    use_tool(editor, "Midpoint", "AB")
    use_tool(editor, "Midpoint", "AC")
    editor.get_by_label("as the goal").check()
    use_tool(editor, "Parallel", "DEBC")
    givens = "triangle ABC\nD is the midpoint of AB\nE is the midpoint of AC"
    expect(editor.get_by_label("Givens")).to_have_value(givens)
    finds(editor, "single citation of “midsegment theorem”")
    before = shape(editor)
    drag(editor, "A", points(editor)["A"] + 120 + 60j)
    dragged = shape(editor)
    assert abs(dragged - before) > 0.1
    finds(editor, "Provable")
    press(editor, "Preview as a student")
    assert abs(shape(settled(editor)) - dragged) < 0.02
    press(editor, "Back to the editor")
    editor.get_by_label("Givens").fill("triangle ABC")
    finds(editor, "Goal: ")
    expect(editor.locator("[data-point]")).to_have_count(3)


def test_each_kind_of_finding_is_shown_as_the_teacher_types(editor):
    editor.get_by_label("Givens").fill("triangle ABC\nAB = AC\nM is the midpint BC AB")
    finds(editor, "Givens, line 3: ")
    editor.get_by_label("Givens").fill("triangle ABC\nAB = AC\nM is the midpoint of BC\nBC = 4")
    editor.get_by_label("Goal", exact=True).fill("AM = BC")
    finds(editor, "False.")
    expect(editor.locator("#state figure svg")).to_be_visible()
    audit(editor)
    editor.get_by_role("button", name="Suggest goals").click()
    editor.get_by_role("button", name="Use AM ⊥ BC").click()
    finds(editor, "does not use “BC = 4”")
    if not editor.get_by_label("Only these", exact=True).is_visible():
        editor.get_by_text("Rules and checking").click()
    editor.get_by_label("Choose a rule or chapter for “Only these”").select_option("parallels")
    editor.get_by_role("button", name="Add it to “Only these”").click()
    finds(editor, "True, by Wu's method, but no proof was found")
    editor.get_by_role("button", name="Add a model solution").click()
    editor.keyboard.type("AB = BC by given")
    finds(editor, "not complete yet")
    audit(editor)
    editor.reload()
    expect(editor.get_by_label("Model solution")).to_have_value("AB = BC by given")
