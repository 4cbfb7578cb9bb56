"""Distributions, fitting, resampling and structural reliability. Knows nothing of lines."""

from analysis.probability.distributions import distribution

__all__ = ["distribution"]
