"""The store's SQLite file. Every write is one transaction, so it happens whole or not at all; every fault is logged.

It keeps the default rollback journal: unlike WAL, that can be read on a disk that is full or read-only.
"""

import logging
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from analysis.errors import InputError

VERSION = 1
PATIENCE_S, MOMENT_S = 10.0, 0.25
_RECENT_S = 60
_SCHEMA = (
    "CREATE TABLE projects (id TEXT PRIMARY KEY, kind TEXT NOT NULL, owner TEXT NOT NULL, title TEXT NOT NULL,"
    " saved_at REAL NOT NULL, used_at REAL NOT NULL, document BLOB NOT NULL)",
    "CREATE INDEX projects_by_owner ON projects (owner, kind, saved_at)",
    "CREATE INDEX projects_by_use ON projects (kind, used_at)",
    "CREATE TABLE files (digest TEXT PRIMARY KEY, content BLOB NOT NULL)",
    "CREATE TABLE uses (project TEXT REFERENCES projects ON DELETE CASCADE, digest TEXT REFERENCES files,"
    " PRIMARY KEY (project, digest))",
    "CREATE INDEX uses_by_digest ON uses (digest)",
    "CREATE TABLE sign_ins (browser TEXT PRIMARY KEY, address TEXT NOT NULL, started_at REAL NOT NULL)",
    f"PRAGMA user_version = {VERSION}",
)
_LOG = logging.getLogger(__name__)


class StoreError(InputError):
    """The store could not do what was asked. What it held before is untouched."""


class _Fault(NamedTuple):
    message: str
    met_at: float
    logged_at: float


_FAULTS: dict[Path, _Fault] = {}
_LOCKED: set[Path] = set()  # Until a write gets through, so that not every click waits for the lock again.


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """It takes no write lock, and creates nothing: a store that is not there yet is an empty one."""
    with _reported(path):
        if path.exists():
            with _connected(path, _patience_s(path)) as database:
                database.execute("BEGIN")
                if version(database):
                    yield database
                    return
        with _connected(":memory:", 0) as database:
            _create_tables(database)
            yield database


@contextmanager
def writing(path: Path) -> Iterator[sqlite3.Connection]:
    with _reported(path), _transaction(path, _patience_s(path)) as database:
        yield database
    _LOCKED.discard(path)


def write_if_possible(path: Path, statement: str, *values: object) -> None:
    """For the housekeeping that follows a read, which must neither hold it up nor fail it."""
    with suppress(sqlite3.Error, OSError), _transaction(path, MOMENT_S) as database:
        database.execute(statement, values)


def fault(path: Path, message: str, detail: str = "") -> StoreError:
    """The error to raise. One that goes on is logged once a minute."""
    now, last = time.monotonic(), _FAULTS.get(path)
    if last and last.message == message and now - last.logged_at < _RECENT_S:
        _FAULTS[path] = last._replace(met_at=now)
    else:
        _FAULTS[path] = _Fault(message, now, now)
        _LOG.error("%s: %s", path, f"{message} {detail}".rstrip())
    return StoreError(message)


def recent_fault(path: Path) -> str | None:
    last = _FAULTS.get(path)
    return last.message if last and time.monotonic() - last.met_at < _RECENT_S else None


def version(database: sqlite3.Connection) -> int:
    if (found := pragma(database, "user_version")) > VERSION:
        raise sqlite3.NotSupportedError("it was written by a newer Linerisk; upgrade this one")
    return found


def check_whole(database: sqlite3.Connection) -> None:
    """It reads every page."""
    if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError("database disk image is malformed")


def pragma(database: sqlite3.Connection, name: str) -> int:
    return int(database.execute(f"PRAGMA {name}").fetchone()[0])


def is_lock(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY


def cause(error: Exception) -> str:
    """Without the path, which is not for users to see."""
    return str(error.strerror if isinstance(error, OSError) else error)


@contextmanager
def _transaction(path: Path, patience_s: float) -> Iterator[sqlite3.Connection]:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with _connected(path, patience_s) as database:
        database.execute("PRAGMA foreign_keys = ON")
        database.execute("BEGIN IMMEDIATE")
        if not version(database):
            _create_tables(database)
        yield database
        database.execute("COMMIT")


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        if is_lock(error):
            _LOCKED.add(path)
        raise fault(path, f"The server's store cannot be used ({cause(error)}).") from error


def _connected(path: Path | str, patience_s: float) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(path, timeout=patience_s, isolation_level=None))


def _patience_s(path: Path) -> float:
    return MOMENT_S if path in _LOCKED else PATIENCE_S


def _create_tables(database: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        database.execute(statement)
