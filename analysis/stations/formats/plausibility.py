"""Whether a column's values can be what its header says."""

import numpy as np

from analysis.arrays import Array
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED, VARIABLES

# Where a header states no unit, values that all lie in one of these ranges show it. Speeds and radiation never do.
_TELLTALES: dict[str, dict[str, tuple[float, float]]] = {
    AIR: {"°C": (-45, 50), "K": (200, 330)},
    DIRECTION: {"°": (0, 360)},
    PRESSURE: {"hPa": (815, 1090), "kPa": (48, 109), "Pa": (48_000, 109_000), "inHg": (14, 33)},
    HUMIDITY: {"fraction": (0, 1.05), "%": (0, 105)},
}
_ENOUGH = 20
# Above what half the hours reach anywhere. Mount Washington's mean wind is 16 m/s.
_HIGHEST_MEDIAN = {AIR: 45, SPEED: 22, GUST: 35}
_FASTEST_IN_ANY_UNIT = 400
_TENS_OF_DEGREES = 36


def has_telltale(role: str) -> bool:
    return role in _TELLTALES


def telltale_unit(role: str, values: Array) -> str:
    """The one unit that these values can be in, if there is one."""
    if role not in _TELLTALES or not values.size:
        return ""
    low, high = np.quantile(values, [0.03, 0.97], method="nearest")
    unit = next((unit for unit, (least, most) in _TELLTALES[role].items() if least <= low and high <= most), "")
    is_tenths = unit == "K" and values.size > 3 and not (values % 1).any()  # 250 may be 25.0 °C.
    return "" if is_tenths else unit


def could_be(role: str, values: Array) -> bool:
    """In any unit."""
    return role not in (SPEED, GUST) or not values.size or float(np.median(values)) < _FASTEST_IN_ANY_UNIT


def misfit(role: str, values: Array) -> str:
    """Why these values, in the record's unit and in order of time, are not of this variable. Empty if they may be."""
    values, variable = values[~np.isnan(values)], VARIABLES[role]
    possible = values[(values >= variable.low) & (values <= variable.high)]
    # One repeated number is a code for a gap, which the quality rules remove.
    impossible = np.unique(values[(values < variable.low) | (values > variable.high)])
    if impossible.size > 3 and possible.size < (0.85 if role in (SPEED, IRRADIANCE) else 0.5) * values.size:
        return f"runs from {values.min():.4g} to {values.max():.4g} {variable.unit}"
    if possible.size < _ENOUGH:
        return ""
    if (median := float(np.median(possible))) > _HIGHEST_MEDIAN.get(role, np.inf):
        return f"is above {median:.3g} {variable.unit} half of the time"
    if role == DIRECTION and possible.max() <= _TENS_OF_DEGREES and np.unique(possible).size > 3:
        return f"never passes {possible.max():.3g}°"
    changes = np.diff(values)
    if role == IRRADIANCE and (changes > 0).sum() > 2 * _ENOUGH and (changes < 0).sum() < 0.15 * (changes > 0).sum():
        return "hardly ever falls, like a running total"
    return ""
