"""The wind climate: distributions of the annual maximum 3-second gust at 10 m in open country."""

import zlib
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError
from analysis.probability.distributions import Distribution, distribution
from analysis.probability.fitting import fit, fit_many
from analysis.probability.series import independent_union
from analysis.results import Caution
from analysis.wind import published
from analysis.wind.averaging import TEN_MINUTES, as_gust
from analysis.wind.inputs import SITES, STORMS, ClimateInputs, SectorWind, Storm
from analysis.wind.maxima import SECTOR_DEG, StationGusts

FEWEST_YEARS, AMPLE_YEARS = 5, 15
SECTORS = range(1, 9)
_ANY = "any direction"


@dataclass(frozen=True, eq=False)
class Gusts:
    """The annual maximum of one type of storm from some directions. `sample` is None for stated parameters."""

    storm: Storm
    directions: str
    distribution: Distribution
    inputs: ClimateInputs
    sample: Array | None = None

    @property
    def name(self) -> str:
        return f"{STORMS[self.storm]}, {self.directions}"

    @cached_property
    def replicates(self) -> Distribution:
        """Refits to records of the same length, drawn from the fit."""
        family, method = ("gumbel", "moments") if self.sample is None else self.inputs.estimator.split("_")
        years = self.inputs.record_years if self.sample is None else len(self.sample)
        rng = np.random.default_rng([self.inputs.seed, zlib.crc32(self.name.encode())])
        return fit_many(self.distribution.sample((self.inputs.replicates, years), rng=rng), family, method)


@dataclass(frozen=True, eq=False)
class Climate(ABC):
    inputs: ClimateInputs
    storms: tuple[Storm, ...]
    notes: tuple[str, ...]

    @abstractmethod
    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        """The independent winds that load a line on this bearing."""

    @abstractmethod
    def all_round(self, storm: Storm) -> list[Gusts]:
        """Independent winds that together make up every direction."""

    def described(self, azimuth_deg: float) -> list[Gusts]:
        """Those worth looking at one by one."""
        found = (gusts for storm in self.storms for gusts in (*self.across(storm, azimuth_deg), *self.all_round(storm)))
        return list({gusts.name: gusts for gusts in found}.values())

    def annual_exceedance(self, gust_ms: Array) -> Array:
        """From any direction, in any storm."""
        parts = [gusts.distribution.sf(gust_ms) for storm in self.storms for gusts in self.all_round(storm)]
        return independent_union(np.array(parts), axis=0)


