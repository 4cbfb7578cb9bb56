"""Typical shield wires, discs and pollution. They are round figures of common practice, and are not design data."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.line import Line, typical
from analysis.line.head import Head

_SHIELDING_ANGLES_DEG = (30, 20, 20, 15, 10, 10)
_SINGLE_WIRE_ANGLE_DEG = 30
_PEAK_HEIGHTS_M = (1.4, 1.8, 2.8, 3.8, 5.0, 7.0)
_TOWER_HEIGHTS_M = (20, 26, 32, 36, 40, 45)
_SECOND_CIRCUIT_M = (5, 7, 11, 15, 20, 28)
_SPANS_M = (250, 350, 400, 420, 450, 480)
_TWO_WIRES_FROM_KV = 100
_STANDARD_DISCS_UP_TO_KV = 345
_HEAD = "tower.head."


def values(line: Line) -> dict[str, Any]:
    """Return the typical insulation facts for the voltage that the towers were built for, by their names."""
    voltage_kv = _design_voltage_kv(line)
    wires = 2 if voltage_kv >= _TWO_WIRES_FROM_KV else 1
    found: dict[str, Any] = {
        "pollution": "light",
        "disc_creepage_m": 0.292 if voltage_kv <= _STANDARD_DISCS_UP_TO_KV else 0.38,
        "shield_wires": wires,
    }
    with suppress(InputError):  # The studies report a faulty tower top.
        found |= _shield_position(line, (line.insulation.shield_wires or wires) == 1)
    return found


def whole_head(line: Line) -> Head:
    """Return the typical tower top for the voltage that the towers were built for."""
    return Head().updated(_head_values(line))


def completed_head(line: Line) -> Head:
    """Return the line's tower top, with typical values where it is blank."""
    head = line.tower.head
    usual = _head_values(line)
    facts = ("discs", "dimensions.arm_m", "dimensions.spacing_m")
    blank = [path for path in facts if head.is_in_use(path) and head.get(path) is None]
    if len(blank) == len(facts):
        return head.updated(usual)
    if "dimensions.spacing_m" in blank:
        blank.append("dimensions.layout")
    return head.updated({path: usual[path] for path in blank})


def has_positions(head: Head) -> bool:
    """Return whether the phases hang from separate points. An outline may leave all three at the origin."""
    return len({(phase.x_m, phase.y_m) for phase in head.phases.values()}) == len(head.phases)


def tower_height_m(line: Line) -> float:
    """Return a typical height of the towers."""
    height_m = _interpolated(line, _TOWER_HEIGHTS_M)
    if line.circuits > 1:
        height_m += _interpolated(line, _SECOND_CIRCUIT_M)
    return round(height_m)


def span_m(line: Line) -> float:
    """Return a typical span."""
    return round(_interpolated(line, _SPANS_M), -1)


def _shield_position(line: Line, is_single: bool) -> dict[str, float]:
    """Return the position of the shield wires that gives a typical shielding angle.

    The angle is that to a typical string, so that adding discs does not move the shield wires.
    """
    usual = whole_head(line)
    head = completed_head(line)
    phases = (head if has_positions(head) else usual).phases.values()
    outer_m = max(abs(phase.x_m) for phase in phases)
    string_m = (usual.discs or 0) * usual.disc_spacing_m + usual.corona_radius_m + usual.a.fittings_m
    peak_m = _interpolated(line, _PEAK_HEIGHTS_M)
    if is_single:
        peak_m = min(max(outer_m / math.tan(math.radians(_SINGLE_WIRE_ANGLE_DEG)) - string_m, peak_m), 4 * peak_m)
    angle_deg = _interpolated(line, _SHIELDING_ANGLES_DEG)
    if len({phase.y_m for phase in phases}) == len(phases):
        angle_deg = 0  # The shield wires of stacked phases are directly above them.
    offset_m = outer_m - (peak_m + string_m) * math.tan(math.radians(angle_deg))
    return {"peak_height_m": round(peak_m, 1), "shield_offset_m": round(min(max(offset_m, 0.5), 40), 1)}


def _head_values(line: Line) -> dict[str, Any]:
    """Return the typical tower top by path. A voltage outside the table of typical values takes its nearest end."""
    covered_kv = min(max(_design_voltage_kv(line), typical.VOLTAGES_KV[0]), typical.VOLTAGES_KV[-1])
    offered = typical.values(line.replace(voltage_kv=covered_kv, span_m=None))
    return {path.removeprefix(_HEAD): value for path, value in offered.items() if path.startswith(_HEAD)}


def _design_voltage_kv(line: Line) -> float:
    """Return the voltage that the towers were built for, which an uprated line no longer has."""
    return line.tower.built_for_kv or line.voltage_kv or 0


def _interpolated(line: Line, figures: tuple[float, ...]) -> float:
    """Return the figure for the towers' design voltage, from one figure for each typical voltage."""
    return float(np.interp(_design_voltage_kv(line), typical.VOLTAGES_KV, figures))
