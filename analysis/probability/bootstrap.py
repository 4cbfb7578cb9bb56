"""This module derives errors and confidence intervals from bootstrap replicates.

The methods are Efron and Tibshirani's, as given in Furtado 2008, chapter 3.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.arrays import Array


@dataclass(frozen=True)
class BootstrapErrors:
    """This class holds a statistic's standard error, its bias and three confidence intervals as (low, high).

    `pivotal` is the source's bootstrap t interval, which scales every replicate alike.
    """

    standard_error: float
    bias: float
    percentile: tuple[float, float]
    standard: tuple[float, float]
    pivotal: tuple[float, float]


def describe(estimate: float, replicates: Array, tail: float = 0.025) -> BootstrapErrors:
    """Return the bootstrap errors of an estimate (Furtado 2008, eqs. 3.22, 3.24, 3.27 and 3.31).

    Each confidence interval leaves out the probability `tail` on either side. Replicates that are NaN are ignored.
    """
    drawn = replicates[~np.isnan(replicates)]
    standard_error = float(drawn.std(ddof=1))
    low, high = map(float, np.quantile(drawn, [tail, 1 - tail]))
    margin = -float(special.ndtri(tail)) * standard_error
    return BootstrapErrors(
        standard_error,
        bias=float(drawn.mean()) - estimate,
        percentile=(low, high),
        standard=(estimate - margin, estimate + margin),
        pivotal=(2 * estimate - high, 2 * estimate - low),
    )
