"""Time the reading and checking of station files, against a bare pandas.read_csv of the same bytes."""

import io
import statistics
from functools import partial

import pandas as pd
import pyarrow as pa

from analysis import stations
from analysis.stations.inputs import ReadOptions
from benchmarks.measure import Row, peak_bytes, rerun_ms, seconds, timed
from tests.stations import samples
from tests.support import synthetic
from tests.support.app import Dashboard
from tests.support.shared import SHARED, shared_files

PORTO_ALEGRE = ReadOptions(latitude_deg=-30.0536, longitude_deg=-51.1747, altitude_m=41)


def run():
    if SHARED.is_dir():
        name = "Porto Alegre"
        files = shared_files("stations/inmet_yearly_edited/*")
        options = PORTO_ALEGRE
        title_lines = 0
    else:
        name = "synthetic"
        files = synthetic.station_files(years=18)
        options = ReadOptions()
        title_lines = 8
    settings = {"sep": ";", "decimal": ",", "encoding": "latin-1", "skiprows": title_lines}

    def bare():
        return [pd.read_csv(io.BytesIO(data), **settings) for data in files.values()]

    # In turns, so that a change in the machine's load affects both.
    pairs = [(timed(lambda: stations.read(files, options)), timed(bare)) for _ in range(8)][1:]
    ours_s, bare_s = (statistics.median(times) for times in zip(*pairs, strict=True))
    yield Row(f"Read and check 18 {name} files", ours_s, "s", at_most=2)
    yield Row("The same, against bare pandas.read_csv", ours_s / bare_s, "times", at_most=5)

    for label, data, bare_settings in other_tables():
        pairs = [
            (timed(partial(stations.read, {"a.csv": data})), timed(partial(read_csv, data, bare_settings)))
            for _ in range(6)
        ][1:]
        ours_s, bare_s = (statistics.median(times) for times in zip(*pairs, strict=True))
        yield Row(
            f"Ten synthetic years as {label}, against pandas.read_csv with dates", ours_s / bare_s, "times", at_most=5
        )

    small, large = ({"one.csv": one_file(years)} for years in (4, 40))
    time_ratio = seconds(lambda: stations.read(large)) / seconds(lambda: stations.read(small))
    yield Row("Ten times the rows (4 to 40 synthetic years): time", time_ratio, "times", at_most=12)
    yield Row("Ten times the rows: peak memory", peak_of(large) / peak_of(small), "times", at_most=12)
    decade = synthetic.station_files(years=10)
    yield Row("Peak memory to read ten yearly files", peak_of(decade) / 2**20, "MB")

    page = Dashboard("station", station_files=decade)
    heights = [str(metres) for metres in range(2, 7)]
    yield Row("Rerun on a new position, ten years", rerun_ms(page, "station.options.altitude_m", heights), "ms")
    yield Row("Rerun on switching a rule", rerun_ms(page, "station.options.rules.stuck_sensor", [False]), "ms")


def other_tables():
    """Yield ten synthetic years in two other formats, each as its name, its bytes and its options for pandas."""
    decade = pd.concat(synthetic.weather(year) for year in range(2012, 2022))
    yield "ERA5", samples.era5(decade), {"parse_dates": ["valid_time"]}
    yield (
        "a table in no known format",
        samples.table(decade),
        {"sep": ";", "decimal": ",", "skiprows": 2, "parse_dates": ["Data"], "dayfirst": True},
    )


def read_csv(data, settings):
    return pd.read_csv(io.BytesIO(data), **settings)


def one_file(years):
    """Return one synthetic INMET file with this many years."""
    return synthetic.inmet_file(pd.concat(synthetic.weather(year) for year in range(2022 - years, 2022)))


def peak_of(files):
    """Return the peak bytes used to read these files, including Arrow's memory, which tracemalloc does not see."""
    usual = pa.default_memory_pool()
    counted = pa.proxy_memory_pool(usual)
    pa.set_memory_pool(counted)
    try:
        return peak_bytes(lambda: stations.read(files)) + counted.max_memory()
    finally:
        pa.set_memory_pool(usual)
