"""The ledger holds a record during quality control, and accounts for every change to it."""

import numpy as np
import pandas as pd

from analysis.arrays import Array, Mask
from analysis.inputs import specs
from analysis.results import labelled
from analysis.stations.inputs import QualityRules
from analysis.stations.station import QUALITY_HEADINGS
from analysis.stations.variables import VARIABLES

_SPELL_GAP = np.timedelta64(24, "h")
# Programs read these names in the tables and the workbook, so they do not follow the rules' labels.
RULE_NAMES = {
    "physical_range": "Physical range",
    "stuck_sensor": "Dead or stuck sensor",
    "above_sun": "Brighter than the sun",
    "night_zero": "Night is dark",
    "sea_level_pressure": "Sea-level pressure",
    "suspect_gust": "Suspect gust",
}


def rule_label(rule: str) -> str:
    """Return the label that screens show for a quality rule."""
    return specs(QualityRules)[rule].label


def _with_rule_labels(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with the labels that screens show in place of the rules' stable names."""
    return labelled(table, {name: rule_label(rule) for rule, name in RULE_NAMES.items()})


class Ledger:
    """A ledger holds a working copy of each variable, and counts the hours that each rule changes."""

    def __init__(self, records: pd.DataFrame) -> None:
        self._as_read = records
        self.stamps = pd.DatetimeIndex(records.index)
        self.values: dict[str, Array] = {name: records[name].to_numpy(copy=True) for name in VARIABLES}
        self.counts: dict[tuple[str, str], int] = {}
        self._spells: list[pd.DataFrame] = []

    def reject(self, rule: str, name: str, hours: Mask) -> None:
        """Remove the readings of the variable `name` in the marked hours, and record them under `rule`."""
        hours = hours & ~np.isnan(self.values[name])
        if hours.any():
            self._spells.append(
                self._as_spells(hours, name).assign(rule=RULE_NAMES[rule], name=VARIABLES[name].heading)
            )
        self.set(rule, name, hours, np.nan)

    def set(self, rule: str, name: str, hours: Mask, value: float) -> None:
        """Set the variable `name` to `value` in the marked hours, and count those hours under `rule`."""
        if hours.any():
            self.counts[rule, name] = self.counts.get((rule, name), 0) + int(hours.sum())
            self.values[name][hours] = value

    def records(self) -> pd.DataFrame:
        """Return the record as it now stands.

        Unchanged columns share their memory with the original record, because a server keeps both.
        """
        columns = {
            name: self._as_read[name] if np.array_equal(values, self._as_read[name], equal_nan=True) else values.copy()
            for name, values in self.values.items()
        }
        return pd.DataFrame(columns, index=self.stamps, copy=False)

    def quality(self) -> pd.DataFrame:
        """Return a table of the number of hours that each rule changed in each variable."""
        rows = [(RULE_NAMES[rule], VARIABLES[name].label, hours) for (rule, name), hours in self.counts.items()]
        return _with_rule_labels(pd.DataFrame(rows, columns=QUALITY_HEADINGS))

    def rejected(self) -> pd.DataFrame:
        """Return a table of the periods of rejected readings, with the longest first."""
        headings = {
            "rule": "Rule",
            "name": "Variable",
            "start": "From (UTC)",
            "end": "To (UTC)",
            "hours": "Hours",
            "low": "Lowest",
            "high": "Highest",
        }
        spells = pd.concat(self._spells) if self._spells else pd.DataFrame(columns=list(headings))
        spells = spells.sort_values("hours", ascending=False, kind="stable", ignore_index=True)
        return _with_rule_labels(spells[list(headings)].rename(columns=headings))

    def _as_spells(self, hours: Mask, name: str) -> pd.DataFrame:
        """Group the marked hours of a variable into periods, each with its length and its range of values.

        Hours within a day of each other belong to the same period.
        """
        stamps = self.stamps[hours].to_numpy(dtype="datetime64[m]")
        values = self.values[name][hours]
        starts = np.flatnonzero(np.r_[True, np.diff(stamps) > _SPELL_GAP])
        ends = np.r_[starts[1:], len(stamps)]
        start, end = (
            np.char.replace(np.datetime_as_string(stamps[positions]), "T", " ") for positions in (starts, ends - 1)
        )
        low = np.minimum.reduceat(values, starts)
        high = np.maximum.reduceat(values, starts)
        return pd.DataFrame({"start": start, "end": end, "hours": ends - starts, "low": low, "high": high})
