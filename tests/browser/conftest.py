import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import chromium
from tests.geometry_core.helpers import FILES, slug
from tests.server import SLOW_HINTS, Server, with_library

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
def library(tmp_path_factory):
    """The prelude of a server with only those exercises that the tests name."""
    folder, here = tmp_path_factory.mktemp("library"), Path(__file__).parent
    named = set(re.findall(r"[a-z0-9-]+", "".join(p.read_text("utf-8") for p in here.glob("*.py"))))
    for path in (path for path in FILES if slug(path) in named or path == FILES[0]):
        (folder / path.parent.name).mkdir(exist_ok=True)
        for file in (path, path.with_name("course.toml")):
            shutil.copy(file, folder / path.parent.name)
    return with_library(folder)


@pytest.fixture(scope="session")
def fresh_data(library, tmp_path_factory):
    """The library loaded, and nothing that a test has done."""
    data = tmp_path_factory.mktemp("fresh")
    Server(data, library).stop()
    return data


@pytest.fixture(scope="session")
def server(library, fresh_data, tmp_path_factory):
    data = shutil.copytree(fresh_data, tmp_path_factory.mktemp("shared") / "data")
    server = Server(data, library)
    yield server
    server.stop()


@pytest.fixture
def start_server(library, fresh_data, tmp_path):
    """Starts one of a test's own, which it may kill."""
    started = []

    def start(prelude="", options=()):
        data = shutil.copytree(fresh_data, tmp_path / "data")
        started.append(Server(data, f"{library}\n{prelude}", options))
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
