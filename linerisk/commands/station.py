"""This module defines `linerisk station`, and the arguments of every command that reads station files."""

import argparse
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.errors import InputError
from analysis.formatting import listing, number
from analysis.scenario.scenario import Scenario
from analysis.stations import profile
from analysis.stations.inputs import ROLES, ColumnChoice, KeptGust, QualityRules, ReadOptions
from analysis.stations.quality.checks import STAMP_FORMAT
from analysis.studies.evaluation import Evaluation
from analysis.tables import limits
from analysis.tables.rows import parse_cell
from linerisk.output.tabulation import for_reading
from linerisk.project.model import refer_to

_FLAGS = {
    "latitude": "latitude_deg",
    "longitude": "longitude_deg",
    "altitude": "altitude_m",
    "utc-offset": "utc_offset_h",
    "anemometer-height": "anemometer_height_m",
    "station": "station_code",
    "stamp-offset": "table.clock_offset_h",
    "date-order": "table.date_order",
    "decimal-mark": "table.decimal_mark",
    "stamp-at": "table.stamp_at",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `linerisk station` to its parser."""
    add_station_arguments(parser)
    parser.add_argument(
        "--csv", action="store_true", help="Print the hourly record as CSV, and print the notes to standard error."
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Print a summary of the station, or its hourly record as CSV, and return the exit status."""
    station = load_station(options).station()
    notes = [f"{'Warning' if note.is_warning else 'Note'}: {note.text}" for note in station.findings]
    if options.csv:
        for note in notes:
            print(note, file=sys.stderr)
        profile.as_table(station).to_csv(sys.stdout, index=False, lineterminator="\n")
        return 0
    formats = listing(station.files["Format"].unique())
    print(station.description, f"Format: {formats}. Position: {station.whereabouts}.", *notes, sep="\n")
    suspects = station.suspect_gusts.rename(columns={"gust_ms": "Gust (m/s)", "reason": "Reason", "kept": "Kept"})
    suspects.insert(0, "Hour (UTC)", pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT))
    tables = {
        "Readings": profile.statistics(station),
        "Coverage": profile.coverage_by_year(station),
        "Quality control": for_reading(station.quality),
        "Suspect gusts": suspects,
    }
    for title, table in tables.items():
        if len(table):
            print(f"\n{title}\n{table.to_string(index=False, float_format=number)}")
    return 0


def add_station_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the station files and the options for reading them to a command's parser."""
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    group = parser.add_argument_group("reading the files")
    for flag, path in _FLAGS.items():
        spec = ReadOptions().spec(path)
        choices = None
        metavar = None
        if spec.choices:
            choices = list(spec.choices)
        else:
            metavar = "N" if spec.unit else "CODE"
        group.add_argument(f"--{flag}", choices=choices, metavar=metavar, help=f"{spec.heading}. {spec.help}")
    repeated: dict[str, Any] = {"action": "append", "default": []}
    roles = ", ".join(ROLES)
    group.add_argument(
        "--column",
        metavar="NAME=HEADER",
        help=f"Choose the column that contains a variable. NAME is one of: {roles}.",
        **repeated,
    )
    group.add_argument(
        "--unit",
        metavar="NAME=UNIT",
        help="Give the unit of a variable's column, such as wind_speed_ms=km/h.",
        **repeated,
    )
    group.add_argument(
        "--skip-rule", choices=list(QualityRules.model_fields), help="Switch off a quality control rule.", **repeated
    )
    group.add_argument(
        "--keep-gust",
        metavar="TIME",
        help="Keep the suspect gust at this UTC time, such as 2018-03-16T04:00.",
        **repeated,
    )


def load_station(options: argparse.Namespace) -> Evaluation:
    """Return an evaluation of the default scenario with the station that the arguments describe."""
    uploads = _read(options.files)
    references, files = refer_to(uploads)
    reading = _read_options(options)
    evaluation = Evaluation(Scenario().updated({"station.files": references, "station.options": reading}), files)
    suspects = evaluation.station().suspect_gusts
    listed = pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT)
    if unknown := [gust.time_utc for gust in reading.kept_gusts if gust.time_utc not in listed]:
        raise InputError(
            f"There is no suspect gust at {unknown[0]} UTC. Run `linerisk station` without --keep-gust to list "
            "the suspect gusts."
        )
    return evaluation


def _read(paths: list[Path]) -> dict[str, bytes]:
    """Return the content of each file by its path, refusing a file that is unreadable or over the size limit."""
    try:
        for path in paths:
            limits.check_file_size(str(path), path.stat().st_size)
        return {str(path): path.read_bytes() for path in paths}
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.") from None


def _read_options(options: argparse.Namespace) -> ReadOptions:
    """Convert the command-line arguments into options for reading the station files."""
    given = {path: getattr(options, flag.replace("-", "_")) for flag, path in _FLAGS.items()}
    changes = {path: parse_cell(ReadOptions().spec(path), text) for path, text in given.items() if text is not None}
    changes |= {f"rules.{rule}": False for rule in options.skip_rule}
    changes["kept_gusts"] = tuple(KeptGust(time_utc=time.replace("T", " ")[:16]) for time in options.keep_gust)
    headers = _pairs(options.column)
    units = _pairs(options.unit)
    changes["table.columns"] = tuple(
        ColumnChoice(role=role, header=headers.get(role), unit=units.get(role, "")) for role in headers | units
    )
    return ReadOptions().updated(changes)


def _pairs(arguments: list[str]) -> dict[str, str]:
    """Convert arguments of the form NAME=VALUE into a dictionary."""
    if malformed := [argument for argument in arguments if "=" not in argument]:
        raise InputError(f"The argument '{malformed[0]}' must have the form NAME=VALUE, such as wind_speed_ms=km/h.")
    return dict(argument.split("=", 1) for argument in arguments)
