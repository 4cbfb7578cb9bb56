"""Measure the coverage of the thermal risk's 95 % confidence interval, in 1,000 trials on synthetic weather.

Each trial has five years of weather unless its row says otherwise.
"""

from benchmarks.measure import Row
from tests.support.coverage import band_coverage


def run():
    for risk in (0.05, 0.01):
        for name, year_effect in (("Default CI", True), ("CI from days alone", False)):
            yield from _rows(f"{name} includes a true risk of {risk:.0%}", 91, risk=risk, year_effect=year_effect)
    for years in (1, 5):
        what = f"Default CI includes a true risk of 5%, {years}-year record, years 0.2 standard deviations apart"
        yield from _rows(what, years=years, year_effect=True, year_spread=0.2)
    yield from _rows("CI from single hours includes a true risk of 5%", scheme="hours")


def _rows(what, at_least=None, scheme="blocks", **options):
    """Yield the coverage and the median width of the interval for one way of resampling."""
    held, width = band_coverage(scheme, 1000, **options)
    yield Row(what, 100 * held, "% of trials", at_least=at_least)
    yield Row("Upper limit of that CI over its lower limit, median", width, "×")
