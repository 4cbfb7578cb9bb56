"""This module decodes a file's bytes, and normalises text for matching."""

import codecs
import re
import unicodedata

from analysis.errors import InputError

_NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
}
_MARKED = {
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16, whose mark it starts with.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE_BYTES = 2000
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([-\w ]{1,30})""")
_UTF8_LETTERS = re.compile(rb"((?:[\xc2\xc3][\x80-\xbf]|\xce\xa9|\xe2[\x80-\x88][\x80-\xbf])+)")
# A lost byte; another alphabet shown as Western accents; UTF-8 that was once opened as Windows-1252.
_GARBLED = re.compile("\ufffd|[À-ÖØ-öø-ÿ]{4}|[ÂÃ][\u00a1-\u00bf]")
_ACCENTS_AND_INVISIBLES = re.compile("[\u0300-\u036f\u00ad\u200b-\u200f\u2060\ufeff]")


def to_utf8(name: str, data: bytes) -> bytes:
    """Convert text in UTF-8, UTF-16, UTF-32 or Windows-1252 to UTF-8 with line feeds, and refuse any other file.

    An XML document that is not valid UTF-8 may also be in the code page that it declares.
    """
    for signature, kind in _NOT_TABLES.items():
        if data.startswith(signature):
            raise InputError(f"{name} is {kind}, not a table. Save the data as CSV or xlsx.")
    if encoding := _wide_encoding(data[:_SAMPLE_BYTES]):
        data = data.decode(encoding, errors="replace").encode()
    elif (declared := _XML_ENCODING.match(data)) and (encoding := code_page(declared[1].decode())):
        is_declared = not encoding.startswith("utf")
        if not _is_utf8(data):
            data = data.decode(encoding, errors="replace").encode() if is_declared else _from_windows(data)
    elif not data.isascii() and not _is_utf8(data):
        data = data.removeprefix(codecs.BOM_UTF8)
        # Usually only the headers have accents, and the rest need not be decoded.
        end = _SAMPLE_BYTES if data[_SAMPLE_BYTES:].isascii() else len(data)
        data = _from_windows(data[:end]) + data[end:]
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x00\x1a")
    if not data or data.isspace():
        raise InputError(f"{name} is empty. Download or export it again.")
    if b"\x00" in data[:_SAMPLE_BYTES]:
        raise InputError(f"{name} is not a text file or a workbook. Save the data as CSV or xlsx.")
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def code_page(declared: str) -> str | None:
    """Return Python's name for an encoding that a file declares, such as `ANSI 1251` or `88592`, or else None."""
    text = declared.strip().lower()
    if iso := re.fullmatch(r"(?:iso)?[-_ ]?(?:8859[-_ ]?|2859)(\d\d?)", text):
        text = f"iso8859-{iso[1]}"
    elif numbered := re.fullmatch(r"(?:ansi|oem|windows|win|cp|ibm)?[-_ ]?(\d{3,5})", text):
        text = f"cp{numbered[1]}"
    try:
        b"a".decode(text, errors="replace")  # This also rules out codecs that do not give text, such as zlib.
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        return None


def decoding_doubt(name: str, text: str) -> str:
    """Return a warning if the text seems to have been decoded with the wrong encoding, or else an empty string."""
    if not (garbled := _GARBLED.search(text)):
        return ""
    before = text[max(garbled.start() - 20, 0) : garbled.start()]
    after = text[garbled.start() : garbled.end() + 20]
    word = re.split(r'[\s,;"]', before)[-1] + re.split(r'[\s,;"]', after)[0]
    return f"{name} has text that could not be decoded cleanly, such as '{word}'. Save the file as CSV UTF-8 or xlsx."


def plain(text: str) -> str:
    """Return the text without case, accents or extra spaces, for matching headers."""
    letters = unicodedata.normalize("NFKD", text.replace("_", " ").replace("º", "°"))
    return " ".join(_ACCENTS_AND_INVISIBLES.sub("", letters).casefold().split())


def _from_windows(data: bytes) -> bytes:
    """Convert Windows-1252 to UTF-8, keeping letters that are already UTF-8, as an edited file can hold both."""
    parts = _UTF8_LETTERS.split(data)
    parts[::2] = [part.decode("cp1252", errors="replace").encode() for part in parts[::2]]
    return b"".join(parts)


def _wide_encoding(start: bytes) -> str | None:
    """Return the UTF-16 or UTF-32 encoding that a file's first bytes show, or None for any other encoding."""
    for mark, encoding in _MARKED.items():
        if start.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows itself by a zero in every other byte.
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
