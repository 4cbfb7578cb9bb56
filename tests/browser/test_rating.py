import pytest
from playwright.sync_api import expect

from tests.support import synthetic


@pytest.mark.slow
def test_upload_a_station_change_an_input_and_read_the_result(planner):
    on_example = planner.go("Thermal rating").sentence.inner_text()
    planner.go("Station").upload(synthetic.station_files())
    expect(planner.sentence).to_contain_text("Synthetic")
    on_upload = planner.go("Thermal rating").sentence.inner_text()
    planner.choose("Conductor", "Linnet").type("Current (A)", "480,5")
    expect(planner.sentence).to_contain_text("At 480.5 A, Linnet exceeds 75 °C")
    risks = {text.partition(" in ")[2] for text in (on_example, on_upload, planner.sentence.inner_text())}
    assert len(risks) == 3
    assert planner.download("Curve as CSV").decode("utf-8-sig").startswith("Current (A),Thermal risk")


def test_advanced_inputs_appear_when_opened_and_keep_their_values_when_closed(planner):
    page = planner.go("Thermal rating").page
    before, toggle = planner.sentence.inner_text(), page.get_by_text("Advanced", exact=True)
    toggle.click()
    planner.type("Emissivity", "0,9")
    expect(planner.sentence).not_to_have_text(before)
    after = planner.sentence.inner_text()
    toggle.click()
    expect(page.get_by_role("textbox", name="Emissivity")).to_have_count(0)
    expect(planner.settle().sentence).to_have_text(after)
    toggle.click()
    expect(page.get_by_role("textbox", name="Emissivity")).to_have_value("0.9")
