"""This module rates one line of a fleet, with the same studies as a single line, and fills in its row."""

import copy
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.capacity import basis, periods, short
from analysis.capacity.assessment import held_notes
from analysis.capacity.limits import TEMPERATURE, Hourly, RatingLimits
from analysis.capacity.weather_notes import altitude_loss, weather_notes
from analysis.checks import VERDICTS, Status, status_against, worst
from analysis.errors import InputError
from analysis.fleet.inputs import Facts, Options
from analysis.fleet.lines import FleetLine
from analysis.fleet.network import UNEXPECTED, StationReading
from analysis.formatting import listing
from analysis.inputs import specs
from analysis.probability.empirical import HourlySample
from analysis.rating import assessment, reaches
from analysis.rating.cautions import temperature_check
from analysis.results import Estimate
from analysis.scenario import routing
from analysis.scenario.edits import Edit
from analysis.scenario.existing import resolved
from analysis.scenario.scenario import Scenario
from analysis.stations import Station
from analysis.stations.inputs import StationInputs
from analysis.studies import capacity, rating
from analysis.studies.evaluation import Evaluation

NOT_RATED = "Not rated"
FAR_KM = reaches.FAR_M / 1000
_PATHS = {
    "conductor": "line.conductor_choice.name",
    "bundle": "line.bundle",
    "voltage_kv": "line.voltage_kv",
    "max_temperature_c": "line.max_temperature_c",
    "declared_a": "line.declared_rating_a",
}
_BLANK = Scenario()
_MOST_STATIONS = 1 + (_BLANK.spec("further_stations").most_items or 0)


@dataclass(frozen=True, eq=False)
class FleetRow:
    """One line's results, by column. `stations` lists the stations in use, by the length that they serve."""

    cells: dict[str, Any]
    stations: tuple[StationInputs, ...] = ()
    warning_codes: frozenset[str] = frozenset()

    @property
    def is_checked(self) -> bool:
        """Whether the line's declared rating was checked."""
        return self.cells["verdict"] not in (NOT_RATED, VERDICTS["not_checked"])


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


def scenario_of(line: FleetLine, options: Options, stations: Sequence[StationInputs] = ()) -> Scenario:
    """Return the line as it would have been entered. What was assumed is marked as a typical value."""
    changes = {path: line.facts.get(field) for field, path in _PATHS.items() if line.facts.get(field) is not None}
    changes |= {
        "line.name": line.route.name[: _BLANK.spec("line.name").most_items],
        "rating.risk": options.risk,
        "rating.static": options.static,
        "capacity.basis": options.basis,
    }
    if line.facts.declared_a:
        changes["rating.current_a"] = line.facts.declared_a
    scenario = Edit(changes | routing.route_changes(line.route)).applied_to(_BLANK)
    assumed = {_PATHS[field]: line.facts.get(field) for field in line.assumed}
    return _with_stations(Edit(assumed, "typical").applied_to(scenario), stations)


def rate_lines(lines: Sequence[tuple[FleetLine, list[StationReading], list[str]]], options: Options) -> list[FleetRow]:
    """Return a row for each line. A line that cannot be rated gets the reason in its row.

    Each line comes with the stations near it, and the names of nearer ones that were skipped.
    """
    readings = {reading.inputs: reading for _, near, _ in lines for reading in near}
    # The lines share one cache, so that a station's resampling plan is made once for all of them.
    shared = _AlreadyRead(_BLANK, {inputs: reading.station() for inputs, reading in readings.items()})
    rows = []
    for line, near, skipped in lines:
        try:
            stations = {reading.inputs: shared.station(reading.inputs) for reading in near}
            rows.append(_rate(line, options, shared, stations, skipped))
        except InputError as refusal:
            rows.append(unrated(line, str(refusal)))
        except Exception:
            logging.getLogger(__name__).exception("Rating a fleet's line failed")
            rows.append(unrated(line, UNEXPECTED))
    return rows


def unrated(line: FleetLine, reason: str) -> FleetRow:
    """Return the row of a line that cannot be rated, with the reason as its warning."""
    return FleetRow(_facts(line) | {"verdict": NOT_RATED, "basis_verdict": NOT_RATED, "cautions": reason})


