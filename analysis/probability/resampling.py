"""A bootstrap plan says which hours of a record are drawn together, and how often each replicate draws them."""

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
    """A plan describes each bootstrap replicate of a record as a weight on each block of hours.

    With no blocks, single hours are drawn. With a `calendar`, the replicates also include the variation between years.
    `hour_weight` makes up for missing hours. `description` names the blocks, as in "half-months".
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
        """Return the weight of each of these hours, given as positions in the record."""
        if self.hour_weight is None:
            return np.ones(len(hours))
        return self.hour_weight[hours]

    def by_block(self, hours: Indices, weight: Array) -> Array:
        """Return the sum of the weights of these hours in each block."""
        assert self.block_of_hour is not None
        assert self.weights is not None
        return np.bincount(self.block_of_hour[hours], weight, self.weights.shape[1]).astype(float)

    def counts(self, hours: Indices, cell: Indices, cells: int) -> Array:
        """Return each replicate's weighted count of these hours per bin, with the shape (replicates, cells).

        `cell` gives the bin of each hour, and `cells` is the number of bins.
        """
        weight = self.weigh(hours)
        if self.block_of_hour is None or self.weights is None:
            shares = np.bincount(cell, weight, cells) / weight.sum()
            return (
                np.random.default_rng(self.seed)
                .multinomial(len(cell), shares.clip(max=1), self.replicates)
                .astype(float)
            )
        blocks = self.weights.shape[1]
        table = np.bincount(self.block_of_hour[hours] * cells + cell, weight, blocks * cells).reshape(blocks, cells)
        used = table.any(axis=1)
        counts: Array = self.weights[:, used] @ table[used]
        return counts

    def degrees_of_freedom(self, hours: Indices) -> int:
        """Return the number of blocks that these hours occupy, less the number of strata.

        With no blocks, return the number of hours less one.
        """
        if self.block_of_hour is None or self.stratum_of_block is None:
            return len(hours) - 1
        blocks = np.flatnonzero(np.bincount(self.block_of_hour[hours]))
        return len(blocks) - len(np.unique(self.stratum_of_block[blocks]))


def band_tail(degrees_of_freedom: int) -> float:
    """Return the share of replicates that a 95 % confidence interval leaves out on each side.

    The share is below 2.5 % when blocks are few, which widens the interval (Hesterberg 2015).
    """
    return float(special.ndtr(special.stdtrit(degrees_of_freedom, TAIL)))


def widening(degrees_of_freedom: int) -> float:
    """Return the factor on the replicates' spread that allows for few blocks: Student's t over the normal score."""
    return float(special.stdtrit(degrees_of_freedom, TAIL) / special.ndtri(TAIL))


def plan(
    local_times: pd.DatetimeIndex,
    scheme: Scheme = "blocks",
    *,
    replicates: int = 1000,
    seed: int = 0,
    year_effect: bool = False,
) -> Plan:
    """Plan the bootstrap replicates of a record. The same times, scheme and seed always give the same replicates."""
    if scheme == "hours":
        return Plan(replicates, seed, "single hours")
    if scheme == "years":
        description = "whole years"
        labels = calendar_years(local_times)
        strata = np.zeros(len(local_times), int)
    else:
        description, labels, strata = _seasonal_blocks(local_times)
    _, first_hour, block_of_hour = np.unique(labels, return_index=True, return_inverse=True)
    stratum_of_block = _pool_lone_blocks(strata[first_hour])
    rng = np.random.default_rng(seed)
    weights = _draw_weights(stratum_of_block, replicates, rng)
    calendar = None
    if year_effect and scheme == "blocks":
        year = calendar_years(local_times)[first_hour]
        month = local_times[first_hour].month.to_numpy(dtype=np.intp)
        # Evenly spaced levels, so that the confidence limits hardly depend on the seed.
        calendar = Calendar(year - year.min(), month - 1, (rng.permutation(replicates) + 0.5) / replicates)
    settings = f"{scheme} {replicates} {seed} {calendar is None}"
    identity = hashlib.sha256(labels[first_hour].tobytes() + settings.encode()).hexdigest()
    return Plan(replicates, seed, description, block_of_hour, stratum_of_block, weights, identity, calendar)


def calendar_years(local_times: pd.DatetimeIndex) -> Indices:
    """Return the calendar year of each hour.

    A year with very few hours, such as the local evening on which a UTC year begins, joins the nearest full year.
    """
    years, year_of_hour, hours = np.unique(local_times.year, return_inverse=True, return_counts=True)
    full_years = years[hours >= _SLIVER * hours.max(initial=0)]
    # A short piece between two full years belongs to the later one's file.
    nearest: Indices = full_years[np.abs(years[:, None] + 0.1 - full_years).argmin(axis=1)].astype(np.intp)
    return nearest[year_of_hour]


def _seasonal_blocks(times: pd.DatetimeIndex) -> tuple[str, Indices, Indices]:
    """Divide a record into blocks, and return their description, each hour's block and each hour's stratum.

    A long record uses half-months and a shorter one quarter-months, with each calendar month as a stratum. A very short
    record uses single days in one stratum.
    """
    year, month, day = (part.to_numpy().astype(np.intp) for part in (times.year, times.month, times.day))
    months = 12 * year + month
    days = len(times) / _HOURS_A_DAY
    if days < _DAYS_FOR_WEEKS:
        return "single days", 31 * months + day, np.zeros_like(month)
    if days >= _DAYS_FOR_FORTNIGHTS:
        parts = 2
        description = "half-months"
    else:
        parts = 4
        description = "periods of about a week"
    return description, parts * months + (day - 1) * parts // times.days_in_month.to_numpy(), month


def _pool_lone_blocks(strata: Indices) -> Indices:
    """Move each block that is alone in its stratum to the stratum of its neighbour in time.

    A block that is alone would be drawn in every replicate, and so would add no variability.
    """
    alone = np.bincount(strata)[strata] == 1
    if alone.all():
        return np.zeros_like(strata)
    return pd.Series(strata).mask(alone).ffill().bfill().to_numpy(dtype=np.intp)


def _draw_weights(stratum_of_block: Indices, replicates: int, rng: np.random.Generator) -> Array:
    """Return the weight of each block in each replicate, with the shape (replicates, blocks).

    Each replicate draws n - 1 of a stratum's n blocks, which keeps the variance unbiased for small n (Rao and Wu 1988).
    """
    weights = np.ones((replicates, len(stratum_of_block)))
    for stratum in np.unique(stratum_of_block):
        members = stratum_of_block == stratum
        if (size := int(members.sum())) > 1:
            weights[:, members] = rng.multinomial(size - 1, np.full(size, 1 / size), replicates) * size / (size - 1)
    return weights
