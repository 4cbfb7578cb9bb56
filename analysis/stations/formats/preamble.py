"""What the lines above a table say about the station."""

import re
from collections.abc import Iterable

from analysis.stations.source import Site, site_at
from analysis.tables.numbers import readings
from analysis.tables.sheet import Row
from analysis.tables.text import plain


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

    name = value(r"nome|name|esta.{1,4}o|station")
    position = (number(value(key + r"( \(.*\))?")) for key in ("latitude", "longitude", "(altitude|elevation)"))
    return site_at(value(r"codigo( \(wmo\)| estacao)?").upper(), name.title() if name.isupper() else name, *position)
