import pytest

from analysis.studies import members
from analysis.wind import published
from tests.support import synthetic
from tests.support.app import TYPED_CLIMATE, Dashboard


@pytest.mark.parametrize(
    ("name", "changes", "years"),
    [
        ("wind", {}, 0),
        ("wind", {"wind.climate.source": "station"}, 6),
        ("wind", {**TYPED_CLIMATE, "wind.observed.had_none": True}, 0),
        ("wind", published.CAMAQUA, 0),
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
    assert page.figures["Lifetime collapse probability"].value == "28.1 %"
    page.set("wind.target", "0,1").open_tab("Reinforcement and design").set("wind:stronger", "Design new towers")
    page.click(next(button.label for button in page.app.button if button.label.startswith("Design for")))
    assert 0.09 < float(page.figures["Collapse probability"].value.removesuffix(" %")) <= 0.1


def test_the_box_shows_the_station_that_stands_in_and_no_card_repeats_another():
    page = Dashboard("wind", station_files=synthetic.station_files(5))
    assert page.app.selectbox(key="wind:standing-in").value == "station"
    assert list(page.figures) == [
        "Collapse probability",
        "Lifetime collapse probability",
        "Towers of unequal strength",
        "Observed by utilities",
    ]
    page.app.selectbox(key="wind:standing-in").set_value("published")
    assert page.run().app.selectbox(key="wind.climate.site").value == "bage"
    new = page.figures["Collapse probability"].value
    assert page.set("line.tower.years_in_service", "20").figures["Collapse probability"].value < new


def test_an_uploaded_list_becomes_the_climate():
    maxima = "Ano;Rajada (km/h)\n" + "".join(
        f"{2000 + year};{80 + 3.6 * year:.1f}\n".replace(".", ",") for year in range(8)
    )
    page = Dashboard("wind").open_tab("Climate data").upload("wind.climate.maxima", {"maxima.csv": maxima.encode()})
    assert page.scenario.wind.climate.maxima[1].speed_ms == pytest.approx(83.6 / 3.6)
    assert "only 8 years" in page.warnings


def test_the_statistics_reach_extreme_wind_with_no_click():
    page = Dashboard("wind").set("line.tower.strength.source", "statistics")
    before = page.figures["Collapse probability"].value
    page.go("strength").set("strength.model.analysis_error", "9")
    assert float(page.go("wind").figures["Collapse probability"].value.split()[0]) < float(before.split()[0])


def test_a_faulty_geometry_is_explained_and_stays_editable():
    page = Dashboard("line").open_tab("Members and guys")
    page.upload("line.tower.steel.geometry.nodes", {"nodes.csv": b"Node,x,y,z,Support\n0A,0,0,0,yes\n"})
    assert len(page.app.data_editor) == 2
    assert "there is no node '1A'" in page.go("members").errors[0]


def test_the_answer_about_collapses_and_their_dates_reach_the_result():
    def risk_pct():
        return float(page.figures["Collapse probability"].value.split()[0])

    page = Dashboard("wind").set("line.tower.years_in_service", "45").set("wind:has-fallen", "No")
    without = risk_pct()
    page.set("wind:has-fallen", "Yes")
    with_one = risk_pct()
    page.set("text:wind.observed.collapses", "2016, 16/01/2024")
    assert without < with_one < risk_pct()
    assert page.project.alternatives == {}
    assert "'last year' is not a year or a date" in page.set("text:wind.observed.collapses", "last year").errors[0]
    page.set("wind:has-fallen", "No")
    assert risk_pct() == without


def test_reinforcing_a_chosen_stretch_starts_an_alternative():
    stretches = [{"name": "Coast", "towers": 30, "azimuth_deg": 10}, {"name": "Hills", "towers": 45, "azimuth_deg": 80}]
    page = Dashboard("wind", {"line.stretches": stretches}).open_tab("Reinforcement and design")
    page.set("wind:reinforced-stretches", ["2. Hills"]).set("line.tower.reinforcement.added_strength", "20")
    assert page.scenario.line.tower.reinforcement.by_tower(75).tolist() == [0] * 30 + [0.2] * 45
    assert page.project.existing_scenario.line.tower.reinforcement.stretches == ()
    assert page.errors == []


def test_the_towers_to_reinforce_are_typed_as_ranges():
    page = Dashboard("wind").open_tab("Reinforcement and design")
    box = "text:line.tower.reinforcement.stretches"
    assert page.set(box, "1-10; 50 a 41, 77").scenario.line.tower.reinforcement.is_chosen(100).sum() == 21
    assert "'the coast' is not a range of towers" in page.set(box, "the coast").errors[0]
    assert "there is no tower 120" in page.set(box, "90-120").errors[0]
