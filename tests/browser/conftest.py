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


@pytest.fixture
def planner(browser, address):
    user = Planner(browser, address)
    yield user
    assert user.outside_requests == []


@pytest.fixture(autouse=True)
def _closing_every_window(browser):
    """One that is left open keeps using the processor, the more so once its server has gone."""
    yield
    for context in browser.contexts:
        context.close()
