"""Time the insulation study and its page on a line of 500 towers, each with its own synthetic footing."""

import statistics
import time

import numpy as np

from analysis.studies import insulation
from analysis.studies.evaluation import Evaluation
from benchmarks.measure import Row, rerun_ms, seconds
from tests.support import routes
from tests.support.app import Dashboard

TOWERS = 500


def run():
    resistances_ohm = np.random.default_rng(0).lognormal(np.log(15), 0.8, TOWERS)
    footings = [{"tower": f"T{number}", "resistance_ohm": value} for number, value in enumerate(resistances_ohm, 1)]
    points = [{"latitude_deg": north, "longitude_deg": east} for east, north in routes.winding(TOWERS - 1)]
    changes = {"line.route": {"points": points, "are_towers": True}, "line.insulation.footings": footings}
    page = Dashboard("insulation", changes | {"line.altitude_m": 700})
    study_s = seconds(lambda: insulation.evaluate(Evaluation(page.scenario)).summary.curve)
    yield Row("The four checks on 500 footings, with confidence interval and curve", 1000 * study_s, "ms")
    densities = [str(density) for density in range(3, 12)]
    yield Row("Rerun on a new flash density", rerun_ms(page, "insulation.flash_density", densities), "ms", 200)
    discs = [str(count) for count in range(9, 15)]
    yield Row("Rerun on a new number of discs", rerun_ms(page, "line.tower.head.discs", discs), "ms", 200)
    voltages = [str(voltage_kv) for voltage_kv in range(140, 150)]
    processor_s = statistics.median(_processor_s(page, "line.voltage_kv", voltage) for voltage in voltages)
    yield Row("Processor time of a rerun on a new voltage", 1000 * processor_s, "ms", 200)


def _processor_s(page, key, value):
    """Return the processor time of one edit and its rerun, which other work on the machine hardly changes."""
    start = time.process_time()
    page.set(key, value)
    return time.process_time() - start
