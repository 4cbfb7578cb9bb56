"""These cases are Efron and Tibshirani's two bootstrap examples, as repeated in Furtado 2008."""

from collections.abc import Iterator

import numpy as np

from analysis.arrays import Array
from analysis.probability.bootstrap import describe
from analysis.probability.resampling import Plan
from analysis.validation.case import Case

_MICE_SURVIVAL_DAYS = np.array([94.0, 197, 16, 38, 99, 141, 23])
_LAW_LSAT = np.array([576.0, 635, 558, 578, 666, 580, 555, 661, 651, 605, 653, 575, 545, 572, 594])
# Table 3.3 misprints the ninth as 3.30; its own Table 3.5 and its correlation of 0.776 have 3.36.
_LAW_GPA = np.array([3.39, 3.30, 2.81, 3.03, 3.44, 3.07, 3.00, 3.43, 3.36, 3.13, 3.12, 2.74, 2.76, 2.88, 2.96])
_SOURCE = "Furtado 2008, section 3.5"
_REASON = "The published value and Linerisk's value each come from one random bootstrap run, so they differ slightly."


def cases() -> Iterator[Case]:
    """Yield the bootstrap standard errors of a mean and of a correlation."""
    means = _weights(len(_MICE_SURVIVAL_DAYS)) @ _MICE_SURVIVAL_DAYS
    yield Case(
        "bootstrap.mice_mean_standard_error",
        "Standard error of the mean survival of seven mice (days)",
        _SOURCE,
        published=23.02,
        target=23.368,
        tolerance=0.05,
        computed=describe(_MICE_SURVIVAL_DAYS.mean(), means).standard_error,
        reason=_REASON,
    )
    weights = _weights(len(_LAW_LSAT))
    lsat, gpa = (scores - (weights @ scores)[:, None] for scores in (_LAW_LSAT, _LAW_GPA))
    correlations = (weights * lsat * gpa).sum(1) / np.sqrt((weights * lsat**2).sum(1) * (weights * gpa**2).sum(1))
    yield Case(
        "bootstrap.law_correlation_standard_error",
        "Standard error of the correlation of 15 law schools' scores",
        _SOURCE,
        published=0.132,
        target=0.133,
        tolerance=0.05,
        computed=describe(np.corrcoef(_LAW_LSAT, _LAW_GPA)[0, 1], correlations).standard_error,
        reason=_REASON,
    )


def _weights(size: int) -> Array:
    """Return each observation's share of 10,000 resamples, drawn as the rating study draws single hours."""
    observations = np.arange(size)
    return Plan(10_000, 0, "single observations").counts(observations, observations, size) / size
