"""INMET's yearly files, in their three layouts."""

import io

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.stations.station import COLUMNS, Station
from analysis.tables.numbers import readings
from analysis.tables.text import plain, to_utf8

_METADATA_LINES = 8
_KJ_PER_WH = 3.6
_HEADERS = {
    "temperatura do ar": "air_temperature_c",
    "vento, velocidade": "wind_speed_ms",
    "vento, direcao": "wind_direction_deg",
    "vento, rajada": "gust_ms",
    "radiacao global": "irradiance_wm2",
    "pressao atmosferica ao nivel da estacao": "pressure_hpa",
    "umidade relativa do ar": "relative_humidity_pct",
}
_UTC_OFFSETS_H = {"AC": -5, "AM": -4, "MS": -4, "MT": -4, "RO": -4, "RR": -4}


def read_yearly(name: str, data: bytes) -> Station:
    text = to_utf8(name, data).decode()
    metadata = [line.partition(";")[2].strip() for line in text.splitlines()[:_METADATA_LINES]]
    if "CODIGO (WMO):" not in text[:500]:
        raise InputError(f"{name} is not an INMET yearly file. Download one from INMET's historical data.")
    _, state, place, code, *position, _ = metadata
    latitude, longitude, altitude = (readings(value).get(",") for value in position)
    table = pd.read_csv(io.StringIO(text), sep=";", decimal=",", skiprows=_METADATA_LINES, na_values=["-9999"])
    day, hour = (table.iloc[:, column].str.replace(r"\D", "", regex=True) for column in (0, 1))
    table.index = pd.DatetimeIndex(pd.to_datetime(day + hour, format="%Y%m%d%H%M", utc=True), name="time_utc")
    found = {header: column for header in table for start, column in _HEADERS.items() if start in plain(str(header))}
    records = table.rename(columns=found).reindex(columns=COLUMNS, fill_value=np.nan).astype(float)
    records["irradiance_wm2"] /= _KJ_PER_WH
    return Station(f"{place.title()} ({code})", records, latitude, longitude, altitude, _UTC_OFFSETS_H.get(state, -3))
