"""Stations as weather services export them: NOAA's LCD, Environment Canada and Meteostat."""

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
    """Local Climatological Data, in local standard time. Only the pressure shows whether its units are metric."""
    names = heading.names
    if not {"hourlydrybulbtemperature", "hourlydrybulbtempf"} & names.keys():
        return None
    pressures = [value for name in _LCD_PRESSURES if name in names for value in heading.numbers(names[name])]
    air, speed, pressure = "", "", ""
    if pressures:
        air, speed, pressure = ("°F", "mph", "inHg") if np.median(pressures) < 40 else ("°C", "m/s", "hPa")
    known = {
        "hourlydrybulbtemperature": (AIR, air),
        "hourlydrybulbtempf": (AIR, "°F"),
        "hourlywindspeed": (SPEED, speed),
        "hourlywindgustspeed": (GUST, speed),
        "hourlywinddirection": (DIRECTION, "°"),
        "hourlystationpressure": (PRESSURE, pressure),
        "hourlyrelativehumidity": (HUMIDITY, "%"),
    }
    weather = names.get("hourlypresentweathertype", names.get("hourlyprsentweathertype"))
    thunder = None if weather is None else (weather, "TS")
    return guessed.known_as("NOAA LCD", heading, known, is_local_time=True, thunder=thunder, is_airport=True)


def propose_canada(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Its headers state every unit. Stamps are in local standard time unless they say UTC."""
    if not {"wind dir (10s deg)", "dir. du vent (10s deg)"} & heading.names.keys():
        return None
    weather = heading.names.get("weather", heading.names.get("temps"))
    thunder = None if weather is None else (weather, "(?i)thunder|orage")
    known = {"vit. du vent (km/h)": (SPEED, "km/h")}
    return guessed.known_as("Environment Canada", heading, known, is_local_time=True, thunder=thunder, is_airport=True)


def propose_meteostat(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Its bulk files, which give the date in parts, are in UTC. An export may be in any zone."""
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
                "gaps_modelled", "Meteostat may fill a station's gaps from a model, which misses calms and gusts."
            ),
        ),
    )
