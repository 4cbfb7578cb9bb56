"""A whole line's annual probability of failure, from its stretches and the storms that reach them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.line import Line
from analysis.probability.series import independent_union
from analysis.wind import averaging, failure
from analysis.wind.climate import Climate, Gusts, sector_of
from analysis.wind.failure import Towers
from analysis.wind.inputs import Storm, Stretch, WindInputs

LINE_FIELDS = ("towers", "azimuth_deg", "span_m", "tower_height_m")
_BAND_CELLS = 5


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
    span_m: float
    tower_height_m: float
    towers_factor: float = 1.0
    strength_factor: float = 1.0
    turn_deg: float = 0.0

    @classmethod
    def of(cls, inputs: WindInputs, line: Line, climate: Climate) -> "Design":
        whole = Stretch(name="Whole line", towers=line.towers, azimuth_deg=line.azimuth_deg, terrain=inputs.terrain)
        return cls(inputs, climate, inputs.stretches or (whole,), line.span_m, line.tower_height_m)

    def varied(self, changes: dict[str, object]) -> "Design":
        return replace(self, inputs=self.inputs.updated(changes))

    @property
    def towers(self) -> int:
        return sum(stretch.towers for stretch in self.stretches)

    @property
    def averaging_time_s(self) -> float:
        storms = self.inputs.storms
        natural_s = averaging.averaging_time_s(self.tower_height_m, self.span_m, storms.conductor_share)
        return storms.averaging_time_s or min(natural_s, storms.duration_s / 2)

    def mean_strength_ms(self, design_speed_ms: float | None = None) -> float:
        """As a speed over the averaging time."""
        speed_ms, basis = design_speed_ms or self.inputs.design_speed_ms, self.inputs.design_basis
        if basis != "acting":
            speed_ms = averaging.as_gust(speed_ms, basis) * averaging.share_of_gust(self.averaging_time_s)
        return speed_ms * self.inputs.strength.mean_ratio * self.strength_factor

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
        strength, model = self.inputs.strength, self.inputs.storms
        found: list[Threat] = []
        for storm in self.climate.storms:
            winds = [(run, self.climate.across(storm, run.azimuth_deg)) for run in self.runs()]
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
