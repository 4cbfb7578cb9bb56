"""This process's temporary folder. A killed process cannot remove its own, so the next to start does."""

import atexit
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from functools import cache
from pathlib import Path

_PREFIX, _LOCK = "linerisk-server-", "in-use"


def folder() -> Path:
    if not _locked_folder().is_dir():  # The system may clear out temporary files under a server that runs for weeks.
        _locked_folder.cache_clear()
    return _locked_folder()


@cache
def _locked_folder() -> Path:
    """It is locked for as long as this process lives. SQLite's lock works on every system."""
    made = Path(tempfile.mkdtemp(prefix=_PREFIX))
    lock = sqlite3.connect(made / _LOCK, isolation_level=None, check_same_thread=False)
    lock.executescript("PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version = 1")
    atexit.register(shutil.rmtree, made, ignore_errors=True)
    atexit.register(lock.close)
    return made


def remove_abandoned() -> None:
    for lock in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*/{_LOCK}"):
        with suppress(sqlite3.Error, OSError):
            with closing(sqlite3.connect(lock, timeout=0)) as free:
                was_locked = free.execute("PRAGMA user_version").fetchone()[0]  # Or else it is being made just now.
            if was_locked:
                shutil.rmtree(lock.parent)
