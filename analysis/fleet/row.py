"""This module rates one line of a fleet, with the same studies as a single line, and fills in its row."""

import copy
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.capacity.assessment import held_notes
from analysis.capacity.tables import CURRENT, POWER
from analysis.checks import VERDICTS, worst
from analysis.errors import InputError, stated
from analysis.fleet.inputs import Facts
from analysis.fleet.lines import FleetLine
from analysis.fleet.network import UNEXPECTED, StationReading
from analysis.formatting import listing
from analysis.inputs import specs
from analysis.rating import reaches
from analysis.rating.cautions import temperature_check
from analysis.results import Estimate
from analysis.scenario import routing
from analysis.scenario.edits import Edit
from analysis.scenario.existing import resolved
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.stations.inputs import StationInputs
from analysis.studies import capacity, outcomes, rating
from analysis.studies.evaluation import Evaluation

_PATHS = {
    "conductor": "line.conductor_choice.name",
    "bundle": "line.bundle",
    "voltage_kv": "line.voltage_kv",
    "max_temperature_c": "line.max_temperature_c",
    "declared_a": "rating.current_a",
}
_MOST_STATIONS = 1 + (Scenario().spec("further_stations").most_items or 0)


@dataclass(frozen=True, eq=False)
class FleetRow:
    """One line's results, by column. `stations` lists the stations in use, by the length that they serve."""

    cells: dict[str, Any]
    stations: tuple[StationInputs, ...] = ()


class _AlreadyRead(Evaluation):
    """An evaluation that takes its stations from a mapping instead of reading their files again."""

    def __init__(self, scenario: Scenario, stations: Mapping[StationInputs, Station]) -> None:
        super().__init__(scenario)
        self._stations = stations

    def of(self, scenario: Scenario) -> Evaluation:
        other = copy.copy(self)
        other.scenario = scenario
        return other

    def station(self, inputs: StationInputs | None = None) -> Station:
        chosen = inputs or self.scenario.station
        return self._remember(chosen.digest(), lambda: self._stations[chosen])


def scenario_of(line: FleetLine, risk: float, stations: Sequence[StationInputs] = ()) -> Scenario:
    """Return the line as it would have been entered. What was assumed is marked as a typical value."""
    changes = {path: line.facts.get(field) for field, path in _PATHS.items() if line.facts.get(field) is not None}
    changes |= {"line.name": line.route.name[: Scenario().spec("line.name").most_items], "rating.risk": risk}
    scenario = Edit(changes | routing.route_changes(line.route)).applied_to(Scenario())
    assumed = {_PATHS[field]: line.facts.get(field) for field in line.assumed}
    return _with_stations(Edit(assumed, "typical").applied_to(scenario), stations)


def rate_lines(lines: Sequence[tuple[FleetLine, list[StationReading], list[str]]], risk: float) -> list[FleetRow]:
    """Return a row for each line. A line that cannot be rated gets the reason in its row.

    Each line comes with the stations near it, and the names of nearer ones that were skipped.
    """
    near = {reading.inputs: reading for _, readings, _ in lines for reading in readings}
    stations = {inputs: reading.station() for inputs, reading in near.items()}
    rows = []
    for line, readings, skipped in lines:
        try:
            rows.append(_rate(line, risk, {reading.inputs: stations[reading.inputs] for reading in readings}, skipped))
        except InputError as refusal:
            rows.append(unrated(line, str(refusal)))
        except Exception:
            logging.getLogger(__name__).exception("Rating a fleet's line failed")
            rows.append(unrated(line, UNEXPECTED))
    return rows


def unrated(line: FleetLine, reason: str) -> FleetRow:
    """Return the row of a line that cannot be rated, with the reason as its warning."""
    return FleetRow(_facts(line) | {"verdict": "Not rated", "cautions": reason})


