"""Where a fleet is rated: on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from analysis.errors import InputError

_MOST_PROCESSES = 8  # Each takes some 300 MB.


def limit_threads() -> None:
    """One for each process: idle ones spin, and slow the others. It holds where numpy is not loaded yet."""
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")


@contextmanager
def local_processes() -> Iterator[Executor]:
    limit_threads()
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
