"""This module finds sensors that repeat one value for longer than real weather does."""

import numpy as np

from analysis.arrays import Array, Mask
from analysis.stations.quality.ledger import Ledger
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED

# A sensor is stuck where one value makes up at least this share of this many readings in a row. Sheltered INMET
# stations are calm for up to 40 hours on end, and for up to 86 % of three days and 75 % of a week.
_ANEMOMETER_TESTS = ((48, 1.0), (96, 0.9), (240, 0.8))
_GENERAL_TESTS = ((48, 1.0), (120, 0.9))
_SATURATED_PCT = 95
_HIGH_SUN_DEG = 10


def remove_stuck(ledger: Ledger, elevation_deg: Array | None) -> Mask:
    """Reject the readings of stuck sensors, and return a mask of the hours in which the anemometer was dead."""
    values = ledger.values
    dead = stuck(values[SPEED], _ANEMOMETER_TESTS)
    moving = ~dead & (values[SPEED] != 0)
    # Many loggers write a gust of zero when there was none to report.
    gusts = np.where(values[GUST] == 0, np.nan, values[GUST])
    daylight = np.full(len(dead), True) if elevation_deg is None else elevation_deg > _HIGH_SUN_DEG
    faults = {
        SPEED: dead,
        GUST: dead | stuck(gusts, _GENERAL_TESTS),
        DIRECTION: dead | stuck(np.where(moving, values[DIRECTION], np.nan), _GENERAL_TESTS),
        AIR: stuck(values[AIR], _GENERAL_TESTS),
        PRESSURE: stuck(values[PRESSURE], ((96, 1.0),)),
        HUMIDITY: stuck(values[HUMIDITY], _GENERAL_TESTS, below=_SATURATED_PCT),
        IRRADIANCE: stuck(np.where(daylight, values[IRRADIANCE], np.nan), _GENERAL_TESTS),
    }
    for name, hours in faults.items():
        ledger.reject("stuck_sensor", name, hours)
    return dead


def stuck(values: Array, tests: tuple[tuple[int, float], ...], below: float = np.inf) -> Mask:
    """Return a mask of the hours from the first to the last repeat of each stuck value.

    Each test is a window length and the share of the window that one value must fill. Only values under `below` can be
    stuck. Isolated other readings within a stuck period are included, and gaps do not end the period.
    """
    rows = np.flatnonzero(~np.isnan(values))
    readings = values[rows]
    is_stuck = np.zeros(len(values), dtype=bool)
    for value in _repeated(readings[readings < below], tests):
        places = np.flatnonzero(readings == value)
        for length, share in tests:
            needed = int(np.ceil(length * share))
            firsts = places[: max(0, len(places) - needed + 1)]
            lasts = places[needed - 1 :]
            is_dense = lasts - firsts < length
            edges = np.zeros(len(readings) + 1, dtype=np.intp)
            edges[firsts[is_dense]] += 1
            edges[lasts[is_dense] + 1] -= 1
            spells = np.flatnonzero(np.diff(np.cumsum(edges) > 0, prepend=False)).reshape(-1, 2)
            for start, stop in spells:
                first, last = _trimmed(readings[start:stop] == value)
                is_stuck[rows[start + first] : rows[start + last] + 1] = True
    return is_stuck


def _repeated(readings: Array, tests: tuple[tuple[int, float], ...]) -> Array:
    """Return a quick shortlist of the values that might be stuck: those that often occur five times in a row."""
    is_repeat = readings[1:] == readings[:-1]
    runs = is_repeat[3:] & is_repeat[2:-1] & is_repeat[1:-2] & is_repeat[:-3]
    values, counts = np.unique(readings[4:][runs], return_counts=True)
    return values[counts >= min(length for length, _ in tests) // 8]


def _trimmed(is_repeat: Mask) -> tuple[int, int]:
    """Return the first and last index of the stretch in which repeats most outnumber the other readings.

    This keeps the real calms that a working sensor recorded just before or after a stuck period.
    """
    lead = np.r_[0, np.cumsum(np.where(is_repeat, 1, -1))]
    last = int(np.argmax(lead - np.minimum.accumulate(lead)))
    return int(np.argmin(lead[:last])), last - 1
