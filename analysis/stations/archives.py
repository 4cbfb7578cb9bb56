"""The files inside uploads are unpacked one at a time, within the size limits."""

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

_GZIP = b"\x1f\x8b"
_ZIP = b"PK"
_MAX_MEMBERS = 20_000
_NON_DATA_SUFFIXES = (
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
    """A member is an uploaded file or a file inside an uploaded zip archive. `open` returns a stream of it."""

    name: str
    open: Callable[[], IO[bytes]]

    def read(self, most_bytes: int = limits.MAX_FILE_BYTES + 1) -> bytes:
        """Return up to `most_bytes` of the content, decompressing gzip. A damaged or oversized file is refused."""
        try:
            with self.open() as stream:
                is_gzip = stream.read(len(_GZIP)) == _GZIP
                stream.seek(0)
                data = (gzip.GzipFile(fileobj=stream) if is_gzip else stream).read(most_bytes)
        except Exception:  # Each kind of compression has errors of its own.
            raise InputError(
                f"{self.name} is damaged or is protected by a password. Download the file again, or unpack it first."
            ) from None
        limits.check_file_size(self.name, len(data))
        return data


def members(files: Mapping[str, bytes]) -> list[Member]:
    """List the uploaded files, with each zip archive replaced by the data files inside it.

    Nothing is unpacked yet, so an archive that declares a size over the limit is refused at once.
    """
    unpacked: list[Member] = []
    for name, data in files.items():
        limits.check_file_size(name, len(data))
        if data.startswith(_ZIP) and not data[2:3].isalnum() and not is_workbook(data):
            unpacked += _zip_members(name, data)
        else:
            unpacked.append(Member(name, partial(io.BytesIO, data)))
    return unpacked


def _zip_members(name: str, data: bytes) -> Iterator[Member]:
    """Yield the data files in a zip archive, after checking their number and their declared sizes."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception:
        raise InputError(f"{name} is a damaged zip archive or workbook. Download or save the file again.") from None
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError(f"{name} is an Office document that is not an xlsx workbook. Save the data as CSV or xlsx.")
    entries = [entry for entry in archive.infolist() if entry.file_size and not _is_non_data_file(entry.filename)]
    if not entries:
        raise InputError(f"{name} contains no data files. Check that you uploaded the right zip archive.")
    if len(entries) > _MAX_MEMBERS:
        raise InputError(
            f"{name} contains more than {_MAX_MEMBERS} files. Unpack the archive and upload only the files that "
            "you need."
        )
    limits.check_unpacked_size(name, sum(entry.file_size for entry in entries))
    for entry in entries:
        limits.check_file_size(f"{entry.filename} in {name}", entry.file_size)
        yield Member(f"{name}/{entry.filename}", partial(archive.open, entry))


def _is_non_data_file(path: str) -> bool:
    """Return whether an archive entry is documentation or a system file, judging by its name."""
    name = PurePosixPath(path).name.lower()
    return "__MACOSX" in path or name.startswith((".", "readme", "leia", "licen")) or name.endswith(_NON_DATA_SUFFIXES)
