"""This module holds a rated fleet: its table of lines, its stations and its summary."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Self

import pandas as pd

from analysis.checks import VERDICTS
from analysis.fleet import matching
from analysis.fleet.inputs import Options
from analysis.fleet.lines import FleetLine
from analysis.fleet.network import StationReading
from analysis.fleet.row import FAR_KM, NOT_RATED, FleetRow, scenario_of
from analysis.fleet.sources import Sources
from analysis.formatting import count, listing
from analysis.notes import Note
from analysis.scenario.scenario import Scenario

EIGHT = ["_".join(words) for words in product(("summer", "winter"), ("day", "night"), ("long", "short"))]
SCOPE = "These are thermal ratings only. Ground clearance and terminal equipment were not checked and may allow less."
RISK_MEANING = (
    "The risk at a declared rating is the share of hours in which the conductor would exceed its design temperature if "
    "that current flowed in every hour."
)
CRITERIA_DIFFER = (
    "A declared rating usually assumes one fixed weather condition. It often exceeds a statistical rating, which "
    "counts the calm hours and the wind along the line."
)
_COLUMNS = [
    *("line", "length_km", "rating_a", "rating_low_a", "rating_high_a"),
    *("declared_a", "declared_risk", "declared_risk_low", "declared_risk_high", "verdict"),
    *(f"{name}_{unit}" for unit in ("a", "mva") for name in EIGHT),
    *("conductor", "bundle", "voltage_kv", "max_temperature_c", "assumed"),
    *("stations", "nearest_km", "furthest_km", "hours", "cautions"),
    *("basis", "governing_a", "governing_low_a", "governing_high_a", "governing_mva", "basis_verdict"),
    *("not_checked_because", "declared_mva", "ons_line"),
]
_TYPES = dict.fromkeys(("line", "verdict", "conductor", "assumed", "stations", "cautions"), "str")
_TYPES |= dict.fromkeys(("basis", "basis_verdict", "not_checked_because", "ons_line"), "str")
_TYPES |= dict.fromkeys(("bundle", "hours"), "Int64")
_NAMED = 8


@dataclass(frozen=True, eq=False)
class Fleet:
    """A rated fleet. `lines`, `rows` and `table` are in the order of the route file.

    `matches` lists the proposals from ONS's table, and is empty without that table.
    """

    lines: tuple[FleetLine, ...]
    rows: tuple[FleetRow, ...]
    table: pd.DataFrame
    stations: pd.DataFrame
    matches: pd.DataFrame
    options: Options
    notes: tuple[Note, ...]

    @classmethod
    def of(
        cls, rows: Mapping[FleetLine, FleetRow], readings: Sequence[StationReading], options: Options, sources: Sources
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
        matches = matching.table(sources.matches, options.review)
        notes = [*_notes(rows, readings), *sources.notes, *_match_notes(sources, matches)]
        if options.basis != "deterministic" and (table["basis_verdict"] == VERDICTS["fail"]).any():
            notes.append(Note.info("criteria_differ", CRITERIA_DIFFER))
        return cls(tuple(rows), tuple(rows.values()), table, stations, matches, options, tuple(notes))

    @property
    def basis_sentence(self) -> str:
        """A sentence that says how the lines were rated."""
        risk = f"{100 * self.options.risk:g} %"
        static = self.options.static
        return {
            "annual": f"Each line is rated at a thermal risk of {risk} over all hours of the year.",
            "worst_period": f"Each line is rated at a thermal risk of {risk} in its worst season and time of day.",
            "deterministic": (
                f"Each line has its deterministic rating, in air at {static.air_temperature_c:g} °C, a wind of "
                f"{static.wind_speed_ms:g} m/s and a sun of {static.irradiance_wm2:g} W/m²."
            ),
            "nbr5422": "Each line is rated for the nominal regime of the Brazilian standard NBR 5422.",
        }[self.options.basis]

    @property
    def are_preliminary(self) -> list[bool]:
        """Whether each line's declared rating was checked with an assumed conductor, bundle or design temperature."""
        return [row.is_checked and line.rests_on_defaults for line, row in zip(self.lines, self.rows, strict=True)]

    @property
    def sentence(self) -> str:
        """A summary of how many declared ratings pass or fail on the chosen basis."""
        verdicts = Counter(self.table["basis_verdict"])
        failed = verdicts[VERDICTS["fail"]]
        marginal = verdicts[VERDICTS["marginal"]]
        unchecked = verdicts[VERDICTS["not_checked"]]
        passed = verdicts[VERDICTS["pass"]] + marginal
        if len(self.table) == verdicts[NOT_RATED]:
            return "No line could be rated. The table of lines gives the reason for each."
        if not failed + passed:
            return f"The fleet has {count(unchecked, 'line')} rated, and no declared rating that can be checked."
        assumed = sum(self.are_preliminary)
        sentences = [f"The declared rating fails on {count(failed, 'line')} and passes on {count(passed, 'line')}."]
        if assumed == failed + passed:
            sentences = [
                f"On assumed values, the declared rating would fail on {count(failed, 'line')} and pass on "
                f"{count(passed, 'line')}."
            ]
        if marginal:
            sentences.append(f"Of those that pass, {marginal} {'does' if marginal == 1 else 'do'} so only marginally.")
        if 0 < assumed < failed + passed:
            sentences.append(f"The result is preliminary on {count(assumed, 'line')}, because it uses assumed values.")
        if unchecked:
            sentences.append(f"No check was made on {count(unchecked, 'line')}.")
        return " ".join(sentences)

    def scenario(self, number: int) -> Scenario:
        """Return the inputs with which the line at this index was rated."""
        return scenario_of(self.lines[number], self.options, self.rows[number].stations)


