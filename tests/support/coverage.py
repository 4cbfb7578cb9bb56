"""How often a 95 % band holds the truth, on synthetic hourly series with lag-one correlation 0.97."""

import numpy as np
import pandas as pd
from scipy import special

from analysis.probability import resampling
from analysis.probability.empirical import HourlySample
from tests.support.synthetic import persistent_noise


def band_coverage(scheme, trials, risk=0.05, years=5):
    times = pd.date_range("2015-01-01", periods=8760 * years, freq="h")
    hours, rng, held = np.arange(len(times)), np.random.default_rng(2015), 0
    plan = resampling.plan(times, scheme)
    for _ in range(trials):
        band = HourlySample.of(persistent_noise(rng, len(times)), hours, plan).share_below(special.ndtri(risk))
        held += band.low <= risk <= band.high
    return held / trials
