"""The wind climate: distributions of the annual maximum 3-second gust at 10 m in open country."""

import hashlib
import zlib
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from analysis import formatting
from analysis.arrays import Array
from analysis.errors import InputError
from analysis.notes import Note
from analysis.probability.distributions import Distribution, distribution
from analysis.probability.fitting import fit, fit_many, has_spread
from analysis.wind import directions, published, reduced
from analysis.wind.averaging import TEN_MINUTES, as_gust
from analysis.wind.inputs import SITES, STORMS, ClimateInputs, SectorWind, Storm
from analysis.wind.maxima import SECTOR_DEG, StationGusts

FEWEST_YEARS, AMPLE_YEARS = 5, 15
SECTORS = range(1, 9)
ANY_DIRECTION = "any direction"
_REFITS_EACH = 15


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
        """Refits to records of the same length, drawn from the fit.

        Where they are cheap, more are made and an even spread of them is kept, so that the band's ends hardly depend
        on the seed.
        """
        family, method = ("gumbel", "moments") if self.sample is None else self.inputs.estimator.split("_")
        years = self.inputs.record_years if self.sample is None else len(self.sample)
        rng = np.random.default_rng([self.inputs.seed, zlib.crc32(self.name.encode())])
        each = 1 if family == "gev" else _REFITS_EACH
        refits = fit_many(self.distribution.sample((each * self.inputs.replicates, years), rng=rng), family, method)
        kept = rng.permutation(np.argsort(reduced.of(refits, self.distribution.isf(1 / 50)))[each // 2 :: each])
        count = each * self.inputs.replicates
        return Distribution(
            family, {name: np.broadcast_to(all_, count)[kept] for name, all_ in refits.parameters.items()}
        )

    @cached_property
    def true_variates(self) -> Array:
        """What a gust's reduced variate may truly be, when the fit puts it at each of `reduced.GRID`.

        Each replicate is as far from the fit as the fit may be from the truth. For a Gumbel or a Fréchet that error is
        a pivot, so the band holds however few the years.
        """
        variates = reduced.GRID[:, None]
        return reduced.of(self.distribution, reduced.gusts_ms(self.replicates, variates))


@dataclass(frozen=True, eq=False)
class Climate(ABC):
    inputs: ClimateInputs
    storms: tuple[Storm, ...]
    notes: tuple[Note, ...]
    _records: dict[Storm, Gusts] = field(default_factory=dict, init=False)

    def record(self, storm: Storm) -> Gusts:
        """What stands for the years behind this type of storm, in a band."""
        if storm not in self._records:
            self._records[storm] = self.all_round(storm)[0]
        return self._records[storm]

    @property
    def draws(self) -> str:
        """Two results pair up when they rest on the same refits."""
        refits = (values for storm in self.storms for values in self.record(storm).replicates.parameters.values())
        return hashlib.sha256(b"".join(np.asarray(values).tobytes() for values in refits)).hexdigest()

    def by_direction(self, storm: Storm) -> directions.Storms:
        return directions.Undirected(self.record(storm).distribution)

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


@dataclass(frozen=True, eq=False)
class StatedClimate(Climate):
    rows: tuple[SectorWind, ...]

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        return self._from(storm, sorted((azimuth_deg + side) % 360 for side in (90, 270)))

    def all_round(self, storm: Storm) -> list[Gusts]:
        return self._from(storm, [_middle_deg(sector) for sector in SECTORS])

    def by_direction(self, storm: Storm) -> directions.Storms:
        sectors = [gusts.distribution.parameters for gusts in self.all_round(storm)]
        if len(sectors) == 1:
            return super().by_direction(storm)
        parameters = {name: np.array([sector[name] for sector in sectors]) for name in ("loc", "scale")}
        return directions.BySector(Distribution("gumbel", parameters))

    def _from(self, storm: Storm, directions_deg: list[float]) -> list[Gusts]:
        rows = [row for row in self.rows if row.storm == storm]
        to_gust = 1 if self.inputs.source == "published" else as_gust(1, self.inputs.basis)
        moments_ms = to_gust * np.array([(row.mean_ms, row.deviation_ms) for row in rows]).T
        if rows[0].sector is None:
            return [
                Gusts(
                    storm,
                    ANY_DIRECTION,
                    distribution("gumbel", mean=moments_ms[0, 0], sd=moments_ms[1, 0]),
                    self.inputs,
                )
            ]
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
        return [_fitted(storm, ANY_DIRECTION, np.array(speeds_ms), self.inputs)]


@dataclass(frozen=True, eq=False)
class RecordedClimate(Climate):
    gusts: StationGusts
    _fits: dict[Storm, directions.ByBearing] = field(default_factory=dict, init=False)

    def by_direction(self, storm: Storm) -> directions.Storms:
        if storm not in self._fits:
            self._fits[storm] = directions.ByBearing(self._variates(storm), self.gusts.direction_weights(storm))
        return self._fits[storm]

    def _variates(self, storm: Storm) -> Array:
        gusts_ms, all_round = np.exp(directions.LOG_GUSTS), self.record(storm).distribution
        maxima_ms = self.gusts.across_each(storm, directions.BEARINGS_DEG)[:, self.gusts.any_direction(storm) > 0]
        # A bearing that every gust runs along still needs a fit, though it is of next to nothing.
        maxima_ms = maxima_ms.clip(0.1)
        maxima_ms[~has_spread(maxima_ms)] += np.linspace(0, 0.01, maxima_ms.shape[1])
        variates = reduced.of(fit_many(maxima_ms, *self.inputs.estimator.split("_")), gusts_ms[:, None]).T
        variates = directions.without_notches(variates)
        # A fit across one bearing can have a longer tail than that from any direction.
        return np.vstack([variates, np.minimum(variates.min(axis=0), reduced.of(all_round, gusts_ms))])

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        if not self.inputs.by_sector:
            return [_fitted(storm, "across the line", self.gusts.across(storm, azimuth_deg), self.inputs)]
        sectors = sorted(sector_of(azimuth_deg + side) for side in (90, 270))
        return [
            _fitted(storm, f"sector {sector}", self.gusts.in_sector(storm, sector), self.inputs) for sector in sectors
        ]

    def all_round(self, storm: Storm) -> list[Gusts]:
        return [_fitted(storm, ANY_DIRECTION, self.gusts.any_direction(storm), self.inputs)]


def sector_of(direction_deg: float) -> int:
    return int(direction_deg % 360 // SECTOR_DEG) + 1


def build(inputs: ClimateInputs, gusts: StationGusts | None = None) -> Climate:
    """`gusts` are the station's, when that is the source."""
    if gusts is not None:
        _require_years(
            len(gusts.years),
            "The weather station's record",
            " ".join(note.text for note in gusts.notes if note.code == "incomplete_years"),
        )
        if min(np.count_nonzero(gusts.any_direction(storm)) for storm in gusts.storms) < FEWEST_YEARS:
            note = Note.info(
                "storm_types_pooled",
                "One type of storm occurred in too few years to be fitted separately, so thunderstorms and "
                "extratropical storms are fitted together.",
            )
            gusts = replace(gusts, storms={"mixed": np.ones(len(gusts.gust_ms), bool)}, notes=(*gusts.notes, note))
        return RecordedClimate(inputs, tuple(gusts.storms), (*_shortness(len(gusts.years)), *gusts.notes), gusts)
    if inputs.source == "maxima":
        return _listed(inputs)
    return _stated(inputs)


def _listed(inputs: ClimateInputs) -> Climate:
    if repeated := [
        year for (year, _), rows in Counter((row.year, row.storm) for row in inputs.maxima).items() if rows > 1
    ]:
        raise InputError(
            f"The table of annual maxima lists {repeated[0]} more than once for the same type of storm. "
            "Keep only the highest speed of that year."
        )
    years = Counter(row.storm for row in inputs.maxima)
    _require_years(min(years.values(), default=0), "The table of annual maxima", "Enter more years.")
    notes = (
        *_shortness(min(years.values())),
        Note.info(
            "maxima_without_direction",
            "The annual maxima have no wind direction, so each is assumed to blow perpendicular to the line.",
        ),
    )
    return ListedClimate(inputs, _storms_of(list(years)), (*notes, *_conversion(inputs)))


def _stated(inputs: ClimateInputs) -> Climate:
    rows = published.sectors(inputs.site) if inputs.source == "published" else inputs.typed
    if not rows:
        raise InputError(
            "The table of wind parameters is empty. Enter the mean and the standard deviation of the "
            "annual maximum wind speed."
        )
    storms = _storms_of([row.storm for row in rows])
    for storm in storms:
        sectors = [row.sector for row in rows if row.storm == storm]
        if len(set(sectors)) < len(sectors) or (None in sectors and len(sectors) > 1):
            raise InputError(
                f"The wind parameters for {storm} storms cover a direction more than once. List each sector "
                "once, or enter a single row with no sector."
            )
    notes = [
        Note.info(
            "assumed_record_years",
            "The 95 % confidence interval assumes that the wind parameters were fitted to "
            f"{inputs.record_years} years of data.",
        )
    ]
    if inputs.source == "published":
        notes.append(
            Note.info(
                "interpolated_sectors",
                f"The wind climate of {SITES[inputs.site]} is published for four of the eight 45° direction "
                "sectors (1, 3, 5 and 7). The other directions are interpolated.",
            )
        )
    else:
        notes += [*_conversion(inputs), *_shortness(inputs.record_years)]
    return StatedClimate(inputs, storms, tuple(notes), rows)


def _storms_of(named: list[Storm]) -> tuple[Storm, ...]:
    if "mixed" in named and len(set(named)) > 1:
        raise InputError(
            "The wind data combines rows of type 'Mixed' with rows of a specific storm type, which would "
            "count some storms twice. Mark every row as extratropical or thunderstorm, or mark them all "
            "as mixed."
        )
    return tuple(storm for storm in STORMS if storm in named)


def _fitted(storm: Storm, directions: str, maxima_ms: Array, inputs: ClimateInputs) -> Gusts:
    # A year with no such storm is left out, which errs on the safe side.
    sample, what = maxima_ms[maxima_ms > 0], f"{STORMS[storm]}, {directions}"
    _require_years(len(sample), f"The wind record '{what}'")
    found = fit(sample, *inputs.estimator.split("_"))
    if not found.converged:
        raise InputError(
            f"The generalised extreme value (GEV) distribution cannot be fitted to the {len(sample)} "
            f"years of the wind record '{what}'. Choose a Gumbel distribution."
        )
    return Gusts(storm, directions, found.distribution, inputs, sample)


def _require_years(years: int, subject: str, advice: str = "") -> None:
    if years < FEWEST_YEARS:
        raise InputError(
            (
                f"{subject} has {formatting.count(years, 'usable year')}, but at least {FEWEST_YEARS} are "
                f"needed to estimate extreme winds. {advice}"
            ).strip()
        )


def _shortness(years: int) -> list[Note]:
    if years >= AMPLE_YEARS:
        return []
    finding = f"The wind record has only {years} years, so the 50-year wind speed is uncertain."
    return [Note.warning("few_wind_years", finding, f"Use {AMPLE_YEARS} or more years of wind data if you can.")]


def _conversion(inputs: ClimateInputs) -> list[Note]:
    if inputs.basis == "gust":
        return []
    return [
        Note.info(
            "converted_to_gusts",
            f"The 10-minute mean speeds that were entered are divided by {TEN_MINUTES:g} to convert them "
            "to 3-second gusts.",
        )
    ]


def _middle_deg(sector: int) -> float:
    return (sector - 0.5) * SECTOR_DEG
