"""This module finds the time zone that the lines above a table state for its timestamps."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from analysis.stations.source import within
from analysis.tables.text import plain

_TIME_WORD = r"\b(?:times?|timestamps?|stamps?|timezone|tz|clock|dates?|fuso|horarios?|horas?)\b"
_ZONE_KEY = r"\b(?:time ?zone|tz|fuso(?: horario)?|zona horaria|(?:utc|gmt) offset)(?: \(h\w*\))?[\"':=,; ]+"
_AMOUNT = r"(?P<hours>\d\d?)(?:[:h]?(?P<minutes>[0-5]\d)|\.(?P<decimals>\d\d?))?(?![\d/]|[-.]\d)"
# The patterns are tried in this order, so that "Times are in UTC" prevails over a remark on the local offset.
_OFFSETS = (
    re.compile(rf"{_TIME_WORD}[^\d\n]{{0,30}}?\b(?:utc|gmt)(?![a-z])(?: ?(?P<sign>[-+]) ?{_AMOUNT})?"),
    re.compile(rf"{_ZONE_KEY}(?P<sign>[-+]?){_AMOUNT}"),
    re.compile(rf"\b(?:utc|gmt) ?(?P<sign>[-+]) ?{_AMOUNT}"),
    re.compile(r"\b(?:in|em|en) (?:utc|gmt)\b|\((?:utc|gmt)\)"),
)
_BRASILIA = re.compile(rf"{_TIME_WORD}[^\d\n]{{0,20}}\bbrasilia\b|\bbrasilia time\b|\bbrt\b")
_REGION = re.compile(r"\b(?:Africa|America|Asia|Atlantic|Australia|Brazil|Etc|Europe|Indian|Pacific|US)(?:/[-+\w]+)+")
_LOCAL = re.compile(
    r"\b(?:(?:local|standard|daylight|eastern|central|mountain|pacific) time|hora(?:rio)? local)\b"
    rf"|{_TIME_WORD}[^\d\n]{{0,20}}\b(?:local|lst|[ecmp][sd]t|[cew]es?t|mes?z|bst|ist|jst|a[ecw][sd]t)\b"
    rf"|{_ZONE_KEY}(?!unknown|none)[a-z]{{3}}"
)
_ABOUT_THE_FILE = re.compile(r"(?i)creat|generat|download|export|gerad|updated|\d:\d\d:\d\d")
_DATED_ZONE = re.compile(r"(?i)\d[-/.:]\d\d(?: ?[ap]m)? ?\(?(?:[a-z]+/[-+\w/]+|[a-z]{3,4}\b(?: ?[-+] ?[\d:]+)?)")


def stated_offset_h(lines: Sequence[str], days: Sequence[float]) -> float | None:
    """Return the UTC offset in hours that the lines give for the timestamps, or None unless there is exactly one.

    A region such as `America/Sao_Paulo` counts if its offset is the same on all the `days`, which count from 1970.
    """
    lines = _without_file_dates(lines)
    text = "\n".join(plain(_REGION.sub("region", line)) for line in lines)
    for pattern in _OFFSETS:
        if offsets_h := {_offset_h(match) for line in text.split("\n") if (match := pattern.search(line))}:
            return offsets_h.pop() if len(offsets_h) == 1 else None
    if region := _REGION.search("\n".join(lines)):
        return _constant_offset_h(region[0], days)
    return -3 if _BRASILIA.search(text) else None


def is_local_time(lines: Sequence[str]) -> bool:
    """Return whether the lines mention local time or a time zone other than UTC."""
    return any(_REGION.search(line) or _LOCAL.search(plain(line)) for line in _without_file_dates(lines))


def _without_file_dates(lines: Sequence[str]) -> list[str]:
    """Return the lines without the zone of a moment such as `Created 10:00 UTC`, which is not that of the readings."""
    lines = [re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", line) for line in lines]
    return [_DATED_ZONE.sub("0", line) if _ABOUT_THE_FILE.search(line) else line for line in lines]


def _offset_h(match: re.Match[str]) -> float | None:
    """Return the offset in hours from a match of one of the offset patterns, or None if no zone has that offset."""
    parts = match.groupdict()
    if not parts.get("hours"):
        return 0.0
    hours = float(f"{parts['hours']}.{parts['decimals'] or 0}") + int(parts["minutes"] or 0) / 60
    if hours % 0.25:
        return None
    return within(-hours if parts["sign"] == "-" else hours, -12, 14)


def _constant_offset_h(region: str, days: Sequence[float]) -> float | None:
    """Return a region's UTC offset, or None if the region is unknown or changed its clocks within the days."""
    try:
        zone = ZoneInfo(region)
    except (KeyError, ValueError, OSError):
        return None
    offsets = {zone.utcoffset(datetime(1970, 1, 1, 12) + timedelta(days=day)) for day in days}
    if len(offsets) != 1:
        return None
    return (offsets.pop() or timedelta()) / timedelta(hours=1)
