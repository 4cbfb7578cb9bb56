"""`linerisk rating`."""

import argparse
import json

from analysis import conductors, formatting
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies.rating import STUDY
from analysis.tables.rows import parse_cell
from analysis.thermal.convection import MODEL_NAMES
from linerisk.commands.station import add_station_arguments, load_station

_NUMBERS = {"max_temperature": "line.max_temperature_c", "azimuth": "line.azimuth_deg", "current": "rating.current_a"}


def configure(parser: argparse.ArgumentParser) -> None:
    add_station_arguments(parser)
    parser.add_argument("--conductor", required=True, help="a name from the catalogue, such as Linnet")
    for name, path in _NUMBERS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", required=True, help=Scenario().spec(path).heading)
    parser.add_argument("--model", choices=list(MODEL_NAMES), default="electra144")
    parser.add_argument("--json", action="store_true", help="print risk, low, high and hours as JSON")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    evaluation = load_station(options)
    scenario = evaluation.scenario
    changes = {path: parse_cell(scenario.spec(path), getattr(options, name)) for name, path in _NUMBERS.items()}
    changes["line.conductor_choice.name"] = conductors.get(options.conductor).name
    changes["rating.weather.model"] = options.model
    result = STUDY.evaluate(evaluation.of(scenario.updated(changes)))
    notes = [*evaluation.station().notes, *result.notes]
    if options.json:
        risk, hours = result.risk, len(result.ampacities)
        print(json.dumps({"risk": risk.value, "low": risk.low, "high": risk.high, "hours": hours, "notes": notes}))
        return 0
    print(result.summary.sentence)
    for figure in result.summary.figures[1:]:
        print(f"{figure.name}: {figure.text} {figure.detail}".rstrip() + (figure.band and f", band {figure.band}"))
    for reason, hours in result.selection.tally.items():
        if hours:
            print(f"{reason}: {formatting.count(hours, 'hour')}")
    print(*notes, sep="\n")
    return 0