def _rate(line: FleetLine, risk: float, near: Mapping[StationInputs, Station], skipped: list[str]) -> FleetRow:
    """Rate one line with the stations near it, and check its declared rating if it has one."""
    for field in ("conductor", "bundle", "max_temperature_c"):
        stated(line.facts.get(field), f"the {specs(Facts)[field].label.lower()}, from the table or as a default")
    scenario = resolved(scenario_of(line, risk))
    in_use = _in_use(scenario, near)
    evaluation = _AlreadyRead(_with_stations(scenario, in_use[:_MOST_STATIONS]), near)
    line_rating = capacity.STUDY.evaluate(evaluation)
    # The rating study needs a current, though the rating itself does not depend on it.
    loaded = evaluation.of(evaluation.scenario.updated({"rating.current_a": line.facts.declared_a or 1.0}))
    rated = rating.rate(loaded)
    cells = _facts(line) | _with_interval("rating", "_a", rated.rating_a) | {"verdict": VERDICTS["not_checked"]}
    if line.facts.declared_a:
        risk_check = outcomes.target_check(rating.TARGET, rated.summary.headline, risk)
        verdict = VERDICTS[worst([risk_check.status, temperature_check(rated.line).status])]
        cells |= _with_interval("declared_risk", "", rated.risk) | {"verdict": verdict}
    for seasonal in line_rating.summary.table("seasonal_ratings").to_dict("records"):
        name = f"{seasonal['Season']}_{seasonal['Hours']}_{seasonal['Duration']}".lower()
        cells |= {f"{name}_a": seasonal[CURRENT], f"{name}_mva": seasonal.get(POWER)}
    served = rating.station_reaches(evaluation)
    assert served.pieces is not None
    away_km = served.pieces.distance_m.min(axis=0) / 1000
    cells |= {"nearest_km": away_km.min(), "furthest_km": away_km.max(), "hours": len(rated.ampacities)}
    notes = (
        *routing.route_notes(scenario),
        *rated.notes,
        *capacity.short_duration(evaluation).notes,
        *held_notes(line_rating.limits),
    )
    cautions = [*line.cautions, *(note.text for note in notes if note.is_warning)]
    if len(in_use) > _MOST_STATIONS:
        cautions.append(f"Only the {_MOST_STATIONS} stations that serve the greatest length of this line are used.")
    if skipped:
        cautions.append(
            f"These stations are nearer to the line, but their records could not be used: {listing(skipped)}."
        )
    cells |= {"stations": "; ".join(station.name for station in served.stations), "cautions": " ".join(cautions)}
    return FleetRow(cells, tuple(in_use[:_MOST_STATIONS]))


def _in_use(scenario: Scenario, near: Mapping[StationInputs, Station]) -> list[StationInputs]:
    """Return the stations that are nearest to some part of the route, the one that serves the most length first."""
    pieces = reaches.assign(scenario.line.subset(*reaches.LINE_FIELDS), tuple(near.values())).pieces
    assert pieces is not None
    served_m = np.bincount(pieces.station, pieces.length_m)
    listed = list(near)
    return [listed[index] for index in np.argsort(-served_m, kind="stable") if served_m[index]]


def _with_stations(scenario: Scenario, stations: Sequence[StationInputs]) -> Scenario:
    """Return the scenario with the first station as primary and the rest as additional, if there are any."""
    return scenario.replace(station=stations[0], further_stations=tuple(stations[1:])) if stations else scenario


def _facts(line: FleetLine) -> dict[str, Any]:
    """Return the cells that describe a line whether or not it is rated: its name, length and input data."""
    assumed = listing(specs(Facts)[field].label.lower() for field in line.assumed)
    length_km = line.route.length_m / 1000 or None
    return {"line": line.route.name, "length_km": length_km, **dict(line.facts), "assumed": assumed}


def _with_interval(name: str, unit: str, estimate: Estimate) -> dict[str, float | None]:
    """Return the cells of an estimate and its confidence limits, such as rating_a, rating_low_a and rating_high_a."""
    return {name + unit: estimate.value, f"{name}_low{unit}": estimate.low, f"{name}_high{unit}": estimate.high}
