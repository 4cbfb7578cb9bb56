"""Flashovers a year as one input changes, and the clearance and the voltage that meet a target."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import interpolate, optimize

from analysis.errors import InputError, stated
from analysis.notes import Note
from analysis.results import Curve
from analysis.surge import cautions
from analysis.surge.risk import Operation

RATE_TITLE = "Flashovers (per year)"
CLEARANCES_M = (0.1, 30.0)
VOLTAGES_KV = (1.0, 1200.0)
_ROUGH_CELLS = 3


@dataclass(frozen=True, eq=False)
class SurgeSweep:
    """Flashovers a year against one input. `now` is the input's present value, or None if the phases differ."""

    curve: Curve
    now: float | None


@dataclass(frozen=True)
class InsulationDesign:
    """The smallest clearance and the highest voltage that meet the target, each with all else unchanged.

    None means that no value in the searched range meets the target. `notes` apply to the tower top with that clearance.
    """

    clearance_m: float | None
    voltage_kv: float | None
    notes: tuple[Note, ...]


def against_voltage(operation: Operation, per_year: float) -> Curve:
    """Return flashovers a year against line voltage. For speed, it is a spline through seven coarse results."""
    rough = replace(operation.insulation, climate=operation.insulation.climate.binned(_ROUGH_CELLS)[0])
    knots_kv = operation.voltage_kv * np.array([0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4])
    risks = [replace(operation, insulation=rough, voltage_kv=voltage_kv).risks().line for voltage_kv in knots_kv]
    voltages_kv = np.linspace(knots_kv[0], knots_kv[-1], 61)
    rates = per_year * np.exp(interpolate.PchipInterpolator(knots_kv, np.log(risks))(voltages_kv))
    return Curve(voltages_kv, rates, "Line voltage (kV)", RATE_TITLE, is_probability=False, is_rate=True)


def against_discs(operation: Operation, per_year: float) -> SurgeSweep:
    """Return flashovers a year against the number of discs on the same steel, leaving out strings that do not fit."""
    head = operation.insulation.head
    present = stated(head.discs, "the number of discs")
    reach = max(4, present // 4)

    def changed(discs: float) -> Operation:
        return replace(operation, insulation=replace(operation.insulation, head=head.with_discs(int(discs))))

    numbers = np.unique(np.append(np.linspace(present - reach, present + reach, 17).round(), present))
    return _sweep("Discs", numbers, present, changed, per_year)


def against_clearance(operation: Operation, per_year: float) -> SurgeSweep:
    """Return flashovers a year against the shortest gap in still air, with all gaps changed equally."""
    now_m = operation.insulation.clearance_m
    title = "Shortest gap in still air (m)"
    clearances_m = now_m * np.linspace(0.6, 1.3, 15)
    return _sweep(title, clearances_m, now_m, lambda gap_m: _with_clearance(operation, gap_m), per_year)


def against_towers(operation: Operation, per_year: float) -> SurgeSweep:
    """Return flashovers a year against the number of towers."""
    numbers = np.unique(np.append(np.geomspace(1, max(1000, operation.towers), 13).round(), operation.towers))
    return _sweep("Towers", numbers, operation.towers, lambda towers: replace(operation, towers=int(towers)), per_year)


def against_surge(operation: Operation, per_year: float) -> SurgeSweep:
    """Return flashovers a year against the highest phase's mean surge, with all phases scaled in proportion."""
    now_pu = max(surge.mean_pu for surge in operation.surges.values())

    def changed(mean_pu: float) -> Operation:
        # Risk depends on the surge in kV alone.
        return replace(operation, voltage_kv=operation.voltage_kv * mean_pu / now_pu)

    return _sweep("Mean surge (p.u.)", now_pu * np.linspace(0.7, 1.4, 15), now_pu, changed, per_year)


def against_truncation(operation: Operation, per_year: float) -> SurgeSweep:
    """Return flashovers a year against the truncation of the surges, in standard deviations."""

    def changed(cut: float) -> Operation:
        return replace(
            operation, surges={name: replace(surge, truncation=cut) for name, surge in operation.surges.items()}
        )

    cuts = {surge.truncation for surge in operation.surges.values()}
    now = cuts.pop() if len(cuts) == 1 else None
    return _sweep("Truncation (σ)", np.unique([*np.linspace(1, 6, 11), now or 1]), now, changed, per_year)


def solve(operation: Operation, accepted_risk: float) -> InsulationDesign:
    """Return the clearance and the voltage that give `accepted_risk` per operation.

    Both are rounded to the safe side, at the three digits that are shown.
    """
    clearance_m = _limit(lambda gap_m: _with_clearance(operation, gap_m), accepted_risk, *CLEARANCES_M[::-1])
    voltage_kv = _limit(lambda kv: replace(operation, voltage_kv=kv), accepted_risk, *VOLTAGES_KV)
    notes: tuple[Note, ...] = ()
    if clearance_m is not None:
        resized = _with_clearance(operation, clearance_m)
        notes = tuple(cautions.ranges(resized, resized.risks()))
        clearance_m = _rounded(clearance_m, math.ceil)
    if voltage_kv is not None:
        voltage_kv = _rounded(voltage_kv, math.floor)
    return InsulationDesign(clearance_m, voltage_kv, notes)


def _limit(changed: Callable[[float], Operation], accepted_risk: float, safest: float, boldest: float) -> float | None:
    """Return the value nearest to `boldest` at which the operation `changed(value)` meets the accepted risk.

    The search runs from `safest` to `boldest`. The result is None if even `safest` exceeds the accepted risk.
    """

    def excess(value: float) -> float:
        return math.log(changed(value).risks().line / accepted_risk)

    if excess(safest) > 0:
        return None
    if excess(boldest) <= 0:
        return boldest
    return float(optimize.brentq(excess, safest, boldest, rtol=1e-6))


def _rounded(value: float, to_whole: Callable[[float], int]) -> float:
    """Round a value to three significant digits, or to a whole number if larger, with `math.ceil` or `math.floor`."""
    scale = 10.0 ** max(2 - math.floor(math.log10(value)), 0)
    return to_whole(value * scale) / scale


def _with_clearance(operation: Operation, clearance_m: float) -> Operation:
    """Return the operation with all gaps changed equally, so that the shortest in still air is `clearance_m`."""
    insulation = operation.insulation
    return replace(operation, insulation=replace(insulation, extra_clearance_m=clearance_m - insulation.clearance_m))


def _sweep(
    title: str, values: Iterable[float], now: float | None, changed: Callable[[float], Operation], per_year: float
) -> SurgeSweep:
    """Return flashovers a year for the operation `changed(value)` at each value, skipping impossible values."""
    rates = {}
    for value in values:
        with suppress(InputError):
            rates[float(value)] = per_year * changed(float(value)).risks().line
    x, y = np.array(list(rates.items())).T
    return SurgeSweep(Curve(x, y, title, RATE_TITLE, is_probability=False, is_rate=True), now)


SWEEPS = {
    "Discs": against_discs,
    "Clearance": against_clearance,
    "Towers": against_towers,
    "Surge level": against_surge,
    "Truncation": against_truncation,
}
