"""A whole line's annual probability of failure, from its stretches and the storms that reach them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import stated
from analysis.line import StatedLine
from analysis.line.stretches import Stretch
from analysis.line.tower import DesignBasis, TowerDesign
from analysis.probability.series import independent_union
from analysis.wind import averaging, failure
from analysis.wind.climate import Climate, Gusts, sector_of
from analysis.wind.failure import Scatter, Towers
from analysis.wind.inputs import Storm, StormModel, WindInputs

LINE_FIELDS = ("towers", "azimuth_deg", "terrain", "stretches")
_BAND_CELLS = 5


class Built(NamedTuple):
    """What the towers were designed for. The gust that counts is that of this size, whatever they carry now."""

    speed_ms: float
    basis: DesignBasis
    span_m: float
    height_m: float

    @classmethod
    def of(cls, tower: TowerDesign) -> "Built":
        return cls(
            stated(tower.design_speed_ms, "the design wind"),
            tower.design_basis,
            stated(tower.built_for.span_m, "the typical span"),
            stated(tower.built_for.height_m, "the tower height"),
        )

    def averaging_time_s(self, storms: StormModel) -> float:
        natural_s = averaging.averaging_time_s(self.height_m, self.span_m, storms.conductor_share)
        return storms.averaging_time_s or min(natural_s, storms.duration_s / 2)

    def gust_ms(self, storms: StormModel) -> float:
        """The design wind as a 3-second gust."""
        if self.basis == "acting":
            return self.speed_ms / averaging.share_of_gust(self.averaging_time_s(storms))
        return averaging.as_gust(self.speed_ms, self.basis)


class FailureSpeed(NamedTuple):
    """With today's load. The mean is a multiple of the design wind, and the rest is as in `Scatter`."""

    mean_ratio: float
    variation: float
    log_quantiles: tuple[float, ...] = ()


class Run(NamedTuple):
    """Stretches that face the same sector, and so meet the same storms."""

    name: str
    azimuth_deg: float
    towers: list[Towers]


class Threat(NamedTuple):
    """One wind on one run. `copies` counts the towers that it strikes independently."""

    run: Run
    gusts: Gusts
    fragility: Array
    copies: float

    def probability(self) -> float:
        return float(
            independent_union(failure.annual_probability(self.fragility, self.gusts.distribution), self.copies)
        )

    def replicates(self) -> Array:
        each = failure.annual_probability(self.fragility, self.gusts.replicates, every=_BAND_CELLS)
        return independent_union(each[:, None], self.copies)


@dataclass(frozen=True, eq=False)
class Design:
    """A line in a climate. Its variants answer what-if questions without going back to the scenario."""

    inputs: WindInputs
    climate: Climate
    stretches: tuple[Stretch, ...]
    built: Built
    strength: FailureSpeed
    has_bearing: bool = True
    towers_factor: float = 1.0
    turn_deg: float = 0.0

    @classmethod
    def of(
        cls, inputs: WindInputs, line: StatedLine, built: Built, strength: FailureSpeed, climate: Climate
    ) -> "Design":
        if line.stretches:
            return cls(inputs, climate, line.stretches, built, strength)
        whole = Stretch(name="Whole line", azimuth_deg=line.azimuth_deg or 0, terrain=line.terrain, towers=line.towers)
        return cls(inputs, climate, (whole,), built, strength, has_bearing=line.azimuth_deg is not None)

    def designed_for(self, speed_ms: float) -> "Design":
        return replace(self, built=self.built._replace(speed_ms=speed_ms))

    def varied(self, changes: dict[str, object]) -> "Design":
        return replace(self, inputs=self.inputs.updated(changes))

    @property
    def towers(self) -> int:
        return sum(stretch.towers for stretch in self.stretches)

    @property
    def averaging_time_s(self) -> float:
        return self.built.averaging_time_s(self.inputs.storms)

    def mean_strength_ms(self, design_speed_ms: float | None = None) -> float:
        """As a speed over the averaging time."""
        gust_ms = self.built._replace(speed_ms=design_speed_ms or self.built.speed_ms).gust_ms(self.inputs.storms)
        return gust_ms * averaging.share_of_gust(self.averaging_time_s) * self.strength.mean_ratio

    def winds(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        """With no bearing, the wind from every direction blows square to the line."""
        return self.climate.across(storm, azimuth_deg) if self.has_bearing else self.climate.all_round(storm)

    def runs(self) -> list[Run]:
        by_sector: dict[int, list[tuple[int, Stretch]]] = {}
        for number, stretch in enumerate(self.stretches, start=1):
            by_sector.setdefault(sector_of(stretch.azimuth_deg % 180), []).append((number, stretch))
        runs = []
        for members in by_sector.values():
            stretches = [stretch for _, stretch in members]
            azimuth_deg = np.average([s.azimuth_deg % 180 for s in stretches], weights=[s.towers for s in stretches])
            towers = [
                Towers(
                    s.towers * self.towers_factor,
                    s.terrain,
                    self.mean_strength_ms(s.design_speed_ms),
                    self.averaging_time_s,
                )
                for s in stretches
            ]
            name = ", ".join(stretch.name or f"Stretch {number}" for number, stretch in members)
            runs.append(Run(name, round(float(azimuth_deg) + self.turn_deg, 6), towers))
        return runs

    def is_local(self, storm: Storm) -> bool:
        """Whether this type of storm strikes one tower at a time."""
        return (self.inputs.storms.mixed_as if storm == "mixed" else storm) == "thunderstorm"

    def threats(self) -> list[Threat]:
        strength, model = (
            Scatter(self.strength.variation, self.inputs.strength.correlation, self.strength.log_quantiles),
            self.inputs.storms,
        )
        found: list[Threat] = []
        for storm in self.climate.storms:
            winds = [(run, self.winds(storm, run.azimuth_deg)) for run in self.runs()]
            if self.is_local(storm):
                for run, sides in winds:
                    for towers in run.towers:
                        fragility = failure.thunderstorm_fragility(towers, strength, model)
                        found += [Threat(run, gusts, fragility, towers.count) for gusts in sides]
                continue
            if winds[0][1][0].directions == "any direction":
                # A climate with no directions sends one storm over every bearing.
                towers_in_all = [towers for run, _ in winds for towers in run.towers]
                winds = [(Run("Whole line", winds[0][0].azimuth_deg, towers_in_all), winds[0][1])]
            for run, sides in winds:
                fragility = failure.extratropical_fragility(run.towers, strength, model)
                found += [Threat(run, gusts, fragility, 1) for gusts in sides]
        return found

    def probability(self) -> float:
        return float(independent_union([threat.probability() for threat in self.threats()]))


def over_years(annual: Array | float, years: Array | float) -> Array:
    """Eq. 2.3.12."""
    return independent_union(np.asarray(annual)[..., None], np.asarray(years)[..., None])
