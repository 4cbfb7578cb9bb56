from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from analysis import probability
from analysis.line.stretches import Stretch
from analysis.studies import wind
from analysis.wind import failure, sweeps
from analysis.wind.inputs import SectorWind, StormModel
from analysis.wind.line_risk import FailureSpeed, TowerDesignWind
from tests.support.app import TYPED_CLIMATE, TYPED_STRENGTH, evaluation_with
from tests.support.storms import design_in, leg

GUSTS = probability.distribution("gumbel", mean=24, sd=5)
TOWERS = failure.TowerGroups(20, "II", 40, 54)
MODEL = StormModel()
BOTH_STORMS = {
    "wind.climate.source": "typed",
    "wind.climate.typed": (
        SectorWind(storm="extratropical", mean_ms=20, deviation_ms=3),
        SectorWind(storm="thunderstorm", mean_ms=18, deviation_ms=4),
    ),
}


def annual(variation, correlation, storm="extratropical", model="directional"):
    """Of `TOWERS` in `GUSTS`."""
    changes = {"climate.source": "typed", "climate.typed": [{"storm": storm, "mean_ms": 24, "deviation_ms": 5}]}
    changes |= {"storms.averaging_time_s": 54, "storms.model": model, "strength.correlation": correlation}
    design = design_in(changes, (leg(20, 0),))
    return replace(
        design, built=TowerDesignWind(40, "acting", 350, 30), strength=FailureSpeed(1, variation)
    ).probability()


def result_with(changes):
    return wind.evaluate(evaluation_with(TYPED_STRENGTH | changes))


@pytest.mark.parametrize("correlation", [0, 0.5, 1])
def test_the_integral_agrees_with_simulating_years_tower_by_tower(correlation):
    rng = np.random.default_rng(1)
    years = 300_000
    peak = failure.storm_peak(TOWERS, MODEL)
    loads = GUSTS.sample((years, 1), rng=rng) * rng.gumbel(peak.location, peak.scale, (years, 20))
    scores = np.sqrt(correlation) * rng.standard_normal((years, 1)) + np.sqrt(1 - correlation) * rng.standard_normal(
        (years, 20)
    )
    share = (loads > probability.distribution("lognormal", mean=40, sd=7.6).from_normal(scores)).any(axis=1).mean()
    for model in ("directional", "published"):
        assert annual(0.19, correlation, model=model) == pytest.approx(share, abs=3 * np.sqrt(share / years))


@pytest.mark.parametrize("variation", [0.002, 0])
def test_a_strength_with_no_scatter_gives_the_deterministic_integral(variation):
    peak = failure.storm_peak(TOWERS, MODEL)
    exact, _ = integrate.quad(
        lambda v: -GUSTS.pdf(v) * np.expm1(-20 * np.exp((peak.location - 40 / v) / peak.scale)), 5, 150
    )
    assert annual(variation, 1, model="published") == pytest.approx(exact, rel=0.001)
    assert annual(variation, 1) == pytest.approx(exact, rel=0.005)
    cells = 1 + 19 * 350 / 2000
    gust_ms = 40 / failure.thunderstorm_factor(TOWERS, MODEL)
    assert annual(variation, 1, "thunderstorm") == pytest.approx(1 - GUSTS.cdf(gust_ms) ** cells, rel=0.001)


def test_published_thunderstorms_strike_towers_independently_and_add_to_the_other_storms():
    result = result_with(BOTH_STORMS | {"wind.storms.model": "published"})
    towers = failure.TowerGroups(1, "II", result.design.mean_strength_ms(), result.design.averaging_time_s)
    strength = probability.distribution("lognormal", mean=towers.mean_strength_ms, sd=0.19 * towers.mean_strength_ms)
    gusts = probability.distribution("gumbel", mean=18, sd=4)
    factor = failure.thunderstorm_factor(towers, MODEL)
    one, _ = integrate.quad(lambda r: strength.pdf(r) * gusts.sf(r / factor), 5, 150)
    extratropical, thunderstorm, total = result.summary.table("by_storm")["Per year"]
    assert thunderstorm == pytest.approx(1 - (1 - one) ** 100, rel=0.001)
    assert total == pytest.approx(1 - (1 - extratropical) * (1 - thunderstorm))


@settings(max_examples=10)
@given(st.integers(1, 99), st.floats(0, 360), st.sampled_from([{}, BOTH_STORMS]))
def test_cutting_a_straight_line_in_two_changes_nothing(first, bearing, climate):
    halves = (Stretch(towers=first, azimuth_deg=bearing), Stretch(towers=100 - first, azimuth_deg=bearing))
    whole, cut = (
        result_with({"line.azimuth_deg": bearing, "line.stretches": rows, **climate}) for rows in ((), halves)
    )
    assert cut.annual.value == pytest.approx(whole.annual.value, rel=1e-6)


@settings(max_examples=25)
@given(
    st.floats(10, 100),
    st.floats(0, 0.5),
    st.integers(10, 10_000),  # Fewer towers would leave only a fraction of one on each leg of the route.
    st.sampled_from(["I", "II", "V"]),
    st.floats(20, 2500),
)
def test_any_line_gives_an_ordered_band_and_independent_towers_fail_no_less(speed, variation, towers, terrain, span):
    changes = {"line.tower.design_speed_ms": speed, "line.tower.strength.variation": variation, "line.towers": towers}
    result = result_with({**changes, "line.terrain": terrain, "line.span_m": span})
    shared, independent = (figure.estimate.value for figure in result.summary.figures[2:4])
    assert 0 <= result.annual.low <= result.annual.value <= result.annual.high <= 1
    assert shared <= independent * (1 + 1e-6)


@pytest.mark.parametrize("source", ["typed", "steel"])
def test_the_solved_design_speed_just_meets_the_target(source):
    changes = {"wind.target": 0.0005, "line.tower.strength.source": source}
    speed = wind.design_speed_for_target(evaluation_with(changes))
    found, weaker = (result_with(changes | {"line.tower.design_speed_ms": each}) for each in (speed, speed - 0.1))
    assert found.annual.value <= 0.0005 < weaker.annual.value


def test_a_design_speed_means_the_same_as_a_gust_and_as_a_mean():
    as_gust = result_with({"line.tower.design_speed_ms": 30 / 0.69, "line.tower.design_basis": "gust"})
    assert as_gust.annual.value == pytest.approx(result_with({}).annual.value)


def test_the_averaging_time_of_the_camaqua_line():
    assert result_with(
        {"line.tower.built_for.span_m": 457, "line.tower.built_for.height_m": 26}
    ).design.averaging_time_s == pytest.approx(0.57 * 90 + 0.43 * 5)


def test_the_drawn_load_and_strength_overlap_by_the_annual_probability():
    result = result_with(TYPED_CLIMATE)
    drawn = sweeps.load_and_strength(result)
    step = np.diff(drawn.speeds_ms)[0]
    weaker = (np.cumsum(drawn.strength) - drawn.strength / 2) * step
    assert (drawn.loads["mixed"] * weaker).sum() * step == pytest.approx(result.annual.value, rel=0.02)
