"""Dates and times of day are converted to seconds since 1970. NaN means that the text could not be read."""

import datetime as dt
import re
from math import isnan, nan

from analysis.tables.numbers import readings
from analysis.tables.text import plain

HOUR_S = 3600
DAY_S = 86_400
_EPOCH = dt.date(1970, 1, 1).toordinal()
_EXCEL_EPOCH_DAYS = 25_569
_LAST_EXCEL_DAY = 73_000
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
    """Return a date and time in seconds since 1970, or NaN if it is invalid or outside the years 1900 to 2100."""
    if not (1900 <= year <= 2100 and hour <= 24 and minute < 60):
        return nan
    try:
        return (dt.date(year, month, day).toordinal() - _EPOCH) * DAY_S + hour * HOUR_S + minute * 60
    except (ValueError, OverflowError):
        return nan


def parse_date(text: str) -> tuple[float, float]:
    """Return the date in seconds, read with the day first and with the month first. Most formats give equal values."""
    if match := YEAR_LAST.fullmatch(text):
        first, second, year, hour, minute = map(int, match.groups("0"))
        year = _full_year(year)
        return seconds_of(year, second, first, hour, minute), seconds_of(year, first, second, hour, minute)
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        seconds = seconds_of(*map(int, match.groups("0")))
    elif numbers := readings(text):
        seconds = _serial_date(max(numbers.values()))
    else:
        seconds = _named_month(plain(text[:60]))
    return seconds, seconds


def parse_year_first(text: str) -> float:
    """Read a date such as `22-08-04` as 4 August 2022, in seconds. Any other format gives NaN."""
    if not (match := YEAR_LAST.fullmatch(text)) or not len(match[1]) == len(match[3]) == 2:
        return nan
    year, *rest = map(int, match.groups("0"))
    return seconds_of(_full_year(year), *rest)


def is_unix_time(text: str) -> bool:
    """Return whether the text is a Unix timestamp, and not a compact date or an Excel day number."""
    number = max(readings(text).values(), default=0)
    return number > _LAST_EXCEL_DAY and not _COMPACT.fullmatch(text) and not isnan(_serial_date(number))


def parse_day(text: str) -> tuple[float, float]:
    """Return the two readings of `parse_date` for a cell, ignoring any time of day after the date."""
    return parse_date(re.split(r"[T ]\d\d?:", text)[0])


def parse_clock(text: str) -> float:
    """Return a time such as `13:30`, `1:30 PM`, `13h30` or `24:00` in seconds after midnight."""
    if not (match := _CLOCK.fullmatch(text)):
        return nan
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4] and hour <= 12:
        hour %= 12
        if match[4] == "p":
            hour += 12
    seconds = hour * HOUR_S + minute * 60 + second
    return seconds if minute < 60 and second < 60 and seconds <= DAY_S else nan


def split_zone(text: str) -> tuple[str, float]:
    """Return the plain text without its time zone, and the zone's offset in hours, which is NaN if none is stated."""
    text = plain(text[:200])
    if match := _ZONE.search(text):
        offset_h = (int(match[2] or 0) + int(match[3] or 0) / 60) * (-1 if match[1] == "-" else 1)
        if abs(offset_h) <= 14:
            return (text[: match.start()] + text[match.end() :]).strip(), offset_h
    return text, nan


def _full_year(year: int) -> int:
    """Expand a two-digit year to one from 1960 to 2059."""
    return year if year >= 100 else year + (1900 if year >= 60 else 2000)


def _serial_date(number: float) -> float:
    """Convert an Excel day number (from 1954) or a Unix time (from 1980, in seconds to nanoseconds) to seconds."""
    if 20_000 <= number < _LAST_EXCEL_DAY:
        return round((number - _EXCEL_EPOCH_DAYS) * DAY_S)
    return next((number / tick for tick in (1, 1e3, 1e6, 1e9) if 3.2e8 <= number / tick < 4.1e9), nan)


def _named_month(text: str) -> float:
    """Return the seconds of a date with a month's name, such as `3 Feb 2024`, `03-fev-24` or `February 3, 2024`."""
    months = [_MONTHS[word[:3]] for word in re.findall(r"[a-z]{3,}", text) if word[:3] in _MONTHS]
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if len(months) != 1 or len(numbers) != 2:
        return nan
    day, year = numbers if numbers[0] < 100 else numbers[::-1]
    return seconds_of(_full_year(year), months[0], day)
