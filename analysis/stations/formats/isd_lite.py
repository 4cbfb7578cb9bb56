"""This reader handles ISD-Lite, the short form of NOAA's Integrated Surface Database, which has no header."""

import re
from dataclasses import replace

import numpy as np

from analysis.stations.formats.layout import Layout, WeatherTable
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source
from analysis.stations.variables import AIR, DEW_POINT, DIRECTION, SPEED
from analysis.tables.headers import Column
from analysis.tables.sheet import Row, Sheet

_FIELDS = 12
_ROW = re.compile(r"(19|20)\d\d [01]\d [0-3]\d [0-2]\d( +-?\d{1,5}){8}")
# The pressure in field 7 refers to sea level, so it is not read.
_VARIABLES = {
    AIR: Column(4, "0.1 °C"),
    DEW_POINT: Column(5, "0.1 °C"),
    DIRECTION: Column(7, "°"),
    SPEED: Column(8, "0.1 m/s"),
}


def read(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read an ISD-Lite file, or return an empty list if the sheet is in another format. Its timestamps are in UTC."""
    if not all(_ROW.fullmatch(row.cell(0)) for row in sheet.head[:3]):
        return []
    layout = Layout(
        Row(0, [f"field {field + 1}" for field in range(_FIELDS)]),
        {"year": 0, "month": 1, "day": 2, "time": 3},
        _VARIABLES,
        clock_offset_h=0,
    )
    separated = replace(sheet, content=re.sub(rb"(?<=\d) +(?=[-\d])", b",", sheet.content), delimiter=",")
    table = WeatherTable(separated, layout, options)
    observations = table.observations()
    observations.loc[observations[SPEED] == 0, DIRECTION] = np.nan
    code = re.search(r"\w{6}-\d{5}(?=-\d{4})", sheet.name)  # Only the file's name identifies the station.
    site = Site(code=code[0] if code else "")
    return [Source(sheet.name, "NOAA ISD-Lite", site, observations, tuple(table.notes), reports_every_gust=False)]
