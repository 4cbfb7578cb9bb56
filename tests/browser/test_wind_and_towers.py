from playwright.sync_api import expect


def test_a_stronger_tower_reaches_the_line_in_one_click(planner):
    before = planner.open("wind").sentence.inner_text()
    planner.go("Tower strength").type("Analysis error", "9,5").click("Use in Extreme wind")
    expect(planner.go("Extreme wind").sentence).to_contain_text("Wind brings down")
    assert planner.sentence.inner_text() != before


def test_the_tower_is_drawn_and_a_force_table_uploads(planner):
    expect(planner.open("members").page.locator(".gl-container canvas")).to_have_count(1)
    planner.page.get_by_text("Force table", exact=True).click()
    planner.settle().open_tab("Tower data").click("Upload")
    table = "Barra;Capacidade (tf);Permanente (tf);Vento (tf)\nM-7;2,8;-0,4;-2,1\nM-8;9;-0,4;-2,1\n"
    planner.upload({"forces.csv": table.encode()}, within=planner.page.get_by_test_id("stPopoverBody"))
    expect(planner.sentence).to_contain_text("weakest bar is M-7")
