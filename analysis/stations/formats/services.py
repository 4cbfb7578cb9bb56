"""These functions recognise the exports of three weather services: NOAA LCD, Environment Canada and Meteostat."""

import numpy as np

from analysis.notes import Note
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.proposal import Proposal
from analysis.stations.variables import AIR, DIRECTION, GUST, HUMIDITY, PRESSURE, SPEED

_LCD_PRESSURES = ("hourlystationpressure", "hourlyaltimetersetting", "hourlysealevelpressure")
_METEOSTAT = {
    "temp": (AIR, "°C"),
    "rhum": (HUMIDITY, "%"),
    "wdir": (DIRECTION, "°"),
    "wspd": (SPEED, "km/h"),
    "wpgt": (GUST, "km/h"),
    "pres": ("", ""),  # At sea level.
}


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


def propose_meteostat(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read a Meteostat file, or None if the table is in another format.

    Bulk files, which give the date in separate columns, are in UTC. An export may be in any time zone.
    """
    if (
        not {"temp", "wspd"} <= heading.names.keys()
        or not {"wpgt", "coco", "tsun", "temp source"} & heading.names.keys()
    ):
        return None
    return guessed.known_as(
        "Meteostat",
        heading,
        _METEOSTAT,
        clock_offset_h=0 if "year" in heading.names else None,
        notes=(
            Note.info(
                "gaps_modelled",
                "The data provider, Meteostat, may have filled gaps in the station's record from a weather "
                "model, which misses calms and gusts.",
            ),
        ),
    )
