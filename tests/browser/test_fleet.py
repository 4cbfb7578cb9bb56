import pytest
from playwright.sync_api import expect

from tests.fleet import synthetic as made
from tests.support.browser import Planner


@pytest.mark.slow
def test_a_fleets_job_outlives_a_reload_and_a_line_opens_as_a_project(planner):
    page = planner.go("Fleet").page
    for label, files in (("Routes", made.ROUTES), ("Stations", made.stations())):
        planner.click(label).start_upload(files, page.get_by_test_id("stPopoverBody"))
        expect(page.get_by_role("button", name=f"{label}: 1 file")).to_be_visible()
    planner.choose("Default conductor", "Linnet").type("Default design temperature", "75")
    page.get_by_role("button", name="Rate the fleet").click()
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    page.reload()
    expect(planner.sentence).to_contain_text("4 lines rated", timeout=180_000)
    table = planner.settle().page.get_by_test_id("stDataFrame")
    for _ in ("ascending", "descending"):
        table.click(position={"x": 72, "y": 18}, delay=100)
        planner.settle()
    table.click(position={"x": 30, "y": 52}, delay=100)
    expect(planner.sentence).to_contain_text("per circuit")
    expect(planner.go("Line").page.get_by_role("textbox", name="Line name")).to_have_value("Typo")


def test_a_doubtful_match_with_ons_is_accepted_with_a_tick(browser, address):
    planner = Planner(browser, address).open("fleet")  # The shared window may already hold a fleet.
    page = planner.page
    uploads = {
        "Routes": made.named_routes(["LT 230 kV Santa Clara 2 - Porto Belo, C1"]),
        "Table of lines": made.ons_table([made.ons_row(length_km=14)]),
    }
    for label, files in uploads.items():
        planner.click(label).start_upload(files, page.get_by_test_id("stPopoverBody"))
        expect(page.get_by_role("button", name=f"{label}: 1 file")).to_be_visible()
    expect(page.get_by_text("matched to 0 of the 1 route")).to_be_visible()
    table = planner.settle().page.get_by_test_id("stDataFrame")
    for routes in (1, 0):
        table.click(position={"x": 36, "y": 51}, delay=100)
        expect(page.get_by_text(f"matched to {routes} of the 1 route")).to_be_visible()
        planner.settle()
