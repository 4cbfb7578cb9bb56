"""Reruns of the rating page on 20 synthetic years."""

from benchmarks.measure import Row, rerun_ms
from tests.support import synthetic
from tests.support.app import Dashboard


def run():
    page = Dashboard("rating", station_files=synthetic.station_files(years=20))
    currents = [str(amperes) for amperes in range(500, 590, 10)]
    yield Row("Rerun on a new current, 20 years", rerun_ms(page, "rating.current_a", currents), "ms", at_most=150)
    conductors = ["Linnet", "Hawk", "Dove", "Drake", "Rail", "Penguin", "Tern"]
    elapsed = rerun_ms(page, "line.conductor_choice.name", conductors)
    yield Row("Rerun on a new conductor, 20 years", elapsed, "ms", at_most=400)
