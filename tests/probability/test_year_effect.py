import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from analysis.probability import hour_weights, resampling, year_effect
from analysis.probability.empirical import HourlySample
from tests.support.coverage import band_coverage


def sample_of(values, start="2021-01-01"):
    times = pd.date_range(start, periods=len(values), freq="h")
    return HourlySample.of(values, np.arange(len(values)), resampling.plan(times, replicates=400, year_effect=True))


def reach(values):
    """Half the width of the 5 % quantile's band."""
    band = sample_of(values).quantile(0.05)
    return (band.high - band.low) / 2


def test_the_band_holds_on_synthetic_years_that_differ_where_days_alone_do_not():
    assert band_coverage("blocks", 60, years=2, year_effect=True)[0] >= 0.91
    assert band_coverage("blocks", 100, years=2, year_effect=True, year_spread=year_effect.NETWORK_SPREAD)[0] >= 0.91
    assert band_coverage("blocks", 60, years=2, year_spread=0.2)[0] < 0.85


def test_one_year_of_normal_hours_has_students_band():
    expected = year_effect.NETWORK_SPREAD * stats.t.ppf(0.975, year_effect.NETWORK_YEARS)
    assert reach(np.random.default_rng(0).normal(size=8760)) == pytest.approx(expected, rel=0.08)


def test_like_years_narrow_the_band_and_unlike_ones_widen_it():
    hours = np.random.default_rng(1).normal(size=6 * 8760)
    assert reach(hours) < 0.5 * reach(hours[:8760])
    assert reach(hours + np.repeat([0, 0.8], 3 * 8760)) > reach(hours[:8760])


def test_seasons_are_not_taken_for_years_that_differ():
    seasons = 2 * np.cos(2 * np.pi * np.arange(8760) / 8760) + np.random.default_rng(2).normal(size=8760)
    whole, straddling = (sample_of(seasons, start).quantile(0.05) for start in ("2021-01-01", "2021-07-01"))
    assert straddling.high - straddling.low == pytest.approx(whole.high - whole.low, rel=0.15)


def test_years_in_a_row_are_worth_what_their_covariance_says():
    apart = np.abs(np.subtract.outer(range(7), range(7)))
    assert year_effect.independent_years(7) == pytest.approx(1 / np.mean(year_effect.PERSISTENCE**apart))


def test_a_shift_moves_a_lognormal_mean_by_its_exponential():
    falling, shifts = np.exp(-special.ndtri((np.arange(50_000) + 0.5) / 50_000)), np.array([-0.4, 0, 0.4])
    means = year_effect.shifted_means(falling, np.ones(len(falling)), shifts)
    np.testing.assert_allclose(means, np.exp(0.5 + shifts), rtol=0.005)


@given(st.integers(1, 20_000), st.floats(0.001, 0.9), st.floats(0, 0.9))
def test_any_gappy_record_gives_numpys_weighted_figures_inside_ordered_bands(size, share, lost):
    rng = np.random.default_rng(size)
    times = pd.date_range("2020-11-20", periods=size, freq="h")
    times = times[np.append(True, rng.random(size - 1) > lost * (times.hour[1:] < 9))]
    values, weight = rng.normal(size=len(times)).round(1), hour_weights.weigh(times)
    plan = resampling.plan(times, replicates=200, year_effect=True)
    sample = HourlySample.of(values, np.arange(len(times)), resampling.Plan(**vars(plan) | {"hour_weight": weight}))
    risk, level = sample.share_below(0.05), sample.quantile(share)
    assert risk.value == pytest.approx(np.average(values < 0.05, weights=weight))
    assert level.value == np.quantile(values, share + 1e-12, weights=weight, method="inverted_cdf")
    assert 0 <= risk.low <= risk.value <= risk.high <= 1
    assert values.min() <= level.low <= level.value <= level.high <= values.max()


def test_whole_years_weigh_alike_and_a_month_held_twice_weighs_half():
    assert set(hour_weights.weigh(pd.date_range("2019-01-01", "2021-12-31 23:00", freq="h"))) == {1}
    times = pd.date_range("2021-01-01", "2022-01-31 23:00", freq="h")
    np.testing.assert_allclose(hour_weights.weigh(times), np.where(times.month == 1, 1, 2))


def test_a_few_stray_hours_do_not_stand_for_their_month():
    assert set(hour_weights.weigh(pd.date_range("2020-12-31 21:00", "2021-03-31 23:00", freq="h"))) == {1}
