"""One tower in the wind climate, under the same storms as Extreme wind, so that both give it one probability."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import interpolate, ndimage, special

from analysis.arrays import Array
from analysis.line.stretches import Stretch
from analysis.members import system
from analysis.members.demands import Demands
from analysis.members.inputs import Scatter
from analysis.members.variables import ModelError, variables
from analysis.probability.series import independent_union
from analysis.results import Estimate
from analysis.wind import failure
from analysis.wind.assessment import draws
from analysis.wind.line_risk import Design, FailureSpeed, Threat

_CELLS = 5
_LOG_GUST = np.log(failure.GUSTS_MS[::_CELLS])
_RATIO_STEP = 0.02
_LOG_RATIO = np.arange(-5, 6, _RATIO_STEP)
_LEAST_RATIO = 0.01
_TINY = 1e-300
_SURE = 1 - 1e-9


@dataclass(frozen=True, eq=False)
class SteelStrength:
    """Of a tower that stands under its own weight; `falls_unloaded` is the chance that it does not.

    `fragility` has each bar's own error, but not that of the drag, the whole tower's. `failure_speed` has both.
    """

    fragility: system.Fragility
    falls_unloaded: float
    error: ModelError
    failure_speed: FailureSpeed


def steel_strength(demands: Demands, scatter: Scatter, error: ModelError) -> SteelStrength:
    """Falling under weight alone happens once, as the line is strung, and so is no part of a yearly risk."""
    found = system.fragility(demands, variables(scatter, error.force_variation))
    at_rest = float(found.probability[0])
    if at_rest < _SURE:
        found = replace(found, probability=((found.probability - at_rest) / (1 - at_rest)).clip(0, 1))
    return SteelStrength(found, at_rest, error, _failure_speed(found, error))


def _failure_speed(fragility: system.Fragility, error: ModelError) -> FailureSpeed:
    """As a multiple of the design wind. A weak bar gives it a longer lower tail than a lognormal's."""
    speeds, shares = fragility.speeds()
    speeds, shares = speeds.clip(_LEAST_RATIO), shares.clip(0) / shares.clip(0).sum()
    spread = math.exp(error.log_sd**2)
    mean = float(shares @ speeds) * math.exp(error.log_median) * math.sqrt(spread)
    variation = math.sqrt(max(float(shares @ speeds**2 / (shares @ speeds) ** 2) * spread - 1, 0))
    margin = (_LOG_RATIO[:, None] - np.log(speeds) - error.log_median) / max(error.log_sd, _RATIO_STEP / 2)
    below, above = special.ndtr(margin) @ shares, special.ndtr(-margin) @ shares
    scores = np.where(below < 0.5, special.ndtri(below), -special.ndtri(above)).clip(-40, 40)
    quantiles = np.interp(failure.SCORES, np.maximum.accumulate(scores), _LOG_RATIO) - math.log(mean)
    return FailureSpeed(mean, variation, tuple(quantiles.tolist()))


class AnnualWind:
    """The year's highest wind load on the tower over the design wind's, the drag's error included.

    `design` has towers that fail at exactly the design wind. Of its stretches, the tower stands on the most exposed.
    """

    def __init__(self, design: Design, error: ModelError) -> None:
        alone = (stretch.but(towers=1, design_speed_ms=None, name="") for stretch in design.stretches)
        self._design, self._error = design, error
        self._threats = self._threats_on(max(dict.fromkeys(alone), key=self._exposure))
        self._by_threat = np.array([self._exceeded(threat) for threat in self._threats])
        z = -special.ndtri(independent_union(self._by_threat, axis=0))
        known = (z > -6) & np.isfinite(z)
        self._log_load = interpolate.PchipInterpolator(z[known], 2 * _LOG_RATIO[known])
        self._score = interpolate.PchipInterpolator(2 * _LOG_RATIO[known], z[known])

    def from_normal(self, z: Array) -> Array:
        inside = np.clip(z, *self._log_load.x[[0, -1]])
        return np.asarray(np.exp(self._log_load(inside) + self._log_load(inside, 1) * (z - inside)))

    def sf(self, x: Array) -> Array:
        return np.asarray(special.ndtr(-self._score(np.log(x).clip(*self._score.x[[0, -1]]))))

    def tower_failure(self, fragility: system.Fragility) -> Estimate:
        """Its band is over refits of the climate, each with a drag of its own: the real one is not known."""
        climate = self._design.climate.inputs
        scores = special.ndtri(
            (np.random.default_rng(climate.seed).permutation(climate.replicates) + 0.5) / climate.replicates
        )
        stronger = np.exp(self._error.log_median + self._error.log_sd * scores)
        speeds, shares = fragility.speeds()
        at_speeds = [np.exp(np.interp(np.log(speeds[1:]), _LOG_RATIO, np.log(row + _TINY))) for row in self._by_threat]
        value, each = min(float(shares[0] + independent_union((at_speeds @ shares[1:]).clip(0, 1))), 1.0), []
        for threat in self._threats:
            shifted = np.interp(_LOG_GUST[:, None] - np.log(speeds[1:]), np.log(failure.GUSTS_MS), threat.fragility)
            gusts_ms, rises = _steps(shifted @ shares[1:], _CELLS)
            with np.errstate(over="ignore"):
                each.append(rises @ threat.gusts.replicates.sf(gusts_ms[:, None] * stronger))
        replicates = (shares[0] + independent_union(np.array(each).clip(0, 1), axis=0)).clip(0, 1)
        low, high = map(float, np.quantile(replicates, [0.025, 0.975]))
        return Estimate(value, min(low, value), max(high, value), replicates, f"one tower {draws(self._threats)}")

    def _threats_on(self, stretch: Stretch) -> list[Threat]:
        return replace(self._design, stretches=(stretch,)).threats()

    def _exposure(self, stretch: Stretch) -> float:
        return sum(threat.probability() for threat in self._threats_on(stretch))

    def _exceeded(self, threat: Threat) -> Array:
        """How often this wind brings down a tower that would fail at each ratio of the design wind."""
        gusts_ms, rises = _steps(threat.fragility, every=1)
        with np.errstate(over="ignore"):
            exceeded = rises @ threat.gusts.distribution.sf(
                gusts_ms[:, None] * np.exp(_LOG_RATIO + self._error.log_median)
            )
        if self._error.log_sd:
            exceeded = ndimage.gaussian_filter1d(exceeded, self._error.log_sd / _RATIO_STEP, mode="nearest", truncate=9)
        return np.asarray(exceeded).clip(0, 1)


def _steps(fragility: Array, every: int) -> tuple[Array, Array]:
    """The gusts at which it rises, and by how much. It is given at `every` few of the wind study's gusts."""
    rises = np.diff(fragility, prepend=0)
    counted = rises > 1e-30
    return failure.GUSTS_MS[::every][counted] * np.exp(-every * failure.STEP / 2), rises[counted]
