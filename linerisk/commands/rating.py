"""The `linerisk rating` command prints one line's thermal risk and rating."""

import argparse
import json
from pathlib import Path

from analysis import conductors, formatting, routes
from analysis.errors import InputError
from analysis.notes import texts
from analysis.routes.errors import UnknownSystemError, WhichLineError, check_size
from analysis.scenario import routing
from analysis.scenario.existing import resolved
from analysis.scenario.scenario import Scenario
from analysis.studies.rating import STUDY
from analysis.tables.rows import parse_cell
from analysis.thermal.convection import MODEL_NAMES
from linerisk.commands.station import add_station_arguments, load_station

_NUMBERS = {"max_temperature": "line.max_temperature_c", "azimuth": "line.azimuth_deg", "current": "rating.current_a"}
_WIND = {"min_wind_angle": "rating.weather.min_attack_angle_deg", "sheltering": "rating.weather.sheltering_factor"}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments to its parser."""
    add_station_arguments(parser)
    parser.add_argument("--conductor", required=True, help="a name from the catalogue, such as Linnet")
    course = parser.add_mutually_exclusive_group(required=True)
    for name, path in _NUMBERS.items():
        flag = f"--{name.replace('_', '-')}"
        heading = Scenario().spec(path).heading
        if name == "azimuth":
            course.add_argument(flag, help=heading)
            course.add_argument("--route", type=Path, help="KML, KMZ, GeoJSON, zipped Shapefile, GeoPackage or towers")
        else:
            parser.add_argument(flag, required=True, help=heading)
    parser.add_argument("--line", help="the name of the line to rate, if the route file has several")
    parser.add_argument(
        "--crs",
        default="",
        help="the coordinate system, if the route file states none: a UTM zone such as 23S, or an EPSG code",
    )
    parser.add_argument("--model", choices=list(MODEL_NAMES), default="electra144", help="the heat balance standard")
    for name, path in _WIND.items():
        described = f"{Scenario().spec(path).heading}, {Scenario().get(path):g} by default"
        parser.add_argument(f"--{name.replace('_', '-')}", help=described)
    parser.add_argument("--json", action="store_true", help="print risk, low, high, hours and rating_a as JSON")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Rate the line, print the result as text or JSON, and return the exit code."""
    evaluation = load_station(options)
    scenario = evaluation.scenario
    given = {path: getattr(options, name) for name, path in (_NUMBERS | _WIND).items()}
    changes = {path: parse_cell(scenario.spec(path), text) for path, text in given.items() if text is not None}
    if options.route:
        changes |= routing.route_changes(_route(options))
    elif options.line or options.crs:
        raise InputError("--line and --crs apply only to a route file. Give the file with --route.")
    changes["line.conductor_choice.name"] = conductors.get(options.conductor).name
    changes["rating.weather.model"] = options.model
    scenario = resolved(scenario.updated(changes))
    result = STUDY.evaluate(evaluation.of(scenario))
    notes = [*evaluation.station().notes, *texts(routing.route_notes(scenario)), *texts(result.notes)]
    if options.json:
        figures = {"risk": result.risk.value, "low": result.risk.low, "high": result.risk.high}
        print(
            json.dumps(figures | {"hours": len(result.ampacities), "rating_a": result.rating_a.value, "notes": notes})
        )
        return 0
    print(result.summary.sentence)
    for figure in result.summary.figures[1:]:
        text = f"{figure.label}: {figure.text} {figure.detail}".rstrip()
        if figure.band:
            text += f", 95 % confidence interval {figure.band}"
        print(text)
    for reason, hours in result.selection.tally.items():
        if hours:
            print(f"{reason}: {formatting.count(hours, 'hour')}")
    print(*notes, sep="\n")
    return 0


def _route(options: argparse.Namespace) -> routes.Route:
    """Read the route file, with a Shapefile's companion files, and return the chosen line."""
    path: Path = options.route
    beside = [path.with_suffix(suffix) for suffix in (".dbf", ".prj", ".cpg")] if path.suffix == ".shp" else []
    try:
        check_size(str(path), path.stat().st_size)
        files = {file.name: file.read_bytes() for file in (path, *filter(Path.exists, beside))}
        return routes.choose(routes.read(files, crs=options.crs), options.line)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (UnknownSystemError, WhichLineError) as question:
        raise InputError(f"{question} Use {'--line' if isinstance(question, WhichLineError) else '--crs'}.") from None
