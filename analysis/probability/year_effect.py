"""This module models the variation between years: each year shifts all its hours by one amount in normal scores.

Normal scores are the same for an ampacity, a temperature or a risk, so one model serves every hourly study.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices, Mask, Values

# These were fitted to stations of INMET, Brazil's weather service, by benchmarks/year_bands.py. The network's standard
# deviation between years has the weight of NETWORK_YEARS years of the record. PERSISTENCE is the lag-one correlation.
NETWORK_SPREAD = 0.124
NETWORK_YEARS = 3
PERSISTENCE = 0.756
WITHOUT_CALMS = 0.093
CALM_GROWTH = 2.12
REFERENCE_SHARE = 0.05
_WHOLE_MONTHS = 5 / 6
_WHOLE_HOURS = 0.5
_MEAN_CELLS = 120


@dataclass(frozen=True, eq=False)
class Calendar:
    """A calendar gives the year and month, both counted from 0, of each block of a resampling plan.

    `levels` is each replicate's cumulative probability in the distribution of year shifts. `calm_share` is the share of
    wind readings that are zero, for studies that depend on light winds.
    """

    year: Indices
    month: Indices
    levels: Array
    calm_share: float = 0.0

    def table(self, by_block: Array) -> Array:
        """Sum the values of the resampling blocks, which are runs of days, into a table of years by 12 months."""
        return (
            np.bincount(12 * self.year + self.month, by_block, 12 * (self.year.max() + 1)).reshape(-1, 12).astype(float)
        )


@dataclass(frozen=True, eq=False)
class YearEffect:
    """This class describes how far the mean of the record's years may lie from the long-term mean.

    `spread` is the standard deviation between years in normal scores, and `years` is the length of the record.
    """

    spread: float
    years: float
    degrees_of_freedom: float
    levels: Array

    @cached_property
    def shifts(self) -> Array:
        """Return the shift of each bootstrap replicate, in normal scores."""
        scores = special.stdtrit(self.degrees_of_freedom, self.levels)
        return np.asarray(self.spread / np.sqrt(independent_years(self.years)) * scores, dtype=float)

    @property
    def reach(self) -> float:
        """Return the size of shift that 95 % of the replicates stay within, in normal scores."""
        return self.spread * _reach(self.years, self.degrees_of_freedom)


def spread_with_calms(calm_share: Values, without: float = WITHOUT_CALMS, growth: float = CALM_GROWTH) -> Array:
    """Return the standard deviation between years, in normal scores, at a station with this share of calms.

    Cup anemometers stall more often as they wear and less often once replaced, so years differ far more at such
    stations.
    """
    return np.asarray(without * np.exp(growth * np.sqrt(calm_share)))


def network_spread(calm_share: float) -> float:
    """Return the standard deviation between years to assume from the station network, in normal scores.

    Calms can only increase it, because a few years without calms say nothing about earlier or later anemometers.
    """
    return max(NETWORK_SPREAD, float(spread_with_calms(calm_share)))


def estimate(calendar: Calendar, hours: Array, worst: Array, block_weights: Array) -> YearEffect:
    """Estimate the variation between years, by pooling the record's own variation with the network's.

    `hours` is each block's weighted number of hours, and `worst` counts those that are among the record's worst
    REFERENCE_SHARE. The variance that resampling blocks already explains is subtracted, so that it is not counted
    twice.
    """
    in_month = calendar.table(hours)
    scores = year_scores(in_month, calendar.table(worst))
    years = years_held(in_month)
    own_years = max(len(scores) - 1, 0)
    own_variance = 0.0
    if own_years:
        drawn = block_weights @ hours
        replicates = _score((block_weights @ worst)[drawn > 0], drawn[drawn > 0])
        own_variance = max(float(scores.var(ddof=1) - years * replicates.var()), 0.0)
    degrees_of_freedom = NETWORK_YEARS + own_years
    spread = np.sqrt(
        (NETWORK_YEARS * network_spread(calendar.calm_share) ** 2 + own_years * own_variance) / degrees_of_freedom
    )
    return YearEffect(float(spread), years, degrees_of_freedom, calendar.levels)


def year_scores(hours: Array, worst: Array) -> Array:
    """Return how each complete year's share of the worst hours differs from the record's, in normal scores.

    Each year is compared with the same months of the record. Both arguments are counts of shape (years, months).
    """
    whole = whole_years(hours)
    usual = worst.sum(axis=0) / hours.sum(axis=0).clip(1e-300)
    total = hours[whole].sum(axis=1)
    return _score(worst[whole].sum(axis=1), total) - _score(hours[whole] @ usual, total)


def whole_years(hours: Array) -> Mask:
    """Return True for each year that has nearly all of the record's months and enough hours.

    `hours` holds counts of shape (years, months).
    """
    total = hours.sum(axis=1)
    has_months = (hours > 0).sum(axis=1) >= _WHOLE_MONTHS * hours.any(axis=0).sum()
    whole: Mask = has_months & (total >= _WHOLE_HOURS * total.max())
    return whole


def years_held(hours: Array) -> float:
    """Return the record's length in years: the mean number of years in which each of its months has data."""
    held = hours > 0.1 * hours.max(axis=0)
    return float(held.sum() / held.any(axis=0).sum())


