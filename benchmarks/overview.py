"""Time the overview on 20 synthetic years that have been read, but on which no study has run."""

from benchmarks.measure import Row, seconds, timed
from linerisk.project.memory import BoundedMemory
from linerisk.session import state
from tests.support import synthetic
from tests.support.app import Dashboard


def run():
    Dashboard("overview")  # Imports are paid once for a server, not once for a station.
    state.MEMORY = BoundedMemory(state.MEMORY.max_bytes)
    page = Dashboard("station")
    page.upload("station", synthetic.station_files(years=20, seed=7))
    yield Row("First opening of the overview", timed(lambda: page.go("overview")), "s", at_most=2)
    yield Row("Rerun with nothing changed", 1000 * seconds(page.run, 9), "ms", at_most=150)
