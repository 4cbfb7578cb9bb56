"""This module lets the operator list, delete and compact what the store holds."""

import datetime
import sqlite3
from contextlib import closing
from typing import NamedTuple

from analysis.errors import InputError
from linerisk.hosting import database
from linerisk.hosting.store import Store, bytes_of_owner, drop_unused_files

# Only the start of an id is shown, because the whole id of a share would open it.
SHOWN_CHARACTERS = 8
_WITHOUT_COOKIE = "nobody"


class OwnerUse(NamedTuple):
    """The number and the size of one owner's drafts and shares."""

    owner: str
    projects: int
    megabytes: float
    last_used: datetime.date


class StoredProject(NamedTuple):
    """One draft or share. Its size includes station files that other projects may share."""

    id: str
    kind: str
    megabytes: float
    last_used: datetime.date
    title: str


def owners(store: Store) -> list[OwnerUse]:
    """Return every owner's use of the store, largest first."""
    with database.reading(store.path) as connection:
        rows = connection.execute("SELECT owner, count(*), max(used_at) FROM projects GROUP BY owner").fetchall()
        uses = [
            OwnerUse(_shown(owner), projects, bytes_of_owner(connection, owner) / 1e6, _day(used_at))
            for owner, projects, used_at in rows
        ]
    return sorted(uses, key=lambda use: -use.megabytes)


def projects_of(store: Store, owner: str) -> list[StoredProject]:
    """Return the drafts and shares of the owner whose id starts with this text, largest first."""
    query = (
        "SELECT id, kind, length(document) + (SELECT total(length(content)) FROM files JOIN uses USING (digest)"
        " WHERE project = id) AS size, used_at, title FROM projects WHERE owner = ? ORDER BY size DESC"
    )
    with database.reading(store.path) as connection:
        rows = connection.execute(query, (_whole_id(connection, "owner", owner),)).fetchall()
    return [
        StoredProject(_shown(project_id), kind, size / 1e6, _day(used_at), title)
        for project_id, kind, size, used_at, title in rows
    ]


def delete(store: Store, *, owner: str | None = None, project: str | None = None) -> int:
    """Delete one project, or everything of one owner, by the start of its id. Return how many projects were deleted."""
    column, start = ("id", project) if project is not None else ("owner", owner or "")
    database.require(store.path)
    with database.writing(store.path) as connection:
        whole = _whole_id(connection, column, start)
        deleted = connection.execute(f"DELETE FROM projects WHERE {column} = ?", (whole,)).rowcount
        drop_unused_files(connection)
    return deleted


def compact(store: Store) -> tuple[float, float]:
    """Delete expired drafts, give the free space back to the disk, and return the megabytes before and after."""
    database.require(store.path)
    before_mb = store.path.stat().st_size / 1e6
    with database.writing(store.path) as connection:
        store.delete_expired(connection)
        drop_unused_files(connection)
    try:
        with closing(sqlite3.connect(store.path, timeout=database.PATIENCE_S, isolation_level=None)) as connection:
            connection.execute("VACUUM")
    except sqlite3.Error as error:
        raise InputError(f"{store.path} cannot be compacted: {database.cause(error)}.") from None
    return before_mb, store.path.stat().st_size / 1e6


def _whole_id(connection: sqlite3.Connection, column: str, shown: str) -> str:
    """Return the one id in the column "id" or "owner" that is listed as `shown`, or starts with it."""
    ids = [whole for (whole,) in connection.execute(f"SELECT DISTINCT {column} FROM projects")]
    matches = [whole for whole in ids if whole.startswith(shown) and len(shown) >= SHOWN_CHARACTERS]
    matches = matches or [whole for whole in ids if _shown(whole) == shown]
    what = "project" if column == "id" else "owner"
    if not matches:
        raise InputError(f"No {what} has the id '{shown}'. Copy the id from the output of 'linerisk store list'.")
    if len(matches) > 1:
        raise InputError(f"More than one {what} has an id that starts with '{shown}'. Give more of the id.")
    return str(matches[0])


def _shown(whole_id: str) -> str:
    return whole_id[:SHOWN_CHARACTERS] or _WITHOUT_COOKIE


def _day(unix_time: float) -> datetime.date:
    return datetime.date.fromtimestamp(unix_time)
