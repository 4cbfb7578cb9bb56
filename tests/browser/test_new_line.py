from playwright.sync_api import expect

from tests.support.shared import shared_files

FACTS = {"Voltage": "230", "Design temperature": "60", "Current": "620", "Towers": "280", "Tower height": "38"}
FACTS |= {"Typical span": "430", "Design wind (m/s)": "36"}


def test_a_line_is_described_once_and_compare_warns_of_a_twin_bundle(planner):
    files, page = shared_files("stations/inmet_yearly_edited/*"), planner.go("Overview").page
    page.get_by_role("link", name="Start your own line").click()
    for label, text in FACTS.items():
        page.get_by_role("textbox", name=label).fill(text)
    planner.choose("Conductor", "Grosbeak").click("Start this line")
    expect(planner.sentence).to_have_text("230 kV, 1 circuit of 1 × Grosbeak at 60 °C, 280 towers over 120 km.")
    planner.go("Station").upload(files).type("Latitude", "-30,0536").type("Longitude", "-51,1747").type(
        "Altitude", "41"
    )
    planner.go("Overview")
    expect(page.locator(".lr-checks tr", has_text="Clearance risk")).to_contain_text("Not checked")
    assert "xample" not in page.get_by_test_id("stMain").inner_text()
    planner.click("New alternative").go("Line").type("Conductors per phase", "2")
    expect(planner.go("Compare").sentence).to_contain_text("tower collapse risk")
    expect(page.locator(".lr-comparison tr", has_text="Wind load on")).to_contain_text("157.0 %")


def test_a_misspelt_conductor_is_not_taken_for_another(planner):
    box = planner.open("new").page.get_by_role("combobox", name="Conductor").first
    box.click()
    box.fill("Drkae")
    expect(planner.page.get_by_role("option")).to_have_text(["No results"])
