"""An edit or a choice of tab reruns only the page, and leaves the rest of the dashboard in place."""

from playwright.sync_api import expect

from tests.support.browser import Planner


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


def _typical_labels(planner):
    return [label for label in planner.page.get_by_test_id("stWidgetLabel").all_inner_texts() if "typical" in label]


def test_a_tap_on_another_page_just_after_typing_changes_only_the_typed_input(planner):
    planner.go("Line").open_tab("Tower top").type("Voltage", "230").click("Use a typical")
    typical = _typical_labels(planner)
    assert typical
    planner.page.get_by_role("textbox", name="Tower height").fill("41")
    planner.go("Extreme wind").go("Line").open_tab("Tower top")  # Playwright's click is as short as a tap.
    expect(planner.page.get_by_role("textbox", name="Tower height")).to_have_value("41")
    assert _typical_labels(planner) == typical
    expect(planner.page.get_by_role("combobox", name="Editing")).to_have_count(0)


def test_a_tap_on_a_menu_just_after_typing_opens_it_with_its_contents(planner):
    planner.go("Line").page.get_by_role("textbox", name="Tower height").fill("41")
    planner.click("Project")
    expect(planner.page.get_by_role("button", name="Download project")).to_be_visible()


def test_an_edit_that_arrives_after_its_page_was_left_keeps_the_typical_values_typical(browser, address):
    planner = Planner(browser, address)
    planner.page.add_init_script("window.holdsTaps = true")  # The tap then overtakes the edit.
    planner.open("line").open_tab("Tower top").type("Voltage", "230").click("Use a typical")
    typical = _typical_labels(planner)
    assert typical
    planner.page.get_by_role("textbox", name="Tower height").fill("41")
    planner.go("Overview").go("Line").open_tab("Tower top")
    assert _typical_labels(planner) == typical
