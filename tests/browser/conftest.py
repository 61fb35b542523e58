import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import chromium
from tests.browser.server import SLOW_HINTS, Server

PATIENCE = 60_000  # milliseconds: these tests judge behaviour, not speed
LAPTOP = {"viewport": {"width": 1366, "height": 768}}


# For a module at a time, since Django refuses its database while Playwright's loop runs.
@pytest.fixture(scope="module")
def browser():
    path = chromium.find()
    if path is None:
        pytest.fail(chromium.MISSING, pytrace=False)
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def fresh_data(tmp_path_factory):
    """The library loaded, and nothing that a test has done."""
    data = tmp_path_factory.mktemp("fresh")
    Server(data).stop()
    return data


@pytest.fixture(scope="session")
def server(fresh_data, tmp_path_factory):
    server = Server(shutil.copytree(fresh_data, tmp_path_factory.mktemp("shared") / "data"))
    yield server
    server.stop()


@pytest.fixture
def start_server(fresh_data, tmp_path):
    """Starts one of a test's own, which it may kill. The library is already loaded."""
    started = []

    def start(prelude="", options=()):
        started.append(Server(shutil.copytree(fresh_data, tmp_path / "data"), prelude, options))
        return started[-1]

    yield start
    for own in started:
        own.stop()
        assert own.process.returncode == 0


@pytest.fixture
def slow_server(start_server):
    return start_server(SLOW_HINTS)


@pytest.fixture
def visit(browser, server):
    """Opens pages. A script error, a breach of the policy or a request elsewhere fails the test."""
    contexts, faults = [], []

    def heed(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(path, on=server, **device):
        contexts.append(browser.new_context(base_url=on.address, **{**LAPTOP, **device}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("console", heed)
        page.on("request", lambda r: r.url.startswith(on.address) or faults.append(r.url))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
