"""This module rates a fleet on a Dask cluster, and says clearly when the cluster cannot do the work."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from typing import Any

from analysis.errors import InputError

PATIENCE_S = 10.0
_POLL_S = 1.0


class Cluster:
    """A connection to a Dask scheduler. Call `check` while waiting for the executor, which would wait for ever."""

    def __init__(self, client: Any, address: str) -> None:
        self.executor: Executor = client.get_executor(pure=False)
        self._client = client
        self._address = address
        self._asked_at = time.monotonic()
        self._had_workers_at = time.monotonic()

    def check(self) -> None:
        """Raise an InputError if the scheduler is lost, or if it has had no worker for some seconds."""
        if self._client.status != "running":
            raise _lost(self._address)
        now = time.monotonic()
        if now - self._asked_at < _POLL_S:
            return
        self._asked_at = now
        if self._client.nthreads():
            self._had_workers_at = now
        elif now - self._had_workers_at > PATIENCE_S:
            raise InputError(
                f"The Dask scheduler at {self._address} has had no workers for {PATIENCE_S:g} s. Start one with "
                f"'dask worker {self._address}', or leave out --scheduler to use this machine."
            )


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """Yield a connection to the Dask scheduler at this address."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Linerisk with its extra: pip install '.[dask]'.") from None
    try:
        client: Any = Client(address, timeout=PATIENCE_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError):
        raise InputError(f"No Dask scheduler answers at {address}. Check its address, and that it runs.") from None
    with _without_dask_tracebacks(), client:
        try:
            yield Cluster(client, address)
        except KilledWorker:
            raise InputError(
                "Dask's workers were stopped repeatedly, probably because memory ran out. Give each worker more "
                "memory, or rate the fleet with fewer years of weather."
            ) from None
        except InputError:
            raise
        except Exception as error:
            # Dask reports a lost scheduler with several types of error, depending on the call that meets it.
            if isinstance(error, CancelledError | OSError) or client.status != "running":
                raise _lost(address) from None
            raise


def _lost(address: str) -> InputError:
    """Return the error for a scheduler that stopped answering."""
    return InputError(
        f"The connection to the Dask scheduler at {address} was lost, so the fleet was not rated. Check that the "
        "scheduler runs, and rate the fleet again."
    )


@contextmanager
def _without_dask_tracebacks() -> Iterator[None]:
    """Silence the tracebacks that Dask's event loop logs for every waiting task when the connection ends."""
    loggers = [
        logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado.application", "asyncio")
    ]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
