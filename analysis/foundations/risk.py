"""This module gives one soil's rejection probabilities per displacement, per guy and per tower."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.foundations.exceedance import exceedance, sensitivity
from analysis.foundations.inputs import MODES, DisplacementLimits
from analysis.foundations.soils import Displacement, Soil
from analysis.foundations.system import GuyedTowerSystem, either
from analysis.probability.series import independent_union
from analysis.results import Estimate

BAND = 0.025, 0.975


@dataclass(frozen=True, eq=False)
class SoilRisk:
    """This class holds the probabilities of exceeding the displacement limits in one soil."""

    soil: Soil
    towers: int
    system: GuyedTowerSystem
    per_mode: Mapping[str, Estimate]
    per_guy: Estimate
    per_tower: Estimate

    @property
    def dominant_mode(self) -> str:
        """Return the displacement, "maximum" or "residual", that is more likely to exceed its limit."""
        return max(MODES, key=lambda mode: self.per_mode[mode].value)


def banded(values: Array, draws: str = "") -> Estimate:
    """Return an estimate with its 95 % confidence interval, from a value followed by its bootstrap replicates."""
    low, high = np.quantile(values[1:], BAND)
    return Estimate(float(values[0]), float(min(low, values[0])), float(max(high, values[0])), values[1:], draws)


def unbanded(estimate: Estimate) -> Array:
    """Return an estimate's value followed by its bootstrap replicates, as one array. This reverses `banded`."""
    assert estimate.replicates is not None
    return np.append(estimate.value, estimate.replicates)


def mode_exceedance(displacement: Displacement, limits_mm: Array, variation: float) -> Array:
    """Return the probability that one kind of displacement, maximum or residual, exceeds each limit.

    Each row holds the probability for one limit, followed by the bootstrap replicates of its confidence interval.
    """
    refits = np.array([exceedance(refit, limits_mm, variation) for refit in displacement.replicates])
    return np.hstack([exceedance(displacement.distribution, limits_mm, variation), _spanning(refits)])


def _spanning(by_family: Array) -> Array:
    """Widen the first family's replicates until their confidence interval contains that of every family.

    `by_family` has the shape (families, limits, replicates). Each replicate keeps its rank.
    """
    order = by_family[0].argsort(axis=1)
    ranked = np.sort(by_family, axis=2)
    scores = special.ndtri((np.arange(order.shape[1]) + 0.5) / order.shape[1])
    outermost = np.where(scores < 0, ranked.min(axis=0), ranked.max(axis=0))
    reach = np.minimum(np.abs(scores) / special.ndtri(BAND[1]), 1)
    spread: Array = np.empty_like(outermost)
    np.put_along_axis(spread, order, ranked[0] + reach * (outermost - ranked[0]), axis=1)
    return spread


def tower_in(
    soil: Soil, limits: DisplacementLimits, guys: int = 1, guy_correlation: float = 0.0, factor: float = 1.0
) -> GuyedTowerSystem:
    """Return the series system of a guyed tower in this soil, with both limits multiplied by `factor`."""
    cases = [(soil.modes[mode].distribution, factor * limits.mm(mode), limits.variation(mode)) for mode in MODES]
    first, second = (sensitivity(*case) for case in cases)
    modes = np.array([exceedance(*case).item() for case in cases])
    return GuyedTowerSystem(modes, soil.correlation, guys, guy_correlation, (first, second))


def assess(soil: Soil, towers: int, limits: DisplacementLimits, guys: int, guy_correlation: float) -> SoilRisk:
    """Calculate one soil's rejection probabilities, each with its 95 % confidence interval."""
    system = tower_in(soil, limits, guys, guy_correlation)
    modes = np.vstack(
        [mode_exceedance(soil.modes[mode], np.array([limits.mm(mode)]), limits.variation(mode)) for mode in MODES]
    )
    per_guy = either(modes[0], modes[1], system.within_guy[0, 1])
    per_mode = {mode: banded(values) for mode, values in zip(MODES, modes, strict=True)}
    return SoilRisk(soil, towers, system, per_mode, banded(per_guy), banded(_per_tower(system, modes, per_guy)))


def _per_tower(system: GuyedTowerSystem, modes: Array, per_guy: Array) -> Array:
    """Return the probability that a tower has a rejected foundation, followed by its bootstrap replicates.

    The slow integral is evaluated only at the estimate and at the two confidence limits. The other replicates
    interpolate the equivalent number of independent guys, which changes slowly.
    """
    ends = 1 + np.argsort(per_guy[1:])[[int(share * (len(per_guy) - 1)) for share in BAND]]
    anchors = [system, *(replace(system, modes=modes[:, end]) for end in ends)]
    known = sorted((tower.per_guy, tower.per_tower) for tower in anchors if tower.per_guy > 0 and tower.per_tower < 1)
    guy, tower = np.array(known or [(0.5, 1 - 0.5**system.guys)]).T
    equivalent_guys = np.interp(np.log(per_guy.clip(1e-300)), np.log(guy), np.log1p(-tower) / np.log1p(-guy))
    return np.append(system.per_tower, independent_union(per_guy[1:, None], equivalent_guys[1:, None]))
