"""A whole line's annual probability of failure, from its stretches and the storms that reach them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import stated
from analysis.line.stretches import Leg
from analysis.line.tower import DesignBasis, TowerDesign
from analysis.wind import as_published, averaging, failure
from analysis.wind.climate import Climate
from analysis.wind.directions import LOG_GUSTS, LUCK, StormExposure
from analysis.wind.failure import SCORES, StrengthScatter, TowerGroups
from analysis.wind.footprints import Footprints, weakest_scores
from analysis.wind.inputs import STORMS, Storm, StormModel, WindInputs
from analysis.wind.threats import Risk, Threat, normal_weights

_LIKELY = (SCORES >= -8) & (SCORES <= 6)
_STRENGTHS_TRIED = 81
_EXACT = StrengthScatter(variation=0, correlation=1)
_TINY = 1e-300


class TowerDesignWind(NamedTuple):
    """What the towers were designed for. The gust that counts is that of this size, whatever they carry now."""

    speed_ms: float
    basis: DesignBasis
    span_m: float
    height_m: float

    @classmethod
    def of(cls, tower: TowerDesign) -> "TowerDesignWind":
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


class Service(NamedTuple):
    """Years without a collapse, and the towers' failure speed under the load that they carried then."""

    years: float
    strength: FailureSpeed


