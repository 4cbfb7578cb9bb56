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


def era5(hours):
    def line(t, row):
        east, north = (-row[SPEED] * part(np.radians(row[DIRECTION])) for part in (np.sin, np.cos))
        air = 273.15 + row[AIR]
        return f"{t:%Y-%m-%d %H:%M:%S},{east:.5f},{north:.5f},{air:.2f},{air:.2f},{3600 * row[LIGHT]:.0f},-20.75,317.25"

    return _write("valid_time,u10,v10,d2m,t2m,ssrd,latitude,longitude", hours, line)


def nsrdb(hours):
    above = (
        "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,GHI Units\n"
        f"NSRDB,1,-,{LATITUDE},{LONGITUDE},0,700,-3,w/m2\n"
        "Year,Month,Day,Hour,Minute,Clearsky GHI,GHI,Temperature,Wind Speed"
    )
    return _write(above, hours, lambda t, row: f"{t:%Y,%m,%d,%H,%M},900,{row[LIGHT]},{row[AIR]},{row[SPEED]}", -0.5)


def sam(hours):
    above = (
        f"Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation\n"
        f"IWEC,1,Synthetic,{LATITUDE},{LONGITUDE},-3,700\n"
        "Year,Month,Day,Hour,GHI,DNI,Tdry,Tdew,Wspd"
    )
    return _write(above, hours, lambda t, row: f"{t:%Y,%m,%d,%H},{row[LIGHT]},1,{row[AIR]},9,{row[SPEED]}", -4)


def pvgis(hours):
    above = (
        f"Latitude (decimal degrees):\t{LATITUDE}\nLongitude (decimal degrees):\t{LONGITUDE}\nElevation (m):\t700\n"
        "Radiation database:\tPVGIS-SARAH3\n\nSlope: 0 deg. \nAzimuth: 0 deg. \ntime,G(i),H_sun,T2m,WS10m,Int"
    )
    rows = _write(above, hours, lambda t, row: f"{t:%Y%m%d:%H}11,{row[LIGHT]},9.0,{row[AIR]},{row[SPEED]},0.0", -1)
    return rows + b"\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2024\n"


def lcd(hours):
    above = (
        "STATION,DATE,REPORT_TYPE,DailyAverageDryBulbTemperature,HourlyDryBulbTemperature,HourlyPresentWeatherType,"
        "HourlySeaLevelPressure,HourlyStationPressure,HourlyWindDirection,HourlyWindSpeed"
    )

    def line(t, row):
        return (
            f"999,{t:%Y-%m-%dT%H}:53:00,FM-15,,{32 + 1.8 * row[AIR]:.2f},"
            f"{'TS:7 |TS |' if t.hour == 5 else ''},30.01,27.6,"
            f"{row[DIRECTION] if t.hour else 'VRB'},{row[SPEED] / 0.44704:.3f}"
        )

    return _write(above, hours, line, local_h=-4)


def canada(hours):
    above = (
        '"Longitude (x)","Latitude (y)","Station Name","Climate ID","Date/Time (LST)","Year","Month","Day",'
        '"Time (LST)",'
        '"Temp (°C)","Temp Flag","Wind Dir (10s deg)","Wind Spd (km/h)","Visibility (km)","Wind Chill","Weather"'
    )

    def line(t, row):
        return (
            f"{LONGITUDE},{LATITUDE},SYNTHETIC,999,{t:%Y-%m-%d %H:%M,%Y,%m,%d,%H:%M},{row[AIR]},,{row[DIRECTION] / 10},"
            f"{3.6 * row[SPEED]:.2f},24.1,-3,{'Thunderstorms' if t.hour == 6 else 'NA'}"
        )

    return _write(above, hours, line, local_h=-3)


def meteostat(hours):
    def line(t, row):
        return f"{t:%Y,%m,%d,%H},{row[AIR]},metar,{3.6 * row[SPEED]:.2f},metar,{3.6 * row[GUST]:.2f},1013"

    return _write("year,month,day,hour,temp,temp_source,wspd,wspd_source,wpgt,pres", hours, line)


IN_LOCAL_TIME = {"NOAA LCD": lcd, "Environment Canada": canada}
WRITERS = {
    "ERA5": era5,
    "NSRDB": nsrdb,
    "SAM": sam,
    "PVGIS": pvgis,
    "Meteostat": meteostat,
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
