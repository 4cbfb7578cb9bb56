"""These functions recognise weather for solar studies: NREL's NSRDB and SAM, and the European Commission's PVGIS."""

import re
from dataclasses import replace
from itertools import pairwise

from analysis.notes import Note
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.modelled import MODELLED, grid_point, names_a_model
from analysis.stations.formats.preamble import number
from analysis.stations.formats.proposal import Proposal
from analysis.stations.source import within
from analysis.stations.variables import AIR, DIRECTION, HUMIDITY, IRRADIANCE, PRESSURE, SPEED
from analysis.tables.text import plain

_SAM = {
    name: role_and_unit
    for names, role_and_unit in {
        ("tdry", "temperature"): (AIR, "°C"),
        ("wspd", "wind speed"): (SPEED, "m/s"),
        ("wdir", "wind direction"): (DIRECTION, "°"),
        ("gh", "ghi"): (IRRADIANCE, "W/m²"),
        ("pres", "pressure"): (PRESSURE, "hPa"),
        ("rh", "relative humidity"): (HUMIDITY, "%"),
    }.items()
    for name in names
}
_NSRDB_WIND_M = 2.0
_PVGIS = {
    "t2m": (AIR, "°C"),
    "rh": (HUMIDITY, "%"),
    "ws10m": (SPEED, "m/s"),
    "wd10m": (DIRECTION, "°"),
    "sp": (PRESSURE, "Pa"),
    "g(h)": (IRRADIANCE, "W/m²"),
}


def propose_nsrdb(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read an NSRDB or SAM file, or None if the table is in another format.

    Two rows above the header describe the site. Their `Time Zone` is that of the timestamps, which may be UTC.
    """
    if not {"year", "month", "day", "hour"} <= heading.names.keys():
        return None
    pairs = (
        {plain(key): values.cell(index) for index, key in enumerate(keys.cells)}
        for keys, values in pairwise(heading.above)
    )
    if not (facts := next((pair for pair in pairs if {"latitude", "longitude", "time zone"} <= pair.keys()), None)):
        return None
    is_nsrdb = "nsrdb" in plain(facts.get("source", ""))
    latitude, longitude, altitude, clock_h, local_h = (
        number(facts.get(key, "")) for key in ("latitude", "longitude", "elevation", "time zone", "local time zone")
    )
    site = grid_point(
        "NSRDB" if is_nsrdb else facts.get("city", "").strip("-") or "SAM",
        latitude,
        longitude,
        altitude,
        _NSRDB_WIND_M if is_nsrdb else None,
    )
    if local_h is None:
        local_h = clock_h or None  # Timestamps in UTC say nothing about the local time.
    known = {name: (role, facts.get(f"{name} units") or unit) for name, (role, unit) in _SAM.items()}
    # Without minutes, SAM's hours run from 0 to 23 and name the hour's start.
    marks_start = "minute" not in heading.names and 24 not in heading.numbers(heading.names["hour"])
    return guessed.known_as(
        "NSRDB" if is_nsrdb else "SAM",
        heading,
        known,
        site=replace(site, utc_offset_h=within(local_h, -12, 14)),
        clock_offset_h=within(clock_h, -12, 14),
        stamp_at="start" if marks_start else "end",
        may_be_typical=True,
        notes=(MODELLED,) if is_nsrdb or names_a_model(facts.get("source", "")) else (),
    )


def propose_pvgis(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read a PVGIS typical year or hourly series, or None if the table is in another format.

    The timestamps are in UTC. Each row is a sample from within the hour that its timestamp starts.
    """
    clock = heading.names.get("time(utc)", heading.names.get("time"))
    if (
        clock is None
        or "t2m" not in heading.names
        or not re.fullmatch(r"\d{8}:\d{4}", "".join(heading.cells(clock)[:1]))
    ):
        return None
    is_flat = any(re.match(r"slope\W+0 deg", plain(line)) for line in heading.preamble)
    known = _PVGIS | {"g(i)": (IRRADIANCE if is_flat else "", "W/m²")}
    notes: list[Note] = [MODELLED]
    if "g(h)" not in heading.names and not (is_flat and "g(i)" in heading.names):
        notes.append(
            Note.info(
                "irradiance_not_horizontal",
                "No irradiance was read from the PVGIS file, because the file does not give the total irradiance "
                "on a horizontal plane.",
                "Download the file again with a slope of 0° and without separate radiation components.",
            )
        )
    site = guessed.site
    return guessed.known_as(
        "PVGIS",
        heading,
        known,
        site=grid_point("PVGIS", site.latitude_deg, site.longitude_deg, site.altitude_m, None),
        clock_offset_h=0,
        stamp_at="within",
        may_be_typical=True,
        notes=tuple(notes),
    )
