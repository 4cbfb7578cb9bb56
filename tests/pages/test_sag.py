import json
from dataclasses import replace

import numpy as np
import pytest

from analysis.conductors.team import TeamConductor
from analysis.line.section import GroundPoint, Obstacle
from analysis.studies import sag as sag_study
from analysis.tables.rows import read_rows
from linerisk.charts.sag import main_chart
from tests.conductors.test_catalogue import TEAM
from tests.sag.sections import rolling, section, towers
from tests.support import synthetic
from tests.support.app import Dashboard, evaluation_with

TOWERS = "Distance;Ground level;Attachment height;String length\n0;100;20;0\n300,5;104;21;1,7\n{};99;20;0\n"


def traces(page):
    return {trace.get("name") for trace in json.loads(page.charts[0])["traces"]}


def test_opens_with_the_risk_and_the_profile():
    page = Dashboard("sag")
    assert page.sentence.startswith("At 540 A, span 6 (T6–T7) violates the required clearance in ")
    assert list(page.figures) == [
        "Clearance risk",
        "Minimum clearance",
        "Clearance-limited temperature",
        "Clearance-limited rating",
    ]
    assert traces(page) == {"", "Required clearance", "0 °C before creep", "75 °C"}
    assert {"Clearance violation", "Existing line", "120.5 °C"} < traces(
        page.click("New alternative").set("sag.temperature_c", "120,5")
    )


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"line.section.ground_clearance_m": 40, "sag.wind_pressure_pa": 900, "sag.model": "ruling"},
        {"line.section": section(towers([100] * 4, [30, 0, 30, 30, 30]))},
        {
            "line.section": section(
                rolling(60), (), (Obstacle(distance_m=0, kind="road", width_m=0, height_m=0, clearance_m=8),)
            )
        },
    ],
)
def test_every_tab_opens(changes):
    page = Dashboard("sag", changes)
    for tab in page.every_view():
        assert page.errors == [], tab


def test_a_preset_and_one_click_string_to_the_limits_and_name_the_case_that_governs():
    page = Dashboard("sag").open_tab("Load cases").set("preset:load_cases", "NESC heavy").click("String to the limits")
    assert any("limit of the towers governs" in element.value for element in page.app.markdown)
    page.click("Correct the existing line instead")
    assert any("limit of NESC heavy governs" in element.value for element in page.app.markdown)
    (table,) = page.open_tab("Sag and tension").tables
    assert {"Initial sag (m)", "Final sag (m)", "After creep (m)", "After load (m)"} < set(table)
    assert float(table["Initial (%)"][0]) == pytest.approx(60, abs=3)


def test_a_teams_conductor_is_in_the_list():
    page = Dashboard("sag", {"line.conductor_choice.team": read_rows("cabos.csv", TEAM, TeamConductor)})
    assert page.set("line.conductor_choice.name:team", "Liga 600").scenario.line.conductor.family == "AAAC 6201"
    assert page.set("line.conductor_choice.name:team", "Ruddy").scenario.line.conductor.name == "Ruddy"


def test_a_whole_line_is_drawn_around_its_critical_span():
    rows = rolling(200, strain_every=10)
    ground = tuple(GroundPoint(distance_m=tower.distance_m + 100, ground_m=690) for tower in rows[:-1])
    page = Dashboard("sag", {"line.section": section(rows, ground)})
    profile, along = (json.loads(element) for element in page.charts)
    assert max(len(trace.get("text", ())) for trace in profile["traces"]) < 60
    assert along["traces"][0]["name"] == "Clearance kept: 200 spans"
    moved = json.loads(page.set("sag:centre", 150).charts[0])
    assert moved["layout"]["xaxis"]["title"]["text"].endswith("spans 148 to 154 of 200")


def test_one_click_takes_the_critical_temperature_as_the_design_temperature():
    page = Dashboard("sag")
    page.click(next(button.label for button in page.app.button if button.label.startswith("Use ")))
    critical_c = float(page.figures["Clearance-limited temperature"].value.split()[0])
    assert page.scenario.line.max_temperature_c == pytest.approx(critical_c, abs=0.11)
    assert page.figures["Minimum clearance"].value == "7.00 m"
    assert "Clearance violation" not in traces(page)


def test_uploaded_towers_replace_the_example_and_a_bad_table_stays_editable():
    page = Dashboard("line").open_tab("Section")
    page.upload("line.section.towers", {"towers.csv": TOWERS.format(200).encode()})
    assert "Towers, row 3" in page.go("sag").errors[0]
    page.go("line").upload("line.section.towers", {"towers.csv": TOWERS.format(650).encode()})
    assert page.go("sag").errors == []
    assert (page.scenario.line.section.ground, page.scenario.line.section.obstacles) == ((), ())
    assert (
        "but the section has 2 spans"
        in page.open_tab("Sag and tension").set("sag:mechanics", "Broken conductor").errors[0]
    )


def test_the_published_case_loads():
    page = Dashboard("sag").set("preset:sag", "Furtado 2008, Lapwing")
    assert float(page.figures["Maximum sag"].value.split()[0]) == pytest.approx(23.7, abs=0.1)


def test_a_station_without_wind_keeps_the_profile():
    files = {"calm.csv": synthetic.inmet_file(synthetic.weather().assign(wind_speed_ms=np.nan))}
    page = Dashboard("sag", station_files=files).open_tab("Clearance risk")
    assert "no wind speed" in page.warnings
    assert next(iter(page.figures)) == "Minimum clearance"
    assert "75 °C" in traces(page)


def test_uplift_when_cold_is_marked_and_warned_of():
    page = Dashboard("sag", {"line.section": section(towers([300, 300], [27, 0, 27]))})
    assert "Uplift" in traces(page)
    assert "uplift at T2 at 0 °C" in page.warnings


def test_a_long_profile_opens_on_the_span_that_the_sentence_names():
    rows = rolling(200, strain_every=10)
    ground = tuple(GroundPoint(distance_m=tower.distance_m + 100, ground_m=690) for tower in rows[:-1])
    result = sag_study.evaluate(evaluation_with({"line.section": section(rows, ground)}))
    tightest = result.chosen.tightest_span
    limits_c = result.limits.temperature_c.copy()
    limits_c[(tightest + 100) % 200] = -40  # A distant span now has the lowest temperature limit.
    moved = replace(result, limits=replace(result.limits, temperature_c=limits_c))
    labels = [str(trace.text) for trace in main_chart(moved).figure().data]
    assert any(f"in span {moved.limits.critical_span + 1}'" in label for label in labels)
