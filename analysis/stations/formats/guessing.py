"""What the columns of an unknown table hold, from their English or Portuguese headers."""

import re
from dataclasses import dataclass

from analysis.stations.formats.layout import to_record_unit
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED, THUNDER
from analysis.tables.dates import parse_day
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import is_unit, split_unit

_NOT_A_READING = r"std|sd|sigma|desvio|flag|qc|quality|qualidade|source|uncert\w*|min\w*|tmx|tmn"
_MAXIMUM = r"max\w*"
_OTHER_TEMPERATURES = (
    r"dew\w*|orvalho|soil|solo|cpu|panel|painel|batt?\w*|logger|intern\w*|indoor|chill|feels?|apparent|aparente|"
    r"sensacao|wet|umido|water|agua|sea|mar|condu\w+|cabo|surface|superficie|module|modulo|relva"
)
_SEA_LEVEL = r"sea|mar|msl|mslp|slp|nmm|reduzida|reduced|qnh|altimeter|vapou?r|tendency"
_WIND = r"wind|ventos?|ws|wspd|windspeed|vv|vel|velocidade|speed|sknt"
_DIRECTION = r"dir|direction|direcao|wd|wdir|winddir|drct|dv"
# The words that suggest each role, and those that rule it out. A column takes the first role that fits.
_ROLES = {
    DIRECTION: (_DIRECTION, rf"{_MAXIMUM}|gusts?|raj\w*|rad\w+|solar|irrad\w*|normal"),
    GUST: (rf"gusts?|windgust|raj|rajadas?|({_WIND}) .*{_MAXIMUM}|{_MAXIMUM} .*({_WIND})", r"time|hora|dir\w*"),
    SPEED: (_WIND, r"chill|run|u|v|vertical"),
    HUMIDITY: (r"humidity|umidade|humidade|umi|umid|rh|ur|relh|rhum|hum", rf"{_MAXIMUM}|soil|solo|specific|abs\w*"),
    AIR: (
        r"temp|temperature|temperatura|air t[cf]?|tair|tar|t|ta|t ?2 ?m|dry bulb|bulbo seco|tbs",
        rf"{_MAXIMUM}|{_OTHER_TEMPERATURES}",
    ),
    IRRADIANCE: (
        r"irradiance|irradiancia|irradiacao|radiation|radiacao|rad|ghi|solar|slr",
        rf"{_MAXIMUM}|direct|direta|diffuse|difusa|net|liquida|uv|longwave|tilted|reflected|extra\w*|clear\w*|zenith|"
        r"azimuth|elevation|angle",
    ),
    PRESSURE: (r"pressure|pressao|press?|patm", rf"{_MAXIMUM}|{_SEA_LEVEL}"),
    THUNDER: (r"thunder\w*|trovoadas?", "days|dias"),
    "date": (r"date|data|datetime|datahora|timestamp|valid|instante", ""),
    "time": (r"time|hora|horas|horario|hour|hr|hhmm", r"zone|fuso|precip\w*|chuva|rain|sun\w*|ant"),
}
_WHOLE_HEADERS = {
    "year": r"year|ano|yr",
    "month": r"month|mes|mo",
    "day": r"day|dia|dy",
    "minute": r"minute|minuto|min",
    "station": r"(cod|codigo|cd|id|nome)?( da)? ?(station|estacao|site|posto)( id| code| name)?",
}


@dataclass(frozen=True)
class Heading:
    """A table's header, each column's stated unit, and the columns that could fill each role, likeliest first."""

    row: Row
    last_line: int
    units: list[str]
    candidates: dict[str, list[int]]


def find_heading(sheet: Sheet) -> Heading:
    """The header is the row that names the most roles, or failing any the first of the widest."""

    def merit(row: Row) -> tuple[int, int]:
        return len(_candidates(row)), sum(bool(cell) for cell in row.cells)

    header = max((row for row in sheet.head if not _is_data(row)), key=merit, default=sheet.head[0])
    units, last_line = [_stated_unit(cell) for cell in header.cells], header.line
    for row in [row for row in sheet.head if row.line > header.line][:2]:
        if _is_data(row):
            break
        below = [row.cell(column).strip("()[]") for column in range(len(units))]
        units = [new if is_unit(new) else old for old, new in zip(units, below, strict=True)]
        last_line = row.line
    candidates = _candidates(header)
    is_dated = "date" in candidates or {"year", "month", "day", "time"} <= set(candidates)
    if not is_dated and (dates := _date_column(sheet, last_line)):
        candidates["date"] = dates
    if "time" in candidates and candidates["time"][0] in candidates.get("date", ()):
        del candidates["time"]
    for role, columns in candidates.items():
        if role in (SPEED, DIRECTION, GUST):
            columns.sort(key=lambda column: abs((stated_height_m(header.cells[column]) or 10) - 10))
    return Heading(header, last_line, units, candidates)


def stated_height_m(header: str) -> float | None:
    found = re.search(r"(?<![\d.,])(\d{1,3}(?:[.,]\d)?) ?m\b(?! ?/)", plain(header))
    return float(found[1].replace(",", ".")) or None if found else None


def unit_for(role: str, header: str, stated: str) -> str:
    """The stated unit; or, where that is not one for this role, a word of the header that is, as in `WS_mph_Avg`."""
    if role == THUNDER:
        return ""
    is_bracketed = "(" in header or "[" in header
    options = (stated, *re.split(r"[\s()\[\]]+", plain(header)))
    return next((unit for unit in options if unit and to_record_unit(role, unit)), stated if is_bracketed else "")


def _stated_unit(header: str) -> str:
    return split_unit(header)[1]


def _candidates(row: Row) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(row.cells[:500]):
        if role := _role(cell[:200]):
            found.setdefault(role, []).append(column)
    return found


def _role(header: str) -> str | None:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][A-Za-z])", " ", re.sub(r"[(\[].*", "", header))
    words = " ".join(re.findall(r"[a-z]+|\d+", plain(spaced)))
    for role, pattern in _WHOLE_HEADERS.items():
        if re.fullmatch(pattern, words):
            return role
    # A bracket may hold more than a unit, as in `Pressure (sea level)`.
    all_words = " ".join(re.findall(r"[a-z]+|\d+", plain(header))) + f" {words}"
    for role, (suggests, rules_out) in _ROLES.items():
        if re.search(rf"\b({suggests})\b", words):
            unless = "|".join(filter(None, (rules_out, _NOT_A_READING if rules_out else "")))
            return None if unless and re.search(rf"\b({unless})\b", all_words) else role
    return None


def _is_data(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return 2 * sum(bool(re.match(r"[-+.,]?\d", cell)) for cell in filled) >= len(filled) or _is_date(row.cell(0))


def _is_date(cell: str) -> bool:
    return any(seconds == seconds for seconds in parse_day(cell))


def _date_column(sheet: Sheet, after_line: int) -> list[int]:
    """The first column that starts with a date, whatever its header says."""
    first = next((row for row in sheet.head if row.line > after_line), Row(0, []))
    return [column for column, cell in enumerate(first.cells) if _is_date(cell)][:1]
