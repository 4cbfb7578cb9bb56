"""These cases are the guy foundations of Azevedo 2007, chapter 5."""

from collections.abc import Iterator

from analysis.foundations.inputs import FAMILIES, PUBLISHED_SOILS, DisplacementLimits
from analysis.foundations.published import PUBLISHED_TESTS
from analysis.foundations.risk import tower_in
from analysis.foundations.soils import from_summary
from analysis.probability.series import unimodal_bounds
from analysis.validation.case import Case

# Each pair is the published value and the independent solution.
_RESIDUAL = {"I": (1.05e-3, 0.0092637), "II": (6.22e-3, 0.0062118), "III": (2.02e-3, 0.0020224)}
_TOWER = {"I": (4.631e-3, 0.0046315), "II": (2.465e-2, 0.024653), "III": (8.091e-3, 0.0080913)}
_PUBLISHED_MAXIMUM = {"I": 1.1e-4, "II": 1e-6, "III": 9e-6}
_MISPRINT = (
    "The published value is a misprint. An exponential distribution with the source's own mean of 5.34 mm exceeds 25 "
    "mm with probability exp(−25 / 5.34) = 0.926 %, and 1 of the 97 tests exceeded 27 mm. The same formula "
    "reproduces the published values for soils II and III. Soil I is therefore the worst of the three soils, not the "
    "best."
)


def cases() -> Iterator[Case]:
    """Yield the cases for residual displacement, the bounds per tower and two chi-square statistics."""
    for summary in PUBLISHED_SOILS:
        yield Case(
            f"foundations.soil_{summary.soil}_residual_pf",
            f"Probability that a foundation's residual displacement exceeds 25 mm in soil {summary.soil}",
            "Azevedo 2007, Table 5.19",
            *_RESIDUAL[summary.soil],
            tolerance=0.005,
            computed=float(tower_in(from_summary(summary, {}), DisplacementLimits()).modes[1]),
            reason=_MISPRINT if summary.soil == "I" else "",
        )
    for soil, figures in _TOWER.items():
        yield Case(
            f"foundations.soil_{soil}_tower_upper_bound",
            f"Uni-modal upper bound on the rejection risk of a tower with four guys in soil {soil}, from the "
            "published probabilities",
            "Azevedo 2007, Table 5.23",
            *figures,
            tolerance=0.001,
            computed=unimodal_bounds(4 * [_PUBLISHED_MAXIMUM[soil], _RESIDUAL[soil][0]]).high,
        )
    for test in PUBLISHED_TESTS:
        if test.table in ("5.5", "5.11"):
            yield Case(
                f"foundations.soil_{test.soil}_{test.mode}_chi_square",
                f"Chi-square statistic of the {FAMILIES[test.family]} fit to soil {test.soil}'s {test.mode} "
                "displacement, from the published observed and expected counts with the bins unmerged",
                f"Azevedo 2007, Table {test.table}",
                published=test.statistic,
                target=test.statistic,
                tolerance=0.001,
                computed=test.as_published.statistic,
            )
