"""`linerisk backup`."""

import argparse
from pathlib import Path

from analysis.formatting import count
from linerisk.hosting import backups
from linerisk.hosting.store import Store


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup to write, of the store in LINERISK_DATA")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    store = Store.from_environment().path
    print(f"Backed up {count(backups.back_up(store, options.file), 'project')} from {store} to {options.file}.")
    return 0
