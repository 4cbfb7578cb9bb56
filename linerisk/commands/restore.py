"""`linerisk restore` replaces the server's store with a backup."""

import argparse
from pathlib import Path

from analysis.formatting import count
from linerisk.hosting import backups
from linerisk.hosting.store import Store


def configure(parser: argparse.ArgumentParser) -> None:
    """Add this command's arguments to its parser."""
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="the backup that will replace the store in LINERISK_DATA"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Restore the backup, print where the previous store is kept, and return the exit code."""
    store = Store.from_environment().path
    projects, replaced = backups.restore(options.file, store)
    print(f"Restored {count(projects, 'project')} to {store}.")
    if replaced:
        print(f"The previous store is kept as {replaced}.")
    return 0
