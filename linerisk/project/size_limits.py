"""This module refuses a project file that would take too much memory, before anything in it is parsed."""

import os
import zipfile

from analysis.errors import InputError
from analysis.tables.limits import MAX_UNPACKED_BYTES

_SETTING = "LINERISK_PROJECT_MB"
_DOCUMENT_MB = 40
# An empty row takes three bytes in JSON and some hundreds in memory, so rows and values are limited beside bytes.
_ROWS_PER_MB = 10_000
_VALUES_PER_MB = 50_000
# Weather files shrink to between a fifth and a thirtieth. Small files are exempt, since they cannot do harm.
_HIGHEST_COMPRESSION = 100
_HARMLESS_BYTES = 50 * 2**20


def check_archive(name: str, archive: zipfile.ZipFile, packed_bytes: int) -> None:
    """Raise `InputError` if the archive unpacks to too much, or is compressed by a method that cannot be bounded."""
    members = archive.infolist()
    unpacked_bytes = sum(member.file_size for member in members)
    if unpacked_bytes > MAX_UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to more than 1 GB, which is the limit for a project.")
    if unpacked_bytes > max(_HARMLESS_BYTES, _HIGHEST_COMPRESSION * packed_bytes):
        raise InputError(
            f"{name} is over the limit for a project: it unpacks to more than {_HIGHEST_COMPRESSION} times its size, "
            "which real data does not. Download the project again, or use another copy."
        )
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{name} was zipped again with an unusual method. Zip it with the usual method, Deflate.")


def unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Return a member's content. Unlike `ZipFile.read`, this never unpacks more than the size that the zip states."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def document(name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Return the project's JSON document, or raise `InputError` if it has too many bytes, rows or values."""
    megabytes = _limit_mb()
    if member.file_size > megabytes * 10**6:
        raise _too_large(name, f"{megabytes} MB")
    content = unpacked(archive, member)
    if content.count(b"{") + content.count(b"[") > megabytes * _ROWS_PER_MB:
        raise _too_large(name, f"{megabytes * _ROWS_PER_MB:,} table rows")
    if content.count(b",") > megabytes * _VALUES_PER_MB:
        raise _too_large(name, f"{megabytes * _VALUES_PER_MB:,} values")
    return content


def _limit_mb() -> int:
    """Return the limit on the document's size, which the operator can raise for an unusually large project."""
    text = os.environ.get(_SETTING) or str(_DOCUMENT_MB)
    if not text.isdecimal() or not int(text):
        raise InputError(f"The setting {_SETTING} is '{text}', but must be a whole number above zero.")
    return int(text)


def _too_large(name: str, limit: str) -> InputError:
    return InputError(
        f"The inputs in {name} are over the limit of {limit}. If this is a real project, ask the server's "
        f"administrator to raise the setting {_SETTING}."
    )
