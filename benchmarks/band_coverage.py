"""Whether the 95 % band means what it says: 1,000 trials on synthetic years, five unless stated."""

from benchmarks.measure import Row
from tests.support.coverage import band_coverage


def run():
    for risk in (0.05, 0.01):
        for name, year_effect in (("Default band", True), ("Band of days alone", False)):
            held = band_coverage("blocks", 1000, risk, year_effect=year_effect)
            yield Row(f"{name} holds a true risk of {risk:.0%}", 100 * held, "% of trials", at_least=91)
    for years in (1, 5):
        held = band_coverage("blocks", 1000, years=years, year_effect=True, year_spread=0.2)
        what = f"Default band holds a true risk of 5% from {years} of years that differ by 0.2 deviations"
        yield Row(what, 100 * held, "% of trials")
    yield Row("Hour-by-hour band holds a true risk of 5%", 100 * band_coverage("hours", 1000), "% of trials")
