import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from linerisk.hosting.store import Store
from tests.support import synthetic
from tests.support.app import project_with
from tests.support.browser import Planner, free_port, listening, serve


def prepare(planner):
    """Upload a station, change the current, and return the page's answer."""
    planner.go("Station").upload(synthetic.station_files())
    expect(planner.sentence).to_contain_text("Synthetic")
    planner.go("Thermal rating").type("Current (A)", "612")
    expect(planner.sentence).to_contain_text("612 A")
    return planner.sentence.inner_text()


def make_link(planner):
    planner.click("Share").click("Make a link")
    return planner.page.get_by_test_id("stCode").first.inner_text().strip()


def sign_in(planner, account):
    planner.page.get_by_role("button", name="Sign in").click()
    planner.page.locator("input[name=sub]").fill(account)
    planner.page.get_by_role("button", name="Authorize").click()


@pytest.mark.slow
def test_a_link_opens_a_copy_on_the_same_page_until_its_maker_deletes_it(planner, browser):
    answer = prepare(planner)
    link = make_link(planner)
    colleague = Planner(browser, planner.address).open(link)
    expect(colleague.sentence).to_have_text(answer)
    colleague.type("Current (A)", "700").page.reload()
    expect(colleague.sentence).to_contain_text("700 A")
    expect(colleague.settle().click("Undo").sentence).to_have_text(answer)
    stranger = Planner(browser, planner.address)
    expect(stranger.open(link).sentence).to_have_text(answer)
    planner.click("Delete link")
    expect(stranger.open(link).error).to_contain_text("deleted")


@contextmanager
def restarted(planner, folder, port):
    """Wait for the browser to lose its server, start a new one on the same port, and yield once it has reconnected."""
    root = planner.page.get_by_test_id("stApp")
    expect(root).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with serve(folder, port=port):
        expect(root).to_have_attribute("data-test-connection-state", "CONNECTED")
        yield planner.settle(1500)


def test_a_killed_server_loses_neither_the_project_nor_the_next_edit_or_upload(browser, tmp_path):
    port = free_port()
    with serve(tmp_path, port=port) as address:
        planner = Planner(browser, address).open("station")
        answer = prepare(planner)
    with restarted(planner, tmp_path, port):
        expect(planner.sentence).to_have_text(answer)
        expect(planner.type("Current (A)", "606").sentence).to_contain_text("606 A")
        planner.go("Station")
    with restarted(planner, tmp_path, port):
        expect(planner.upload(synthetic.station_files(code="Z123")).sentence).to_contain_text("Z123")
        planner.page.reload()
        expect(planner.sentence).to_contain_text("Z123")
        expect(planner.go("Projects").sentence).to_contain_text("You have 1 project ")


@pytest.mark.slow
def test_changing_page_while_files_are_read_keeps_the_upload(planner):
    page = planner.go("Station").page
    planner.start_upload(synthetic.station_files(years=30, seed=7))
    page.wait_for_selector("[data-test-script-state=running]:not(:has([data-testid=stFileChipIconSpinner]))")
    planner.go("Thermal rating")
    expect(page.get_by_test_id("stMain")).to_contain_text("Synthetic")
    expect(planner.go("Station").sentence).to_contain_text("Synthetic")


def test_changing_page_while_files_are_on_their_way_keeps_the_upload(planner):
    page = planner.go("Station").page
    held = []
    page.route("**/upload_file/**", lambda route: held.append(route))
    planner.start_upload(synthetic.station_files())
    page.get_by_test_id("stFileChipIconSpinner").wait_for()
    page.get_by_test_id("stSidebarNav").get_by_role("link", name="Thermal rating").click(force=True)
    planner.settle()
    held.pop().continue_()
    page.unroute("**/upload_file/**")
    expect(planner.sentence).to_contain_text("Synthetic")


@pytest.fixture
def guarded(browser, tmp_path):
    """Yield the address of a new server that requires sign-in through a mock OpenID Connect provider on 127.0.0.1."""
    port = free_port()
    provider_port = free_port()
    secrets = tmp_path / "secrets.toml"
    secrets.write_text(
        f'[auth]\nredirect_uri = "http://127.0.0.1:{port}/oauth2callback"\ncookie_secret = "{"test" * 10}"\n'
        f'client_id = "linerisk"\nclient_secret = "test"\n'
        f'server_metadata_url = "http://127.0.0.1:{provider_port}/.well-known/openid-configuration"\n'
    )
    provider = [sys.executable, "-m", "oidc_provider_mock", "--port", str(provider_port)]
    with listening(provider, provider_port), serve(tmp_path, "--secrets.files", str(secrets), port=port) as address:
        yield address


def test_nothing_opens_before_sign_in_and_the_link_asked_for_opens_after(browser, guarded, tmp_path):
    Store(tmp_path).save("share", "shared", "its maker", project_with({"rating.current_a": 612}))
    colleague = Planner(browser, guarded).open("rating?share=shared")
    expect(colleague.page.locator("h1")).to_have_text("Sign in")
    assert "612" not in colleague.page.inner_text("body")
    sign_in(colleague, "colleague")
    expect(colleague.page.locator("h1")).to_have_text("Thermal rating")
    expect(colleague.sentence).to_contain_text("612 A")
