"""The distribution of an hourly quantity, with bootstrap bands on its shares and quantiles."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from analysis.arrays import Array, Indices, Mask
from analysis.probability import year_effect
from analysis.probability.resampling import TAIL, Plan, band_tail, widening
from analysis.results import Estimate

# Log-odds either side of a quantile at which replicates are counted: dense near it, and reaching both ends.
_QUANTILE_GRID = 0.05 * np.sinh(np.linspace(-6.5, 6.5, 61))
_MOMENT_CELLS = 500


@dataclass(frozen=True, eq=False)
class HourlySample:
    """Values in rising order, with the hour of the record that each came from. Shares are by the plan's weights."""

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

    def rank_at(self, share: float) -> int:
        """The place of `quantile` among the values."""
        return int(self._ranks(np.array(share + 1e-12)))

    def point_quantile(self, share: float) -> float:
        """Without a band, and so at next to no cost."""
        return float(self.values[self.rank_at(share)])

    def point_shares(self, thresholds: ArrayLike) -> Array:
        """Without a band, and so at next to no cost."""
        shares: Array = self._before[np.searchsorted(self.values, thresholds)]
        return shares

    def share_below(self, threshold: float) -> Estimate:
        shares, low, high, replicates = self._shares(np.array([threshold]))
        return self._estimate(float(shares[0]), float(low[0]), float(high[0]), replicates[:, 0])

    def shares_below(self, thresholds: Array) -> tuple[Array, Array, Array]:
        """The share of hours below each of the rising thresholds, and the low and high ends of its band."""
        return self._shares(thresholds)[:3]

    def quantile(self, share: float) -> Estimate:
        """The highest value that has at most this share of the hours below it."""
        rank = self.rank_at(share)
        ranks = self._ranks(special.expit(special.logit(share) + _QUANTILE_GRID))
        ranks = np.unique(np.append(ranks, [0, rank, len(self) - 1]))
        replicates = _first_crossing(self._replicated_shares(ranks), self.values[ranks], self._before[rank])
        return self._banded(self.values[rank], replicates)

    def mean_and_deviation(self) -> tuple[Estimate, Estimate]:
        """Replicates count the hours in narrow cells, each with its own mean and mean square. No year effect."""
        starts = np.unique(np.linspace(0, len(self), _MOMENT_CELLS, endpoint=False).astype(np.intp))
        weight = np.diff(self._before)
        mean = float(weight @ self.values)
        sizes, counts = np.add.reduceat(weight, starts), self._histograms(starts[1:])
        with np.errstate(invalid="ignore"):
            shift, square = (
                counts @ (np.add.reduceat(weight * (self.values - mean) ** power, starts) / sizes) / counts.sum(axis=1)
                for power in (1, 2)
            )
        deviation = float(np.sqrt(weight @ (self.values - mean) ** 2))
        return self._banded(mean, mean + shift), self._banded(deviation, np.sqrt((square - shift**2).clip(0)))

    @cached_property
    def _before(self) -> Array:
        """The share of hours before each rank, and 1 after the last."""
        running = np.append(0.0, self.plan.weigh(self.hours).cumsum())
        shares: Array = running / running[-1]
        return shares

    @cached_property
    def _years(self) -> year_effect.YearEffect | None:
        plan = self.plan
        if plan.calendar is None or plan.weights is None or self.degrees_of_freedom < 1:
            return None
        worst = np.searchsorted(self.values, self.point_quantile(year_effect.REFERENCE_SHARE), side="right")
        every, low = (plan.by_block(hours, plan.weigh(hours)) for hours in (self.hours, self.hours[:worst]))
        return year_effect.estimate(plan.calendar, every, low, plan.weights)

    @property
    def _tail(self) -> float:
        return TAIL if self._years else band_tail(self.degrees_of_freedom)

    def _ranks(self, shares: Array) -> Indices:
        return np.minimum(np.searchsorted(self._before, shares, side="right") - 1, len(self) - 1)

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
        return Estimate(value, low, high, replicates, self.plan.identity, self._tail)

    def _replicated_shares(self, ranks: Indices) -> Array:
        """NaN for a replicate that drew none of these hours."""
        running: Array = self._histograms(ranks).cumsum(axis=1)
        with np.errstate(invalid="ignore"):
            shares = running[:, :-1] / running[:, -1:]
            if not self._years:
                return shares
            scores = special.ndtri(shares)
            # Few blocks widen their own part only: the years' part has its own degrees of freedom.
            widened = scores + (widening(self.degrees_of_freedom) - 1) * (scores - special.ndtri(self._before[ranks]))
        moved: Array = special.ndtr(np.where(np.isfinite(widened), widened, scores) + self._years.shifts[:, None])
        return moved

    def _shares(self, thresholds: Array) -> tuple[Array, Array, Array, Array]:
        ranks = np.searchsorted(self.values, thresholds)
        shares, replicates = self._before[ranks], self._replicated_shares(ranks)
        low, high = self._band(replicates, 0.0, 1.0)
        # No replicate can show what the record never saw, so keep the band open by the rule of three.
        unseen = least = min(3 / len(self), 1.0)
        beyond = np.zeros(len(thresholds))
        if self._years:
            unseen = float(year_effect.shifted(np.array(least), self._years.reach))
            beyond = self._scores_below_all(thresholds, least)
        above = np.maximum(year_effect.shifted(np.full(len(thresholds), unseen), -beyond), least)
        return (
            shares,
            np.minimum(low, shares.clip(max=1 - unseen)),
            np.maximum(high, np.maximum(shares, above)),
            replicates,
        )

    def _scores_below_all(self, thresholds: Array, least_share: float) -> Array:
        """How far each lies under the lowest value, at the tail's own slope. Other years reach only so far."""
        tail = year_effect.REFERENCE_SHARE
        scores = max(float(special.ndtri(tail) - special.ndtri(least_share)), 0.0)
        width = max(self.point_quantile(tail) - self.values[0], 1e-9)
        below: Array = (self.values[0] - thresholds).clip(0) * scores / width
        return below

    def _band(self, replicates: Array, lowest: float, highest: float) -> tuple[Array, Array]:
        if self.degrees_of_freedom < 1:
            return np.full(replicates.shape[1:], lowest), np.full(replicates.shape[1:], highest)
        drawn = ~np.isnan(replicates.reshape(len(replicates), -1)[:, 0])
        low, high = np.quantile(replicates[drawn], [self._tail, 1 - self._tail], axis=0)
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
