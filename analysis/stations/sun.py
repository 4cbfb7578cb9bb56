"""Where the sun is."""

import pandas as pd


def sun_position(times: pd.DatetimeIndex, latitude_deg: float, longitude_deg: float) -> pd.DataFrame:
    from pvlib import solarposition  # Slow to import, and not every command needs it.

    position = solarposition.ephemeris(times, latitude_deg, longitude_deg)
    return pd.DataFrame({"elevation_deg": position["elevation"], "azimuth_deg": position["azimuth"]})
