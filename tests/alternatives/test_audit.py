"""Edits whose results once depended on their order, or whose works reached only one study."""

import pytest

import linerisk
from tests.released.projects import FULL, on_station
from tests.support import routes
from tests.support.lines import EXAMPLE, utilisation, works_cost
from tests.support.notes import codes, warning_codes
from tests.support.shared import shared_files

GUST = {"line.tower.design_basis": "gust"}
EQUAL_SPEED = {"line.tower.design_speed_ms": 43.5}
WAYS = {
    "corrected": lambda line, changes: line.corrected(changes),
    "updated": lambda line, changes: line.updated(changes),
    "alternative": lambda line, changes: line.alternative("Works", changes),
}
works = pytest.mark.parametrize("way", ["updated", "alternative"])


def one_by_one(way, line, *edits):
    for changes in edits:
        line = WAYS[way](line, changes)
    return line


def risk(line):
    return line.result("wind").value


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("edits", [(GUST, EQUAL_SPEED), (EQUAL_SPEED, GUST)])
def test_the_design_wind_restated_as_an_equal_gust_changes_nothing(way, edits):
    line = EXAMPLE.corrected({"line.tower.years_in_service": 10})
    restated = one_by_one(way, line, *edits)
    assert risk(restated) == pytest.approx(risk(line), rel=0.01)
    assert restated.result("members").status == "pass"
    assert works_cost(restated) == (0 if way == "alternative" else works_cost(line))


@pytest.mark.parametrize("way", WAYS)
def test_the_tension_and_the_conductor_give_one_answer_in_either_order(way):
    edits = {"line.stringing.strength_share": 0.24}, {"line.conductor_choice.name": "Brant"}
    first, second = (one_by_one(way, EXAMPLE, *order).result("sag").checks for order in (edits, edits[::-1]))
    assert first == second
    assert first["tension"].status == ("pass" if way == "corrected" else "fail")


@works
def test_a_higher_tension_alone_overloads_the_towers(way):
    result = WAYS[way](EXAMPLE, {"line.stringing.strength_share": 0.29}).result("sag")
    check = result.checks["tension"]
    assert (check.status, round(check.value, 1), round(check.limit, 1), check.unit) == ("fail", 22.7, 13.7, "kN")
    assert "angle_towers_not_rechecked" in warning_codes(result.findings)


@pytest.mark.parametrize("way", ["corrected", "updated"])
def test_the_conductors_may_be_entered_after_the_voltage(way):
    wires = {"line.conductor_choice.name": "Rail", "line.bundle": 4, "line.circuits": 2}
    late = WAYS[way](linerisk.new(FULL | {"line.conductor_choice.name": None}), wires)
    assert risk(late) == risk(linerisk.new(FULL | wires))


def test_the_bundle_counts_as_entered_once_the_conductor_is():
    line = linerisk.new(FULL)
    assert risk(line.updated({"line.bundle": 2})) > 2 * risk(line)


def test_a_tower_list_with_every_second_tower_removed_raises_the_wind_risk():
    header, *rows = routes.surveyed(routes.walk([100] * 20, step_m=300)).splitlines()
    listed = on_station(FULL).with_route({"towers.csv": b"\n".join([header, *rows])})
    thinned = listed.alternative("Thinned").with_route({"towers.csv": b"\n".join([header, *rows[::2]])})
    assert (thinned.get("line.span_m"), thinned.get("line.tower.built_for.span_m")) == (600, 300)
    assert risk(thinned) > 1.5 * risk(listed)
    assert works_cost(thinned) == 10 * EXAMPLE.get("cost.dismantling")


def test_the_same_holds_on_a_real_line():
    (content,) = shared_files("routes/cemig_barbacena_lafaiete.csv").values()
    header, *rows = content.splitlines()
    listed = linerisk.new(FULL | {"line.tower_height_m": None}).with_route({"towers.csv": content})
    thinned = listed.with_route({"towers.csv": b"\n".join([header, *rows[::2]])})
    assert risk(thinned) > 1.5 * risk(listed)


@works
def test_raised_attachment_points_load_the_towers_as_taller_towers_do(way):
    towers = [row | {"attachment_m": row["attachment_m"] + 15} for row in EXAMPLE.get("line.section.towers")]
    raised = WAYS[way](EXAMPLE, {"line.section.towers": towers})
    taller = WAYS[way](EXAMPLE, {"line.tower_height_m": 45})
    assert risk(raised) == pytest.approx(risk(taller))
    assert risk(raised) > 2 * risk(EXAMPLE)
    assert utilisation(raised) == pytest.approx(utilisation(taller))
    assert raised.result("members").status == "fail"


def test_the_members_are_checked_for_the_tower_that_is_raised_most():
    first, *rest = EXAMPLE.get("line.section.towers")
    one = EXAMPLE.alternative(
        "One", {"line.section.towers": [first | {"attachment_m": first["attachment_m"] + 3}, *rest]}
    )
    taller = EXAMPLE.alternative("All", {"line.tower_height_m": 33})
    assert utilisation(one) == pytest.approx(utilisation(taller))
    assert risk(EXAMPLE) < risk(one) < risk(taller)


def clearance_m(line):
    return line.result("sag").figures["least_clearance"].value


@works
def test_more_discs_on_the_same_arms_lower_the_conductor(way):
    nine = EXAMPLE.corrected({"line.tower.head.discs": 9})
    sixteen = WAYS[way](nine, {"line.tower.head.discs": 16})
    assert clearance_m(nine) - clearance_m(sixteen) == pytest.approx(7 * 0.14605, abs=0.06)


def test_taller_towers_lift_the_conductor():
    taller = EXAMPLE.alternative("Taller", {"line.tower_height_m": 32})
    assert clearance_m(taller) - clearance_m(EXAMPLE) == pytest.approx(2)


def test_longer_spans_sag_more_and_their_clearance_is_not_passed_on_the_old_section():
    longer = EXAMPLE.alternative("Longer", {"line.span_m": 380})
    assert clearance_m(longer) < clearance_m(EXAMPLE)
    assert longer.result("sag").checks["clearance"].status == "not_checked"


def test_a_higher_voltage_raises_the_ground_clearance_and_warns_about_obstacles():
    uprated = EXAMPLE.alternative("230 kV", {"line.voltage_kv": 230})
    assert uprated.get("line.section.ground_clearance_m") == 7.5
    assert "obstacle_clearances" in warning_codes(uprated.result("sag").findings)
    assert "obstacle_clearances" not in codes(EXAMPLE.result("sag").findings)


def test_another_design_wind_gives_the_same_new_towers_in_the_studies_and_in_the_cost():
    twin = EXAMPLE.alternative("Twin", {"line.bundle": 2, "line.tower.design_speed_ms": 31})
    rebuilt = twin.with_new_towers()
    assert (risk(twin), works_cost(twin)) == pytest.approx((risk(rebuilt), works_cost(rebuilt)))
    assert risk(twin) < risk(EXAMPLE)
