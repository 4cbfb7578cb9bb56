import os

import pytest
from playwright.sync_api import sync_playwright

from tests.support.browser import CHROMIUM, Planner, launch, serve


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium on PATH, or its path in CHROMIUM")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def data_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="package")
def address(browser, data_folder):
    with serve(data_folder) as running:
        yield running


@pytest.fixture(scope="package")
def window():
    """Loading the dashboard into a browser takes longer than most tests, so they share one window."""
    return {}


@pytest.fixture
def planner(browser, address, window, request):
    """On the untouched example."""
    if user := window.get("planner"):
        user.page.set_viewport_size({"width": 1366, "height": 768})
        user.page.keyboard.press("Escape")
        user.go("Projects", quiet_ms=100).click("Open the example", quiet_ms=100)
    else:
        user = Planner(browser, address).open("projects")
    failed = request.session.testsfailed
    window["planner"] = user
    yield user
    if request.session.testsfailed > failed:
        del window["planner"]
    assert user.outside_requests == []


@pytest.fixture(autouse=True)
def _closing_other_windows(browser, window):
    """One that is left open keeps using the processor, the more so once its server has gone."""
    yield
    for context in browser.contexts:
        if "planner" not in window or context is not window["planner"].page.context:
            context.close()
