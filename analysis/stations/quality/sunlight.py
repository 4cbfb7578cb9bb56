"""These rules check irradiance against the sun's position."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.formatting import listing
from analysis.notes import Note
from analysis.stations.quality.ledger import Ledger
from analysis.stations.station import HALF_HOUR, Station
from analysis.stations.variables import IRRADIANCE, VARIABLES

_EXTRATERRESTRIAL_WM2 = 1410  # In January, when the sun is nearest.
_CLIMB_IN_HALF_AN_HOUR_DEG = 7.5
_TWILIGHT_WM2 = 50
# Below this height a clear sky gives under 60 W/m², and under cloud a pyranometer's own heat loss outweighs the light.
_DARK_BELOW_DEG = 5.0
_BROAD_DAY_DEG = 10.0
_BELOW_ANY_OFFSET_WM2 = -1.0
_MAX_LAG_H = 0.75


def remove_above_sun(ledger: Ledger, elevation_deg: Array) -> None:
    """Reject irradiance above what would arrive with no atmosphere, at the sun's highest in the hour."""
    highest = np.radians((elevation_deg + _CLIMB_IN_HALF_AN_HOUR_DEG).clip(0, 90))
    ledger.reject(
        "above_sun", IRRADIANCE, ledger.values[IRRADIANCE] > _EXTRATERRESTRIAL_WM2 * np.sin(highest) + _TWILIGHT_WM2
    )


def darken_nights(ledger: Ledger, elevation_deg: Array | None) -> None:
    """Set slightly negative irradiance, and blank irradiance at night, to zero.

    Clearly negative daytime readings are rejected. Blanks stay blank if the sun's elevation is unknown or the whole
    station was out of service.
    """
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
    """Warn if the daily peak of irradiance is far from solar noon, which suggests a wrong time zone.

    Each year is tested separately, because files usually cover one year each.
    """
    if station.longitude_deg is None or not station.has(IRRADIANCE):
        return []
    from pvlib.solarposition import equation_of_time_spencer71

    irradiance = station.records[IRRADIANCE]
    irradiance = irradiance[(irradiance > 0) & (irradiance <= VARIABLES[IRRADIANCE].high)]
    middles = pd.DatetimeIndex(irradiance.index).tz_localize(None) - HALF_HOUR
    ahead_h = station.longitude_deg / 15 + equation_of_time_spencer71(np.arange(367)) / 60
    solar_h = middles.hour.to_numpy() + 0.5 + ahead_h[middles.day_of_year]
    phases = irradiance.to_numpy() * np.exp(2j * np.pi * (solar_h - 12) / 24)
    lags = {}
    years = middles.year.to_numpy()
    for year in np.unique(years):
        of_year = phases[years == year]
        lag_h = float(np.angle(of_year.sum())) * 12 / np.pi
        # One day's clouds can move its light by a couple of hours; the allowance shrinks as days average out.
        if len(of_year) >= 8 and abs(lag_h) > max(_MAX_LAG_H, 2.5 / np.sqrt(len(of_year) / 12)):
            lags[year] = lag_h
    if not lags:
        return []
    worst_h = max(lags.values(), key=abs)
    side = "behind" if worst_h > 0 else "ahead of"
    finding = (
        f"The station's irradiance runs {abs(worst_h):.1f} h {side} the sun, so the time zone or the longitude is "
        "probably wrong."
    )
    if not station.is_typical_year:
        finding += f" The shift appears in {listing(lags)}."
    remedy = "Check the station's longitude and the UTC offset of the timestamps."
    return [Note.warning("clock_offset", finding, remedy)]
