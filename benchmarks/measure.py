"""Provide the timing and reporting that every benchmark uses."""

import statistics
import time
import tracemalloc
from dataclasses import dataclass

from analysis.formatting import number


@dataclass
class Row:
    """One measured value, with its unit and the limits that it should meet, if any."""

    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def result(self):
        return f"{self.value if isinstance(self.value, int) else number(self.value)} {self.unit}".strip()

    @property
    def goal(self):
        limits = (("≤", self.at_most), ("≥", self.at_least))
        return " ".join(f"{sign} {limit:g}" for sign, limit in limits if limit is not None)

    @property
    def met(self):
        """Return whether the value is within its limits."""
        return (self.at_most is None or self.value <= self.at_most) and self.value >= (self.at_least or self.value)


def seconds(action, repeats=5):
    """Return the median time of `action` in seconds, after one call to warm up."""
    action()
    return statistics.median(timed(action) for _ in range(repeats))


def timed(action):
    """Return the time of one call of `action`, in seconds."""
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def peak_bytes(action):
    """Return the peak memory that Python allocates during one call of `action`."""
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def rerun_ms(page, key, values):
    """Return the median time of a `Dashboard`'s rerun in milliseconds, as a widget takes each of these new values."""
    page.checks_charts = False
    return 1000 * statistics.median(timed(lambda value=value: page.set(key, value)) for value in values)
