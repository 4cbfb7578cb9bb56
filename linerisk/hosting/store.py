"""Save and load drafts and shared snapshots, each with its owner."""

import os
import secrets
import sqlite3
import time
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self

from analysis import formatting
from analysis.errors import InputError
from linerisk.hosting.database import VERSION, fault, pragma, reading, write_if_possible, writing
from linerisk.hosting.database import StoreError as StoreError

# A project's modules load every study. They are imported on first use, so that the server starts without them.
if TYPE_CHECKING:
    from linerisk.project.model import Project

Kind = Literal["draft", "share"]
_DAY_S = 86_400
_SIGN_IN_S = 900
_NEARLY_FULL = 0.99
# An owner who is over their quota can still make an ordinary edit, which adds at most this much.
_EDIT_BYTES = 2000
_FILE = "SELECT content FROM files WHERE digest = ?"
_REMEDY = (
    "If a station file is damaged, upload it again to repair the project. "
    "Otherwise, open a downloaded copy of the project, or ask the server's administrator for a backup."
)


class EditedElsewhereError(StoreError):
    """Another tab saved this project after this tab had read it."""


@dataclass(frozen=True)
class Entry:
    """One saved project in a list. `saved_at` is a Unix time."""

    id: str
    title: str
    saved_at: float

    @property
    def age(self) -> str:
        """Return how long ago the project was saved, in words such as "3 hours ago"."""
        seconds = time.time() - self.saved_at
        for unit, length_s in (("day", _DAY_S), ("hour", 3600), ("minute", 60)):
            if seconds >= length_s:
                return f"{formatting.count(seconds // length_s, unit)} ago"
        return "just now"


def new_id() -> str:
    """Return a random 128-bit id that can be used in an address."""
    return secrets.token_urlsafe(16)


