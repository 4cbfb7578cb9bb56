"""This module converts annual rates of damaging storms into the probability of a collapse over a number of years."""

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


@dataclass(frozen=True, eq=False)
class Risk:
    """All the threats to a line whose shared tower strength has the probabilities `weights`.

    The towers have survived the threats `endured` for `years_stood` years, which makes low strengths less likely.
    """

    threats: list[Threat]
    weights: Array
    endured: list[Threat]
    years_stood: float

    def within(self, years: Array, *, band: bool = False, only: list[int] | None = None) -> Array:
        """Return the probability of a collapse within each number of years, with axes (years, replicate).

        `only` selects threats by index. If `band` is true, every replicate of the climate is used.
        """
        pasts: list[Past | None] = [(survived, self.years_stood) for survived in self.endured] or [None] * len(
            self.threats
        )
        chosen = range(len(self.threats)) if only is None else only
        hazard = sum(self.threats[index].hazard(years, band=band, past=pasts[index]) for index in chosen)
        chances = special.softmax(self._log_stood(band), axis=0)
        return np.asarray((chances * -np.expm1(-hazard)).sum(axis=1).clip(0, 1))

    def annual(self, only: list[int] | None = None) -> float:
        """Return the probability of a collapse in the next year, from all threats or those indexed by `only`."""
        return float(self.within(np.ones(1), only=only).item())

    def chance_of_having_stood(self) -> float:
        """Return the probability that a new line would have survived the years in service."""
        return float(np.exp(self._log_stood(band=False)).sum())

    def _log_stood(self, band: bool) -> Array:
        """Return the log of the joint probability of each shared strength and of surviving the years in service."""
        hazards = (survived.hazard(np.array([self.years_stood]), band=band)[0] for survived in self.endured)
        return np.asarray(np.log(self.weights)[:, None] - sum(hazards))


def normal_weights(scores: Array) -> Array:
    """Return weights that sum to one and follow the standard normal density at evenly spaced scores."""
    return np.asarray(special.softmax(-(scores**2) / 2))
