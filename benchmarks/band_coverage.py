"""Whether the 95 % band means what it says: 1,000 trials on synthetic years, five unless stated."""

from benchmarks.measure import Row
from tests.support.coverage import band_coverage


def run():
    for risk in (0.05, 0.01):
        for name, year_effect in (("Default band", True), ("Band of days alone", False)):
            yield from _rows(f"{name} holds a true risk of {risk:.0%}", 91, risk=risk, year_effect=year_effect)
    for years in (1, 5):
        what = f"Default band holds a true risk of 5% from {years} of years that differ by 0.2 deviations"
        yield from _rows(what, years=years, year_effect=True, year_spread=0.2)
    yield from _rows("Hour-by-hour band holds a true risk of 5%", scheme="hours")


def _rows(what, at_least=None, scheme="blocks", **options):
    held, width = band_coverage(scheme, 1000, **options)
    yield Row(what, 100 * held, "% of trials", at_least=at_least)
    yield Row("Its high end over its low, median", width, "×")
