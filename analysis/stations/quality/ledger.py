"""The record being checked, with an account of every change to it."""

import numpy as np
import pandas as pd

from analysis.arrays import Array, Mask
from analysis.inputs import specs
from analysis.stations.inputs import QualityRules
from analysis.stations.station import QUALITY_HEADINGS
from analysis.stations.variables import VARIABLES

_SPELL_GAP = np.timedelta64(24, "h")


def rule_label(rule: str) -> str:
    return specs(QualityRules)[rule].label


class Ledger:
    def __init__(self, records: pd.DataFrame) -> None:
        self._as_read = records
        self.stamps = pd.DatetimeIndex(records.index)
        self.values: dict[str, Array] = {name: records[name].to_numpy(copy=True) for name in VARIABLES}
        self.counts: dict[tuple[str, str], int] = {}
        self._spells: list[pd.DataFrame] = []

    def reject(self, rule: str, name: str, hours: Mask) -> None:
        hours = hours & ~np.isnan(self.values[name])
        if hours.any():
            self._spells.append(
                self._as_spells(hours, name).assign(rule=rule_label(rule), name=VARIABLES[name].heading)
            )
        self.set(rule, name, hours, np.nan)

    def set(self, rule: str, name: str, hours: Mask, value: float) -> None:
        if hours.any():
            self.counts[rule, name] = self.counts.get((rule, name), 0) + int(hours.sum())
            self.values[name][hours] = value

    def records(self) -> pd.DataFrame:
        """It shares the columns that no rule changed with the record as read, since a server keeps both."""
        columns = {
            name: self._as_read[name] if np.array_equal(values, self._as_read[name], equal_nan=True) else values.copy()
            for name, values in self.values.items()
        }
        return pd.DataFrame(columns, index=self.stamps, copy=False)

    def quality(self) -> pd.DataFrame:
        rows = [(rule_label(rule), VARIABLES[name].label, hours) for (rule, name), hours in self.counts.items()]
        return pd.DataFrame(rows, columns=QUALITY_HEADINGS)

    def rejected(self) -> pd.DataFrame:
        """The longest spells first."""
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
        return spells[list(headings)].rename(columns=headings)

    def _as_spells(self, hours: Mask, name: str) -> pd.DataFrame:
        """Rejections within a day of each other are one spell."""
        stamps, values = self.stamps[hours].to_numpy(dtype="datetime64[m]"), self.values[name][hours]
        starts = np.flatnonzero(np.r_[True, np.diff(stamps) > _SPELL_GAP])
        ends = np.r_[starts[1:], len(stamps)]
        start, end = (np.char.replace(np.datetime_as_string(stamps[at]), "T", " ") for at in (starts, ends - 1))
        low, high = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        return pd.DataFrame({"start": start, "end": end, "hours": ends - starts, "low": low, "high": high})
