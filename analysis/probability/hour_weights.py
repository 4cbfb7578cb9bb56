"""Weights that give each month and hour of the day its share of the year, whichever hours a record lacks."""

import numpy as np
import pandas as pd

from analysis.arrays import Array, Indices

HOURS_A_DAY = 24
# Fewer hours than these cannot stand for a whole month, or for one hour of its days.
LEAST_IN_MONTH, _LEAST_IN_CELL = 72, 3


def cells(local_times: pd.DatetimeIndex) -> Indices:
    """24 times the month, from 0, plus the hour of the day."""
    return np.asarray((local_times.month - 1) * HOURS_A_DAY + local_times.hour, dtype=np.intp)


def tabulate(cell: Indices) -> Indices:
    """How many hours each cell holds: (months, hours of the day)."""
    return np.bincount(cell, minlength=12 * HOURS_A_DAY).reshape(12, HOURS_A_DAY)


def weigh(local_times: pd.DatetimeIndex) -> Array:
    """The weight of each of these hours. The least is 1, as are all those of whole years with no gap."""
    cell = cells(local_times)
    counts = tabulate(cell)
    stands = counts.sum(axis=1) >= LEAST_IN_MONTH
    if not stands.any():
        return np.ones(len(cell))
    days = pd.date_range("2001-01", periods=12, freq="MS").days_in_month.to_numpy(dtype=float)
    if len(februaries := np.unique(local_times[cell // HOURS_A_DAY == 1].year)):
        days[1] += np.mean(februaries % 4 == 0)
    weight = days[:, None] / np.maximum(counts, _LEAST_IN_CELL)
    weight[~stands] = least = weight[stands].min()
    of_hour: Array = (weight / least).round(12).ravel()[cell]
    return of_hour
