"""This module extracts a weather station's highest gust of each calendar year."""

import calendar
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError
from analysis.line.stretches import TERRAINS, Terrain
from analysis.notes import Note
from analysis.stations import Station
from analysis.wind.directions import DIRECTION_STEP_DEG, DIRECTIONS_DEG, TAIL_POWER
from analysis.wind.failure import GROUNDS
from analysis.wind.inputs import Storm

SECTOR_DEG = 45
# NBR 6123's factor S2 for a 3-second gust is b (z / 10) ** p. These are b and p, not checked against the standard.
_GUST_PROFILES: dict[Terrain, tuple[float, float]] = {
    "I": (1.10, 0.06),
    "II": (1.00, 0.085),
    "III": (0.94, 0.10),
    "IV": (0.86, 0.12),
    "V": (0.74, 0.15),
}
_SHELTERED_BELOW_MS = 2.0  # This is a judgement: a lower mean wind is unusual at 10 m in open country.
_STORM_FALL_K = 3


@dataclass(frozen=True, eq=False)
class StationGusts:
    """A station's hourly gusts at 10 m in open country, in the years that have enough data.

    `storms` marks the hours of each storm type. `coverage` lists all the years, including those left out.
    """

    years: Indices
    year_of_hour: Indices
    gust_ms: Array
    direction_deg: Array
    storms: dict[Storm, Mask]
    coverage: pd.DataFrame
    notes: tuple[Note, ...]

    def any_direction(self, storm: Storm) -> Array:
        """Return each year's highest gust of this storm type from any direction."""
        return self._annual(storm, self.gust_ms)

    def in_sector(self, storm: Storm, sector: int) -> Array:
        """Return each year's highest gust of this storm type from one 45° sector."""
        inside = self.direction_deg % 360 // SECTOR_DEG == sector - 1
        return self._annual(storm, self.gust_ms * inside)

    def across(self, storm: Storm, azimuth_deg: float) -> Array:
        """Return each year's highest gust component perpendicular to this bearing, from either side.

        A gust with no recorded direction counts in full.
        """
        return np.asarray(self.across_each(storm, np.array([azimuth_deg]))[0])

    def across_each(self, storm: Storm, azimuths_deg: Array) -> Array:
        """Return the annual maxima of the perpendicular gust component, with a row for each bearing."""
        hours = pd.Series(self.gust_ms * self.storms[storm])
        peaks = hours.groupby([self.year_of_hour, self.direction_deg], dropna=False).max()
        years, directions_deg = (peaks.index.get_level_values(level).to_numpy() for level in (0, 1))
        shares = np.nan_to_num(np.abs(np.sin(np.radians(directions_deg - azimuths_deg[:, None]))), nan=1)
        return np.maximum.reduceat(shares * peaks.to_numpy(), np.unique(years, return_index=True)[1], axis=1)

    def direction_weights(self, storm: Storm) -> Array:
        """Return the share of strong gusts along each of `DIRECTIONS_DEG`, followed by the share with no direction."""
        count = len(DIRECTIONS_DEG)
        places = np.nan_to_num(self.direction_deg % 180 // DIRECTION_STEP_DEG, nan=count).astype(int)
        weights = np.bincount(places, self.gust_ms**TAIL_POWER * self.storms[storm], minlength=count + 1)
        return np.asarray(weights / weights.sum())

    def _annual(self, storm: Storm, speeds_ms: Array) -> Array:
        """Return each year's highest speed in hours of this storm type, or 0 for a year with none."""
        maxima = np.zeros(len(self.years))
        np.maximum.at(maxima, self.year_of_hour, speeds_ms * self.storms[storm])
        return maxima


def station_gusts(
    station: Station, least_coverage: float, by_temperature: bool = True, terrain: Terrain = "II"
) -> StationGusts:
    """Select the station's gusts in years with at least `least_coverage` of their hours, and classify them by storm.

    If the station reports no thunder and `by_temperature` is true, a sudden temperature drop marks a thunderstorm.
    The gusts are converted from the `terrain` around the station to open country.
    """
    if station.is_typical_year:
        raise InputError(
            f"The station {station.name} holds a typical year, which is made of ordinary months and has "
            "no extreme winds. Upload at least five real years, or choose another source for the wind "
            "climate."
        )
    if not station.has("gust_ms"):
        raise InputError(
            f"The station {station.name} has no gusts on record, and hourly mean speeds miss the peaks. "
            "Choose another source for the wind climate."
        )
    records = station.records
    gust_ms = records["gust_ms"].to_numpy()
    if not station.reports_every_gust:
        gust_ms = np.fmax(gust_ms, records["wind_speed_ms"].to_numpy())
    year = pd.DatetimeIndex(records.index).year.to_numpy()
    seen = ~np.isnan(gust_ms)
    every_year = np.arange(year.min(), year.max() + 1)
    shares = np.bincount(year[seen] - year.min(), minlength=len(every_year)) / [
        24 * (365 + calendar.isleap(y)) for y in every_year
    ]
    complete = shares >= least_coverage
    coverage = pd.DataFrame(
        {"Year": every_year, "Hours with wind (%)": 100 * shares, "Used": np.where(complete, "yes", "no")}
    )
    kept = seen & complete[year - year.min()]
    at_ten_metres, shear = _GUST_PROFILES[terrain]
    to_open_country = (10 / station.anemometer_height_m) ** shear / at_ten_metres
    notes = _exposure_notes(station, terrain, to_open_country)
    if not complete.all():
        left_out = formatting.listing(
            f"{y} ({100 * share:.0f} %)" for y, share in zip(every_year[~complete], shares[~complete], strict=True)
        )
        notes.append(
            Note.warning(
                "incomplete_years",
                "These years were left out of the extreme-wind fit, because they have wind data for less "
                f"than {100 * least_coverage:g} % of their hours: {left_out}.",
            )
        )
    thunder = records["thunder"] == 1
    if by_temperature and not thunder.any() and _has_temperatures(station, kept, least_coverage):
        thunder = _sharp_falls(records["air_temperature_c"])
        notes.append(
            Note.warning(
                "thunder_from_temperature",
                f"The station does not report thunder, so a sudden temperature drop of {_STORM_FALL_K} °C or "
                "more is counted as a thunderstorm. Some cold fronts may therefore be counted as "
                "thunderstorms.",
                "If you know the type of each storm, enter the annual maxima by storm type.",
            )
        )
    return StationGusts(
        every_year[complete],
        np.searchsorted(every_year[complete], year[kept]),
        gust_ms[kept] * to_open_country,
        records["wind_direction_deg"].to_numpy()[kept],
        {storm: hours[kept] for storm, hours in _storms(thunder).items()},
        coverage,
        (*notes, *_doubts(station, gust_ms, year, every_year[complete])),
    )


def _exposure_notes(station: Station, terrain: Terrain, to_open_country: float) -> list[Note]:
    """Return how the gusts were converted, and a warning if the mean wind is too low for the stated terrain."""
    notes = [
        Note.info(
            "anemometer_exposure",
            f"The station's anemometer is taken to stand {station.anemometer_height_m:g} m above terrain of category "
            f"{TERRAINS[terrain]}. Its gusts are multiplied by {to_open_country:.2f} to convert them to a height of "
            "10 m in open country.",
        )
    ]
    if "wind_speed_ms" not in station.records:
        return notes
    mean_ms = float(station.records["wind_speed_ms"].mean())
    # Rough terrain slows the mean wind more than it slows the gusts.
    at_10_m_ms = mean_ms * to_open_country * _GUST_PROFILES[terrain][0]
    if at_10_m_ms / GROUNDS[terrain].speed_over_open_country < _SHELTERED_BELOW_MS:
        notes.append(
            Note.warning(
                "sheltered_station",
                f"The station's mean wind speed is only {mean_ms:.1f} m/s, which is low for terrain of category "
                f"{terrain}. If trees or buildings shelter the anemometer, its gusts underestimate the wind on the "
                "line, and the collapse risk.",
                "Check the terrain around the station, or use a station in open country.",
                "wind.climate.station_terrain",
            )
        )
    return notes


def _has_temperatures(station: Station, hours: Mask, least_coverage: float) -> bool:
    """Return whether more than `least_coverage` of the marked hours have an air temperature."""
    known = station.records.reindex(columns=["air_temperature_c"]).notna().to_numpy()[:, 0]
    return bool(np.count_nonzero(known & hours) > least_coverage * np.count_nonzero(hours))


def _sharp_falls(temperature_c: "pd.Series[float]") -> "pd.Series[bool]":
    """Mark the hours in which the temperature drops suddenly, as it does in a thunderstorm's cold downdraft.

    The warmer of the two previous hours is compared with the cooler of this hour and the next.
    """
    warmer = temperature_c.rolling(2, min_periods=1).max()
    cooler = temperature_c.rolling(2, min_periods=1).min()
    return (warmer.shift(1) - cooler.shift(-1)).round(6) >= _STORM_FALL_K


def _storms(thunder: "pd.Series[bool]") -> dict[Storm, Mask]:
    """Return a mask of hours for each storm type. If thunder never occurs, all hours are mixed."""
    if not thunder.any():
        return {"mixed": np.ones(len(thunder), dtype=bool)}
    # A storm's gust front can arrive in the hour before thunder is heard, or blow on after it.
    near = thunder.rolling(3, center=True, min_periods=1).max().to_numpy() == 1
    return {"extratropical": ~near, "thunderstorm": near}


def _doubts(station: Station, gust_ms: Array, year: Indices, used: Indices) -> list[Note]:
    """Return warnings about gusts removed by quality control, or years left out, that would have raised the maxima."""
    highest_ms = pd.Series(gust_ms).groupby(year).max()
    suspects = station.suspect_gusts[~station.suspect_gusts["kept"]]
    their_years = pd.DatetimeIndex(suspects.index).year
    decisive = suspects["gust_ms"][
        their_years.isin(used) & (suspects["gust_ms"].to_numpy() > highest_ms.reindex(their_years).to_numpy())
    ]
    notes: list[Note] = []
    if len(decisive):
        notes.append(
            Note.warning(
                "decisive_suspect_gusts",
                f"The quality check removed {formatting.count(len(decisive), 'suspect gust')}, of up to "
                f"{decisive.max():.1f} m/s, that would raise an annual maximum. If the readings are real, the "
                "collapse risk may be underestimated.",
                "Review the station's suspect gusts, and keep those that are real.",
                input_path="station",
            )
        )
    if len(used) and (strongest := highest_ms.idxmax()) not in used:
        finding = (
            f"The station's highest gust, {highest_ms.max():.1f} m/s in {strongest}, is not used because "
            "that year has too little data. The collapse risk may be underestimated."
        )
        remedy = "To include that year, lower the minimum data coverage of a year."
        notes.append(Note.warning("highest_gust_left_out", finding, remedy))
    return notes
