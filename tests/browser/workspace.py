"""What a student does in the workspace, and what can be read off its figure."""

from playwright.sync_api import expect

EXERCISE = "/exercises/base-angles/"
PHONE = {"viewport": {"width": 375, "height": 720}, "has_touch": True, "is_mobile": True}


def settled(page):
    """Wait until no post is under way and the figure shows the proof as it stands."""
    page.wait_for_selector("form.htmx-request", state="detached")
    stamp = page.locator("#composer [name=stamp]").input_value()
    expect(page.locator(".workspace")).to_have_attribute("data-drawn", stamp)
    return page


def answered(page, act):
    """Do something that posts, and wait for the answer to be shown."""
    key = page.locator("#hint [name=key]").input_value()
    act()
    expect(page.locator("#hint [name=key]")).not_to_have_value(key)
    settled(page)


def enter(page):
    answered(page, lambda: page.keyboard.press("Enter"))


def write(page, *lines):
    for line in lines:
        page.fill("#line", line)
        enter(page)


def tab_to(page, selector, key="Tab"):
    for _ in range(40):
        if page.locator(f"{selector}:focus").count():
            return
        page.keyboard.press(key)
    raise AssertionError(f"{key} does not reach {selector}")


def points(page):
    """Where each point is in the window, as a complex number."""
    found = page.locator("[data-point]").evaluate_all(
        """buttons => buttons.map(button => {
            const {x, y, width, height} = button.getBoundingClientRect();
            return [button.dataset.point, x + width / 2, y + height / 2];
        })"""
    )
    return {name: complex(x, y) for name, x, y in found}


def drag(page, name, to):
    start = points(page)[name]
    page.mouse.move(start.real, start.imag)
    page.mouse.down()
    page.mouse.move(to.real, to.imag, steps=8)
    page.mouse.up()


def lit(page):
    """The names of the points that the figure lights."""
    return set(page.locator(".board .name.lit").all_text_contents())
