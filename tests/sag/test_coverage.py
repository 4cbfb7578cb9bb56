"""Clearance is checked only in the spans that have the data for it."""

import math

import pytest

from tests.support.lines import EXAMPLE
from tests.support.shared import shared_files

GROUND = EXAMPLE.get("line.section.ground")
NO_GROUND = {"line.section.ground": [], "line.section.obstacles": []}


def shifted_profile(offset_m):
    return {"line.section.ground": [point | {"ground_m": point["ground_m"] + offset_m} for point in GROUND]}


def assert_is_thermal_only(line):
    spans = line.result("sag").tables["Spans"]
    assert spans[["Clearance (m)", "Margin (m)", "Runs out at (°C)"]].isna().all(axis=None)
    assert (spans["Sag (m)"] > 0).all()
    assert math.isnan(line.result("sag").figures["Least clearance"].value)
    assert line.result("sag").checks["clearance"].status == "not_checked"
    assert line.result("capacity").value == line.updated({"switched_off": ["sag"]}).result("capacity").value > 0


@pytest.mark.parametrize("changes", [NO_GROUND, shifted_profile(-3.6), shifted_profile(3.6), shifted_profile(30)])
def test_missing_ground_or_another_datum_limits_no_rating(changes):
    assert_is_thermal_only(EXAMPLE.corrected(changes | {"line.section.ground_clearance_m": 15}))


@pytest.mark.parametrize(("share", "status"), [(0.18, "pass"), (0.35, "fail")])
def test_the_tension_is_checked_without_ground(share, status):
    line = EXAMPLE.corrected(NO_GROUND | {"line.stringing.strength_share": share})
    assert line.result("sag").checks["tension"].status == status


def test_a_span_without_ground_is_left_out_and_keeps_the_section_from_passing():
    result = EXAMPLE.corrected({"line.section.ground": [p for p in GROUND if not 1760 < p["distance_m"] < 2130]})
    result = result.result("sag")
    assert list(result.tables["Spans"]["Clearance (m)"].isna()) == [span == 5 for span in range(10)]
    assert result.checks["clearance"].value > EXAMPLE.result("sag").checks["clearance"].value
    assert (result.checks["remaining_spans"].status, result.verdict) == ("not_checked", "Not judged")


def test_estimated_attachment_heights_are_not_checked_until_they_are_confirmed():
    line = EXAMPLE.with_route(shared_files("routes/cemig_barbacena*"))
    assert_is_thermal_only(line)
    towers = line.get("line.section.towers")
    valley = {"distance_m": towers[1]["distance_m"] + 100, "ground_m": towers[1]["ground_m"] - 30}
    line = line.corrected({"line.section.ground": [valley]})
    assert_is_thermal_only(line)
    raised = [towers[0] | {"attachment_m": towers[0]["attachment_m"] + 2}, *towers[1:]]
    assert (
        line.alternative("Raised", {"line.section.towers": raised})
        .result("sag")
        .tables["Spans"]["Clearance (m)"]
        .count()
        == 0
    )
    confirmed = line.corrected({"line.section.towers": towers})
    assert confirmed.result("sag").tables["Spans"]["Clearance (m)"].count() == 1
