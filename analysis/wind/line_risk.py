"""This module calculates a whole line's collapse probability from its sections and the storms that reach them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import stated
from analysis.line.reinforcement import ReinforcedParts
from analysis.line.stretches import Leg
from analysis.line.tower import DesignBasis, TowerDesign
from analysis.wind import as_published, averaging, failure
from analysis.wind.climate import Climate
from analysis.wind.directions import LOG_GUSTS, STORM_SCORES, StormExposure
from analysis.wind.failure import SCORES, StrengthScatter, TowerGroups
from analysis.wind.footprints import Footprints, weakest_scores
from analysis.wind.inputs import STORMS, Storm, StormModel, WindInputs
from analysis.wind.risk import Evidence, Risk
from analysis.wind.threats import Threat, normal_weights

_LIKELY = (SCORES >= -8) & (SCORES <= 6)
_STRENGTHS_TRIED = 81
_EXACT = StrengthScatter(variation=0, correlation=1)
_TINY = 1e-300
UNREINFORCED = ReinforcedParts()


class TowerDesignWind(NamedTuple):
    """The wind speed, span and height for which the towers were designed.

    This span and height set the gust averaging time, whatever the towers carry now.
    """

    speed_ms: float
    basis: DesignBasis
    span_m: float
    height_m: float

    @classmethod
    def of(cls, tower: TowerDesign) -> "TowerDesignWind":
        """Read the tower design basis, and raise an error if the design wind, span or height is missing."""
        return cls(
            stated(tower.design_speed_ms, "the design wind"),
            tower.design_basis,
            stated(tower.built_for.span_m, "the typical span"),
            stated(tower.built_for.height_m, "the tower height"),
        )

    def averaging_time_s(self, storms: StormModel) -> float:
        """Return the entered gust averaging time, or else the one that follows from the height and span."""
        natural_s = averaging.averaging_time_s(self.height_m, self.span_m, storms.conductor_share)
        return storms.averaging_time_s or min(natural_s, storms.duration_s / 2)

    def gust_ms(self, storms: StormModel) -> float:
        """Return the design wind as a 3-second gust.

        An "acting" speed is averaged over the time that it takes to load a tower, which depends on the storm model.
        """
        if self.basis == "acting":
            return self.speed_ms / averaging.share_of_gust(self.averaging_time_s(storms))
        return averaging.as_gust(self.speed_ms, self.basis)


class FailureSpeed(NamedTuple):
    """The distribution of the wind speed at which a tower fails under a given load.

    `mean_ratio` is the mean as a multiple of the design wind. The other fields are as in `StrengthScatter`.
    """

    mean_ratio: float
    variation: float
    log_quantiles: tuple[float, ...] = ()


class Service(NamedTuple):
    """The years in service, the towers' failure speed in those years, and the storms that brought towers down.

    `legs` is the line that the record describes. If it is empty, the record describes the line that is assessed.
    """

    years: float
    strength: FailureSpeed
    collapses: int = 0
    legs: tuple[Leg, ...] = ()


@dataclass(frozen=True, eq=False)
class WindExposedLine:
    """A line in a wind climate, from which its collapse risk and that of its variants are calculated.

    If `is_one_tower` is true, the risk is that of a single tower on the most exposed leg of the route.
    """

    inputs: WindInputs
    legs: tuple[Leg, ...]
    built: TowerDesignWind
    strength: FailureSpeed
    climate: Climate
    service: Service | None = None
    is_one_tower: bool = False
    reinforced: ReinforcedParts = UNREINFORCED

    def designed_for(self, speed_ms: float) -> "WindExposedLine":
        """Return the line on new towers designed for this wind speed, with no years in service."""
        return replace(self, built=self.built._replace(speed_ms=speed_ms), service=None, reinforced=UNREINFORCED)

    def as_in_service(self) -> "WindExposedLine":
        """Return the line as it stood during its years in service, with the load of that time and no reinforcement."""
        service = self.service
        if service is None:
            return self
        past = replace(self, strength=service.strength, reinforced=UNREINFORCED)
        if service.legs:
            past = replace(past, legs=service.legs, is_one_tower=False)
        is_unchanged = (past.strength, past.legs, past.reinforced) == (self.strength, self.legs, self.reinforced)
        if is_unchanged and past.is_one_tower == self.is_one_tower:
            return self
        return past

    def varied(self, changes: dict[str, object]) -> "WindExposedLine":
        """Return the line with these changes to the wind inputs, given by dotted path."""
        return replace(self, inputs=self.inputs.updated(changes))

    def scaled(self, towers: float, length: float) -> "WindExposedLine":
        """Return the line with each leg's number of towers and length multiplied by these factors."""
        legs = (leg._replace(towers=leg.towers * towers, length_m=leg.length_m * length) for leg in self.legs)
        return replace(self, legs=tuple(legs))

    def turned(self, by_deg: float) -> "WindExposedLine":
        """Return the line rotated clockwise by this angle."""
        legs = (leg._replace(azimuth_deg=(leg.azimuth_deg or 0) + by_deg) for leg in self.legs)
        return replace(self, legs=tuple(legs))

    @property
    def towers(self) -> int:
        """The total number of towers."""
        return round(sum(leg.towers for leg in self.legs))

    @property
    def has_bearing(self) -> bool:
        """Whether the bearing of every leg is known."""
        return all(leg.azimuth_deg is not None for leg in self.legs)

    @property
    def is_as_published(self) -> bool:
        """Whether the storm model is that of Menezes 1988."""
        return self.inputs.storms.model == "published"

    @property
    def averaging_time_s(self) -> float:
        """The duration of the gust that loads a tower and its spans."""
        return self.built.averaging_time_s(self.inputs.storms)

    def mean_strength_ms(self) -> float:
        """Return the mean wind speed, over the averaging time, at which a tower fails."""
        gust_ms = self.built.gust_ms(self.inputs.storms)
        return gust_ms * averaging.share_of_gust(self.averaging_time_s) * self.strength.mean_ratio

    @property
    def mixed_as(self) -> tuple[Storm, ...]:
        """The storm types to try for mixed storms. The directional model tries both types."""
        if self.climate.storms == ("mixed",) and not self.is_as_published:
            return ("extratropical", "thunderstorm")
        return (self.inputs.storms.mixed_as,)

    @cached_property
    def readings(self) -> dict[Storm, Risk]:
        """The risk for each storm type that mixed storms may be."""
        return {kind: self._risk(kind) for kind in self.mixed_as}

    @cached_property
    def risk(self) -> Risk:
        """The highest of the risks in `readings`."""
        return max(self.readings.values(), key=Risk.annual)

    def probability(self) -> float:
        """Return the annual probability that at least one tower collapses."""
        return self.risk.annual()

    def risk_with(self, reinforced: ReinforcedParts) -> Risk:
        """Return the risk with another reinforcement. The evidence of the service record is not calculated again."""
        other = replace(self, reinforced=reinforced, service=None)
        risks = (replace(reading, threats=other._risk(kind).threats) for kind, reading in self.readings.items())
        return max(risks, key=Risk.annual)

    def threats_at(self, log_ratios: Array, mixed_as: Storm) -> list[Threat]:
        """Return the threats to towers that all fail at exactly exp(log_ratios) times the mean strength."""
        return self._threats(_EXACT, log_ratios, mixed_as)

    def _risk(self, mixed_as: Storm) -> Risk:
        """Return the line's risk, allowing for its service record, with mixed storms treated as `mixed_as`."""
        scatter = StrengthScatter(
            self.strength.variation, self.inputs.strength.correlation, self.strength.log_quantiles
        )
        if self.is_as_published:
            return Risk(self._threats(scatter, np.zeros(1), mixed_as), np.ones(1))
        shifts = scatter.spread(scatter.correlation)[_LIKELY]
        weights = normal_weights(SCORES[_LIKELY])
        threats = self._threats(scatter, shifts, mixed_as)
        if self.service is None:
            return Risk(threats, weights)
        past = self.as_in_service()
        endured = threats
        if past is not self:
            endured = replace(past, service=None)._risk(mixed_as).threats
        return Risk(threats, weights, Evidence(endured, self.service.years, self.service.collapses))

    def _threats(self, scatter: StrengthScatter, shifts: Array, mixed_as: Storm) -> list[Threat]:
        """Return the threat from each storm type, for each shift of the towers' shared log strength."""
        tower = TowerGroups(1, "II", self.mean_strength_ms(), self.averaging_time_s)
        if self.is_as_published:
            return self._as_published(tower, scatter, shifts)
        models = {"extratropical": self._extratropical_threat, "thunderstorm": self._thunderstorm_threat}
        return [
            models[mixed_as if storm == "mixed" else storm](storm, tower, scatter, shifts)
            for storm in self.climate.storms
        ]

    def _extratropical_threat(
        self, storm: Storm, tower: TowerGroups, scatter: StrengthScatter, shifts: Array
    ) -> Threat:
        """Return the threat from storms that each cover the whole line."""
        model = self.inputs.storms
        fails = failure.tower_fragility(tower, scatter, model).clip(_TINY, 1 - 1e-16)
        log_hazard = np.interp(LOG_GUSTS, np.log(failure.GUSTS_MS), np.log(-np.log1p(-fails)))
        if self.is_one_tower:
            rates = self._on_worst_tower(
                storm, shifts[:, None] + failure.felling_log_gusts(tower, scatter, model, STORM_SCORES)
            )
        else:
            rates = self.climate.by_direction(storm).felling(self._exposure, log_hazard, shifts)
        own_variance = (1 - scatter.correlation) * scatter.variation**2
        peak = failure.storm_peak(tower, model)
        kept = own_variance / (own_variance + (np.pi * peak.scale / peak.location) ** 2 / 6)
        return Threat(STORMS[storm], self.climate.record(storm), rates, normal_weights(STORM_SCORES), kept=kept)

    def _thunderstorm_threat(self, storm: Storm, tower: TowerGroups, scatter: StrengthScatter, shifts: Array) -> Threat:
        """Return the threat from storms that each cover one footprint, in which the weakest tower governs."""
        model = self.inputs.storms
        line = self._exposure
        record = self.climate.record(storm)
        shared = np.log(failure.median_ms(tower, scatter) / failure.thunderstorm_factor(tower, model)) + shifts[:, None]
        if self.is_one_tower:
            return Threat(STORMS[storm], record, self._on_worst_tower(storm, shared), np.ones(1))
        footprints = Footprints.along(line.towers, np.array([leg.length_m for leg in self._pieces]), model.footprint_m)
        cells = float(footprints.cells.sum())
        storms = self.climate.by_direction(storm)
        if not (own := scatter.spread(1 - scatter.correlation)).any():
            return Threat(
                STORMS[storm], record, footprints.felling(storms, line, shared[:, 0])[:, None], np.ones(1), cells
            )
        weakest = shared + np.interp(weakest_scores(line.towers.sum() / cells), SCORES, own)
        tried = np.unique(np.quantile(weakest, np.linspace(0, 1, _STRENGTHS_TRIED)))
        rates = np.exp(np.interp(weakest, tried, np.log(footprints.felling(storms, line, tried))))
        return Threat(STORMS[storm], record, rates, normal_weights(STORM_SCORES), cells, kept=1)

    def _as_published(self, tower: TowerGroups, scatter: StrengthScatter, shifts: Array) -> list[Threat]:
        """Return the threats under the storm model of Menezes 1988."""
        if self.is_one_tower:
            places = {(leg.terrain, leg.azimuth_deg and round(leg.azimuth_deg)): leg for leg in self._pieces}
            single_towers = (
                replace(self, legs=(leg._replace(towers=1),), is_one_tower=False, reinforced=UNREINFORCED)
                for leg in places.values()
            )
            return max(single_towers, key=WindExposedLine.probability)._as_published(tower, scatter, shifts)
        pieces = [
            (
                leg.azimuth_deg,
                TowerGroups(leg.towers, leg.terrain, tower.mean_strength_ms * ratio, tower.averaging_time_s),
            )
            for leg, ratio in zip(self._pieces, self._design_ratios().tolist(), strict=True)
        ]
        return list(as_published.threats(self.climate, pieces, scatter, self.inputs.storms, shifts))

    def _on_worst_tower(self, storm: Storm, log_gusts: Array) -> Array:
        """Return the storms per year that exceed each log gust at the most exposed tower."""
        line = self._exposure
        storms = self.climate.by_direction(storm)
        tried = LOG_GUSTS[::2]
        worst = np.zeros(len(tried))
        for pieces in np.array_split(np.arange(len(self._pieces)), len(self._pieces) // 100 + 1):
            rates = storms.exceeding(line.bearings_deg[pieces], tried - np.log(line.factors[pieces, None]))
            worst = np.maximum(worst, rates.sum(axis=0).max(axis=0))
        return np.asarray(np.exp(np.interp(log_gusts, tried, np.log(worst))))

    def _design_ratios(self) -> Array:
        """Return each piece's design wind divided by that of the line."""
        return np.array([leg.design_speed_ms or self.built.speed_ms for leg in self._pieces]) / self.built.speed_ms

    @cached_property
    def _pieces(self) -> tuple[Leg, ...]:
        """The legs, with each reinforced part cut out and given the design wind that matches its strength."""
        return self.reinforced.applied_to(self.legs, self.built.speed_ms)

    @cached_property
    def _exposure(self) -> StormExposure:
        """The bearing, gust factor and number of towers of each piece."""
        shelter = np.array([failure.GROUNDS[leg.terrain].speed_over_open_country for leg in self._pieces])
        bearings_deg, towers = np.array([(leg.azimuth_deg, leg.towers) for leg in self._pieces], dtype=float).T
        return StormExposure(bearings_deg, shelter / self._design_ratios(), towers)
