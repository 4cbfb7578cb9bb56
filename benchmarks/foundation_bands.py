"""Measure the coverage of the foundations' 95 % confidence interval, in 300 trials for each synthetic case."""

from benchmarks.measure import Row
from tests.foundations.coverage import TRUTHS, coverage


def run():
    for name, truth in TRUTHS.items():
        for size in (15, 30, 100):
            held, reach = coverage(truth, size, 300)
            yield Row(f"{size} tests, {name}: CI includes the true value", 100 * held, "% of trials", at_least=90)
            yield Row(f"{size} tests, {name}: upper limit over the estimate", reach, "×")
