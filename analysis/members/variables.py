"""Resistance, dead load and wind, each as a multiple of its nominal value."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import interpolate, special

from analysis.arrays import Array
from analysis.members.inputs import Scatter
from analysis.probability.distributions import Distribution, distribution
from analysis.wind.averaging import as_gust
from analysis.wind.climate import Climate


class Wind(Protocol):
    def from_normal(self, z: Array) -> Array: ...

    def sf(self, x: Array) -> Array: ...


class AnnualWind:
    """The year's highest wind load over the design wind's: the square of their speeds."""

    def __init__(self, climate: Climate, design_speed_ms: float) -> None:
        self._climate, self._design_gust_ms = climate, as_gust(design_speed_ms, "ten_minutes")
        gusts_ms = np.geomspace(1, 20_000, 4000)
        with np.errstate(over="ignore"):
            z = -special.ndtri(climate.annual_exceedance(gusts_ms))
        known = (z > -6) & np.isfinite(z)
        self._log_load = interpolate.PchipInterpolator(z[known], 2 * np.log(gusts_ms[known] / self._design_gust_ms))
        self._ends = z[known][[0, -1]]

    def from_normal(self, z: Array) -> Array:
        inside = np.clip(z, *self._ends)
        return np.asarray(np.exp(self._log_load(inside) + self._log_load(inside, 1) * (z - inside)))

    def sf(self, x: Array) -> Array:
        with np.errstate(over="ignore"):
            return self._climate.annual_exceedance(self._design_gust_ms * np.sqrt(x))


@dataclass(frozen=True, eq=False)
class Variables:
    resistance: Distribution
    dead: Distribution
    wind: Wind


def variables(scatter: Scatter, wind: Wind | None = None) -> Variables:
    """With no `wind`, it is the paper's: the design wind's force is the mean."""
    bias = scatter.resistance_bias
    return Variables(
        distribution(scatter.resistance_family, mean=bias, sd=bias * scatter.resistance_variation),
        distribution(scatter.dead_family, mean=1, sd=scatter.dead_variation),
        wind or distribution(scatter.wind_family, mean=1, sd=scatter.wind_variation),
    )
