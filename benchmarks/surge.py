"""The surge study on 20 synthetic years, against a whole integral for every hour."""

from analysis.rating.exposure import plan_resampling
from analysis.rating.inputs import Resampling
from analysis.studies import surge as study
from analysis.surge import assessment, integration, sweeps, weather
from benchmarks.measure import Row, rerun_ms, seconds, timed
from tests.support import synthetic
from tests.support.app import Dashboard, evaluation_with
from tests.surge.hourly import hourly_risk


def run():
    files = synthetic.station_files(years=20)
    evaluation = evaluation_with(station_files=files)
    inputs, line, station = evaluation.scenario.surge, evaluation.scenario.line, evaluation.station()
    surges, plan = study.phase_surges(evaluation), plan_resampling(Resampling(), station)

    def from_the_hours():
        integration._log_risks.cache_clear()
        outdoors = weather.recorded(inputs.weather, line, station)
        result = assessment.run(inputs, line.tower.head, line, surges, outdoors, plan)
        assert len(result.summary.curve.x)  # It is found on first reading.
        return result

    binned_s, result, exact = seconds(from_the_hours), from_the_hours(), []
    yield Row("Three phases on 20 years, with band and curve", 1000 * binned_s, "ms", at_most=200)
    hourly_s = timed(lambda: exact.append(hourly_risk(result, line, station)))
    yield Row("Speed against integrating every hour", hourly_s / binned_s, "times")
    yield Row("Difference from integrating every hour", 100 * abs(result.risks.line / exact[0] - 1), "%", at_most=1)
    yield Row("Solve for clearance and voltage", 1000 * seconds(lambda: sweeps.solve(result.operation, 1e-3)), "ms")
    page = Dashboard("surge", station_files=files)
    yield Row("Rerun on new discs", rerun_ms(page, "line.tower.head.discs", ["6", "7", "9", "10", "11"]), "ms")
