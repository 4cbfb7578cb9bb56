"""Several stations in one upload, and each station's own view."""

import json

import pytest

from analysis.routes import read
from analysis.scenario.routing import route_changes
from tests.support import routes, synthetic
from tests.support.app import Dashboard

FILES = {
    "short.csv": synthetic.inmet_file(synthetic.weather(seed=1).iloc[:3000], "Z001"),
    "long.csv": synthetic.inmet_file(synthetic.weather(), "Z002"),
}


def codes(page):
    scenario = page.project.existing
    return [station.options.station_code for station in (scenario.station, *scenario.further_stations)]


@pytest.fixture
def page():
    return Dashboard("station").upload("station", FILES).click("Use these stations")


def test_stations_that_are_dropped_in_together_are_all_loaded_with_the_fullest_as_primary(page):
    assert codes(page) == ["Z002", "Z001"]


def test_an_additional_station_has_its_own_view_and_can_become_the_primary_station(page):
    (shown,) = (box for box in page.app.selectbox if box.label == "Station shown")
    assert "Z002" in page.sentence
    assert "Z001" in page.set(shown.key, 1).sentence
    assert codes(page.click("Make this the primary station")) == ["Z001", "Z002"]


def test_an_additional_station_shows_the_coverage_that_it_has_as_the_primary_station(page):
    def coverage():
        page.open_tab("Coverage")
        traces = (json.loads(chart)["traces"][0] for chart in page.charts)
        return [(trace["x"], trace["y"], trace["z"]) for trace in traces if trace["type"] == "heatmap"]

    (shown,) = (box for box in page.app.selectbox if box.label == "Station shown")
    of_primary = coverage()
    page.set(shown.key, 1)
    of_additional = coverage()
    page.click("Make this the primary station")
    assert len(of_additional) == 2
    assert of_primary != of_additional == coverage()


def test_several_stations_are_added_to_the_loaded_one():
    page = Dashboard("rating", station_files=synthetic.station_files()).open_popover("further_station")
    assert codes(page.upload("further_station", FILES).click("Use these stations")) == ["", "Z002", "Z001"]


@pytest.mark.parametrize(("degrees_north", "is_far"), [(0, False), (2, True)])
def test_the_station_page_shows_the_warning_that_its_station_is_far_from_the_route(degrees_north, is_far):
    points = routes.walk([90, 80], start=(synthetic.LONGITUDE, synthetic.LATITUDE + degrees_north))
    [route] = read({"towers.csv": routes.table(points)})
    page = Dashboard("station", route_changes(route), synthetic.station_files())
    assert ("over 100 km away" in page.warnings) == is_far
