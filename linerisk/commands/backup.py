"""`linerisk backup` copies the server's store to a file."""

import argparse
from pathlib import Path

from analysis.formatting import count
from linerisk.hosting import backups
from linerisk.hosting.store import Store


def configure(parser: argparse.ArgumentParser) -> None:
    """Add this command's arguments to its parser."""
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="where to write the backup of the store in LINERISK_DATA"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Write the backup, print how many projects it holds, and return the exit code."""
    store = Store.from_environment().path
    projects = backups.back_up(store, options.file)
    print(f"Backed up {count(projects, 'project')} from {store} to {options.file}.")
    return 0
