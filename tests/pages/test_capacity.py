import pytest

from tests.support import synthetic
from tests.support.app import Dashboard


def test_the_answer_names_its_limit_and_heads_the_overview():
    page = Dashboard("capacity").set("line.terminal_limit_a", "450")
    assert page.sentence.endswith("is 450 A (108 MVA) per circuit, limited by the terminal equipment.")
    assert len(page.tables[0]) == 8
    assert page.go("overview").sentence.startswith("The line's annual rating is 450 A")


@pytest.mark.parametrize("table", ["By month", "Emergency ratings", "NBR 5422", "By air temperature"])
def test_the_other_tables_open(table):
    page = Dashboard("capacity").open_tab("Other tables").set("capacity:table", table)
    assert page.errors == []
    assert len(page.tables[0]) >= 4


def test_a_declared_rating_in_mva_is_set_beside_the_bases():
    page = Dashboard("capacity").set("line.declared_rating_a", "150 MVA").open_tab("Bases and declared rating")
    assert page.project.existing.line.declared_rating_a == 628
    assert "Thermal risk at declared rating" in page.figures
    assert list(page.tables[0]["Basis"])[-2:] == ["NBR 5422, nominal", "Declared as 628 A"]


def test_a_project_with_no_minimum_wind_angle_is_offered_one():
    page = Dashboard("capacity", {"rating.weather.min_attack_angle_deg": 0}).click("Use a minimum wind angle of 15°")
    assert page.project.existing.rating.weather.min_attack_angle_deg == 15


def test_a_load_record_is_loaded_and_removed():
    page = Dashboard("capacity").open_tab("Recorded load")
    page.upload("load", {"load.csv": b"Time,Current (A)\n2024-01-31 13:00,5000\n2024-01-31 14:00,10\n"})
    assert page.figures["Risk under recorded load"].value == "50.0 %"
    assert "Risk under recorded load" not in page.click("Remove the load record").figures


def test_risk_levels_are_editable():
    page = Dashboard("capacity").open_tab("Other tables").set("rating.table.risks", "10; 2,5")
    assert list(page.tables[0])[1:3] == ["Day, 10 % risk", "Day, 2.5 % risk"]
    assert "must be at most 90" in page.set("rating.table.risks", "150").errors[0]


def test_alternatives_share_the_need_the_prices_and_a_station_that_came_late():
    page = Dashboard("capacity", {"switched_off": ["sag", "surge", "wind", "members", "foundations"]})
    page.click("New alternative").set("capacity.needed_mva", "90")
    page.go("station").upload("station", synthetic.station_files())
    page.go("compare").open_tab("Life-cycle cost").set("cost.energy_per_mwh", "500")
    existing, alternative = page.project.scenarios.values()
    assert (len(existing.station.files), existing.capacity.needed_mva, existing.cost.energy_per_mwh) == (1, 90, 500)
    assert alternative.replace(borrowed=()) == existing.replace(borrowed=())
    assert set(alternative.borrowed) == set(existing.borrowed)
