"""One line's row: its scenario, put to the same studies as a single line."""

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
    """`stations` are those in use, the one that serves most of the line first."""

    cells: dict[str, Any]
    stations: tuple[StationInputs, ...] = ()


class _AlreadyRead(Evaluation):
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
    """Each line comes with the stations near it, and the names of nearer ones that were skipped."""
    near = {each.inputs: each for _, readings, _ in lines for each in readings}
    stations = {inputs: each.station() for inputs, each in near.items()}
    rows = []
    for line, readings, skipped in lines:
        try:
            rows.append(_rate(line, risk, {each.inputs: stations[each.inputs] for each in readings}, skipped))
        except InputError as refusal:
            rows.append(unrated(line, str(refusal)))
        except Exception:
            logging.getLogger(__name__).exception("Rating a fleet's line failed")
            rows.append(unrated(line, UNEXPECTED))
    return rows


def unrated(line: FleetLine, reason: str) -> FleetRow:
    return FleetRow(_facts(line) | {"verdict": "Not rated", "cautions": reason})


def _rate(line: FleetLine, risk: float, near: Mapping[StationInputs, Station], skipped: list[str]) -> FleetRow:
    for field in ("conductor", "bundle", "max_temperature_c"):
        stated(line.facts.get(field), f"the {specs(Facts)[field].label.lower()}, from the table or as a default")
    scenario = resolved(scenario_of(line, risk))
    in_use = _in_use(scenario, near)
    evaluation = _AlreadyRead(_with_stations(scenario, in_use[:_MOST_STATIONS]), near)
    carried = capacity.STUDY.evaluate(evaluation)
    # The rating study needs a current, though the rating itself does not depend on it.
    loaded = evaluation.of(evaluation.scenario.updated({"rating.current_a": line.facts.declared_a or 1.0}))
    rated = rating.rate(loaded)
    cells = _facts(line) | _banded("rating", "_a", rated.rating_a) | {"verdict": VERDICTS["not_checked"]}
    if line.facts.declared_a:
        risk_check = outcomes.target_check(rating.TARGET, rated.summary.headline, risk)
        verdict = VERDICTS[worst([risk_check.status, temperature_check(rated.line).status])]
        cells |= _banded("declared_risk", "", rated.risk) | {"verdict": verdict}
    for each in carried.summary.table("seasonal_ratings").to_dict("records"):
        name = f"{each['Season']}_{each['Hours']}_{each['Duration']}".lower()
        cells |= {f"{name}_a": each[CURRENT], f"{name}_mva": each.get(POWER)}
    served = rating.station_reaches(evaluation)
    assert served.pieces is not None
    away_km = served.pieces.distance_m.min(axis=0) / 1000
    cells |= {"nearest_km": away_km.min(), "furthest_km": away_km.max(), "hours": len(rated.ampacities)}
    notes = (
        *routing.route_notes(scenario),
        *rated.notes,
        *capacity.short_duration(evaluation).notes,
        *held_notes(carried.limits),
    )
    cautions = [*line.cautions, *(note.text for note in notes if note.is_warning)]
    if len(in_use) > _MOST_STATIONS:
        cautions.append(f"Only the {_MOST_STATIONS} stations that serve most of it are used.")
    if skipped:
        cautions.append(f"Nearer, but skipped: {listing(skipped)}.")
    cells |= {"stations": "; ".join(station.name for station in served.stations), "cautions": " ".join(cautions)}
    return FleetRow(cells, tuple(in_use[:_MOST_STATIONS]))


def _in_use(scenario: Scenario, near: Mapping[StationInputs, Station]) -> list[StationInputs]:
    pieces = reaches.assign(scenario.line.subset(*reaches.LINE_FIELDS), tuple(near.values())).pieces
    assert pieces is not None
    served_m, listed = np.bincount(pieces.station, pieces.length_m), list(near)
    return [listed[at] for at in np.argsort(-served_m, kind="stable") if served_m[at]]


def _with_stations(scenario: Scenario, stations: Sequence[StationInputs]) -> Scenario:
    return scenario.replace(station=stations[0], further_stations=tuple(stations[1:])) if stations else scenario


def _facts(line: FleetLine) -> dict[str, Any]:
    assumed = listing(specs(Facts)[field].label.lower() for field in line.assumed)
    length_km = line.route.length_m / 1000 or None
    return {"line": line.route.name, "length_km": length_km, **dict(line.facts), "assumed": assumed}


def _banded(name: str, unit: str, estimate: Estimate) -> dict[str, float | None]:
    return {name + unit: estimate.value, f"{name}_low{unit}": estimate.low, f"{name}_high{unit}": estimate.high}
