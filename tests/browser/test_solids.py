"""A proof about a cube, and what can be done with its figure."""

from playwright.sync_api import expect

from tests.browser.audit import audit
from tests.browser.teaching import finds, first_teacher, open_editor, press
from tests.browser.workspace import drag, points, settled, write


def pick(page, names):
    for name in names:
        page.locator(f"[data-point={name}]").click()


def test_a_cube_is_turned_measured_cut_and_proved(visit, start_server):
    editor = open_editor(first_teacher(visit, start_server()))
    editor.get_by_label("Givens").fill("cube ABCDEFGH\nAB = 2")
    editor.get_by_label("Goal", exact=True).fill("BD ⊥ AG")
    finds(editor, "Provable")
    press(editor, "Preview as a student")
    page, said = settled(editor), editor.locator(".studio output")

    before = points(page)
    page.get_by_role("button", name="Turn").press("ArrowRight")
    drag(page, "G", points(page)["G"] + 25 - 20j)
    assert abs(points(page)["B"] - before["B"]) > 5
    page.get_by_role("button", name="Measure").click()
    pick(page, "BD")
    expect(said).to_have_text("BD measures about 2.83.")
    pick(page, "E")
    expect(said).to_have_text("∠BDE measures about 60.0°.")

    write(page, "Let M be the midpoint of BF")
    page.get_by_role("button", name="Cut").click()
    pick(page, "AMG")
    expect(said).to_have_text("The section is a quadrilateral.")
    audit(page)
    page.get_by_label("Pull apart").fill("1")
    expect(page.locator(".board .name", has_text="M")).to_have_count(2)
    page.get_by_role("button", name="Reset the figure").click()

    write(
        page,
        "CG ⊥ plane ABCD by perpendicular to two crossing lines",
        "AC ⊥ BD by diagonals of a rhombus",
    )
    write(page, "BD ⊥ AG by three perpendiculars")
    expect(page.locator("#finished")).to_be_visible()
