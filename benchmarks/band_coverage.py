"""Whether the 95 % band means what it says: 1,000 trials on five synthetic years."""

from benchmarks.measure import Row
from tests.support.coverage import band_coverage


def run():
    for risk in (0.05, 0.01):
        yield Row(
            f"Default band holds a true risk of {risk:.0%}",
            100 * band_coverage("blocks", 1000, risk),
            "% of trials",
            at_least=91,
        )
    yield Row("Hour-by-hour band holds a true risk of 5%", 100 * band_coverage("hours", 1000), "% of trials")
