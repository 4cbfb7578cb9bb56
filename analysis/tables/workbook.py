"""The sheets of an xlsx workbook as tab-separated text, so that one reader serves both kinds of file."""

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from analysis.errors import InputError
from analysis.tables import limits
from analysis.tables.numbers import unambiguous

_EXCEL_ROWS = 2**20


def is_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:  # A damaged archive fails in many ways.
        return False


def sheet_texts(name: str, data: bytes) -> Iterator[bytes]:
    """Each visible sheet that holds anything."""
    from openpyxl import load_workbook

    limits.check_unpacked_size(name, sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, which are not read.
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            if sheet.sheet_state == "visible" and (text := _sheet_text(name, sheet)).strip():
                yield text
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise InputError(f"{name} is a damaged workbook. Open it in Excel and save it again.") from None


def _sheet_text(name: str, sheet: Any) -> bytes:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    text = io.BytesIO()
    for _, row in zip(range(_EXCEL_ROWS), sheet.iter_rows(), strict=False):
        text.write("\t".join(_cell_text(cell) for cell in row).encode() + b"\n")
        limits.check_file_size(name, text.tell())
    return text.getvalue()


def _cell_text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value)
        case int() | float() if "%" in cell.number_format and not any(mark in cell.number_format for mark in '"\\'):
            return unambiguous(f"{100 * value:.15g}") + "%"
        case int() | float():
            return unambiguous(f"{value:.15g}")
        case dt.datetime():
            # Excel holds times as fractions of a day, so 01:00 may come back as 00:59:59.997.
            return (value + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case dt.time():
            return _clock(3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6)
        case dt.timedelta():
            return _clock(value.total_seconds())
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
