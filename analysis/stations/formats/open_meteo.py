"""An Open-Meteo file has a block of locations, then blocks of current, 15-minute, hourly and daily values."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from analysis.errors import InputError
from analysis.stations.formats.layout import Layout, WeatherTable
from analysis.stations.formats.modelled import WIND_HEIGHTS_M, grid_point, modelled_source
from analysis.stations.formats.preamble import number
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Source, within
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED
from analysis.tables.dates import HOUR_S
from analysis.tables.headers import Column
from analysis.tables.sheet import Row, Sheet
from analysis.tables.stamps import times_of_day
from analysis.tables.text import plain
from analysis.tables.units import split_unit

_NAMES = {
    "temperature2m": AIR,
    "relativehumidity2m": HUMIDITY,
    "surfacepressure": PRESSURE,
    "shortwaveradiation": IRRADIANCE,
    "windgusts10m": GUST,
}
_VARIABLE = re.compile(
    r"(temperature 2m|relative ?humidity 2m|surface pressure|shortwave radiation|wind ?(?:gusts|speed|direction) \d+m)"
    r"(?: (?!max|min|mean|sum|dominant|instant|spread|previous|member)(.+))?"
)
_BLOCK = re.compile(rb'(?im)^[" ]*(?:location[_ ]id[" ]*[,;\t][" ]*)?time[" ]*[,;\t]')


def read(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Return one source for each location and model, or an empty list if the sheet is in another format."""
    location_header = next((row for row in sheet.head[:2] if "utc offset seconds" in map(plain, row.cells)), None)
    if not location_header:
        return []
    keys = [plain(cell) for cell in location_header.cells]
    starts = [match.start() for match in _BLOCK.finditer(sheet.content)]
    blocks = [_block(sheet, start, end) for start, end in pairwise([*starts, len(sheet.content)])]
    blocks = [block for block in blocks if len(block.head) > 2 and _models(block.head[0])]
    if not blocks:
        raise InputError(f"{sheet.name} contains no hourly values. Download hourly data from Open-Meteo.")
    has_ids = "location id" in keys
    block = max(blocks, key=lambda block: _merit(block, has_ids, options.table.accepts_guesses))
    places = [
        row for row in replace(sheet, content=sheet.content[: starts[0]]).rows() if row.line > location_header.line
    ]
    return list(_sources(block, [dict(zip(keys, row.cells, strict=False)) for row in places], has_ids, options))


def _block(sheet: Sheet, start: int, end: int) -> Sheet:
    """Return the bytes from `start` to `end` as a sheet, padded with blank lines to keep the file's line numbers."""
    return replace(
        sheet, content=b"\n" * sheet.content.count(b"\n", 0, start) + sheet.content[start:end].rstrip() + b"\n"
    )


def _merit(block: Sheet, has_ids: bool, prefers_first: bool) -> tuple[int, bool]:
    """Return a sort key that favours the block with the most variables.

    Among equal blocks an hourly one wins, unless `prefers_first`.
    """
    is_hourly = len({time % HOUR_S for _, time in times_of_day(row.cell(has_ids) for row in block.head[1:4])}) == 1
    return max(map(len, _models(block.head[0]).values())), is_hourly and not prefers_first


def _models(header: Row) -> dict[str, dict[str, Column]]:
    """Return each weather model's columns by variable.

    If there are several models, each header ends with one's name.
    """
    by_model: dict[str, dict[str, Column]] = {}
    for index, cell in enumerate(header.cells):
        name, unit = split_unit(cell)
        if match := _VARIABLE.fullmatch(name):
            by_model.setdefault(match[2] or "", {})[match[1].replace(" ", "")] = Column(index, unit)
    return {"": by_model[""]} if "" in by_model else by_model


def _sources(block: Sheet, places: list[dict[str, str]], has_ids: bool, options: ReadOptions) -> Iterator[Source]:
    """Yield a source for each weather model and each of the `places` that has rows in the block."""
    header = block.head[0]
    models = _models(block.head[0])
    is_unix_time = block.head[1].cell(has_ids).isdigit()
    for model, names in models.items():
        height_m = next((height for height in WIND_HEIGHTS_M if f"windspeed{height}m" in names), None)
        columns = _NAMES | {f"windspeed{height_m}m": SPEED, f"winddirection{height_m}m": DIRECTION}
        variables = {name: names[key] for key, name in columns.items() if key in names}
        tables: dict[float | None, WeatherTable] = {}
        for place in places if has_ids else places[:1]:
            location = {key: number(cell) for key, cell in place.items()}
            offset_h = within((location.get("utc offset seconds") or 0) / HOUR_S, -12, 14)
            site = grid_point(
                "Open-Meteo", location.get("latitude"), location.get("longitude"), location.get("elevation"), height_m
            )
            code = f"{site.code} {model}" if len(models) > 1 else site.code
            if offset_h not in tables:
                layout = Layout(header, {"date": int(has_ids)}, variables, 0 if is_unix_time else offset_h)
                tables[offset_h] = WeatherTable(block, layout, options, (0,))
            table = tables[offset_h]
            source = modelled_source(
                block, "Open-Meteo", replace(site, code=code, utc_offset_h=offset_h or None), table
            )
            if has_ids:
                is_here = table.text(0).matches(f"^{re.escape(place.get('location id', ''))}$")
                source = replace(source, observations=source.observations[is_here])
            if len(source.observations):
                yield source
