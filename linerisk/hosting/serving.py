"""This module marks a data folder as served, so that its store is not replaced under a running server.

The mark is an SQLite lock on a file of its own. It works on every system, and it ends when a process is killed.
"""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from analysis.errors import InputError
from linerisk.hosting import database

_LOCK = "serving.lock"


@contextmanager
def marked(folder: Path) -> Iterator[None]:
    """Mark the folder as served while the block runs. Several servers can mark one folder."""
    with ExitStack() as held:
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            lock = sqlite3.connect(folder / _LOCK, timeout=database.PATIENCE_S, isolation_level=None)
            held.enter_context(closing(lock))
            lock.execute("BEGIN")
            lock.execute("SELECT count(*) FROM sqlite_master").fetchone()
        except (sqlite3.Error, OSError) as error:
            # Users can still work and download their projects when the folder cannot be written.
            logging.getLogger(__name__).error("The data folder cannot be marked as in use: %s", database.cause(error))
        yield


@contextmanager
def without_server(folder: Path) -> Iterator[None]:
    """Run the block only if no server is using the folder, and raise `InputError` if one is."""
    with ExitStack() as held:
        if (folder / _LOCK).exists():
            lock = held.enter_context(closing(sqlite3.connect(folder / _LOCK, timeout=0, isolation_level=None)))
            try:
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                if not database.is_lock(error):
                    raise
                raise InputError(f"A server is running on {folder}. Stop it, and then restore the backup.") from None
        yield
