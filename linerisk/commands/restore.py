"""`linerisk restore`."""

import argparse
from pathlib import Path

from analysis.formatting import count
from linerisk.hosting import backups
from linerisk.hosting.store import Store


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a backup, to become the store in LINERISK_DATA")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    store = Store.from_environment().path
    projects, replaced = backups.restore(options.file, store)
    print(f"Restored {count(projects, 'project')} to {store}.")
    if replaced:
        print(f"The store that was there is kept as {replaced}.")
    return 0
