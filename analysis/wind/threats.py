"""From how often storms would fell a line of each strength, to its chance of standing through the years."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from analysis.arrays import Array
from analysis.wind import reduced
from analysis.wind.climate import Gusts

_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Threat:
    """One wind on the line, which it strikes as `copies` independent cells.

    `rates` are the storms a year that fell a cell, by the strength that the towers share and by the cell's luck, which
    has the chances `weights`. The share `kept` of that luck is its towers' own strength, and so lasts; the rest is
    turbulence, and is new each year. `gusts` stand for the record that the rates were fitted to.
    """

    name: str
    gusts: Gusts
    rates: Array
    weights: Array
    copies: float = 1.0
    kept: float = 0.0

    @cached_property
    def _plausible_rates(self) -> Array:
        return np.exp(-reduced.looked_up(self.gusts.true_variates, -np.log(self.rates + _TINY)))

    def hazard(self, years: Array, *, band: bool = False, past: "Past | None" = None) -> Array:
        """Minus the log of the chance of standing `years` more, as (years, shared strength, replicate)."""
        rates, hazard = self._rates(band), np.zeros((len(years), 1, 1))
        if self.kept < 1:
            hazard = hazard + (1 - self.kept) * years[:, None, None] * self._once(rates)
        if self.kept > 0:
            endured = past[1] * past[0]._rates(band) if past else np.zeros_like(rates)
            before = self._once(endured) if past else 0
            more = np.array([self._once(endured + each * rates) - before for each in years])
            hazard = hazard + self.kept * more.clip(0)
        return self.copies * hazard

    def _rates(self, band: bool) -> Array:
        return self._plausible_rates if band else self.rates[..., None]

    def _once(self, storms: Array) -> Array:
        """The hazard of so many storms on one draw of the luck, with its digits kept when small and when large."""
        fewest = storms.min(axis=1)
        felled = self.weights @ -np.expm1(fewest[:, None] - storms)
        return np.asarray(fewest - np.log1p(-felled.clip(0, 1 - 1e-16)))


Past = tuple[Threat, float]


@dataclass(frozen=True, eq=False)
class Risk:
    """All the threats to towers whose shared strength has the chances `weights`.

    They have stood `years_stood` under the threats `endured`, which makes the weak ones less likely.
    """

    threats: list[Threat]
    weights: Array
    endured: list[Threat]
    years_stood: float

    def within(self, years: Array, *, band: bool = False, only: list[int] | None = None) -> Array:
        """The chance of a collapse in so many more years, as (years, replicate)."""
        pasts: list[Past | None] = [(each, self.years_stood) for each in self.endured] or [None] * len(self.threats)
        chosen = range(len(self.threats)) if only is None else only
        hazard = sum(self.threats[index].hazard(years, band=band, past=pasts[index]) for index in chosen)
        chances = special.softmax(self._log_stood(band), axis=0)
        return np.asarray((chances * -np.expm1(-hazard)).sum(axis=1).clip(0, 1))

    def annual(self, only: list[int] | None = None) -> float:
        return float(self.within(np.ones(1), only=only).item())

    def chance_of_having_stood(self) -> float:
        return float(np.exp(self._log_stood(band=False)).sum())

    def _log_stood(self, band: bool) -> Array:
        hazards = (each.hazard(np.array([self.years_stood]), band=band)[0] for each in self.endured)
        return np.asarray(np.log(self.weights)[:, None] - sum(hazards))


def normal_weights(scores: Array) -> Array:
    return np.asarray(special.softmax(-(scores**2) / 2))
