"""Bootstrap plans for an hourly record: which hours go together, and how often each replicate draws them."""

import hashlib
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from analysis.arrays import Array, Indices
from analysis.probability.year_effect import Calendar

Scheme = Literal["blocks", "years", "hours"]
TAIL = 0.025
_HOURS_A_DAY = 24
_SLIVER = 0.1
_DAYS_FOR_WEEKS = 56
_DAYS_FOR_FORTNIGHTS = 2 * 365


@dataclass(frozen=True, eq=False)
class Plan:
    """Replicates of a record, as a weight on each of its blocks. With no blocks, single hours are drawn.

    With a `calendar` they also draw how the years differ. `hour_weight` makes up for the hours that are missing.
    """

    replicates: int
    seed: int
    description: str
    block_of_hour: Indices | None = None
    stratum_of_block: Indices | None = None
    weights: Array | None = None
    identity: str = ""
    calendar: Calendar | None = None
    hour_weight: Array | None = None

    def weigh(self, hours: Indices) -> Array:
        return np.ones(len(hours)) if self.hour_weight is None else self.hour_weight[hours]

    def by_block(self, hours: Indices, weight: Array) -> Array:
        assert self.block_of_hour is not None
        assert self.weights is not None
        return np.bincount(self.block_of_hour[hours], weight, self.weights.shape[1]).astype(float)

    def counts(self, hours: Indices, cell: Indices, cells: int) -> Array:
        """The weight of these hours that falls in each cell, in every replicate: (replicates, cells)."""
        weight = self.weigh(hours)
        if self.block_of_hour is None or self.weights is None:
            shares = np.bincount(cell, weight, cells) / weight.sum()
            return np.random.default_rng(self.seed).multinomial(len(cell), shares, self.replicates).astype(float)
        blocks = self.weights.shape[1]
        table = np.bincount(self.block_of_hour[hours] * cells + cell, weight, blocks * cells).reshape(blocks, cells)
        used = table.any(axis=1)
        counts: Array = self.weights[:, used] @ table[used]
        return counts

    def degrees_of_freedom(self, hours: Indices) -> int:
        """How many independent pieces of evidence on variability these hours hold."""
        if self.block_of_hour is None or self.stratum_of_block is None:
            return len(hours) - 1
        blocks = np.flatnonzero(np.bincount(self.block_of_hour[hours]))
        return len(blocks) - len(np.unique(self.stratum_of_block[blocks]))


def band_tail(degrees_of_freedom: int) -> float:
    """The share of replicates to leave out on each side: under 2.5 % when blocks are few (Hesterberg 2015)."""
    return float(special.ndtr(special.stdtrit(degrees_of_freedom, TAIL)))


def widening(degrees_of_freedom: int) -> float:
    """The same allowance as `band_tail`, as a factor on the replicates' spread."""
    return float(special.stdtrit(degrees_of_freedom, TAIL) / special.ndtri(TAIL))


def plan(
    local_times: pd.DatetimeIndex,
    scheme: Scheme = "blocks",
    *,
    replicates: int = 1000,
    seed: int = 0,
    year_effect: bool = False,
) -> Plan:
    """Plan the replicates of a record. The same times, scheme and seed always give the same ones."""
    if scheme == "hours":
        return Plan(replicates, seed, "single hours")
    if scheme == "years":
        description, labels, strata = "whole years", calendar_years(local_times), np.zeros(len(local_times), int)
    else:
        description, labels, strata = _seasonal_blocks(local_times)
    _, first_hour, block_of_hour = np.unique(labels, return_index=True, return_inverse=True)
    stratum_of_block = _pool_lone_blocks(strata[first_hour])
    rng = np.random.default_rng(seed)
    weights, calendar = _draw_weights(stratum_of_block, replicates, rng), None
    if year_effect and scheme == "blocks":
        year, month = calendar_years(local_times)[first_hour], local_times[first_hour].month.to_numpy(dtype=np.intp)
        # Evenly spaced levels, so that the band's ends hardly depend on the seed.
        calendar = Calendar(year - year.min(), month - 1, (rng.permutation(replicates) + 0.5) / replicates)
    settings = f"{scheme} {replicates} {seed} {calendar is None}"
    identity = hashlib.sha256(labels[first_hour].tobytes() + settings.encode()).hexdigest()
    return Plan(replicates, seed, description, block_of_hour, stratum_of_block, weights, identity, calendar)


def calendar_years(local_times: pd.DatetimeIndex) -> Indices:
    """Each hour's year. A sliver, such as the local evening with which a UTC year begins, joins the nearest year."""
    years, year_of_hour, hours = np.unique(local_times.year, return_inverse=True, return_counts=True)
    proper = years[hours >= _SLIVER * hours.max(initial=0)]
    # A sliver between two proper years belongs to the later one's file.
    nearest: Indices = proper[np.abs(years[:, None] + 0.1 - proper).argmin(axis=1)].astype(np.intp)
    return nearest[year_of_hour]


def _seasonal_blocks(times: pd.DatetimeIndex) -> tuple[str, Indices, Indices]:
    """Whole days, in halves of a month when the record can afford them; each calendar month is a stratum."""
    year, month, day = (part.to_numpy().astype(np.intp) for part in (times.year, times.month, times.day))
    months = 12 * year + month
    days = len(times) / _HOURS_A_DAY
    if days < _DAYS_FOR_WEEKS:
        return "single days", 31 * months + day, np.zeros_like(month)
    parts, description = (2, "half-months") if days >= _DAYS_FOR_FORTNIGHTS else (4, "quarter-months")
    return description, parts * months + (day - 1) * parts // times.days_in_month.to_numpy(), month


def _pool_lone_blocks(strata: Indices) -> Indices:
    """A block alone in its stratum would never vary, so it joins the stratum of its neighbour in time."""
    alone = np.bincount(strata)[strata] == 1
    if alone.all():
        return np.zeros_like(strata)
    return pd.Series(strata).mask(alone).ffill().bfill().to_numpy(dtype=np.intp)


def _draw_weights(stratum_of_block: Indices, replicates: int, rng: np.random.Generator) -> Array:
    """Draw n - 1 of each stratum's n blocks, which keeps the variance unbiased for small n (Rao and Wu 1988)."""
    weights = np.ones((replicates, len(stratum_of_block)))
    for stratum in np.unique(stratum_of_block):
        members = stratum_of_block == stratum
        if (size := int(members.sum())) > 1:
            weights[:, members] = rng.multinomial(size - 1, np.full(size, 1 / size), replicates) * size / (size - 1)
    return weights
