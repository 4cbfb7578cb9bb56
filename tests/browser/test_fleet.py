import pytest
from playwright.sync_api import expect

from tests.fleet import synthetic as made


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
