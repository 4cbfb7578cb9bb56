"""From a field sheet to its load-displacement curves, its two displacements and a verdict."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import listing, number
from analysis.foundations.inputs import MM, MODES, DisplacementLimits
from analysis.foundations.sheet_inputs import PUBLISHED_READINGS, FieldSheet, GaugeReading
from analysis.notes import Note

# A jack does not come back to exactly the load that it started from. As a share of the cycle's full load:
_SEATING_TOLERANCE = 0.02
_GAUGES_DISAGREE = 0.25


@dataclass(frozen=True, eq=False)
class Cycle:
    """Displacements are the mean of the gauges, from the cycle's first reading."""

    number: int
    load_kn: Array
    displacement_mm: Array
    found_mm: dict[str, float]
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class SheetResult:
    cycles: tuple[Cycle, ...]
    reported_mm: dict[str, float]
    accepted: bool
    verdict: str
    is_example: bool

    @property
    def notes(self) -> tuple[Note, ...]:
        return tuple(note for cycle in self.cycles for note in cycle.notes)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"Cycle": cycle.number, "Seating load (kN)": cycle.load_kn[0], "Full load (kN)": cycle.load_kn.max()}
            | {f"{label} (mm)": f"{cycle.found_mm[mode]:.2f}" for mode, label in MODES.items()}
            for cycle in self.cycles
        )


def assess(sheet: FieldSheet, limits: DisplacementLimits) -> SheetResult:
    cycles = tuple(_cycle(label, readings) for label, readings in _by_cycle(sheet.readings).items())
    counted = cycles[-1:] if sheet.reported == "last" else cycles
    reported = {mode: max(cycle.found_mm[mode] for cycle in counted) for mode in MODES}
    breaches = [
        f"in cycle {cycle.number} the {mode} displacement is {cycle.found_mm[mode]:.2f} mm against {limits.mm(mode):g}"
        for cycle in cycles
        for mode in MODES
        if cycle.found_mm[mode] > limits.mm(mode) + 1e-9
    ]
    verdict = (
        f"Not accepted: {listing(breaches)}."
        if breaches
        else f"Accepted: {reported['maximum']:.2f} mm maximum and {reported['residual']:.2f} mm residual. "
        f"Every cycle is within {limits.mm('maximum'):g} and {limits.mm('residual'):g} mm."
    )
    return SheetResult(cycles, reported, not breaches, verdict, sheet.readings == PUBLISHED_READINGS)


def _by_cycle(readings: tuple[GaugeReading, ...]) -> dict[int, list[GaugeReading]]:
    cycles: dict[int, list[GaugeReading]] = {}
    label = 1
    for reading in readings:
        label = reading.cycle or label
        if reading.first_gauge_m is not None or reading.second_gauge_m is not None:
            cycles.setdefault(label, []).append(reading)
    if not cycles:
        raise InputError("The field sheet has no gauge readings. Download the template to see the headers.")
    return dict(sorted(cycles.items()))


def _cycle(label: int, readings: list[GaugeReading]) -> Cycle:
    load_kn = np.array([reading.load_n / 1000 for reading in readings])
    seating_kn, full_kn = load_kn[0], load_kn.max()
    if full_kn <= seating_kn:
        raise InputError(f"Cycle {label} never rises above its first load, {seating_kn:g} kN. Check its rows' order.")
    gauges_mm = _gauge_movements(label, readings, load_kn)
    moved_mm = gauges_mm.mean(axis=1)

    after_loading = np.arange(len(load_kn)) > np.argmax(load_kn > (seating_kn + full_kn) / 2)
    unloaded = np.flatnonzero(after_loading & (load_kn <= seating_kn + _SEATING_TOLERANCE * (full_kn - seating_kn)))
    if not len(unloaded):
        raise InputError(
            f"Cycle {label} does not come back to its seating load of {seating_kn:g} kN, so it has no residual "
            "displacement. Add the unloading readings."
        )
    back = unloaded[0]
    if load_kn[back:].max() > (seating_kn + full_kn) / 2:
        raise InputError(f"Cycle {label} is loaded again after unloading. Number each cycle in the Cycle column.")
    residual_mm = np.interp(seating_kn, load_kn[[back, back - 1]], moved_mm[[back, back - 1]])
    found = {"maximum": moved_mm.max(), "residual": max(residual_mm, 0.0)}

    notes = (
        [Note.warning("one_gauge", f"Cycle {label} was read from one gauge only.")] if gauges_mm.shape[1] == 1 else []
    )
    low_mm, high_mm = np.sort(gauges_mm[moved_mm.argmax()])[[0, -1]]
    if high_mm - low_mm > max(_GAUGES_DISAGREE * high_mm, 1):
        notes.append(
            Note.warning(
                "gauges_disagree",
                f"In cycle {label} the gauges moved {number(low_mm)} and {number(high_mm)} mm.",
                "Check for a tilt, or for a gauge that slipped.",
            )
        )
    # Half a hundredth rounds up, as it does on paper.
    return Cycle(label, load_kn, moved_mm, {mode: round(float(mm) + 1e-9, 2) for mode, mm in found.items()}, (*notes,))


def _gauge_movements(label: int, readings: list[GaugeReading], load_kn: Array) -> Array:
    """A column for each gauge in use. A dial that counts down as the anchor rises is turned over."""
    read_mm = MM * np.array([(row.first_gauge_m, row.second_gauge_m) for row in readings], dtype=float)
    read_mm = read_mm[:, ~np.isnan(read_mm).all(axis=0)]
    if (gaps := np.isnan(read_mm).any(axis=1)).any():
        raise InputError(
            f"Cycle {label} has only one of its two gauges at {load_kn[gaps][0]:g} kN. Fill it in or delete the row."
        )
    moved_mm = read_mm - read_mm[0]
    return np.asarray(np.where(moved_mm.max(axis=0) >= -moved_mm.min(axis=0), moved_mm, -moved_mm))
