"""Time the switching surge study on 20 synthetic years, against a full integration of every hour."""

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
    inputs = evaluation.scenario.surge
    line = evaluation.scenario.line
    station = evaluation.station()
    surges = study.phase_surges(evaluation)
    plan = plan_resampling(Resampling(), station)

    def from_the_hours():
        integration._log_risks.cache_clear()
        outdoors = weather.recorded(inputs.weather, line, station)
        result = assessment.run(inputs, line.tower.head, line, surges, outdoors, plan)
        assert len(result.summary.curve.x)  # The curve is calculated when it is first read.
        return result

    binned_s = seconds(from_the_hours)
    result = from_the_hours()
    exact = []
    yield Row("Three phases on 20 years, with confidence interval and curve", 1000 * binned_s, "ms", at_most=200)
    hourly_s = timed(lambda: exact.append(hourly_risk(result, line, station)))
    yield Row("Speed against integrating every hour", hourly_s / binned_s, "times")
    yield Row("Difference from integrating every hour", 100 * abs(result.risks.line / exact[0] - 1), "%", at_most=1)
    yield Row("Solve for clearance and voltage", 1000 * seconds(lambda: sweeps.solve(result.operation, 1e-3)), "ms")
    page = Dashboard("surge", station_files=files)
    yield Row(
        "Rerun on a new number of insulator discs",
        rerun_ms(page, "line.tower.head.discs", ["6", "7", "9", "10", "11"]),
        "ms",
    )
