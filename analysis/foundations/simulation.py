"""A Monte Carlo simulation checks the calculated probabilities by drawing towers and counting rejections."""

import numpy as np
import pandas as pd
import scipy

from analysis.arrays import Mask
from analysis.foundations import copula
from analysis.foundations.assessment import FoundationsResult
from analysis.foundations.exceedance import log_limit
from analysis.foundations.inputs import MODES, FoundationsInputs
from analysis.foundations.soils import Soil
from analysis.results import labelled

TOWERS = 200_000
_BATCHES = 10
_FEWEST_EXPECTED = 10
_CHANCE_OF_FALSE_ALARM = 0.001


def simulate(result: FoundationsResult, towers: int = TOWERS, seed: int = 0) -> pd.DataFrame:
    """Return a table that compares the calculated and simulated probabilities per guy and per tower in each soil."""
    rng = np.random.default_rng(seed)
    rows = []
    for risk in result.risks:
        # The first guy of each tower stands for a guy, so that the trials are independent.
        failed = np.vstack(
            [_failed_guys(risk.soil, result.inputs, result.guys, towers // _BATCHES, rng) for _ in range(_BATCHES)]
        )
        for level, trials, point in (
            ("Guy", failed[:, 0], risk.per_guy),
            ("Tower", failed.any(axis=1), risk.per_tower),
        ):
            failures = int(trials.sum())
            expected = point.value * len(failed)
            test = scipy.stats.binomtest(failures, len(failed), point.value)
            if test.pvalue < _CHANCE_OF_FALSE_ALARM:
                check = "Differs"
            elif expected >= _FEWEST_EXPECTED:
                check = "Agrees"
            else:
                check = "Too rare to check"
            interval = test.proportion_ci()
            rows.append(
                {
                    "Soil": risk.soil.name,
                    "Level": level,
                    "Point value": point.value,
                    "Simulated": failures / len(failed),
                    "95 % band, low": interval.low,
                    "95 % band, high": interval.high,
                    "Check": check,
                }
            )
    table = pd.DataFrame(rows)
    table.attrs["probabilities"] = list(table.columns[2:-1])
    labels = {"Point value": "Calculated", "95 % band, low": "95 % CI, lower", "95 % band, high": "95 % CI, upper"}
    return labelled(table, labels)


def _failed_guys(soil: Soil, inputs: FoundationsInputs, guys: int, towers: int, rng: np.random.Generator) -> Mask:
    """Simulate towers, and return an array of shape (towers, guys) that is True where a limit is exceeded."""
    shared, own = (copula.paired_scores(soil.correlation, (towers, columns), rng) for columns in (1, guys))
    scores = np.sqrt(inputs.guy_correlation) * shared + np.sqrt(1 - inputs.guy_correlation) * own
    failed = np.zeros((towers, guys), bool)
    for mode, drawn in zip(MODES, scores, strict=True):
        centre, spread = log_limit(inputs.limits.mm(mode), inputs.limits.variation(mode))
        limit_mm = np.exp(centre + (spread * rng.standard_normal(drawn.shape) if spread else 0))
        failed |= copula.at_scores(copula.quantile_table(soil.modes[mode].distribution), drawn) > limit_mm
    return failed
