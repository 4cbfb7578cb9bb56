from playwright.sync_api import expect

from tests.stations.samples import GUST, weather, zipped
from tests.support.synthetic import inmet_file


def test_choose_a_station_from_a_zip_keep_a_gust_and_download_the_record(planner):
    hours = weather()
    hours.loc["2021-01-12 03:00", GUST] = 44
    members = {f"{code}.csv": inmet_file(hours, code) for code in ("Z001", "Z002")}
    planner.go("Station").upload({"2021.zip": zipped(members)}).choose("Station", "Z002")
    expect(planner.sentence).to_contain_text("Synthetic (Z002): 72 hours")
    chart = planner.page.locator(".lr-chart").first.bounding_box()
    assert chart["y"] + chart["height"] <= 768

    grid = planner.open_tab("Suspect gusts").page.locator(".dvn-scroller").first
    grid.click(position={"x": 30, "y": 52})
    expect(planner.page.locator(".lr-figure .value").last).to_have_text("44.0 m/s")
    assert ",44," in planner.settle().download("Cleaned record").decode("utf-8-sig")
