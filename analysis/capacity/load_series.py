"""This module turns a series of load readings into hours, and finds the readings that are codes and not loads."""

import re

import numpy as np

from analysis.arrays import Array, Mask
from analysis.tables.dates import DAY_S, HOUR_S

_ALWAYS_CODES = (-999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0, -32767.0, -32768.0)
# Loggers mark a missing value with a row of nines or eights, or with the limit of an integer or floating-point type.
_CODE_LIKE = re.compile(r"-?(9{2,}(\.9+)?|8{4,}|3276[78]|6553[56]|214748364[78]|429496729[56]|[\d.]+e\+\d+)")
_STANDS_OUT = 1.25
_LEAST_COVERED = 0.5
_MOST_QUIET = 0.05
_JITTER_S = 10
_STEADY_SHARE = 0.8
_STEADY_TOLERANCE = 0.1
_BURST_RATIO = 10
_OUTAGE_S = 6 * HOUR_S
_SCAN_S = 300
_FEWEST_TO_JUDGE = 12


def missing_codes(values: Array) -> list[float]:
    """Return the values that mark a missing reading.

    A value that looks like a code counts as one if it lies clearly outside the range of the real readings. So does the
    only negative value of a record, if it is a repeated whole number such as -1, or is larger than any load.
    """
    distinct, uses = np.unique(values[~np.isnan(values)], return_counts=True)
    is_like = np.array([bool(_CODE_LIKE.fullmatch(f"{value:.12g}")) for value in distinct.tolist()], dtype=bool)
    is_code = np.isin(distinct, _ALWAYS_CODES)
    real = distinct[~is_like & ~is_code]
    if len(real):
        is_large = np.abs(distinct) >= 999
        is_above = (distinct > _STANDS_OUT * real.max()) | ((distinct > real.max()) & (uses > 2))
        is_below = distinct < _STANDS_OUT * min(real.min(), 0)
        is_code |= is_like & ((is_above & is_large) | is_below)
    is_negative = (distinct < 0) & ~is_code
    if is_negative.sum() == 1 and (distinct > 0).sum() > _FEWEST_TO_JUDGE:
        is_code |= is_negative & (
            ((distinct % 1 == 0) & (uses > 1)) | (-distinct > _STANDS_OUT * distinct[~is_code].max())
        )
    return list(distinct[is_code].tolist())


def without_jitter(seconds: Array) -> Array:
    """Return the times rounded to five minutes if all are within seconds of that, so that 13:00:02 ends an hour."""
    rounded = np.round(seconds / _SCAN_S) * _SCAN_S
    return seconds if (np.abs(seconds - rounded) > _JITTER_S).any() else rounded


def is_evenly_spaced(seconds: Array) -> bool:
    """Return whether sorted times come at a steady interval, apart from gaps, and so were not logged on change.

    A record logged on change may be steady while the load moves, but it then spends much of its time in long steps.
    """
    steps = np.diff(np.unique(seconds))
    if len(steps) < _FEWEST_TO_JUDGE and is_on_a_scan(seconds):
        return True
    if len(steps) < 2 or not (np.round(seconds / 60) * 60 % HOUR_S != seconds[0] // 60 * 60 % HOUR_S).any():
        return True
    distinct, uses = np.unique(steps, return_counts=True)
    usual = distinct[uses.argmax()]
    quiet = steps[(steps >= _BURST_RATIO * usual) & (steps <= DAY_S)]
    if quiet.sum() > _MOST_QUIET * steps[steps <= DAY_S].sum():
        return False
    if usual == distinct[0] and not (steps % usual).any() and usual * uses.max() >= _LEAST_COVERED * steps.sum():
        return True
    is_like_next = np.abs(np.diff(steps)) <= _STEADY_TOLERANCE * steps[1:]
    is_steady = np.append(is_like_next, False) | np.append(False, is_like_next)
    is_counted = is_steady | (steps <= _OUTAGE_S)
    steps = steps[is_counted]
    if not len(steps):
        return False
    return bool(steps[is_steady[is_counted]].sum() >= _STEADY_SHARE * steps.sum())


def is_on_a_scan(seconds: Array) -> bool:
    """Return whether all the times are multiples of five minutes, so that uneven steps could be missing rows."""
    return not (np.round(seconds) % _SCAN_S).any()


def hourly_by_count(seconds: Array, values: Array, *, marks_start: bool) -> tuple[int, Array]:
    """Return the end of the first hour, in hours from 1970, and the root mean square of each hour's readings."""
    is_read = ~np.isnan(values)
    ends = np.floor(seconds / HOUR_S) + 1 if marks_start else np.ceil(seconds / HOUR_S)
    first = int(ends.min())
    hours = (ends - first).astype(np.intp)
    squares = np.bincount(hours[is_read], values[is_read] ** 2, minlength=hours.max() + 1)
    with np.errstate(invalid="ignore"):
        return first, np.sqrt(squares / np.bincount(hours[is_read], minlength=len(squares)))


def hourly_by_time(seconds: Array, values: Array) -> tuple[int, Array]:
    """Return the end of the first hour and each hour's root mean square, for sorted readings that hold until the next.

    A reading holds for a day at most, and the last one holds to the end of its hour.
    """
    first = int(seconds[0] // HOUR_S)
    hour_starts = HOUR_S * np.arange(first, seconds[-1] // HOUR_S + 2)
    edges = np.union1d(seconds, hour_starts[1:])
    latest = np.searchsorted(seconds, edges[:-1], side="right") - 1
    is_held: Mask = ~np.isnan(values[latest]) & (edges[:-1] - seconds[latest] < DAY_S)
    hours = (edges[:-1] // HOUR_S - first).astype(np.intp)
    durations = np.where(is_held, np.diff(edges), 0)
    squares = np.where(is_held, values[latest], 0) ** 2
    with np.errstate(invalid="ignore"):
        return first + 1, np.sqrt(np.bincount(hours, durations * squares) / np.bincount(hours, durations))
