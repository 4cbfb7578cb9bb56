"""The distribution of an hourly quantity, with bootstrap bands on its shares and quantiles."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices, Mask
from analysis.probability.resampling import Plan, band_tail
from analysis.results import Estimate

# Log-odds either side of a quantile at which replicates are counted: dense near it, and reaching both ends.
_QUANTILE_GRID = 0.05 * np.sinh(np.linspace(-6.5, 6.5, 61))
_MOMENT_CELLS = 500


@dataclass(frozen=True, eq=False)
class HourlySample:
    """Values in rising order, with the hour of the record that each came from."""

    values: Array
    hours: Indices
    plan: Plan
    degrees_of_freedom: int

    @classmethod
    def of(cls, values: Array, hours: Indices, plan: Plan) -> Self:
        order = np.argsort(values)
        return cls(values[order], hours[order], plan, plan.degrees_of_freedom(hours))

    def __len__(self) -> int:
        return len(self.values)

    def where(self, kept: Mask) -> Self:
        hours = self.hours[kept]
        return type(self)(self.values[kept], hours, self.plan, self.plan.degrees_of_freedom(hours))

    def share_below(self, threshold: float) -> Estimate:
        shares, low, high, replicates = self._shares(np.array([threshold]))
        return self._estimate(float(shares[0]), float(low[0]), float(high[0]), replicates[:, 0])

    def shares_below(self, thresholds: Array) -> tuple[Array, Array, Array]:
        """The share of hours below each of the rising thresholds, and the low and high ends of its band."""
        return self._shares(thresholds)[:3]

    def quantile(self, share: float) -> Estimate:
        """The highest value that has at most this share of the hours below it."""
        rank = min(int(share * len(self) + 1e-9), len(self) - 1)
        ranks = (special.expit(special.logit(share) + _QUANTILE_GRID) * len(self)).astype(np.intp)
        ranks = np.unique(np.append(ranks, [0, rank, len(self) - 1]).clip(0, len(self) - 1))
        replicates = _first_crossing(self._replicated_shares(ranks), self.values[ranks], rank / len(self))
        return self._banded(self.values[rank], replicates)

    def mean_and_deviation(self) -> tuple[Estimate, Estimate]:
        """Replicates count the hours in narrow cells, each with its own mean and mean square."""
        starts = np.unique(np.linspace(0, len(self), _MOMENT_CELLS, endpoint=False).astype(np.intp))
        mean = self.values.mean()
        sizes, counts = np.diff(starts, append=len(self)), self._histograms(starts[1:])
        with np.errstate(invalid="ignore"):
            shift, square = (
                counts @ (np.add.reduceat((self.values - mean) ** power, starts) / sizes) / counts.sum(axis=1)
                for power in (1, 2)
            )
        return self._banded(mean, mean + shift), self._banded(self.values.std(), np.sqrt((square - shift**2).clip(0)))

    def _banded(self, value: float, replicates: Array) -> Estimate:
        low, high = self._band(replicates, self.values[0], self.values[-1])
        return self._estimate(float(value), float(min(float(low), value)), float(max(float(high), value)), replicates)

    def _histograms(self, ranks: Indices) -> Array:
        """Each replicate's count of hours before the first of these ranks, between them, and from the last on."""
        cell = np.repeat(np.arange(len(ranks) + 1), np.diff(ranks, prepend=0, append=len(self)))
        return self.plan.counts(self.hours, cell, len(ranks) + 1)

    def _estimate(self, value: float, low: float, high: float, replicates: Array) -> Estimate:
        if self.degrees_of_freedom < 1:
            return Estimate(value, low, high)
        return Estimate(value, low, high, replicates, self.plan.identity, band_tail(self.degrees_of_freedom))

    def _replicated_shares(self, ranks: Indices) -> Array:
        """NaN for a replicate that drew none of these hours."""
        running: Array = self._histograms(ranks).cumsum(axis=1)
        with np.errstate(invalid="ignore"):
            return running[:, :-1] / running[:, -1:]

    def _shares(self, thresholds: Array) -> tuple[Array, Array, Array, Array]:
        ranks = np.searchsorted(self.values, thresholds)
        shares, replicates = ranks / len(self), self._replicated_shares(ranks)
        low, high = self._band(replicates, 0.0, 1.0)
        # No replicate can show what the record never saw, so keep the band open by the rule of three.
        unseen = min(3 / len(self), 1.0)
        return shares, np.minimum(low, shares.clip(max=1 - unseen)), np.maximum(high, shares.clip(unseen)), replicates

    def _band(self, replicates: Array, lowest: float, highest: float) -> tuple[Array, Array]:
        if self.degrees_of_freedom < 1:
            return np.full(replicates.shape[1:], lowest), np.full(replicates.shape[1:], highest)
        drawn = ~np.isnan(replicates.reshape(len(replicates), -1)[:, 0])
        tail = band_tail(self.degrees_of_freedom)
        low, high = np.quantile(replicates[drawn], [tail, 1 - tail], axis=0)
        return low, high


def _first_crossing(shares: Array, values: Array, share: float) -> Array:
    """Where each row of rising shares passes `share`, interpolated between the values of its columns."""
    after = (shares <= share).sum(axis=1).clip(max=len(values) - 1)
    before = (after - 1).clip(0)
    rows = np.arange(len(shares))
    start, step = shares[rows, before], shares[rows, after] - shares[rows, before]
    fraction = ((share - start) / np.where(step > 0, step, np.inf)).clip(0, 1)
    crossing: Array = values[before] + fraction * (values[after] - values[before])
    return crossing.clip(max=values[-1])
