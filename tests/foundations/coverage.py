"""This module measures how often a soil's confidence interval contains the true risk, on synthetic tests."""

import numpy as np
from scipy import stats

from analysis.foundations import risk, soils
from analysis.foundations.inputs import Evidence, PullOutTest

LIMIT_MM = 25
# Each with a mean of 5 mm.
TRUTHS = {
    "exponential": stats.expon(scale=5),
    "gamma of shape 1.25": stats.gamma(1.25, scale=4),
    "lognormal of variation 1": stats.lognorm(np.sqrt(np.log(2)), scale=5 / np.sqrt(2)),
}


def coverage(truth, size, trials, across_families=True):
    """Return the share of intervals that contain the truth, and the median ratio of upper limit to estimate."""
    rng, held, reach = np.random.default_rng(size), [], []
    for _ in range(trials):
        residual_mm = truth.rvs(size, random_state=rng).round(2)
        maximum_mm = (residual_mm + rng.gamma(4, 1.5, size)).round(2)
        tests = [
            PullOutTest(soil="I", maximum_m=a / 1e3, residual_m=b / 1e3)
            for a, b in zip(maximum_mm, residual_mm, strict=True)
        ]
        (soil,) = soils.fit_soils(Evidence(source="tests", tests=tests), (), across_families).soils
        band = risk.banded(risk.mode_exceedance(soil.modes["residual"], np.array([LIMIT_MM]), 0)[0])
        held.append(band.low <= truth.sf(LIMIT_MM) <= band.high)
        reach.append(band.high / max(band.value, 1e-20))
    return np.mean(held), np.median(reach)
