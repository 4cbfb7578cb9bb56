"""These functions summarise a record: its coverage, wind rose, daily and seasonal cycles, and distributions."""

import calendar
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.formatting import count
from analysis.results import Estimate, KeyFigure
from analysis.stations.station import Station
from analysis.stations.variables import AIR, DIRECTION, GUST, HOURS_A_YEAR, IRRADIANCE, SPEED, THUNDER, VARIABLES

MONTHS = list(calendar.month_abbr[1:])
# Twelve sectors, since airports report every 10° and sixteen would hold unequal numbers of those.
SECTOR_DEG = 30
_SPEED_EDGES_MS = (1, 2, 4, 6)
_BAR_WIDTHS = {AIR: 1, SPEED: 0.5, DIRECTION: 10, GUST: 1, IRRADIANCE: 50}
_MAX_BARS = 200


@dataclass(frozen=True, eq=False)
class Histogram:
    """A histogram has bin edges and, for each bin, its share of the hours that have a reading."""

    edges: Array
    shares: Array


def recorded(station: Station) -> list[str]:
    """Return the names of the variables for which the station has at least one reading."""
    return [name for name in VARIABLES if station.has(name)]


def key_figures(station: Station) -> tuple[KeyFigure, ...]:
    """Return the record's length, share of calms, highest temperature and highest wind, where it has the data."""
    records = station.records
    length = station.usable_hours / HOURS_A_YEAR
    unit = "years"
    if length < 0.95:
        length = station.usable_hours / 24
        unit = "days"
    figures = [KeyFigure("usable_record", "Usable record", Estimate(length), unit, count(station.usable_hours, "hour"))]
    if station.has(SPEED):
        calm_share = float((records[SPEED].dropna() == 0).mean())
        detail = f"mean wind {records[SPEED].mean():.1f} m/s"
        figures.append(KeyFigure("calm", "Calm (no wind)", Estimate(calm_share), "of hours;", detail, kind="share"))
    if station.has(AIR):
        detail = f"mean {records[AIR].mean():.1f} °C"
        figures.append(KeyFigure("hottest_hour", "Highest air temperature", Estimate(records[AIR].max()), "°C", detail))
    if station.has(GUST):
        figures.append(_highest_wind(station, GUST, "Highest gust"))
    elif station.has(SPEED):
        figures.append(_highest_wind(station, SPEED, "Highest wind speed"))
    return tuple(figures)


def _highest_wind(station: Station, name: str, label: str) -> KeyFigure:
    """Return the maximum of the wind variable `name` with its date, or only its month in a typical year."""
    speeds_ms = station.records[name]
    when = speeds_ms.idxmax()
    detail = f"on {when:%d %b %Y}".replace("on 0", "on ")
    if station.is_typical_year:
        detail = f"in {when:%B}"
    return KeyFigure("highest_wind", label, Estimate(speeds_ms.max()), "m/s", detail)


def coverage_by_month(station: Station) -> pd.DataFrame:
    """Return, for each UTC month of the record, the share of its hours in which each variable has a reading."""
    present = _present(station)
    # A typical year ends at local midnight, a few hours into the next UTC year.
    stamps = station.local_times if station.is_typical_year else pd.DatetimeIndex(present.index).tz_localize(None)
    shares = present.groupby(stamps.to_period("M")).mean()
    return shares.reindex(pd.period_range(shares.index[0], shares.index[-1]), fill_value=0.0)


def coverage_by_year(station: Station) -> pd.DataFrame:
    """Return the percentage of each whole calendar year with a reading, so that a partial year is visible."""
    present = _present(station)
    stamps = station.local_times if station.is_typical_year else pd.DatetimeIndex(present.index)
    hours = present.groupby(stamps.year).sum()
    hours = hours.reindex(range(hours.index[0], hours.index[-1] + 1), fill_value=0)
    shares = hours.div([24 * (365 + calendar.isleap(year)) / 100 for year in hours.index], axis=0)
    table = shares.rename(columns=lambda name: f"{VARIABLES[name].label} (%)")
    years = ["Typical"] * len(table) if station.is_typical_year else table.index.astype(str)
    return table.set_axis(pd.Index(years, name="Year")).reset_index()


