"""A wind climate gives the distribution of the annual maximum 3-second gust at 10 m in open country."""

import hashlib
import zlib
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import optimize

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

FEWEST_YEARS = 5
AMPLE_YEARS = 15
SECTORS = range(1, 9)
_REFITS_EACH = 15
_MATCHED_PERIODS_YEARS = np.array([50, 500])


class Directions(NamedTuple):
    """The directions that a wind comes from. Results depend on `key`, which never changes. `label` is for display."""

    key: str
    label: str


ANY_DIRECTION = Directions("any direction", "all directions")
_ACROSS = Directions("across the line", "component across the line")


@dataclass(frozen=True, eq=False)
class Gusts:
    """The distribution of the annual maximum gust of one storm type from some directions.

    `sample` holds the maxima to which it was fitted, and is None if its parameters were entered or published.
    """

    storm: Storm
    directions: Directions
    distribution: Distribution
    inputs: ClimateInputs
    sample: Array | None = None

    @property
    def key(self) -> str:
        """The stable name of this wind, which seeds its replicates and names its row in a table of results."""
        return f"{self.storm.capitalize()}, {self.directions.key}"

    @property
    def label(self) -> str:
        """The storm type and directions, for display."""
        return _label(self.storm, self.directions)

    @cached_property
    def replicates(self) -> Distribution:
        """The distributions refitted to simulated records of the same length, drawn from this fit.

        Where refits are cheap, more are made and an evenly spread subset is kept, so that the confidence limits hardly
        depend on the seed.
        """
        if self.sample is None:
            estimator = "gumbel_moments"
            years = self.inputs.record_years
        else:
            estimator = self.inputs.estimator
            years = len(self.sample)
        family, method = estimator.split("_")
        rng = np.random.default_rng([self.inputs.seed, zlib.crc32(self.key.encode())])
        oversampling = 1 if family == "gev" else _REFITS_EACH
        refits = fit_many(
            self.distribution.sample((oversampling * self.inputs.replicates, years), rng=rng), family, method
        )
        kept = rng.permutation(
            np.argsort(reduced.of(refits, self.distribution.isf(1 / 50)))[oversampling // 2 :: oversampling]
        )
        count = oversampling * self.inputs.replicates
        return Distribution(
            family, {name: np.broadcast_to(values, count)[kept] for name, values in refits.parameters.items()}
        )

    @cached_property
    def true_variates(self) -> Array:
        """The plausible true reduced variates of the gusts that the fit puts at `reduced.GRID`, by replicate.

        Each replicate is as far from the fit as the fit may be from the truth. For a Gumbel or Fréchet distribution
        that error is a pivot, so the confidence interval is valid for any number of years.
        """
        variates = reduced.GRID[:, None]
        return reduced.of(self.distribution, reduced.gusts_ms(self.replicates, variates))


@dataclass(frozen=True, eq=False)
class Climate(ABC):
    """The extreme winds at a site, by storm type and direction."""

    inputs: ClimateInputs
    storms: tuple[Storm, ...]
    notes: tuple[Note, ...]
    _records: dict[Storm, Gusts] = field(default_factory=dict, init=False)

    def record(self, storm: Storm) -> Gusts:
        """Return the gusts whose refits represent the sampling uncertainty of this storm type."""
        if storm not in self._records:
            self._records[storm] = self.all_round(storm)[0]
        return self._records[storm]

    @property
    def draws(self) -> str:
        """A digest of the refits. The replicates of two results can be paired if their digests are equal."""
        refits = (values for storm in self.storms for values in self.record(storm).replicates.parameters.values())
        return hashlib.sha256(b"".join(np.asarray(values).tobytes() for values in refits)).hexdigest()

    def by_direction(self, storm: Storm) -> directions.Storms:
        """Return the model of how storms of this type are distributed over directions."""
        return directions.Undirected(self.record(storm).distribution)

    @abstractmethod
    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        """Return the independent winds that load a line on this bearing."""

    @abstractmethod
    def all_round(self, storm: Storm) -> list[Gusts]:
        """Return independent winds that together cover every direction."""

    @property
    @abstractmethod
    def overall(self) -> Gusts:
        """The annual maximum gust of all storm types from all directions."""

    def described(self, azimuth_deg: float) -> list[Gusts]:
        """Return the overall wind, and then each storm type's winds from all directions and across this bearing."""
        winds = [self.overall]
        for storm in self.storms:
            winds += [*self.all_round(storm), *self.across(storm, azimuth_deg)]
        return list({gusts.key: gusts for gusts in winds}.values())


@dataclass(frozen=True, eq=False)
class StatedClimate(Climate):
    """A climate given by the mean and standard deviation of the annual maximum, published or entered by the user."""

    rows: tuple[SectorWind, ...]

    @cached_property
    def overall(self) -> Gusts:
        """The Gumbel distribution that has the same 50-year and 500-year gusts as all the stated winds together."""
        winds = [gusts for storm in self.storms for gusts in self.all_round(storm)]
        if len(winds) == 1:
            return winds[0]

        def excess(speed_ms: float, variate: float) -> float:
            storms = sum(np.exp(-reduced.of(gusts.distribution, np.array(speed_ms))) for gusts in winds)
            return float(-np.log(storms) - variate)

        variates = -np.log(-np.log1p(-1 / _MATCHED_PERIODS_YEARS))
        speeds_ms = [optimize.brentq(excess, 0, 1000, args=(variate,)) for variate in variates]
        scale_ms, location_ms = np.polyfit(variates, speeds_ms, 1)
        storm = self.storms[0] if len(self.storms) == 1 else "mixed"
        return Gusts(storm, ANY_DIRECTION, Distribution("gumbel", {"loc": location_ms, "scale": scale_ms}), self.inputs)

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        """Return the winds from the two directions perpendicular to this bearing."""
        return self._from(storm, sorted((azimuth_deg + side) % 360 for side in (90, 270)))

    def all_round(self, storm: Storm) -> list[Gusts]:
        """Return the wind of each sector, or a single wind if the parameters have no direction."""
        return self._from(storm, [_middle_deg(sector) for sector in SECTORS])

    def by_direction(self, storm: Storm) -> directions.Storms:
        """Return the storms by sector, or without direction if the parameters have none."""
        sectors = [gusts.distribution.parameters for gusts in self.all_round(storm)]
        if len(sectors) == 1:
            return super().by_direction(storm)
        parameters = {name: np.array([sector[name] for sector in sectors]) for name in ("loc", "scale")}
        return directions.BySector(Distribution("gumbel", parameters))

    def _from(self, storm: Storm, directions_deg: list[float]) -> list[Gusts]:
        """Return a Gumbel distribution for each direction, interpolated between the stated sectors."""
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
            Gusts(
                storm,
                Directions(f"the sector about {direction:g}°", f"45° sector centred on {direction:g}°"),
                distribution("gumbel", mean=mean, sd=sd),
                self.inputs,
            )
            for direction, mean, sd in zip(directions_deg, means, deviations, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class ListedClimate(Climate):
    """A climate fitted to a table of annual maxima, which have no direction."""

    @cached_property
    def overall(self) -> Gusts:
        """The fit to each year's highest listed speed, whatever its storm type."""
        highest_ms: dict[int, float] = {}
        for row in self.inputs.maxima:
            highest_ms[row.year] = max(as_gust(row.speed_ms, self.inputs.basis), highest_ms.get(row.year, 0))
        storm = self.storms[0] if len(self.storms) == 1 else "mixed"
        return _fitted(storm, ANY_DIRECTION, np.array(list(highest_ms.values())), self.inputs)

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        """Return the wind from any direction, because every maximum is assumed perpendicular to the line."""
        return self.all_round(storm)

    def all_round(self, storm: Storm) -> list[Gusts]:
        """Return the fit to the listed maxima of this storm type."""
        speeds_ms = [as_gust(row.speed_ms, self.inputs.basis) for row in self.inputs.maxima if row.storm == storm]
        return [_fitted(storm, ANY_DIRECTION, np.array(speeds_ms), self.inputs)]


@dataclass(frozen=True, eq=False)
class RecordedClimate(Climate):
    """A climate fitted to the hourly gusts of a weather station."""

    gusts: StationGusts
    _fits: dict[Storm, directions.ByBearing] = field(default_factory=dict, init=False)

    @cached_property
    def overall(self) -> Gusts:
        """The fit to the station's highest gust of each year, whatever its storm type and direction."""
        highest_ms = np.max([self.gusts.any_direction(storm) for storm in self.storms], axis=0)
        return _fitted("mixed", ANY_DIRECTION, highest_ms, self.inputs)

    def by_direction(self, storm: Storm) -> directions.Storms:
        """Return the fits to the gust component across each bearing, which are calculated once."""
        if storm not in self._fits:
            self._fits[storm] = directions.ByBearing(self._variates(storm), self.gusts.direction_weights(storm))
        return self._fits[storm]

    def _variates(self, storm: Storm) -> Array:
        """Return the reduced variate of each gust speed, with a row for each bearing and a last row for no bearing."""
        gusts_ms = np.exp(directions.LOG_GUSTS)
        all_round = self.record(storm).distribution
        maxima_ms = self.gusts.across_each(storm, directions.BEARINGS_DEG)[:, self.gusts.any_direction(storm) > 0]
        # A bearing that every gust runs along still needs a fit, although its maxima are almost zero.
        maxima_ms = maxima_ms.clip(0.1)
        maxima_ms[~has_spread(maxima_ms)] += np.linspace(0, 0.01, maxima_ms.shape[1])
        variates = reduced.of(fit_many(maxima_ms, *self.inputs.estimator.split("_")), gusts_ms[:, None]).T
        variates = directions.without_notches(variates)
        # A fit across one bearing can have a longer tail than that from any direction.
        return np.vstack([variates, np.minimum(variates.min(axis=0), reduced.of(all_round, gusts_ms))])

    def across(self, storm: Storm, azimuth_deg: float) -> list[Gusts]:
        """Return the fit to the gust component across this bearing, or the fits to the two perpendicular sectors."""
        if not self.inputs.by_sector:
            return [_fitted(storm, _ACROSS, self.gusts.across(storm, azimuth_deg), self.inputs)]
        sectors = sorted(sector_of(azimuth_deg + side) for side in (90, 270))
        return [
            _fitted(
                storm,
                Directions(f"sector {sector}", f"sector {sector}"),
                self.gusts.in_sector(storm, sector),
                self.inputs,
            )
            for sector in sectors
        ]

    def all_round(self, storm: Storm) -> list[Gusts]:
        """Return the fit to the station's annual maxima from any direction."""
        return [_fitted(storm, ANY_DIRECTION, self.gusts.any_direction(storm), self.inputs)]


def sector_of(direction_deg: float) -> int:
    """Return the number, from 1 to 8, of the 45° sector that contains this direction."""
    return int(direction_deg % 360 // SECTOR_DEG) + 1


def build(inputs: ClimateInputs, gusts: StationGusts | None = None) -> Climate:
    """Build the wind climate from a station's `gusts` if they are given, and otherwise from the inputs."""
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
        return RecordedClimate(
            inputs, tuple(gusts.storms), (*_short_record_notes(len(gusts.years)), *gusts.notes), gusts
        )
    if inputs.source == "maxima":
        return _listed(inputs)
    return _stated(inputs)


def _listed(inputs: ClimateInputs) -> Climate:
    """Validate the table of annual maxima, and return its climate."""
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
        *_short_record_notes(min(years.values())),
        Note.info(
            "maxima_without_direction",
            "The annual maxima have no wind direction, so each is assumed to blow perpendicular to the line.",
        ),
    )
    return ListedClimate(inputs, _storms_of(list(years)), (*notes, *_conversion_notes(inputs)))


def _stated(inputs: ClimateInputs) -> Climate:
    """Validate the published or entered wind parameters, and return their climate."""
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
                f"The wind climate of {SITES[inputs.site]} is published for only four of the eight wind "
                "directions. The four directions between them are interpolated.",
            )
        )
    else:
        notes += [*_conversion_notes(inputs), *_short_record_notes(inputs.record_years)]
    return StatedClimate(inputs, storms, tuple(notes), rows)


