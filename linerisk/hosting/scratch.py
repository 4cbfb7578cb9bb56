"""Manage this process's temporary folder. The next server to start removes the folder of a killed process."""

import atexit
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from functools import cache
from pathlib import Path

_PREFIX, _LOCK = "linerisk-server-", "in-use"


def folder() -> Path:
    """Return this process's temporary folder, creating it if it does not exist."""
    if not _locked_folder().is_dir():  # The system may clear out temporary files under a server that runs for weeks.
        _locked_folder.cache_clear()
    return _locked_folder()


@cache
def _locked_folder() -> Path:
    """Create a temporary folder that is locked while this process lives. SQLite's lock works on every system."""
    new_folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    lock = sqlite3.connect(new_folder / _LOCK, isolation_level=None, check_same_thread=False)
    lock.executescript("PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version = 1")
    atexit.register(shutil.rmtree, new_folder, ignore_errors=True)
    atexit.register(lock.close)
    return new_folder


def remove_abandoned() -> None:
    """Delete the temporary folders of servers that are no longer running."""
    for lock in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*/{_LOCK}"):
        with suppress(sqlite3.Error, OSError):
            with closing(sqlite3.connect(lock, timeout=0)) as probe:
                was_locked = probe.execute("PRAGMA user_version").fetchone()[0]  # 0 while it is being created.
            if was_locked:
                shutil.rmtree(lock.parent)
