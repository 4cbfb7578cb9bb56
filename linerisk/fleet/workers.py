"""This module provides the local processes that rate a fleet."""

import multiprocessing
import os
import sys
import threading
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
    pool = ProcessPoolExecutor(
        min(cores, _MOST_PROCESSES), multiprocessing.get_context(_start_method()), _exit_with_parent
    )
    try:
        yield pool
    except BrokenExecutor:
        raise InputError(
            "A worker process was stopped, probably because memory ran out. Rate the fleet with fewer stations or "
            "fewer years."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_method() -> str:
    """Return how to start workers. A forked one need not import the libraries again, which takes two seconds.

    Forking is safe only on Linux, and only while no other thread could be holding a lock.
    """
    if sys.platform == "linux" and threading.active_count() == 1:
        return "fork"
    return "spawn"


def _exit_with_parent() -> None:
    """End this worker as soon as its parent ends. A killed parent cannot shut its pool down."""
    parent = multiprocessing.parent_process()
    assert parent is not None

    def watch() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
