"""This module provides the executors that rate a fleet: local processes or a Dask cluster."""

import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from analysis.errors import InputError

_MOST_PROCESSES = 8  # Each takes some 300 MB.


def limit_threads() -> None:
    """Limit numerical libraries to one thread per process, because idle threads spin and slow the other processes.

    This takes effect only in processes that have not yet imported numpy.
    """
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")


@contextmanager
def local_processes() -> Iterator[Executor]:
    """Yield a pool with one process per available core, up to eight."""
    limit_threads()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ProcessPoolExecutor(min(cores, _MOST_PROCESSES), multiprocessing.get_context("spawn"))
    try:
        yield pool
    except BrokenExecutor:
        raise InputError(
            "A worker process was stopped, probably because memory ran out. Rate the fleet with fewer stations or "
            "fewer years."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """Yield an executor on the Dask scheduler at this address."""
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
