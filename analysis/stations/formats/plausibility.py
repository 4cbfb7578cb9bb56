"""These tests check whether a column's values are plausible for the variable that its header names."""

import numpy as np

from analysis.arrays import Array
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED, VARIABLES

# Where a header states no unit, values that all lie in one of these ranges show it. Speeds and radiation never do.
_RANGE_BY_UNIT: dict[str, dict[str, tuple[float, float]]] = {
    AIR: {"°C": (-45, 50), "K": (200, 330)},
    DIRECTION: {"°": (0, 360)},
    PRESSURE: {"hPa": (815, 1090), "kPa": (48, 109), "Pa": (48_000, 109_000), "inHg": (14, 33)},
    HUMIDITY: {"fraction": (0, 1.05), "%": (0, 105)},
}
_MIN_READINGS = 20
# Above what half the hours reach anywhere. Mount Washington's mean wind is 16 m/s.
_HIGHEST_MEDIAN = {AIR: 45, SPEED: 22, GUST: 35}
_FASTEST_IN_ANY_UNIT = 400
_TENS_OF_DEGREES = 36
_DARKEST_DAY_WM2 = 2


def has_telltale(role: str) -> bool:
    """Return whether the unit of this variable can be inferred from its values alone."""
    return role in _RANGE_BY_UNIT


def telltale_unit(role: str, values: Array) -> str:
    """Return the unit whose usual range contains nearly all the values, or an empty string if that is unclear."""
    if role not in _RANGE_BY_UNIT or not values.size:
        return ""
    low, high = np.quantile(values, [0.03, 0.97], method="nearest")
    unit = next((unit for unit, (least, most) in _RANGE_BY_UNIT[role].items() if least <= low and high <= most), "")
    is_tenths = unit == "K" and values.size > 3 and not (values % 1).any()  # 250 may be 25.0 °C.
    return "" if is_tenths else unit


def could_be(role: str, values: Array) -> bool:
    """Return whether the values could be this variable in some unit. Only wind speeds can fail the test."""
    return role not in (SPEED, GUST) or not values.size or float(np.median(values)) < _FASTEST_IN_ANY_UNIT


def misfit(role: str, values: Array) -> str:
    """Return a sentence on why the values are implausible for the variable, or an empty string if they are plausible.

    The values must be in the record's unit and in order of time.
    """
    values = values[~np.isnan(values)]
    variable = VARIABLES[role]
    possible = values[(values >= variable.low) & (values <= variable.high)]
    # One repeated number is a code for a gap, which the quality rules remove.
    impossible = np.unique(values[(values < variable.low) | (values > variable.high)])
    if impossible.size > 3 and possible.size < (0.85 if role in (SPEED, IRRADIANCE) else 0.5) * values.size:
        return f"The values range from {values.min():.4g} to {values.max():.4g} {variable.unit}."
    if possible.size < _MIN_READINGS:
        return ""
    if (median := float(np.median(possible))) > _HIGHEST_MEDIAN.get(role, np.inf):
        return f"Half of the values are above {median:.3g} {variable.unit}."
    if role == DIRECTION and possible.max() <= _TENS_OF_DEGREES and np.unique(possible).size > 3:
        return f"The values never exceed {possible.max():.3g}°."
    # A sensor's offset stays near zero, and a missing-value code is a single number.
    negative = values[(values < -0.5) & (values > -variable.high)]
    if role == SPEED and np.unique(negative).size > 5 and negative.size > 0.03 * values.size:
        return f"The values go down to {negative.min():.3g} m/s, so the column may be one component of the wind."
    is_faint = role == IRRADIANCE and possible.min() >= 0 and possible.max() < _DARKEST_DAY_WM2
    if is_faint and np.unique(possible).size > _MIN_READINGS:
        return f"The values never exceed {possible.max():.3g} W/m²."
    changes = np.diff(values)
    if (
        role == IRRADIANCE
        and (changes > 0).sum() > 2 * _MIN_READINGS
        and (changes < 0).sum() < 0.15 * (changes > 0).sum()
    ):
        return "The values almost never decrease, which suggests a running total."
    return ""
