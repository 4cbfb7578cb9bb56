"""Open the store's SQLite file. Every write is one transaction, and every fault is logged.

The file keeps SQLite's default rollback journal. Unlike a write-ahead log, that journal lets the store be read on a
disk that is full or read-only.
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
# The usual wait for a lock, and the short wait for a write that is optional or likely to fail.
PATIENCE_S = 10.0
MOMENT_S = 0.25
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
    """The store could not do what was asked. The data that it already held is unchanged."""


class _Fault(NamedTuple):
    message: str
    happened_at: float
    logged_at: float


_FAULTS: dict[Path, _Fault] = {}
# A store stays in this set until a write succeeds, so that users do not wait for the lock on every click.
_LOCKED: set[Path] = set()


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """Yield a connection for reading, without taking the write lock. A store that does not exist reads as empty."""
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
    """Yield a connection in a write transaction, which is committed if the block ends without an error."""
    with _reported(path), _transaction(path, _patience_s(path)) as database:
        yield database
    _LOCKED.discard(path)


def write_if_possible(path: Path, statement: str, *values: object) -> None:
    """Run a housekeeping statement, and give up silently if the store is busy or cannot be written."""
    with suppress(sqlite3.Error, OSError), _transaction(path, MOMENT_S) as database:
        database.execute(statement, values)


def fault(path: Path, message: str, detail: str = "") -> StoreError:
    """Record a fault of the store, and return the StoreError to raise.

    A fault that repeats is logged once a minute. `detail` goes to the log only.
    """
    now = time.monotonic()
    last = _FAULTS.get(path)
    if last and last.message == message and now - last.logged_at < _RECENT_S:
        _FAULTS[path] = last._replace(happened_at=now)
    else:
        _FAULTS[path] = _Fault(message, now, now)
        _LOG.error("%s: %s", path, f"{message} {detail}".rstrip())
    return StoreError(message)


def recent_fault(path: Path) -> str | None:
    """Return the message of the store's last fault if it happened in the last minute, or else None."""
    last = _FAULTS.get(path)
    if last and time.monotonic() - last.happened_at < _RECENT_S:
        return last.message
    return None


def require(path: Path) -> None:
    """Raise `InputError` if there is no store, so that an operator's command does not create an empty one."""
    if not path.is_file():
        raise InputError(f"There is no store at {path}. Set LINERISK_DATA to the server's data folder.")


def version(database: sqlite3.Connection) -> int:
    """Return the store's schema version, which is 0 for an empty file. Refuse a store from a newer release."""
    stored_version = pragma(database, "user_version")
    if stored_version > VERSION:
        raise sqlite3.NotSupportedError("it was written by a newer Linerisk, so this installation must be upgraded")
    return stored_version


def check_whole(database: sqlite3.Connection) -> None:
    """Read the whole database, and raise DatabaseError if it is damaged."""
    if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError("database disk image is malformed")


def pragma(database: sqlite3.Connection, name: str) -> int:
    """Return the value of an integer SQLite setting."""
    return int(database.execute(f"PRAGMA {name}").fetchone()[0])


def is_lock(error: Exception) -> bool:
    """Return whether the error means that another connection has locked the database."""
    return getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY


def cause(error: Exception) -> str:
    """Return the cause of an error without the file's path, which users must not see."""
    return str(error.strerror if isinstance(error, OSError) else error)


@contextmanager
def _transaction(path: Path, patience_s: float) -> Iterator[sqlite3.Connection]:
    """Yield a connection that holds the write lock, creating the store first if it does not exist."""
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
    """Turn a database or file error into a logged StoreError, and remember if the store was locked."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        if is_lock(error):
            _LOCKED.add(path)
        message = f"The server's project database cannot be used ({cause(error)}). Tell the server's administrator."
        raise fault(path, message) from error


def _connected(path: Path | str, patience_s: float) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(path, timeout=patience_s, isolation_level=None))


def _patience_s(path: Path) -> float:
    """Return how long to wait for a lock, in seconds. The wait is short if the last attempt found the store locked."""
    return MOMENT_S if path in _LOCKED else PATIENCE_S


def _create_tables(database: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        database.execute(statement)
