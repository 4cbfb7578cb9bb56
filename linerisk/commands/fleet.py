"""The `linerisk fleet` command rates every line of a route file and writes the results to a file."""

import argparse
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from analysis.capacity.inputs import BASES
from analysis.errors import InputError
from analysis.fleet import assessment, cells
from analysis.fleet.inputs import Facts, Options
from analysis.fleet.lines import MissingDefaultsError
from analysis.fleet.result import SCOPE, Fleet
from analysis.formatting import listing
from analysis.notes import texts
from analysis.rating.inputs import RatingInputs, StaticWeather
from analysis.routes.errors import UnknownSystemError
from analysis.tables.limits import check_file_size
from analysis.tables.rows import parse_row
from linerisk.charts.fleet import to_kml
from linerisk.fleet import cluster
from linerisk.fleet.files import WRITERS as TABLE_WRITERS
from linerisk.fleet.workers import local_processes

WRITERS: dict[str, Callable[[Fleet], bytes]] = {**TABLE_WRITERS, ".kml": to_kml}
_DEFAULT_FLAGS = {
    "conductor": "--conductor",
    "bundle": "--bundle",
    "voltage_kv": "--voltage",
    "max_temperature_c": "--max-temperature",
}
_STATIC_FLAGS = {"air_temperature_c": "--air-temperature", "wind_speed_ms": "--wind-speed", "irradiance_wm2": "--sun"}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments to its parser."""
    parser.add_argument("routes", type=Path, help="KML, KMZ, GeoJSON, zipped Shapefile, GeoPackage or towers")
    parser.add_argument(
        "--stations", type=Path, nargs="+", required=True, help="INMET's yearly zip files, or other station files"
    )
    parser.add_argument(
        "--lines",
        type=Path,
        action="append",
        default=[],
        help="a table of each line's conductor, temperature and declared rating, or ONS's table; it can be repeated",
    )
    parser.add_argument("--conductor", default="", help="the conductor of lines that have none, such as Grosbeak")
    parser.add_argument("--max-temperature", default="", help="the design temperature of lines that have none, in °C")
    parser.add_argument(
        "--ons-temperatures",
        action="store_true",
        help="prefer the design temperature that ONS's normal and emergency ratings suggest to the default",
    )
    parser.add_argument("--bundle", default="", help="the default number of conductors per phase (1)")
    parser.add_argument("--voltage", default="", help="the default voltage, in kV")
    parser.add_argument("--risk", default="5", help="the accepted risk, in %% of hours (5)")
    parser.add_argument("--basis", choices=list(BASES), default="annual", help="the rating basis (annual)")
    for field, flag in _STATIC_FLAGS.items():
        spec = StaticWeather().spec(field)
        purpose = (
            f"the {spec.label.lower()} of the deterministic basis, in {spec.unit} ({StaticWeather().get(field):g})"
        )
        parser.add_argument(flag, dest=field, default="", help=purpose)
    parser.add_argument(
        "--crs",
        default="",
        help="the coordinate system, if the route file states none: a UTM zone such as 23S, or an EPSG code",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, in place of local processes")
    parser.add_argument("-o", "--output", type=Path, required=True, help=", ".join(WRITERS))
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Rate the fleet and write the output file. Return 0, or 2 if no line could be rated."""
    output: Path = options.output
    if output.suffix.lower() not in WRITERS or not output.parent.is_dir():
        raise InputError(f"{output} must be in a folder that exists, and end in one of {', '.join(WRITERS)}.")
    if output.resolve() in (path.resolve() for path in (options.routes, *options.lines, *options.stations)):
        raise InputError(f"{output} is one of the input files. Choose another output file.")
    request = _request(options)
    try:
        fleet = _rate(request, options.scheduler)
    except MissingDefaultsError as lack:
        raise InputError(f"{lack} Use {listing(_DEFAULT_FLAGS[field] for field in lack.fields)}.") from None
    except UnknownSystemError as question:
        raise InputError(f"{question} Use --crs.") from None
    try:
        output.write_bytes(WRITERS[output.suffix.lower()](fleet))
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}.") from None
    for match in fleet.matches[fleet.matches["applied"]].itertuples():
        print(f"Matched: {match.line} = {match.ons_line}")
    print(fleet.sentence, fleet.basis_sentence, SCOPE, *texts(fleet.notes), sep="\n")
    return 0 if fleet.table["rating_a"].notna().any() else 2


def _rate(request: assessment.Request, scheduler: str | None) -> Fleet:
    """Rate the fleet on the Dask scheduler at this address, or else in local processes."""
    if not scheduler:
        with local_processes() as executor:
            return assessment.run(request, executor, _show_progress)
    with cluster.connect(scheduler) as connection:

        def watch(share: float) -> None:
            connection.check()
            _show_progress(share)

        return assessment.run(request, connection.executor, watch)


def _request(options: argparse.Namespace) -> assessment.Request:
    """Read the files and default values that the options name into a request."""
    defaults = {
        "conductor": options.conductor,
        "voltage_kv": options.voltage,
        "max_temperature_c": options.max_temperature,
        "bundle": options.bundle,
    }
    default = cells.parse("The defaults", defaults, Facts)
    weather = {field: getattr(options, field) for field in _STATIC_FLAGS}
    if any(weather.values()) and options.basis != "deterministic":
        raise InputError(f"{listing(_STATIC_FLAGS.values())} apply only with --basis deterministic.")
    chosen = Options(
        default.replace(bundle=default.bundle or 1),
        parse_row("--risk", {"risk": options.risk}, RatingInputs).risk,
        options.basis,
        parse_row("The deterministic weather", weather, StaticWeather),
        options.crs,
        ons_temperatures=options.ons_temperatures,
    )
    path: Path = options.routes
    beside = []
    if path.suffix.lower() == ".shp":
        companions = (path.with_suffix(suffix) for suffix in (".dbf", ".prj", ".cpg", ".DBF", ".PRJ", ".CPG"))
        beside = list({file.suffix.lower(): file for file in companions if file.exists()}.values())
    return assessment.Request(_read([path, *beside]), _read(options.stations), _read(options.lines), chosen)


def _read(paths: Iterable[Path]) -> dict[str, bytes]:
    """Return each file's content by its name, or by its whole path if that name is already taken."""
    files = {}
    for path in paths:
        try:
            check_file_size(str(path), path.stat().st_size)
            files[str(path) if path.name in files else path.name] = path.read_bytes()
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return files


def _show_progress(share: float) -> None:
    """Show the share done on a terminal."""
    if sys.stderr.isatty():
        print(f"{share:4.0%}", end="\r", file=sys.stderr, flush=True)
