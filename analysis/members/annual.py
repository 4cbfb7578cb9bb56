"""This module gives one tower's annual failure probability, under the same storms as the extreme-wind study."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import interpolate, ndimage, special

from analysis.arrays import Array
from analysis.members import system
from analysis.members.demands import Demands
from analysis.members.inputs import MemberScatter
from analysis.members.variables import ModelError, variables
from analysis.results import Estimate
from analysis.wind import failure
from analysis.wind.assessment import with_band
from analysis.wind.line_risk import FailureSpeed, WindExposedLine
from analysis.wind.threats import Threat

_RATIO_STEP = 0.02
_LOG_RATIO = np.arange(-5, 6, _RATIO_STEP)
_LOG_RATIO_TRIED = np.arange(-3, 3, 0.04)
_LEAST_RATIO = 0.1  # Every year's wind exceeds it, and it is still within the gusts that Extreme wind sums over.
_TINY = 1e-300
_SURE = 1 - 1e-9


@dataclass(frozen=True, eq=False)
class SteelStrength:
    """The strength of a tower that has carried its design weight. Added weight may make it fail without wind.

    `fragility` includes the error of each member's force, but not the drag error, which affects the whole tower.
    `failure_speed` includes both.
    """

    fragility: system.Fragility
    error: ModelError
    failure_speed: FailureSpeed


def fragility(demands: Demands, scatter: MemberScatter, error: ModelError) -> system.Fragility:
    """Return the tower's failure probability against wind speed, including the error of each member's force."""
    return system.fragility(demands, variables(scatter, error.force_variation))


def steel_strength(
    present: system.Fragility, built: system.Fragility, as_built: Demands, error: ModelError
) -> SteelStrength:
    """Return the tower's strength, given that it did not fail under its design weight during construction.

    `present` and `built` are the fragilities under the present load and the design basis. The condition removes the
    chance of an unusually weak member. It is not applied if weight alone exceeds a member's design capacity.
    """
    at_rest = float(min(present.probability[0], built.probability[0]))
    if at_rest < _SURE and (as_built.dead_n <= as_built.capacity_n).all():
        present = replace(present, probability=((present.probability - at_rest) / (1 - at_rest)).clip(0, 1))
    return SteelStrength(present, error, failure_speed(present, error))


def failure_speed(fragility: system.Fragility, error: ModelError) -> FailureSpeed:
    """Return the distribution of the failure speed as a multiple of the design wind, including the drag error.

    A weak member gives it a longer lower tail than a lognormal distribution has.
    """
    speeds, shares = fragility.speeds()
    speeds = speeds.clip(_LEAST_RATIO)
    shares = shares.clip(0) / shares.clip(0).sum()
    spread = math.exp(error.log_sd**2)
    mean = float(shares @ speeds) * math.exp(error.log_median) * math.sqrt(spread)
    variation = math.sqrt(max(float(shares @ speeds**2 / (shares @ speeds) ** 2) * spread - 1, 0))
    margin = (_LOG_RATIO[:, None] - np.log(speeds) - error.log_median) / max(error.log_sd, _RATIO_STEP / 2)
    below = special.ndtr(margin) @ shares
    above = special.ndtr(-margin) @ shares
    scores = np.where(below < 0.5, special.ndtri(below), -special.ndtri(above)).clip(-40, 40)
    quantiles = np.interp(failure.SCORES, np.maximum.accumulate(scores), _LOG_RATIO) - math.log(mean)
    return FailureSpeed(mean, variation, tuple(quantiles.tolist()))


class AnnualWind:
    """The distribution of the annual maximum wind load on a tower, divided by the design wind load.

    It includes the drag error. `design` is one tower that fails at exactly the design wind. `proven` is the tower's
    risk given its service record, divided by that of a new tower.
    """

    def __init__(self, design: WindExposedLine, error: ModelError, proven: float = 1.0) -> None:
        self._design = design
        self._error = error
        self._proven = proven
        # Mixed storms have a reading for each type.
        self._readings = [design.threats_at(_LOG_RATIO_TRIED, kind) for kind in design.mixed_as]
        self._replicated: dict[int, Array] = {}
        self._exceeded = [self._with_drag(_log_hazards(threats)[:, 0]) for threats in self._readings]
        z = -special.ndtri(np.max(self._exceeded, axis=0))
        known = (z > -6) & (z < 8) & (np.diff(np.maximum.accumulate(z.clip(-9, 9)), prepend=-9) > 1e-9)
        known &= _LOG_RATIO_TRIED[-1] - 1 > _LOG_RATIO  # Further out, the drag would reach past what was tried.
        self._log_load = interpolate.PchipInterpolator(z[known], 2 * _LOG_RATIO[known])
        self._score = interpolate.PchipInterpolator(2 * _LOG_RATIO[known], z[known])

    def from_normal(self, z: Array) -> Array:
        """Return the load ratio at each standard normal score, extrapolating its log linearly in the tails."""
        inside = np.clip(z, *self._log_load.x[[0, -1]])
        return np.asarray(np.exp(self._log_load(inside) + self._log_load(inside, 1) * (z - inside)))

    def sf(self, x: Array) -> Array:
        """Return the annual probability that the load ratio exceeds `x`."""
        return np.asarray(special.ndtr(-self._score(np.log(x).clip(*self._score.x[[0, -1]]))))

    def tower_failure(self, fragility: system.Fragility) -> Estimate:
        """Return the annual failure probability of a tower with this fragility.

        The confidence interval covers the replicates of the climate, each with a different drag coefficient, because
        the real coefficient is unknown.
        """
        climate = self._design.climate.inputs
        scores = special.ndtri(
            (np.random.default_rng(climate.seed).permutation(climate.replicates) + 0.5) / climate.replicates
        )
        stronger = self._error.log_median + self._error.log_sd * scores
        speeds, shares = fragility.speeds()
        log_speeds = np.log(speeds[1:])
        values = [np.exp(np.interp(log_speeds, _LOG_RATIO, np.log(row + _TINY))) @ shares[1:] for row in self._exceeded]
        log_hazards = self._replicated_log_hazards(int(np.argmax(values)))
        hazards = np.exp(
            [
                np.interp(log_speeds + shift, _LOG_RATIO_TRIED, row)
                for shift, row in zip(stronger, log_hazards.T, strict=True)
            ]
        )
        value = (self._proven * (shares[0] + max(values))).clip(0, 1)
        replicates = (self._proven * (shares[0] - np.expm1(-hazards) @ shares[1:])).clip(0, 1)
        draws = f"one tower {self._design.inputs.storms.model} {self._design.climate.draws}"
        return with_band(float(value), replicates, draws)

    def _replicated_log_hazards(self, reading: int) -> Array:
        """Return one reading's log hazards under every replicate. They are kept, because no tower affects them."""
        if reading not in self._replicated:
            self._replicated[reading] = _log_hazards(self._readings[reading], band=True)
        return self._replicated[reading]

    def _with_drag(self, log_hazard: Array) -> Array:
        """Return the annual probability that wind exceeds each ratio of the design wind, with the drag error."""
        exceeded = -np.expm1(-np.exp(np.interp(_LOG_RATIO + self._error.log_median, _LOG_RATIO_TRIED, log_hazard)))
        if self._error.log_sd:
            exceeded = ndimage.gaussian_filter1d(exceeded, self._error.log_sd / _RATIO_STEP, mode="nearest", truncate=9)
        return np.asarray(exceeded).clip(0, 1)


def _log_hazards(threats: list[Threat], *, band: bool = False) -> Array:
    """Return the log of the total annual hazard from the threats, with axes (speed ratio, replicate)."""
    return np.asarray(np.log(sum(threat.hazard(np.ones(1), band=band)[0] for threat in threats) + _TINY))
