"""What must hold on any line, whatever the studies' models."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import linerisk
from analysis import conductors
from analysis.studies import conclusion, outcomes
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.lines import BY_DIAMETER, EXAMPLE, lines, stretches
from tests.support.notes import codes

QUADRATURE = 1e-6  # Two equal risks differ by this share, from the grids that they are summed on.


def heavier_loads(line, step):
    name = line.get("line.conductor_choice.name")
    wire = conductors.get(name)
    # One that is thicker but lighter, as all aluminium is, unloads the tower's legs.
    thicker = (other for other in map(conductors.get, BY_DIAMETER) if other.diameter_m > wire.diameter_m)
    larger = [other.name for other in thicker if other.mass_kg_m >= wire.mass_kg_m]
    return [
        {"line.conductor_choice.name": larger[int(step * (len(larger) - 1))]},
        {
            "line.conductor_choice.name": "custom",
            "line.conductor_choice.custom.diameter_m": wire.diameter_m * (1 + step),
        },
        {"line.bundle": line.get("line.bundle") + 1},
        {"line.span_m": line.get("line.span_m") * (1 + step)},
        {"line.tower_height_m": line.get("line.tower_height_m") * (1 + step)},
    ]


def risks(line):
    members = line.result("members")
    return line.result("wind").value, members.value, members.figures["Highest utilisation"].value


@settings(max_examples=25)
@given(lines, st.floats(0.002, 0.6))
def test_a_larger_diameter_bundle_span_or_height_never_lowers_failure_or_utilisation(line, step):
    before = risks(line)
    for change in heavier_loads(line, step):
        after = risks(line.updated(change))
        assert all(new >= old * (1 - QUADRATURE) for new, old in zip(after, before, strict=True)), change
        assert after[0] > before[0] or before[0] > 0.999, change


@settings(max_examples=10)
@given(lines, st.lists(stretches, min_size=1, max_size=4), stretches, st.integers(0, 7))
def test_route_bearing_wind_and_terrain_move_the_risks_only_as_they_should(line, route, added, place):
    def on(rows, **changes):
        return np.array(risks(line.updated({"line.stretches": rows, **changes}))[:2])

    before, (first, *rest) = on(route), route
    least, most = before * (1 - QUADRATURE), before * (1 + QUADRATURE)
    assert all(on([*route, added]) >= least)
    cut = [first | {"towers": 1}, first | {"towers": first["towers"] - 1}, *rest]
    assert on([row | {"azimuth_deg": row["azimuth_deg"] + 180} for row in cut[::-1]]) == pytest.approx(before)
    assert on([row | {"azimuth_deg": row["azimuth_deg"] + 0.2} for row in route]) == pytest.approx(before, rel=0.02)
    assert all(on([first | {"terrain": {"I": "II", "II": "III", "III": "IV"}[first["terrain"]]}, *rest]) <= most)
    if winds := line.get("wind.climate.typed"):
        winds[place % len(winds)]["mean_ms"] += 2
        assert all(on(route, **{"wind.climate.typed": winds}) >= least)


def price(line):
    return line.result("cost").figures["Initial"].value


@settings(max_examples=25)
@given(lines, st.floats(0.02, 0.3))
def test_whatever_makes_the_line_stronger_or_carry_more_has_a_price(line, step):
    def grown(path):
        return {path: line.get(path) * (1 + step)}

    whole = {"towers": line.get("line.towers"), "azimuth_deg": 0}
    wire = conductors.get(line.get("line.conductor_choice.name"))
    larger = next(
        other.name
        for other in map(conductors.get, conductors.names())
        if other.aluminium_area_m2 > (1.1 + step) * wire.aluminium_area_m2 and other.mass_kg_m > wire.mass_kg_m
    )
    steel = "line.tower.steel.forces" if line.get("line.tower.steel.forces") else "line.tower.steel.geometry.sections"
    size = "capacity_n" if steel.endswith("forces") else "thickness_m"
    changes = [
        *map(grown, ("line.tower.design_speed_ms", "line.max_temperature_c", "line.voltage_kv")),
        grown("line.tower.head.dimensions.arm_m"),
        {"line.tower.head.discs": 13},
        {"line.bundle": line.get("line.bundle") + 1},
        {"line.circuits": 2},
        {"line.conductor_choice.name": larger},
        {"line.stretches": [whole | {"design_speed_ms": 60}]},
        {steel: [row | {size: row[size] * (1 + step)} for row in line.get(steel)]},
    ]
    for change in changes:
        assert price(line.updated(change)) > price(line), list(change)
    typed, twin = line.updated({"line.tower.strength.mean_ratio": 1}), line.updated({"line.bundle": 3})
    assert price(typed.updated({"line.tower.strength.mean_ratio": 1 + step})) > price(typed)
    assert price(twin.with_new_towers()) > price(twin)


def test_a_larger_conductor_of_a_cheaper_kind_has_a_price():
    annealed = EXAMPLE.updated({"line.conductor_choice.name": "Drake/ACSS"}).with_new_towers()
    assert price(annealed.updated({"line.conductor_choice.name": "Cardinal"})) > price(annealed)


def test_raising_a_clamp_has_a_price():
    raised = [row | {"attachment_m": row["attachment_m"] + 1} for row in EXAMPLE.get("line.section.towers")]
    assert price(EXAMPLE.updated({"line.section.towers": raised})) > price(EXAMPLE)


@given(lines, st.integers(1, 2))
@example(EXAMPLE.updated({"line.conductor_choice.name": "Drake", "line.route.points": []}), 4)
def test_with_its_steel_as_the_source_one_tower_has_one_probability(line, bundle):
    one = line.updated({"line.towers": 1, "line.tower.strength.source": "steel", "line.bundle": bundle})
    one = one.updated({"strength.model.foundation_ratio": None})  # Only the wind study counts the foundations.
    assert one.result("members").value == pytest.approx(one.result("wind").value, rel=0.1)


@given(lines)
def test_a_bar_over_its_capacity_is_never_met(line):
    members = line.updated({"line.bundle": 2}).result("members")
    assert members.verdict == ("Not met" if members.figures["Highest utilisation"].value > 100 else "Met")


def test_a_stretch_with_no_terrain_has_the_lines():
    whole = linerisk.example().updated({"line.azimuth_deg": 90, "line.terrain": "IV"})
    cut = whole.updated({"line.stretches": [{"towers": 50, "azimuth_deg": 90}] * 2})
    assert cut.result("wind").value == pytest.approx(whole.result("wind").value)


def test_capacity_is_not_met_with_a_tension_over_its_limit():
    needing = linerisk.example().updated({"capacity.needed_mva": 80})
    assert needing.result("capacity").verdict == "Met"
    assert needing.updated({"line.stringing.strength_share": 0.35}).result("capacity").verdict == "Not met"


def test_a_verdict_says_what_it_assumes_and_what_disagrees():
    changes = {
        "line.section.ground": [],
        "line.section.obstacles": [],
    }
    changes["line.route"] = EXAMPLE.get("line.route") | {"name": "LT 345 kV A - B"}
    towers = [each | {"ground_m": each["ground_m"] + 2000} for each in EXAMPLE.get("line.section.towers")]
    evaluation = evaluation_with(changes | {"line.section.towers": towers}, synthetic.station_files())
    found = outcomes.of_all_studies(evaluation)
    assert "the weather of a station over 100 km away" in conclusion.sentence(found)
    assert "route_voltage" in codes(found[0].warnings)
    assert "altitude_differs" in codes(found[0].warnings)


@pytest.mark.parametrize(("dead_n", "wind_n"), [(-1.3e5, 3e4), (-2e5, 0), (-2e5, -1e3)])
def test_a_bar_that_its_weight_overloads_fails_the_tower_in_both_studies(dead_n, wind_n):
    rows = [
        {"bar": name, "capacity_n": 1e5, "dead_n": dead, "wind_n": wind}
        for name, dead, wind in (("a", -1e4, -8e4), ("x", dead_n, wind_n))
    ]
    alone = {"line.route.points": [], "line.azimuth_deg": 90, "line.towers": 1}
    line = linerisk.example().updated({**alone, "line.tower.steel.source": "forces", "line.tower.steel.forces": rows})
    members, wind = line.result("members"), line.result("wind")
    assert members.value > 0.5
    assert wind.value == pytest.approx(members.value, rel=0.1)


def test_wind_is_not_met_on_steel_with_a_bar_over_its_capacity():
    wind = linerisk.example().updated({"line.conductor_choice.name": "Hawk", "wind.target": 0.1}).result("wind")
    assert wind.high < 0.1
    assert wind.verdict == "Not met"


def test_wind_says_so_when_the_towers_do_not_fit_the_route():
    assert not any("the route is" in note for note in linerisk.example().result("wind").notes)
    assert any("the route is" in note for note in linerisk.example().updated({"line.towers": 280}).result("wind").notes)


def test_guyed_towers_in_no_tested_soil_are_named_and_not_judged():
    found = (
        linerisk.example().updated({"line.tower.guys.towers": [{"soil": "Argila", "towers": 60}]}).result("foundations")
    )
    assert found.verdict == "Not judged"
    assert "Argila" in " ".join(found.notes)
