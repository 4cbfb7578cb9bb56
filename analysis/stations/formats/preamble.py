"""What the lines above a table say about the station."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from analysis.stations.source import Site, site_at, within
from analysis.tables.dates import split_zone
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
_ZONE = re.compile(
    r"(?:\b(?:times?|timestamps?|stamps?|timezone|fuso|horarios?|horas?)\b[^\d\n]{0,30}?\b(?:utc|gmt)\b ?"
    r"|\b(?:time ?zone|fuso(?: horario)?|utc offset)(?: \(h\w*\))?[:=,; ]+(?=[-+]?\d\d?(?::\d\d|\.0)?(?![\d.,])))"
    r"(?P<offset>[-+]? ?\d\d?(?::?\d\d)?)?"
)
_ABOUT_THE_FILE = re.compile(r"creat|generat|download|export|gerad|updated|\d:\d\d:\d\d")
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
    """A figure of a file's heading. Of two readings it takes the smaller: `-20.762` is not thousands."""
    return min((value for value in readings(text).values() if abs(value) <= limit), key=abs, default=None)


def facts(rows: Iterable[Row]) -> dict[str, str]:
    """Lines like `Key: value` or `KEY:;value`, under plain keys."""
    found = {}
    for row in rows:
        key, *value = re.split(r":\s*;?|;", ";".join(row.cells).rstrip(";"), maxsplit=1)
        # In a comma-separated file a decimal comma has split the value.
        found[plain(key)] = "".join(value).strip().replace(";", ",")
    return found


def stated_site(stated: dict[str, str]) -> Site:
    def value(pattern: str) -> str:
        return next((text for key, text in stated.items() if re.fullmatch(pattern, key)), "")

    name = value(r"nome|name|esta.{1,4}o|station( name)?")
    position = (number(value(key + r"( \(.*\))?")) for key in ("latitude", "longitude", "(altitude|elevation)"))
    return site_at(value(r"codigo( \(wmo\)| estacao)?").upper(), name.title() if name.isupper() else name, *position)


def site_in(lines: Sequence[str]) -> Site:
    """As `stated_site`, from lines in any wording."""
    text = "\n".join(map(plain, lines))
    named = stated_site(facts(Row(0, re.split(r"[,;\t]", line.lstrip("# "))) for line in lines))
    altitude_m, height_m = (_metres(pattern, text) for pattern in (_ALTITUDE, _SENSOR_HEIGHT))
    site = site_at(
        named.code, named.name, _degrees("lat|latitude", text), _degrees("long?|longitude", text), altitude_m
    )
    return replace(site, anemometer_height_m=within(height_m, 1, 200)).filled_from(named)


def zone_h(lines: Sequence[str]) -> float | None:
    """The one UTC offset that the lines give for the stamps."""
    found = set()
    for line in map(plain, lines):
        if not _ABOUT_THE_FILE.search(line) and (match := _ZONE.search(line)):
            offset = match["offset"] or ""
            found.add(split_zone(f"utc{offset if offset[:1] in '+-' else '+' + offset}".rstrip("+"))[1])
    return found.pop() if len(found) == 1 and not math.isnan(next(iter(found))) else None


def is_local_time(lines: Sequence[str]) -> bool:
    return any(re.search(r"\b(local (standard )?time|hora(rio)? local)\b", plain(line)) for line in lines)


def stamps_start(lines: Sequence[str]) -> bool:
    return any(_STAMPS_START.search(plain(line)) for line in lines)


def unit_of(lines: Sequence[str], header: str) -> str:
    """From a list such as `Units: time in UTC, radiation in W/m²`."""
    pattern = rf"(?:units?|unidades?)\b.*(?<![\w]){re.escape(header[:100])} (?:in|em) ([^,;\t]+)"
    return next((f"({match[1]})" for line in lines if (match := re.search(pattern, line, re.IGNORECASE))), "")


def missing_codes(lines: Sequence[str], headers: Sequence[str], column: int) -> tuple[float, ...]:
    """A line that starts with a column's header speaks for that column alone."""
    names, codes = [plain(header) for header in headers], []
    for line in map(plain, lines):
        subject = re.split(r" ?[-=:] ?", line.lstrip("# "))[0]
        if subject not in names or subject == names[column]:
            codes += [number(match[1] or match[2]) for match in _MISSING.finditer(line)]
    return tuple(code for code in codes if code is not None)


def _degrees(key: str, text: str) -> float | None:
    """`-20.5`, `S 20.5`, `20.5° S` or `20°30'00" S`."""
    if not (found := re.search(rf"\b(?:{key})\b{_AFTER_KEY}{_ANGLE}", text)):
        return None
    degrees, minutes, seconds = (number(found[part] or "0") or 0.0 for part in ("degrees", "minutes", "seconds"))
    side = found["before"] or found["after"] or re.sub(r"deg\w*|graus|\W", "", found["note"] or "")
    is_negative = found["degrees"].startswith("-") or side in ("s", "w", "o", "south", "west", "sul", "oeste")
    return (abs(degrees) + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)


def _metres(key: str, text: str) -> float | None:
    found = re.search(rf"\b(?:{key})\b{_AFTER_KEY}(?P<value>-?{_NUMBER}) ?(?P<unit>ft|feet)?", text)
    if not found or (value := number(found["value"])) is None:
        return None
    return value * 0.3048 if found["unit"] or found["note"] in ("ft", "feet") else value
