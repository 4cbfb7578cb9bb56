"""Irradiance against the sun's position."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.formatting import listing
from analysis.notes import Note
from analysis.stations.quality.ledger import Ledger
from analysis.stations.station import HALF_HOUR, Station
from analysis.stations.variables import IRRADIANCE, VARIABLES

_ABOVE_THE_AIR_WM2 = 1410  # In January, when the sun is nearest.
_CLIMB_IN_HALF_AN_HOUR_DEG = 7.5
_TWILIGHT_WM2 = 50
# Below this height a clear sky gives under 60 W/m², and under cloud a pyranometer's own heat loss outweighs the light.
_DARK_BELOW_DEG = 5.0
_BROAD_DAY_DEG, _BELOW_ANY_OFFSET_WM2 = 10.0, -1.0
_OUT_OF_STEP_H = 0.75


def remove_above_sun(ledger: Ledger, elevation_deg: Array) -> None:
    """More than would fall with no air at all, at the sun's highest in the hour."""
    highest = np.radians((elevation_deg + _CLIMB_IN_HALF_AN_HOUR_DEG).clip(0, 90))
    ledger.reject(
        "above_sun", IRRADIANCE, ledger.values[IRRADIANCE] > _ABOVE_THE_AIR_WM2 * np.sin(highest) + _TWILIGHT_WM2
    )


def darken_nights(ledger: Ledger, elevation_deg: Array | None) -> None:
    irradiance = ledger.values[IRRADIANCE]
    dark = (irradiance < 0) & (irradiance >= VARIABLES[IRRADIANCE].low)
    if elevation_deg is not None:
        # By day, a reading well below zero is a code for a gap or a fault, not darkness.
        is_code = dark & (irradiance <= _BELOW_ANY_OFFSET_WM2) & (elevation_deg > _BROAD_DAY_DEG)
        ledger.reject("night_zero", IRRADIANCE, is_code)
        dark &= ~is_code
    if elevation_deg is not None and (irradiance > 0).any():
        is_running = np.any([~np.isnan(values) for values in ledger.values.values()], axis=0)
        dark |= np.isnan(irradiance) & is_running & (elevation_deg < _DARK_BELOW_DEG)
    ledger.set("night_zero", IRRADIANCE, dark, 0.0)


def clock_notes(station: Station) -> list[Note]:
    """Over many days, light centres on solar noon. Each year is tested by itself, since files come a year each."""
    if station.longitude_deg is None or not station.has(IRRADIANCE):
        return []
    from pvlib.solarposition import equation_of_time_spencer71

    light = station.records[IRRADIANCE]
    light = light[(light > 0) & (light <= VARIABLES[IRRADIANCE].high)]
    middles = pd.DatetimeIndex(light.index).tz_localize(None) - HALF_HOUR
    ahead_h = station.longitude_deg / 15 + equation_of_time_spencer71(np.arange(367)) / 60
    solar_h = middles.hour.to_numpy() + 0.5 + ahead_h[middles.day_of_year]
    phases = light.to_numpy() * np.exp(2j * np.pi * (solar_h - 12) / 24)
    lags, years = {}, middles.year.to_numpy()
    for year in np.unique(years):
        of_year = phases[years == year]
        lag_h = float(np.angle(of_year.sum())) * 12 / np.pi
        # One day's clouds can move its light by a couple of hours; the allowance shrinks as days average out.
        if len(of_year) >= 8 and abs(lag_h) > max(_OUT_OF_STEP_H, 2.5 / np.sqrt(len(of_year) / 12)):
            lags[year] = lag_h
    if not lags:
        return []
    worst_h = max(lags.values(), key=abs)
    when = "" if station.is_typical_year else f" in {listing(lags)}"
    return [
        Note.warning(
            "clock_offset",
            f"Irradiance runs {abs(worst_h):.1f} h {'behind' if worst_h > 0 else 'ahead of'} the sun{when}, so "
            "the time zone or the longitude is probably wrong.",
            "Check both, and correct the stamps' UTC offset.",
        )
    ]