@dataclass(frozen=True)
class Store:
    """The server's database of projects. Each call opens its own connection, so threads and processes can share it."""

    folder: Path
    max_megabytes: float = 2000
    draft_days: float = 30
    owner_megabytes: float = 200

    @classmethod
    def from_environment(cls) -> Self:
        """Return the store that the LINERISK_ environment variables describe."""
        folder = Path(os.environ.get("LINERISK_DATA") or Path.home() / ".linerisk")
        return cls(
            folder,
            _setting("LINERISK_STORE_MB", cls.max_megabytes),
            _setting("LINERISK_DRAFT_DAYS", cls.draft_days),
            _setting("LINERISK_OWNER_MB", cls.owner_megabytes),
        )

    @property
    def path(self) -> Path:
        """Return the path of the SQLite file."""
        return self.folder / "linerisk.sqlite"

    def save(self, kind: Kind, project_id: str, owner: str, project: "Project", over: "Project | None" = None) -> None:
        """Save a project with its station files, and delete expired drafts.

        `over` is the version that the caller last read. If the store now holds a different version under this id,
        nothing is saved and EditedElsewhereError is raised.
        """
        from linerisk.project import file as project_file

        document = zlib.compress(project_file.to_document(project), 1)
        with writing(self.path) as database:
            self.delete_expired(database)
            owned_bytes = bytes_of_owner(database, owner)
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
                # A file that is new to the project is compared, so that uploading it again repairs a damaged copy.
                if digest not in used and content != _unpacked(database, _FILE, digest):
                    database.execute("INSERT OR REPLACE INTO files VALUES (?, ?)", (digest, zlib.compress(content, 1)))
                database.execute("INSERT INTO uses VALUES (?, ?)", (project_id, digest))
            drop_unused_files(database)
            self._check_quota(database, owner, owned_bytes + (_EDIT_BYTES if held else 0))
            self._check_room(database)

    def load(self, kind: Kind, project_id: str, owner: str) -> "Project | None":
        """Return a saved project, or None if this user has no such project.

        Only its owner can open a draft, and opening it postpones its expiry. Anyone who has the id can open a share.
        """
        from linerisk.project import file as project_file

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
            # Log only the start of the id, because the whole id would open a share.
            raise fault(self.path, str(error), f"It is the {kind} whose id starts {project_id[:6]}.") from None

    def entries(self, kind: Kind, owner: str) -> list[Entry]:
        """Return an owner's unexpired drafts or shares, newest first."""
        query = (
            "SELECT id, title, saved_at FROM projects WHERE owner = ? AND kind = ?"
            " AND (kind = 'share' OR used_at >= ?) ORDER BY saved_at DESC"
        )
        with reading(self.path) as database:
            return [Entry(*row) for row in database.execute(query, (owner, kind, self._oldest_use))]

    def delete(self, project_id: str, owner: str) -> None:
        """Delete a project if it belongs to this owner, with the station files that no other project uses."""
        with writing(self.path) as database:
            database.execute("DELETE FROM projects WHERE id = ? AND owner = ?", (project_id, owner))
            drop_unused_files(database)

    def remember_address(self, browser: str, address: str) -> None:
        """Record the address that a browser asked for before it was sent to sign in."""
        with writing(self.path) as database:
            database.execute("DELETE FROM sign_ins WHERE started_at < ?", (time.time() - _SIGN_IN_S,))
            database.execute("INSERT OR REPLACE INTO sign_ins VALUES (?, ?, ?)", (browser, address, time.time()))

    def take_address(self, browser: str) -> str | None:
        """Return and forget the address that this browser asked for before sign-in, or None if there is none."""
        with reading(self.path) as database:
            query = "SELECT address FROM sign_ins WHERE browser = ? AND started_at >= ?"
            row = database.execute(query, (browser, time.time() - _SIGN_IN_S)).fetchone()
        if row:
            write_if_possible(self.path, "DELETE FROM sign_ins WHERE browser = ?", browser)
        return row[0] if row else None

    def check_writable(self) -> None:
        """Raise StoreError if the store cannot be written or is nearly full. No data is changed."""
        with writing(self.path) as database:
            database.execute(f"PRAGMA user_version = {VERSION}")
            self._check_room(database, _NEARLY_FULL)

    def delete_expired(self, database: sqlite3.Connection) -> None:
        """Delete the drafts that have not been used for too long, inside the caller's transaction."""
        database.execute("DELETE FROM projects WHERE kind = 'draft' AND used_at < ?", (self._oldest_use,))

    @property
    def _oldest_use(self) -> float:
        """Return the Unix time before which a draft's last use means that it has expired."""
        return time.time() - self.draft_days * _DAY_S

    def _check_quota(self, database: sqlite3.Connection, owner: str, allowed_anyway_bytes: int) -> None:
        """Raise StoreError if the owner is over their quota. This is no fault of the server, so it is not logged."""
        if bytes_of_owner(database, owner) > max(self.owner_megabytes * 1e6, allowed_anyway_bytes):
            raise StoreError(
                f"Your projects and shared links would exceed the limit of {self.owner_megabytes:g} MB for each user. "
                "Delete some that you no longer need."
            )

    def _check_room(self, database: sqlite3.Connection, share: float = 1) -> None:
        """Raise StoreError if the data takes more than this share of the store's size limit."""
        used_pages = pragma(database, "page_count") - pragma(database, "freelist_count")
        if used_pages * pragma(database, "page_size") > share * self.max_megabytes * 1e6:
            raise fault(
                self.path,
                f"The server's project database has reached its limit of {self.max_megabytes:g} MB. "
                "Delete projects that you no longer need, or ask the administrator to raise the limit.",
            )


def _unpacked(database: sqlite3.Connection, query: str, key: str) -> bytes | None:
    """Return the decompressed value that a query selects, or None if it selects no row."""
    row = database.execute(query, (key,)).fetchone()
    return _unpack(row[0]) if row else None


def _unpack(stored: bytes) -> bytes:
    """Decompress a stored value. Return empty bytes if it is damaged."""
    try:
        return zlib.decompress(stored)
    except (zlib.error, TypeError):
        return b""


def bytes_of_owner(database: sqlite3.Connection, owner: str) -> int:
    """Return the stored size of an owner's drafts and shares. A station file that several use counts once."""
    query = (
        "SELECT (SELECT total(length(document)) FROM projects WHERE owner = :owner)"
        " + (SELECT total(length(content)) FROM files WHERE digest IN"
        " (SELECT digest FROM uses JOIN projects ON project = id WHERE owner = :owner))"
    )
    return int(database.execute(query, {"owner": owner}).fetchone()[0])


def drop_unused_files(database: sqlite3.Connection) -> None:
    """Delete the station files that no project uses."""
    database.execute("DELETE FROM files WHERE digest NOT IN (SELECT digest FROM uses)")


def _setting(name: str, default: float) -> float:
    """Return the positive number in an environment variable, or the default if the variable is not set."""
    text = os.environ.get(name) or str(default)
    if not text.replace(".", "", 1).isdecimal() or float(text) == 0:
        raise StoreError(f"The setting {name} is '{text}', but must be a number above zero.")
    return float(text)
