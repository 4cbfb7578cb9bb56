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


def test_two_collapses_lead_to_a_priced_reinforcement(planner):
    main = planner.go("Extreme wind").type("Years in service", "45").page.get_by_test_id("stMain")
    main.get_by_text("Yes", exact=True).click()
    expect(planner.settle().type("Dates of the collapses", "2016; 2024").sentence).to_contain_text("After 2 collapses")
    planner.open_tab("Reinforcement and design").type("Towers to reinforce", "1-90").type("Cost of a collapse", "5e8")
    expect(main).to_contain_text("Reinforcing 90 towers is expected to pay")
    expect(planner.click("Reinforce by").page.get_by_role("textbox", name="Added strength (%)")).not_to_have_value("0")
