"""An edit or a choice of tab reruns only the page, and leaves the rest of the dashboard in place."""

from playwright.sync_api import expect


def test_the_keyboard_moves_along_the_tabs_and_opens_one(planner):
    page = planner.go("Tower strength").page
    page.get_by_role("tab", name="Strengths").focus()
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.get_by_role("tab", selected=True)).to_have_text("Method")
    expect(page.get_by_role("heading", name="How the study works")).to_be_visible()


def test_a_tab_stays_open_through_an_edit_but_not_through_another_visit(planner):
    planner.go("Tower strength").open_tab("Method").type("Critical members", "50")
    expect(planner.page.get_by_role("tab", selected=True)).to_have_text("Method")
    planner.go("Foundations").go("Tower strength")
    expect(planner.page.get_by_role("tab", selected=True)).to_have_text("Strengths")


def test_a_confirmation_leaves_the_style_sheet_in_place(planner):
    planner.go("Tower strength").type("Critical members", "50").click("Undo")
    expect(planner.page.get_by_test_id("stToast").last).to_contain_text("This edit was undone")
    expect(planner.page.locator(".lr-figures")).to_have_css("display", "grid")


def test_a_redrawn_tower_top_keeps_no_outline_of_the_one_before(planner):
    planner.go("Switching surge").open_advanced().choose("Load a published case", "735")
    chart = planner.page.locator(".js-plotly-plot").first
    expect(chart.locator(".shape-group path")).to_have_count(chart.evaluate("chart => chart.layout.shapes.length"))