def independent_years(years: float) -> float:
    """Return the number of independent years that this many consecutive, correlated years are equivalent to."""
    lags = np.arange(1, np.ceil(years))
    return float(years**2 / (years + 2 * (years - lags) @ PERSISTENCE**lags))


def description(hours: Array, calm_share: float) -> str:
    """Return sentences on the evidence for variation between years, and on how more years would narrow the interval."""
    years = years_held(hours)
    complete_years = int(whole_years(hours).sum())
    extra_years = 4 if years < 5 else 10
    freedom = NETWORK_YEARS + max(complete_years - 1, 0)
    gain = 1 - _reach(years + extra_years, freedom + extra_years) / _reach(years, freedom)
    source = "at stations of Brazil's National Institute of Meteorology (INMET)"
    if network_spread(calm_share) > NETWORK_SPREAD:
        source += " with a similar share of calm hours"
    if complete_years > 1:
        source += f" and among the {complete_years} complete years of this record"
    return (
        f"It is widened because years differ from each other, by as much as was measured {source}. With "
        f"{extra_years} more years of weather data, the confidence interval would be about "
        f"{100 * gain:.0f} % narrower."
    )


def shifted(shares: Array, shifts: Array | float) -> Array:
    """Return the shares after adding `shifts` to their standard normal scores."""
    moved: Array = special.ndtr(special.ndtri(shares.clip(0, 1)) + shifts)
    return moved


def shifted_means(falling: Array, weight: Array, shifts: Array) -> Array:
    """Return the weighted mean of values in descending order, after each shift of their normal scores.

    For speed the values are pooled in bins, which are narrowest in the tails.
    """
    share = weight.cumsum() / weight.sum()
    cell = np.searchsorted(special.ndtr(np.linspace(-5, 5, _MEAN_CELLS)), share)
    in_cell = np.bincount(cell, weight)
    total = np.bincount(cell, weight * falling)
    used = in_cell > 0
    bounds = shifted(in_cell[used].cumsum()[:-1] / weight.sum(), shifts[:, None])
    means: Array = np.diff(bounds, prepend=0, append=1) @ (total[used] / in_cell[used])
    return means


def _reach(years: float, degrees_of_freedom: float) -> float:
    """Return the half-width of the 95 % confidence interval of the mean year, per unit of standard deviation."""
    return float(special.stdtrit(degrees_of_freedom, 0.975) / np.sqrt(independent_years(years)))


def _score(part: Array, whole: Array) -> Array:
    """Return the standard normal score of the share `part / whole`.

    Half an hour is added to `part`, so that a year with none of the worst hours has a finite score.
    """
    score: Array = special.ndtri((part + 0.5) / (whole + 1))
    return score
