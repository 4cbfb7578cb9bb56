"""The closed forms of the distributions, against scipy.stats."""

import numpy as np
import pytest
from scipy import stats

from analysis.probability.distributions import Distribution, distribution

PEERS = {
    "normal": stats.norm,
    "lognormal": stats.lognorm,
    "gumbel": stats.gumbel_r,
    "weibull": stats.weibull_min,
    "exponential": stats.expon,
}


@pytest.mark.parametrize("family", PEERS)
def test_closed_forms_agree_with_scipy(family):
    ours = distribution(family, mean=[3, 5], sd=[1, 4])
    peer = PEERS[family](**ours.parameters)
    x = np.array([-np.inf, -1, 0, 0.5, 9, 60, np.inf, np.nan])[:, None]
    np.testing.assert_allclose(ours.cdf(x), peer.cdf(x), rtol=1e-13)
    np.testing.assert_allclose(ours.std(), peer.std(), rtol=1e-13)
    for probability in (-0.1, 0, 1e-300, 1e-9, 0.3, 1 - 1e-12, 1, 1.1, np.nan):
        np.testing.assert_allclose(ours.isf(probability), peer.isf(probability), rtol=1e-13)


def test_an_invalid_scale_gives_nan_as_in_scipy():
    invalid = Distribution("gumbel", {"loc": 1.0, "scale": -2.0})
    assert np.isnan([invalid.cdf(1), invalid.isf(0.5)]).all()


def test_a_gumbel_sample_is_the_one_that_scipy_draws_from_the_same_seed():
    ours = distribution("gumbel", mean=26, sd=4)
    peer = stats.gumbel_r.rvs(**ours.parameters, size=(20, 3), random_state=np.random.default_rng(1))
    np.testing.assert_array_equal(ours.sample((20, 3), rng=np.random.default_rng(1)), peer)
