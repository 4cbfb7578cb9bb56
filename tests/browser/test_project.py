import re

import pytest
from playwright.sync_api import expect

from linerisk import report
from tests.support import synthetic
from tests.support.app import project_with
from tests.support.browser import Planner


def results(planner):
    return planner.page.locator("table.lr-comparison", has_text="Thermal risk")


@pytest.mark.slow
def test_a_what_if_changes_every_study_it_touches_and_reopens_in_another_browser(planner, browser):
    planner.go("Station").upload(synthetic.station_files())
    expect(planner.sentence).to_contain_text("Synthetic")
    planner.go("Thermal rating").click("New alternative").choose("Conductor", "Drake").go("Compare")
    planner.page.get_by_text("All figures, with their changes").click()
    for figure in ("Thermal rating", "Minimum clearance", "Largest swing"):
        row = planner.page.locator("tr", has=planner.page.locator("th", has_text=re.compile(f"^{figure}"))).first
        expect(row.locator("td").last).to_contain_text(re.compile(r"[+-]\d"))
    figures = results(planner).inner_text()
    saved = planner.click("Project").download("Download project")

    colleague = Planner(browser, planner.address).open("compare").click("Project")
    colleague.upload({"line.linerisk": saved}, within=colleague.page.get_by_test_id("stPopoverBody"))
    expect(results(colleague)).to_have_text(figures, use_inner_text=True)


def test_names_stay_text_on_pages_and_in_charts(planner):
    name = "<b>x</b> ![a](b) www.a.org $1$ :smile: **y**"
    planner.go("Compare").open_tab("Alternatives").click("Hotter design")
    box = planner.page.get_by_role("textbox", name="Name of the alternative").last
    box.fill(name)
    box.press("Enter")
    planner.settle().open_tab("Curves")
    main = planner.page.get_by_test_id("stMain")
    expect(main.locator(".legendtext", has_text="www.a.org").first).to_have_text(name)
    assert name in planner.sentence.inner_text().replace("\N{WORD JOINER}", "")
    expect(planner.sentence.locator("a, b, img, strong, .katex")).to_have_count(0)
    expect(results(planner.open_tab("Results")).locator("thead")).to_contain_text(name)


def test_the_report_draws_offline_and_prints(browser, tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(report.write(project_with().with_alternative(), ".html"))
    page, requests, faults = browser.new_context(offline=True).new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda fault: faults.append(fault))
    page.goto(path.as_uri())
    expect(page.locator(".js-plotly-plot")).to_have_count(7)
    assert page.evaluate("document.body.scrollWidth") <= 700
    assert page.pdf().startswith(b"%PDF")
    assert ([url for url in requests if url.startswith("http")], faults) == ([], [])


def test_the_project_menu_is_whole_on_a_laptop_and_the_report_has_what_was_just_typed(planner):
    menu = planner.go("Overview").click("Project").page.get_by_test_id("stPopoverBody")
    expect(menu.get_by_test_id("stFileUploaderDropzone")).to_be_in_viewport(ratio=1)
    expect(menu.get_by_role("button", name="Download project")).to_be_in_viewport(ratio=1)
    planner.page.keyboard.press("Escape")
    planner.go("Report").page.get_by_role("textbox", name="Recommendation").fill("Restring in May.")
    planner.page.get_by_test_id("stMain").get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    assert b"Restring in May." in planner.settle().download("Report")
    expect(planner.page.frame_locator(".st-key-preview iframe").get_by_text("Restring in May.")).to_be_visible()


def test_the_whole_navigation_and_both_menus_fit_on_a_laptop(planner):
    sidebar = planner.go("Overview").page.get_by_test_id("stSidebar")
    for link in sidebar.get_by_test_id("stSidebarNavLink").all():
        expect(link).to_be_in_viewport(ratio=1)
    for menu in ("Project", "Share"):
        expect(sidebar.get_by_role("button", name=menu)).to_be_in_viewport(ratio=1)
