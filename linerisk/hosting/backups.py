"""Back up and restore the store. Each copy is checked before it replaces anything."""

import os
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from analysis.errors import InputError
from linerisk.hosting import database, serving

_JOURNAL = "-journal"


def back_up(store: Path, backup: Path) -> int:
    """Copy the store to a backup file, and return the number of projects in it. The server may be running."""
    with _refusing(f"{store} cannot be backed up to {backup}"):
        database.require(store)
        _check_distinct(store, backup)
        with _checked_copy(store, backup.parent) as (copy, projects):
            copy.replace(backup)
    return projects


def restore(backup: Path, store: Path) -> tuple[int, Path | None]:
    """Replace the store with a backup.

    Return the number of projects restored, and the path at which the previous store is kept, if there was one.
    """
    with _refusing(f"{backup} cannot be restored to {store}"), serving.without_server(store.parent):
        if not backup.is_file():
            raise InputError(f"There is no file at {backup}. Check the path of the backup.")
        _check_distinct(store, backup)
        store.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with _checked_copy(backup, store.parent) as (copy, projects):
            # Mark the drafts as just used, or those of an old backup would expire at once.
            with closing(sqlite3.connect(copy)) as restored, restored:
                restored.execute("UPDATE projects SET used_at = ?", (time.time(),))
            if hasattr(os, "geteuid") and os.geteuid() == 0:  # The server could not write to a file of root's.
                os.chown(copy, store.parent.stat().st_uid, store.parent.stat().st_gid)
            replaced = _set_aside(store)
            copy.replace(store)
    return projects, replaced


def _set_aside(store: Path) -> Path | None:
    """Rename the store out of the way, and return its new path, or None if there was no store.

    The journal is renamed too. SQLite would otherwise replay a journal left by a killed server into the restored store.
    """
    journal = Path(f"{store}{_JOURNAL}")
    if not store.exists():
        journal.unlink(missing_ok=True)
        return None
    try:
        with closing(sqlite3.connect(store, timeout=database.PATIENCE_S)) as old:
            old.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if database.is_lock(error):
            raise InputError(f"{store} is in use. Stop the server, and then restore the backup.") from None
    kept = _new_file(store.parent, f"replaced-{time.strftime('%Y-%m-%d')}-", store.suffix)
    store.replace(kept)
    if journal.exists():
        journal.replace(f"{kept}{_JOURNAL}")
    return kept


@contextmanager
def _checked_copy(source: Path, folder: Path) -> Iterator[tuple[Path, int]]:
    """Copy a store to a temporary file in `folder`, check the copy, and yield its path and number of projects."""
    copy = _new_file(folder, "linerisk-", ".part")
    try:
        with (
            closing(sqlite3.connect(source, timeout=database.PATIENCE_S, isolation_level=None)) as original,
            closing(sqlite3.connect(copy)) as destination,
        ):
            original.execute("BEGIN")  # The copy itself would wait for a lock for ever.
            if not database.version(original):
                raise sqlite3.DatabaseError("it is not a Linerisk store")
            original.backup(destination)
            original.execute("COMMIT")
            database.check_whole(destination)
            projects = destination.execute("SELECT count(document) FROM projects").fetchone()[0]
        yield copy, projects
    finally:
        copy.unlink(missing_ok=True)


def _new_file(folder: Path, prefix: str, suffix: str) -> Path:
    """Create an empty file with a unique name, which only its owner can read."""
    handle, name = tempfile.mkstemp(suffix, prefix, folder)
    os.close(handle)
    return Path(name)


def _check_distinct(store: Path, backup: Path) -> None:
    if backup.resolve() == store.resolve():
        raise InputError(f"{backup} is the store itself. Give the backup a different file name.")


@contextmanager
def _refusing(what: str) -> Iterator[None]:
    """Turn a database or file error into an InputError whose message starts with `what`."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise InputError(f"{what}: {database.cause(error)}.") from None
