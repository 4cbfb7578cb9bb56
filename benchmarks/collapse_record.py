"""Compare the probability after 45 years of service with 100,000 simulated lines of known strengths."""

import numpy as np

from benchmarks.measure import Row
from tests.support.storms import updating_errors


def run():
    for storm in ("extratropical", "thunderstorm"):
        for correlation in (1, 0.64, 0):
            for collapses, error, coverage in updating_errors(storm, correlation, 100_000, np.random.default_rng(0)):
                case = f"{storm} storms, strength correlation {correlation:g}, collapses: {collapses}"
                yield Row(f"Error of the updated probability, {case}", 100 * error, "%", at_most=15, at_least=-15)
                if collapses:
                    yield Row("Lines whose true probability is within its 95 % CI", 100 * coverage, "%")
