"""This module splits tables that name the station, or give its position, in every row."""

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

_MAX_STATIONS = 1000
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
    """Return the indices of the columns that say where a row was measured, keyed as `split_by_place` expects."""
    columns = {} if station is None else {"station": station}
    for column, cell in enumerate(header.cells):
        words = " ".join(re.findall("[a-z]+", re.sub(r"\((?!ft).*", "", plain(cell[:200]))))
        for name, pattern in _HEADERS.items():
            if re.fullmatch(pattern, words) and column != station:
                columns.setdefault(name, column)
    return columns


def split_by_place(whole: Source, text: Mapping[str, Cells], *, only_overlapping: bool = False) -> list[Source]:
    """Return one source for each station, town or grid point that the `text` columns distinguish.

    A column distinguishes places if it is the station column, if it explains the repeated timestamps, or if its values
    follow one another in long blocks. With `only_overlapping`, such blocks stay together.
    """
    stamps = whole.observations.index
    groupings = [_labels(text[name]) for name in ("station", "place", "name") if name in text]
    if "latitude" in text and "longitude" in text:
        groupings.append(_points(text["latitude"], text["longitude"], merge_near=stamps.is_unique))
    for index, (labels, codes) in enumerate(groupings):
        if len(labels) < 2:
            continue
        is_station_column = index == 0 and "station" in text
        repeats = stamps.duplicated().sum()
        explains_repeats = repeats > 0 and repeats > 2 * pd.MultiIndex.from_arrays([codes, stamps]).duplicated().sum()
        is_in_blocks = np.count_nonzero(np.diff(codes)) < len(labels) <= len(stamps) / 6 and "" not in labels
        if is_station_column or explains_repeats or (is_in_blocks and not only_overlapping):
            return _split(whole, text, labels, codes)
    return split_by_station(whole, text)


def split_by_station(whole: Source, text: Mapping[str, Cells]) -> list[Source]:
    """Return one source for each code in the column `station`, or a single source if there is no such column."""
    if "station" in text:
        return _split(whole, text, *_labels(text["station"]))
    return _split(whole, text, [""], np.zeros(len(whole.observations), dtype=int))


def _labels(cells: Cells) -> tuple[list[str], np.typing.NDArray[np.intp]]:
    """Return the distinct texts in a column, and for each row the index of its text."""
    used, rows = np.unique(cells.rows, return_inverse=True)
    codes, labels = pd.factorize(np.array(cells.distinct.take(used).to_pylist(), dtype=object))
    return list(labels), codes[rows]


def _points(latitudes: Cells, longitudes: Cells, merge_near: bool) -> tuple[list[str], np.typing.NDArray[np.intp]]:
    """Return a label for each distinct position, and for each row the index of its label.

    With `merge_near`, positions that all lie within a few kilometres count as one unnamed place.
    """
    (norths, north_rows) = _labels(latitudes)
    (easts, east_rows) = _labels(longitudes)
    pairs, rows = np.unique(north_rows * len(easts) + east_rows, return_inverse=True)
    points = np.array([(number(norths[pair // len(easts)]), number(easts[pair % len(easts)])) for pair in pairs], float)
    known = points[~np.isnan(points).any(axis=1)]
    if len(known) < 2 or (merge_near and np.ptp(known, axis=0).max() <= _DRIFT_DEG):
        return [""], np.zeros(len(rows), dtype=np.intp)
    return ["" if np.isnan(north + east) else f"{north:g}, {east:g}" for north, east in points], rows


def _split(
    whole: Source, text: Mapping[str, Cells], labels: list[str], codes: np.typing.NDArray[np.intp]
) -> list[Source]:
    """Return one source for each label, with the name and position from its rows.

    `codes` has each row's label index.
    """

    def cell(row: int, *headers: str) -> str:
        """Return the row's text in the first of these columns that the table has, or an empty string."""
        return next((text[header][row] for header in headers if header in text), "")

    if len(labels) > _MAX_STATIONS:
        raise InputError(f"{whole.file} names over {_MAX_STATIONS} stations. Export only the station that you need.")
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
