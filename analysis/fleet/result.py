"""This module holds a rated fleet: its table of lines, its stations and its summary."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Self

import pandas as pd

from analysis.checks import VERDICTS
from analysis.fleet.lines import FleetLine
from analysis.fleet.network import StationReading
from analysis.fleet.row import FleetRow, scenario_of
from analysis.formatting import count, listing
from analysis.notes import Note
from analysis.rating.reaches import FAR_M
from analysis.scenario.scenario import Scenario

EIGHT = ["_".join(words) for words in product(("summer", "winter"), ("day", "night"), ("long", "short"))]
SCOPE = "These are thermal ratings only. Ground clearance and terminal equipment were not checked and may allow less."
_COLUMNS = [
    *("line", "length_km", "rating_a", "rating_low_a", "rating_high_a"),
    *("declared_a", "declared_risk", "declared_risk_low", "declared_risk_high", "verdict"),
    *(f"{name}_{unit}" for unit in ("a", "mva") for name in EIGHT),
    *("conductor", "bundle", "voltage_kv", "max_temperature_c", "assumed"),
    *("stations", "nearest_km", "furthest_km", "hours", "cautions"),
]
_TYPES = dict.fromkeys(("line", "verdict", "conductor", "assumed", "stations", "cautions"), "str")
_TYPES |= dict.fromkeys(("bundle", "hours"), "Int64")
_NAMED = 8


@dataclass(frozen=True, eq=False)
class Fleet:
    """A rated fleet. `lines`, `rows` and `table` are in the order of the route file."""

    lines: tuple[FleetLine, ...]
    rows: tuple[FleetRow, ...]
    table: pd.DataFrame
    stations: pd.DataFrame
    risk: float
    notes: tuple[Note, ...]

    @classmethod
    def of(
        cls, rows: Mapping[FleetLine, FleetRow], readings: Sequence[StationReading], risk: float, notes: Sequence[Note]
    ) -> Self:
        """Build the fleet's tables and warnings from its rated rows and its stations."""
        table = pd.DataFrame([row.cells for row in rows.values()], columns=_COLUMNS)
        table = table.astype({name: _TYPES.get(name, "float") for name in _COLUMNS})
        uses = Counter(inputs for row in rows.values() for inputs in row.stations)
        stations = pd.DataFrame(
            [
                (
                    reading.name,
                    *(reading.position or (None, None)),
                    reading.usable_hours,
                    uses[reading.inputs],
                    reading.skipped,
                )
                for reading in readings
            ],
            columns=["station", "longitude", "latitude", "usable_hours", "lines", "skipped"],
        )
        return cls(tuple(rows), tuple(rows.values()), table, stations, risk, (*notes, *_notes(rows, readings)))

    @property
    def sentence(self) -> str:
        """A summary of how many declared ratings pass or fail at the accepted risk."""
        verdicts = Counter(self.table["verdict"])
        accepted = f"{100 * self.risk:g} %"
        failed = verdicts[VERDICTS["fail"]]
        marginal = verdicts[VERDICTS["marginal"]]
        undeclared = verdicts[VERDICTS["not_checked"]]
        passed = verdicts[VERDICTS["pass"]] + marginal
        if len(self.table) == verdicts["Not rated"]:
            return "No line could be rated. The table of lines gives the reason for each."
        if not failed + passed:
            return (
                f"The fleet has {count(undeclared, 'line')} rated at a thermal risk of {accepted}, and no declared "
                "rating to check."
            )
        sentences = [
            f"At an accepted thermal risk of {accepted}, the declared rating fails on {count(failed, 'line')} and "
            f"passes on {count(passed, 'line')}."
        ]
        if marginal:
            sentences.append(f"The pass is marginal on {count(marginal, 'line')}.")
        checked = (line for line, row in zip(self.lines, self.rows, strict=True) if "declared_risk" in row.cells)
        if assumed := sum(line.rests_on_defaults for line in checked):
            sentences.append(f"The check uses default values for {count(assumed, 'line')}.")
        if undeclared:
            sentences.append(f"No rating is declared for {count(undeclared, 'line')}.")
        return " ".join(sentences)

    def scenario(self, number: int) -> Scenario:
        """Return the inputs with which the line at this index was rated."""
        return scenario_of(self.lines[number], self.risk, self.rows[number].stations)


def _notes(rows: Mapping[FleetLine, FleetRow], readings: Sequence[StationReading]) -> list[Note]:
    """Return notes on unrated lines, default values, distant stations and skipped stations."""
    notes: list[Note] = []
    if unrated := sum(not row.stations for row in rows.values()):
        notes.append(
            Note.warning(
                "lines_not_rated",
                f"{count(unrated, 'line')} could not be rated. The table of lines gives the reason among each line's "
                "warnings.",
            )
        )
    if assumed := sum(line.rests_on_defaults for line, row in rows.items() if row.stations):
        finding = (
            f"A default conductor, bundle or design temperature is used for {count(assumed, 'line')}, so the rating "
            "there may be wrong."
        )
        notes.append(Note.warning("facts_assumed", finding, "Enter each line's real values in the table of lines."))
    if far := sum(row.cells.get("furthest_km", 0) > FAR_M / 1000 for row in rows.values()):
        finding = (
            f"Part of {count(far, 'line')} is over {FAR_M / 1000:g} km from the nearest usable station, whose weather "
            "may not represent the line."
        )
        notes.append(Note.warning("far_station", finding, "Add nearer stations."))
    if skipped := [reading.name for reading in readings if reading.skipped]:
        names = skipped[:_NAMED]
        if len(skipped) > _NAMED:
            names.append(count(len(skipped) - _NAMED, "other"))
        finding = (
            f"These stations were skipped because they are unreadable or have too few usable hours: {listing(names)}."
        )
        notes.append(Note.info("stations_skipped", finding))
    return notes
