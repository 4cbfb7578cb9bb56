"""This module finds strong gusts that the neighbouring readings do not support."""

import numpy as np
import pandas as pd

from analysis.arrays import Array, Mask
from analysis.stations.variables import AIR, GUST, SPEED, THUNDER

STRONG_MS = 20.0
_EXTREME_MS = 45.0
_MAX_RATIO_TO_NEIGHBOURS = 2.5
_MAX_RATIO_TO_MEAN = 10.0
_USUAL_GUST_FACTOR = 1.5
_OUTFLOW_COOLING_C = 2.0


def suspects(readings: pd.DataFrame, dead: Mask) -> pd.DataFrame:
    """Return the `gust_ms` and the `reason` of each suspect gust, indexed by its hour.

    `dead` marks the hours in which the anemometer was dead or stuck. A storm's gust is as sudden as a sensor fault, but
    it brings thunder or cold air with it.
    """
    strong = (readings[GUST] >= STRONG_MS).to_numpy()
    stamps = pd.DatetimeIndex(readings.index[strong])
    before, now, after = (readings.reindex(stamps + pd.Timedelta(hours=shift)) for shift in (-1, 0, 1))

    def column(hours: pd.DataFrame, name: str) -> Array:
        """Return one variable of these hours as an array."""
        return hours[name].to_numpy()

    gust_ms = column(now, GUST)
    was_dead = dead[strong]
    mean_ms = np.fmax.reduce([column(hours, SPEED) for hours in (before, now, after)])
    # A gust near the turn of the hour is logged in both hours, and cannot vouch for itself.
    adjacent_gusts_ms = [
        np.where(column(hours, GUST) == gust_ms, np.nan, column(hours, GUST)) for hours in (before, after)
    ]
    around_ms = np.fmax.reduce([*adjacent_gusts_ms, _USUAL_GUST_FACTOR * mean_ms])
    cooling_c = column(before, AIR) - np.fmin(column(now, AIR), column(after, AIR))
    thunder = np.fmax.reduce([column(hours, THUNDER) for hours in (before, now, after)])
    has_storm = ((cooling_c >= _OUTFLOW_COOLING_C) | (thunder > 0)) & (gust_ms < _EXTREME_MS)
    is_alone = gust_ms > _MAX_RATIO_TO_NEIGHBOURS * around_ms
    is_windless = gust_ms > _MAX_RATIO_TO_MEAN * mean_ms

    def reason(row: int) -> str:
        """Explain why the strong gust in this row is suspect."""
        if was_dead[row]:
            return "The anemometer was dead or stuck at the time of this gust."
        if is_alone[row]:
            evidence = f"The neighbouring readings suggest a gust of at most {around_ms[row]:.1f} m/s."
        else:
            evidence = f"The mean wind speed around this gust is at most {mean_ms[row]:.1f} m/s."
        if gust_ms[row] >= _EXTREME_MS:
            return f"{evidence} A gust this strong needs review even during a storm."
        return f"{evidence} No thunder or temperature drop indicates a storm."

    rows = np.flatnonzero(was_dead | (~has_storm & (is_alone | is_windless)))
    reasons = [reason(row) for row in rows.tolist()]
    return pd.DataFrame({"gust_ms": gust_ms[rows], "reason": reasons}, index=stamps[rows]).astype({"reason": str})
