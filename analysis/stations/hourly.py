"""A file's observations as one row an hour, stamped at the hour's end."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.formatting import count
from analysis.notes import Note
from analysis.stations.formats.layout import typical_step_s
from analysis.stations.source import Source
from analysis.stations.variables import AIR, DIRECTION, GUST, IRRADIANCE, SPEED, THUNDER, VARIABLES
from analysis.tables.dates import HOUR_S
from analysis.tables.questions import OpenQuestionError

_PEAKS = [GUST, THUNDER]
_LATE_REPORT_S = 600
_LONGEST_AVERAGED_STEP_S = 45 * 60
_SHORTEST_DAILY_STEP_S = 20 * HOUR_S
_CLOUD_EDGE_WM2 = 2000  # For minutes, light reflected off clouds can exceed any hour's mean.
_CLOSE_ENOUGH = {AIR: 0.6, SPEED: 0.6, IRRADIANCE: 20}  # The same reading, rounded differently.


def to_hours(source: Source) -> Source:
    rows = source.observations.sort_index(kind="stable")
    seconds = _seconds(rows)
    step_s, notes = typical_step_s(seconds), list(source.notes)
    if step_s >= _SHORTEST_DAILY_STEP_S:
        raise InputError(
            f"{source.file} holds {'daily' if step_s < 25 * 24 * HOUR_S else 'monthly'} values, and the studies need "
            "hourly ones. Export it by the hour, or say which column holds the hour."
        )
    if repeats := int((np.diff(seconds) == 0).sum()):
        differing, stamps = disagreements(rows), len(rows) - repeats
        if differing > max(2, 0.2 * stamps):
            raise OpenQuestionError(
                f"{source.file} has different readings under the same stamps. It may hold several stations, or lack "
                "its hours or minutes. Say which column names the station, or give each row its own time.",
                "columns",
                role="station",
            )
        if differing > max(2, 0.02 * stamps):
            notes.append(
                Note.warning(
                    "conflicting_stamps",
                    f"{source.file} has different readings for {count(differing, 'stamp')}; the first is used.",
                )
            )
        rows = combined(rows, rows.index)
        seconds = _seconds(rows)
    if step_s <= _LONGEST_AVERAGED_STEP_S:
        rows = _averaged(rows, _hour_ending(seconds - 29))
        notes.append(
            Note.info(
                "averaged_by_hour",
                f"Records every {step_s / 60:.3g} min are averaged by the hour: directions as vectors, gusts as "
                f"maxima.",
            )
        )
    else:
        hours = _hour_ending(seconds - _LATE_REPORT_S)
        rows = rows.set_axis(hours) if hours.is_unique else _nearest_reports(rows, hours)
        if step_s > 1.5 * HOUR_S:
            notes.append(
                Note.warning(
                    "sparse_readings",
                    f"There is a reading only every {step_s / HOUR_S:.2g} hours; the hours between are gaps.",
                )
            )
    # Converted units leave long tails of digits. Adding zero turns -0 into 0.
    tidy = pd.DataFrame(rows.to_numpy().clip(-1e9, 1e9).round(4) + 0.0, rows.index, rows.columns)
    return replace(source, observations=tidy, notes=tuple(notes), repeats=repeats)


def combined(rows: pd.DataFrame, stamps: pd.Index) -> pd.DataFrame:
    """One row a stamp: the first reading of each variable, and the highest gust."""
    groups = rows.groupby(stamps)
    first = groups.first()
    first[_PEAKS] = groups[_PEAKS].max()
    return first


def disagreements(rows: pd.DataFrame) -> int:
    """How many stamps have rows that differ in temperature, wind or irradiance."""
    groups = rows.loc[rows.index.duplicated(keep=False), list(_CLOSE_ENOUGH)].groupby(level=0)
    return int((groups.max() - groups.min() > list(_CLOSE_ENOUGH.values())).any(axis=1).sum())


def _seconds(rows: pd.DataFrame) -> np.typing.NDArray[np.int64]:
    return rows.index.to_numpy(dtype="datetime64[s]").astype(np.int64)


def _hour_ending(seconds: np.typing.NDArray[np.int64]) -> pd.DatetimeIndex:
    return pd.DatetimeIndex((-(-seconds // HOUR_S) * HOUR_S).astype("datetime64[s]"), tz="UTC", name="time_utc")


def _nearest_reports(rows: pd.DataFrame, hours: pd.DatetimeIndex) -> pd.DataFrame:
    """Special reports are made in bad weather, so a mean with them would be biased. Their gusts and thunder count."""
    order = np.argsort(np.abs(_seconds(rows) - _seconds(rows.set_axis(hours))), kind="stable")
    rows = rows.set_axis(hours).iloc[order]
    hourly = combined(rows, rows.index)
    winds = rows[rows[SPEED].notna()]  # A calm must not borrow another report's direction.
    winds = winds[~winds.index.duplicated()]
    hourly.loc[winds.index, DIRECTION] = winds[DIRECTION]
    return hourly


def _averaged(rows: pd.DataFrame, hours: pd.DatetimeIndex) -> pd.DataFrame:
    groups = rows.groupby(hours)
    hourly, lowest, highest = groups.mean(), groups.min(), groups.max()
    hourly[_PEAKS] = highest[_PEAKS]
    weights = rows[SPEED].to_numpy().clip(0, 1e9) if rows[SPEED].notna().any() else 1.0
    angles = np.radians(rows[DIRECTION].to_numpy().clip(0, 360))
    east, north = (pd.Series(weights * part(angles)).groupby(hours).sum() for part in (np.sin, np.cos))
    hourly[DIRECTION] = np.where(
        np.hypot(east, north) > 1e-9, np.degrees(np.arctan2(east, north)).round(4) % 360, np.nan
    )
    # An impossible sample would hide in a mean, so it stands for its hour and meets the range rule.
    for name, variable in VARIABLES.items():
        high = _CLOUD_EDGE_WM2 if name == IRRADIANCE else variable.high
        hourly[name] = (
            hourly[name].mask(lowest[name] < variable.low, lowest[name]).mask(highest[name] > high, highest[name])
        )
    return hourly
