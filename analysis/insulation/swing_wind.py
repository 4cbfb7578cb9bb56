"""The wind that swings the strings in the check of the air gaps at power frequency."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from analysis.wind.averaging import as_gust
from analysis.wind.climate import Climate

RETURN_PERIOD_YEARS = 50


@dataclass(frozen=True, eq=False)
class SwingWind:
    """A 3-second gust at 10 m, taken as perpendicular to the line.

    It is the design wind or the 50-year wind of the `climate`. If the line has both, `milder_gust_ms` is the other one.
    """

    gust_ms: float
    climate: Climate | None = None
    is_design_wind: bool = True
    milder_gust_ms: float | None = None

    @property
    def name(self) -> str:
        """What a sentence calls this wind."""
        if self.is_design_wind:
            return "design wind"
        return f"{RETURN_PERIOD_YEARS}-year wind"


def yearly_exceedance(climate: Climate, gust_ms: float) -> float:
    """Return the probability that a storm of any type, from any direction, exceeds this gust in a year."""
    if np.isinf(gust_ms):
        return 0.0
    shares = [float(gusts.distribution.sf(gust_ms)) for storm in climate.storms for gusts in climate.all_round(storm)]
    if max(shares) >= 1:
        return 1.0
    return float(-np.expm1(np.log1p(-np.array(shares)).sum()))


def of_climate(climate: Climate) -> SwingWind:
    """Return the 50-year gust of all the storm types and directions together."""
    winds = [gusts.distribution for storm in climate.storms for gusts in climate.all_round(storm)]
    yearly = 1 / RETURN_PERIOD_YEARS

    def excess(gust_ms: float) -> float:
        return 1 - float(np.prod([wind.cdf(gust_ms) for wind in winds])) - yearly

    lowest_ms = max(float(wind.isf(2 * yearly)) for wind in winds)
    highest_ms = max(float(wind.isf(yearly / (2 * len(winds)))) for wind in winds)
    return SwingWind(brentq(excess, lowest_ms, highest_ms, xtol=1e-6), climate, is_design_wind=False)


def of_design(ten_minute_ms: float) -> SwingWind:
    """Return the gust of the towers' design wind."""
    return SwingWind(as_gust(ten_minute_ms, "ten_minutes"))


def more_severe(design: SwingWind, fifty_year: SwingWind) -> SwingWind:
    """Return the stronger of the two winds. It keeps the climate, which gives the probability of any gust."""
    if fifty_year.gust_ms > design.gust_ms:
        return replace(fifty_year, milder_gust_ms=design.gust_ms)
    return replace(design, climate=fifty_year.climate, milder_gust_ms=fifty_year.gust_ms)
