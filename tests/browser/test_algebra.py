"""Each method of algebra, as a student and a teacher meet it."""

from playwright.sync_api import expect

from tests.browser.audit import audit
from tests.browser.teaching import finds, first_teacher, open_editor, press
from tests.browser.workspace import settled, write


def authored(visit, start_server, task, goal=""):
    editor = open_editor(first_teacher(visit, start_server()))
    editor.get_by_label("Task").select_option(task)
    if task == "Procedure":
        editor.get_by_label("Choose a procedure").select_option(goal)
    else:
        editor.get_by_label("Goal", exact=True).fill(goal)
    finds(editor, "Solvable")
    expect(editor.locator("#tools")).to_be_hidden()
    audit(editor)
    press(editor, "Preview as a student")
    return settled(editor)


def test_a_chain_is_previewed_typeset_and_diagnosed(visit, start_server):
    page = authored(visit, start_server, "Expand", "(a + b)^2")
    page.locator("#line").fill("= a^2/2")
    expect(page.locator("#reading mfrac")).to_be_visible()
    write(page, "= a^2 + b^2")
    expect(page.locator("#feedback")).to_contain_text("term by term")
    write(page, "= a^2 + 2ab + b^2")
    expect(page.locator("#finished")).to_contain_text("Finished in 1 line")
    expect(page.locator("#steps msup")).to_have_count(2)
    audit(page)


def test_an_equation_is_plotted_and_its_roots_marked_only_once_found(visit, start_server):
    page = authored(visit, start_server, "Solve", "x^2 = 3x")
    expect(page.locator(".plot polyline")).to_have_count(2)
    write(page, "x = 3")
    expect(page.locator("#feedback")).to_contain_text("loses a solution")
    write(page, "x(x - 3) = 0")
    expect(page.locator(".plot circle")).to_have_count(0)
    write(page, "x = 0 or x = 3")
    expect(page.locator(".plot circle")).to_have_count(2)
    audit(page)


def test_a_procedure_fills_its_table_and_offers_another(visit, start_server):
    page = authored(visit, start_server, "Procedure", "Horner's scheme")
    expect(page.locator("#wanted")).to_contain_text("next entry of the bottom row")
    write(page, "-11")
    expect(page.locator("#feedback")).to_contain_text("with its own sign")
    write(page, "5, 24")
    expect(page.locator(".scheme tr").last).to_contain_text("24")
    expect(page.locator("#wanted")).to_contain_text("the last entry")
    audit(page)
    givens = page.locator(".problem ul").inner_text()
    press(page, "Another like this")
    expect(page.locator("#steps tbody tr")).to_have_count(0)
    assert settled(page).locator(".problem ul").inner_text() != givens


def test_a_proof_by_areas_stands_beside_its_figure(visit, start_server):
    editor = open_editor(first_teacher(visit, start_server()))
    editor.get_by_label("Givens").fill("parallelogram ABCD\nAC and BD meet at O")
    editor.get_by_label("Task").select_option("Find")
    editor.get_by_label("Goal", exact=True).fill("AO/OC")
    editor.get_by_text("Rules and checking").click()
    editor.get_by_label("Method").select_option("area")
    finds(editor, "eliminating O")
    press(editor, "Preview as a student")
    page = settled(editor)
    expect(page.locator("[data-point]")).to_have_count(5)
    write(page, "= 1")
    expect(page.locator("#feedback")).to_contain_text("Take a smaller step")
    write(page, "= S_ABD/S_BCD", "= 1")
    expect(page.locator("#finished")).to_contain_text("It holds wherever")
    audit(page)
