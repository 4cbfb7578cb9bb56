"""These readers handle airport reports: Iowa Mesonet ASOS files and NOAA ISD global-hourly files."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.formatting import count, listing
from analysis.notes import Note
from analysis.stations.formats.layout import Layout, WeatherTable
from analysis.stations.formats.sites import split_by_station
from analysis.stations.humidity import from_dew_point
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, PRESSURE, SPEED, THUNDER, VARIABLES
from analysis.tables.columns import Cells
from analysis.tables.headers import Column
from analysis.tables.sheet import Row, Sheet
from analysis.tables.text import plain
from analysis.tables.units import Conversion, conversion

_ASOS = {
    "tmpf": (AIR, "°F"),
    "tmpc": (AIR, "°C"),
    "sped": (SPEED, "mph"),
    "sknt": (SPEED, "kt"),
    "drct": (DIRECTION, "°"),
    "gust mph": (GUST, "mph"),
    "gust": (GUST, "kt"),
    "relh": (HUMIDITY, "%"),
}
# ISD packs a value and its quality code in one cell. Codes 3 and 7 mean erroneous, and all nines missing.
_NOT_ERRONEOUS = "[^37]"
_ISD = {
    AIR: ("tmp", rf"^(?P<value>[-+]\d{{4}}),{_NOT_ERRONEOUS}", 9999, 10),
    DIRECTION: ("wnd", rf"^(?P<value>\d{{3}}),{_NOT_ERRONEOUS}", 999, 1),
    SPEED: ("wnd", rf"^\d{{3}},.,.,(?P<value>\d{{4}}),{_NOT_ERRONEOUS}", 9999, 10),
    GUST: ("oc1", rf"^(?P<value>\d{{4}}),{_NOT_ERRONEOUS}", 9999, 10),
    PRESSURE: ("ma1", rf"^\d{{5}},.,(?P<value>\d{{5}}),{_NOT_ERRONEOUS}", 99999, 10),
    "dew point": ("dew", rf"^(?P<value>[-+]\d{{4}}),{_NOT_ERRONEOUS}", 9999, 10),
}
# OD1 to OD3 hold a type (3 and 4 are gusts), a period in hours, a speed and its quality.
_OTHER_GUSTS = ("od1", "od2", "od3")
_HOUR_GUST, _LONGER_GUST = (
    rf"^[34],{hours},(?P<value>\d{{4}}),{_NOT_ERRONEOUS}" for hours in ("(01|99)", "(0[2-9]|1\\d|2[0-4])")
)
# Manual and automatic weather, now or in the past hour; then past weather, where its period is one hour.
_THUNDER_CODES = {"mw": r"^(17|29|9[1-9]),", "aw": r"^(26|9[0-6]),", "ay": r"^9,.,01,", "az": r"^9,.,01,"}
_STRONG_MS = 20
_THUNDER_GROUP = r"(^|\s)[-+]?(VC)?TS([A-Z]{2})*(\s|[;=]|$)"
# What follows these words is a forecast or a remark, not the weather now.
_OBSERVED = r"^(?P<observed>.*?)(\s(RMK|TEMPO|BECMG)\b.*)?$"


def read_asos(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read an Iowa Mesonet ASOS (Automated Surface Observing System) download, giving one source per station.

    Return an empty list if the sheet is in another format.
    """
    header, names = _find_header(sheet, "station", "valid")
    variables = {name: Column(names[key], unit) for key, (name, unit) in _ASOS.items() if key in names}
    if not header or not variables:
        return []
    wanted = ("station", "lat", "lon", "elevation", "wxcodes", "metar", "peak wind gust")
    extra = {key: names[key] for key in wanted if key in names}
    table = WeatherTable(sheet, Layout(header, {"date": names["valid"]}, variables, 0), options, tuple(extra.values()))
    text = {key: table.text(column) for key, column in extra.items()}
    observations = table.observations()
    if (peak := extra.get("peak wind gust")) is not None:
        from_knots = conversion("kt", "m/s") or Conversion()
        peaks_kt = table.body.numbers([peak], ".")[peak][table.dated]
        observations[GUST] = np.fmax(observations[GUST], from_knots(peaks_kt))
    if weather := text.get("wxcodes") or text.get("metar"):
        observations[THUNDER] = weather.part(_OBSERVED).matches(_THUNDER_GROUP).astype(float)
    if "metar" in text and _is_local_time(text["metar"], table.times):
        table.notes.append(
            Note.warning(
                "stamps_not_utc",
                "The timestamps in the airport file differ from the UTC times inside its METAR weather reports, "
                "so the file is probably in local time and the readings may be assigned to the wrong hours.",
                "Enter the UTC offset of the timestamps, or download the file again in UTC.",
            )
        )
    return _sources(sheet, "Iowa Mesonet ASOS", table, observations, text)


