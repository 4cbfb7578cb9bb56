from playwright.sync_api import expect


def test_years_in_service_lower_the_risk_until_the_towers_are_new(planner):
    new = planner.go("Extreme wind").sentence.inner_text()
    expect(planner.type("Years in service", "20").sentence).not_to_have_text(new)
    planner.type("Design wind", "33")
    expect(planner.page.get_by_role("textbox", name="Years in service")).to_have_value("0")


def test_a_force_table_uploads(planner):
    planner.go("Line").open_tab("Members and guys").page.get_by_text("Force table", exact=True).click()
    planner.settle().click("Upload")
    table = "Barra;Capacidade (tf);Permanente (tf);Vento (tf)\nM-7;2,8;-0,4;-2,1\nM-8;9;-0,4;-2,1\n"
    planner.upload({"forces.csv": table.encode()}, within=planner.page.get_by_test_id("stPopoverBody"))
    expect(planner.go("Tower members").sentence).to_contain_text("most loaded is M-7, at 89.3 %")
