"""This module converts annual rates of damaging storms into the hazard of a collapse over a number of years."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.wind import reduced
from analysis.wind.climate import Gusts

_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Threat:
    """The effect of one wind on a line, which it strikes as `copies` independent cells.

    `rates` holds the storms per year that bring down a tower in one cell. Its rows are values of the strength that all
    towers share. Its columns are values of the cell's own random resistance, with the probabilities `weights`. The
    share `kept` of that randomness is individual tower strength, which is permanent. The rest is turbulence, which is
    new each year. `gusts` represents the record to which the rates were fitted.
    """

    name: str
    gusts: Gusts
    rates: Array
    weights: Array
    copies: float = 1.0
    kept: float = 0.0

    @cached_property
    def _plausible_rates(self) -> Array:
        """The rates under each replicate of the wind climate, which forms the last axis."""
        return np.exp(-reduced.looked_up(self.gusts.true_variates, -np.log(self.rates + _TINY)))

    def hazard(self, years: Array, *, band: bool = False, past: "Past | None" = None) -> Array:
        """Return minus the log of the probability of surviving `years` more, with axes (years, strength, replicate).

        If `band` is true, every replicate of the climate is used, and otherwise only the best estimate. `past` is the
        threat that the towers have already survived, with its duration in years.
        """
        rates = self._rates(band)
        hazard = np.zeros((len(years), 1, 1))
        if self.kept < 1:
            hazard = hazard + (1 - self.kept) * years[:, None, None] * self._once(rates)
        if self.kept > 0:
            endured = np.zeros_like(rates)
            before: Array | float = 0
            if past:
                past_threat, past_years = past
                endured = past_years * past_threat._rates(band)
                before = self._once(endured)
            more = np.array([self._once(endured + period * rates) - before for period in years])
            hazard = hazard + self.kept * more.clip(0)
        return self.copies * hazard

    def rate_moments(self, years: float, *, band: bool = False) -> tuple[Array, Array]:
        """Return the mean and variance of the annual collapse rate among lines that have survived `years`.

        The axes are (strength, replicate). The variance is that due to the towers' individual strengths.
        """
        rates = self._rates(band)
        chances = special.softmax(np.log(self.weights)[:, None] - years * rates, axis=1)
        mean = (chances * rates).sum(axis=1)
        variance = (chances * (rates - mean[:, None]) ** 2).sum(axis=1)
        return self.copies * (
            (1 - self.kept) * self._once(rates) + self.kept * mean
        ), self.copies * self.kept * variance

    def _rates(self, band: bool) -> Array:
        """Return the rates with a last axis of replicates, which has length one unless `band` is true."""
        if band:
            return self._plausible_rates
        return self.rates[..., None]

    def _once(self, storms: Array) -> Array:
        """Return the hazard from these expected numbers of storms, averaged over one draw of the cell's resistance.

        The smallest number is factored out, so that both small and large hazards keep their precision.
        """
        fewest = storms.min(axis=1)
        felled = self.weights @ -np.expm1(fewest[:, None] - storms)
        return np.asarray(fewest - np.log1p(-felled.clip(0, 1 - 1e-16)))


Past = tuple[Threat, float]


def normal_weights(scores: Array) -> Array:
    """Return weights that sum to one and follow the standard normal density at evenly spaced scores."""
    return np.asarray(special.softmax(-(scores**2) / 2))
