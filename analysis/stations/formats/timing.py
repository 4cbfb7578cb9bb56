"""This module finds the columns that give a table's time, and their time zone."""

import math
import re
from collections.abc import Mapping

from analysis.stations.formats import preamble, zones
from analysis.stations.formats.heading import Heading, is_date
from analysis.stations.formats.vocabulary import Meaning, spaced
from analysis.tables.dates import HOUR_S, parse_year_first, split_zone
from analysis.tables.stamps import clock_seconds, times_of_day
from analysis.tables.text import plain

PARTS = ("date", "year", "month", "day", "time", "minute")
_LOCAL = re.compile(r"\b(local|oficial|lst|hnl|[ecmp][sd]t|ces?t|mes?z|bst|ist|jst|aest)\b")
_RUN = {"year": r"(.* )?(yyyy|aaaa)", "month": "mm", "day": "dd", "time": r"hh(24)?( .*)?", "minute": r"m[im]n?( .*)?"}
_UNIVERSAL = re.compile(r"\b(utc|universal)\b")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?")


def stamp_columns(heading: Heading, meanings: Mapping[int, Meaning]) -> dict[str, int]:
    """Return the column of each part of the timestamp, such as `date` or `time`, from headers and values."""
    columns: dict[str, int] = {}
    for column, header_meaning in sorted(meanings.items(), key=lambda item: item[1].is_rare):
        if header_meaning.role in PARTS and (
            header_meaning.role != "date" or not header_meaning.is_rare or _holds_dates(heading, column)
        ):
            columns.setdefault(header_meaning.role, column)
    has_all_parts = {"year", "month", "day", "time"} <= columns.keys()
    if "date" not in columns or not _holds_dates(heading, columns["date"]):
        others = (
            index
            for index in range(len(heading.row.cells[:500]))
            if index not in meanings or meanings[index].role in PARTS
        )
        if has_all_parts:
            columns.pop("date", None)
        else:
            dated = (index for index in others if _holds_dates(heading, index, may_be_one_number=False))
            if (date_column := next(dated, None)) is not None:
                columns["date"] = date_column
    if "date" in columns and "time" not in columns and heading.first_rows:
        first = heading.first_rows[0].cells[: len(heading.row.cells)]
        if clocks := [index for index, cell in enumerate(first) if _CLOCK.fullmatch(cell) and index not in meanings]:
            columns["time"] = clocks[0]
    return columns


def stamp_runs(heading: Heading) -> list[dict[str, int]]:
    """Return each run of columns headed like `YYYY, MM, DD, HH, MI`, as the column of each part of the timestamp.

    Australia's Bureau of Meteorology gives several runs. UTC comes first and then standard time, which has no jumps.
    """
    headers = [plain(cell).lstrip("# ") for cell in heading.row.cells[:500]]
    runs = []
    for start in range(len(headers)):
        run = {}
        for (part, pattern), column in zip(_RUN.items(), range(start, len(headers)), strict=False):
            if not re.fullmatch(pattern, headers[column]):
                break
            run[part] = column
        if "time" in run:
            runs.append(run)

    def demerit(run: dict[str, int]) -> tuple[bool, bool]:
        """Return a sort key that is lower for a clock that is safer to read."""
        text = " ".join(headers[column] for column in run.values())
        return not _UNIVERSAL.search(text), "standard" not in text

    return sorted(runs, key=demerit)


def needed(heading: Heading, columns: Mapping[str, int]) -> dict[str, int]:
    """Return the columns that are needed to build the timestamp, or {} if the table has no complete date.

    A date column that already includes the time takes nothing from the other columns.
    """
    if "date" not in columns:
        parts = {role: columns[role] for role in PARTS if role in columns}
        return parts if {"year", "month", "day", "time"} <= parts.keys() else {}
    stamp = {role: columns[role] for role in ("date", "time", "minute") if role in columns}
    if len(stamp) > 1:
        stamps = times_of_day(heading.cells(stamp["date"]))
        is_complete = len(set(stamps)) > len({day for day, _ in stamps})
        if is_complete or stamp.get("time") == stamp["date"]:
            stamp.pop("time", None)
        clocks = clock_seconds(heading.cells(stamp["time"])) if "time" in stamp else [time for _, time in stamps]
        if any(seconds % HOUR_S > 0 for seconds in clocks):
            stamp.pop("minute", None)
    return stamp


def zone(heading: Heading, columns: Mapping[str, int], stamp: Mapping[str, int]) -> tuple[float | None, bool]:
    """Return the UTC offset in hours that the file states for its timestamps, and whether it calls them local time."""
    used = list(stamp.values())
    if "time" in columns and "time" not in stamp:  # An unused time column counts only if it matches the timestamp.
        stamp_times = [time for _, time in times_of_day(heading.cells(stamp["date"])[:2])]
        if stamp_times == clock_seconds(heading.cells(columns["time"])[:2]):
            used.append(columns["time"])
    header_text = " ".join(row.cell(column) for column in used for row in (heading.row, *heading.below))
    offset_h = split_zone(header_text)[1]
    if not math.isnan(offset_h):
        return offset_h, False
    if re.search(r"brasilia|\bbrt\b", plain(header_text)):
        return -3, False
    if _UNIVERSAL.search(plain(header_text)):
        return 0, False
    is_local = bool(_LOCAL.search(plain(header_text)))
    dates = heading.cells(stamp["date"]) if heading.preamble and "date" in stamp else []
    stated_h = zones.stated_offset_h(heading.preamble, [day for day, _ in times_of_day(dates)])
    if is_local and not stated_h:
        return None, True
    return stated_h, stated_h is None and zones.is_local_time(heading.preamble)


def stamps_start(heading: Heading, columns: Mapping[str, int]) -> bool:
    """Return whether the headers or the lines above them say that timestamps mark the start of their interval."""
    header_text = plain(" ".join(spaced(heading.row.cell(column)) for column in needed(heading, columns).values()))
    if re.search(r"\b(end|ending|fim|final)\b", header_text):
        return False
    return bool(re.search(r"\b(start\w*|begin\w*|inicio|inicial)\b", header_text)) or preamble.stamps_start(
        heading.preamble
    )


def stated_order(heading: Heading, stamp: Mapping[str, int]) -> str | None:
    """Return "day" or "month" if a header such as `dd/mm/yyyy` shows which comes first, or else None."""
    header_text = plain(
        " ".join(row.cell(column) for column in stamp.values() for row in (heading.row, *heading.below))
    )
    if re.search(r"dd[-/.]mm", header_text):
        return "day"
    if re.search(r"(?<![ya][-/.])mm[-/.]dd", header_text):
        return "month"
    return None


def _holds_dates(heading: Heading, column: int, may_be_one_number: bool = True) -> bool:
    """Return whether a column's cells look like dates.

    A station's number can look like an Excel date. Unless `may_be_one_number`, a constant number is rejected.
    """
    cells = [cell for cell in heading.cells(column) if cell]
    is_one_number = len(cells) > 24 and len(set(cells)) == 1 and cells[0].isdigit() and len(cells[0]) < 8
    has_dates = any(is_date(cell) or not math.isnan(parse_year_first(cell[:8])) for cell in cells[:3] + cells[-1:])
    return has_dates and (may_be_one_number or not is_one_number)
