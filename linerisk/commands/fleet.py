"""The `linerisk fleet` command rates every line of a route file and writes the results to a file."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from analysis import conductors
from analysis.errors import InputError
from analysis.fleet import assessment
from analysis.fleet.inputs import Facts
from analysis.fleet.result import SCOPE
from analysis.notes import texts
from analysis.rating.inputs import RatingInputs
from analysis.routes.errors import UnknownSystemError
from analysis.tables.limits import check_file_size
from analysis.tables.rows import parse_row
from linerisk.fleet.files import WRITERS
from linerisk.fleet.workers import dask_cluster, local_processes


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments to its parser."""
    parser.add_argument("routes", type=Path, help="KML, KMZ, GeoJSON, zipped Shapefile, GeoPackage or towers")
    parser.add_argument(
        "--stations", type=Path, nargs="+", required=True, help="INMET's yearly zip files, or other station files"
    )
    parser.add_argument("--lines", type=Path, help="a table of each line's conductor, temperature and declared rating")
    parser.add_argument("--conductor", required=True, help="the default conductor, such as Grosbeak")
    parser.add_argument("--max-temperature", required=True, help="the default design temperature, in °C")
    parser.add_argument("--bundle", default="1", help="the default number of conductors per phase (1)")
    parser.add_argument("--voltage", default="", help="the default voltage, in kV")
    parser.add_argument("--risk", default="5", help="the accepted risk, in %% of hours (5)")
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
    if output.resolve() in (path.resolve() for path in (options.routes, options.lines, *options.stations) if path):
        raise InputError(f"{output} is one of the input files. Choose another output file.")
    request = _request(options)
    try:
        with dask_cluster(options.scheduler) if options.scheduler else local_processes() as executor:
            fleet = assessment.run(request, executor, _show_progress)
    except UnknownSystemError as question:
        raise InputError(f"{question} Use --crs.") from None
    try:
        output.write_bytes(WRITERS[output.suffix.lower()](fleet))
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}.") from None
    print(fleet.sentence, SCOPE, *texts(fleet.notes), sep="\n")
    return 0 if fleet.table["rating_a"].notna().any() else 2


def _request(options: argparse.Namespace) -> assessment.Request:
    """Read the files and default values that the options name into a request."""
    cells = {"bundle": options.bundle, "voltage_kv": options.voltage, "max_temperature_c": options.max_temperature}
    default = parse_row("The defaults", cells | {"conductor": conductors.get(options.conductor).name}, Facts)
    risk = parse_row("--risk", {"risk": options.risk}, RatingInputs).risk
    path: Path = options.routes
    beside = [
        companion
        for companion in map(path.with_suffix, (".dbf", ".prj", ".cpg"))
        if path.suffix == ".shp" and companion.exists()
    ]
    files = _read([path, *beside]), _read(options.stations), _read(filter(None, [options.lines]))
    return assessment.Request(*files, default, risk, options.crs)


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
    if sys.stderr.isatty():
        print(f"{share:4.0%}", end="\r", file=sys.stderr, flush=True)
