"""This module turns a field sheet into load-displacement curves, two displacements and a verdict."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import number
from analysis.foundations.inputs import MM, MODES, DisplacementLimits
from analysis.foundations.sheet_inputs import PUBLISHED_READINGS, FieldSheet, GaugeReading
from analysis.notes import Note

# A jack does not come back to exactly the load that it started from. This is a share of the cycle's load range.
_SEATING_TOLERANCE = 0.02
_GAUGES_DISAGREE = 0.25


@dataclass(frozen=True, eq=False)
class Cycle:
    """A cycle is one loading and unloading of the foundation.

    Displacements are the mean of the gauges, measured from the cycle's first reading. `measured_mm` holds the maximum
    and residual displacements.
    """

    number: int
    load_kn: Array
    displacement_mm: Array
    measured_mm: dict[str, float]
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class SheetResult:
    """This result says whether one pull-out test passes, and which displacements are reported for it."""

    cycles: tuple[Cycle, ...]
    reported_mm: dict[str, float]
    accepted: bool
    verdict: str
    is_example: bool

    @property
    def notes(self) -> tuple[Note, ...]:
        """Return the warnings of all the load cycles."""
        return tuple(note for cycle in self.cycles for note in cycle.notes)

    def table(self) -> pd.DataFrame:
        """Return one row per load cycle, with its loads and displacements."""
        return pd.DataFrame(
            {"Cycle": cycle.number, "Seating load (kN)": cycle.load_kn[0], "Full load (kN)": cycle.load_kn.max()}
            | {f"{label} (mm)": f"{cycle.measured_mm[mode]:.2f}" for mode, label in MODES.items()}
            for cycle in self.cycles
        )


def assess(sheet: FieldSheet, limits: DisplacementLimits) -> SheetResult:
    """Check every load cycle of a field sheet against the displacement limits."""
    cycles = tuple(_cycle(label, readings) for label, readings in _by_cycle(sheet.readings).items())
    counted = cycles[-1:] if sheet.reported == "last" else cycles
    reported = {mode: max(cycle.measured_mm[mode] for cycle in counted) for mode in MODES}
    breaches = [
        f"In cycle {cycle.number} the {mode} displacement is {cycle.measured_mm[mode]:.2f} mm, which exceeds the "
        f"limit of {limits.mm(mode):g} mm."
        for cycle in cycles
        for mode in MODES
        if cycle.measured_mm[mode] > limits.mm(mode) + 1e-9
    ]
    if breaches:
        verdict = " ".join(["The foundation fails the pull-out test.", *breaches])
    else:
        verdict = (
            f"The foundation passes the pull-out test, with {reported['maximum']:.2f} mm maximum and "
            f"{reported['residual']:.2f} mm residual displacement. Every load cycle is within the limits of "
            f"{limits.mm('maximum'):g} mm and {limits.mm('residual'):g} mm."
        )
    return SheetResult(cycles, reported, not breaches, verdict, sheet.readings == PUBLISHED_READINGS)


def _by_cycle(readings: tuple[GaugeReading, ...]) -> dict[int, list[GaugeReading]]:
    """Group the gauge readings by cycle number. A row with no number belongs to the cycle of the row above."""
    cycles: dict[int, list[GaugeReading]] = {}
    label = 1
    for reading in readings:
        label = reading.cycle or label
        if reading.first_gauge_m is not None or reading.second_gauge_m is not None:
            cycles.setdefault(label, []).append(reading)
    if not cycles:
        raise InputError(
            "The field sheet has no gauge readings. Enter the readings, or download the template to see the expected "
            "columns."
        )
    return dict(sorted(cycles.items()))


def _cycle(label: int, readings: list[GaugeReading]) -> Cycle:
    """Find the maximum and residual displacements of the load cycle numbered `label`, and check its readings."""
    load_kn = np.array([reading.load_n / 1000 for reading in readings])
    seating_kn = load_kn[0]
    full_kn = load_kn.max()
    if full_kn <= seating_kn:
        raise InputError(
            f"In cycle {label} of the field sheet, the load never rises above the first load of {seating_kn:g} kN. "
            "Check that the rows are in the order in which they were read."
        )
    gauges_mm = _gauge_movements(label, readings, load_kn)
    moved_mm = gauges_mm.mean(axis=1)

    after_loading = np.arange(len(load_kn)) > np.argmax(load_kn > (seating_kn + full_kn) / 2)
    unloaded = np.flatnonzero(after_loading & (load_kn <= seating_kn + _SEATING_TOLERANCE * (full_kn - seating_kn)))
    if not len(unloaded):
        raise InputError(
            f"In cycle {label} of the field sheet, the load does not come back to the seating load of {seating_kn:g} "
            "kN, so the residual displacement is unknown. Add the unloading readings."
        )
    first_unloaded = unloaded[0]
    if load_kn[first_unloaded:].max() > (seating_kn + full_kn) / 2:
        raise InputError(
            f"In cycle {label} of the field sheet, the foundation is loaded again after unloading. Give each load "
            "cycle its own number in the Cycle column."
        )
    residual_mm = np.interp(
        seating_kn, load_kn[[first_unloaded, first_unloaded - 1]], moved_mm[[first_unloaded, first_unloaded - 1]]
    )
    measured_mm = {"maximum": moved_mm.max(), "residual": max(residual_mm, 0.0)}

    notes = []
    if gauges_mm.shape[1] == 1:
        notes.append(
            Note.warning(
                "one_gauge",
                f"Cycle {label} of the pull-out test was read from one gauge only, so a tilt of the anchor or a gauge "
                "fault would go unnoticed.",
                "Enter the readings of the second gauge, if there was one.",
            )
        )
    low_mm, high_mm = np.sort(gauges_mm[moved_mm.argmax()])[[0, -1]]
    if high_mm - low_mm > max(_GAUGES_DISAGREE * high_mm, 1):
        notes.append(
            Note.warning(
                "gauges_disagree",
                f"In cycle {label} of the pull-out test, the two gauges moved {number(low_mm)} and {number(high_mm)} "
                "mm. They disagree so much that their mean may not be the true displacement.",
                "Check whether the anchor tilted or a gauge slipped.",
            )
        )
    # Half a hundredth rounds up, as it does on paper.
    return Cycle(
        label, load_kn, moved_mm, {mode: round(float(mm) + 1e-9, 2) for mode, mm in measured_mm.items()}, (*notes,)
    )


def _gauge_movements(label: int, readings: list[GaugeReading], load_kn: Array) -> Array:
    """Return the movement since the first reading in mm, with one column for each gauge in use.

    The sign is reversed for a dial that counts down as the anchor rises.
    """
    read_mm = MM * np.array([(row.first_gauge_m, row.second_gauge_m) for row in readings], dtype=float)
    read_mm = read_mm[:, ~np.isnan(read_mm).all(axis=0)]
    if (gaps := np.isnan(read_mm).any(axis=1)).any():
        raise InputError(
            f"Cycle {label} of the field sheet has a reading from only one of its two gauges at {load_kn[gaps][0]:g} "
            "kN. Enter the missing reading or delete the row."
        )
    moved_mm = read_mm - read_mm[0]
    return np.asarray(np.where(moved_mm.max(axis=0) >= -moved_mm.min(axis=0), moved_mm, -moved_mm))
