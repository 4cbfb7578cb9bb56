"""These values are typical of a voltage. They are a starting point, and do not replace design data."""

import math
from typing import Any

import numpy as np

from analysis.line.line import Line
from analysis.line.section import SectionTower

# Round figures of common practice. Those for 500 and 765 kV follow the two heads of Esmeraldo 1976.
VOLTAGES_KV = (69, 138, 230, 345, 500, 765)
_DISCS = (6, 9, 15, 20, 26, 35)
_ARM_M = (1.6, 2.25, 3.2, 4.2, 5.5, 7.0)
_STACKED_M = (2.7, 3.6, 5.5, 7.5, 10.0, 14.0)
_LIVE_RADIUS_M = (0.05, 0.05, 0.1, 0.25, 0.32, 0.46)
_WIDTH_M = (1.0, 1.5, 1.5, 1.7, 1.8, 2.0)
_V_STRINGS_FROM_KV = 600
_HIGHEST_OVER_NOMINAL = 1.05
_CLAMP_OVER_TOP = 0.6
_SECTION_SPANS = 5


def covers(voltage_kv: float | None) -> bool:
    """Return whether there are typical values for this voltage."""
    return voltage_kv is not None and VOLTAGES_KV[0] <= voltage_kv <= VOLTAGES_KV[-1]


def ground_clearance_m(voltage_kv: float) -> float:
    """Return the required clearance over farmland, rounded up to half a metre.

    The rule is that of NBR 5422:1985, as secondary sources give it.
    """
    to_earth_kv = _HIGHEST_OVER_NOMINAL * voltage_kv / math.sqrt(3)
    return math.ceil(2 * (6.5 + 0.01 * max(to_earth_kv - 50, 0))) / 2


def values(line: Line) -> dict[str, Any]:
    """Return the typical values by their path within the line, leaving out those that need a fact which is blank."""
    by_path: dict[str, Any] = {"stringing.strength_share": 0.18}
    built_for = line.tower.built_for.filled_from(line.duty_before_raising)
    height_m = built_for.height_m
    if height_m:
        by_path["conductor_height_m"] = max(round(_CLAMP_OVER_TOP * height_m), 3)
    if line.voltage_kv is None or not covers(line.voltage_kv):
        return by_path
    head = _head(_design_voltage_kv(line), built_for.circuits or 1)
    by_path |= {f"tower.head.{path}": value for path, value in head.items()}
    by_path["section.ground_clearance_m"] = ground_clearance_m(line.voltage_kv)
    if height_m and built_for.span_m:
        string_m, below_top_m = hanging(line).values()
        by_path["section.towers"] = tuple(
            SectionTower(
                distance_m=n * built_for.span_m,
                ground_m=0,
                attachment_m=round(max(height_m - below_top_m, height_m / 2), 1),
                string_length_m=string_m,
            )
            for n in range(_SECTION_SPANS + 1)
        )
    return by_path


def hanging(line: Line) -> dict[str, float]:
    """Return the typical suspension string length and the distance from the tower's top to the lowest attachment.

    The result is empty if there are no typical values for the line's voltage.
    """
    if line.voltage_kv is None or not covers(line.voltage_kv):
        return {}
    voltage_kv = _design_voltage_kv(line)
    circuits = line.tower.built_for.circuits or line.circuits
    string_m = _string_m(line.tower.head.discs or _head(voltage_kv, circuits)["discs"], line)
    # The earth wire stands about half a spacing above the top arm, and two circuits have two more arms below that.
    arms_m = float(np.interp(voltage_kv, VOLTAGES_KV, _STACKED_M)) * (2.5 if circuits > 1 else 0.5)
    return {"string_length_m": string_m, "clamp_below_top_m": round(string_m + arms_m, 1)}


def _design_voltage_kv(line: Line) -> float:
    return line.tower.built_for_kv or line.voltage_kv or 0


def _string_m(discs: int, line: Line) -> float:
    """Return the length of an insulator string with this many discs, including 0.3 m of fittings."""
    return round(discs * line.tower.head.disc_spacing_m + 0.3, 1)


def _head(voltage_kv: float, circuits: int) -> dict[str, Any]:
    """Return the typical tower-top geometry for this voltage, by path within the tower top's inputs."""

    def interpolated(figures: tuple[float, ...]) -> float:
        return round(float(np.interp(voltage_kv, VOLTAGES_KV, figures)), 2)

    is_stacked = circuits > 1
    return {
        "discs": round(interpolated(_DISCS)),
        "corona_radius_m": interpolated(_LIVE_RADIUS_M),
        "tower_width_m": interpolated(_WIDTH_M),
        "dimensions.layout": "stacked" if is_stacked else "flat",
        "dimensions.string": "V" if voltage_kv >= _V_STRINGS_FROM_KV else "I",
        "dimensions.arm_m": interpolated(_ARM_M),
        "dimensions.spacing_m": interpolated(_STACKED_M)
        if is_stacked
        else round(2 * interpolated(_ARM_M) + interpolated(_WIDTH_M), 2),
    }
