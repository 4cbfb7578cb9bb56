"""Compare the hourly rating with a transient heat balance on three records of one-minute weather.

The line is Grosbeak at 60 °C on a bent route. The transient is written here from the equations of Electra 144, and
takes the real angle of attack at every wind speed. The benchmark needs ../shared/stations/minute.
"""

import numpy as np
import pandas as pd

import linerisk
from analysis import conductors
from analysis.thermal.resistance import direct_current, resistance_ohm_m
from analysis.thermal.transient import heat_capacity
from benchmarks.measure import Row
from tests.support.shared import SHARED

FOLDER = SHARED / "stations" / "minute"
# Each record's latitude, longitude, altitude in m, and the UTC offset of its times in hours.
PLACES = {"brasilia": (-15.6, -47.7, 1023, 0), "viikki": (60.2, 25.0, 10, 0), "cleveland": (41.5, -81.6, 200, -4)}
BEARINGS_DEG = np.array([55, 60, 65, 70, 80, 90, 95, 125])
DESIGN_C = 60
RISKS = (0.01, 0.05, 0.15)
_CURRENTS_A = np.arange(440.0, 761, 20)
_LONGEST_GAP_MINUTES = 5
_PIECE_MINUTES = 360
_WARM_UP_MINUTES = 60
_STEPS_A_MINUTE = 2


def run():
    """Yield the transient rating of each record, and the errors of the hourly rating."""
    if not FOLDER.is_dir():
        return
    for name, place in PLACES.items():
        minutes = read(name)
        transient_a = transient_ratings_a(minutes, altitude_m=place[2])
        line = hourly_line(minutes, *place)
        yield Row(f"{name.title()}: transient rating at 5 % risk", transient_a[0.05], "A")
        for angle_deg, risks in ((15, RISKS), (0, (0.05,))):
            for risk in risks:
                settings = {"rating.weather.min_attack_angle_deg": angle_deg, "rating.risk": risk}
                rating_a = line.updated(settings).result("rating").figures["rating"].value
                goal = {"at_least": -3, "at_most": 3} if (angle_deg, risk) == (15, 0.05) else {}
                what = f"Error of the hourly rating at {100 * risk:g} % risk, with a minimum angle of {angle_deg}°"
                yield Row(what, 100 * (rating_a / transient_a[risk] - 1), "%", **goal)


def read(name):
    """Return a record with a row for every minute. A short gap repeats the last reading, and a long one is NaN."""
    minutes = pd.read_csv(FOLDER / f"{name}.csv.xz", index_col="time", parse_dates=True)
    return minutes[~minutes.index.duplicated()].sort_index().asfreq("min").ffill(limit=_LONGEST_GAP_MINUTES)


def hourly_line(minutes, latitude_deg, longitude_deg, altitude_m, utc_offset_h):
    """Return the line with the record that a weather station would keep: the wind of each hour's last ten minutes."""
    radians = np.radians(minutes["direction_deg"])
    parts = minutes.assign(east=minutes["speed_ms"] * np.sin(radians), north=minutes["speed_ms"] * np.cos(radians))
    last_ten = parts.rolling(10).mean()[minutes.index.minute == 0]
    hours = pd.DataFrame(
        {
            "Wind speed (m/s)": last_ten["speed_ms"],
            "Wind direction (°)": np.degrees(np.arctan2(last_ten["east"], last_ten["north"])) % 360,
            "Air temperature (°C)": last_ten["air_c"],
            "Irradiance (W/m²)": minutes["sun_wm2"].clip(0).rolling(60).mean(),
        }
    ).dropna()
    hours.index = (hours.index - pd.Timedelta(hours=utc_offset_h)).strftime("%Y-%m-%dT%H:%MZ")
    facts = {
        "line.conductor_choice.name": "Grosbeak",
        "line.max_temperature_c": DESIGN_C,
        "line.stretches": [{"towers": 1, "azimuth_deg": int(bearing)} for bearing in BEARINGS_DEG],
        "rating.current_a": 500,
    }
    files = {"hours.csv": hours.round(2).to_csv(index_label="Time (UTC)").encode()}
    position = {"latitude_deg": latitude_deg, "longitude_deg": longitude_deg, "altitude_m": altitude_m}
    return linerisk.new(facts).with_station(files, **position)


