from playwright.sync_api import expect


def test_load_a_published_tower_and_swing_its_strings(planner):
    planner.go("Switching surge").open_advanced().choose("Load a published case", "500 kV")
    planner.click("Review these values").click("Accept these values").open_advanced()
    expect(planner.sentence).to_contain_text("At 500 kV")
    chart = planner.page.locator(".lr-chart").first
    assert chart.bounding_box()["y"] + chart.bounding_box()["height"] <= 768
    expect(chart).to_contain_text("6.51")
    rail = chart.locator(".slider-rail-touch-rect")
    rail.click(position={"x": rail.bounding_box()["width"] * 25 / 140 + 6, "y": 10}, force=True)
    expect(chart).to_contain_text("Swing the strings: -45°")
    expect(chart).to_contain_text("3.01")