def wind_rose(station: Station) -> pd.DataFrame:
    """Return the shares of hours by wind direction (rows, in degrees) and speed class (columns, in m/s).

    The direction is the one that the wind blows from. The shares are of all hours with a wind speed, calms included.
    """
    speed_ms, direction_deg = (station.records[name].to_numpy() for name in (SPEED, DIRECTION))
    blowing = (speed_ms > 0) & ~np.isnan(direction_deg)
    sectors = ((direction_deg[blowing] + SECTOR_DEG / 2) // SECTOR_DEG % (360 // SECTOR_DEG)).astype(int)
    hours = np.zeros((360 // SECTOR_DEG, len(_SPEED_EDGES_MS) + 1))
    np.add.at(hours, (sectors, np.digitize(speed_ms[blowing], _SPEED_EDGES_MS)), 1)
    between = (f"{low}–{high}" for low, high in pairwise(_SPEED_EDGES_MS))
    classes = [f"< {_SPEED_EDGES_MS[0]}", *between, f"≥ {_SPEED_EDGES_MS[-1]}"]
    return pd.DataFrame(hours / max(1, (~np.isnan(speed_ms)).sum()), range(0, 360, SECTOR_DEG), classes)


def share_along(station: Station, azimuth_deg: float, within_deg: float = 30) -> float:
    """Return the share of hours in which the wind blows within `within_deg` of the line, and so cools it little.

    The share is of all hours with a wind speed, calms included.
    """
    winds = station.records.loc[station.records[SPEED].notna(), [SPEED, DIRECTION]]
    off_axis_deg = ((winds[DIRECTION] - azimuth_deg + 90) % 180 - 90).abs()
    return float(((winds[SPEED] > 0) & (off_axis_deg <= within_deg)).mean())


def month_by_hour(station: Station, name: str, *, calms: bool = False) -> pd.DataFrame:
    """Return a variable's mean by local hour (rows, by the hour's start) and month (columns).

    With `calms`, return the share of readings that are zero.
    """
    values = station.records[name]
    if calms:
        values = (values == 0).astype(float).where(values.notna())
    means = values.groupby([station.local_times.hour, station.local_times.month]).mean().unstack()
    return means.reindex(index=range(24), columns=range(1, 13)).set_axis(MONTHS, axis=1)


def histogram(station: Station, name: str) -> Histogram:
    """Return the distribution of a variable. Zero irradiance is left out, because the nights would dominate."""
    values = station.records[name].dropna().to_numpy()
    if name == IRRADIANCE and (values > 0).any():
        values = values[values > 0]
    if name == DIRECTION:
        values = values % 360
    width = max(_BAR_WIDTHS.get(name, 2), np.ptp(values) / _MAX_BARS)
    edges = width * np.arange(values.min() // width, values.max() // width + 2)
    return Histogram(edges, np.histogram(values, edges)[0] / len(values))


def statistics(station: Station) -> pd.DataFrame:
    """Return the count, mean, extremes and percentiles of each variable except wind direction and thunder."""
    names = [name for name in recorded(station) if name not in (DIRECTION, THUNDER)]
    rows = []
    for name in names:
        values = station.records[name].dropna().to_numpy()
        rows.append(
            (VARIABLES[name].heading, len(values), values.mean(), *np.quantile(values, [0, 0.01, 0.5, 0.99, 1]))
        )
    headings = ["Variable", "Hours", "Mean", "Lowest", "1st percentile", "Median", "99th percentile", "Highest"]
    return pd.DataFrame(rows, columns=headings)


def as_table(station: Station) -> pd.DataFrame:
    """Return the record as a table for export. Reading the exported table gives the same record."""
    stamps = np.datetime_as_string(station.records.index.to_numpy(dtype="datetime64[s]"), timezone="UTC")
    return station.records.set_axis(pd.Index(stamps, name="time_utc")).reset_index()


def _present(station: Station) -> pd.DataFrame:
    """Return whether each hour has a reading of each variable.

    Temperature and wind speed are always included, because the user needs to see when they are absent. At an airport,
    an hour with a wind speed counts as having a gust reading.
    """
    names = [name for name in VARIABLES if name in (AIR, SPEED) or station.has(name)]
    present = station.records[names].notna()
    if GUST in names and not station.reports_every_gust:
        present[GUST] |= present[SPEED]
    return present
