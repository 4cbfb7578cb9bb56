"""How often lightning strikes a line, how strong it is, and what the insulation withstands (IEEE Std 1243)."""

import numpy as np

from analysis.arrays import Array, Values

# The flashover voltage of one metre of insulation in standard air, 2 µs and 6 µs after the stroke begins.
STRENGTH_2_US_KV_M = 820
STRENGTH_6_US_KV_M = 585
_MEDIAN_CURRENT_KA = 31


def flash_density(thunder_days: float) -> float:
    """Return the flashes to ground per km² a year, from the number of thunder days in a year."""
    return float(0.04 * thunder_days**1.25)


def flashes_to_line(density: float, height_m: float, width_m: float) -> float:
    """Return the flashes that a line collects per 100 km a year, by Eriksson's formula."""
    return float(density * (28 * height_m**0.6 + width_m) / 10)


def exceedance(current_ka: Values) -> Array:
    """Return the probability that the crest current of a first stroke exceeds this value."""
    return np.asarray(1 / (1 + (np.maximum(current_ka, 0) / _MEDIAN_CURRENT_KA) ** 2.6))
