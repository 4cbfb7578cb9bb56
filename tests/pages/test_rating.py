import pytest

from tests.support import synthetic
from tests.support.app import Dashboard


def test_opens_with_an_answer_on_the_example():
    page = Dashboard("rating")
    assert page.sentence.startswith("At 540 A, Ibis exceeds 75 °C in ")
    assert list(page.figures)[:4] == [
        "Thermal risk",
        "Thermal rating",
        "Deterministic rating",
        "Risk at deterministic rating",
    ]
    assert any("[Example]" in text.value for text in page.app.markdown)


def test_every_tab_opens():
    page = Dashboard("rating")
    for tab in page.every_view():
        assert page.errors == [], tab
    assert "Ampacity" in page.open_tab("Temperature").set("rating:temperature", "In one weather condition").figures


@pytest.mark.parametrize(("typed", "amperes"), [("2,5", 2.5), ("2.5", 2.5), (" 1 200 ", 1200), ("1.200,5", 1200.5)])
def test_numbers_are_read_as_people_type_them(typed, amperes):
    assert Dashboard("rating").set("rating.current_a", typed).scenario.rating.current_a == amperes


@pytest.mark.parametrize(
    ("typed", "message"),
    [("1,200", "could mean 1.2 or 1200"), ("lots", "not a number"), ("-5", "must be above 0 A")],
)
def test_a_refused_number_is_explained_and_changes_nothing(typed, message):
    page = Dashboard("rating").set("rating.current_a", typed)
    assert message in page.errors[0]
    assert page.sentence.startswith("At 540 A")
    assert page.set("rating.current_a", "500").errors == []


def test_a_design_temperature_below_the_air_is_explained_and_the_station_stays():
    page = Dashboard("rating", station_files=synthetic.station_files()).set("line.max_temperature_c", "10")
    assert "design temperature of 10 °C is too low" in page.errors[0]
    assert page.set("line.max_temperature_c", "75").errors == []
    assert len(page.scenario.station.files) == 1


def test_a_pinned_baseline_shows_the_change_and_both_curves():
    page = Dashboard("rating").click("New alternative").set("line.conductor_choice.name", "Drake")
    assert page.figures["Thermal risk"].change.startswith("-")
    assert page.figures["Thermal rating"].change.startswith("+")
    assert '"Existing line"' in page.charts[0]


def test_a_copy_of_a_catalogue_conductor_rates_the_same_until_it_is_edited():
    page = Dashboard("rating").open_advanced()
    before = page.figures["Thermal rating"].value
    assert page.click("Edit a copy of this conductor").figures["Thermal rating"].value == before
    assert page.set("line.conductor_choice.custom.resistance_ohm_m", "0,2").figures["Thermal rating"].value < before


def test_inputs_survive_a_page_switch():
    page = Dashboard("rating").set("rating.current_a", "600").open_advanced().set("rating.period.months", [1, 2])
    assert "At 600 A" in page.go("station").go("rating").sentence
    assert "Jan and Feb" in page.sentence


def test_a_station_is_added_listed_and_removed():
    page = Dashboard("rating", station_files=synthetic.station_files()).open_popover("further_station")
    page.upload("further_station", synthetic.station_files(seed=1, code="Z998"))
    assert list(page.tables[0]["Station"]) == ["Synthetic (Z999)", "Synthetic (Z998)"]
    assert "only the primary station, Synthetic (Z999), is used" in page.warnings
    assert "is empty" in page.open_popover("further_station").upload("further_station", {"nothing.csv": b""}).errors[0]
    assert len(page.click("Remove station 2").project.files) == 1
