from playwright.sync_api import expect

from tests.tables.test_matching import upload

ROW_PX = 33


def type_in_cell(planner, editor, x, row, text):
    box = editor.bounding_box()
    planner.page.mouse.dblclick(box["x"] + x * box["width"], box["y"] + ROW_PX * (row + 0.5))
    planner.page.locator(".gdg-input").fill(text)
    planner.page.keyboard.press("Enter")
    planner.settle()


def test_a_typed_cell_takes_a_decimal_comma_and_a_bad_one_stays_to_be_corrected(planner):
    planner.page.set_viewport_size({"width": 1366, "height": 1500})
    planner.go("Tower strength").open_tab("One prototype")
    panel = planner.page.locator(".st-key-open-tab")
    editor, answer = panel.get_by_test_id("stDataFrame"), panel.locator("h3")
    expect(answer).to_contain_text("106.9 %")
    type_in_cell(planner, editor, 0.85, 5, "far")
    expect(planner.error).to_contain_text("Row 5: Displacement: 'far' is not a number")
    expect(answer).to_contain_text("106.9 %")
    type_in_cell(planner, editor, 0.85, 5, "310,5")
    expect(planner.error).to_have_count(0)
    assert planner.download("Template").decode().splitlines()[-1] == "100,310.5"


def test_nothing_covers_the_error_of_a_refused_upload(planner):
    planner.go("Foundations").open_tab("Data").click("Upload")
    planner.upload({"tests.csv": b"a;b\n1;2\n"}, within=planner.page.get_by_test_id("stPopoverBody"))
    expect(planner.page.get_by_test_id("stPopoverBody")).to_have_count(0)
    expect(planner.error).to_contain_text("tests.csv")
    expect(planner.error).to_be_in_viewport()


def test_a_construction_list_is_matched_by_hand(planner):
    planner.go("Line").open_tab("Section").click("Upload")
    planner.upload(dict([upload("construction_list.xlsx")]), within=planner.page.get_by_test_id("stPopoverBody"))
    planner.type("String length: value", "2,6")
    planner.page.get_by_test_id("stMultiSelect").click()
    planner.page.get_by_role("option", name="A30").click()
    planner.page.keyboard.press("Escape")
    planner.settle().click("Read this way")
    rows = planner.download("Template").decode("utf-8-sig").splitlines()
    assert [row.split(",")[3] for row in rows[12:15]] == ["2.6", "0", "2.6"]
