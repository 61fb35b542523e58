"""What every page and state must pass, on a laptop and on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.workspace import PHONE

STANDARDS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]

everywhere = pytest.mark.parametrize(
    "device",
    [
        pytest.param({"color_scheme": "light"}, id="laptop-light"),
        pytest.param({"color_scheme": "dark", **PHONE}, id="phone-dark"),
    ],
)


def audit(page):
    # A button half scrolled under a phone's figure would count as too small.
    page.evaluate("scrollTo(0, 0)")
    results = Axe().run(page, options={"runOnly": STANDARDS, "resultTypes": ["violations"]})
    assert results.violations_count == 0, results.generate_report()
    width = page.evaluate("document.documentElement.scrollWidth")
    assert width <= page.viewport_size["width"], f"{page.url} scrolls sideways"
