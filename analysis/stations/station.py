"""A station and its hourly record."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from analysis.errors import InputError
from analysis.stations.sun import sun_position

HALF_HOUR = pd.Timedelta(minutes=30)
COLUMNS = (
    "air_temperature_c",
    "wind_speed_ms",
    "wind_direction_deg",
    "gust_ms",
    "irradiance_wm2",
    "pressure_hpa",
    "relative_humidity_pct",
    "thunder",
)


@dataclass(frozen=True, eq=False)
class Station:
    """`records` has a row an hour, stamped in UTC at the hour's end. Missing and rejected values are NaN."""

    name: str
    records: pd.DataFrame
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    altitude_m: float | None = None
    utc_offset_h: float = 0.0
    anemometer_height_m: float = 10.0
    is_typical_year: bool = False
    is_example: bool = False
    notes: tuple[str, ...] = ()

    @cached_property
    def local_times(self) -> pd.DatetimeIndex:
        """The middle of each hour, in local standard time."""
        stamps = pd.DatetimeIndex(self.records.index).tz_localize(None)
        return stamps + pd.Timedelta(hours=self.utc_offset_h) - HALF_HOUR

    @cached_property
    def sun(self) -> pd.DataFrame:
        """`elevation_deg` and `azimuth_deg` in the middle of each hour."""
        if self.latitude_deg is None or self.longitude_deg is None:
            raise InputError(f"{self.name} does not say where it is. Give its latitude and longitude.")
        middles = pd.DatetimeIndex(self.records.index) - HALF_HOUR
        return sun_position(middles, self.latitude_deg, self.longitude_deg).set_axis(self.records.index)

    def has(self, column: str) -> bool:
        return bool(self.records[column].notna().any())
