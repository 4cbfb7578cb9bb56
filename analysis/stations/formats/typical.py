"""Typical years: EPW and TMY3. Both are in local standard time, with hours 1 to 24 stamped at their end."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.stations.formats.layout import Layout, Table
from analysis.stations.formats.preamble import number
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source, site_at, within
from analysis.stations.variables import AIR, DIRECTION, HUMIDITY, IRRADIANCE, PRESSURE, SPEED, VARIABLES
from analysis.tables.headers import Column
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain

TYPICAL_YEAR = 1990
# Each variable's field, unit and code for a missing value.
_EPW = {
    AIR: (6, "°C", 99.9),
    HUMIDITY: (8, "%", 999),
    PRESSURE: (9, "Pa", 999_999),
    IRRADIANCE: (13, "Wh/m²", 9999),
    DIRECTION: (20, "°", 999),
    SPEED: (21, "m/s", 999),
}
_EPW_FIELDS = 35
_TMY3 = {
    "dry-bulb (c)": AIR,
    "rhum (%)": HUMIDITY,
    "pressure (mbar)": PRESSURE,
    "ghi (w/m^2)": IRRADIANCE,
    "wdir (degrees)": DIRECTION,
    "wspd (m/s)": SPEED,
}
_TMY3_MISSING = -9900


def read_epw(sheet: Sheet, options: ReadOptions) -> list[Source]:
    place = next((row for row in sheet.head[:3] if plain(row.cell(0)) == "location"), None)
    periods = next((row for row in sheet.head[:12] if plain(row.cell(0)) == "data periods"), None)
    if not place or not periods:
        return []
    if periods.cell(2) != "1":
        raise InputError(f"{sheet.name} is an EPW file with several records an hour. Export it with one.")
    site = _site(place.cell(5), place.cell(1), *(place.cell(column) for column in (6, 7, 9, 8)))
    layout = Layout(
        Row(periods.line, [f"field {field + 1}" for field in range(_EPW_FIELDS)]),
        {"year": 0, "month": 1, "day": 2, "time": 3},
        {name: Column(field, unit) for name, (field, unit, _) in _EPW.items()},
        site.utc_offset_h,
        missing={name: code for name, (_, _, code) in _EPW.items()},
    )
    return [_source(sheet, "EPW", site, Table(sheet, layout, options))]


def read_tmy3(sheet: Sheet, options: ReadOptions) -> list[Source]:
    if len(sheet.head) < 2 or "etr (w/m^2)" not in (names := [plain(cell) for cell in sheet.head[1].cells]):
        return []
    place, header = sheet.head[:2]
    site = _site(place.cell(0), place.cell(1).title(), *(place.cell(column) for column in (4, 5, 6, 3)))
    variables = {name: Column(names.index(key), VARIABLES[name].unit) for key, name in _TMY3.items() if key in names}
    missing = dict.fromkeys(variables, _TMY3_MISSING)
    layout = Layout(header, {"date": 0, "time": 1}, variables, site.utc_offset_h, likely_order="month", missing=missing)
    return [_source(sheet, "TMY3", site, Table(sheet, layout, options))]


def _site(code: str, name: str, latitude: str, longitude: str, altitude: str, zone: str) -> Site:
    site = site_at(code, name, number(latitude), number(longitude), number(altitude))
    return replace(site, utc_offset_h=within(number(zone), -12, 14))


def _source(sheet: Sheet, kind: str, site: Site, table: Table) -> Source:
    """Months taken from different years are set in one common year. An actual year keeps its dates."""
    observations = table.observations()
    to_start = pd.Timedelta(hours=(site.utc_offset_h or 0) - 1)
    starts = (table.times + to_start).tz_localize(None)
    is_typical = bool(np.any(np.abs(np.diff(starts)) > np.timedelta64(300, "D")))
    if is_typical:
        kept = ~((starts.month == 2) & (starts.day == 29))
        days = starts.day_of_year - 1 - (starts.is_leap_year & (starts.month > 2))
        moved = pd.Timestamp(TYPICAL_YEAR, 1, 1) + pd.to_timedelta(days, "D") + (starts - starts.normalize())
        observations = observations.set_axis((moved - to_start).tz_localize("UTC").as_unit("s"))[kept]
    return Source(sheet.name, kind, site, observations, tuple(table.notes), is_typical_year=is_typical)