def _match_notes(sources: Sources, matches: pd.DataFrame) -> list[Note]:
    """Return a note on how many routes were found in ONS's table, and a warning if some matches are not applied."""
    if sources.ons_table is None:
        return []
    applied = set(matches.loc[matches["applied"], "line"])
    finding = (
        f"ONS's table was matched to {len(applied)} of the {count(len(sources.routes), 'route')}, after skipping "
        f"{count(sources.ons_table.decommissioned, 'decommissioned line')}."
    )
    if not applied:
        remedy = "Name each route after its substations, as in LT 230 kV Bagé 2 - Candiota 2, C1."
        notes = [Note.warning("ons_matches", finding, remedy)]
    else:
        notes = [Note.info("ons_matches", finding)]
    if doubtful := set(matches["line"]) - applied:
        finding = f"A possible match in ONS's table was not applied to {count(len(doubtful), 'route')}."
        remedy = "Review the matches, or enter those declared ratings in a table of lines."
        notes.append(Note.warning("ons_doubtful", finding, remedy))
    return notes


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
            f"An assumed conductor, bundle or design temperature is used for {count(assumed, 'line')}, so the rating "
            "there may be wrong."
        )
        notes.append(Note.warning("facts_assumed", finding, "Enter each line's real values in the table of lines."))
    if misfits := sum(bool(line.misfit and line.facts.declared_a) for line, row in rows.items() if row.stations):
        finding = (
            f"The resistance or the rating in ONS's table contradicts the values assumed for {count(misfits, 'line')}, "
            "so the declared rating there is not checked."
        )
        remedy = "Enter the real conductors and design temperatures in a table of lines."
        notes.append(Note.warning("default_misfit", finding, remedy))
    if calm := sum("calms" in row.warning_codes for row in rows.values()):
        finding = (
            f"Calm readings lower the rating of {count(calm, 'line')}. If an anemometer is sheltered or stalls in "
            "light wind, the true rating is higher and the risk is lower."
        )
        notes.append(Note.warning("calms", finding, "Read each line's warnings before you act on its result."))
    if far := sum(row.cells.get("furthest_km", 0) > FAR_KM for row in rows.values()):
        finding = (
            f"On {count(far, 'line')}, some spans are over {FAR_KM:g} km from the nearest usable station, whose "
            "weather may not represent them. A declared rating there is not checked."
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