def _storms_of(named: list[Storm]) -> tuple[Storm, ...]:
    """Return the distinct storm types in standard order, and refuse mixed storms alongside specific types."""
    if "mixed" in named and len(set(named)) > 1:
        raise InputError(
            "The wind data combines rows of type 'Mixed' with rows of a specific storm type, which would "
            "count some storms twice. Mark every row as extratropical or thunderstorm, or mark them all "
            "as mixed."
        )
    return tuple(storm for storm in STORMS if storm in named)


def _label(storm: Storm, directions: Directions) -> str:
    """Return the name of a wind on screens."""
    storms = "All storms" if storm == "mixed" else STORMS[storm]
    return f"{storms}, {directions.label}"


def _fitted(storm: Storm, directions: Directions, maxima_ms: Array, inputs: ClimateInputs) -> Gusts:
    """Fit the chosen distribution to the annual maxima, ignoring years without a storm."""
    # A year with no such storm is left out, which errs on the safe side.
    sample = maxima_ms[maxima_ms > 0]
    name = _label(storm, directions)
    _require_years(len(sample), f"The wind record '{name}'")
    fitted = fit(sample, *inputs.estimator.split("_"))
    if not fitted.converged:
        raise InputError(
            f"The generalised extreme value (GEV) distribution cannot be fitted to the {len(sample)} "
            f"years of the wind record '{name}'. Choose a Gumbel distribution."
        )
    return Gusts(storm, directions, fitted.distribution, inputs, sample)


def _require_years(years: int, subject: str, advice: str = "") -> None:
    """Raise an InputError about `subject` if it has too few years to estimate extremes."""
    if years < FEWEST_YEARS:
        raise InputError(
            (
                f"{subject} has {formatting.count(years, 'usable year')}, but at least {FEWEST_YEARS} are "
                f"needed to estimate extreme winds. {advice}"
            ).strip()
        )


def _short_record_notes(years: int) -> list[Note]:
    """Return a warning if the wind record is shorter than advised, and otherwise an empty list."""
    if years >= AMPLE_YEARS:
        return []
    finding = f"The wind record has only {years} years, so the 50-year wind speed is uncertain."
    return [Note.warning("few_wind_years", finding, f"Use {AMPLE_YEARS} or more years of wind data if you can.")]


def _conversion_notes(inputs: ClimateInputs) -> list[Note]:
    """Return a note if the entered speeds were converted to gusts, and otherwise an empty list."""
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
