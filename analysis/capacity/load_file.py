"""This module reads a load record from a table with dates, times and a column in A or MVA."""

import re

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.capacity.inputs import MOST_LOAD_HOURS, LoadRecord
from analysis.errors import InputError
from analysis.tables.columns import Body
from analysis.tables.dates import HOUR_S, split_zone
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Row, Sheet, read_sheets
from analysis.tables.stamps import read_stamps
from analysis.tables.text import plain

TEMPLATE = pd.DataFrame({"Time": ["2024-01-31 13:00", "2024-01-31 14:00"], "Current (A)": [512, 498]})
_UNITS = {
    "a": ("A", 1),
    "amps": ("A", 1),
    "amperes": ("A", 1),
    "ka": ("A", 1e3),
    "mva": ("MVA", 1),
    "kva": ("MVA", 1e-3),
}
_DATES = {"date", "data", "dia", "day", "datetime", "timestamp", "datahora", "instante"}
_TIMES = {"time", "hora", "hour", "horario"}
_GAPS = (-999, -9999)
_MOST_LOAD = 50_000
_MOST_UNREAD = 0.02


def read(name: str, content: bytes) -> LoadRecord:
    """Return the hourly load record in a CSV or Excel file.

    Each time marks the end of its interval. Several readings within an hour are combined as their root mean square.
    """
    for sheet in read_sheets(name, content):
        for row in sheet.head:
            if (stamp := _stamp_columns(row)) and (loads := _load_columns(sheet, row)):
                try:
                    return _record(sheet, row, stamp, loads)
                except OpenQuestionError as question:
                    # A load file has no settings, so the question's request to choose is dropped.
                    doubt = question.question.partition(" Choose ")[0]
                    raise InputError(
                        f"{doubt} Write dates like 2024-01-31, and numbers without a thousands separator."
                    ) from None
    raise InputError(
        f"{name} needs a column of dates, and a load column whose header ends in its unit, such as 'Current (A)' or "
        "'Load (MVA)'. A load in MW cannot be used, because it leaves out the reactive power."
    )


def _words(cell: str) -> list[str]:
    """Return the words of a cell, in lower case and without accents."""
    return re.findall(r"[a-z]+", plain(cell[:200]))


def _stamp_columns(row: Row) -> dict[str, int]:
    """Return the indices of the header's "date" column and of its "time" column, where it has them."""
    dates = [index for index, cell in enumerate(row.cells) if _DATES & set(_words(cell))]
    times = [index for index, cell in enumerate(row.cells) if _TIMES & set(_words(cell))]
    if not (dates or times):
        return {}
    columns = {"date": (dates or times)[0]}
    if times and times[0] != columns["date"]:
        columns["time"] = times[0]
    return columns


def _load_columns(sheet: Sheet, header: Row) -> dict[int, tuple[str, float]]:
    """Return the unit (A or MVA) and scale factor of each load column, by its index.

    A load column has its unit at the end of its header, or in the row below. "Phase A" is not a unit.
    """
    below = next((row for row in sheet.head if row.line > header.line), Row(0, []))
    units = {}
    for index, cell in enumerate(header.cells):
        words = _words(f"{cell} {below.cell(index)}" if below.cell(index).strip("()[]").lower() in _UNITS else cell)
        if words and words[-1] in _UNITS and words[-2:-1] not in (["phase"], ["fase"]):
            units[index] = _UNITS[words[-1]]
    return units


def _record(sheet: Sheet, header: Row, stamp: dict[str, int], loads: dict[int, tuple[str, float]]) -> LoadRecord:
    """Read the rows below the header into an hourly load record, and refuse a table that is not plausible."""
    in_amperes = {index: unit for index, unit in loads.items() if unit[0] == "A"}
    (column, (unit, scale)), *others = (in_amperes or loads).items()
    if others:
        headers = formatting.listing(f"'{header.cells[index][:40]}'" for index in in_amperes or loads)
        raise InputError(f"{sheet.name} has several load columns: {headers}. Keep only one and upload the file again.")
    body = Body(sheet, header, [*stamp.values(), column])
    values = body.numbers([column])[column]
    stamps = read_stamps(body, stamp)
    is_gap = np.isin(values, _GAPS) | body[column].is_blank()
    values = scale * np.abs(np.where(is_gap, np.nan, values))
    is_read = ~np.isnan(values + stamps.seconds)
    unread = np.flatnonzero(~is_gap & (np.isnan(values) != np.isnan(stamps.seconds)))
    if not (values[is_read] > 0).any() or len(unread) > max(1, _MOST_UNREAD * is_read.sum()):
        place = body.place(int(unread[0])) if len(unread) else sheet.name
        raise InputError(f"{place} has no readable time with a load above zero. Write rows like 2024-01-31 13:00;512.")
    if (peak := values[is_read].max()) > _MOST_LOAD:
        raise InputError(
            f"{body.place(int(np.nanargmax(values)))}: a load of {peak:g} {unit} is impossibly high. Check the value "
            "and its unit."
        )
    offset_h = split_zone(" ".join(header.cells[index] for index in stamp.values()))[1]
    seconds = stamps.seconds
    if not np.isnan(stamps.offset_h).all():
        offset_h = float(np.nanmin(stamps.offset_h))
        seconds = seconds - HOUR_S * np.nan_to_num(stamps.offset_h - offset_h)
    hours = np.ceil(seconds[is_read] / HOUR_S).astype(np.intp)
    if np.ptp(hours) >= MOST_LOAD_HOURS:
        raise InputError(f"{sheet.name} covers more than 30 years. Check its first and last dates.")
    if np.median(np.diff(np.unique(hours), prepend=hours.min() - 1)) >= 24:
        raise InputError(f"{sheet.name} has only one load value per day. Upload a load for each hour, with its time.")
    with np.errstate(invalid="ignore"):
        hourly = np.sqrt(np.bincount(hours - hours.min(), values[is_read] ** 2) / np.bincount(hours - hours.min()))
    return LoadRecord(
        name=sheet.name[:200],
        unit="A" if unit == "A" else "MVA",
        utc_offset_h=None if np.isnan(offset_h) else offset_h,
        first_hour=int(hours.min()),
        unread=len(unread),
        readings=" ".join(f"{value:.5g}" for value in hourly.tolist()),
    )
