"""One soil's probabilities at the limits: per mode, per guy and per tower, each with its bootstrap replicates."""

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
    soil: Soil
    towers: int
    system: GuyedTowerSystem
    per_mode: Mapping[str, Estimate]
    per_guy: Estimate
    per_tower: Estimate

    @property
    def dominant_mode(self) -> str:
        return max(MODES, key=lambda mode: self.per_mode[mode].value)


def banded(values: Array, draws: str = "") -> Estimate:
    """From a value followed by its replicates, the form in which they are carried through the arithmetic."""
    low, high = np.quantile(values[1:], BAND)
    return Estimate(float(values[0]), float(min(low, values[0])), float(max(high, values[0])), values[1:], draws)


def unbanded(estimate: Estimate) -> Array:
    assert estimate.replicates is not None
    return np.append(estimate.value, estimate.replicates)


def mode_exceedance(displacement: Displacement, limits_mm: Array, variation: float) -> Array:
    """A row for each limit: the value, then its replicates."""
    refits = np.array([exceedance(each, limits_mm, variation) for each in displacement.replicates])
    return np.hstack([exceedance(displacement.distribution, limits_mm, variation), _spanning(refits)])


def _spanning(by_family: Array) -> Array:
    """The first family's replicates, spread out until their band holds every family's own. Each keeps its rank."""
    order, ranked = by_family[0].argsort(axis=1), np.sort(by_family, axis=2)
    scores = special.ndtri((np.arange(order.shape[1]) + 0.5) / order.shape[1])
    outermost = np.where(scores < 0, ranked.min(axis=0), ranked.max(axis=0))
    reach = np.minimum(np.abs(scores) / special.ndtri(BAND[1]), 1)
    spread: Array = np.empty_like(outermost)
    np.put_along_axis(spread, order, ranked[0] + reach * (outermost - ranked[0]), axis=1)
    return spread


def tower_in(
    soil: Soil, limits: DisplacementLimits, guys: int = 1, guy_correlation: float = 0.0, factor: float = 1.0
) -> GuyedTowerSystem:
    """`factor` multiplies both limits."""
    cases = [(soil.modes[mode].distribution, factor * limits.mm(mode), limits.variation(mode)) for mode in MODES]
    first, second = (sensitivity(*case) for case in cases)
    modes = np.array([exceedance(*case).item() for case in cases])
    return GuyedTowerSystem(modes, soil.correlation, guys, guy_correlation, (first, second))


def assess(soil: Soil, towers: int, limits: DisplacementLimits, guys: int, guy_correlation: float) -> SoilRisk:
    system = tower_in(soil, limits, guys, guy_correlation)
    modes = np.vstack([mode_exceedance(soil.modes[m], np.array([limits.mm(m)]), limits.variation(m)) for m in MODES])
    per_guy = either(modes[0], modes[1], system.within_guy[0, 1])
    per_mode = {mode: banded(values) for mode, values in zip(MODES, modes, strict=True)}
    return SoilRisk(soil, towers, system, per_mode, banded(per_guy), banded(_per_tower(system, modes, per_guy)))


def _per_tower(system: GuyedTowerSystem, modes: Array, per_guy: Array) -> Array:
    """Integrated at the estimate and at the two ends of the band. Other replicates are interpolated between those.

    What is interpolated is the number of independent guys that the tower is worth, which changes slowly.
    """
    ends = 1 + np.argsort(per_guy[1:])[[int(share * (len(per_guy) - 1)) for share in BAND]]
    anchors = [system, *(replace(system, modes=modes[:, end]) for end in ends)]
    known = sorted((tower.per_guy, tower.per_tower) for tower in anchors if tower.per_guy > 0 and tower.per_tower < 1)
    guy, tower = np.array(known or [(0.5, 1 - 0.5**system.guys)]).T
    worth = np.interp(np.log(per_guy.clip(1e-300)), np.log(guy), np.log1p(-tower) / np.log1p(-guy))
    return np.append(system.per_tower, independent_union(per_guy[1:, None], worth[1:, None]))
