"""What a statistic's bootstrap replicates say about it (Efron and Tibshirani, as given in Furtado 2008, chapter 3)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.arrays import Array


@dataclass(frozen=True)
class BootstrapErrors:
    """Intervals are (low, high). `pivotal` is the source's bootstrap t, which scales every replicate alike."""

    standard_error: float
    bias: float
    percentile: tuple[float, float]
    standard: tuple[float, float]
    pivotal: tuple[float, float]


def describe(estimate: float, replicates: Array, tail: float = 0.025) -> BootstrapErrors:
    """Eqs. 3.22, 3.24, 3.27 and 3.31. Each interval leaves out `tail` on either side."""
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
