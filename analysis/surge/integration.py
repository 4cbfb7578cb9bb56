"""Stress against strength: the chance that one surge flashes over any of a line's identical towers."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices
from analysis.surge.surges import Surge

_LOWEST_DEVIATIONS = -6.0
_HIGHEST_DEVIATIONS = 14.0
_PANEL_NODES, _PANEL_WEIGHTS = np.polynomial.legendre.leggauss(8)
# The logarithm of strength over the mean surge: from certain flashover to none that matters.
_TABLE = np.linspace(-3, 3, 3001)
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class Stress:
    """One phase's surges on `towers` towers. Strengths are critical flashover voltages, in p.u."""

    surge: Surge
    towers: float
    strength_deviation: float

    def flashover(self, surge_pu: Array, strengths_pu: Array) -> Array:
        """Return the probability that each surge flashes over any gap of any tower.

        `strengths_pu` has the shape (gaps, cases), and the result has the shape (cases, surges).
        """
        margin = (1 - surge_pu / strengths_pu[..., None]) / self.strength_deviation
        chance: Array = -np.expm1(self.towers * special.log_ndtr(margin).sum(axis=0))
        return chance

    def risk(self, strengths_pu: Array) -> Array:
        """Return each case's flashover risk per operation, when all gaps receive the same surge.

        `strengths_pu` has the shape (gaps, cases).
        """
        surge_pu, weight = self._quadrature
        return (self.flashover(surge_pu, strengths_pu) @ weight).clip(max=1)

    def risk_alone(self, strengths_pu: Array) -> Array:
        """Return the flashover risk of each gap taken separately, interpolated in a table of `risk`."""
        table = _log_risks(self)
        place = (np.log(strengths_pu / self.surge.mean_pu) - _TABLE[0]) / (_TABLE[1] - _TABLE[0])
        place = place.clip(0, len(table) - 1.000001)
        below = place.astype(np.intp)
        return np.where(np.isinf(strengths_pu), 0, np.exp(table[below] + (place - below) * np.diff(table)[below]))

    def risk_together(self, strengths_pu: Array, alone: Array, neighbourhood: Indices, weight: Array) -> Array:
        """Return a fast approximation of `risk` for thousands of cases, from each gap's separate risk `alone`.

        The sum over the gaps counts a surge twice if it would flash over two of them. That overlap changes slowly with
        the weather, so it is integrated once for each neighbourhood of cases, at its risk-weighted mean strengths.
        """
        summed: Array = alone.sum(axis=0)
        overlapping = np.flatnonzero(summed - alone.max(axis=0) > _NEGLIGIBLE * summed)
        if not len(overlapping):
            return summed.clip(max=1)
        group = neighbourhood[overlapping]
        risk_weight = (weight * summed)[overlapping]
        total = np.bincount(group, risk_weight)
        used = np.flatnonzero(total)
        centres_pu = (
            np.array([np.bincount(group, risk_weight * gap[overlapping])[used] for gap in strengths_pu]) / total[used]
        )
        centre_risks = self.risk_alone(centres_pu)
        centres_pu = centres_pu[(centre_risks > _NEGLIGIBLE * centre_risks.max(axis=0)).any(axis=1)]
        counted_once = np.ones_like(total)
        counted_once[used] = self.risk(centres_pu) / centre_risks.sum(axis=0)
        summed[overlapping] *= counted_once[group]
        return summed.clip(max=1)

    @cached_property
    def _quadrature(self) -> tuple[Array, Array]:
        """The surges and weights of a Gauss-Legendre rule, with panels narrow enough for both distributions."""
        surge = self.surge
        low = max(_LOWEST_DEVIATIONS, -1 / surge.deviation)
        high = surge.truncation or _HIGHEST_DEVIATIONS
        panels = math.ceil((high - low) / min(2.0, 2 * self.strength_deviation / surge.deviation))
        half = (high - low) / panels / 2
        deviations = (np.linspace(low + half, high - half, panels)[:, None] + half * _PANEL_NODES).ravel()
        weight = np.tile(_PANEL_WEIGHTS, panels) * half * np.exp(-(deviations**2) / 2) / math.sqrt(2 * math.pi)
        return surge.mean_pu * (1 + surge.deviation * deviations), weight / surge.kept


@lru_cache(maxsize=64)
def _log_risks(stress: Stress) -> Array:
    """Return the logarithm of one gap's risk at each strength of `_TABLE`."""
    return np.log(stress.risk(stress.surge.mean_pu * np.exp(_TABLE)[None]))


def any_of(risks: Array) -> Array:
    """Return the probability of at least one of these independent events, along the first axis."""
    with np.errstate(divide="ignore"):
        chance: Array = -np.expm1(np.log1p(-risks.clip(max=1)).sum(axis=0))
    return chance
