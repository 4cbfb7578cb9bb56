"""Timing and reporting, the same for every benchmark."""

import statistics
import time
import tracemalloc
from dataclasses import dataclass

from analysis.formatting import number


@dataclass
class Row:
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
        return (self.at_most is None or self.value <= self.at_most) and self.value >= (self.at_least or self.value)


def seconds(action, repeats=5):
    """The median time of `action`, after one call to warm up."""
    action()
    return statistics.median(timed(action) for _ in range(repeats))


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def rerun_ms(page, key, values):
    """The median time that a `Dashboard` takes to rerun as a widget takes each value, none of them seen before."""
    page.checks_charts = False
    return 1000 * statistics.median(timed(lambda value=value: page.set(key, value)) for value in values)
