"""This module calculates the sun's position in the sky."""

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.tables.dates import DAY_S


def sun_position(times: pd.DatetimeIndex, latitude_deg: float, longitude_deg: float) -> pd.DataFrame:
    """Return the sun's true elevation and its azimuth clockwise from north, in degrees, at UTC times.

    The result is within 0.01° of pvlib's ephemeris.
    """
    days = times.to_numpy(dtype="datetime64[s]").astype(np.int64) / DAY_S
    declination, ahead_turns = _orbit(days)
    hour_angle = 2 * np.pi * (days % 1 + ahead_turns + longitude_deg / 360 - 0.5)
    latitude = np.radians(latitude_deg)
    polar = np.sin(declination)
    meridian = np.cos(declination) * np.cos(hour_angle)
    up = np.sin(latitude) * polar + np.cos(latitude) * meridian
    north = np.cos(latitude) * polar - np.sin(latitude) * meridian
    east = -np.cos(declination) * np.sin(hour_angle)
    elevation_deg, azimuth_deg = np.degrees([np.arcsin(up.clip(-1, 1)), np.arctan2(east, north)])
    return pd.DataFrame({"elevation_deg": elevation_deg, "azimuth_deg": azimuth_deg % 360}, index=times)


def _orbit(days: Array) -> tuple[Array, Array]:
    """Return the sun's declination in radians and the equation of time in turns, at days since 1970.

    Both change slowly, so they are calculated once per day and interpolated.
    """
    from pvlib import solarposition  # Slow to import, and not every command needs it.

    midnights = np.arange(np.floor(days.min()), days.max() + 1)
    # At the pole, the sun's elevation is its declination.
    at_pole = solarposition.ephemeris(pd.to_datetime(midnights, unit="D", utc=True), 90, 0)
    ahead_turns = (at_pole["solar_time"] / 24 + 0.5) % 1 - 0.5
    return np.interp(days, midnights, np.radians(at_pole["elevation"])), np.interp(days, midnights, ahead_turns)
