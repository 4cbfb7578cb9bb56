"""How years differ: each moves the whole distribution of its hours by one amount, in normal scores.

Normal scores are the same for an ampacity, a temperature or a risk, so one model serves every hourly study.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices, Mask, Values

# Fitted to INMET stations by benchmarks/year_bands.py. The network's spread counts as so many years of the record's.
NETWORK_SPREAD, NETWORK_YEARS, PERSISTENCE = 0.124, 3, 0.756
WITHOUT_CALMS, CALM_GROWTH = 0.093, 2.12
REFERENCE_SHARE = 0.05
_WHOLE_MONTHS, _WHOLE_HOURS = 5 / 6, 0.5
_MEAN_CELLS = 120


@dataclass(frozen=True, eq=False)
class Calendar:
    """The year and month, both from 0, of each block of a plan, and each replicate's place among possible years.

    `calm_share` is that of the wind's readings that are 0, where the study turns on light winds.
    """

    year: Indices
    month: Indices
    levels: Array
    calm_share: float = 0.0

    def table(self, by_block: Array) -> Array:
        """Sums by (year, month)."""
        return (
            np.bincount(12 * self.year + self.month, by_block, 12 * (self.year.max() + 1)).reshape(-1, 12).astype(float)
        )


@dataclass(frozen=True, eq=False)
class YearEffect:
    """How far the record's years together may lie from the long run."""

    spread: float
    years: float
    degrees_of_freedom: float
    levels: Array

    @cached_property
    def shifts(self) -> Array:
        """One for each replicate."""
        scores = special.stdtrit(self.degrees_of_freedom, self.levels)
        return np.asarray(self.spread / np.sqrt(independent_years(self.years)) * scores, dtype=float)

    @property
    def reach(self) -> float:
        """The shift that 95 % of replicates stay within."""
        return self.spread * _reach(self.years, self.degrees_of_freedom)


def spread_with_calms(calm_share: Values, without: float = WITHOUT_CALMS, growth: float = CALM_GROWTH) -> Array:
    """Cups that stall read more calms as they wear, and fewer once replaced, so their years differ far more."""
    return np.asarray(without * np.exp(growth * np.sqrt(calm_share)))


def network_spread(calm_share: float) -> float:
    """Calms only widen it: a few years with none say nothing of the anemometers before and after them."""
    return max(NETWORK_SPREAD, float(spread_with_calms(calm_share)))


def estimate(calendar: Calendar, hours: Array, worst: Array, block_weights: Array) -> YearEffect:
    """From each block's weighted hours, and those of them among the record's worst REFERENCE_SHARE.

    What blocks of days already explain is taken out of the record's own spread, so that it is not counted twice.
    """
    in_month = calendar.table(hours)
    scores, years = year_scores(in_month, calendar.table(worst)), years_held(in_month)
    own_years, own_variance = max(len(scores) - 1, 0), 0.0
    if own_years:
        drawn = block_weights @ hours
        replicates = _score((block_weights @ worst)[drawn > 0], drawn[drawn > 0])
        own_variance = max(float(scores.var(ddof=1) - years * replicates.var()), 0.0)
    freedom = NETWORK_YEARS + own_years
    spread = np.sqrt((NETWORK_YEARS * network_spread(calendar.calm_share) ** 2 + own_years * own_variance) / freedom)
    return YearEffect(float(spread), years, freedom, calendar.levels)


def year_scores(hours: Array, worst: Array) -> Array:
    """Each whole year's share of the worst hours, against the record's in the same months. Both are (years, months)."""
    whole = whole_years(hours)
    usual = worst.sum(axis=0) / hours.sum(axis=0).clip(1e-300)
    total = hours[whole].sum(axis=1)
    return _score(worst[whole].sum(axis=1), total) - _score(hours[whole] @ usual, total)


def whole_years(hours: Array) -> Mask:
    """Those that hold nearly all of the record's months, and enough hours."""
    total = hours.sum(axis=1)
    has_months = (hours > 0).sum(axis=1) >= _WHOLE_MONTHS * hours.any(axis=0).sum()
    whole: Mask = has_months & (total >= _WHOLE_HOURS * total.max())
    return whole


def years_held(hours: Array) -> float:
    """How many times the record holds its months."""
    held = hours > 0.1 * hours.max(axis=0)
    return float(held.sum() / held.any(axis=0).sum())


def independent_years(years: float) -> float:
    """What so many years in a row are worth, since one is much like the last."""
    lags = np.arange(1, np.ceil(years))
    return float(years**2 / (years + 2 * (years - lags) @ PERSISTENCE**lags))


def description(hours: Array, calm_share: float) -> str:
    """What the effect rests on, and what more years would do if they differed as much."""
    years, own = years_held(hours), int(whole_years(hours).sum())
    more = 4 if years < 5 else 10
    freedom = NETWORK_YEARS + max(own - 1, 0)
    gain = 1 - _reach(years + more, freedom + more) / _reach(years, freedom)
    source = "at INMET's stations" + " with as many calms" * (network_spread(calm_share) > NETWORK_SPREAD)
    source += f" and among the record's own {own}" if own > 1 else ""
    return f"how years differ {source}. With {more} more years it would be about {100 * gain:.0f} % narrower."


def shifted(shares: Array, shifts: Array | float) -> Array:
    moved: Array = special.ndtr(special.ndtri(shares.clip(0, 1)) + shifts)
    return moved


def shifted_means(falling: Array, weight: Array, shifts: Array) -> Array:
    """The mean of values in falling order under each shift. They are pooled in cells, narrowest at the ends."""
    share = weight.cumsum() / weight.sum()
    cell = np.searchsorted(special.ndtr(np.linspace(-5, 5, _MEAN_CELLS)), share)
    in_cell, total = np.bincount(cell, weight), np.bincount(cell, weight * falling)
    used = in_cell > 0
    bounds = shifted(in_cell[used].cumsum()[:-1] / weight.sum(), shifts[:, None])
    means: Array = np.diff(bounds, prepend=0, append=1) @ (total[used] / in_cell[used])
    return means


def _reach(years: float, degrees_of_freedom: float) -> float:
    return float(special.stdtrit(degrees_of_freedom, 0.975) / np.sqrt(independent_years(years)))


def _score(part: Array, whole: Array) -> Array:
    """Half an hour is added, which keeps a year with none of the worst hours finite."""
    score: Array = special.ndtri((part + 0.5) / (whole + 1))
    return score
