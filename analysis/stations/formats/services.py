"""These functions recognise the exports of weather services: NOAA LCD, Environment Canada, KNMI and Meteostat."""

from dataclasses import replace

import numpy as np

from analysis.notes import Note
from analysis.stations import humidity
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.proposal import Proposal
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, IRRADIANCE, PRESSURE, SPEED, THUNDER
from analysis.tables.dates import HOUR_S
from analysis.tables.headers import Column

_LCD_PRESSURES = ("hourlystationpressure", "hourlyaltimetersetting", "hourlysealevelpressure")
_METEOSTAT_SPEED_UNITS = {"°C": "km/h", "°F": "mph", "K": ""}
_KNMI = {
    "dd": (DIRECTION, "°"),
    "ff": (SPEED, "0.1 m/s"),
    "fh": (SPEED, "0.1 m/s"),  # The hour's mean comes last, so that it replaces the mean of the last 10 minutes.
    "fx": (GUST, "0.1 m/s"),
    "t": (AIR, "0.1 °C"),
    "q": (IRRADIANCE, "J/cm²"),
    "u": (HUMIDITY, "%"),
    "o": (THUNDER, ""),
    "p": ("", ""),  # At sea level.
    "rh": ("", ""),  # Rain.
    "vv": ("", ""),  # Visibility.
    "t10n": ("", ""),  # The lowest temperature near the ground.
    "td": ("", ""),
}
_MIN_SAMPLE = 15


def propose_lcd(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read NOAA's Local Climatological Data, or None if the table is in another format.

    The timestamps are in local standard time. Only the pressure shows whether the units are metric.
    """
    names = heading.names
    if not {"hourlydrybulbtemperature", "hourlydrybulbtempf"} & names.keys():
        return None
    pressures = [value for name in _LCD_PRESSURES if name in names for value in heading.numbers(names[name])]
    if not pressures:
        units = ("", "", "")
    elif np.median(pressures) < 40:
        units = ("°F", "mph", "inHg")
    else:
        units = ("°C", "m/s", "hPa")
    air_unit, speed_unit, pressure_unit = units
    known = {
        "hourlydrybulbtemperature": (AIR, air_unit),
        "hourlydrybulbtempf": (AIR, "°F"),
        "hourlywindspeed": (SPEED, speed_unit),
        "hourlywindgustspeed": (GUST, speed_unit),
        "hourlywinddirection": (DIRECTION, "°"),
        "hourlystationpressure": (PRESSURE, pressure_unit),
        "hourlyrelativehumidity": (HUMIDITY, "%"),
    }
    weather = names.get("hourlypresentweathertype", names.get("hourlyprsentweathertype"))
    thunder = None if weather is None else (weather, "TS")
    return guessed.known_as("NOAA LCD", heading, known, is_local_time=True, thunder=thunder, is_airport=True)


def propose_canada(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read an Environment Canada file, or None if the table is in another format.

    The headers state every unit. The timestamps are in local standard time unless they say UTC.
    """
    if not {"wind dir (10s deg)", "dir. du vent (10s deg)"} & heading.names.keys():
        return None
    weather = heading.names.get("weather", heading.names.get("temps"))
    thunder = None if weather is None else (weather, "(?i)thunder|orage")
    known = {"vit. du vent (km/h)": (SPEED, "km/h")}
    return guessed.known_as("Environment Canada", heading, known, is_local_time=True, thunder=thunder, is_airport=True)


def propose_knmi(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read an hourly file of the Dutch weather service, KNMI, or None if the table is in another format.

    The timestamps are in UTC, and all values are whole numbers. A column with decimals was converted by someone else.
    """
    names = heading.names
    if not ({"stn", "# stn", "#stn"} & names.keys() and "yyyymmdd" in names and {"hh", "h"} & names.keys()):
        return None
    known = {
        name: (role, "" if (heading.numbers(names[name]) % 1).any() else unit)
        for name, (role, unit) in _KNMI.items()
        if name in names
    }
    proposal = guessed.known_as("KNMI", heading, known, clock_offset_h=0, energy_period_s=HOUR_S)
    return replace(proposal, columns={**proposal.columns, "time": Column(names["hh" if "hh" in names else "h"])})


def propose_meteostat(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read a Meteostat file, or None if the table is in another format.

    Bulk files, which give the date in separate columns, are in UTC. An export may be in any time zone, and it has
    the same headers whether its units are metric, imperial or scientific.
    """
    if (
        not {"temp", "wspd"} <= heading.names.keys()
        or not {"wpgt", "coco", "tsun", "temp source"} & heading.names.keys()
    ):
        return None
    air_unit = _meteostat_temperature_unit(heading)
    speed_unit = _METEOSTAT_SPEED_UNITS[air_unit]
    known = {
        "temp": (AIR, air_unit),
        "rhum": (HUMIDITY, "%"),
        "wdir": (DIRECTION, "°"),
        "wspd": (SPEED, speed_unit),
        "wpgt": (GUST, speed_unit),
        "pres": ("", ""),  # At sea level.
    }
    proposal = guessed.known_as(
        "Meteostat",
        heading,
        known,
        clock_offset_h=0 if "year" in heading.names else None,
        notes=(
            Note.info(
                "gaps_modelled",
                "The data provider, Meteostat, may have filled gaps in the station's record from a weather "
                "model, which misses calms and gusts.",
            ),
        ),
    )
    if air_unit == "°F":
        return proposal.with_guess(
            AIR,
            "Meteostat does not state its units, and the temperatures in this file suggest imperial units. "
            "Temperatures are assumed to be in °F, and wind speeds in mph.",
        )
    return proposal


def _meteostat_temperature_unit(heading: Heading) -> str:
    """Return the temperature unit that a Meteostat file's values show. A winter in °F looks like a summer in °C."""
    temperatures = heading.numbers(heading.names["temp"]).clip(-1000, 1000)
    if not temperatures.size:
        return "°C"
    if np.median(temperatures) > 200:
        return "K"
    if np.quantile(temperatures, 0.9) > 52:
        return "°F"
    if {"dwpt", "rhum"} <= heading.names.keys():
        rows = np.array([heading.aligned_numbers(heading.names[name]) for name in ("temp", "dwpt", "rhum")])
        air, dew_point, stated_pct = rows[:, ~np.isnan(rows).any(axis=0)]
        if air.size:
            # The stated humidity follows from the temperature and the dew point only in the right unit.
            celsius_error = np.abs(humidity.from_dew_point(air, dew_point) - stated_pct).mean()
            as_fahrenheit_pct = humidity.from_dew_point((air - 32) / 1.8, (dew_point - 32) / 1.8)
            fahrenheit_error = np.abs(as_fahrenheit_pct - stated_pct).mean()
            if 2 * min(celsius_error, fahrenheit_error) < max(celsius_error, fahrenheit_error):
                return "°C" if celsius_error < fahrenheit_error else "°F"
            if np.quantile(dew_point, 0.9) > 35:  # The highest dew point on record is about 35 °C.
                return "°F"
    # Meteostat stores tenths of °C. Converted to °F, they reach only five of every nine tenths of a degree.
    distinct = np.unique(temperatures)
    converted_back = ((distinct - 32) / 1.8).round(1) * 1.8 + 32
    is_converted = distinct.size >= _MIN_SAMPLE and (np.abs(converted_back - distinct) < 0.051).all()
    return "°F" if is_converted else "°C"
