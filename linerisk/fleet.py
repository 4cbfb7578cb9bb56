"""Where a fleet is rated, and the files that it is written to."""

import json
import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager

import pandas as pd

from analysis.errors import InputError
from analysis.fleet.result import SCOPE, Fleet
from linerisk import exports

_MOST_PROCESSES = 8  # Each takes some 300 MB.


@contextmanager
def local_processes() -> Iterator[Executor]:
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # The processes fill the cores already.
        os.environ.setdefault(name, "1")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ProcessPoolExecutor(min(cores, _MOST_PROCESSES), multiprocessing.get_context("spawn"))
    try:
        yield pool
    except BrokenExecutor:
        raise InputError("A process was ended, perhaps for want of memory. Rate fewer stations or years.") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Linerisk with its extra: pip install '.[dask]'.") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError):
        raise InputError(f"No Dask scheduler answers at {address}. Check its address, and that it runs.") from None
    with client:
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]


def to_workbook(fleet: Fleet) -> bytes:
    basis = f"Ratings are at a risk of {100 * fleet.risk:g} % of hours, with 95 % bands. declared_risk is a fraction."
    notes = pd.DataFrame({"note": [fleet.sentence, SCOPE, basis, *map(str, fleet.notes)]})
    return exports.to_excel({"Lines": fleet.table, "Stations": fleet.stations, "Notes": notes})


def to_geojson(fleet: Fleet) -> bytes:
    features = []
    for line, properties in zip(fleet.lines, json.loads(fleet.table.to_json(orient="records")), strict=True):
        parts = [part.round(7).tolist() for part in line.route.parts]
        geometry = {"type": "MultiLineString", "coordinates": parts} if parts else None
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


WRITERS = {".xlsx": to_workbook, ".csv": lambda fleet: exports.to_csv(fleet.table), ".geojson": to_geojson}
