import re

from playwright.sync_api import expect

from tests.support import routes as made


def test_an_uploaded_route_is_mapped_with_no_network_and_its_spans_are_named(planner):
    page = planner.go("Line").upload({"towers.csv": made.table(made.walk([90] * 9))}).page
    expect(planner.sentence).to_contain_text("10 towers over 3.60 km")
    chainage = page.locator(".lr-chart").nth(1)
    chainage.hover()
    expect(chainage.locator(".hovertext")).to_contain_text(re.compile(r"T\d to T\d.*bearing 90°"))
    assert planner.outside_requests == []
