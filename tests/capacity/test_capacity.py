import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linerisk
from analysis import InputError, conductors, thermal
from analysis.capacity.inputs import Regimes
from analysis.capacity.short import regulators_factor
from analysis.studies import capacity, outcomes, sag
from tests.support import synthetic
from tests.support.app import evaluation_with
from tests.support.lines import EXAMPLE

BARE = linerisk.new({"line.conductor_choice.name": "Grosbeak", "rating.current_a": 500}).with_station(
    synthetic.station_files()
)
LOW = {"line.section.ground_clearance_m": 8.2}


@settings(max_examples=6)
@given(
    st.sampled_from(["Ibis", "Linnet", "Ibis/ACSS", "Hawk"]),
    st.integers(55, 95),
    st.floats(5, 9),
    st.none() | st.floats(300, 900),
    st.sampled_from(["factor", "transient"]),
)
def test_capacity_is_the_least_of_its_limits(name, design_c, clearance_m, terminal_a, short_by):
    changes = {"conductor_choice.name": name, "max_temperature_c": design_c, "terminal_limit_a": terminal_a}
    changes["section.ground_clearance_m"] = clearance_m
    line = EXAMPLE.updated({f"line.{path}": value for path, value in changes.items()} | {"capacity.short_by": short_by})
    found, allowed = line.result("capacity"), line.result("sag").figures["Allowed current"]
    assert found.value == min(line.result("rating").figures["Rating"].value, allowed.value, terminal_a or math.inf)
    assert found.low <= found.value <= found.high
    assert found.figures["Power"].value == pytest.approx(3**0.5 * 138e3 * found.value / 1e6)
    eight = found.tables["Capacities"]["Current (A)"].to_numpy()
    assert len(eight) == 8
    assert all(eight[1::2] >= eight[::2] - 0.01)
    assert eight.max() <= (terminal_a or math.inf)


def test_every_table_keeps_to_the_terminal_equipment():
    for name, table in capacity.handed_in(evaluation_with({"line.terminal_limit_a": 520})).items():
        amperes = table.filter(regex=r"\(A\)$|^\d+$")
        assert name in ("Limits", "Reconciliation") or amperes.max(axis=None) == 520, name


def test_a_period_is_held_to_the_clearance_of_its_own_hours():
    months = {"rating.period.months": [4, 5, 6, 7, 8, 9], "rating.period.daylight": "day"}
    allowed_a = EXAMPLE.updated(LOW | months).result("sag").figures["Allowed current"].value
    found = EXAMPLE.updated(LOW).result("capacity")
    assert "limited by the clearance of span" in found.sentence
    assert found.tables["Capacities"]["Current (A)"][:2].tolist() == [allowed_a] * 2
    rows = capacity.by_period(evaluation_with(LOW | {"rating.table.periods": "halves"})).rows
    assert rows["Rating (A)"][0] == allowed_a


def test_the_factor_carries_the_risk_that_thermal_rating_gives_for_its_current():
    line = BARE.updated({"line.max_temperature_c": 60, "capacity.summer_months": [1, 2]})
    long, short = (line.result("capacity").tables["Capacities"].iloc[row] for row in (0, 1))
    assert short["Current (A)"] == pytest.approx(1.26 * long["Current (A)"])
    held = {"rating.current_a": short["Current (A)"], "rating.period": {"months": [1, 2], "daylight": "day"}}
    assert short.iloc[-1] == pytest.approx(100 * line.updated(held).result("rating").value)
    assert [regulators_factor(design_c) for design_c in (50, 75, 90, 150)] == [1.42, 1.17, 1.12, 1]
    with pytest.raises(InputError, match="Leave some for winter"):
        line.updated({"capacity.summer_months": list(range(1, 13))}).result("capacity")


def test_the_entered_clearance_is_complete_and_the_other_nbr_5422_conditions_require_less():
    hot = {f"capacity.regimes.{name}": 100 for name in Regimes.model_fields}
    changes = hot | {"line.section.ground_clearance_m": 8.5}
    table = capacity.regimes(evaluation_with(changes))
    for at_c, margin_m in zip(table["At (°C)"], (0, -0.3, -0.3, -0.9), strict=True):
        state = sag.evaluate(evaluation_with(changes | {"sag.temperature_c": at_c})).chosen
        assert state.clearances.margin_m.min() == pytest.approx(margin_m, abs=0.02)


def test_the_examples_nominal_regime_meets_both_its_conditions():
    table = capacity.regimes(evaluation_with())
    assert table["Regime's current (A)"][0] == table["Current (A)"][:2].min() == pytest.approx(525, abs=0.5)


def test_ratings_by_air_temperature_are_the_heat_balance():
    evaluation = evaluation_with({"capacity.air_steps": "fahrenheit"})
    table = capacity.by_air_temperature(evaluation).set_index(["Air (°F)", "Hours"])
    night = thermal.Weather(air_temperature_c=35, wind_speed_ms=0.6, altitude_m=evaluation.station().altitude_m)
    assert table.loc[(95, "Night"), "Long (A)"] == pytest.approx(
        thermal.ampacity(conductors.get("Ibis"), night, max_temperature_c=75)
    )
    assert np.all(np.diff(table.xs("Day", level="Hours")["Long (A)"]) < 0)


def test_a_shorter_emergency_allows_more():
    assert np.all(np.diff(capacity.by_duration(evaluation_with())["Current (A)"][2:]) > 0)


def test_a_clearance_that_is_missing_or_indicative_never_passes_as_assessed():
    asked = {"line.voltage_kv": 230, "capacity.needed_mva": 100}
    assert BARE.result("capacity").sentence.endswith("Ground clearance was not checked.")
    assert BARE.updated(asked).result("capacity").verdict == "Not judged"
    assert BARE.updated(asked | {"capacity.needed_mva": 900}).result("capacity").verdict == "Not met"
    flat = EXAMPLE.updated({"line.section.ground": [], "capacity.needed_mva": 1}).result("capacity")
    assert "was not checked" in flat.sentence
    assert flat.verdict != "Met"


def test_it_is_judged_only_once_an_mva_is_needed():
    assert "capacity" not in [each.study.key for each in outcomes.of_all_studies(evaluation_with())]
    verdicts = [EXAMPLE.updated({"capacity.needed_mva": mva}).result("capacity").verdict for mva in (None, 100, 140)]
    assert verdicts == ["Not judged", "Met", "Not met"]
    too_low = EXAMPLE.updated({"capacity.needed_mva": 100, "line.section.ground_clearance_m": 20}).result("capacity")
    assert (too_low.value, too_low.verdict) == (0, "Not met")


def test_a_tension_over_its_limit_fails_the_rating_without_ground_data():
    line = EXAMPLE.corrected({"line.section.ground": [], "capacity.needed_mva": 80})
    taut = line.corrected({"line.stringing.strength_share": 0.35})
    assert "sag_limits" not in line.result("capacity").checks
    assert taut.result("capacity").checks["sag_limits"].expected_status == "fail"
