import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analysis.probability import resampling
from analysis.probability.bootstrap import describe
from analysis.probability.empirical import HourlySample
from tests.support.coverage import band_coverage


def sample_of(values, scheme="blocks", start="2020-01-01", **options):
    times = pd.date_range(start, periods=len(values), freq="h")
    return HourlySample.of(values, np.arange(len(values)), resampling.plan(times, scheme, **options))


def test_blocks_hold_the_truth_where_single_hours_do_not():
    assert band_coverage("blocks", trials=200)[0] >= 0.91
    assert band_coverage("hours", trials=50)[0] < 0.5


def test_every_replicate_keeps_each_months_weight():
    plan = resampling.plan(pd.date_range("2020-01-01", "2023-12-31 23:00", freq="h"))
    for month in range(1, 13):
        np.testing.assert_allclose(plan.weights[:, plan.stratum_of_block == month].sum(axis=1), 8)


def test_single_hours_agree_with_scipys_bootstrap():
    values = np.random.default_rng(1).gamma(3, size=2000)
    sample = sample_of(values, "hours", replicates=4000)
    mean, deviation = sample.mean_and_deviation()
    for ours, statistic in ((mean, np.mean), (deviation, np.std), (sample.quantile(0.5), np.median)):
        errors = describe(ours.value, ours.replicates)
        for method, interval in (("percentile", errors.percentile), ("basic", errors.pivotal)):
            peer = stats.bootstrap((values,), statistic, n_resamples=2000, method=method, rng=2)
            assert errors.standard_error == pytest.approx(peer.standard_error, rel=0.1)
            assert interval == pytest.approx(tuple(peer.confidence_interval), abs=0.35 * peer.standard_error)


@given(st.integers(1, 9000), st.sampled_from(["blocks", "years", "hours"]), st.floats(0.001, 0.9), st.integers(1, 28))
def test_any_record_gives_ordered_finite_bands(hours, scheme, share, first_day):
    values = np.random.default_rng(hours).normal(size=hours).round(1)
    sample = sample_of(values, scheme, f"2020-11-{first_day}", replicates=200)
    risk, level = sample.share_below(0.05), sample.quantile(share)
    assert 0 <= risk.low <= risk.value == np.mean(values < 0.05) <= risk.high <= 1
    assert values.min() <= level.low <= level.value <= level.high <= values.max()
    assert np.mean(values < level.value) <= share + 1e-9


def test_one_block_claims_no_band():
    risk = sample_of(np.arange(24.0)).share_below(12)
    assert (risk.low, risk.high) == (0, 1)


def test_the_evening_before_a_utc_year_is_no_year_of_its_own():
    local = pd.date_range("2019-12-31 21:00", "2020-12-31 20:00", freq="h").append(
        pd.date_range("2021-12-31 21:00", "2022-12-31 20:00", freq="h")
    )
    assert np.bincount(resampling.plan(local, "years").block_of_hour).tolist() == [8784, 8760]
