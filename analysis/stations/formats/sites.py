"""Tables that name the station, and perhaps its position, in every row."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from analysis.errors import InputError
from analysis.stations.formats.preamble import number
from analysis.stations.source import Source, site_at
from analysis.tables.columns import Cells

_MOST_STATIONS = 1000
_POSITION = (("latitude", "lat"), ("longitude", "lon"), ("elevation", "altitude"))
SITE_HEADERS = ("station", "name", *(header for headers in _POSITION for header in headers))


def split_by_station(whole: Source, text: Mapping[str, Cells]) -> list[Source]:
    """One source for each station. `text` holds those of `SITE_HEADERS` that the table has."""

    def cell(row: int, *headers: str) -> str:
        return next((text[header][row] for header in headers if header in text), "")

    codes = text["station"].rows if "station" in text else np.zeros(len(whole.observations), dtype=int)
    _, first_rows = np.unique(codes, return_index=True)
    if len(first_rows) > _MOST_STATIONS:
        raise InputError(f"{whole.file} names over {_MOST_STATIONS} stations. Export the one that you need.")
    sources = []
    for row in first_rows:
        place, comma, region = cell(row, "name").partition(",")
        position = (number(cell(row, *headers)) for headers in _POSITION)
        site = site_at(cell(row, "station"), place.title() + comma + region, *position).filled_from(whole.site)
        rows = whole.observations if len(first_rows) == 1 else whole.observations[codes == codes[row]]
        sources.append(replace(whole, site=site, observations=rows))
    return sources
