"""This module reads what the lines above a table state about the station."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from analysis.stations.source import Site, site_at, within
from analysis.tables.numbers import readings
from analysis.tables.sheet import Row
from analysis.tables.text import plain

_NUMBER = r"\d+(?:[.,]\d+)?"
_AFTER_KEY = r' ?(?:[(\[](?P<note>[^)\]\n]*)[)\]])?[":=,; ]*'
_ANGLE = (
    rf"(?:(?P<before>[nsewo]) ?)?(?P<degrees>[-+]?{_NUMBER})"
    rf"(?: ?°(?: ?(?P<minutes>{_NUMBER}) ?['′](?: ?(?P<seconds>{_NUMBER}) ?[\"'′]*)?)?| deg\w*)?"
    r"(?: ?(?P<after>[nsewo]|north|south|east|west|sul|oeste)\b)?"
)
_ALTITUDE = r"(?<!solar )(?<!sensor )(?:altitude|elevation|elev)"
_SENSOR_HEIGHT = r"(?:anemometer|wind(?: sensor| speed)?|measurement|sensor) height|altura do anemometro"
_STAMPS_START = re.compile(
    r"\b(time|stamps?|timestamps?|horarios?|horas?)\b.*\b(beginning|start|inicio) (of|d[oa]) .*"
    r"\b(interval|intervalo|step|period|periodo|hour|hora)\b|\b(hour|period|interval)[- ](beginning|starting)\b"
)
_MISSING = re.compile(
    rf"\b(?:missing|no ?data|fill ?value|ausentes?|faltantes?|falhas?)\b[a-z ]{{0,30}}[\"':=,; ]+"
    rf"(-{_NUMBER}|9{{2,}}(?:[.,]\d+)?)(?![\d%])"
    rf"|(?<![\d.,])(-{_NUMBER}|9{{3,}}(?:[.,]\d+)?) ?"
    r"(?:=|means|indicates|denotes|marks|is|for) ?(?:a )?(?:missing|no ?data)"
)


def number(text: str, limit: float = float("inf")) -> float | None:
    """Parse a number from a file's heading, or return None if there is none of magnitude up to `limit`.

    Of two possible readings the smaller is taken, so the point in `-20.762` is not a thousands separator.
    """
    return min((value for value in readings(text).values() if abs(value) <= limit), key=abs, default=None)


def facts(rows: Iterable[Row]) -> dict[str, str]:
    """Return the values of lines such as `Key: value` or `KEY:;value`, by normalised key."""
    values_by_key = {}
    for row in rows:
        key, *value = re.split(r":\s*;?|;", ";".join(row.cells).rstrip(";"), maxsplit=1)
        # In a comma-separated file a decimal comma has split the value.
        values_by_key[plain(key)] = "".join(value).strip().replace(";", ",")
    return values_by_key


def stated_site(stated: dict[str, str]) -> Site:
    """Build a site from the name, code and position among a heading's values, in English or Portuguese."""

    def value(pattern: str) -> str:
        """Return the stated text whose key matches the pattern, or an empty string."""
        return next((text for key, text in stated.items() if re.fullmatch(pattern, key)), "")

    name = value(r"nome|name|esta.{1,4}o|station( name)?")
    position = (number(value(key + r"( \(.*\))?")) for key in ("latitude", "longitude", "(altitude|elevation)"))
    return site_at(value(r"codigo( \(wmo\)| estacao)?").upper(), name.title() if name.isupper() else name, *position)


def site_in(lines: Sequence[str]) -> Site:
    """Find the station's name, position and anemometer height in freely worded lines above a table."""
    text = "\n".join(map(plain, lines))
    named = stated_site(facts(Row(0, re.split(r"[,;\t]", line.lstrip("# "))) for line in lines))
    altitude_m, height_m = (_metres(pattern, text) for pattern in (_ALTITUDE, _SENSOR_HEIGHT))
    site = site_at(
        named.code, named.name, _degrees("lat|latitude", text), _degrees("long?|longitude", text), altitude_m
    )
    return replace(site, anemometer_height_m=within(height_m, 1, 200)).filled_from(named)


def stamps_start(lines: Sequence[str]) -> bool:
    """Return whether any of the lines says that timestamps mark the start of their interval."""
    return any(_STAMPS_START.search(plain(line)) for line in lines)


def unit_of(lines: Sequence[str], header: str) -> str:
    """Return a column's unit, in brackets, from a line such as `Units: radiation in W/m²`, or an empty string."""
    pattern = rf"(?:units?|unidades?)\b.*(?<![\w]){re.escape(header[:100])} (?:in|em) ([^,;\t]+)"
    return next((f"({match[1]})" for line in lines if (match := re.search(pattern, line, re.IGNORECASE))), "")


def missing_codes(lines: Sequence[str], headers: Sequence[str], column: int) -> tuple[float, ...]:
    """Return the missing-value codes that the lines declare for a column.

    A line that starts with a column's header applies only to that column.
    """
    names = [plain(header) for header in headers]
    codes = []
    for line in map(plain, lines):
        subject = re.split(r" ?[-=:] ?", line.lstrip("# "))[0]
        if subject not in names or subject == names[column]:
            codes += [number(match[1] or match[2]) for match in _MISSING.finditer(line)]
    return tuple(code for code in codes if code is not None)


def _degrees(key: str, text: str) -> float | None:
    """Return the angle after the pattern `key` in signed degrees, or None if the text has none.

    The angle may be written as `-20.5`, `S 20.5`, `20.5° S` or `20°30'00" S`.
    """
    if not (match := re.search(rf"\b(?:{key})\b{_AFTER_KEY}{_ANGLE}", text)):
        return None
    degrees, minutes, seconds = (number(match[part] or "0") or 0.0 for part in ("degrees", "minutes", "seconds"))
    side = match["before"] or match["after"] or re.sub(r"deg\w*|graus|\W", "", match["note"] or "")
    is_negative = match["degrees"].startswith("-") or side in ("s", "w", "o", "south", "west", "sul", "oeste")
    magnitude = abs(degrees) + minutes / 60 + seconds / 3600
    return -magnitude if is_negative else magnitude


def _metres(key: str, text: str) -> float | None:
    """Return the length after the pattern `key` in metres, converting feet, or None if the text has none."""
    match = re.search(rf"\b(?:{key})\b{_AFTER_KEY}(?P<value>-?{_NUMBER}) ?(?P<unit>ft|feet)?", text)
    if not match or (value := number(match["value"])) is None:
        return None
    if match["unit"] or match["note"] in ("ft", "feet"):
        return value * 0.3048
    return value
