"""Distributions, fitting, resampling and structural reliability. Knows nothing of lines."""

from analysis.probability.distributions import distribution
from analysis.probability.first_order import form
from analysis.probability.fitting import fit

__all__ = ["distribution", "fit", "form"]
