import cmath
import itertools
import json

import pytest
from playwright.sync_api import expect

import geometry_core as core
from geometry_core import tutoring
from tests.browser.workspace import EXERCISE, PHONE, drag, points, settled, tab_to, write
from tests.geometry_core.helpers import FILES, slug
from tests.tutor.samples import PROOF, WRONG_ORDER
from tutor.exercises import panels

PIXEL = 0.1

PULL_EACH_POINT = """async (drawing) => {
    const { Linkage } = await import("/static/js/figure/linkage.js");
    const linkage = new Linkage(drawing);
    return linkage.names.map((name, i) => {
        const [x, y] = linkage.points[name];
        const far = 0.15 * linkage.size;
        // Twice, since a point does not slide when it is pulled straight across its path.
        for (const turn of [1 + 2.4 * i, 2 + 2.4 * i])
            linkage.drag(name, [x + far * Math.cos(turn), y + far * Math.sin(turn)]);
        return linkage.points;
    });
}"""
# One page for all the drawings: loading a page for each would take a minute.
FRESH_FIGURE = """async () => {
    const { Figure } = await import("/static/js/figure/figure.js");
    const old = document.querySelector(".figure-pane");
    const pane = old.cloneNode(true);
    for (const part of pane.querySelectorAll(".board, .handles")) part.replaceChildren();
    old.replaceWith(pane);
    return new Figure(pane, { announce() {}, onPick() {} });
}"""
LABEL_BOXES = """texts => texts.map(text => {
    // A line of text is taller than its capitals.
    const {left, right, top, bottom, height} = text.getBoundingClientRect();
    return [text.textContent, left, right, top + height / 4, bottom - height / 4];
})"""


@pytest.fixture
def page(visit):
    return settled(visit(EXERCISE))


def assert_isosceles(at):
    assert abs(at["A"] - at["B"]) == pytest.approx(abs(at["A"] - at["C"]), abs=PIXEL)


@pytest.fixture(scope="module")
def drawings():
    """Those in the plane, as the page gets them."""
    drawn = {slug(path): tutoring.draw(core.read_problem(path.read_bytes())) for path in FILES}
    plane = {
        name: panels.for_page(own) for name, own in drawn.items() if own.points and not own.body
    }
    assert len(plane) >= 150
    return json.loads(json.dumps(plane))


def test_dragging_keeps_the_givens_true_and_the_other_free_point_still(page):
    before = points(page)
    free = page.locator("[data-freedom='2']").evaluate_all("all => all.map(b => b.dataset.point)")
    dragged, still = free
    drag(page, dragged, before[dragged] + 30 + 40j)
    after = points(page)
    assert after[dragged] == pytest.approx(before[dragged] + 30 + 40j, abs=1.5)
    assert after[still] == pytest.approx(before[still], abs=PIXEL)
    assert_isosceles(after)
    expect(page.locator("#line")).to_have_value("")


def test_arrow_keys_drag_and_reset_undoes_it(page):
    before = points(page)
    tab_to(page, "[data-point=A]", "Shift+Tab")
    for _ in range(4):
        page.keyboard.press("ArrowDown")
    assert abs(points(page)["A"] - before["A"]) > 20
    assert_isosceles(points(page))
    page.get_by_role("button", name="Reset").click()
    assert points(page) == pytest.approx(before, abs=PIXEL)


def test_a_finger_drags(visit):
    page = settled(visit(EXERCISE, **PHONE))
    before, screen = points(page), page.context.new_cdp_session(page)
    for kind, shift in (("touchStart", 0), ("touchMove", 20j), ("touchMove", 40j)):
        at = before["A"] + shift
        touch = {"type": kind, "touchPoints": [{"x": at.real, "y": at.imag}]}
        screen.send("Input.dispatchTouchEvent", touch)
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    after = points(page)
    assert abs(after["A"] - after["B"]) < abs(before["A"] - before["B"]) - 10
    assert_isosceles(after)


