"""This module treats the tower as a series system, whose members fail independently once the loads are given."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.members.bars import Betas
from analysis.members.demands import Demands
from analysis.members.variables import Variables, Wind
from analysis.probability.distributions import Distribution
from analysis.probability.series import Bounds, ditlevsen_bounds, independent_union, unimodal_bounds

_SPEEDS = 161
_PAIRED_BARS = 150
_CELLS = 100_000
_FEWEST_PRESSURES = 8
_NOTHING = 1e-14  # Of the likeliest bar's probability.


@dataclass(frozen=True, eq=False)
class Fragility:
    """The probability that some bar fails, against the wind's speed as a multiple of the design wind."""

    speed_ratio: Array
    probability: Array

    def under(self, wind: Wind) -> float:
        """Return the tower's failure probability under this distribution of the wind load."""
        middles = (self.speed_ratio[1:] + self.speed_ratio[:-1]) / 2
        return min(float(self.probability[0] + np.diff(self.probability) @ wind.sf(middles**2)), 1.0)

    def speeds(self) -> tuple[Array, Array]:
        """Return the possible failure speeds and the probability of each. A speed of 0 means failure under weight
        alone.
        """
        return np.append(0, (self.speed_ratio[1:] + self.speed_ratio[:-1]) / 2), np.diff(self.probability, prepend=0)


def fragility(demands: Demands, variables: Variables) -> Fragility:
    """Return the probability that any member fails, against wind speed.

    Each member is loaded from its own worst direction, which is conservative.
    """
    if not (blown := demands.wind_n > 0).any():
        raise InputError(
            "No member carries any wind force, so the tower's failure speed cannot be calculated. Check "
            "the wind loads in the member data."
        )

    def failure_ratio(z: float) -> Array:
        """Return each check's failure speed over the design wind, with its resistance at the normal score `z`."""
        margin_n = demands.capacity_n * variables.resistance.from_normal(np.array(z)) - demands.dead_n
        return np.sqrt(margin_n.clip(0) / np.where(blown, demands.wind_n, 1e-300 * demands.capacity_n + 1e-30))

    certain = max(float(failure_ratio(6)[blown].min()), 0.1)
    # Checks that hold to well beyond the tower's own median add nothing.
    checks = np.flatnonzero(failure_ratio(-7) <= failure_ratio(1)[blown].min())
    checks = checks[np.argsort(demands.bar[checks], kind="stable")]
    speed_ratio = np.unique(
        np.append(np.linspace(0, certain, _SPEEDS // 4), np.linspace(float(failure_ratio(-6).min()), certain, _SPEEDS))
    )
    dead, wind = (force_n[checks] / demands.capacity_n[checks] for force_n in (demands.dead_n, demands.wind_n))
    scores, weights = _dead_load_grid(float(np.abs(dead).max()), variables)
    given_dead = [
        _any_bar_fails(demands.bar[checks], factor * dead, wind, speed_ratio**2, variables.resistance)
        for factor in variables.dead.from_normal(scores)
    ]
    return Fragility(speed_ratio, np.average(given_dead, axis=0, weights=weights).clip(0, 1))


def _any_bar_fails(bar: Indices, dead: Array, wind: Array, pressures: Array, resistance: Distribution) -> Array:
    """Return the probability that any member fails, at each multiple of the wind force in ascending `pressures`.

    `dead` and `wind` are each check's forces divided by its capacity, sorted by `bar`. A large tower is processed a few
    pressures at a time, without the checks that are negligible at those pressures.
    """
    chance = np.ones(len(pressures))
    step = max(_CELLS // len(bar), _FEWEST_PRESSURES)
    for start in range(0, len(pressures), step):
        batch = pressures[start : start + step]
        kept = np.arange(len(bar))
        if step < len(pressures):
            likeliest = float(resistance.cdf((dead + wind * batch[0]).max()))
            kept = np.flatnonzero(dead + wind * batch[-1] >= resistance.ppf(_NOTHING * max(likeliest, _NOTHING)))
        # A bar has one resistance, which must meet the worst of its modes and load cases.
        first_of_bar = np.flatnonzero(np.diff(bar[kept], prepend=-1))
        needed = np.maximum.reduceat(dead[kept] + wind[kept] * batch[:, None], first_of_bar, axis=1)
        batch_chance = independent_union(resistance.cdf(needed))
        chance[start : start + step] = batch_chance
        if batch_chance[-1] == 1:
            break
    return chance


def _dead_load_grid(dead_over_capacity: float, variables: Variables) -> tuple[Array, Array]:
    """Return normal scores and weights for integrating over the dead load.

    Five points are enough when the dead load varies little compared with the resistance. Otherwise a fine grid is used.
    """
    sharpness = dead_over_capacity * float(variables.dead.std() / variables.resistance.std())
    if sharpness < 0.3:
        return np.polynomial.hermite_e.hermegauss(5)
    scores = np.linspace(-8, 8, min(int(24 * max(sharpness, 1)), 200))
    return scores, np.exp(-(scores**2) / 2)


def bounds(betas: Betas) -> dict[str, Bounds]:
    """Return uni-modal and Ditlevsen bounds on the tower's failure probability, from the members' FORM results.

    The members are correlated through the dead load and the wind, which they share.
    """
    checks = betas.governing[np.isfinite(betas.beta[betas.governing])]
    probabilities = special.ndtr(-betas.beta[checks])
    loads = betas.alpha[1:, checks[:_PAIRED_BARS]]
    correlation = loads.T @ loads
    np.fill_diagonal(correlation, 1)
    outer = unimodal_bounds(probabilities)
    inner = ditlevsen_bounds(probabilities[:_PAIRED_BARS], correlation)
    return {
        "Uni-modal": outer,
        "Ditlevsen": Bounds(inner.low, min(inner.high + float(probabilities[_PAIRED_BARS:].sum()), outer.high)),
    }
