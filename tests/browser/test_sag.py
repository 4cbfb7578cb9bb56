import io

import pandas as pd
from playwright.sync_api import expect


def test_heat_the_conductor_see_the_violation_and_download_the_table(planner):
    chart = planner.go("Sag and clearance").page.locator(".st-key-chart-sag-main")
    expect(chart).to_contain_text("Highway")
    box = chart.bounding_box()
    assert box["y"] + box["height"] <= 768
    planner.type("Design temperature", "120,5")
    expect(chart).to_contain_text("Clearance violation")
    workbook = planner.open_tab("Sag and tension").download("Sag-tension table as Excel")
    assert "120.5 °C (m)" in pd.read_excel(io.BytesIO(workbook), sheet_name="Final sag")
    planner.choose("Conductor", "Drake").open_tab("Load cases").click("String to the limits")
    expect(planner.page.get_by_text("limit of the towers governs")).to_contain_text("Drake is strung at")


def test_the_line_page_leads_to_the_survey_tab(planner):
    planner.go("Line").click("Load survey points")
    expect(planner.page.get_by_role("tab", name="Survey")).to_have_attribute("aria-selected", "true")
