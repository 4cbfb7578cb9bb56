"""`linerisk station`, and the arguments of every command that reads station files."""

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
    add_station_arguments(parser)
    parser.add_argument("--csv", action="store_true", help="print the hourly record, with the notes on standard error")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    station = load_station(options).station()
    notes = [f"{'Warning' if note.is_warning else 'Note'}: {note.text}" for note in station.findings]
    if options.csv:
        for note in notes:
            print(note, file=sys.stderr)
        profile.as_table(station).to_csv(sys.stdout, index=False, lineterminator="\n")
        return 0
    formats = listing(station.files["Format"].unique())
    print(station.description, f"Format: {formats}. Place: {station.whereabouts}.", *notes, sep="\n")
    suspects = station.suspect_gusts.rename(columns={"gust_ms": "Gust (m/s)", "reason": "Why", "kept": "Kept"})
    suspects.insert(0, "Hour (UTC)", pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT))
    tables = {
        "Readings": profile.statistics(station),
        "Coverage": profile.coverage_by_year(station),
        "Quality control": station.quality,
        "Suspect gusts": suspects,
    }
    for title, table in tables.items():
        if len(table):
            print(f"\n{title}\n{table.to_string(index=False, float_format=number)}")
    return 0


def add_station_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    group = parser.add_argument_group("reading the files")
    for flag, path in _FLAGS.items():
        spec = ReadOptions().spec(path)
        choices, metavar = (list(spec.choices), None) if spec.choices else (None, "N" if spec.unit else "CODE")
        group.add_argument(f"--{flag}", choices=choices, metavar=metavar, help=f"{spec.heading}. {spec.help}")
    repeated: dict[str, Any] = {"action": "append", "default": []}
    roles = ", ".join(ROLES)
    group.add_argument(
        "--column", metavar="NAME=HEADER", help=f"The column of a table that holds: {roles}.", **repeated
    )
    group.add_argument("--unit", metavar="NAME=UNIT", help="That column's unit, as in wind_speed_ms=km/h.", **repeated)
    group.add_argument("--skip-rule", choices=list(QualityRules.model_fields), help="Switch a rule off.", **repeated)
    group.add_argument("--keep-gust", metavar="TIME", help="Keep a suspect gust, as 2018-03-16T04:00.", **repeated)


def load_station(options: argparse.Namespace) -> Evaluation:
    """The default scenario, on the station that the arguments describe."""
    uploads = _read(options.files)
    references, files = refer_to(uploads)
    reading = _read_options(options)
    evaluation = Evaluation(Scenario().updated({"station.files": references, "station.options": reading}), files)
    suspects = evaluation.station().suspect_gusts
    listed = pd.DatetimeIndex(suspects.index).strftime(STAMP_FORMAT)
    if unknown := [gust.time_utc for gust in reading.kept_gusts if gust.time_utc not in listed]:
        raise InputError(f"There is no suspect gust at {unknown[0]}. `linerisk station` lists them.")
    return evaluation


def _read(paths: list[Path]) -> dict[str, bytes]:
    try:
        for path in paths:
            limits.check_file_size(str(path), path.stat().st_size)
        return {str(path): path.read_bytes() for path in paths}
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.") from None


def _read_options(options: argparse.Namespace) -> ReadOptions:
    given = {path: getattr(options, flag.replace("-", "_")) for flag, path in _FLAGS.items()}
    changes = {path: parse_cell(ReadOptions().spec(path), text) for path, text in given.items() if text is not None}
    changes |= {f"rules.{rule}": False for rule in options.skip_rule}
    changes["kept_gusts"] = tuple(KeptGust(time_utc=time.replace("T", " ")[:16]) for time in options.keep_gust)
    headers, units = _pairs(options.column), _pairs(options.unit)
    changes["table.columns"] = tuple(
        ColumnChoice(role=role, header=headers.get(role), unit=units.get(role, "")) for role in headers | units
    )
    return ReadOptions().updated(changes)


def _pairs(arguments: list[str]) -> dict[str, str]:
    if malformed := [argument for argument in arguments if "=" not in argument]:
        raise InputError(f"'{malformed[0]}' should be a name and a value, as in wind_speed_ms=km/h.")
    return dict(argument.split("=", 1) for argument in arguments)
