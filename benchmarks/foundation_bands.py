"""Whether the foundations' 95 % band means what it says: 300 trials for each synthetic truth and number of tests."""

from benchmarks.measure import Row
from tests.foundations.coverage import TRUTHS, coverage


def run():
    for name, truth in TRUTHS.items():
        for size in (15, 30, 100):
            held, reach = coverage(truth, size, 300)
            yield Row(f"{size} tests, {name}: band holds the truth", 100 * held, "% of trials", at_least=90)
            yield Row(f"{size} tests, {name}: high end over the estimate", reach, "×")
