"""This module gives the probability that a gust brings down a tower (Menezes 1988, chapter 2 and section 6.1).

Everything is a function of the log of the annual maximum gust, on an even grid. A random strength is then a
convolution, and the double integral of eq. 2.3.10 becomes a few convolutions and one sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.line.stretches import Terrain
from analysis.wind.averaging import share_of_gust
from analysis.wind.inputs import StormModel

STEP = 0.004
_LOG_GUST = np.arange(0, np.log(1500), STEP)
GUSTS_MS = np.exp(_LOG_GUST)
SCORES = np.linspace(-9, 9, 73)
_MEDIAN = 36


class Ground(NamedTuple):
    """A terrain category's roughness coefficient, and its wind speed relative to open country."""

    roughness: float
    speed_over_open_country: float


# II and III are calibrated to the source. The others are Blessmann's roughness and NBR 6123's speeds, unchecked.
GROUNDS: dict[Terrain, Ground] = {
    "I": Ground(0.0028, 1.23),
    "II": Ground(0.0065, 1.0),
    "III": Ground(0.0105, 0.79 / 0.82),
    "IV": Ground(0.0226, 0.80),
    "V": Ground(0.0527, 0.56),
}


@dataclass(frozen=True)
class TowerGroups:
    """A group of identical towers on one terrain. Their mean strength is a wind speed over the averaging time."""

    count: float
    terrain: Terrain
    mean_strength_ms: float
    averaging_time_s: float


class StrengthScatter(NamedTuple):
    """The coefficient of variation of tower strength, and its correlation between towers.

    `log_quantiles` holds the log of strength divided by its mean, at `SCORES`. If it is empty, strength is lognormal.
    """

    variation: float
    correlation: float
    log_quantiles: tuple[float, ...] = ()

    def quantiles(self) -> Array:
        """Return the log of strength divided by its mean, at each of `SCORES`."""
        log_sd = np.sqrt(np.log1p(self.variation**2))
        if self.log_quantiles:
            return np.array(self.log_quantiles)
        return np.asarray(log_sd * (SCORES - log_sd / 2))

    def spread(self, share: float) -> Array:
        """Return the log quantiles, relative to the median, of a component with this share of the variance."""
        quantiles = self.quantiles()
        spread: Array = np.sqrt(share) * (quantiles - quantiles[_MEDIAN])
        return spread


class Peak(NamedTuple):
    """The Gumbel distribution of the highest speed on one tower in a storm, per m/s of the station's gust."""

    location: float
    scale: float


def storm_peak(towers: TowerGroups, model: StormModel) -> Peak:
    """Return the distribution of the peak speed on a tower in an extratropical storm (eqs. 2.2.6 to 2.2.15)."""
    ground = GROUNDS[towers.terrain]
    gusts = model.duration_s / towers.averaging_time_s
    expected = np.log(gusts - 0.918) ** (0.604 * (1 - 0.866 / gusts**2))
    spread = (1 + 0.0267 * np.log(gusts)) / (1 + 0.3486 * np.log(gusts))
    ratio = towers.averaging_time_s / model.correlation_time_s
    kept_variance = 1 - ratio / 6
    if ratio >= 2:
        kept_variance = 2 / ratio * (1 - 2 / (3 * ratio))
    turbulence = 2.58 * np.sqrt((model.roughness or ground.roughness) * kept_variance)
    mean = model.mean_over_gust * ground.speed_over_open_country
    return Peak(mean * (1 + (expected - 0.45 * spread) * turbulence), mean * 0.78 * spread * turbulence)


def thunderstorm_factor(towers: TowerGroups, model: StormModel) -> float:
    """Return the speed on a tower in a thunderstorm, per m/s of the station's gust."""
    return (
        model.thunderstorm_factor
        * share_of_gust(towers.averaging_time_s)
        * GROUNDS[towers.terrain].speed_over_open_country
    )


def tower_fragility(towers: TowerGroups, strength: StrengthScatter, model: StormModel) -> Array:
    """Return the probability that one tower fails in an extratropical storm, at each of `GUSTS_MS`.

    The part of the strength that all towers share is held at its median.
    """
    peak = storm_peak(towers, model)
    reduced = (median_ms(towers, strength) / GUSTS_MS - peak.location) / peak.scale
    return _blurred(-np.expm1(-np.exp(-reduced.clip(-700))), strength.spread(1 - strength.correlation))


def felling_log_gusts(towers: TowerGroups, strength: StrengthScatter, model: StormModel, scores: Array) -> Array:
    """Return the log of the gust that brings down a tower of median strength, at these normal scores of turbulence."""
    peak = storm_peak(towers, model)
    return np.asarray(
        np.log(median_ms(towers, strength) / (peak.location - peak.scale * np.log(-special.log_ndtr(-scores))))
    )


def extratropical_fragility(stretches: Sequence[TowerGroups], strength: StrengthScatter, model: StormModel) -> Array:
    """Return the probability that any tower fails, at each of `GUSTS_MS`, in one storm perpendicular to them all."""
    log_survival = sum(special.xlog1py(towers.count, -tower_fragility(towers, strength, model)) for towers in stretches)
    return _blurred(-np.expm1(log_survival), strength.spread(strength.correlation))


def thunderstorm_fragility(towers: TowerGroups, strength: StrengthScatter, model: StormModel) -> Array:
    """Return the probability that one tower fails in a thunderstorm, at each of `GUSTS_MS`."""
    margin = _LOG_GUST + np.log(thunderstorm_factor(towers, model) / median_ms(towers, strength))
    # A step sharper than the grid would be placed up to half a cell off.
    fragility: Array = special.ndtr(np.interp(margin, _widened(strength.spread(1)), SCORES, -np.inf, np.inf))
    return fragility


def median_ms(towers: TowerGroups, strength: StrengthScatter) -> float:
    """Return the median wind speed at which these towers fail."""
    return float(towers.mean_strength_ms * np.exp(strength.quantiles()[_MEDIAN]))


def _widened(spread: Array) -> Array:
    """Return the log quantiles, widened if needed to a standard deviation of half a grid step."""
    if np.ptp(spread) > np.ptp(SCORES) * STEP / 2:
        return spread
    return SCORES * STEP / 2


def _blurred(probability: Array, spread: Array) -> Array:
    """Average a fragility curve over a random shift of log strength, whose quantiles are `spread`.

    Every term of the convolution is positive, so small probabilities keep their precision.
    """
    weaker = int(-spread[0] / STEP)
    stronger = int(spread[-1] / STEP)
    if not weaker + stronger:
        return probability
    edges = np.interp((np.arange(-weaker, stronger + 2) - 0.5) * STEP, spread, SCORES)
    weights = np.where(edges[1:] < 0, np.diff(special.ndtr(edges)), -np.diff(special.ndtr(-edges)))
    padded = np.pad(probability, (stronger, weaker), mode="edge")
    return np.minimum(np.convolve(padded, weights / weights.sum(), mode="valid"), 1)
