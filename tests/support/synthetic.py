"""Synthetic weather, and synthetic station files in INMET's yearly layout."""

import numpy as np
import pandas as pd
from scipy import signal

from analysis.stations.sun import sun_position

LATITUDE, LONGITUDE = -20.76, -42.86
_HEADERS = {
    "pressure_hpa": "PRESSAO ATMOSFERICA AO NIVEL DA ESTACAO, HORARIA (mB)",
    "radiation_kj": "RADIACAO GLOBAL (Kj/m²)",
    "air_temperature_c": "TEMPERATURA DO AR - BULBO SECO, HORARIA (°C)",
    "relative_humidity_pct": "UMIDADE RELATIVA DO AR, HORARIA (%)",
    "wind_direction_deg": "VENTO, DIREÇÃO HORARIA (gr) (° (gr))",
    "gust_ms": "VENTO, RAJADA MAXIMA (m/s)",
    "wind_speed_ms": "VENTO, VELOCIDADE HORARIA (m/s)",
}


def persistent_noise(rng, hours, correlation=0.97):
    """A stationary standard normal series with this lag-one correlation."""
    shocks = rng.standard_normal(hours) * np.sqrt(1 - correlation**2)
    shocks[0] = rng.standard_normal()
    return signal.lfilter([1], [1, -correlation], shocks)


def weather(year=2021, seed=0):
    rng = np.random.default_rng([seed, year])
    times = pd.date_range(f"{year}-01-01", f"{year}-12-31 23:00", freq="h", tz="UTC")
    sun = sun_position(times - pd.Timedelta(minutes=30), LATITUDE, LONGITUDE)
    height = np.sin(np.radians(sun["elevation_deg"].to_numpy())).clip(0)
    air, east, north, cloud, pressure = (persistent_noise(rng, len(times), 0.93) for _ in range(5))
    speed = 2.2 * np.hypot(east, north)
    columns = {
        "pressure_hpa": 935 + 3 * pressure,
        "irradiance_wm2": 1000 * height * (0.7 + 0.25 * np.tanh(cloud)),
        "air_temperature_c": 19 + 3 * np.cos(2 * np.pi * times.day_of_year / 365) + 7 * height + 2.5 * air,
        "relative_humidity_pct": (75 - 25 * height - 6 * air).clip(15, 100).round(),
        "wind_direction_deg": np.degrees(np.arctan2(east, north)).round() % 360,
        "gust_ms": 1 + speed * rng.uniform(1.5, 2.4, len(times)),
        "wind_speed_ms": speed,
    }
    return pd.DataFrame({name: np.asarray(values) for name, values in columns.items()}, index=times).round(1)


def inmet_file(records, code="Z999", place="SYNTHETIC"):
    metadata = (
        f"REGIAO:;SE\nUF:;MG\nESTACAO:;{place}\nCODIGO (WMO):;{code}\n"
        + f"LATITUDE:;{LATITUDE}\nLONGITUDE:;{LONGITUDE}\n".replace(".", ",")
        + "ALTITUDE:;700\nDATA DE FUNDACAO:;01/01/00\n"
    )
    # INMET leaves the night's radiation blank.
    table = records.assign(radiation_kj=(3.6 * records["irradiance_wm2"]).round(1).replace(0, np.nan))
    table = table[list(_HEADERS)].rename(columns=_HEADERS)
    table.insert(0, "Hora UTC", records.index.strftime("%H%M UTC"))
    table.insert(0, "Data", records.index.strftime("%Y/%m/%d"))
    rows = table.to_csv(sep=";", decimal=",", index=False, lineterminator="\n")
    return (metadata + rows.replace("\n", ";\n")).encode("latin-1")


def station_files(years=1, seed=0, code="Z999"):
    """{name: content} for consecutive years up to 2021."""
    return {f"synthetic_{year}.csv": inmet_file(weather(year, seed), code) for year in range(2022 - years, 2022)}
