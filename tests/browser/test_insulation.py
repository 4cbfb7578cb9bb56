from playwright.sync_api import expect


def test_a_voltage_uprate_ends_in_a_clear_no_even_with_more_discs(planner):
    planner.go("Lightning and corona")
    chart = planner.page.locator(".lr-chart").first
    assert chart.bounding_box()["y"] + chart.bounding_box()["height"] <= 768
    planner.type("Voltage", "230")
    expect(planner.sentence).to_contain_text("not fit for 230 kV")
    expect(planner.sentence).to_contain_text("creepage")
    planner.type("Insulator discs", "14")
    expect(planner.sentence).not_to_contain_text("creepage")
    expect(planner.sentence).to_contain_text("in corona")
