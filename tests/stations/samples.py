"""The same synthetic weather, written in each format."""

import functools
import io
import zipfile

import numpy as np
import pandas as pd
from openpyxl import Workbook

from analysis import stations
from analysis.stations.inputs import ReadOptions
from tests.support import synthetic
from tests.support.synthetic import LATITUDE, LONGITUDE

AIR, SPEED, DIRECTION, GUST, LIGHT = (
    "air_temperature_c",
    "wind_speed_ms",
    "wind_direction_deg",
    "gust_ms",
    "irradiance_wm2",
)
KNOT_MS = 1852 / 3600
year = functools.cache(synthetic.weather)


def weather(days=3):
    """From 11 January, so that three days reach the 13th and show which comes first."""
    return year().iloc[240 : 240 + 24 * days].copy()


def read(content, name="station.csv", **changes):
    files = content if isinstance(content, dict) else {name: content.encode() if isinstance(content, str) else content}
    return stations.read(
        files, ReadOptions().updated({path.replace("__", "."): value for path, value in changes.items()})
    )


def notes(station):
    return " ".join(station.notes)


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def workbook(*sheets):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _write(above, hours, line, local_h=0):
    rows = (
        line(stamp + pd.Timedelta(hours=local_h), row)
        for stamp, row in zip(hours.index, hours.to_dict("records"), strict=True)
    )
    return (above + "\n" + "\n".join(rows) + "\n").encode()


def bdmep(hours):
    above = (
        f"Nome: SYNTHETIC\nCodigo Estacao: Z999\nLatitude: {LATITUDE}\nLongitude: {LONGITUDE}\nAltitude: 700\n"
        "Periodicidade da Medicao: Horaria\n\nData Medicao;Hora Medicao;"
        "PRESSAO ATMOSFERICA REDUZIDA NIVEL DO MAR, AUT(mB);"
        "TEMPERATURA DA CPU DA ESTACAO(°C);TEMPERATURA DO AR - BULBO SECO, HORARIA(°C);VENTO, VELOCIDADE HORARIA(m/s);"
    )
    return _write(above, hours, lambda t, row: f"{t:%Y-%m-%d;%H%M};1013;null;{row[AIR]};{row[SPEED]};")


def web_table(hours):
    above = '\ufeff"Data";"Hora (UTC)";"Temp. Ins. (C)";"Temp. Max. (C)";"Vel. Vento (m/s)";"Dir. Vento (m/s)"'

    def line(t, row):
        return f'"{t:%d/%m/%Y}";"{t:%H%M}";"{row[AIR]}";"40";"{row[SPEED]}";"{row[DIRECTION]}"'.replace(".", ",")

    return _write(above, hours, line)


def asos(hours):
    def line(t, row):
        return (
            f"ZZZZ,{t:%Y-%m-%d %H:%M},{32 + 1.8 * row[AIR]:.3f},{row[DIRECTION]},{row[SPEED] / KNOT_MS:.4f},30.03,M,M"
        )

    return _write("station,valid,tmpf,drct,sknt,alti,gust,wxcodes", hours.shift(-7, freq="min"), line)


def isd(hours):
    def line(t, row):
        wind, air = f"{row[DIRECTION]:03.0f},1,N,{10 * row[SPEED]:04.0f},1", f"{10 * row[AIR]:+05.0f},1"
        return (
            f'"999","{t:%Y-%m-%dT%H:%M:%S}","{LATITUDE}","{LONGITUDE}","SYNTHETIC, BR","{wind}","{air}","","MET METAR;"'
        )

    return _write('"STATION","DATE","LATITUDE","LONGITUDE","NAME","WND","TMP","OC1","REM"', hours, line)


def epw(hours):
    def line(t, row):
        cells = [t.year, t.month, t.day, t.hour + 1, 0, "?", row[AIR], 99.9, 999, 93500, *[0] * 25]
        cells[13], cells[20], cells[21] = row[LIGHT], row[DIRECTION], row[SPEED]
        return ",".join(map(str, cells))

    above = f"LOCATION,Synthetic,MG,BRA,x,999,{LATITUDE},{LONGITUDE},-3.0,700\nCOMMENTS 1,x\nDATA PERIODS,1,1,Data"
    return _write(above, hours, line, local_h=-4)


def power(hours):
    above = (
        "-BEGIN HEADER-\nNASA/POWER Hourly Data\nDates (month/day/year): 01/11/2021 through 01/13/2021 in LST\n"
        f"Location: Latitude  {LATITUDE}   Longitude {LONGITUDE}\nALLSKY_SFC_SW_DWN  Irradiance (MJ/hr)\n-END HEADER-\n"
        "YEAR,MO,DY,HR,T2M,WS2M,ALLSKY_SFC_SW_DWN"
    )

    def line(t, row):
        return f"{t.year},{t.month},{t.day},{t.hour},{row[AIR]},{row[SPEED]},{0.0036 * row[LIGHT]:.6f}"

    return _write(above, hours, line, local_h=-4)


def open_meteo(hours):
    above = (
        f"latitude,longitude,elevation,utc_offset_seconds\n{LATITUDE},{LONGITUDE},700,-10800\n\n"
        "time,temperature_2m (°C)\n2021-01-11T09:15,20\n\n"
        "time,temperature_2m (°C),wind_speed_80m (km/h),wind_speed_10m (km/h),"
        "pressure_msl (hPa),shortwave_radiation (W/m²)"
    )

    def line(t, row):
        return f"{t:%Y-%m-%dT%H:%M},{row[AIR]},50,{3.6 * row[SPEED]:.2f},1013,{row[LIGHT]}"

    return _write(above, hours, line, local_h=-3) + b"\ntime,temperature_2m_max (C)\n2021-01-11,45\n"


def table(hours):
    above = (
        "Medições\n\nData;Hora (UTC-3);Temp. máx (°C);Temperatura (°C);Vel. vento (km/h);"
        "Direção do vento;Radiação (W/m²)"
    )

    def line(t, row):
        return f"{t:%d/%m/%Y;%H:%M};40;{row[AIR]};{3.6 * row[SPEED]:.2f};{row[DIRECTION]};{row[LIGHT]}".replace(
            ".", ","
        )

    return _write(above, hours, line, local_h=-3)


def spreadsheet(hours):
    rows = [[t.tz_localize(None).normalize(), t.time(), row[AIR], row[SPEED]] for t, row in hours.iterrows()]
    return workbook([["Notes"]], [["Title"], ["Date", "Time (UTC)", "Air temp (°C)", "Wind speed (m/s)"], *rows])


WRITERS = {
    "INMET yearly": synthetic.inmet_file,
    "INMET BDMEP": bdmep,
    "INMET web table": web_table,
    "Iowa Mesonet ASOS": asos,
    "NOAA ISD": isd,
    "EPW": epw,
    "NASA POWER": power,
    "Open-Meteo": open_meteo,
    "table": table,
    "table in a workbook": spreadsheet,
}


def assert_same_weather(station, hours):
    assert list(station.records.index) == list(hours.index)
    for name in (AIR, SPEED, *([LIGHT] if station.has(LIGHT) else [])):
        np.testing.assert_allclose(station.records[name], hours[name], atol=0.02)
