"""Which columns of a table give its time, and in which zone."""

import math
import re
from collections.abc import Mapping

from analysis.stations.formats import preamble
from analysis.stations.formats.heading import Heading, is_date
from analysis.stations.formats.vocabulary import Meaning, spaced
from analysis.tables.dates import HOUR_S, parse_year_first, split_zone
from analysis.tables.stamps import clock_seconds, times_of_day
from analysis.tables.text import plain

PARTS = ("date", "year", "month", "day", "time", "minute")
_LOCAL = re.compile(r"\b(local|lst|hnl|[ecmp][sd]t|ces?t|mes?z|bst|ist|jst|aest)\b")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?")


def stamp_columns(heading: Heading, meanings: Mapping[int, Meaning]) -> dict[str, int]:
    found: dict[str, int] = {}
    for column, meant in sorted(meanings.items(), key=lambda item: item[1].is_rare):
        if meant.role in PARTS and (meant.role != "date" or not meant.is_rare or _holds_dates(heading, column)):
            found.setdefault(meant.role, column)
    is_dated = {"year", "month", "day", "time"} <= found.keys()
    if "date" not in found or not _holds_dates(heading, found["date"]):
        others = (at for at in range(len(heading.row.cells[:500])) if at not in meanings or meanings[at].role in PARTS)
        if is_dated:
            found.pop("date", None)
        elif (
            dates := next((at for at in others if _holds_dates(heading, at, may_be_one_number=False)), None)
        ) is not None:
            found["date"] = dates
    if "date" in found and "time" not in found and heading.first_rows:
        first = heading.first_rows[0].cells[: len(heading.row.cells)]
        if clocks := [at for at, cell in enumerate(first) if _CLOCK.fullmatch(cell) and at not in meanings]:
            found["time"] = clocks[0]
    return found


def needed(heading: Heading, columns: Mapping[str, int]) -> dict[str, int]:
    """Of the parts that a table has, those that make its stamp. A complete stamp takes nothing from another column."""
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
    """The UTC offset that the file gives its stamps, and whether it says that they are in local time."""
    used = list(stamp.values())
    if "time" in columns and "time" not in stamp:  # Its header speaks for the stamp only if they agree.
        own = [time for _, time in times_of_day(heading.cells(stamp["date"])[:2])]
        used += [columns["time"]] if own == clock_seconds(heading.cells(columns["time"])[:2]) else []
    about = " ".join(row.cell(column) for column in used for row in (heading.row, *heading.below))
    offset_h = split_zone(about)[1]
    if not math.isnan(offset_h):
        return offset_h, False
    if re.search(r"brasilia|\bbrt\b", plain(about)):
        return -3, False
    is_local = bool(_LOCAL.search(plain(about)))
    stated_h = preamble.zone_h(heading.preamble)
    if is_local and not stated_h:
        return None, True
    return stated_h, stated_h is None and preamble.is_local_time(heading.preamble)


def stamps_start(heading: Heading, columns: Mapping[str, int]) -> bool:
    about = plain(" ".join(spaced(heading.row.cell(column)) for column in needed(heading, columns).values()))
    if re.search(r"\b(end|ending|fim|final)\b", about):
        return False
    return bool(re.search(r"\b(start\w*|begin\w*|inicio|inicial)\b", about)) or preamble.stamps_start(heading.preamble)


def stated_order(heading: Heading, stamp: Mapping[str, int]) -> str | None:
    about = plain(" ".join(row.cell(column) for column in stamp.values() for row in (heading.row, *heading.below)))
    return (
        "day" if re.search(r"dd[-/.]mm", about) else "month" if re.search(r"(?<![ya][-/.])mm[-/.]dd", about) else None
    )


def _holds_dates(heading: Heading, column: int, may_be_one_number: bool = True) -> bool:
    """A station's number may look like one of Excel's dates, but it does not change."""
    cells = [cell for cell in heading.cells(column) if cell]
    is_one_number = len(cells) > 24 and len(set(cells)) == 1 and cells[0].isdigit() and len(cells[0]) < 8
    has_dates = any(is_date(cell) or not math.isnan(parse_year_first(cell[:8])) for cell in cells[:3] + cells[-1:])
    return has_dates and (may_be_one_number or not is_one_number)
