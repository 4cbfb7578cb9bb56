"""The files inside uploads, unpacked one at a time and within limits."""

import gzip
import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import IO

from analysis.errors import InputError
from analysis.tables import limits
from analysis.tables.workbook import is_workbook

_GZIP, _ZIP = b"\x1f\x8b", b"PK"
_MOST_MEMBERS = 20_000
_CLUTTER = (
    ".pdf",
    ".md",
    ".html",
    ".htm",
    ".doc",
    ".docx",
    ".png",
    ".jpg",
    ".ddy",
    ".stat",
    ".clm",
    ".wea",
    ".rain",
    ".pvsyst",
    ".db",
    ".ini",
)


@dataclass(frozen=True, eq=False)
class Member:
    """An uploaded file, or one inside a zip."""

    name: str
    open: Callable[[], IO[bytes]]

    def read(self, most_bytes: int = limits.MAX_FILE_BYTES + 1) -> bytes:
        try:
            with self.open() as stream:
                is_gzip = stream.read(len(_GZIP)) == _GZIP
                stream.seek(0)
                data = (gzip.GzipFile(fileobj=stream) if is_gzip else stream).read(most_bytes)
        except Exception:  # Each kind of compression has errors of its own.
            raise InputError(f"{self.name} is damaged or has a password. Download it again, or unpack it.") from None
        limits.check_file_size(self.name, len(data))
        return data


def members(files: Mapping[str, bytes]) -> list[Member]:
    """Nothing is unpacked yet, so a claim that is over a limit is refused at once."""
    found: list[Member] = []
    for name, data in files.items():
        limits.check_file_size(name, len(data))
        if data.startswith(_ZIP) and not data[2:3].isalnum() and not is_workbook(data):
            found += _zip_members(name, data)
        else:
            found.append(Member(name, partial(io.BytesIO, data)))
    return found


def _zip_members(name: str, data: bytes) -> Iterator[Member]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception:
        raise InputError(f"{name} is a damaged zip or workbook. Download or save it again.") from None
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError(f"{name} is an Office document that is not an xlsx workbook. Save the data as CSV or xlsx.")
    entries = [entry for entry in archive.infolist() if entry.file_size and not _is_clutter(entry.filename)]
    if not entries:
        raise InputError(f"{name} holds no tables. Check that it is the right zip.")
    if len(entries) > _MOST_MEMBERS:
        raise InputError(f"{name} holds over {_MOST_MEMBERS} files. Unpack it, and upload those that you need.")
    limits.check_unpacked_size(name, sum(entry.file_size for entry in entries))
    for entry in entries:
        limits.check_file_size(f"{entry.filename} in {name}", entry.file_size)
        yield Member(f"{name}/{entry.filename}", partial(archive.open, entry))


def _is_clutter(path: str) -> bool:
    name = PurePosixPath(path).name.lower()
    return "__MACOSX" in path or name.startswith((".", "readme", "leia", "licen")) or name.endswith(_CLUTTER)
