import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analysis.errors import InputError
from analysis.probability import goodness
from analysis.probability.distributions import distribution
from analysis.probability.fitting import FAMILIES, fit, fit_many
from tests.support.shared import shared_paths

PEERS = {
    "normal": (stats.norm, {}),
    "lognormal": (stats.lognorm, {"floc": 0}),
    "weibull": (stats.weibull_min, {"floc": 0}),
    "gamma": (stats.gamma, {"floc": 0}),
    "exponential": (stats.expon, {"floc": 0}),
    "gumbel": (stats.gumbel_r, {}),
    "frechet": (stats.invweibull, {"floc": 0}),
}
SAMPLE = np.random.default_rng(1).gamma(2.5, 4, 150)
LEVELS = np.array([0.01, 0.5, 0.999])


@pytest.mark.parametrize("family", PEERS)
def test_fits_agree_with_scipy(family):
    peer, fixed = PEERS[family]
    theirs, ours = peer(*peer.fit(SAMPLE, **fixed)), fit(SAMPLE, family)
    assert ours.distribution.ppf(LEVELS) == pytest.approx(theirs.ppf(LEVELS), rel=1e-3)
    assert ours.log_likelihood >= theirs.logpdf(SAMPLE).sum() - 1e-9
    assert ours.aic == pytest.approx(2 * FAMILIES[family].parameters - 2 * theirs.logpdf(SAMPLE).sum())


@pytest.mark.parametrize("family", ["normal", "lognormal", "weibull", "gamma", "exponential"])
def test_values_under_the_resolution_agree_with_scipys_censored_fit(family):
    peer, fixed = PEERS[family]
    hidden = SAMPLE < 4
    theirs = peer(*peer.fit(stats.CensoredData(SAMPLE[~hidden], left=np.full(hidden.sum(), 4.0)), **fixed))
    ours = fit(np.where(hidden, 0, SAMPLE), family, resolution=4)
    assert ours.distribution.ppf(LEVELS) == pytest.approx(theirs.ppf(LEVELS), rel=1e-3)
    assert ours.log_likelihood == pytest.approx(theirs.logpdf(SAMPLE[~hidden]).sum() + hidden.sum() * theirs.logcdf(4))


@pytest.mark.parametrize("power", [0.01, 1, 6])
def test_weibull_by_moments_has_the_samples_moments(power):
    sample = SAMPLE**power
    fitted = fit(sample, "weibull", "moments").distribution
    assert (fitted.mean(), fitted.std()) == pytest.approx((sample.mean(), sample.std(ddof=1)))


def test_rounding_is_not_held_against_a_true_family():
    sample = np.random.default_rng(5).exponential(3, 400).round()
    assert fit(sample, "exponential", resolution=0.5).kolmogorov_smirnov.p_value < 0.01
    allowing = fit(sample, "exponential", resolution=0.5, step=1)
    for test in (allowing.chi_square, allowing.kolmogorov_smirnov, allowing.anderson_darling):
        assert test.p_value > 0.05


def test_zeros_are_taken_as_below_the_least_value_seen():
    assert fit([0, 0, 0.5, 1, 2, 4], "weibull").resolution == 0.5


@pytest.mark.parametrize(
    ("family", "method", "expected"),
    [
        ("gumbel", "moments", {"location": 27.827, "scale": 2.4923}),
        ("gumbel", "gringorten", {"location": 27.840, "scale": 2.5127}),
        ("gev", "mle", {"location": 27.891, "scale": 2.4209, "shape": -0.0017}),
    ],
)
def test_east_sale(family, method, expected):
    record = pd.read_csv(shared_paths("cases/east_sale_annual_wind.csv")[0])["value"]
    assert fit(record, family, method).parameters == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize("shape", [-0.3, 0.3])
def test_gev_agrees_with_scipy_and_a_heavy_tail_has_a_positive_shape(shape):
    sample = stats.genextreme.rvs(-shape, 30, 3, size=200, random_state=2)
    c, location, scale = stats.genextreme.fit(sample, -shape, loc=30, scale=3)
    ours = fit(sample, "gev")
    assert ours.parameters == pytest.approx({"shape": -c, "location": location, "scale": scale}, abs=1e-3)
    assert ours.converged