@dataclass(frozen=True, eq=False)
class WindExposedLine:
    """A line in a climate. Its variants answer what-if questions without going back to the scenario.

    If it `is_one_tower`, that stands on the most exposed of the legs.
    """

    inputs: WindInputs
    legs: tuple[Leg, ...]
    built: TowerDesignWind
    strength: FailureSpeed
    climate: Climate
    service: Service | None = None
    is_one_tower: bool = False

    def designed_for(self, speed_ms: float) -> "WindExposedLine":
        """New towers, which have proved nothing."""
        return replace(self, built=self.built._replace(speed_ms=speed_ms), service=None)

    def varied(self, changes: dict[str, object]) -> "WindExposedLine":
        return replace(self, inputs=self.inputs.updated(changes))

    def scaled(self, towers: float, length: float) -> "WindExposedLine":
        legs = (leg._replace(towers=leg.towers * towers, length_m=leg.length_m * length) for leg in self.legs)
        return replace(self, legs=tuple(legs))

    def turned(self, by_deg: float) -> "WindExposedLine":
        legs = (leg._replace(azimuth_deg=(leg.azimuth_deg or 0) + by_deg) for leg in self.legs)
        return replace(self, legs=tuple(legs))

    @property
    def towers(self) -> int:
        return round(sum(leg.towers for leg in self.legs))

    @property
    def has_bearing(self) -> bool:
        return all(leg.azimuth_deg is not None for leg in self.legs)

    @property
    def is_as_published(self) -> bool:
        return self.inputs.storms.model == "published"

    @property
    def averaging_time_s(self) -> float:
        return self.built.averaging_time_s(self.inputs.storms)

    def mean_strength_ms(self) -> float:
        """As a speed over the averaging time."""
        gust_ms = self.built.gust_ms(self.inputs.storms)
        return gust_ms * averaging.share_of_gust(self.averaging_time_s) * self.strength.mean_ratio

    @property
    def mixed_as(self) -> tuple[Storm, ...]:
        """Mixed storms may be of either type, so both are tried."""
        is_open = self.climate.storms == ("mixed",) and not self.is_as_published
        return ("extratropical", "thunderstorm") if is_open else (self.inputs.storms.mixed_as,)

    @cached_property
    def readings(self) -> dict[Storm, Risk]:
        return {kind: self._risk(kind) for kind in self.mixed_as}

    @cached_property
    def risk(self) -> Risk:
        return max(self.readings.values(), key=Risk.annual)

    def probability(self) -> float:
        return self.risk.annual()

    def threats_at(self, log_ratios: Array, mixed_as: Storm) -> list[Threat]:
        """To towers that all fail at exactly each multiple of the mean strength."""
        return self._threats(_EXACT, log_ratios, mixed_as)

    def _risk(self, mixed_as: Storm) -> Risk:
        scatter = StrengthScatter(
            self.strength.variation, self.inputs.strength.correlation, self.strength.log_quantiles
        )
        if self.is_as_published:
            return Risk(self._threats(scatter, np.zeros(1), mixed_as), np.ones(1), [], 0)
        shifts, weights = scatter.spread(scatter.correlation)[_LIKELY], normal_weights(SCORES[_LIKELY])
        threats = self._threats(scatter, shifts, mixed_as)
        if self.service is None:
            return Risk(threats, weights, [], 0)
        years, then = self.service
        endured = (
            threats if then == self.strength else replace(self, strength=then, service=None)._risk(mixed_as).threats
        )
        return Risk(threats, weights, endured, years)

    def _threats(self, scatter: StrengthScatter, shifts: Array, mixed_as: Storm) -> list[Threat]:
        tower = TowerGroups(1, "II", self.mean_strength_ms(), self.averaging_time_s)
        if self.is_as_published:
            return self._as_published(tower, scatter, shifts)
        models = {"extratropical": self._covering, "thunderstorm": self._local}
        return [
            models[mixed_as if storm == "mixed" else storm](storm, tower, scatter, shifts)
            for storm in self.climate.storms
        ]

    def _covering(self, storm: Storm, tower: TowerGroups, scatter: StrengthScatter, shifts: Array) -> Threat:
        """Each storm covers the whole line."""
        model = self.inputs.storms
        fails = failure.tower_fragility(tower, scatter, model).clip(_TINY, 1 - 1e-16)
        log_hazard = np.interp(LOG_GUSTS, np.log(failure.GUSTS_MS), np.log(-np.log1p(-fails)))
        if self.is_one_tower:
            rates = self._on_worst_tower(
                storm, shifts[:, None] + failure.felling_log_gusts(tower, scatter, model, LUCK)
            )
        else:
            rates = self.climate.by_direction(storm).felling(self._exposure, log_hazard, shifts)
        own, peak = (1 - scatter.correlation) * scatter.variation**2, failure.storm_peak(tower, model)
        kept = own / (own + (np.pi * peak.scale / peak.location) ** 2 / 6)
        return Threat(STORMS[storm], self.climate.record(storm), rates, normal_weights(LUCK), kept=kept)

    def _local(self, storm: Storm, tower: TowerGroups, scatter: StrengthScatter, shifts: Array) -> Threat:
        """Each storm covers a footprint, whose weakest tower decides."""
        model, line, record = self.inputs.storms, self._exposure, self.climate.record(storm)
        shared = np.log(failure.median_ms(tower, scatter) / failure.thunderstorm_factor(tower, model)) + shifts[:, None]
        if self.is_one_tower:
            return Threat(STORMS[storm], record, self._on_worst_tower(storm, shared), np.ones(1))
        footprints = Footprints.along(line.towers, np.array([leg.length_m for leg in self.legs]), model.footprint_m)
        cells, storms = float(footprints.cells.sum()), self.climate.by_direction(storm)
        if not (own := scatter.spread(1 - scatter.correlation)).any():
            return Threat(
                STORMS[storm], record, footprints.felling(storms, line, shared[:, 0])[:, None], np.ones(1), cells
            )
        weakest = shared + np.interp(weakest_scores(line.towers.sum() / cells), SCORES, own)
        tried = np.unique(np.quantile(weakest, np.linspace(0, 1, _STRENGTHS_TRIED)))
        rates = np.exp(np.interp(weakest, tried, np.log(footprints.felling(storms, line, tried))))
        return Threat(STORMS[storm], record, rates, normal_weights(LUCK), cells, kept=1)

    def _as_published(self, tower: TowerGroups, scatter: StrengthScatter, shifts: Array) -> list[Threat]:
        if self.is_one_tower:
            places = {(leg.terrain, leg.azimuth_deg and round(leg.azimuth_deg)): leg for leg in self.legs}
            each = (replace(self, legs=(leg._replace(towers=1),), is_one_tower=False) for leg in places.values())
            return max(each, key=WindExposedLine.probability)._as_published(tower, scatter, shifts)
        pieces = [
            (
                leg.azimuth_deg,
                TowerGroups(leg.towers, leg.terrain, tower.mean_strength_ms * ratio, tower.averaging_time_s),
            )
            for leg, ratio in zip(self.legs, self._design_ratios().tolist(), strict=True)
        ]
        return list(as_published.threats(self.climate, pieces, scatter, self.inputs.storms, shifts))

    def _on_worst_tower(self, storm: Storm, log_gusts: Array) -> Array:
        line, storms, tried = self._exposure, self.climate.by_direction(storm), LOG_GUSTS[::2]
        worst = np.zeros(len(tried))
        for pieces in np.array_split(np.arange(len(self.legs)), len(self.legs) // 100 + 1):
            rates = storms.exceeding(line.bearings_deg[pieces], tried - np.log(line.factors[pieces, None]))
            worst = np.maximum(worst, rates.sum(axis=0).max(axis=0))
        return np.asarray(np.exp(np.interp(log_gusts, tried, np.log(worst))))

    def _design_ratios(self) -> Array:
        return np.array([leg.design_speed_ms or self.built.speed_ms for leg in self.legs]) / self.built.speed_ms

    @cached_property
    def _exposure(self) -> StormExposure:
        shelter = np.array([failure.GROUNDS[leg.terrain].speed_over_open_country for leg in self.legs])
        bearings_deg, towers = np.array([(leg.azimuth_deg, leg.towers) for leg in self.legs], dtype=float).T
        return StormExposure(bearings_deg, shelter / self._design_ratios(), towers)
