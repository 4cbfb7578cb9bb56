"""This module reads the time of each row from one column or several."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import nan

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.tables.columns import Body, Cells
from analysis.tables.dates import (
    DAY_S,
    HOUR_S,
    YEAR_LAST,
    is_unix_time,
    parse_clock,
    parse_date,
    parse_year_first,
    seconds_of,
    split_zone,
)
from analysis.tables.numbers import readings
from analysis.tables.questions import OpenQuestionError

_CLOCK_PART = r"(?i)[T\s,]+(?P<clock>(\d\d?[:h]|\d{4}\s?(utc|z)|\d\d?\s?[ap]m).*)$"
_DATE_PART = r"(?i)^(?P<date>.*?)([T\s,]+(\d\d?[:h]|\d{4}\s?(utc|z)|\d\d?\s?[ap]m).*)?$"
_WHOLE = re.compile(r"([0-9]{1,4})(?:[.,]0+)?")
# A workbook's time of day may come with Excel's day zero, or with day one for 24:00.
_EXCEL_DAYS = re.compile(r"^(?:(1900-01-01 00)|\d{4}-\d\d-\d\d[ t])")


@dataclass(frozen=True, eq=False)
class Stamps:
    """These arrays hold each row's time, with NaN where it is unknown.

    `seconds` count from 1970 on the file's own clock. `offset_h` is the time zone that each row states.
    """

    seconds: Array
    offset_h: Array


def read_stamps(
    body: Body,
    roles: Mapping[str, int],
    order: str | None = None,
    likely: str | None = None,
    *,
    may_ask_year: bool = True,
) -> Stamps:
    """Return the time of every row.

    `roles` gives the column of `date`, or those of `year`, `month` and `day`, and optionally of `time` and `minute`.
    Whether the "day", "month" or "year" comes first is decided by `order` if it is given, then by the dates themselves,
    and then by `likely`.
    """
    if roles.keys() == {"date"} and (iso := body[roles["date"]].iso_seconds()) is not None:
        return Stamps(iso, np.full(len(iso), nan))
    if "date" in roles:
        dates = body[roles["date"]]
        days = dates.part(_DATE_PART)
        seconds = _dates(body, days, order, likely, may_ask_year)
        if "time" not in roles and (dated := np.flatnonzero(~np.isnan(seconds))).size and is_unix_time(days[dated[0]]):
            return Stamps(seconds, np.zeros(len(seconds)))
        clocks = body[roles["time"]] if "time" in roles else dates.part(_CLOCK_PART)
        if "time" in roles:
            seconds = np.floor(seconds / DAY_S) * DAY_S
    else:
        year, month, day = (_whole(body[roles[part]]) for part in ("year", "month", "day"))
        is_date = (year >= 0) & (month <= 12) & (day <= 31)  # False for NaN.
        keys, rows = np.unique(np.where(is_date, year * 10_000 + month * 100 + day, 0), return_inverse=True)
        seconds = np.array([seconds_of(int(key // 10_000), int(key // 100 % 100), int(key % 100)) for key in keys])[
            rows
        ]
        clocks = body[roles["time"]]
    texts, zones = zip(*(split_zone(text) for text in clocks.values()), strict=True)
    seconds = seconds + clocks.spread(_clocks(texts, blank=nan if "time" in roles else 0))
    if "minute" in roles:
        minutes = _whole(body[roles["minute"]])
        seconds += np.where(minutes <= 60, 60 * minutes, nan)
    return Stamps(seconds, clocks.spread(zones))


def times_of_day(cells: Iterable[str]) -> list[tuple[float, float]]:
    """Return the day number and the seconds after midnight of each cell that holds a date."""
    times = []
    for cell in cells:
        clock = re.search(_CLOCK_PART, cell)
        date = cell[: clock.start()] if clock else cell
        seconds = np.fmin(np.fmin(*parse_date(date)), parse_year_first(date))
        seconds += _clocks((split_zone(clock["clock"])[0],), nan)[0] if clock else 0
        if not np.isnan(seconds):
            times.append(divmod(float(seconds), DAY_S))
    return times


def clock_seconds(cells: Iterable[str]) -> list[float]:
    """Return each cell's time of day in seconds after midnight, or NaN if it cannot be read."""
    return _clocks(tuple(split_zone(cell)[0] for cell in cells), nan)


def _whole(cells: Cells) -> Array:
    """Return each row as a whole number of up to four digits, or NaN."""
    return cells.spread(int(match[1]) if (match := _WHOLE.fullmatch(text)) else nan for text in cells.values())


