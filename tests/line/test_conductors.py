"""What the conductor's family and stringing mean for the line as a whole."""

from pathlib import Path

import pytest

import linerisk
from analysis.conductors.team import TeamConductor
from analysis.studies import rating
from analysis.tables.rows import read_rows
from tests.conductors.test_catalogue import TEAM
from tests.support.app import Dashboard, evaluation_with
from tests.support.lines import EXAMPLE

NAME = "line.conductor_choice.name"


def notes(line, study):
    return " ".join(line.result(study).notes)


def test_a_design_temperature_above_the_familys_highest_is_not_met():
    hot = EXAMPLE.updated({"line.max_temperature_c": 150})
    assert (hot.result("rating").value, hot.result("rating").verdict) == (0, "Not met")
    annealed = hot.updated({NAME: "Ibis/ACSS"})
    assert annealed.result("rating").verdict == "Met"
    assert "93 °C" not in notes(annealed, "rating")


def test_the_hours_above_93_degrees_are_those_of_the_hourly_temperatures():
    hours = rating.hourly_temperatures(evaluation_with({"rating.temperature_limit_c": 93})).figures[0].estimate.value
    assert float(notes(EXAMPLE, "rating").partition(" spends ")[2].split()[0]) == pytest.approx(hours, abs=1)


def test_the_towers_keep_the_tension_that_they_were_built_for_until_they_are_new():
    drake = EXAMPLE.updated({NAME: "Drake"})
    for line in (drake, drake.updated({"line.stringing.strength_share": 0.25})):
        assert "the towers are taken to have been designed for 13.7 kN" in notes(line, "sag")
    assert "design tension of 13.7 kN" in notes(drake.updated({"line.stringing.given_as": "limits"}), "sag")
    renewed = drake.updated({"line.stringing.built_for_n": 9e3}).with_new_towers()
    assert "were designed for" not in notes(renewed, "sag")
    assert drake.updated({NAME: "Ibis"}).get("line.stringing") == EXAMPLE.get("line.stringing")


def test_a_project_of_format_1_keeps_the_linear_model():
    stored = linerisk.load(Path(__file__).parents[1] / "app" / "fixtures" / "version-1.linerisk")
    assert (stored.get("sag.elongation"), linerisk.new({}).get("sag.elongation")) == ("linear", "plastic")


def test_the_line_page_finds_a_conductor_and_takes_a_teams_table():
    page = Dashboard("line").open_tab("Conductors").set("catalogue:search", "CAA 900")
    assert list(page.tables[0]["Name"]) == ["Ruddy", "Canary"]
    in_excel = TEAM.decode("utf-8-sig").replace("Ω", "ohm").encode("cp1252")
    page.set("table:conductors", "Your conductors").upload("line.conductor_choice.team", {"cabos.csv": in_excel})
    assert page.scenario.line.conductor_choice.team == read_rows("cabos.csv", TEAM, TeamConductor)


def test_a_conductor_that_is_strung_past_its_limit_is_not_met():
    taut = EXAMPLE.updated({"line.stringing.strength_share": 0.35, "line.stringing.temperature_c": -10})
    assert (taut.result("sag").verdict, "Over-tension at -10 °C, as strung" in notes(taut, "sag")) == ("Not met", True)
