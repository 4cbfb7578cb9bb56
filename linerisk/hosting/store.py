"""Drafts and shared snapshots, each with its owner."""

import os
import secrets
import sqlite3
import time
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

from analysis import formatting
from analysis.errors import InputError
from linerisk.hosting.database import VERSION, fault, pragma, reading, write_if_possible, writing
from linerisk.hosting.database import StoreError as StoreError
from linerisk.project import file as project_file
from linerisk.project.model import Project

Kind = Literal["draft", "share"]
_DAY_S = 86_400
_SIGN_IN_S = 900
_NEARLY_FULL = 0.99
_FILE = "SELECT content FROM files WHERE digest = ?"
_REMEDY = "Uploading a station's files again mends them. Otherwise open a downloaded copy, or ask for a backup."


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

    @property
    def path(self) -> Path:
        return self.folder / "linerisk.sqlite"

    def save(self, kind: Kind, project_id: str, owner: str, project: Project, over: Project | None = None) -> None:
        """With `over`, only if that is still what the store holds under this id, or it holds nothing."""
        document = zlib.compress(project_file.to_document(project), 1)
        with writing(self.path) as database:
            database.execute("DELETE FROM projects WHERE kind = 'draft' AND used_at < ?", (self._oldest_use,))
            held = _unpacked(database, "SELECT document FROM projects WHERE id = ?", project_id)
            if over and held and not project_file.holds(held, over):
                raise EditedElsewhereError("This project was changed in another tab.")
            used = {
                digest for (digest,) in database.execute("SELECT digest FROM uses WHERE project = ?", (project_id,))
            }
            now = time.time()
            database.execute("DELETE FROM uses WHERE project = ?", (project_id,))
            row = (project_id, kind, owner, project.title, now, now, document)
            database.execute("INSERT OR REPLACE INTO projects VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            for digest, content in project.files.items():
                # A file that is new to the project is compared, so that uploading it again mends a damaged copy.
                if digest not in used and content != _unpacked(database, _FILE, digest):
                    database.execute("INSERT OR REPLACE INTO files VALUES (?, ?)", (digest, zlib.compress(content, 1)))
                database.execute("INSERT INTO uses VALUES (?, ?)", (project_id, digest))
            _drop_unused_files(database)
            self._check_room(database)

    def load(self, kind: Kind, project_id: str, owner: str) -> Project | None:
        """A draft opens for its owner alone; a share, for whoever has its id. Opening a draft renews it."""
        with reading(self.path) as database:
            row = database.execute(
                "SELECT document FROM projects WHERE id = ? AND kind = ?"
                " AND (kind = 'share' OR owner = ? AND used_at >= ?)",
                (project_id, kind, owner, self._oldest_use),
            ).fetchone()
            query = "SELECT digest, content FROM files JOIN uses USING (digest) WHERE project = ?"
            files = dict(database.execute(query, (project_id,))) if row else {}
        if row is None:
            return None
        if kind == "draft":
            write_if_possible(self.path, "UPDATE projects SET used_at = ? WHERE id = ?", time.time(), project_id)
        try:
            return project_file.from_document(
                "The saved project", _unpack(row[0]), lambda digest: _unpack(files[digest]), _REMEDY
            )
        except InputError as error:
            # The whole id would open a share.
            raise fault(self.path, str(error), f"It is the {kind} whose id starts {project_id[:6]}.") from None

    def entries(self, kind: Kind, owner: str) -> list[Entry]:
        """Newest first."""
        query = (
            "SELECT id, title, saved_at FROM projects WHERE owner = ? AND kind = ?"
            " AND (kind = 'share' OR used_at >= ?) ORDER BY saved_at DESC"
        )
        with reading(self.path) as database:
            return [Entry(*row) for row in database.execute(query, (owner, kind, self._oldest_use))]

    def delete(self, project_id: str, owner: str) -> None:
        with writing(self.path) as database:
            database.execute("DELETE FROM projects WHERE id = ? AND owner = ?", (project_id, owner))
            _drop_unused_files(database)

    def remember_address(self, browser: str, address: str) -> None:
        """Where a browser was going when it was sent to sign in."""
        with writing(self.path) as database:
            database.execute("DELETE FROM sign_ins WHERE started_at < ?", (time.time() - _SIGN_IN_S,))
            database.execute("INSERT OR REPLACE INTO sign_ins VALUES (?, ?, ?)", (browser, address, time.time()))

    def take_address(self, browser: str) -> str | None:
        with reading(self.path) as database:
            query = "SELECT address FROM sign_ins WHERE browser = ? AND started_at >= ?"
            row = database.execute(query, (browser, time.time() - _SIGN_IN_S)).fetchone()
        if row:
            write_if_possible(self.path, "DELETE FROM sign_ins WHERE browser = ?", browser)
        return row[0] if row else None

    def check_writable(self) -> None:
        """By a write that changes nothing."""
        with writing(self.path) as database:
            database.execute(f"PRAGMA user_version = {VERSION}")
            self._check_room(database, _NEARLY_FULL)

    @property
    def _oldest_use(self) -> float:
        return time.time() - self.draft_days * _DAY_S

    def _check_room(self, database: sqlite3.Connection, share: float = 1) -> None:
        pages, free, page_bytes = (pragma(database, name) for name in ("page_count", "freelist_count", "page_size"))
        if (pages - free) * page_bytes > share * self.max_megabytes * 1e6:
            raise fault(self.path, f"The server's store has reached its limit of {self.max_megabytes:g} MB.")


def _unpacked(database: sqlite3.Connection, query: str, key: str) -> bytes | None:
    row = database.execute(query, (key,)).fetchone()
    return _unpack(row[0]) if row else None


def _unpack(stored: bytes) -> bytes:
    """Empty if it is damaged."""
    try:
        return zlib.decompress(stored)
    except (zlib.error, TypeError):
        return b""


def _drop_unused_files(database: sqlite3.Connection) -> None:
    database.execute("DELETE FROM files WHERE digest NOT IN (SELECT digest FROM uses)")


def _setting(name: str, default: float) -> float:
    text = os.environ.get(name) or str(default)
    if not text.replace(".", "", 1).isdecimal() or float(text) == 0:
        raise StoreError(f"The setting {name} is '{text}', but must be a number above zero.")
    return float(text)
