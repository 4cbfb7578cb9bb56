import pytest

from analysis.studies import members
from tests.support import synthetic
from tests.support.app import TYPED_CLIMATE, Dashboard


@pytest.mark.parametrize(
    ("name", "changes", "years"),
    [
        ("wind", {}, 0),
        ("wind", {"wind.climate.source": "station"}, 6),
        ("wind", {**TYPED_CLIMATE, "wind.observed.had_none": True}, 0),
        ("strength", {}, 0),
        ("members", {}, 0),
        ("members", members.PRESETS["Hatashita 2008, five bars"], 0),
    ],
)
def test_every_tab_opens_against_a_baseline(name, changes, years):
    page = Dashboard(name, changes, synthetic.station_files(years)).click("New alternative")
    assert len(page.figures) == 4
    for tab in page.every_view():
        assert page.errors == [], tab


def test_a_published_line_loads_and_the_solved_speed_applies():
    page = Dashboard("wind").set("preset:wind", "Uruguaiana, bearing 22°")
    assert page.figures["Lifetime failure"].value == "28.1 %"
    page.set("wind.target", "0,1").open_tab("Design")
    page.click(next(button.label for button in page.app.button if button.label.startswith("Design for")))
    assert 0.09 < float(page.figures["Line failure"].value.removesuffix(" %")) <= 0.1


def test_the_box_shows_the_station_that_stands_in_and_no_card_repeats_another():
    page = Dashboard("wind", station_files=synthetic.station_files(5))
    assert page.app.selectbox(key="wind:standing-in").value == "station"
    assert list(page.figures) == ["Line failure", "Lifetime failure", "Independent towers", "Observed by utilities"]
    page.app.selectbox(key="wind:standing-in").set_value("published")
    assert page.run().app.selectbox(key="wind.climate.site").value == "bage"
    new = page.figures["Line failure"].value
    assert page.set("line.tower.years_in_service", "20").figures["Line failure"].value < new


def test_an_uploaded_list_becomes_the_climate():
    maxima = "Ano;Rajada (km/h)\n" + "".join(
        f"{2000 + year};{80 + 3.6 * year:.1f}\n".replace(".", ",") for year in range(8)
    )
    page = Dashboard("wind").open_tab("Climate data").upload("wind.climate.maxima", {"maxima.csv": maxima.encode()})
    assert page.scenario.wind.climate.maxima[1].speed_ms == pytest.approx(83.6 / 3.6)
    assert "only 8 years" in page.warnings


def test_the_statistics_reach_extreme_wind_with_no_click():
    page = Dashboard("wind").set("line.tower.strength.source", "statistics")
    before = page.figures["Line failure"].value
    page.go("strength").set("strength.model.analysis_error", "9")
    assert float(page.go("wind").figures["Line failure"].value.split()[0]) < float(before.split()[0])


def test_a_faulty_geometry_is_explained_and_stays_editable():
    page = Dashboard("line").open_tab("Members and guys")
    page.upload("line.tower.steel.geometry.nodes", {"nodes.csv": b"Node,x,y,z,Support\n0A,0,0,0,yes\n"})
    assert len(page.app.data_editor) == 2
    assert "there is no node '1A'" in page.go("members").errors[0]
