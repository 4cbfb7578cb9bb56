"""Tables that name the station, or give its position, in every row."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.stations.formats.preamble import number
from analysis.stations.source import Source, site_at
from analysis.tables.columns import Cells
from analysis.tables.sheet import Row
from analysis.tables.text import plain

_MOST_STATIONS = 1000
_DRIFT_DEG = 0.05  # A station's stated position moves a little as it is surveyed again.
_POSITION = (("latitude", "lat"), ("longitude", "lon"), ("elevation", "altitude"))
_HEADERS = {
    "latitude": r"lat|latitude",
    "longitude": r"lon|long|lng|longitude",
    "elevation": r"elevation|altitude",
    "name": r"name",
    "place": r"(city|town|location|place|point|local|localidade|cidade|municipio|estacao|estacion"
    r"|stations?|site|posto|stn|poste|wmo|icao|climate|codigo)( (id|name|code|wmo))?"
    r"|(nome|num|id|cd|cod|codigo)( d[aeo])? (estacao|cidade|poste|wmo)",
}


def place_columns(header: Row, station: int | None = None) -> dict[str, int]:
    """The columns that say where a row was measured, under the names that `split_by_place` takes."""
    found = {} if station is None else {"station": station}
    for column, cell in enumerate(header.cells):
        words = " ".join(re.findall("[a-z]+", re.sub(r"\((?!ft).*", "", plain(cell[:200]))))
        for name, pattern in _HEADERS.items():
            if re.fullmatch(pattern, words) and column != station:
                found.setdefault(name, column)
    return found


def split_by_place(whole: Source, text: Mapping[str, Cells], *, only_overlapping: bool = False) -> list[Source]:
    """One source for each station, town or grid point. `only_overlapping` leaves together those that follow in time."""
    stamps = whole.observations.index
    keys = [_labels(text[name]) for name in ("station", "place", "name") if name in text]
    if "latitude" in text and "longitude" in text:
        keys.append(_points(text["latitude"], text["longitude"], merge_near=stamps.is_unique))
    stations = keys[0] if "station" in text else None
    for key in keys:
        places = len(key[0])
        repeats = stamps.duplicated().sum() if places > 1 else 0
        parts_rows = repeats > 2 * pd.MultiIndex.from_arrays([key[1], stamps]).duplicated().sum() if repeats else False
        in_turn = np.count_nonzero(np.diff(key[1])) < places <= len(stamps) / 6 and "" not in key[0]
        if places > 1 and (key is stations or parts_rows or (in_turn and not only_overlapping)):
            return _split(whole, text, *key)
    return split_by_station(whole, text)


def split_by_station(whole: Source, text: Mapping[str, Cells]) -> list[Source]:
    """One source for each code in the column `station`, if there is one."""
    everywhere = [""], np.zeros(len(whole.observations), dtype=int)
    return _split(whole, text, *(_labels(text["station"]) if "station" in text else everywhere))


def _labels(cells: Cells) -> tuple[list[str], np.typing.NDArray[np.intp]]:
    """The distinct texts in use, and which of them each row has."""
    used, rows = np.unique(cells.rows, return_inverse=True)
    codes, labels = pd.factorize(np.array(cells.distinct.take(used).to_pylist(), dtype=object))
    return list(labels), codes[rows]


def _points(latitudes: Cells, longitudes: Cells, merge_near: bool) -> tuple[list[str], np.typing.NDArray[np.intp]]:
    (norths, north_rows), (easts, east_rows) = _labels(latitudes), _labels(longitudes)
    pairs, rows = np.unique(north_rows * len(easts) + east_rows, return_inverse=True)
    points = np.array([(number(norths[pair // len(easts)]), number(easts[pair % len(easts)])) for pair in pairs], float)
    known = points[~np.isnan(points).any(axis=1)]
    if len(known) < 2 or (merge_near and np.ptp(known, axis=0).max() <= _DRIFT_DEG):
        return [""], np.zeros(len(rows), dtype=np.intp)
    return ["" if np.isnan(north + east) else f"{north:g}, {east:g}" for north, east in points], rows


def _split(
    whole: Source, text: Mapping[str, Cells], labels: list[str], codes: np.typing.NDArray[np.intp]
) -> list[Source]:
    def cell(row: int, *headers: str) -> str:
        return next((text[header][row] for header in headers if header in text), "")

    if len(labels) > _MOST_STATIONS:
        raise InputError(f"{whole.file} names over {_MOST_STATIONS} stations. Export the one that you need.")
    sources = []
    for code, row in zip(*np.unique(codes, return_index=True), strict=True):
        place, comma, region = cell(row, "name").partition(",")
        ends = row, np.flatnonzero(codes == code)[-1]
        stated = ([number(cell(end, *headers)) for end in ends] for headers in _POSITION)
        position = (last if first is None else first for first, last in stated)
        name = "" if cell(row, "name") == labels[code] else place.title() + comma + region
        site = site_at(labels[code], name, *position).filled_from(whole.site)
        rows = whole.observations if len(labels) == 1 else whole.observations[codes == code]
        sources.append(replace(whole, site=site, observations=rows))
    return sources
