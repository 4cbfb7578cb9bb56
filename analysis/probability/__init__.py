"""This package provides distributions, fitting, resampling and structural reliability methods.

Nothing in it is specific to transmission lines.
"""

from analysis.probability.distributions import distribution
from analysis.probability.first_order import form
from analysis.probability.fitting import fit

__all__ = ["distribution", "fit", "form"]