def transient_ratings_a(minutes, altitude_m):
    """Return, for each risk, the constant current at which the hottest span is too hot in that share of the minutes.

    The record is cut into pieces that are integrated side by side, each after an hour's warm-up.
    """
    conductor = conductors.get("Grosbeak")
    is_settled = minutes.notna().all(axis=1).rolling(_WARM_UP_MINUTES).min().to_numpy() == 1
    starts = np.arange(0, len(minutes), _PIECE_MINUTES)
    rows = starts + np.arange(-_WARM_UP_MINUTES, _PIECE_MINUTES)[:, None]
    is_counted = (rows >= starts) & (rows < len(minutes)) & is_settled[rows.clip(0, len(minutes) - 1)]
    readings = minutes[["speed_ms", "direction_deg", "air_c", "sun_wm2"]].ffill().bfill().to_numpy()
    direct_squared = direct_current(conductor, _CURRENTS_A)[:, None, None] ** 2
    conductor_c = np.full((len(_CURRENTS_A), len(BEARINGS_DEG), len(starts)), float(DESIGN_C))
    too_hot = np.zeros(len(_CURRENTS_A))
    for minute, counted in zip(rows.clip(0, len(minutes) - 1), is_counted, strict=True):
        speed_ms, direction_deg, air_c, sun_wm2 = readings[minute].T
        sine = np.abs(np.sin(np.radians(direction_deg - BEARINGS_DEG[:, None])))
        oblique = 0.42 + np.where(sine <= np.sin(np.radians(24)), 0.68 * sine**1.08, 0.58 * sine**0.9)
        for _ in range(_STEPS_A_MINUTE):
            heating_wm = direct_squared * resistance_ohm_m(conductor, conductor_c)
            heating_wm += conductor.absorptivity * conductor.diameter_m * sun_wm2.clip(0)
            cooling_wm = _cooling_wm(conductor, conductor_c, air_c, speed_ms, oblique, altitude_m)
            conductor_c += 60 / _STEPS_A_MINUTE * (heating_wm - cooling_wm) / heat_capacity(conductor, conductor_c)
        too_hot += (conductor_c.max(axis=1) > DESIGN_C)[:, counted].sum(axis=1)
    shares = (too_hot / is_counted.sum()).clip(1e-9)
    return {risk: float(np.interp(np.log(risk), np.log(shares), _CURRENTS_A)) for risk in RISKS}


def _cooling_wm(conductor, conductor_c, air_c, speed_ms, oblique, altitude_m):
    """Return convection plus radiation in W/m (Furtado 2008, eqs. 2.14 to 2.24). `oblique` is the angle's factor."""
    diameter_m = conductor.diameter_m
    rise_k = conductor_c - air_c
    film_c = (conductor_c + air_c) / 2
    viscosity_m2s = 1.32e-5 + 9.5e-8 * film_c
    reynolds = np.exp(-1.16e-4 * altitude_m) * speed_ms * diameter_m / viscosity_m2s
    # Grosbeak's surface roughness is above 0.05.
    forced = oblique * np.where(reynolds < 2650, 0.641 * reynolds**0.471, 0.048 * reynolds**0.8)
    rayleigh = diameter_m**3 * 9.807 * np.abs(rise_k) / ((film_c + 273) * viscosity_m2s**2) * (0.715 - 2.5e-4 * film_c)
    natural = np.where(rayleigh < 1e4, 0.85 * rayleigh**0.188, 0.48 * rayleigh**0.25)
    convection_wm = np.pi * (2.42e-2 + 7.2e-5 * film_c) * rise_k * np.maximum(forced, natural)
    fourth_powers = (conductor_c + 273.15) ** 4 - (air_c + 273.15) ** 4
    return convection_wm + np.pi * diameter_m * conductor.emissivity * 5.6704e-8 * fourth_powers
