"""From uploaded files to one station."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from analysis.errors import InputError
from analysis.formatting import listing
from analysis.stations.inmet import read_yearly
from analysis.stations.inputs import ReadOptions
from analysis.stations.station import Station


def read(files: Mapping[str, bytes], options: ReadOptions | None = None) -> Station:
    """Merge the files of one station, given as {name: content}."""
    parts = [read_yearly(name, data) for name, data in files.items()]
    if len(names := {part.name[-6:]: part.name for part in parts}) != 1:
        raise InputError(f"These files are from {listing(names.values())}. Upload one station at a time.")
    records = pd.concat([part.records for part in parts]).groupby(level=0).first()
    stated = (options or ReadOptions()).model_dump(exclude_none=True)
    station = replace(max(parts, key=lambda part: part.records.index[-1]), records=records, **stated)
    night_blank = records["irradiance_wm2"].isna() & (station.sun["elevation_deg"] <= 0)
    records.loc[night_blank, "irradiance_wm2"] = 0.0
    return station
