"""These are the histograms and chi-square tests of Azevedo 2007, Tables 5.5 to 5.14, as they are printed."""

from dataclasses import dataclass

import numpy as np

from analysis.foundations.inputs import MM, BinnedCount, FamilyChoice
from analysis.probability import fitting
from analysis.probability.binned import Histogram
from analysis.probability.goodness import Goodness, chi_square


@dataclass(frozen=True)
class PublishedTest:
    """A published test compares a histogram with the counts that one distribution expects.

    `is_adopted` says whether the source goes on to use this distribution.
    """

    table: str
    soil: str
    mode: str
    family: str
    edges_mm: tuple[float, ...]
    observed: tuple[int, ...]
    expected: tuple[float, ...]
    statistic: float
    is_adopted: bool = True

    @property
    def histogram(self) -> Histogram:
        """Return the observed counts as a histogram in mm."""
        return Histogram(np.array(self.edges_mm, dtype=float), np.array(self.observed, dtype=float))

    @property
    def as_published(self) -> Goodness:
        """Return the test by the source's method, which merges no bins and ignores the fitted parameters."""
        return chi_square(self.observed, self.expected, fitted=0, least_expected=1e-9)

    @property
    def corrected(self) -> Goodness:
        """Return the test with sparse bins merged, and with one degree of freedom less for each fitted parameter."""
        return chi_square(self.observed, self.expected, fitted=fitting.FAMILIES[self.family].parameters)

    def bins(self) -> list[BinnedCount]:
        """Return the observed counts as rows of the study's input."""
        edges_m = [edge_mm / MM for edge_mm in self.edges_mm]
        return [
            BinnedCount(soil=self.soil, mode=self.mode, lower_m=lower_m, upper_m=upper_m, tests=tests)
            for lower_m, upper_m, tests in zip([0.0, *edges_m], [*edges_m, None], self.observed, strict=True)
        ]


PUBLISHED_TESTS = (
    PublishedTest(
        "5.5",
        "I",
        "maximum",
        "weibull",
        edges_mm=(5, 10, 15, 20, 25, 30, 35, 40, 45),
        observed=(10, 39, 21, 14, 4, 5, 3, 1, 0, 0),
        expected=(18.19, 28.83, 23.41, 14.47, 7.35, 3.17, 1.11, 0.39, 0.08, 0.00),
        statistic=14.374,
    ),
    PublishedTest(
        "5.6",
        "I",
        "residual",
        "exponential",
        edges_mm=(3, 6, 9, 12, 15, 18, 21, 24, 27),
        observed=(42, 25, 7, 9, 6, 1, 4, 2, 0, 1),
        expected=(41.05, 23.67, 12.94, 7.72, 4.43, 3.04, 1.96, 0.94, 0.77, 0.48),
        statistic=9.613,
    ),
    PublishedTest(
        "5.7",
        "II",
        "maximum",
        "weibull",
        edges_mm=(6, 9, 12, 15, 18, 21, 24, 27),
        observed=(26, 69, 45, 25, 16, 11, 6, 5, 8),
        expected=(32.75, 60.53, 39.14, 31.99, 22.88, 14.57, 8.34, 4.32, 3.16),
        statistic=16.101,
    ),
    PublishedTest(
        "5.8",
        "II",
        "residual",
        "weibull",
        edges_mm=(2, 4, 6, 8, 10, 12, 14, 16, 18),
        observed=(74, 56, 31, 12, 11, 11, 10, 2, 2, 2),
        expected=(64.88, 53.90, 36.90, 21.33, 14.36, 8.12, 6.81, 2.87, 1.46, 0.37),
        statistic=17.334,
        is_adopted=False,
    ),
    PublishedTest(
        "5.9",
        "II",
        "residual",
        "gamma",
        edges_mm=(2, 4, 6, 8, 10, 12, 14, 16, 18),
        observed=(30, 100, 32, 16, 6, 9, 3, 7, 2, 6),
        expected=(41.49, 84.17, 33.84, 20.29, 9.44, 7.35, 3.55, 2.51, 1.73, 6.63),
        statistic=17.009,
        is_adopted=False,
    ),
    PublishedTest(
        "5.10",
        "II",
        "residual",
        "exponential",
        edges_mm=(4, 6, 8, 10, 12, 14, 16, 18),
        observed=(119, 36, 14, 10, 10, 9, 6, 3, 4),
        expected=(132.07, 31.04, 14.76, 11.02, 9.98, 6.74, 2.03, 1.98, 1.38),
        statistic=16.241,
    ),
    PublishedTest(
        "5.11",
        "III",
        "maximum",
        "lognormal",
        edges_mm=(4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24),
        observed=(5, 22, 32, 34, 24, 14, 13, 10, 1, 2, 4, 2),
        expected=(5.86, 25.84, 35.18, 31.31, 23.05, 15.47, 9.90, 6.19, 3.84, 2.37, 1.47, 2.52),
        statistic=11.330,
    ),
    PublishedTest(
        "5.12",
        "III",
        "residual",
        "weibull",
        edges_mm=(2, 4, 6, 8, 10, 12, 14, 16, 18),
        observed=(57, 43, 24, 12, 11, 5, 6, 1, 2, 2),
        expected=(60.85, 40.92, 25.43, 15.30, 9.03, 5.25, 3.02, 1.72, 0.97, 0.51),
        statistic=10.272,
        is_adopted=False,
    ),
    PublishedTest(
        "5.13",
        "III",
        "residual",
        "lognormal",
        edges_mm=(2, 4, 6, 8, 10, 12, 14, 16, 18),
        observed=(57, 43, 24, 12, 11, 5, 6, 1, 2, 2),
        expected=(74.23, 38.80, 20.27, 11.06, 6.56, 4.14, 3.09, 1.32, 1.88, 1.65),
        statistic=11.304,
        is_adopted=False,
    ),
    PublishedTest(
        "5.14",
        "III",
        "residual",
        "exponential",
        edges_mm=(2, 4, 6, 8, 10, 12, 14, 16, 18),
        observed=(57, 43, 24, 12, 11, 5, 6, 1, 2, 2),
        expected=(63.12, 40.43, 23.39, 14.24, 8.67, 5.28, 3.21, 1.96, 1.51, 1.19),
        statistic=5.372,
    ),
)
# Tables 5.8 to 5.10 count the same tests differently, so the study takes the table of the adopted distribution.
PUBLISHED_BINS = tuple(row for test in PUBLISHED_TESTS if test.is_adopted for row in test.bins())
PUBLISHED_FAMILIES = tuple(
    FamilyChoice(soil=test.soil, mode=test.mode, family=test.family) for test in PUBLISHED_TESTS if test.is_adopted
)