def _clocks(texts: tuple[str, ...], blank: float) -> list[float]:
    """Return times of day in seconds after midnight, with `blank` for an empty text.

    Bare numbers are read as HHMM, as hours or as Excel's fractions of a day, whichever suits the whole column.
    """
    bare = {text: min(by_mark.values()) for text in texts if (by_mark := readings(text))}
    is_hhmm = any(text.isdigit() and len(text) in (3, 4) for text in bare)
    is_fraction = all(number <= 1 for number in bare.values()) and any(number % 1 for number in bare.values())

    def seconds(text: str) -> float:
        if text not in bare:
            return parse_clock(_EXCEL_DAYS.sub(lambda day: "24" if day[1] else "", text)) if text else blank
        if is_hhmm:
            return parse_clock(f"{text.zfill(4)[:-2]}:{text.zfill(4)[-2:]}")
        hours = bare[text] * (24 if is_fraction else 1)
        return 60 * round(hours * 60) if 0 <= hours * HOUR_S <= DAY_S else nan

    return [seconds(text) for text in texts]


def _dates(body: Body, dates: Cells, order: str | None, likely: str | None, may_ask_year: bool) -> Array:
    """Return each row's date in seconds, after deciding whether the day, the month or the year comes first.

    Dates that fit several orders raise `OpenQuestionError`, and dates in mixed orders raise `InputError`.
    """
    texts = dates.values()
    day_first, month_first = np.array([parse_date(text) for text in texts], dtype=float).T
    year_first = np.array([parse_year_first(text) for text in texts])
    if order in (None, "year") and not np.isnan(year_first).all():
        year_score = _continuity(year_first)
        other_score = max(_continuity(day_first), _continuity(month_first))
        if order == "year" or year_score > other_score:
            return dates.spread(
                np.where(np.isnan(year_first), np.where(day_first == month_first, day_first, nan), year_first)
            )
        if (
            year_score == other_score
            and may_ask_year
            and not likely
            and (np.abs(year_first - np.fmin(day_first, month_first)) > 0).any()
        ):
            row = int(np.flatnonzero(~np.isnan(year_first)[dates.rows])[0])
            raise OpenQuestionError(
                f"{body.place(row)}: '{dates[row]}' could start or end with its year, and no other date settles it. "
                "Choose whether the day, the month or the year comes first.",
                "date order",
            )
    only_day, only_month = (
        int((np.isnan(other) & ~np.isnan(one)).sum())
        for one, other in ((day_first, month_first), (month_first, day_first))
    )
    if min(only_day, only_month) > 0.1 * max(only_day, only_month) or _is_half_converted(texts, day_first, month_first):
        raise InputError(
            f"{body.name} mixes day-first and month-first dates, as Excel leaves them when it opens a file from "
            "another country. Upload the original file."
        )
    if not order:
        order = likely
        if only_day != only_month:
            order = "day" if only_day > only_month else "month"
    if order is None and (open_rows := np.flatnonzero((np.abs(day_first - month_first) > 0)[dates.rows])).size:
        row = int(open_rows[0])
        one, other = (np.datetime64(int(way[dates.rows[row]]), "s").item() for way in (day_first, month_first))
        raise OpenQuestionError(
            f"{body.place(row)}: '{dates[row]}' could be {one.day} {one:%B} or {other.day} {other:%B}, and no other "
            "date settles it. Choose whether the day or the month comes first.",
            "date order",
        )
    return dates.spread(month_first if order == "month" else day_first)


def _continuity(seconds: Array) -> tuple[int, int, float]:
    """Return a score that is highest for dates read in the right order.

    Scores compare the number of valid dates, then the number of consecutive dates, and then how short their period is.
    """
    valid = seconds[~np.isnan(seconds)]
    return len(valid), int((np.abs(np.diff(valid)) <= DAY_S).sum()), -float(np.ptp(valid)) if len(valid) else 0.0


def _is_half_converted(texts: list[str], day_first: Array, month_first: Array) -> bool:
    """Return whether Excel has converted only some dates, with the day and the month exchanged.

    Excel does this to a file from another country, and leaves dates with a day above 12 as text.
    """
    is_text = np.array([bool(YEAR_LAST.fullmatch(text)) for text in texts])
    converted = day_first[~is_text & ~np.isnan(day_first)].astype("datetime64[s]")
    days = (converted.astype("datetime64[D]") - converted.astype("datetime64[M]")).astype(int) + 1
    all_one_way = np.isnan(day_first + month_first)[is_text].all()
    return bool(is_text.any() and all_one_way and len(days) > 1 and days.max() <= 12)
