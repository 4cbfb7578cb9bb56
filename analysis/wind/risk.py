"""This module combines the threats to a line with its service record into the probability of a collapse."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.wind.threats import Threat

_TINY = 1e-300
_LEAST_DISPERSION = 1e-7  # A gamma distribution this narrow is a single value, and its logs are still precise.


@dataclass(frozen=True, eq=False)
class Evidence:
    """The towers have met the threats `endured` for `years`, and that many storms in `collapses` brought some down.

    Fallen towers are rebuilt as they were, so collapses are a Poisson process whose rate depends on the strengths. For
    a given shared strength, the towers' individual strengths still leave that rate uncertain. It is then taken as a
    gamma variable with the exact mean and variance, which makes the count negative binomial.
    """

    endured: list[Threat]
    years: float
    collapses: int = 0

    def log_likelihood(self, *, band: bool = False, collapses: int | None = None) -> Array:
        """Return the log probability of the recorded or given number of collapses, by strength and replicate."""
        count = self.collapses if collapses is None else collapses
        log_survival = self._log_survival_by_replicate if band else self._log_survival
        if not count:
            return log_survival
        mean, dispersion = self._rate_by_replicate if band else self._rate
        shape = 1 / dispersion
        log_moment = count * np.log(self.years * mean * dispersion) + special.gammaln(shape + count)
        return np.asarray(log_survival + log_moment - special.gammaln(shape) - special.gammaln(count + 1))

    def hazard_factor(self, *, band: bool = False) -> Array | float:
        """Return how much the collapses raise the hazard at each shared strength, by revealing weak single towers."""
        if not self.collapses:
            return 1.0
        _, dispersion = self._rate_by_replicate if band else self._rate
        return 1 + self.collapses * dispersion

    @cached_property
    def _log_survival(self) -> Array:
        """The log probability of no collapse in the years of service, in the fitted climate."""
        return -np.asarray(sum(threat.hazard(np.array([self.years]))[0] for threat in self.endured))

    @cached_property
    def _log_survival_by_replicate(self) -> Array:
        """The log probability of no collapse in the years of service, in each replicate of the climate."""
        return -np.asarray(sum(threat.hazard(np.array([self.years]), band=True)[0] for threat in self.endured))

    @cached_property
    def _rate(self) -> tuple[Array, Array]:
        """The mean and dispersion of the collapse rate in the fitted climate."""
        return self._mean_and_dispersion(band=False)

    @cached_property
    def _rate_by_replicate(self) -> tuple[Array, Array]:
        """The mean and dispersion of the collapse rate in each replicate of the climate."""
        return self._mean_and_dispersion(band=True)

    def _mean_and_dispersion(self, band: bool) -> tuple[Array, Array]:
        """Return the mean collapse rate of lines that survived the years, and its squared coefficient of variation."""
        mean, variance = np.sum([threat.rate_moments(self.years, band=band) for threat in self.endured], axis=0)
        mean = mean.clip(1e-100)
        return mean, (variance / mean**2).clip(_LEAST_DISPERSION)


@dataclass(frozen=True, eq=False)
class Risk:
    """All the threats to a line, whose shared tower strength had the probabilities `weights` when it was new."""

    threats: list[Threat]
    weights: Array
    evidence: Evidence | None = None

    def within(self, years: Array, *, band: bool = False, only: list[int] | None = None) -> Array:
        """Return the probability of a collapse within each number of years, with axes (years, replicate).

        `only` selects threats by index. If `band` is true, every replicate of the climate is used.
        """
        evidence = self.evidence
        chosen = range(len(self.threats)) if only is None else only
        hazard = np.zeros((len(years), 1, 1))
        for index in chosen:
            past = (evidence.endured[index], evidence.years) if evidence else None
            hazard = hazard + self.threats[index].hazard(years, band=band, past=past)
        log_chances = np.log(self.weights)[:, None]
        if evidence:
            hazard = hazard * evidence.hazard_factor(band=band)
            log_chances = log_chances + evidence.log_likelihood(band=band)
        chances = special.softmax(log_chances, axis=0)
        if band and evidence and evidence.collapses:
            # A few collapses give nearly the same mean in any climate, so the mean alone would look falsely precise.
            return np.asarray(-np.expm1(-_at_drawn_strengths(hazard, chances)))
        return np.asarray((chances * -np.expm1(-hazard)).sum(axis=1).clip(0, 1))

    def annual(self, only: list[int] | None = None) -> float:
        """Return the probability of a collapse in the next year, from all threats or those indexed by `only`."""
        return float(self.within(np.ones(1), only=only).item())

    def chance_of(self, collapses: int) -> float:
        """Return the probability that a new line would have had exactly this many collapses in its years of service."""
        if self.evidence is None:
            return float(collapses == 0)
        return float(self.weights @ np.exp(self.evidence.log_likelihood(collapses=collapses))[:, 0])


def _at_drawn_strengths(hazard: Array, chances: Array) -> Array:
    """Return the hazard at one strength drawn from each replicate's `chances`, with axes (years, replicate).

    The draws are evenly spread and always the same, so that the replicates of two alternatives pair up.
    """
    strengths, replicates = chances.shape
    columns = np.arange(replicates)
    drawn = (np.random.default_rng(0).permutation(replicates) + 0.5) / replicates
    cumulative = chances.cumsum(axis=0)
    cell = (cumulative < drawn).sum(axis=0).clip(max=strengths - 1)
    place = (cell + 0.5 - (cumulative[cell, columns] - drawn) / chances[cell, columns]).clip(0, strengths - 1)
    lower = np.minimum(place.astype(int), strengths - 2)
    below = np.log(hazard[:, lower, columns] + _TINY)
    above = np.log(hazard[:, lower + 1, columns] + _TINY)
    return np.asarray(np.exp(below + (place - lower) * (above - below)))
