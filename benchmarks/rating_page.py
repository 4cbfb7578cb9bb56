"""Time the thermal rating study on 20 synthetic years."""

from analysis.rating import seasonal, uncertainty
from analysis.studies import rating as study
from benchmarks.measure import Row, rerun_ms, seconds
from tests.support import synthetic
from tests.support.app import Dashboard, evaluation_with


def run():
    files = synthetic.station_files(years=20)
    page = Dashboard("rating", station_files=files)
    currents = [str(amperes) for amperes in range(500, 590, 10)]
    yield Row("Rerun on a new current", rerun_ms(page, "rating.current_a", currents), "ms", at_most=150)
    conductors = ["Linnet", "Hawk", "Dove", "Drake", "Rail", "Penguin", "Tern"]
    yield Row("Rerun on a new conductor", rerun_ms(page, "line.conductor_choice.name", conductors), "ms", at_most=400)

    evaluation = evaluation_with(station_files=files)
    inputs = evaluation.scenario.rating
    result = study.evaluate(evaluation)
    hours = study.rated_hours(evaluation)
    table_s = seconds(lambda: seasonal.seasonal_ratings(inputs.table, inputs.static, *hours))
    yield Row("Table of 24 periods, 3 risks, 1000 replicates", 1000 * table_s, "ms", at_most=1000)
    monte_carlo_s = seconds(lambda: uncertainty.conditional_monte_carlo(inputs.monte_carlo, result))
    yield Row("Monte Carlo, 40 runs of 600", 1000 * monte_carlo_s, "ms", at_most=500)
