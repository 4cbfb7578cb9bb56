"""This module tabulates the thermal risk by current, month, time of day and method, as Furtado 2008 does."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.probability.empirical import HourlySample
from analysis.rating import published, uncertainty
from analysis.rating.exposure import Selection
from analysis.rating.inputs import MONTHS, MonteCarlo

_MONTE_CARLO = "Monte Carlo"
_BOOTSTRAP = "Bootstrap"


def risks(
    months: tuple[int, ...],
    current_a: float,
    monte_carlo: MonteCarlo,
    line: StatedLine,
    selection: Selection,
    ampacities: HourlySample,
) -> pd.DataFrame:
    """Return the thermal risk in % by each method, for six currents around `current_a` in each month, day and night.

    The currents are in the same proportion to `current_a` as those of Tables 4.2 to 4.4 are to 600 A. The bootstrap's
    risk is the median of its replicates. The Monte Carlo draws from one station, so it is left out with several.
    """
    exposure = selection.exposure
    currents_a = np.unique((current_a / 600 * np.array(published.CURRENTS_A)).round())
    tables = []
    for month in months:
        for name, in_hours in (("Day", exposure.is_day), ("Night", ~exposure.is_day)):
            kept = (exposure.month == month) & in_hours
            sample = ampacities.where(kept[ampacities.hours])
            if not len(sample):
                continue
            table = pd.DataFrame({"Month": MONTHS[month], "Time of day": name, "Current (A)": currents_a})
            if len(exposure.sites) == 1:
                period = replace(selection, hours=np.sort(sample.hours))
                shares = uncertainty.simulated_risks(monte_carlo, line, period, currents_a)
                table[f"{_MONTE_CARLO} (%)"] = 100 * np.median(shares, axis=0)
            table[f"{_BOOTSTRAP} (%)"] = [100 * _median_risk(sample, level_a) for level_a in currents_a]
            table["Weather record (%)"] = 100 * sample.point_shares(currents_a)
            tables.append(table)
    if not tables:
        raise InputError("The weather record has no usable hour in the chosen months. Choose other months.")
    return pd.concat(tables, ignore_index=True)


def by_current(table: pd.DataFrame) -> pd.DataFrame:
    """Return the risks in the layout of the source: a row per current, and a column per period and method."""
    columns = {}
    for (month, hours), rows in table.groupby(["Month", "Time of day"], sort=False):
        for method in (_MONTE_CARLO, _BOOTSTRAP):
            if f"{method} (%)" in rows:
                columns[f"{month}, {str(hours).lower()}: {method} (%)"] = rows.set_index("Current (A)")[f"{method} (%)"]
    wide = pd.DataFrame(columns).reset_index()
    wide.attrs["decimals"] = {"Current (A)": 0, **dict.fromkeys(columns, 1)}
    return wide


def _median_risk(sample: HourlySample, current_a: float) -> float:
    """Return the median of the bootstrap's replicates of the risk, or the recorded risk if there are none."""
    risk = sample.share_below(current_a)
    if risk.replicates is None:
        return risk.value
    return float(np.nanmedian(risk.replicates))
