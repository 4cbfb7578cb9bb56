"""The lightning outages of a line, with their figure, their curve and their tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.insulation import footings, lightning, strokes
from analysis.insulation.inputs import RATE_UNIT, InsulationInputs
from analysis.insulation.lightning import Exposure
from analysis.line.insulation import LineInsulation
from analysis.results import Curve, Estimate, KeyFigure

HEADLINE = "lightning_rate"
_CURVE_OHM = (2.0, 100.0)


@dataclass(frozen=True, eq=False)
class LightningOutages:
    """The lightning performance of a line. Rates are per 100 km a year."""

    exposure: Exposure
    facts: LineInsulation
    inputs: InsulationInputs

    @property
    def density(self) -> float | None:
        """The ground flash density per km² a year, or None if neither it nor the thunder days were given."""
        if self.inputs.flash_density is None and self.inputs.thunder_days is not None:
            return strokes.flash_density(self.inputs.thunder_days)
        return self.inputs.flash_density

    @cached_property
    def footing_ohm(self) -> Array:
        """The footing resistances over which the rate is averaged."""
        return footings.resistances_ohm(self.facts)

    @cached_property
    def rate(self) -> Estimate | None:
        """The outage rate with its 95 % confidence interval, or None without a flash density."""
        if self.density is None:
            return None
        return self._estimate(self.footing_ohm)

    def figure(self) -> KeyFigure | None:
        """Return the outage rate, or None without a flash density."""
        if self.rate is None:
            return None
        return KeyFigure(HEADLINE, "Lightning outages", self.rate, RATE_UNIT, kind="rate")

    def curve(self) -> Curve:
        """Return the outage rate of a line whose towers all have the same footing resistance, against that resistance.

        Without a flash density, the rates are those of one flash per km² a year.
        """
        median_ohm = float(np.median(self.footing_ohm))
        resistances_ohm = np.geomspace(min(_CURVE_OHM[0], median_ohm / 2), max(_CURVE_OHM[1], 2 * median_ohm), 40)
        estimates = [self._estimate(resistance_ohm) for resistance_ohm in resistances_ohm[:, None]]
        rates, low, high = np.array([(rate.value, rate.low, rate.high) for rate in estimates]).T
        title = f"Outages {RATE_UNIT}"
        if self.density is None:
            title += ", at 1 flash per km²"
        x_title = "Footing resistance of every tower (Ω)"
        return Curve(resistances_ohm, rates, x_title, title, low, high, is_probability=False, is_rate=True)

    def by_cause(self) -> pd.DataFrame:
        """Tabulate the flashes to the line, and the outages from each cause."""
        shielding = self.exposure.shielding
        backflashovers = float(self.exposure.backflashovers(self.footing_ohm).mean())
        rates = {
            "Flashes to the line": shielding.flashes,
            "Flashes that hit a phase": shielding.to_phases,
            "Outages from shielding failure": shielding.failures,
            "Outages from backflashover": backflashovers,
            "All lightning outages": shielding.failures + backflashovers,
        }
        return pd.DataFrame(
            {"Event": list(rates), "Per 100 km a year": np.array(list(rates.values())) * (self.density or 1)}
        )

    def by_tower(self) -> pd.DataFrame:
        """Tabulate the listed towers, starting with the one whose footing causes the most backflashovers."""
        rates = self.exposure.backflashovers(self.footing_ohm)
        order = np.argsort(-rates, kind="stable")
        names = np.array([row.tower or f"Row {number}" for number, row in enumerate(self.facts.footings, start=1)])
        shares_pct = 100 * rates[order] / (rates.sum() or 1)
        return pd.DataFrame(
            {
                "Tower": names[order],
                "Footing resistance (Ω)": self.footing_ohm[order],
                "Share of backflashovers (%)": shares_pct,
                "Cumulative share (%)": np.cumsum(shares_pct),
            }
        )

    def _estimate(self, footing_ohm: Array) -> Estimate:
        """Return the outage rate with these footings. Its interval is narrower where the inputs were measured."""
        density_deviation = lightning.MEASURED_DENSITY
        if self.inputs.is_in_use("thunder_days"):
            density_deviation = lightning.DENSITY_FROM_THUNDER_DAYS
        footing_deviation = lightning.UNMEASURED_FOOTINGS
        if self.facts.has_footings:
            footing_deviation = lightning.MEASURED_FOOTINGS
        return lightning.estimate(self.exposure, footing_ohm, self.density or 1, density_deviation, footing_deviation)
