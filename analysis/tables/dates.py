"""Dates and times of day as people and spreadsheets write them, in seconds from 1970. NaN means unreadable."""

import datetime as dt
import re
from math import isnan, nan

from analysis.tables.numbers import readings
from analysis.tables.text import plain

HOUR_S, DAY_S = 3600, 86_400
_EPOCH = dt.date(1970, 1, 1).toordinal()
_EXCEL_EPOCH_DAYS, _LAST_EXCEL_DAY = 25_569, 73_000
_MONTH_NAMES = (
    "jan",
    "feb fev",
    "mar",
    "apr abr",
    "may mai",
    "jun",
    "jul",
    "aug ago",
    "sep set",
    "oct out",
    "nov",
    "dec dez",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)(?:[ T](\d\d)(\d\d)?)?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[ T:]?(\d\d)(\d\d)?(?:00)?)?")
YEAR_LAST = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4}|\d\d)(?: (\d\d)(\d\d)?)?")
_CLOCK = re.compile(r"(\d\d?)(?:[:h](\d\d?)?(?::(\d\d?)(?:[.,]\d+)?|min)?)? ?(?:([ap])\.?m\.?)?")
_ZONE = re.compile(r"(?:(?:\b|(?<=\d))(?:utc|gmt|z)\b|(?<=\d)(?= ?[-+]\d\d))(?: ?([-+]) ?(\d\d?)(?::?(\d\d))?)?")


def seconds_of(year: int, month: int, day: int, hour: int = 0, minute: int = 0) -> float:
    if not (1900 <= year <= 2100 and hour <= 24 and minute < 60):
        return nan
    try:
        return (dt.date(year, month, day).toordinal() - _EPOCH) * DAY_S + hour * HOUR_S + minute * 60
    except (ValueError, OverflowError):
        return nan


def parse_date(text: str) -> tuple[float, float]:
    """The date if the day comes first, and if the month does. Most forms give the same for both."""
    if found := YEAR_LAST.fullmatch(text):
        first, second, year, hour, minute = map(int, found.groups("0"))
        year = _full_year(year)
        return seconds_of(year, second, first, hour, minute), seconds_of(year, first, second, hour, minute)
    if found := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        seconds = seconds_of(*map(int, found.groups("0")))
    elif numbers := readings(text):
        seconds = _serial_date(max(numbers.values()))
    else:
        seconds = _named_month(plain(text[:60]))
    return seconds, seconds


def parse_year_first(text: str) -> float:
    """`22-08-04` as 4 August 2022. NaN for any other form."""
    if not (found := YEAR_LAST.fullmatch(text)) or not len(found[1]) == len(found[3]) == 2:
        return nan
    year, *rest = map(int, found.groups("0"))
    return seconds_of(_full_year(year), *rest)


def is_unix_time(text: str) -> bool:
    number = max(readings(text).values(), default=0)
    return number > _LAST_EXCEL_DAY and not _COMPACT.fullmatch(text) and not isnan(_serial_date(number))


def parse_day(text: str) -> tuple[float, float]:
    """As `parse_date`, of a cell that may go on to a time of day."""
    return parse_date(re.split(r"[T ]\d\d?:", text)[0])


def parse_clock(text: str) -> float:
    """`13:30`, `1:30 PM`, `13h30` or `24:00`, as seconds after midnight."""
    if not (found := _CLOCK.fullmatch(text)):
        return nan
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4] == "p")
    seconds = hour * HOUR_S + minute * 60 + second
    return seconds if minute < 60 and second < 60 and seconds <= DAY_S else nan


def split_zone(text: str) -> tuple[str, float]:
    """Plain text without its time zone, and that zone's offset in hours."""
    text = plain(text[:200])
    if found := _ZONE.search(text):
        offset_h = (int(found[2] or 0) + int(found[3] or 0) / 60) * (-1 if found[1] == "-" else 1)
        if abs(offset_h) <= 14:
            return (text[: found.start()] + text[found.end() :]).strip(), offset_h
    return text, nan


def _full_year(year: int) -> int:
    return year if year >= 100 else year + (1900 if year >= 60 else 2000)


def _serial_date(number: float) -> float:
    """Excel's days from 1954, or Unix time from 1980, in seconds down to nanoseconds."""
    if 20_000 <= number < _LAST_EXCEL_DAY:
        return round((number - _EXCEL_EPOCH_DAYS) * DAY_S)
    return next((number / tick for tick in (1, 1e3, 1e6, 1e9) if 3.2e8 <= number / tick < 4.1e9), nan)


def _named_month(text: str) -> float:
    """`3 Feb 2024`, `03-fev-24` or `February 3, 2024`."""
    months = [_MONTHS[word[:3]] for word in re.findall(r"[a-z]{3,}", text) if word[:3] in _MONTHS]
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if len(months) != 1 or len(numbers) != 2:
        return nan
    day, year = numbers if numbers[0] < 100 else numbers[::-1]
    return seconds_of(_full_year(year), months[0], day)
