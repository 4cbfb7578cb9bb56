"""Weather from models rather than instruments: NASA POWER and Open-Meteo."""

import re
from dataclasses import replace

from analysis.errors import InputError
from analysis.results import Caution
from analysis.stations.formats.layout import Layout, Table
from analysis.stations.formats.preamble import number
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source, site_at, within
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED
from analysis.tables.headers import Column
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain
from analysis.tables.units import split_unit

_MODELLED = Caution(
    "This weather is modelled, not measured. Models smooth out calms and gusts, so risks tend to come out low."
)
_POWER = {"t2m": (AIR, "°C"), "rh2m": (HUMIDITY, "%"), "ps": (PRESSURE, "kPa"), "allsky sfc sw dwn": (IRRADIANCE, "")}
_POWER_STAMP = {"year": "year", "month": "mo", "day": "dy", "time": "hr"}
_OPEN_METEO = {
    "temperature2m": AIR,
    "relativehumidity2m": HUMIDITY,
    "surfacepressure": PRESSURE,
    "shortwaveradiation": IRRADIANCE,
    "windgusts10m": GUST,
}
_WIND_HEIGHTS_M = (10, 2, 20, 50, 80, 100, 120, 180)  # In order of preference.


def read_power(sheet: Sheet, options: ReadOptions) -> list[Source]:
    if not any("nasa/power" in plain(row.cell(0)) for row in sheet.head[:4]):
        return []
    header = next((row for row in sheet.head if {"year", "hr"} <= {plain(cell) for cell in row.cells}), None)
    names = {plain(cell): index for index, cell in enumerate(header.cells)} if header else {}
    if not header or not all(key in names for key in _POWER_STAMP.values()):
        raise InputError(
            f"{sheet.name} has no hours: it holds daily or monthly values. Ask NASA POWER for hourly ones."
        )
    about = "\n".join(plain(" ".join(row.cells)) for row in sheet.head if row.line < header.line)

    def stated(pattern: str) -> str:
        return found[1] if (found := re.search(pattern, about)) else ""

    latitude, longitude, altitude = (
        number(stated(key + r" (-?[\d.]+)")) for key in ("latitude", "longitude", "region =")
    )
    height_m = next((height for height in _WIND_HEIGHTS_M if f"ws{height}m" in names), None)
    site = _grid_point("NASA POWER", latitude, longitude, altitude, height_m)
    columns = _POWER | {f"ws{height_m}m": (SPEED, "m/s"), f"wd{height_m}m": (DIRECTION, "°")}
    radiation_unit = stated(r"allsky sfc sw dwn .*\((.*)\)").replace("/hr", "/m2")
    variables = {
        name: Column(names[key], unit or radiation_unit) for key, (name, unit) in columns.items() if key in names
    }
    # POWER's local solar time is that of the 15° band around the point.
    solar_offset_h = None if site.longitude_deg is None else round(site.longitude_deg / 15)
    stamp = {role: names[key] for role, key in _POWER_STAMP.items()}
    layout = Layout(header, stamp, variables, 0 if " in utc" in about else solar_offset_h, stamps_start=True)
    return [_source(sheet, "NASA POWER", site, Table(sheet, layout, options))]


def read_open_meteo(sheet: Sheet, options: ReadOptions) -> list[Source]:
    keys = [plain(cell) for cell in sheet.head[0].cells]
    if "utc offset seconds" not in keys or len(sheet.head) < 2:
        return []
    if "location id" in keys:
        raise InputError(f"{sheet.name} holds several Open-Meteo locations. Download one at a time.")
    about = {key: number(cell) for key, cell in zip(keys, sheet.head[1].cells, strict=False)}
    # Current, hourly and daily values are blocks of their own, in that order; the current one has a single row.
    blocks = [
        row
        for row, second in zip(sheet.head, sheet.head[2:], strict=False)
        if plain(row.cell(0)) == "time" != plain(second.cell(0))
    ]
    if not blocks:
        raise InputError(f"{sheet.name} holds no hourly values. Ask Open-Meteo for hourly ones.")
    header = blocks[0]
    if later := re.search(rb"\n[,;\t]*\n(?=time)", sheet.content[(start := _offset_of(sheet, header.line)) :]):
        sheet = replace(sheet, content=sheet.content[: start + later.start() + 1])
    stated = [split_unit(cell) for cell in header.cells]
    names = {name.replace(" ", ""): Column(index, unit) for index, (name, unit) in enumerate(stated)}
    height_m = next((height for height in _WIND_HEIGHTS_M if f"windspeed{height}m" in names), None)
    columns = _OPEN_METEO | {f"windspeed{height_m}m": SPEED, f"winddirection{height_m}m": DIRECTION}
    variables = {name: names[key] for key, name in columns.items() if key in names}
    offset_h = within((about["utc offset seconds"] or 0) / 3600 if "utc offset seconds" in about else None, -12, 14)
    is_unix_time = any(row.line > header.line and row.cell(0).isdigit() for row in sheet.head)
    site = _grid_point("Open-Meteo", about.get("latitude"), about.get("longitude"), about.get("elevation"), height_m)
    table = Table(sheet, Layout(header, {"date": 0}, variables, 0 if is_unix_time else offset_h), options)
    return [_source(sheet, "Open-Meteo", replace(site, utc_offset_h=offset_h or None), table)]


def _offset_of(sheet: Sheet, line: int) -> int:
    return sum(len(text) + 1 for text in sheet.content.split(b"\n", line)[:line])


def _grid_point(
    provider: str, latitude: float | None, longitude: float | None, altitude: float | None, height_m: float | None
) -> Site:
    code = "" if latitude is None or longitude is None else f"{latitude:.2f}, {longitude:.2f}"
    return replace(site_at(code, provider, latitude, longitude, altitude), anemometer_height_m=height_m)


def _source(sheet: Sheet, kind: str, site: Site, table: Table) -> Source:
    observations = table.observations()
    return Source(sheet.name, kind, site, observations, (*table.notes, _MODELLED))
