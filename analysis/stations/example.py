"""The example station: the real typical year for Greensboro that pvlib ships."""

from importlib import resources

import pandas as pd

from analysis.stations.station import COLUMNS, Station

_FROM_PVLIB = {
    "temp_air": "air_temperature_c",
    "wind_speed": "wind_speed_ms",
    "wind_direction": "wind_direction_deg",
    "ghi": "irradiance_wm2",
    "pressure": "pressure_hpa",
    "relative_humidity": "relative_humidity_pct",
}


def example() -> Station:
    from pvlib import iotools

    table, site = iotools.read_tmy3(resources.files("pvlib") / "data" / "723170TYA.CSV", coerce_year=1990)
    records = table[list(_FROM_PVLIB)].rename(columns=_FROM_PVLIB).reindex(columns=COLUMNS).astype(float)
    records.index = pd.DatetimeIndex(table.index.tz_convert("UTC"), name="time_utc")
    position = site["latitude"], site["longitude"], site["altitude"], site["TZ"]
    return Station("Greensboro, North Carolina", records, *position, is_typical_year=True, is_example=True)
