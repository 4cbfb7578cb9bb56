"""The four rating bases, the reconciliation with a declared rating, and the emergency ratings."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis import InputError, conductors, thermal
from analysis.capacity import basis, declared
from analysis.capacity.inputs import BASES
from analysis.capacity.limits import CLEARANCE
from analysis.rating.inputs import Period
from analysis.studies import capacity, outcomes, rating
from tests.support.app import evaluation_with
from tests.support.notes import codes, warning_codes, with_code

EXAMPLE = evaluation_with()
LINES = st.fixed_dictionaries(
    {
        "line.max_temperature_c": st.integers(55, 95),
        "line.section.ground_clearance_m": st.sampled_from([5, 7, 8.2, 9]),
        "line.terminal_limit_a": st.none() | st.integers(300, 700),
        "line.declared_rating_a": st.none() | st.integers(300, 900),
        "rating.risk": st.sampled_from([0.01, 0.05, 0.15]),
        "rating.period.daylight": st.sampled_from(["all", "night"]),
        "rating.static.wind_speed_ms": st.floats(0, 2),
    }
)


def example(changes):
    return EXAMPLE.of(EXAMPLE.scenario.updated(changes))


@settings(max_examples=10)
@given(LINES)
def test_every_basis_respects_the_clearance_and_terminal_limits(changes):
    for name in BASES:
        line = example(changes | {"capacity.basis": name})
        year = capacity.long_duration(line, line.scenario.rating.period if name == "annual" else Period())
        rating_a = capacity.governing_rating_a(line)
        assert rating_a <= (changes["line.terminal_limit_a"] or math.inf)
        clearance_c = year.limits.thermal[CLEARANCE].temperature_c
        if name == "deterministic":
            weather = thermal.Weather(**dict(line.scenario.rating.static), altitude_m=line.station().altitude_m)
            assert rating_a <= thermal.ampacity(conductors.get("Ibis"), weather, max_temperature_c=clearance_c)
        else:
            assert year.samples[CLEARANCE].point_shares(rating_a) <= line.scenario.sag.risk + 1e-9


@settings(max_examples=10)
@given(LINES, st.sampled_from(list(BASES)))
def test_the_steps_add_up_to_the_difference(changes, name):
    line = example(changes | {"capacity.basis": name})
    found = capacity.reconciliation(line)
    headline_a = outcomes.of_study(capacity.STUDY, line).headline.estimate.value
    start_a = changes["line.declared_rating_a"] or rating.rate(line).static_rating_a
    assert sum(step.change_a for step in found.steps) == pytest.approx(headline_a - start_a, abs=1e-6)
    assert all(step.change_a <= 0 for step in found.steps if step.key in ("clearance", "terminal"))


def test_the_wind_direction_step_ends_at_the_rating_of_a_straight_line():
    steps = {step.key: step for step in capacity.reconciliation(example({"rating.risk": 0.3})).steps}
    result = rating.evaluate(example({"rating.risk": 0.3}))
    assert steps["wind_direction"].rating_a == pytest.approx(result.reference.rating_a)
    assert steps["bends"].rating_a == result.rating_a.value < result.reference.rating_a


def test_the_wind_speed_step_ends_at_the_rating_in_a_crosswind():
    steps = {step.key: step for step in capacity.reconciliation(EXAMPLE).steps}
    assert steps["wind_speed"].rating_a == rating.rate(example({"rating.weather.attack_angle_deg": 90})).rating_a.value


def test_each_basis_agrees_with_the_table_that_defines_it():
    ratings_a = capacity.evaluate(EXAMPLE).summary.table("bases")["Current (A)"].tolist()
    seasonal = capacity.evaluate(EXAMPLE).summary.table("seasonal_ratings")
    assert ratings_a == [
        rating.rate(EXAMPLE).rating_a.value,
        seasonal.loc[seasonal["Duration"] == "Long", "Current (A)"].min(),
        rating.rate(EXAMPLE).static_rating_a,
        capacity.regimes(EXAMPLE)["Regime's current (A)"][0],
    ]
    criteria = capacity.criteria(EXAMPLE)
    year = capacity.long_duration(EXAMPLE)
    assert [basis.governing_rating_a(replace(criteria, basis=name), year) for name in BASES] == ratings_a


def test_the_basis_decides_the_check_and_the_released_figure_stays_annual():
    annual, worst = (
        outcomes.of_study(capacity.STUDY, example({"capacity.needed_mva": 117, "capacity.basis": name}))
        for name in ("annual", "worst_period")
    )
    assert (annual.checks[0].status, worst.checks[0].status) == ("marginal", "fail")
    assert worst.headline.estimate.value < annual.headline.estimate.value == worst.figures[0].estimate.value
    assert worst.result.summary.cards[0] is worst.headline
    assert "worst_period_lower" in codes(annual.notes) - codes(worst.notes)


def test_the_risk_at_the_declared_rating_is_the_thermal_risk_at_that_current():
    result = capacity.evaluate(example({"line.declared_rating_a": 650}))
    risk = rating.rate(example({"rating.current_a": 650})).risk.value
    assert result.summary.figure("declared_risk").estimate.value == risk
    assert result.summary.table("bases").iloc[-1, -1] == pytest.approx(100 * risk)
    assert "declared_rating" in warning_codes(result.notes)


@pytest.mark.parametrize(("text", "expected_a"), [("679", 679), ("1,29 kA", 1290), ("270,5 mva", 679), (" ", None)])
def test_a_declared_rating_is_typed_in_amperes_or_mva(text, expected_a):
    assert declared.parse(text, 230) == pytest.approx(expected_a)


def test_a_declared_rating_in_mva_needs_the_voltage():
    with pytest.raises(InputError, match="voltage"):
        declared.parse("250 MVA", None)


def test_the_emergency_temperature_follows_the_design_temperature():
    line = example({"line.max_temperature_c": 90, "capacity.short_by": "transient"})
    assert capacity.short_duration(line).transient.temperature_c == 105


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"line.terminal_limit_a": 300}, "terminal equipment"),
        ({"line.section.ground_clearance_m": 8.2}, "Ground clearance"),
        ({"capacity.factor": 1, "switched_off": ["sag"]}, "factor is 1"),
    ],
)
def test_an_emergency_rating_that_equals_the_normal_one_says_why(changes, cause):
    assert cause in with_code("emergency_equals_normal", capacity.evaluate(example(changes)).notes).finding


def test_a_higher_emergency_rating_needs_no_explanation():
    assert "emergency_equals_normal" not in codes(capacity.evaluate(example({"switched_off": ["sag"]})).notes)