def read_isd(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read a NOAA ISD (Integrated Surface Database) CSV file, giving one source per station.

    Return an empty list if the sheet is in another format.
    """
    header, names = _find_header(sheet, "station", "date", "wnd", "tmp")
    if not header:
        return []
    coded = [key for key in names if key[:2] in _THUNDER_CODES and key[2:].isdigit()]
    wanted = (
        "station",
        "name",
        "latitude",
        "longitude",
        "elevation",
        "rem",
        *coded,
        *_OTHER_GUSTS,
        *(packing[0] for packing in _ISD.values()),
    )
    extra = {key: names[key] for key in wanted if key in names}
    table = WeatherTable(sheet, Layout(header, {"date": names["date"]}, {}, 0), options, tuple(extra.values()))
    text = {key: table.text(column) for key, column in extra.items()}
    values = {name: _unpack(text[key], *packing) for name, (key, *packing) in _ISD.items() if key in text}  # type: ignore[arg-type]
    values[SPEED][text["wnd"].matches(r"^999,.,C,9999")] = 0
    gusts = [(text[key], _HOUR_GUST) for key in _OTHER_GUSTS if key in text]
    if "oc1" in text:
        gusts.append((text["oc1"], _ISD[GUST][1]))
    if gusts:
        gusts += _longer_gusts(gusts, text, table.notes)
        values[GUST] = np.fmax.reduce([_unpack(cells, pattern, 9999, 10) for cells, pattern in gusts])
    table.notes += _suspect_value_notes(text, gusts, table.times)
    if (dew_point_c := values.pop("dew point", None)) is not None:
        values[HUMIDITY] = from_dew_point(values[AIR], dew_point_c)
    thunder = [text[key].matches(_THUNDER_CODES[key[:2]]) for key in coded]
    if "rem" in text:
        thunder.append(text["rem"].part(_OBSERVED).matches(_THUNDER_GROUP))
    has_present_weather = any(key[:2] in ("mw", "aw") for key in coded)
    if has_present_weather or np.any(thunder) or ("rem" in text and text["rem"].matches("^MET").any()):
        values[THUNDER] = np.any(thunder, axis=0).astype(float)
    return _sources(sheet, "NOAA ISD", table, table.observations().assign(**values), text)


def _find_header(sheet: Sheet, *needed: str) -> tuple[Row | None, dict[str, int]]:
    """Return the first row that has all the `needed` headers, and its column index by header, or None and {}."""
    for row in sheet.head[:12]:
        names = {plain(cell): index for index, cell in enumerate(row.cells)}
        if all(name in names for name in needed):
            return row, names
    return None, {}


def _sources(
    sheet: Sheet, kind: str, table: WeatherTable, observations: pd.DataFrame, text: dict[str, Cells]
) -> list[Source]:
    """Split an airport table of the format `kind` into one source per station. Calm hours get no direction."""
    observations.loc[observations[SPEED] == 0, DIRECTION] = np.nan  # A calm is reported as from 0°.
    whole = Source(sheet.name, kind, Site(), observations, tuple(table.notes), reports_every_gust=False)
    return split_by_station(whole, text)


def _unpack(cells: Cells, pattern: str, missing: int, scale: int) -> Array:
    """Return the integer that `pattern` captures in each cell, divided by `scale`.

    The result is NaN where the pattern does not match or the integer is the code `missing`.
    """
    digits = cells.part(pattern)
    return digits.spread(int(text) / scale if text and int(text) != missing else np.nan for text in digits.values())


def _longer_gusts(
    hourly: list[tuple[Cells, str]], text: dict[str, Cells], notes: list[Note]
) -> list[tuple[Cells, str]]:
    """Return the cells and patterns of gusts that span several hours, unless there are `hourly` gusts.

    Such a gust cannot be assigned to its true hour, so it is a last resort. The choice is appended to `notes`.
    """
    longer = [
        (text[key], _LONGER_GUST) for key in _OTHER_GUSTS if key in text and text[key].matches(_LONGER_GUST).any()
    ]
    if longer and any(cells.matches(pattern).any() for cells, pattern in hourly):
        notes.append(
            Note.info(
                "multi_hour_gusts",
                "The airport file has hourly gusts, so the gusts that it reports as the maximum of several hours "
                "were not used.",
            )
        )
        return []
    if longer:
        notes.append(
            Note.info(
                "multi_hour_gusts",
                "Each gust in the airport file is the maximum of several hours, and was assigned to the last of "
                "those hours.",
            )
        )
    return longer


def _suspect_value_notes(text: dict[str, Cells], gusts: list[tuple[Cells, str]], times: pd.DatetimeIndex) -> list[Note]:
    """Return a note on the values that NOAA marks as suspect with the quality codes 2 and 6.

    These values are kept, because a real storm also looks suspect. Strong winds or many values make it a warning.
    """
    parts = []
    is_serious = False
    for name in (AIR, SPEED, DIRECTION, GUST, PRESSURE):
        key, pattern, missing, scale = _ISD[name]
        if name == GUST:
            packed = gusts
        elif key in text:
            packed = [(text[key], pattern)]
        else:
            packed = []
        if not packed:
            continue
        values = np.fmax.reduce(
            [_unpack(cells, pattern.replace(_NOT_ERRONEOUS, "[26]"), missing, scale) for cells, pattern in packed]
        )
        if suspect := int((~np.isnan(values)).sum()):
            part = f"{count(suspect, 'value')} of {VARIABLES[name].label.lower()}"
            if name in (SPEED, GUST):
                part += f" (up to {np.nanmax(values):g} m/s, at {times[int(np.nanargmax(values))]:%Y-%m-%d %H:%M} UTC)"
                is_serious |= np.nanmax(values) >= _STRONG_MS
            is_serious |= suspect > 0.02 * len(times)
            parts.append(part)
    if not parts:
        return []
    finding = (
        f"The data provider, NOAA, marks these readings as suspect: {listing(parts)}. The readings are used "
        "unless a quality rule removes them."
    )
    if is_serious:
        return [
            Note.warning(
                "marked_suspect",
                finding,
                "Check these readings before you rely on results that depend on extreme weather.",
            )
        ]
    return [Note.info("marked_suspect", finding)]


def _is_local_time(reports: Cells, times: pd.DatetimeIndex) -> bool:
    """Return whether most timestamps differ from the UTC hour inside their METAR reports.

    The Mesonet can export local time without saying so, but each report keeps its own UTC hour.
    """
    hours = _unpack(reports, r"\s\d\d(?P<hour>\d\d)\d\dZ", missing=-1, scale=1)
    return bool((np.abs(hours - times.hour.to_numpy()) > 0).mean() > 0.5)
