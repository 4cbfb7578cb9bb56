"""Time `linerisk fleet` on real files against the released version, and on a synthetic grid of the size of Brazil's.

`python -m benchmarks.fleet` runs only the comparison on real files.
"""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from analysis.fleet import sources
from benchmarks.measure import Row
from tests.fleet.synthetic import EAST, NORTH, moved
from tests.support import routes, synthetic
from tests.support.shared import SHARED

ROOT = Path(__file__).parents[1]
RELEASED_COMMIT = "812218c"
LINES = 2500
STATIONS = 500
YEARS = range(2020, 2025)
_STEP_DEG = 0.7
_COLUMNS = 10
_WEATHERS = 4


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if SHARED.is_dir():
            yield from on_real_files(folder)
        tenth_s = rate(folder, *write_fleet(folder, LINES // 10, STATIONS // 10), LINES // 10)[1]
        yield Row(f"Processor time of {LINES // 10} lines on {STATIONS // 10} stations of five years", tenth_s, "s")
        clock_s, processor_s, peak_bytes = rate(folder, *write_fleet(folder, LINES, STATIONS), LINES)
        yield Row(f"{LINES} lines on {STATIONS} stations of five years", clock_s / 60, "min", 15)
        yield Row("Processor time of that run", processor_s / 60, "min")
        yield Row("Peak memory of that run, all processes together", peak_bytes / 1e9, "GB", 4)
        yield Row("Processor time of that run over that of a tenth of the fleet", processor_s / tenth_s, "×", 12)


def on_real_files(folder):
    """Yield the rows for EPE's lines, with the processor time as a share of the released version's."""
    routes_file = SHARED / "routes/epe_webmap_lines.zip"
    ons_file = SHARED / "routes/ons_linha_transmissao.csv"
    read = sources.read({routes_file.name: routes_file.read_bytes()}, {ons_file.name: ons_file.read_bytes()})
    unambiguous = sum(not match.doubts for match in read.matches)
    yield Row("EPE's 268 lines that match ONS's table unambiguously", unambiguous, "", at_least=120)
    real = routes_file, [SHARED / "stations/inmet_rs_2024.zip"], 268
    clock_s, processor_s, _ = rate(folder, *real)
    yield Row("EPE's 268 lines on 44 stations of one year", clock_s, "s", 30)
    yield Row("Processor time of that run", processor_s, "s")
    released_s = rate(folder, *real, code=released_code(folder))[1]
    yield Row("Processor time of that run over the released version's", processor_s / released_s, "×", 0.5)
    seasonal_s = rate(folder, *real, "--lines", ons_file, "--basis", "worst_period")[1]
    yield Row("The same with ONS's table, on the worst seasonal period", seasonal_s / released_s, "×")


def released_code(folder):
    """Export the released version from git, compile it as an installation would, and return its folder."""
    archive = subprocess.run(["git", "archive", RELEASED_COMMIT], cwd=ROOT, capture_output=True, check=True).stdout
    code = folder / "released"
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(code, filter="data")
    for package in ("analysis", "linerisk"):
        compileall.compile_dir(code / package, quiet=1)
    return code


def write_fleet(folder, lines, stations):
    """Write a route file with lines of 75 km and one station zip for each year, and return their paths.

    The stations share a few weather records, so their grid is narrow enough for the sun's position to fit them all.
    """
    rng = np.random.default_rng(0)
    number = np.arange(stations)
    places = np.column_stack([number % _COLUMNS, number // _COLUMNS]) * [_STEP_DEG, _STEP_DEG / 2]
    places += np.array([EAST, NORTH]) - places.mean(axis=0)
    for year in YEARS:
        weathers = [synthetic.inmet_file(synthetic.weather(year, seed)) for seed in range(_WEATHERS)]
        with zipfile.ZipFile(folder / f"{year}.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for index, place in enumerate(places):
                archive.writestr(f"{index}.csv", moved(weathers[index % _WEATHERS], f"Z{index:03d}", *place))
    starts = rng.uniform(places.min(axis=0), places.max(axis=0), (lines, 2))
    drawn = {
        f"Line {index}": routes.walk(rng.uniform(0, 360) + rng.uniform(-40, 40, 75), 1000, tuple(start))
        for index, start in enumerate(starts)
    }
    (folder / "routes.geojson").write_bytes(routes.geojson(drawn))
    return folder / "routes.geojson", [folder / f"{year}.zip" for year in YEARS]


def rate(folder, route_file, station_files, lines, *flags, code=ROOT):
    """Run the command from the folder `code`, and return its elapsed seconds, processor seconds and peak bytes."""
    options = ["--conductor", "Grosbeak", "--max-temperature", "75", "-o", folder / "fleet.xlsx", *flags]
    command = [sys.executable, "-m", "linerisk", "fleet", route_file, "--stations", *station_files, *options]
    start = time.perf_counter()
    before = os.times()
    peak_bytes = 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, cwd=code)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak_bytes = max(peak_bytes, sum(member.memory_info().rss for member in (process, *process.children())))
        time.sleep(0.25)
    clock_s = time.perf_counter() - start
    after = os.times()
    assert process.returncode == 0
    assert pd.read_excel(folder / "fleet.xlsx")["rating_low_a"].count() == lines
    return clock_s, sum(after[2:4]) - sum(before[2:4]), peak_bytes


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for measured in on_real_files(Path(scratch)):
            print(measured.what, measured.result, measured.goal, sep=" | ")
