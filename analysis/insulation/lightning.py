"""The rate of lightning outages is the sum of the shielding failures and the backflashovers."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np
from scipy.special import ndtri

from analysis.arrays import Array
from analysis.insulation import backflash, shielding
from analysis.insulation.shielding import Shielding
from analysis.insulation.wires import CrossSection
from analysis.results import Estimate

# The standard deviations of the logarithms of the three uncertain factors. They are judgements, and not measurements.
MEASURED_DENSITY = 0.25
DENSITY_FROM_THUNDER_DAYS = 0.5
MEASURED_FOOTINGS = 0.2
UNMEASURED_FOOTINGS = 0.5
_MODEL = 0.5
_REPLICATES = 4000
_GRID_OHM = np.geomspace(0.01, 1e5, 211)
_NORMAL_GRID = np.linspace(-4, 4, 17)


@dataclass(frozen=True, eq=False)
class Exposure:
    """A line under lightning. Its rates are per 100 km a year, at a ground flash density of 1 per km² a year."""

    section: CrossSection
    voltage_kv: float
    air_density: float
    shielding: Shielding

    @classmethod
    def of(cls, section: CrossSection, voltage_kv: float, air_density: float) -> Self:
        """Return the exposure of a line with this cross-section and nominal voltage."""
        return cls(section, voltage_kv, air_density, shielding.assess(section, air_density))

    def backflashovers(self, footing_ohm: Array) -> Array:
        """Return the backflashover rate of a line whose towers all have one resistance, for each of these."""
        if not len(self.section.shields):
            return np.zeros(len(footing_ohm))
        to_towers = backflash.TOWER_SHARE * (self.shielding.flashes - self.shielding.to_phases)
        return to_towers * backflash.probability(self.section, footing_ohm, self.voltage_kv, self.air_density)

    def outages(self, footing_ohm: Array) -> Array:
        """Return the outage rate of a line whose towers all have one resistance, for each of these."""
        return self.shielding.failures + self.backflashovers(footing_ohm)

    @cached_property
    def outages_on_grid(self) -> Array:
        """The outage rates on a fine grid of resistances, from which the confidence intervals are interpolated."""
        return self.outages(_GRID_OHM)


def estimate(
    exposure: Exposure, footing_ohm: Array, density: float, density_deviation: float, footing_deviation: float
) -> Estimate:
    """Return the outage rate of a line with these footings, and its 95 % confidence interval.

    The rates of the towers are averaged, and never their resistances, because the worst footings cause most outages.
    The interval comes from lognormal factors on the flash density, on all the footings together, and on the model.
    """
    scaled_log_ohm = np.log(footing_ohm) + footing_deviation * _NORMAL_GRID[:, None]
    by_factor = np.interp(scaled_log_ohm, np.log(_GRID_OHM), exposure.outages_on_grid).mean(axis=1)
    for_footings, for_the_rest = _normal_draws()
    factors = np.exp(math.hypot(density_deviation, _MODEL) * for_the_rest)
    replicates = density * factors * np.interp(for_footings, _NORMAL_GRID, by_factor)
    low, high = np.quantile(replicates, [0.025, 0.975]).tolist()
    return Estimate(density * float(exposure.outages(footing_ohm).mean()), low, high, replicates, "lightning")


@cache
def _normal_draws() -> tuple[Array, Array]:
    """Return two stratified normal samples. Every line uses the same ones, so that alternatives can be paired."""
    quantiles = ndtri((np.arange(_REPLICATES) + 0.5) / _REPLICATES)
    return np.random.default_rng(0).permutation(quantiles), quantiles