@dataclass(frozen=True, eq=False)
class StatedClimate(Climate):
    rows: tuple[SectorWind, ...]

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        return self._from(storm, sorted((azimuth_deg + side) % 360 for side in (90, 270)))

    def all_round(self, storm: Storm) -> list[Gusts]:
        return self._from(storm, [_middle_deg(sector) for sector in SECTORS])

    def _from(self, storm: Storm, directions_deg: list[float]) -> list[Gusts]:
        rows = [row for row in self.rows if row.storm == storm]
        to_gust = 1 if self.inputs.source == "published" else as_gust(1, self.inputs.basis)
        moments_ms = to_gust * np.array([(row.mean_ms, row.deviation_ms) for row in rows]).T
        if rows[0].sector is None:
            return [Gusts(storm, _ANY, distribution("gumbel", mean=moments_ms[0, 0], sd=moments_ms[1, 0]), self.inputs)]
        middles_deg = [_middle_deg(row.sector or 1) for row in rows]
        means, deviations = (np.interp(directions_deg, middles_deg, values, period=360) for values in moments_ms)
        return [
            Gusts(storm, f"the sector about {direction:g}°", distribution("gumbel", mean=mean, sd=sd), self.inputs)
            for direction, mean, sd in zip(directions_deg, means, deviations, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class ListedClimate(Climate):
    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        return self.all_round(storm)

    def all_round(self, storm: Storm) -> list[Gusts]:
        speeds_ms = [as_gust(row.speed_ms, self.inputs.basis) for row in self.inputs.maxima if row.storm == storm]
        return [_fitted(storm, _ANY, np.array(speeds_ms), self.inputs)]


@dataclass(frozen=True, eq=False)
class RecordedClimate(Climate):
    gusts: StationGusts

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        if not self.inputs.by_sector:
            return [_fitted(storm, "across the line", self.gusts.across(storm, azimuth_deg), self.inputs)]
        sectors = sorted(sector_of(azimuth_deg + side) for side in (90, 270))
        return [
            _fitted(storm, f"sector {sector}", self.gusts.in_sector(storm, sector), self.inputs) for sector in sectors
        ]

    def all_round(self, storm: Storm) -> list[Gusts]:
        return [_fitted(storm, _ANY, self.gusts.any_direction(storm), self.inputs)]


def sector_of(direction_deg: float) -> int:
    return int(direction_deg % 360 // SECTOR_DEG) + 1


def build(inputs: ClimateInputs, gusts: StationGusts | None = None) -> Climate:
    """`gusts` are the station's, when that is the source."""
    if gusts is not None:
        _require_years(
            len(gusts.years), "The station has", " ".join(note for note in gusts.notes if note.startswith("Left"))
        )
        return RecordedClimate(inputs, tuple(gusts.storms), (*_shortness(len(gusts.years)), *gusts.notes), gusts)
    if inputs.source == "maxima":
        return _listed(inputs)
    return _stated(inputs)


def _listed(inputs: ClimateInputs) -> Climate:
    if repeated := [
        year for (year, _), rows in Counter((row.year, row.storm) for row in inputs.maxima).items() if rows > 1
    ]:
        raise InputError(f"The maxima list {repeated[0]} more than once for one type of storm. Keep the highest.")
    years = Counter(row.storm for row in inputs.maxima)
    _require_years(min(years.values(), default=0), "The list of annual maxima has", "Enter them under Climate data.")
    notes = (*_shortness(min(years.values())), "The maxima have no direction, so each is taken as across the line.")
    return ListedClimate(inputs, _storms_of(list(years)), (*notes, *_conversion(inputs)))


def _stated(inputs: ClimateInputs) -> Climate:
    rows = published.sectors(inputs.site) if inputs.source == "published" else inputs.typed
    if not rows:
        raise InputError("There are no typed parameters. Enter a mean and a deviation under Climate data.")
    storms = _storms_of([row.storm for row in rows])
    for storm in storms:
        sectors = [row.sector for row in rows if row.storm == storm]
        if len(set(sectors)) < len(sectors) or (None in sectors and len(sectors) > 1):
            raise InputError(f"The {storm} parameters overlap. List each sector once, or give one row for all.")
    notes = [f"The band assumes that the parameters come from {inputs.record_years} years."]
    if inputs.source == "published":
        notes.append(f"{SITES[inputs.site]} is published for sectors 1, 3, 5 and 7; other directions are interpolated.")
    else:
        notes += [*_conversion(inputs), *_shortness(inputs.record_years)]
    return StatedClimate(inputs, storms, tuple(notes), rows)


def _storms_of(named: list[Storm]) -> tuple[Storm, ...]:
    if "mixed" in named and len(set(named)) > 1:
        raise InputError("Mixed storms already include the other two types. Give every row a type, or none.")
    return tuple(storm for storm in STORMS if storm in named)


def _fitted(storm: Storm, directions: str, maxima_ms: Array, inputs: ClimateInputs) -> Gusts:
    # A year with no such storm is left out, which errs on the safe side.
    sample, what = maxima_ms[maxima_ms > 0], f"{STORMS[storm]}, {directions}"
    _require_years(len(sample), f"{what} has")
    found = fit(sample, *inputs.estimator.split("_"))
    if not found.converged:
        raise InputError(f"{what}: the GEV's shape cannot be told from {len(sample)} years. Choose a Gumbel.")
    return Gusts(storm, directions, found.distribution, inputs, sample)


def _require_years(years: int, subject: str, advice: str = "") -> None:
    if years < FEWEST_YEARS:
        raise InputError(
            f"{subject} {formatting.count(years, 'usable year')}; extremes need {FEWEST_YEARS}. {advice}".strip()
        )


def _shortness(years: int) -> list[str]:
    return [Caution(f"{years} years are few for a 50-year wind: {AMPLE_YEARS} or more are advised.")] * (
        years < AMPLE_YEARS
    )


def _conversion(inputs: ClimateInputs) -> list[str]:
    return [f"The 10-minute means are divided by {TEN_MINUTES:g} to give gusts."] * (inputs.basis != "gust")


def _middle_deg(sector: int) -> float:
    return (sector - 0.5) * SECTOR_DEG
