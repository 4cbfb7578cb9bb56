"""Drafts and shared snapshots in SQLite. Every write is one transaction, so it happens whole or not at all."""

import os
import secrets
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

from analysis import formatting
from analysis.errors import InputError
from linerisk.project import file as project_file
from linerisk.project.model import Project

Kind = Literal["draft", "share"]
VERSION = 1
_DAY_S = 86_400
_SIGN_IN_S = 900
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


class StoreError(InputError):
    """The store could not do what was asked. What it held before is untouched."""


class EditedElsewhereError(StoreError):
    """Someone saved this project after the version that is being saved over was read."""


@dataclass(frozen=True)
class Entry:
    id: str
    title: str
    saved_at: float

    @property
    def age(self) -> str:
        seconds = time.time() - self.saved_at
        for unit, length_s in (("day", _DAY_S), ("hour", 3600), ("minute", 60)):
            if seconds >= length_s:
                return f"{formatting.count(seconds // length_s, unit)} ago"
        return "just now"


def new_id() -> str:
    return secrets.token_urlsafe(16)


@dataclass(frozen=True)
class Store:
    """It opens a connection for each call, so threads and processes can share a folder."""

    folder: Path
    max_megabytes: float = 2000
    draft_days: float = 30

    @classmethod
    def from_environment(cls) -> Self:
        folder = Path(os.environ.get("LINERISK_DATA") or Path.home() / ".linerisk")
        return cls(
            folder, _setting("LINERISK_STORE_MB", cls.max_megabytes), _setting("LINERISK_DRAFT_DAYS", cls.draft_days)
        )

    def save(self, kind: Kind, project_id: str, owner: str, project: Project, over: Project | None = None) -> None:
        """With `over`, only if that is still what the store holds under this id, or it holds nothing."""
        document = zlib.compress(project_file.to_document(project), 1)
        with self._transaction() as database:
            self._expire(database)
            held = database.execute("SELECT document FROM projects WHERE id = ?", (project_id,)).fetchone()
            if over and held and not project_file.holds(zlib.decompress(held[0]), over):
                raise EditedElsewhereError("This project was changed in another tab.")
            now = time.time()
            database.execute("DELETE FROM uses WHERE project = ?", (project_id,))
            row = (project_id, kind, owner, project.title, now, now, document)
            database.execute("INSERT OR REPLACE INTO projects VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            for digest, content in project.files.items():
                if not database.execute("SELECT 1 FROM files WHERE digest = ?", (digest,)).fetchone():
                    database.execute("INSERT INTO files VALUES (?, ?)", (digest, zlib.compress(content, 1)))
                database.execute("INSERT INTO uses VALUES (?, ?)", (project_id, digest))
            _drop_unused_files(database)
            pages, free, page_bytes = (
                _pragma(database, name) for name in ("page_count", "freelist_count", "page_size")
            )
            if (pages - free) * page_bytes > self.max_megabytes * 1e6:
                raise StoreError(f"The server's store has reached its limit of {self.max_megabytes:g} MB.")

    def load(self, kind: Kind, project_id: str, owner: str) -> Project | None:
        """A draft opens for its owner alone; a share, for whoever has its id. Opening a draft renews it."""
        with self._transaction() as database:
            self._expire(database)
            row = database.execute(
                "SELECT document FROM projects WHERE id = ? AND kind = ? AND (kind = 'share' OR owner = ?)",
                (project_id, kind, owner),
            ).fetchone()
            if row is None:
                return None
            database.execute("UPDATE projects SET used_at = ? WHERE id = ?", (time.time(), project_id))
            query = "SELECT digest, content FROM files JOIN uses USING (digest) WHERE project = ?"
            files = dict(database.execute(query, (project_id,)))
        return project_file.from_document(
            "The saved project", zlib.decompress(row[0]), lambda digest: zlib.decompress(files[digest])
        )

    def entries(self, kind: Kind, owner: str) -> list[Entry]:
        """Newest first."""
        with self._transaction() as database:
            self._expire(database)
            query = "SELECT id, title, saved_at FROM projects WHERE owner = ? AND kind = ? ORDER BY saved_at DESC"
            return [Entry(*row) for row in database.execute(query, (owner, kind))]

    def delete(self, project_id: str, owner: str) -> None:
        with self._transaction() as database:
            database.execute("DELETE FROM projects WHERE id = ? AND owner = ?", (project_id, owner))
            _drop_unused_files(database)

    def remember_address(self, browser: str, address: str) -> None:
        """Where a browser was going when it was sent to sign in."""
        with self._transaction() as database:
            database.execute("DELETE FROM sign_ins WHERE started_at < ?", (time.time() - _SIGN_IN_S,))
            database.execute("INSERT OR REPLACE INTO sign_ins VALUES (?, ?, ?)", (browser, address, time.time()))

    def take_address(self, browser: str) -> str | None:
        with self._transaction() as database:
            query = "SELECT address FROM sign_ins WHERE browser = ? AND started_at >= ?"
            row = database.execute(query, (browser, time.time() - _SIGN_IN_S)).fetchone()
            database.execute("DELETE FROM sign_ins WHERE browser = ?", (browser,))
        return row[0] if row else None

    def _expire(self, database: sqlite3.Connection) -> None:
        oldest = time.time() - self.draft_days * _DAY_S
        if database.execute("DELETE FROM projects WHERE kind = 'draft' AND used_at < ?", (oldest,)).rowcount:
            _drop_unused_files(database)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        # The default rollback journal: unlike WAL, it leaves one file to back up, and can be read on a full disk.
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(
                sqlite3.connect(self.folder / "linerisk.sqlite", timeout=20, isolation_level=None)
            ) as database:
                database.execute("PRAGMA foreign_keys = ON")
                database.execute("BEGIN IMMEDIATE")
                _prepare(database)
                yield database
                database.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise StoreError(f"The server's store cannot be used ({cause}).") from error


def _prepare(database: sqlite3.Connection) -> None:
    version = _pragma(database, "user_version")
    if version > VERSION:
        raise StoreError("The server's store was written by a newer Linerisk. Upgrade this one.")
    if version == 0:
        for statement in _SCHEMA:
            database.execute(statement)


def _drop_unused_files(database: sqlite3.Connection) -> None:
    database.execute("DELETE FROM files WHERE digest NOT IN (SELECT digest FROM uses)")


def _pragma(database: sqlite3.Connection, name: str) -> int:
    return int(database.execute(f"PRAGMA {name}").fetchone()[0])


def _setting(name: str, default: float) -> float:
    text = os.environ.get(name) or str(default)
    if not text.replace(".", "", 1).isdecimal() or float(text) == 0:
        raise StoreError(f"The setting {name} is '{text}', but must be a number above zero.")
    return float(text)
