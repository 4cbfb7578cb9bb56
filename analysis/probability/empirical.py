"""This module gives the empirical distribution of an hourly quantity, with bootstrap confidence intervals."""

from dataclasses import dataclass, field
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
    """A sample holds hourly values in ascending order, with the position of each in the weather record.

    A share is a fraction of the hours, weighted as the resampling plan says.
    """

    values: Array
    hours: Indices
    plan: Plan
    degrees_of_freedom: int
    _quantiles: dict[float, Estimate] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, values: Array, hours: Indices, plan: Plan) -> Self:
        """Build a sample from unsorted values and the position of each in the weather record."""
        order = np.argsort(values)
        return cls(values[order], hours[order], plan, plan.degrees_of_freedom(hours))

    def __len__(self) -> int:
        return len(self.values)

    def where(self, kept: Mask) -> Self:
        """Return the sample of the values for which `kept` is True. The mask is in the order of `values`."""
        hours = self.hours[kept]
        return type(self)(self.values[kept], hours, self.plan, self.plan.degrees_of_freedom(hours))

    def rank_at(self, share: float) -> int:
        """Return the index in `values` of the quantile at this share of the hours."""
        return int(self._ranks(np.array(share + 1e-12)))

    def point_quantile(self, share: float) -> float:
        """Return the quantile at this share of the hours. It is quick, because it has no confidence interval."""
        return float(self.values[self.rank_at(share)])

    def point_shares(self, thresholds: ArrayLike) -> Array:
        """Return the share of hours below each threshold. It is quick, because it has no confidence intervals."""
        shares: Array = self._share_before_rank[np.searchsorted(self.values, thresholds)]
        return shares

    def share_below(self, threshold: float) -> Estimate:
        """Return the share of hours below the threshold, with its 95 % confidence interval."""
        shares, low, high, replicates = self._shares(np.array([threshold]))
        return self._estimate(float(shares[0]), float(low[0]), float(high[0]), replicates[:, 0])

    def shares_below(self, thresholds: Array) -> tuple[Array, Array, Array]:
        """Return the share of hours below each ascending threshold, and the lower and upper confidence limits."""
        return self._shares(thresholds)[:3]

    def quantile(self, share: float) -> Estimate:
        """Return the highest value that has at most this share of the hours below it, with its confidence interval."""
        # Several studies ask the same sample for its quantile at the same risk.
        if share not in self._quantiles:
            self._quantiles[share] = self._resampled_quantile(share)
        return self._quantiles[share]

    def _resampled_quantile(self, share: float) -> Estimate:
        rank = self.rank_at(share)
        ranks = self._ranks(special.expit(special.logit(share) + _QUANTILE_GRID))
        ranks = np.unique(np.append(ranks, [0, rank, len(self) - 1]))
        replicates = _first_crossing(self._replicated_shares(ranks), self.values[ranks], self._share_before_rank[rank])
        return self._with_interval(self.values[rank], replicates)

    def mean_and_deviation(self) -> tuple[Estimate, Estimate]:
        """Return the mean and the standard deviation, each with its confidence interval.

        For speed, replicates count the hours in narrow bins, each with its own mean and mean square. The intervals do
        not include the variation between years.
        """
        starts = np.unique(np.linspace(0, len(self), _MOMENT_CELLS, endpoint=False).astype(np.intp))
        weight = np.diff(self._share_before_rank)
        mean = float(weight @ self.values)
        sizes = np.add.reduceat(weight, starts)
        counts = self._histograms(starts[1:])
        with np.errstate(invalid="ignore"):
            shift, square = (
                counts @ (np.add.reduceat(weight * (self.values - mean) ** power, starts) / sizes) / counts.sum(axis=1)
                for power in (1, 2)
            )
        deviation = float(np.sqrt(weight @ (self.values - mean) ** 2))
        return self._with_interval(mean, mean + shift), self._with_interval(
            deviation, np.sqrt((square - shift**2).clip(0))
        )

    @cached_property
    def _share_before_rank(self) -> Array:
        """Return the share of hours before each rank, followed by 1 for the whole sample."""
        running = np.append(0.0, self.plan.weigh(self.hours).cumsum())
        shares: Array = running / running[-1]
        return shares

    @cached_property
    def _years(self) -> year_effect.YearEffect | None:
        """Return the estimated variation between years, or None if the plan or the sample does not allow for it."""
        plan = self.plan
        if plan.calendar is None or plan.weights is None or self.degrees_of_freedom < 1:
            return None
        lowest_count = np.searchsorted(self.values, self.point_quantile(year_effect.REFERENCE_SHARE), side="right")
        all_hours, lowest_hours = (
            plan.by_block(hours, plan.weigh(hours)) for hours in (self.hours, self.hours[:lowest_count])
        )
        return year_effect.estimate(plan.calendar, all_hours, lowest_hours, plan.weights)

    @property
    def _tail(self) -> float:
        """Return the share of replicates that a confidence interval leaves out on each side."""
        return TAIL if self._years else band_tail(self.degrees_of_freedom)

    def _ranks(self, shares: Array) -> Indices:
        """Return, for each share, the highest index in `values` that has at most that share of hours before it."""
        return np.minimum(np.searchsorted(self._share_before_rank, shares, side="right") - 1, len(self) - 1)

    def _with_interval(self, value: float, replicates: Array) -> Estimate:
        """Return an estimate whose confidence interval comes from the replicates and always contains the value."""
        low, high = self._confidence_limits(replicates, self.values[0], self.values[-1])
        return self._estimate(float(value), float(min(float(low), value)), float(max(float(high), value)), replicates)

    def _histograms(self, ranks: Indices) -> Array:
        """Return each replicate's weighted count of hours in the bins into which these ranks divide the sample."""
        cell = np.repeat(np.arange(len(ranks) + 1), np.diff(ranks, prepend=0, append=len(self)))
        return self.plan.counts(self.hours, cell, len(ranks) + 1)

    def _estimate(self, value: float, low: float, high: float, replicates: Array) -> Estimate:
        """Return an estimate, with its replicates attached unless the sample has too few blocks to resample."""
        if self.degrees_of_freedom < 1:
            return Estimate(value, low, high)
        return Estimate(value, low, high, replicates, self.plan.identity, self._tail)

    def _replicated_shares(self, ranks: Indices) -> Array:
        """Return each replicate's share of hours before each rank, including any variation between years.

        A replicate that drew none of the sample's hours gives NaN.
        """
        running: Array = self._histograms(ranks).cumsum(axis=1)
        with np.errstate(invalid="ignore"):
            shares = running[:, :-1] / running[:, -1:]
            if not self._years:
                return shares
            scores = special.ndtri(shares)
            # Few blocks widen their own part only: the years' part has its own degrees of freedom.
            widened = scores + (widening(self.degrees_of_freedom) - 1) * (
                scores - special.ndtri(self._share_before_rank[ranks])
            )
        moved: Array = special.ndtr(np.where(np.isfinite(widened), widened, scores) + self._years.shifts[:, None])
        return moved

    def _shares(self, thresholds: Array) -> tuple[Array, Array, Array, Array]:
        """Return the shares of hours below the thresholds, their lower and upper limits, and their replicates."""
        ranks = np.searchsorted(self.values, thresholds)
        shares = self._share_before_rank[ranks]
        replicates = self._replicated_shares(ranks)
        low, high = self._confidence_limits(replicates, 0.0, 1.0)
        # No replicate can show what the record never saw, so the upper limit is at least 3/n (the rule of three).
        rule_of_three = min(3 / len(self), 1.0)
        unseen_share = rule_of_three
        scores_beyond = np.zeros(len(thresholds))
        if self._years:
            unseen_share = float(year_effect.shifted(np.array(rule_of_three), self._years.reach))
            scores_beyond = self._scores_below_all(thresholds, rule_of_three)
        least_upper_limit = np.maximum(
            year_effect.shifted(np.full(len(thresholds), unseen_share), -scores_beyond), rule_of_three
        )
        return (
            shares,
            np.minimum(low, shares.clip(max=1 - unseen_share)),
            np.maximum(high, np.maximum(shares, least_upper_limit)),
            replicates,
        )

    def _scores_below_all(self, thresholds: Array, least_share: float) -> Array:
        """Return how far each threshold lies below the lowest value, in standard normal scores.

        The scale comes from the slope of the sample's lower tail. The further a threshold lies below every observed
        value, the less likely another year is to reach it.
        """
        tail = year_effect.REFERENCE_SHARE
        scores = max(float(special.ndtri(tail) - special.ndtri(least_share)), 0.0)
        width = max(self.point_quantile(tail) - self.values[0], 1e-9)
        below: Array = (self.values[0] - thresholds).clip(0) * scores / width
        return below

    def _confidence_limits(self, replicates: Array, lowest: float, highest: float) -> tuple[Array, Array]:
        """Return the replicates' lower and upper confidence limits, or the full range if blocks are too few."""
        if self.degrees_of_freedom < 1:
            return np.full(replicates.shape[1:], lowest), np.full(replicates.shape[1:], highest)
        drawn = ~np.isnan(replicates.reshape(len(replicates), -1)[:, 0])
        low, high = np.quantile(replicates[drawn], [self._tail, 1 - self._tail], axis=0)
        return low, high


def _first_crossing(shares: Array, values: Array, share: float) -> Array:
    """Return the value at which each row of ascending shares exceeds `share`, by linear interpolation.

    `values` holds the value that belongs to each column of `shares`.
    """
    after = (shares <= share).sum(axis=1).clip(max=len(values) - 1)
    before = (after - 1).clip(0)
    rows = np.arange(len(shares))
    start = shares[rows, before]
    step = shares[rows, after] - shares[rows, before]
    fraction = ((share - start) / np.where(step > 0, step, np.inf)).clip(0, 1)
    crossing: Array = values[before] + fraction * (values[after] - values[before])
    return crossing.clip(max=values[-1])