@pytest.mark.parametrize("size", [5, 10, 30])
def test_gev_is_never_worse_than_gumbel(size):
    samples = np.random.default_rng(size).gumbel(25, 3, (200, size)).round(1)
    gev, gumbel = (fit_many(samples, family).logpdf(samples.T).sum(axis=0) for family in ("gev", "gumbel"))
    assert (gev >= gumbel - 1e-9).all()


def test_a_gev_with_no_maximum_says_so():
    assert not fit([20, 27, 29, 29.8, 30, 30], "gev").converged


@pytest.mark.parametrize("family", FAMILIES)
def test_many_at_once_equal_one_at_a_time(family):
    samples = SAMPLE.reshape(3, 50)
    singly = [fit(row, family).distribution.isf(0.02) for row in samples]
    assert fit_many(samples, family).isf(0.02) == pytest.approx(singly, rel=1e-5)


def test_bootstrap_survives_resamples_of_one_value():
    assert np.isfinite(fit([1, 1, 2], "gumbel").bootstrap(100).isf(0.02)).all()


@pytest.mark.parametrize(("statistic", "name"), [("ks", "kolmogorov_smirnov"), ("ad", "anderson_darling")])
def test_tests_agree_with_scipys_refitting_simulation(statistic, name):
    sample = SAMPLE[:30]
    theirs = stats.goodness_of_fit(stats.norm, sample, statistic=statistic, n_mc_samples=2000, rng=0)
    # scipy's test takes the normal's deviation with n - 1.
    same = type(fit(sample, "normal").distribution)("normal", {"loc": sample.mean(), "scale": sample.std(ddof=1)})
    assert goodness.distances(sample[None], same)[statistic == "ad"][0] == pytest.approx(theirs.statistic)
    assert getattr(fit(sample, "normal"), name).p_value == pytest.approx(theirs.pvalue, abs=0.06)


def test_p_values_of_a_true_family_are_uniform_with_hidden_values():
    samples = np.random.default_rng(3).exponential(4, (60, 40))
    fits = [fit(sample, "exponential", resolution=1) for sample in samples]
    for name in ("kolmogorov_smirnov", "anderson_darling"):
        assert stats.kstest([getattr(each, name).p_value for each in fits], "uniform").pvalue > 0.01


def test_chi_square_merges_thin_bins_and_counts_fitted_parameters():
    ours = goodness.chi_square([1, 8, 20, 12, 6, 2, 1], [2, 9, 17, 13, 5, 3, 1], fitted=2)
    theirs = stats.chisquare([9, 20, 12, 9], [11, 17, 13, 9], ddof=2)
    assert (ours.statistic, ours.p_value, ours.degrees_of_freedom) == pytest.approx((*theirs, 1))
    assert fit(SAMPLE[:10], "gamma").chi_square.p_value is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1, 2, 3], "cauchy"), "no family 'cauchy'"),
        (([1, 2, 3, 4], "gev", "moments"), "cannot be fitted by 'moments'"),
        (([1, 2], "normal"), "at least 3"),
        (([1, np.nan, 3], "normal"), "1 missing"),
        (([1, -2, 3], "gamma"), "cannot hold -2"),
        (([0, 2, 3], "frechet"), "cannot hold 0"),
        (([2, 2, 2], "gumbel"), "all alike"),
    ],
)
def test_bad_samples_are_named(arguments, words):
    with pytest.raises(InputError, match=words):
        fit(*arguments)


@pytest.mark.parametrize("family", ["normal", "lognormal", "weibull", "gamma", "exponential"])
def test_the_survival_is_the_complement_of_the_distribution_and_undoes_its_inverse(family):
    many = distribution(family, mean=[3, 5], sd=[1, 4])
    x, rare = np.array([-np.inf, -1, 0, 0.5, 9, np.inf, np.nan])[:, None], np.array([[1e-15], [1e-4]])
    np.testing.assert_allclose(many.sf(x), 1 - many.cdf(x), atol=1e-14)
    np.testing.assert_allclose(many.sf(many.isf(rare)) / rare, 1)
