"""The footing resistances of a line's towers, as a sample in which every value has the same weight."""

import numpy as np
from scipy.special import ndtri

from analysis.arrays import Array
from analysis.line.insulation import LineInsulation

TYPICAL_MEDIAN_OHM = 15.0
_QUANTILES = 500


def resistances_ohm(facts: LineInsulation) -> Array:
    """Return the listed resistances in order, or evenly spaced quantiles of the lognormal distribution.

    Footings that the works improve have their new resistance.
    """
    if facts.footings:
        values_ohm = np.array([footing.resistance_ohm for footing in facts.footings])
    else:
        normal = ndtri((np.arange(_QUANTILES) + 0.5) / _QUANTILES)
        values_ohm = (facts.footing_ohm or TYPICAL_MEDIAN_OHM) * np.exp(facts.footing_log_deviation * normal)
    return np.asarray(np.minimum(values_ohm, facts.improved_footing_ohm or np.inf))


def halvings(old: LineInsulation, new: LineInsulation) -> Array:
    """Return how many times the works halve the footing resistance, for an even sample of the towers.

    The towers are paired by the rank of their resistance, so a list can be compared with a distribution.
    """
    before_ohm = np.sort(resistances_ohm(old))
    after_ohm = np.sort(resistances_ohm(new))
    count = max(len(before_ohm), len(after_ohm))
    ranks = (np.arange(count) + 0.5) / count
    ratios = before_ohm[(ranks * len(before_ohm)).astype(int)] / after_ohm[(ranks * len(after_ohm)).astype(int)]
    return np.asarray(np.maximum(np.log2(ratios), 0))
