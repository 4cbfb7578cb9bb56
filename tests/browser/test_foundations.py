from playwright.sync_api import expect

from analysis.foundations.example import synthetic_tests


def test_upload_tests_change_a_limit_and_read_the_fits(planner):
    page = planner.go("Foundations").page
    chart = page.locator(".lr-chart").first.bounding_box()
    assert chart["y"] + chart["height"] <= 768
    rows = (f"<b>Argila;{1000 * t.maximum_m:.2f};{1000 * t.residual_m:.2f}" for t in synthetic_tests()[:60])
    text = "\n".join(["Solo;Deslocamento máximo (mm);Deslocamento residual (mm)", *rows]).replace(".", ",")
    planner.open_tab("Data").click("Upload")
    planner.upload({"ensaios.csv": text.encode("cp1252")}, page.get_by_test_id("stPopoverBody"))
    page.keyboard.press("Escape")
    planner.type("Limit on residual displacement (mm)", "22,5")
    expect(planner.sentence).to_contain_text("22.5 mm after unloading")
    expect(page.locator(".lr-chart").first).to_contain_text("Soil <b>Argila")
    planner.open_tab("Fitted distributions")
    expect(page.locator(".lr-chart")).to_have_count(4)
