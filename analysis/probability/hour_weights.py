"""These weights give each month and hour of the day its true share of the year, even if a record has gaps."""

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices

HOURS_A_DAY = 24
# Fewer hours than these cannot stand for a whole month, or for one hour of its days.
LEAST_IN_MONTH = 72
_LEAST_IN_CELL = 3


def cells(local_times: pd.DatetimeIndex) -> Indices:
    """Return the index of each time's month and hour of the day: 24 times the month, from 0, plus the hour."""
    return np.asarray((local_times.month - 1) * HOURS_A_DAY + local_times.hour, dtype=np.intp)


def tabulate(cell: Indices) -> Indices:
    """Count the indices from `cells` in an array of shape (12 months, 24 hours of the day)."""
    return np.bincount(cell, minlength=12 * HOURS_A_DAY).reshape(12, HOURS_A_DAY)


def weigh(local_times: pd.DatetimeIndex) -> Array:
    """Return a weight for each hour that makes up for the missing hours of the same month and time of day.

    The smallest weight is 1. A record of whole years with no gaps has a weight of 1 for every hour.
    """
    cell = cells(local_times)
    counts = tabulate(cell)
    has_enough_hours = counts.sum(axis=1) >= LEAST_IN_MONTH
    if not has_enough_hours.any():
        return np.ones(len(cell))
    days = pd.date_range("2001-01", periods=12, freq="MS").days_in_month.to_numpy(dtype=float)
    if len(februaries := np.unique(local_times[cell // HOURS_A_DAY == 1].year)):
        days[1] += np.mean(februaries % 4 == 0)
    weight = days[:, None] / np.maximum(counts, _LEAST_IN_CELL)
    least = weight[has_enough_hours].min()
    weight[~has_enough_hours] = least
    hour_weights: Array = (weight / least).round(12).ravel()[cell]
    return hour_weights
