"""These readers handle weather from models rather than instruments: NASA POWER and ERA5."""

import re
from dataclasses import replace

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.notes import Note
from analysis.stations.formats.heading import Heading
from analysis.stations.formats.layout import Layout, WeatherTable
from analysis.stations.formats.plausibility import telltale_unit
from analysis.stations.formats.preamble import number
from analysis.stations.formats.proposal import Proposal
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import Site, Source, site_at
from analysis.stations.variables import (
    AIR,
    DEW_POINT,
    DIRECTION,
    EAST,
    GUST,
    HUMIDITY,
    IRRADIANCE,
    NORTH,
    PRESSURE,
    SPEED,
)
from analysis.tables.dates import HOUR_S
from analysis.tables.headers import Column
from analysis.tables.sheet import Sheet
from analysis.tables.text import plain

MODELLED = Note.warning(
    "modelled_weather",
    "The weather data comes from a model and was not measured. A model misses calms and gusts, so risks tend to "
    "be underestimated.",
    "Use data from a weather station near the line if there is one.",
)
_POWER = {"t2m": (AIR, "°C"), "rh2m": (HUMIDITY, "%"), "ps": (PRESSURE, "kPa"), "allsky sfc sw dwn": (IRRADIANCE, "")}
_POWER_STAMP = {"year": "year", "month": "mo", "day": "dy", "time": "hr"}
_ERA5 = {
    "i10fg": (GUST, "m/s"),
    "fg10": (GUST, "m/s"),
    "ssrd": (IRRADIANCE, "J/m²"),
    "sp": (PRESSURE, "Pa"),
}
_MODEL_NAMES = re.compile(r"\b(era ?5?|ecmwf|merra ?2?|nasa.power|nsrdb|pvgis|reanalysis)\b")
WIND_HEIGHTS_M = (10, 2, 20, 50, 80, 100, 120, 180)  # In order of preference.


def names_a_model(source: str) -> bool:
    """Return whether the data source that a file states is a weather model."""
    return bool(_MODEL_NAMES.search(plain(source)))


def read_power(sheet: Sheet, options: ReadOptions) -> list[Source]:
    """Read an hourly NASA POWER file, or return an empty list if the sheet is in another format."""
    if not any("nasa/power" in plain(row.cell(0)) for row in sheet.head[:4]):
        return []
    header = next((row for row in sheet.head if {"year", "hr"} <= {plain(cell) for cell in row.cells}), None)
    names = {plain(cell): index for index, cell in enumerate(header.cells)} if header else {}
    if not header or not all(key in names for key in _POWER_STAMP.values()):
        if not any({"doy", "dy", "ann"} & {plain(cell) for cell in row.cells} for row in sheet.head):
            return []  # The file is in another format, and only credits NASA POWER as its source.
        raise InputError(
            f"{sheet.name} contains daily or monthly values, but the studies need hourly values. Download hourly "
            "data from NASA POWER."
        )
    preamble = "\n".join(plain(" ".join(row.cells)) for row in sheet.head if row.line < header.line)

    def stated(pattern: str) -> str:
        """Return what the pattern captures in the lines above the header, or an empty string."""
        match = re.search(pattern, preamble)
        return match[1] if match else ""

    latitude, longitude, altitude = (
        number(stated(key + r" (-?[\d.]+)")) for key in ("latitude", "longitude", "region =")
    )
    height_m = next((height for height in WIND_HEIGHTS_M if f"ws{height}m" in names), None)
    site = grid_point("NASA POWER", latitude, longitude, altitude, height_m)
    columns = _POWER | {f"ws{height_m}m": (SPEED, "m/s"), f"wd{height_m}m": (DIRECTION, "°")}
    radiation_unit = stated(r"allsky sfc sw dwn .*\((.*)\)").replace("/hr", "/m2")
    variables = {
        name: Column(names[key], unit or radiation_unit) for key, (name, unit) in columns.items() if key in names
    }
    # POWER's local solar time is that of the 15° band around the point.
    solar_offset_h = None if site.longitude_deg is None else round(site.longitude_deg / 15)
    stamp = {role: names[key] for role, key in _POWER_STAMP.items()}
    layout = Layout(
        header,
        stamp,
        variables,
        0 if " in utc" in preamble else solar_offset_h,
        stamp_at="start",
        energy_period_s=HOUR_S,
    )
    return [modelled_source(sheet, "NASA POWER", site, WeatherTable(sheet, layout, options))]


def propose_era5(heading: Heading, guessed: Proposal) -> Proposal | None:
    """Return how to read an ERA5 point series, or None if the table is in another format.

    The Climate Data Store gives UTC times, SI units, and radiation as the energy of the preceding hour.
    """
    names = heading.names
    is_from_store = "valid time" in names and {"t2m", "d2m", "u10", "v10", "u100", *_ERA5} & names.keys()
    if not is_from_store and not ({"u10", "v10", "t2m"} <= names.keys() or "ssrd" in names):
        return None
    known = {}
    for name, role in (("t2m", AIR), ("d2m", DEW_POINT)):  # People often turn these into Celsius, under the same name.
        is_celsius = name in names and (heading.numbers(names[name]) < 100).any()
        known[name] = (role, "°C" if is_celsius else "K")
    if height_m := next((height for height in (10, 100) if {f"u{height}", f"v{height}"} <= names.keys()), None):
        known |= {f"u{height_m}": (EAST, "m/s"), f"v{height_m}": (NORTH, "m/s")}
    known |= _ERA5
    if "sp" in names:
        known["sp"] = (PRESSURE, telltale_unit(PRESSURE, heading.numbers(names["sp"])) or "Pa")
    if "ssrd" in names:
        known["ssrd"] = (IRRADIANCE, _era5_radiation_unit(heading.numbers(names["ssrd"])))
    proposal = guessed.known_as(
        "ERA5",
        heading,
        known,
        site=guessed.site.filled_from(Site(name="ERA5")),
        clock_offset_h=0 if is_from_store else None,
        energy_period_s=HOUR_S,
        notes=(MODELLED,),
    )
    if "ssrd" in names and proposal.columns[IRRADIANCE].unit == "W/m²":
        return proposal.with_guess(
            IRRADIANCE,
            "The values in the column 'ssrd' are too small to be in ERA5's usual unit, J/m². They are assumed to "
            "have been converted to W/m².",
        )
    return proposal


def _era5_radiation_unit(values: Array) -> str:
    """Return the unit of `ssrd`, which people often convert under the same name, or an empty string if it is unclear.

    The brightest hour has millions of J/m², hundreds of W/m², thousands of kJ/m² or a few MJ/m².
    """
    peak = values.max(initial=0)
    if peak > 5000 or peak < 0.01:  # Darkness is zero in every unit.
        return "J/m²"
    return "W/m²" if 20 < peak <= 1400 else ""


def grid_point(
    provider: str, latitude: float | None, longitude: float | None, altitude: float | None, height_m: float | None
) -> Site:
    """Return the site of a model's grid point, with its coordinates as its code. `height_m` is that of the wind."""
    code = "" if latitude is None or longitude is None else f"{latitude:.2f}, {longitude:.2f}"
    return replace(site_at(code, provider, latitude, longitude, altitude), anemometer_height_m=height_m)


def modelled_source(sheet: Sheet, kind: str, site: Site, table: WeatherTable) -> Source:
    """Return the table as a source of the format `kind`, with the warning that its weather is modelled."""
    observations = table.observations()
    return Source(sheet.name, kind, site, observations, (*table.notes, MODELLED))
