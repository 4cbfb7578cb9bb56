"""The bytes of a CSV or xlsx file as rows of text cells."""

import codecs
import csv
import io
import unicodedata
from collections import Counter

from analysis.errors import InputError

_NOT_TABLES = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}


def decode(name: str, data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252."""
    if not data.strip():
        raise InputError(f"{name} is empty. Download or export it again.")
    for signature, kind in _NOT_TABLES.items():
        if data.startswith(signature):
            raise InputError(f"{name} is {kind}, not a table. Upload the data as CSV.")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def plain(text: str) -> str:
    """Text without case, accents or stray spaces, for matching headers."""
    letters = unicodedata.normalize("NFKD", text.replace("_", " "))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).casefold().split())


def read_grid(name: str, data: bytes) -> list[list[str]]:
    """Every row of the file, empty ones included so that messages can name a line."""
    text = decode(name, data)
    try:
        rows = csv.reader(io.StringIO(text, newline=None), delimiter=_delimiter(text))
        return [[cell.strip() for cell in row] for row in rows]
    except csv.Error as error:
        raise InputError(f"{name} cannot be read as a table ({error}). Save it again as CSV.") from None


def _delimiter(text: str) -> str:
    """The first mark that most lines have; a comma comes last because it may be a decimal mark."""
    lines = [line for line in text[:20_000].splitlines() if line.strip()]
    seen = Counter(mark for line in lines for mark in "\t;" if mark in line)
    return next((mark for mark in "\t;" if 2 * seen[mark] >= len(lines)), ",")
