"""Copying the store out and back in. Each copy is checked before it takes its place."""

import os
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from analysis.errors import InputError
from linerisk.hosting import database

_JOURNAL = "-journal"


def back_up(store: Path, backup: Path) -> int:
    """The number of projects in it. The server may be running."""
    with _refusing(f"{store} cannot be backed up to {backup}"):
        if not store.is_file():
            raise InputError(f"There is no store at {store}. Set LINERISK_DATA to the server's data folder.")
        _check_distinct(store, backup)
        with _checked_copy(store, backup.parent) as (copy, projects):
            copy.replace(backup)
    return projects


def restore(backup: Path, store: Path) -> tuple[int, Path | None]:
    """The number of projects, and where the store that they replace is kept."""
    with _refusing(f"{backup} cannot be restored to {store}"):
        if not backup.is_file():
            raise InputError(f"There is no file at {backup}.")
        _check_distinct(store, backup)
        store.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with _checked_copy(backup, store.parent) as (copy, projects):
            with (
                closing(sqlite3.connect(copy)) as restored,
                restored,
            ):  # Or an old backup's drafts would expire at once.
                restored.execute("UPDATE projects SET used_at = ?", (time.time(),))
            if hasattr(os, "geteuid") and os.geteuid() == 0:  # The server could not write to a file of root's.
                os.chown(copy, store.parent.stat().st_uid, store.parent.stat().st_gid)
            replaced = _set_aside(store)
            copy.replace(store)
    return projects, replaced


def _set_aside(store: Path) -> Path | None:
    """Its journal goes with it: left by a kill during a save, that would be played into whatever takes its place."""
    journal = Path(f"{store}{_JOURNAL}")
    if not store.exists():
        journal.unlink(missing_ok=True)
        return None
    try:
        with closing(sqlite3.connect(store, timeout=database.PATIENCE_S)) as old:
            old.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if database.is_lock(error):
            raise InputError(f"{store} is in use. Stop the server, then restore.") from None
    kept = _new_file(store.parent, f"replaced-{time.strftime('%Y-%m-%d')}-", store.suffix)
    store.replace(kept)
    if journal.exists():
        journal.replace(f"{kept}{_JOURNAL}")
    return kept


@contextmanager
def _checked_copy(source: Path, folder: Path) -> Iterator[tuple[Path, int]]:
    copy = _new_file(folder, "linerisk-", ".part")
    try:
        with (
            closing(sqlite3.connect(source, timeout=database.PATIENCE_S, isolation_level=None)) as original,
            closing(sqlite3.connect(copy)) as made,
        ):
            original.execute("BEGIN")  # The copy itself would wait for a lock for ever.
            if not database.version(original):
                raise sqlite3.DatabaseError("it is not a Linerisk store")
            original.backup(made)
            original.execute("COMMIT")
            database.check_whole(made)
            projects = made.execute("SELECT count(document) FROM projects").fetchone()[0]
        yield copy, projects
    finally:
        copy.unlink(missing_ok=True)


def _new_file(folder: Path, prefix: str, suffix: str) -> Path:
    """For its owner alone to read."""
    handle, name = tempfile.mkstemp(suffix, prefix, folder)
    os.close(handle)
    return Path(name)


def _check_distinct(store: Path, backup: Path) -> None:
    if backup.resolve() == store.resolve():
        raise InputError(f"{backup} is the store itself. Name another file.")


@contextmanager
def _refusing(what: str) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise InputError(f"{what}: {database.cause(error)}.") from None
