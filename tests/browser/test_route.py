import re

from playwright.sync_api import expect

from tests.support import routes as made


def test_a_straight_route_is_mapped_with_no_network_and_no_critical_spans(planner):
    page = planner.go("Line").upload({"towers.csv": made.table(made.walk([90] * 9))}).page
    expect(planner.sentence).to_contain_text("10 towers over 3.60 km")
    expect(page.get_by_text(re.compile("no span is more critical|no critical spans are shown"))).to_be_visible()
    expect(page.locator(".lr-chart")).to_have_count(1)
    assert planner.outside_requests == []
