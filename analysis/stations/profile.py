"""A record summed up for reading: coverage, wind rose, daily and seasonal cycle, distributions."""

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
_MOST_BARS = 200


@dataclass(frozen=True, eq=False)
class Histogram:
    """`shares` are of the hours that have a reading."""

    edges: Array
    shares: Array


def recorded(station: Station) -> list[str]:
    return [name for name in VARIABLES if station.has(name)]


def key_figures(station: Station) -> tuple[KeyFigure, ...]:
    """Up to four; one whose variable is missing is left out."""
    records, years = station.records, station.usable_hours / HOURS_A_YEAR
    length = (years, "years") if years >= 0.95 else (station.usable_hours / 24, "days")
    figures = [
        KeyFigure("usable_record", "Usable record", Estimate(length[0]), length[1], count(station.usable_hours, "hour"))
    ]
    if station.has(SPEED):
        calm = float((records[SPEED].dropna() == 0).mean())
        mean = f"mean wind {records[SPEED].mean():.1f} m/s"
        figures.append(KeyFigure("calm", "Calm", Estimate(calm), "of hours;", mean, kind="share"))
    if station.has(AIR):
        figures.append(
            KeyFigure(
                "hottest_hour", "Hottest hour", Estimate(records[AIR].max()), "°C", f"mean {records[AIR].mean():.1f} °C"
            )
        )
    if strongest := next((name for name in (GUST, SPEED) if station.has(name)), None):
        when = records[strongest].idxmax()
        day = f"in {when:%B}" if station.is_typical_year else f"on {when:%d %b %Y}".replace("on 0", "on ")
        name = "Highest gust" if strongest == GUST else "Highest wind"
        figures.append(KeyFigure("highest_wind", name, Estimate(records[strongest].max()), "m/s", day))
    return tuple(figures)


def coverage_by_month(station: Station) -> pd.DataFrame:
    """The share of each UTC month's hours, from the record's first to its last, in which each variable has a value."""
    present = _present(station)
    # A typical year ends at local midnight, a few hours into the next UTC year.
    stamps = station.local_times if station.is_typical_year else pd.DatetimeIndex(present.index).tz_localize(None)
    shares = present.groupby(stamps.to_period("M")).mean()
    return shares.reindex(pd.period_range(shares.index[0], shares.index[-1]), fill_value=0.0)


def coverage_by_year(station: Station) -> pd.DataFrame:
    """The percentage of each whole calendar year, so that a part year shows as one."""
    present = _present(station)
    stamps = station.local_times if station.is_typical_year else pd.DatetimeIndex(present.index)
    hours = present.groupby(stamps.year).sum()
    hours = hours.reindex(range(hours.index[0], hours.index[-1] + 1), fill_value=0)
    shares = hours.div([24 * (365 + calendar.isleap(year)) / 100 for year in hours.index], axis=0)
    table = shares.rename(columns=lambda name: f"{VARIABLES[name].label} (%)")
    years = ["Typical"] * len(table) if station.is_typical_year else table.index.astype(str)
    return table.set_axis(pd.Index(years, name="Year")).reset_index()


def wind_rose(station: Station) -> pd.DataFrame:
    """Shares of all hours with a wind speed, by the direction it blows from (rows, in degrees) and speed (columns)."""
    speed_ms, direction_deg = (station.records[name].to_numpy() for name in (SPEED, DIRECTION))
    blowing = (speed_ms > 0) & ~np.isnan(direction_deg)
    sectors = ((direction_deg[blowing] + SECTOR_DEG / 2) // SECTOR_DEG % (360 // SECTOR_DEG)).astype(int)
    hours = np.zeros((360 // SECTOR_DEG, len(_SPEED_EDGES_MS) + 1))
    np.add.at(hours, (sectors, np.digitize(speed_ms[blowing], _SPEED_EDGES_MS)), 1)
    between = (f"{low}–{high}" for low, high in pairwise(_SPEED_EDGES_MS))
    classes = [f"< {_SPEED_EDGES_MS[0]}", *between, f"≥ {_SPEED_EDGES_MS[-1]}"]
    return pd.DataFrame(hours / max(1, (~np.isnan(speed_ms)).sum()), range(0, 360, SECTOR_DEG), classes)


def share_along(station: Station, azimuth_deg: float, within_deg: float = 30) -> float:
    """Of the hours with a wind speed, those in which it blows within this angle of the line, and so cools little."""
    winds = station.records.loc[station.records[SPEED].notna(), [SPEED, DIRECTION]]
    off_axis_deg = ((winds[DIRECTION] - azimuth_deg + 90) % 180 - 90).abs()
    return float(((winds[SPEED] > 0) & (off_axis_deg <= within_deg)).mean())


def month_by_hour(station: Station, name: str, *, calms: bool = False) -> pd.DataFrame:
    """The mean by local hour (rows, by the hour's start) and month; or with `calms`, the share of zeros."""
    values = station.records[name]
    values = (values == 0).astype(float).where(values.notna()) if calms else values
    means = values.groupby([station.local_times.hour, station.local_times.month]).mean().unstack()
    return means.reindex(index=range(24), columns=range(1, 13)).set_axis(MONTHS, axis=1)


def histogram(station: Station, name: str) -> Histogram:
    """Of irradiance, only the hours with some light, which the nights would otherwise dwarf."""
    values = station.records[name].dropna().to_numpy()
    values = values[values > 0] if name == IRRADIANCE and (values > 0).any() else values
    values = values % 360 if name == DIRECTION else values
    width = max(_BAR_WIDTHS.get(name, 2), np.ptp(values) / _MOST_BARS)
    edges = width * np.arange(values.min() // width, values.max() // width + 2)
    return Histogram(edges, np.histogram(values, edges)[0] / len(values))


def statistics(station: Station) -> pd.DataFrame:
    names = [name for name in recorded(station) if name not in (DIRECTION, THUNDER)]
    rows = []
    for name in names:
        values = station.records[name].dropna().to_numpy()
        rows.append(
            (VARIABLES[name].heading, len(values), values.mean(), *np.quantile(values, [0, 0.01, 0.5, 0.99, 1]))
        )
    return pd.DataFrame(rows, columns=["Variable", "Hours", "Mean", "Lowest", "1 %", "Median", "99 %", "Highest"])


def as_table(station: Station) -> pd.DataFrame:
    """The record as it is handed over, which reads back unchanged."""
    stamps = np.datetime_as_string(station.records.index.to_numpy(dtype="datetime64[s]"), timezone="UTC")
    return station.records.set_axis(pd.Index(stamps, name="time_utc")).reset_index()


def _present(station: Station) -> pd.DataFrame:
    """Always temperature and wind, since their absence is the news."""
    names = [name for name in VARIABLES if name in (AIR, SPEED) or station.has(name)]
    present = station.records[names].notna()
    if GUST in names and not station.reports_every_gust:
        present[GUST] |= present[SPEED]
    return present
