"""These readers handle typical meteorological years in the EPW and TMY3 formats.

Both use local standard time, with hours numbered from 1 to 24 by their end. The EPW files of PVGIS are in UTC.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.stations.formats.layout import Layout, WeatherTable
from analysis.stations.formats.modelled import MODELLED, grid_point, names_a_model
from analysis.stations.formats.preamble import number
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source, site_at, within
from analysis.stations.variables import AIR, DIRECTION, HUMIDITY, IRRADIANCE, PRESSURE, SPEED, VARIABLES
from analysis.tables.dates import HOUR_S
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
_TMY3_MISSING = (-9900,)


def read_epw(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read an EnergyPlus weather (EPW) file, or return an empty list if the sheet is in another format."""
    place = next((row for row in sheet.head[:3] if plain(row.cell(0)) == "location"), None)
    periods = next((row for row in sheet.head[:12] if plain(row.cell(0)) == "data periods"), None)
    if not place or not periods:
        return []
    if periods.cell(2) != "1":
        raise InputError(
            f"{sheet.name} is an EnergyPlus weather (EPW) file with several records per hour. Export the file "
            "with one record per hour."
        )
    site = _site(place.cell(5), place.cell(1), *(place.cell(column) for column in (6, 7, 9, 8)))
    clock_offset_h = site.utc_offset_h
    is_pvgis = _is_from_pvgis(place, [row for row in sheet.head if row.line < periods.line])
    if is_pvgis:
        clock_offset_h = 0
        point = grid_point("PVGIS", site.latitude_deg, site.longitude_deg, site.altitude_m, None)
        site = replace(point, utc_offset_h=site.utc_offset_h)
    layout = Layout(
        Row(periods.line, [f"field {field + 1}" for field in range(_EPW_FIELDS)]),
        {"year": 0, "month": 1, "day": 2, "time": 3},
        {name: Column(field, unit) for name, (field, unit, _) in _EPW.items()},
        clock_offset_h,
        missing={name: (code,) for name, (_, _, code) in _EPW.items()},
        energy_period_s=HOUR_S,
    )
    table = WeatherTable(sheet, layout, options)
    if is_pvgis or names_a_model(place.cell(4)):
        table.notes.append(MODELLED)
    return [_source(sheet, "EPW", site, table)]


def _is_from_pvgis(place: Row, heading_rows: list[Row]) -> bool:
    """Return whether PVGIS wrote an EPW file. PVGIS states the local time zone, but gives the hours in UTC."""
    has_its_comment = any("irradiance time offset" in plain(row.cell(1)) for row in heading_rows)
    return has_its_comment or (plain(place.cell(1)), plain(place.cell(4))) == ("unknown", "ecmwf/era")


def read_tmy3(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read a TMY3 typical-year file, or return an empty list if the sheet is in another format."""
    if len(sheet.head) < 2:
        return []
    place, header = sheet.head[:2]
    names = [plain(cell) for cell in header.cells]
    is_placed = all(number(place.cell(column)) is not None for column in (3, 4, 5))
    is_cut_down = is_placed and names[:2] == ["date (mm/dd/yyyy)", "time (hh:mm)"] and _TMY3.keys() & names
    if "etr (w/m^2)" not in names and not is_cut_down:
        return []
    site = _site(place.cell(0), place.cell(1).title(), *(place.cell(column) for column in (4, 5, 6, 3)))
    variables = {name: Column(names.index(key), VARIABLES[name].unit) for key, name in _TMY3.items() if key in names}
    missing = dict.fromkeys(variables, _TMY3_MISSING)
    layout = Layout(header, {"date": 0, "time": 1}, variables, site.utc_offset_h, likely_order="month", missing=missing)
    return [_source(sheet, "TMY3", site, WeatherTable(sheet, layout, options))]


def _site(code: str, name: str, latitude: str, longitude: str, altitude: str, zone: str) -> Site:
    """Build a site from the text cells of a file's location line. `zone` is the UTC offset in hours."""
    site = site_at(code, name, number(latitude), number(longitude), number(re.split(r"[ |]", altitude)[0]))
    return replace(site, utc_offset_h=within(number(zone), -12, 14))


def _source(sheet: Sheet, kind: str, site: Site, table: WeatherTable) -> Source:
    """Return the table as a source of the format `kind`, moved into one year if it is a typical year."""
    observations = table.observations()
    source = Source(sheet.name, kind, site, observations, tuple(table.notes))
    return as_typical_year(source, table.layout.clock_offset_h or 0)


def is_pieced_together(source: Source, *, is_expected: bool) -> bool:
    """Return whether the rows form a typical year: one pass through the calendar, changing year between months.

    A single jump to a later year could be a gap, so it counts only if the format `is_expected` to hold typical years.
    """
    stamps = pd.DatetimeIndex(source.observations.index)
    steps_days = np.diff(stamps.asi8) / (24 * HOUR_S)
    jumps = np.flatnonzero(np.abs(steps_days) > 300)
    # Months that were cut in another time zone leave a few hours at one end of the year, which makes a twelfth jump.
    if not jumps.size or jumps.size > 12 or np.abs(np.delete(steps_days, jumps)).sum() > 367:
        return False
    slips_days = np.abs((steps_days[jumps] + 180) % 365.25 - 180)
    at_turn = (stamps[jumps + 1].day == 1) | (stamps[jumps + 1].day >= 28)
    return bool(
        (slips_days < 2.5).all() and at_turn.all() and (is_expected or jumps.size > 1 or steps_days[jumps[0]] < 0)
    )


def as_typical_year(source: Source, clock_offset_h: float) -> Source:
    """Move months that come from different years into one common year, dropping 29 February.

    A source that covers an actual year is returned unchanged.
    """
    to_inside = pd.Timedelta(hours=clock_offset_h, seconds=-1)  # The file's own clock, just before the interval ends.
    moments = (pd.DatetimeIndex(source.observations.index) + to_inside).tz_localize(None)
    if not np.any(np.abs(np.diff(moments)) > np.timedelta64(300, "D")):
        return source
    days = moments.day_of_year - 1 - (moments.is_leap_year & (moments.month > 2))
    moved = pd.Timestamp(TYPICAL_YEAR, 1, 1) + pd.to_timedelta(days, "D") + (moments - moments.normalize())
    stamps = (moved - to_inside).tz_localize("UTC").as_unit("s")
    observations = source.observations.set_axis(stamps)[~((moments.month == 2) & (moments.day == 29))]
    return replace(source, observations=observations, is_typical_year=True)
