"""A file's observations are reduced to one row per hour, with the timestamp at the end of the hour."""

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
_ROUNDING_TOLERANCES = {AIR: 0.6, SPEED: 0.6, IRRADIANCE: 20}  # The same reading, rounded differently.


def to_hours(source: Source) -> Source:
    """Return the source with one row per hour, and with notes on how its rows were reduced.

    Sub-hourly rows are averaged, and other rows are assigned to the hour that they end. Daily and monthly data are
    refused.
    """
    rows = source.observations.sort_index(kind="stable")
    seconds = _seconds(rows)
    step_s = typical_step_s(seconds)
    notes = list(source.notes)
    if step_s >= _SHORTEST_DAILY_STEP_S:
        period = "daily" if step_s < 25 * 24 * HOUR_S else "monthly"
        raise InputError(
            f"{source.file} contains {period} values, but the studies need hourly values. Export hourly data, or "
            "choose the column that contains the time of day."
        )
    repeats = int((np.diff(seconds) == 0).sum())
    if repeats:
        notes += _check_repeated_timestamps(source.file, rows, len(rows) - repeats)
        rows = combined(rows, rows.index)
        seconds = _seconds(rows)
    if step_s <= _LONGEST_AVERAGED_STEP_S:
        rows = _averaged(rows, _hour_ending(seconds - 29))
        notes.append(
            Note.info(
                "averaged_by_hour",
                f"Readings taken every {step_s / 60:.3g} min were averaged over each hour. Wind directions were "
                "averaged as vectors, and the highest gust of each hour was kept.",
            )
        )
    else:
        hours = _hour_ending(seconds - _LATE_REPORT_S)
        rows = rows.set_axis(hours) if hours.is_unique else _nearest_reports(rows, hours)
        if step_s > 1.5 * HOUR_S:
            notes.append(
                Note.warning(
                    "sparse_readings",
                    f"The station has a reading only every {step_s / HOUR_S:.2g} hours. The hours in between "
                    "count as missing, so the results may miss the worst weather of the day.",
                    "Upload hourly data if the station has any.",
                )
            )
    # Converted units leave long tails of digits. Adding zero turns -0 into 0.
    rounded = pd.DataFrame(rows.to_numpy().clip(-1e9, 1e9).round(4) + 0.0, rows.index, rows.columns)
    return replace(source, observations=rounded, notes=tuple(notes), repeats=repeats)


def _check_repeated_timestamps(file: str, rows: pd.DataFrame, distinct_timestamps: int) -> list[Note]:
    """Warn if some repeated timestamps have conflicting readings, and raise a question if many of them do."""
    conflicts = disagreements(rows)
    if conflicts > max(2, 0.2 * distinct_timestamps):
        raise OpenQuestionError(
            f"{file} has different readings with the same timestamps. The file may contain several stations, or "
            "its timestamps may lack the hour or the minute. Choose the column that identifies the station, or "
            "give each row its full date and time.",
            "columns",
            role="station",
        )
    if conflicts <= max(2, 0.02 * distinct_timestamps):
        return []
    return [
        Note.warning(
            "conflicting_stamps",
            f"{file} has conflicting readings at {count(conflicts, 'timestamp')}. The first reading at each "
            "timestamp is used, and it may be the wrong one.",
            "Check the repeated rows in the file.",
        )
    ]


def combined(rows: pd.DataFrame, stamps: pd.Index) -> pd.DataFrame:
    """Return one row per timestamp, with the first reading of each variable but the maximum gust and thunder."""
    groups = rows.groupby(stamps)
    first = groups.first()
    first[_PEAKS] = groups[_PEAKS].max()
    return first


def disagreements(rows: pd.DataFrame) -> int:
    """Count the timestamps whose rows differ in temperature, wind speed or irradiance by more than rounding."""
    groups = rows.loc[rows.index.duplicated(keep=False), list(_ROUNDING_TOLERANCES)].groupby(level=0)
    return int((groups.max() - groups.min() > list(_ROUNDING_TOLERANCES.values())).any(axis=1).sum())


def _seconds(rows: pd.DataFrame) -> np.typing.NDArray[np.int64]:
    """Return the rows' timestamps as Unix time in seconds."""
    return rows.index.to_numpy(dtype="datetime64[s]").astype(np.int64)


def _hour_ending(seconds: np.typing.NDArray[np.int64]) -> pd.DatetimeIndex:
    """Round Unix times up to the next whole hour, and return them as UTC timestamps."""
    return pd.DatetimeIndex((-(-seconds // HOUR_S) * HOUR_S).astype("datetime64[s]"), tz="UTC", name="time_utc")


def _nearest_reports(rows: pd.DataFrame, hours: pd.DatetimeIndex) -> pd.DataFrame:
    """Return one row per hour, from the airport report that is nearest to the hour.

    Special reports are issued in bad weather, so a mean that included them would be biased. Gusts and thunder are taken
    from all reports.
    """
    order = np.argsort(np.abs(_seconds(rows) - _seconds(rows.set_axis(hours))), kind="stable")
    rows = rows.set_axis(hours).iloc[order]
    hourly = combined(rows, rows.index)
    winds = rows[rows[SPEED].notna()]  # A calm must not borrow another report's direction.
    winds = winds[~winds.index.duplicated()]
    hourly.loc[winds.index, DIRECTION] = winds[DIRECTION]
    return hourly


def _averaged(rows: pd.DataFrame, hours: pd.DatetimeIndex) -> pd.DataFrame:
    """Average the rows of each hour. Directions are speed-weighted vector means, and gusts and thunder are maxima."""
    groups = rows.groupby(hours)
    hourly = groups.mean()
    lowest = groups.min()
    highest = groups.max()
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
