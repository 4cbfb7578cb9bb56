"""The whole tower as a series system. Given the loads, its bars fail independently."""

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
_CELLS, _FEWEST_PRESSURES = 100_000, 8
_NOTHING = 1e-14  # Of the likeliest bar's probability.


@dataclass(frozen=True, eq=False)
class Fragility:
    """The probability that some bar fails, against the wind's speed as a multiple of the design wind."""

    speed_ratio: Array
    probability: Array

    def under(self, wind: Wind) -> float:
        middles = (self.speed_ratio[1:] + self.speed_ratio[:-1]) / 2
        return min(float(self.probability[0] + np.diff(self.probability) @ wind.sf(middles**2)), 1.0)

    def speeds(self) -> tuple[Array, Array]:
        """The speeds at which the tower may fail, and the chance of each. At 0, its own weight brings it down."""
        return np.append(0, (self.speed_ratio[1:] + self.speed_ratio[:-1]) / 2), np.diff(self.probability, prepend=0)


def fragility(demands: Demands, variables: Variables) -> Fragility:
    """Each bar meets its own worst direction, which errs on the safe side."""
    if not (blown := demands.wind_n > 0).any():
        raise InputError(
            "No member carries any wind force, so the tower's failure speed cannot be calculated. Check "
            "the wind loads in the member data."
        )

    def failure_ratio(z: float) -> Array:
        """The speed at which each check fails, with its resistance this many deviations from the median."""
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
    """At each of the rising multiples of the wind's force. Forces are over capacity, by check, in order of `bar`.

    A large tower is taken a few pressures at a time, each without the checks that add nothing there.
    """
    chance, step = np.ones(len(pressures)), max(_CELLS // len(bar), _FEWEST_PRESSURES)
    for start in range(0, len(pressures), step):
        some, kept = pressures[start : start + step], np.arange(len(bar))
        if step < len(pressures):
            likeliest = float(resistance.cdf((dead + wind * some[0]).max()))
            kept = np.flatnonzero(dead + wind * some[-1] >= resistance.ppf(_NOTHING * max(likeliest, _NOTHING)))
        # A bar has one resistance, which must meet the worst of its modes and load cases.
        first_of_bar = np.flatnonzero(np.diff(bar[kept], prepend=-1))
        needed = np.maximum.reduceat(dead[kept] + wind[kept] * some[:, None], first_of_bar, axis=1)
        chance[start : start + step] = found = independent_union(resistance.cdf(needed))
        if found[-1] == 1:
            break
    return chance


def _dead_load_grid(dead_over_capacity: float, variables: Variables) -> tuple[Array, Array]:
    """Normal scores and weights: a few where the dead load's scatter is small beside the resistance's, else many."""
    sharpness = dead_over_capacity * float(variables.dead.std() / variables.resistance.std())
    if sharpness < 0.3:
        return np.polynomial.hermite_e.hermegauss(5)
    scores = np.linspace(-8, 8, min(int(24 * max(sharpness, 1)), 200))
    return scores, np.exp(-(scores**2) / 2)


def bounds(found: Betas) -> dict[str, Bounds]:
    """From the bars' FORM results. Bars are correlated through the dead load and the wind, which they share."""
    checks = found.governing[np.isfinite(found.beta[found.governing])]
    each, loads = special.ndtr(-found.beta[checks]), found.alpha[1:, checks[:_PAIRED_BARS]]
    correlation = loads.T @ loads
    np.fill_diagonal(correlation, 1)
    outer, inner = unimodal_bounds(each), ditlevsen_bounds(each[:_PAIRED_BARS], correlation)
    return {
        "Uni-modal": outer,
        "Ditlevsen": Bounds(inner.low, min(inner.high + float(each[_PAIRED_BARS:].sum()), outer.high)),
    }