def _rate(
    line: FleetLine, options: Options, shared: Evaluation, near: Mapping[StationInputs, Station], skipped: list[str]
) -> FleetRow:
    """Rate one line with the stations near it, and check its declared rating if it has one.

    This takes the single line's steps that the row needs, without the risk curve and the seasonal confidence intervals.
    """
    scenario = resolved(scenario_of(line, options))
    in_use = _in_use(scenario, near)
    evaluation = shared.of(_with_stations(scenario, in_use[:_MOST_STATIONS]))
    stated_line, selection, ampacities = rating.rated_hours(evaluation)
    limits = RatingLimits(stated_line, options.risk, None, None, line.facts.voltage_kv)
    is_held = limits.design_c < stated_line.max_temperature_c
    year = Hourly.of(limits, selection) if is_held else Hourly(limits, selection, {TEMPERATURE: ampacities})
    emergency = short.by_factor(None, year)
    served = rating.station_reaches(evaluation)
    assert served.pieces is not None
    away_km = served.pieces.distance_m.min(axis=0) / 1000
    annual = ampacities.quantile(options.risk)
    criteria = capacity.criteria(evaluation)
    governing = annual
    if options.basis != "annual" or is_held:
        governing = basis.rate(criteria, year, with_intervals=True).capacity.current_a
    cells = {
        **_facts(line),
        **_with_interval("rating", "_a", annual),
        **_with_interval("governing", "_a", governing),
        **_seasonal(year, emergency.hourly.factor),
        "basis": options.basis,
        "governing_mva": limits.mva(governing.value),
        "stations": "; ".join(station.name for station in served.stations),
        "nearest_km": away_km.min(),
        "furthest_km": away_km.max(),
        "hours": len(ampacities),
    }
    unchecked = _why_unchecked(line, away_km.max())
    cells |= _declared(line, options, ampacities, governing, temperature_check(stated_line).status, unchecked)
    static_a = assessment.static_rating(options.static, stated_line, selection)
    notes = (
        *routing.route_notes(scenario),
        *assessment.record_notes(scenario.rating, stated_line, ampacities, static_a),
        *weather_notes(criteria, year, governing, altitude_loss(criteria, year, governing.value)),
        *emergency.notes,
        *held_notes(limits),
    )
    warnings = [note for note in notes if note.is_warning]
    cautions = [*line.cautions, *(note.text for note in warnings)]
    if len(in_use) > _MOST_STATIONS:
        cautions.append(f"Only the {_MOST_STATIONS} stations that serve the greatest length of this line are used.")
    if skipped:
        cautions.append(
            f"These stations are nearer to the line, but their records could not be used: {listing(skipped)}."
        )
    cells["cautions"] = " ".join(filter(None, (line.misfit, *cautions)))
    return FleetRow(cells, tuple(in_use[:_MOST_STATIONS]), frozenset(note.code for note in warnings))


def _seasonal(year: Hourly, emergency_factor: float) -> dict[str, float]:
    """Return the cells of the eight seasonal ratings, in A and in MVA."""
    exposure = year.selection.exposure
    cells = {}
    for period, hours in periods.quarters(periods.summer_of((), exposure), exposure).items():
        (sample,) = year.among(hours).samples.values()
        normal_a = sample.point_quantile(year.limits.risk)
        for duration, current_a in (("long", normal_a), ("short", emergency_factor * normal_a)):
            name = "_".join((*period, duration)).lower()
            cells[f"{name}_a"] = current_a
            cells[f"{name}_mva"] = year.limits.mva(current_a)
    return cells


def _why_unchecked(line: FleetLine, furthest_km: float) -> str:
    """Return a short reason why a rated line's declared rating cannot be checked, or an empty string."""
    if not line.facts.declared_a:
        return "No declared rating"
    if line.misfit:
        return "Assumed values contradict ONS"
    if furthest_km > FAR_KM:
        return f"Over {FAR_KM:g} km from a station"
    return ""


def _declared(
    line: FleetLine,
    options: Options,
    ampacities: HourlySample,
    governing: Estimate,
    temperature_status: Status,
    unchecked: str,
) -> dict[str, Any]:
    """Return the cells that check the declared rating: `verdict` over all hours, and `basis_verdict` on the basis."""
    declared_a = line.facts.declared_a
    cells: dict[str, Any] = dict.fromkeys(("verdict", "basis_verdict"), VERDICTS["not_checked"])
    cells["not_checked_because"] = unchecked
    if not declared_a:
        return cells
    risk = ampacities.share_below(declared_a)
    cells |= _with_interval("declared_risk", "", risk)
    if unchecked:
        return cells
    annual_status = status_against(options.risk, risk.value, risk.high)
    basis_status = annual_status
    if options.basis != "annual":
        basis_status = _status_of(declared_a, governing)
    cells["verdict"] = VERDICTS[worst([annual_status, temperature_status])]
    cells["basis_verdict"] = VERDICTS[worst([basis_status, temperature_status])]
    return cells


def _status_of(declared_a: float, governing: Estimate) -> Status:
    """Return whether the declared rating is within the calculated rating and within its lower confidence limit."""
    if declared_a > governing.value:
        return "fail"
    if governing.low is not None and declared_a > governing.low:
        return "marginal"
    return "pass"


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
    cells = {"line": line.route.name, "length_km": length_km, **dict(line.facts), "assumed": assumed}
    if line.ons_line:
        cells["ons_line"] = line.ons_line.name
    return cells


def _with_interval(name: str, unit: str, estimate: Estimate) -> dict[str, float | None]:
    """Return the cells of an estimate and its confidence limits, such as rating_a, rating_low_a and rating_high_a."""
    return {name + unit: estimate.value, f"{name}_low{unit}": estimate.low, f"{name}_high{unit}": estimate.high}
