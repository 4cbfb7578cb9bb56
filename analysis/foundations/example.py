"""This module makes synthetic pull-out tests, because only the statistics of the published tests are known."""

import numpy as np

from analysis.arrays import Array
from analysis.foundations import copula
from analysis.foundations.inputs import MM, MODES, PUBLISHED_SOILS, PullOutTest, SoilSummary
from analysis.foundations.soils import Soil, from_summary

LABEL = "Synthetic"


def pairs_mm(soil: Soil, seed: int = 0) -> Array:
    """Return a soil's maximum and residual displacements as two rows, in mm.

    A soil without individual tests gets synthetic pairs drawn from its distributions. These are rounded to 0.01
    mm, and each residual displacement is capped at its maximum displacement.
    """
    if soil.modes["maximum"].fits:
        return np.array([soil.modes[mode].sample for mode in MODES])
    scores = copula.paired_scores(soil.correlation, (soil.tests,), np.random.default_rng([seed, soil.tests]))
    tables = (copula.quantile_table(soil.modes[mode].distribution) for mode in MODES)
    return np.minimum.accumulate(np.array(list(map(copula.at_scores, tables, scores))).round(2).clip(0, MM))


def synthetic_tests(summaries: tuple[SoilSummary, ...] = PUBLISHED_SOILS, seed: int = 0) -> tuple[PullOutTest, ...]:
    """Draw as many synthetic pull-out tests for each soil as its summary statistics state."""
    drawn = [
        (summary.soil, pair_m)
        for summary in summaries
        for pair_m in (pairs_mm(from_summary(summary, {}), seed) / MM).round(5).T.tolist()
    ]
    return tuple(
        PullOutTest(name=f"{LABEL} {index}", soil=soil, maximum_m=maximum_m, residual_m=residual_m)
        for index, (soil, (maximum_m, residual_m)) in enumerate(drawn, 1)
    )
