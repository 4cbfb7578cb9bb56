"""A rated fleet: its table, its stations, and what it comes to."""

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
SCOPE = "Thermal only: clearance and terminal equipment may allow less."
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
    """`lines`, `rows` and `table` are in the order of the route file."""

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
        table = pd.DataFrame([row.cells for row in rows.values()], columns=_COLUMNS)
        table = table.astype({name: _TYPES.get(name, "float") for name in _COLUMNS})
        uses = Counter(inputs for row in rows.values() for inputs in row.stations)
        stations = pd.DataFrame(
            [
                (each.name, *(each.position or (None, None)), each.usable_hours, uses[each.inputs], each.skipped)
                for each in readings
            ],
            columns=["station", "longitude", "latitude", "usable_hours", "lines", "skipped"],
        )
        return cls(tuple(rows), tuple(rows.values()), table, stations, risk, (*notes, *_cautions(rows, readings)))

    @property
    def sentence(self) -> str:
        verdicts, accepted = Counter(self.table["verdict"]), f"{100 * self.risk:g} %"
        above, near = verdicts[VERDICTS["fail"]], verdicts[VERDICTS["marginal"]]
        room, rated = verdicts[VERDICTS["pass"]] + near, len(self.table) - verdicts["Not rated"]
        if not rated:
            return "No line could be rated. Each row says why."
        if not above + room:
            return f"{count(rated, 'line')} rated at a thermal risk of {accepted}; none has a declared rating to judge."
        judged = (line for line, row in zip(self.lines, self.rows, strict=True) if "declared_risk" in row.cells)
        assumed = sum(line.rests_on_defaults for line in judged)
        return (
            f"{count(above, 'line')} {'is' if above == 1 else 'are'} declared above the accepted thermal risk of "
            f"{accepted}, and {count(room)} {'has' if room == 1 else 'have'} room"
            + f" ({count(near)} not across the band)" * bool(near)
            + "."
            + f" For {count(assumed)} of these, facts are assumed." * bool(assumed)
            + f" No rating is declared for {count(verdicts[VERDICTS['not_checked']])}."
            * bool(verdicts[VERDICTS["not_checked"]])
        )

    def scenario(self, number: int) -> Scenario:
        """The line as it was rated."""
        return scenario_of(self.lines[number], self.risk, self.rows[number].stations)


def _cautions(rows: Mapping[FleetLine, FleetRow], readings: Sequence[StationReading]) -> list[Note]:
    notes: list[Note] = []
    if unrated := sum(not row.stations for row in rows.values()):
        notes.append(
            Note.warning(
                "lines_not_rated", f"{count(unrated, 'line')} could not be rated, for the reason in the row's cautions."
            )
        )
    if assumed := sum(line.rests_on_defaults for line, row in rows.items() if row.stations):
        what = f"The conductor, bundle or design temperature is assumed for {count(assumed, 'line')}"
        notes.append(Note.warning("facts_assumed", f"{what}.", "Give each line's own in the table of lines."))
    if far := sum(row.cells.get("furthest_km", 0) > FAR_M / 1000 for row in rows.values()):
        what = f"Part of {count(far, 'line')} is over {FAR_M / 1000:g} km from its station"
        notes.append(
            Note.warning("far_station", f"{what}, whose weather may not be the line's.", "Add nearer stations.")
        )
    if skipped := [each.name for each in readings if each.skipped]:
        others = [count(len(skipped) - _NAMED, "other")] * (len(skipped) > _NAMED)
        notes.append(
            Note.info(
                "stations_skipped",
                f"Stations skipped as dead, thin or unreadable: {listing([*skipped[:_NAMED], *others])}.",
            )
        )
    return notes