def test_vary_gives_another_figure_of_the_same_givens(page):
    before = points(page)
    page.get_by_role("button", name="Vary").click()
    assert points(page) != pytest.approx(before, abs=PIXEL)
    assert_isosceles(points(page))


def test_a_new_point_joins_the_figure_as_it_was_dragged(page):
    drag(page, "A", points(page)["A"] + 40 + 90j)
    dragged = points(page)
    write(page, PROOF[0])
    expected = {**dragged, "M": (dragged["B"] + dragged["C"]) / 2}
    assert points(page) == pytest.approx(expected, abs=PIXEL)


def test_a_point_between_two_others_cannot_be_dragged_past_them(visit):
    page = settled(visit("/exercises/overlapping-segments/"))
    at = points(page)
    drag(page, "B", at["A"] + (at["A"] - at["B"]) * 0.2)
    at = points(page)
    assert 0 < ((at["B"] - at["A"]) / (at["C"] - at["A"])).real < 1


def test_the_page_says_when_a_drag_leaves_the_position(visit):
    page = settled(visit("/exercises/the-zigzag/"))
    at, caption = points(page), page.locator("[data-caption=position]")
    drag(page, "E", complex(at["A"].real, at["E"].imag))
    expect(caption).to_be_visible()
    page.get_by_role("button", name="Reset").click()
    expect(caption).to_be_hidden()


def test_pointing_at_a_given_or_a_line_lights_its_parts(page):
    write(page, *PROOF[:2])

    def lit():
        return set(page.locator(".board .name.lit").all_text_contents())

    page.locator(".problem li", has_text="AB = AC").hover()
    assert lit() == set("ABC")
    page.locator("[data-number='2']").hover()
    assert lit() == set("BCM")
    expect(page.locator("[data-number='1']")).to_have_class("used")
    page.locator("#goal").focus()
    assert lit() == set("ABC")


def test_a_counterexample_is_shown_on_request(page):
    write(page, PROOF[0], WRONG_ORDER)
    own = points(page)
    page.get_by_role("button", name="Show a figure where it fails").click()
    expect(page.locator("[data-caption=counterexample]")).to_be_visible()
    page.get_by_role("button", name="Back to my figure").click()
    assert points(page) == pytest.approx(own, abs=PIXEL)


def measure(mark, figure):
    first, *rest = (complex(*figure[name]) for name in mark["part"][1:])
    if len(rest) == 1:
        return abs(rest[0] - first)
    return abs(cmath.phase((rest[1] - rest[0]) / (first - rest[0])))


def test_every_figure_of_the_library_moves_and_its_marks_stay_true(visit, drawings):
    page = visit("/")
    for link, drawing in drawings.items():
        figures = page.evaluate(PULL_EACH_POINT, drawing)
        assert figures[-1] != drawing["points"], link
        for figure, mark in itertools.product(figures, drawing["marks"]):
            if mark["kind"] == "right":
                assert measure(mark, figure) == pytest.approx(cmath.pi / 2, abs=1e-4), link
            elif mark["kind"] in ("ticks", "arcs"):
                sign = (mark["kind"], mark["count"])
                twin = next(m for m in drawing["marks"] if (m["kind"], m["count"]) == sign)
                assert measure(mark, figure) == pytest.approx(measure(twin, figure), 1e-4), link


def test_no_labels_collide_in_any_figure_even_on_a_phone(visit, drawings):
    page = visit(EXERCISE, **PHONE)
    figure = settled(page).evaluate_handle(FRESH_FIGURE)
    for link, drawing in drawings.items():
        figure.evaluate("(figure, drawing) => figure.show(drawing)", drawing)
        boxes = page.locator(".board :is(.name, .value)").evaluate_all(LABEL_BOXES)
        assert len(boxes) >= len(drawing["points"])
        for one, other in itertools.combinations(boxes, 2):
            apart = any(one[i + 1] <= other[i] or other[i + 1] <= one[i] for i in (1, 3))
            assert apart, (link, one, other)
