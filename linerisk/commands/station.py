"""`linerisk station`, and the arguments of every command that reads station files."""

import argparse
import sys
from pathlib import Path

from analysis.errors import InputError
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from linerisk.project import refer_to


def configure(parser: argparse.ArgumentParser) -> None:
    add_station_arguments(parser)
    parser.add_argument("--csv", action="store_true", help="print the hourly record")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    station = load_station(options).station()
    if options.csv:
        station.records.to_csv(sys.stdout, date_format="%Y-%m-%dT%H:%M:%SZ")
    else:
        print(f"{station.name}: {len(station.records)} hours.", *station.notes, sep="\n")
    return 0


def add_station_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    for flag in ("--latitude", "--longitude", "--altitude", "--utc-offset"):
        parser.add_argument(flag, type=float, help="for files that do not say")


def load_station(options: argparse.Namespace) -> Evaluation:
    """The default scenario, on the station that the arguments describe."""
    try:
        references, files = refer_to({str(path): path.read_bytes() for path in options.files})
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.") from None
    stated = {
        "latitude_deg": options.latitude,
        "longitude_deg": options.longitude,
        "altitude_m": options.altitude,
        "utc_offset_h": options.utc_offset,
    }
    changes = {"station.files": references, **{f"station.options.{name}": value for name, value in stated.items()}}
    return Evaluation(Scenario().updated(changes), files)
