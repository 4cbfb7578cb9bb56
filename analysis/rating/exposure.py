"""Stations' records as the weather at a line's worst-cooled conductors, hour by hour."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.probability import hour_weights, resampling, year_effect
from analysis.probability.empirical import HourlySample
from analysis.rating import years
from analysis.rating.bearings import Bearings
from analysis.rating.inputs import MONTHS, Period, Resampling, WeatherModel
from analysis.rating.missing import gap_notes
from analysis.rating.reaches import Reaches
from analysis.stations import Station
from analysis.thermal import sunlight
from analysis.thermal.balance import ampacity
from analysis.thermal.convection import LOW_WIND_MS
from analysis.thermal.weather import Conditions, Weather, folded, pick

FEW_BLOCKS = 10
_FEW_IN_COMMON = 0.8


class SiteWeather(NamedTuple):
    """One station's weather at the worst segment that it serves. `direction_deg` is NaN where it sets no angle."""

    conditions: Conditions
    direction_deg: Array

    def weather(self, hours: Indices) -> Weather:
        return Weather(**self.conditions.at(hours)._asdict())

    def taking(self, other: "SiteWeather", hours: Mask) -> "SiteWeather":
        """With the other's weather in these hours, at its own altitude."""
        mixed = Conditions(*(np.where(hours, *pair) for pair in zip(other.conditions, self.conditions, strict=True)))
        conditions = mixed._replace(altitude_m=self.conditions.altitude_m, slope_deg=self.conditions.slope_deg)
        return SiteWeather(conditions, np.where(hours, other.direction_deg, self.direction_deg))


@dataclass(frozen=True, eq=False)
class Exposure:
    """Every hour of the primary station's record, at each site. `gaps` gives one reason for each that is unusable.

    `calm_share` is that of the readings that are 0, at the station that has most.
    """

    station: Station
    settings: WeatherModel
    sites: tuple[SiteWeather, ...]
    altitude_m: float
    calm_share: float
    month: Indices
    is_day: Mask
    gaps: dict[str, Mask]
    notes: tuple[Note, ...]
    station_number: int = 0

    def in_period(self, period: Period) -> Mask:
        by_month = np.isin(self.month, period.months or tuple(MONTHS))
        return by_month if period.daylight == "all" else by_month & (self.is_day == (period.daylight == "day"))

    def usable(self) -> Mask:
        complete: Mask = ~np.any(list(self.gaps.values()), axis=0)
        return complete

    def on_hours_of(self, other: "Exposure") -> tuple[SiteWeather, Mask]:
        """Its one site in the rows of the other's record, and which of those it can rate."""
        (site,), rows = self.sites, self.station.records.index.get_indexer(other.station.records.index)
        return SiteWeather(site.conditions.at(rows), pick(site.direction_deg, rows)), (rows >= 0) & self.usable()[rows]


@dataclass(frozen=True, eq=False)
class Selection:
    """The hours of a period that can be rated, with their weights and replicates. `tally` accounts for every hour."""

    exposure: Exposure
    period: Period
    hours: Indices
    plan: resampling.Plan
    tally: dict[str, int]
    notes: tuple[Note, ...]

    @property
    def weathers(self) -> list[Weather]:
        return [site.weather(self.hours) for site in self.exposure.sites]

    def least(self, of_weather: Callable[[Weather], Array]) -> Array:
        """Each hour's lowest value along the line."""
        return reduce(np.minimum, map(of_weather, self.weathers))

    def ampacities(self, line: StatedLine, max_temperature_c: float) -> HourlySample:
        """Of the line's bundle at each hour's worst segment, in A."""
        conductor, model = line.conductor, self.exposure.settings.model
        each_a = self.least(lambda at: ampacity(conductor, at, max_temperature_c=max_temperature_c, model=model))
        return HourlySample.of(line.bundle * each_a, self.hours, self.plan)


def siting_fields(settings: WeatherModel) -> tuple[str, ...]:
    return "altitude_m", *["conductor_height_m"] * settings.correct_height


def expose(settings: WeatherModel, line: StatedLine, reaches: Reaches) -> Exposure:
    """Return the weather at the line's worst spans in the hours of the primary station.

    The primary station sets the hours even if it serves no span, so that a longer route cannot change which hours are
    rated. The other stations' gaps are filled, because dropping those hours could raise the rating.
    """
    bearings = {number: None if each is None else Bearings.of(each) for number, each in reaches.azimuths_deg.items()}
    serving = {number: _at_station(settings, line, reaches.stations[number], bearings[number]) for number in bearings}
    primary_number, primary = _primary(settings, line, reaches, serving)
    if list(serving) == [primary_number]:
        return replace(primary, station_number=primary_number, notes=(*reaches.notes, *primary.notes))
    others = [exposure for number, exposure in serving.items() if number != primary_number]
    sites: list[SiteWeather] = []
    notes = [*reaches.notes, *_unrated_notes(primary, others)]
    for number, exposure in serving.items():
        if number == primary_number:
            sites += primary.sites
            continue
        stand_ins = _rateable(settings, line, reaches.nearest_to(number), bearings[number])
        site, gap_notes_of_site = _filled(primary, exposure, stand_ins)
        sites.append(site)
        notes += gap_notes_of_site
    notes += [note.about(exposure.station.name) for exposure in serving.values() for note in exposure.notes]
    return replace(
        primary,
        station_number=primary_number,
        sites=tuple(sites),
        altitude_m=max(exposure.altitude_m for exposure in serving.values()),
        calm_share=max(exposure.calm_share for exposure in serving.values()),
        notes=tuple(notes),
    )


def _primary(
    settings: WeatherModel, line: StatedLine, reaches: Reaches, serving: dict[int, Exposure]
) -> tuple[int, Exposure]:
    """Return the first station that can be rated and shares hours with every station that serves the route."""
    first_serving = min(serving)
    for number in range(first_serving):
        for idle in _rateable(settings, line, [reaches.stations[number]], None):
            if all((idle.usable() & exposure.on_hours_of(idle)[1]).any() for exposure in serving.values()):
                return number, idle
    return first_serving, serving[first_serving]


def _rateable(
    settings: WeatherModel, line: StatedLine, stations: Iterable[Station], bearings: Bearings | None
) -> Iterator[Exposure]:
    """A station that serves no span may lack what a rating needs."""
    for station in stations:
        with suppress(InputError):
            yield _at_station(settings, line, station, bearings)


def _filled(first: Exposure, own: Exposure, stand_ins: Iterator[Exposure]) -> tuple[SiteWeather, list[Note]]:
    """`own` on the hours of `first`, which is among the stand-ins. Each gap takes the earliest of them that has it."""
    usable, (site, has) = first.usable(), own.on_hours_of(first)
    hours, lacking, names = int(usable.sum()), usable & ~has, list[str]()
    if (missing := int(lacking.sum())) == hours:
        both = formatting.listing([first.station.name, own.station.name])
        raise InputError(f"{both} have no usable hour in common. Load the same years for each.")
    if not missing:
        return site, []
    while lacking.any():
        other = next(stand_ins)
        theirs, has = other.on_hours_of(first)
        if (lacking & has).any():
            site, lacking = site.taking(theirs, lacking & has), lacking & ~has
            names.append(other.station.name)
    note = (
        f"{own.station.name} lacks {formatting.count(missing)} of the {formatting.count(hours, 'hour')}. "
        f"In those, its spans take the weather of {formatting.listing(names)}."
    )
    if hours - missing >= _FEW_IN_COMMON * hours:
        return site, [Note.info("gaps_filled", note)]
    return site, [
        Note.warning(
            "gaps_filled", f"{note} If its own is calmer or hotter, the rating is too high.", "Load more of its years."
        )
    ]


def _unrated_notes(first: Exposure, others: list[Exposure]) -> list[Note]:
    fullest = max(others, key=lambda other: int(other.usable().sum()))
    hours, most = int(first.usable().sum()), int(fullest.usable().sum())
    note = Note.warning(
        "hours_not_rated",
        f"Only the {formatting.count(hours, 'hour')} of {first.station.name} are rated, though {fullest.station.name} "
        f"has {formatting.count(most)}.",
        "Load more of its years, or make the fuller one the main station.",
    )
    return [note] * (hours < _FEW_IN_COMMON * most)


def _at_station(settings: WeatherModel, line: StatedLine, station: Station, bearings: Bearings | None) -> Exposure:
    for column, what in (("wind_speed_ms", "wind speed"), ("air_temperature_c", "air temperature")):
        if not station.has(column):
            raise InputError(f"{station.name} has no {what}, which a rating needs. Load another station.")
    altitude_m = station.altitude_m if line.altitude_m is None else line.altitude_m
    if altitude_m is None:
        raise InputError(f"{station.name} does not state its altitude. Give the station's or the line's.")
    air_c = station.records["air_temperature_c"].to_numpy()
    speed_ms, wind_notes = _wind(settings, line, station)
    direction_deg, axis_deg, attack_deg, angle_notes = _attack(settings, station, bearings)
    irradiance_wm2, sun_notes = _irradiance(settings, station, _sun_on_line(station, bearings, axis_deg), altitude_m)
    conditions = Conditions(air_c, speed_ms, attack_deg, irradiance_wm2, np.array([altitude_m]), np.zeros(1))
    no_wind, no_air = np.isnan(speed_ms), np.isnan(air_c)
    gaps = {
        "No wind speed": no_wind,
        "No air temperature": no_air & ~no_wind,
        "No irradiance by day": np.isnan(irradiance_wm2) & ~no_air & ~no_wind,
    }
    return Exposure(
        station,
        settings,
        (SiteWeather(conditions, direction_deg),),
        altitude_m,
        _calm_share(station),
        month=station.local_times.month.to_numpy(dtype=np.intp),
        is_day=station.sun["elevation_deg"].to_numpy() > 0,
        gaps=gaps,
        notes=(*angle_notes, *wind_notes, *sun_notes, *years.anemometer_cautions(station), *station.doubts),
    )


def plan_resampling(settings: Resampling, station: Station) -> resampling.Plan:
    """Blocks are cut from the whole record, so that scenarios on one station are resampled together."""
    rows = station.records[["air_temperature_c", "wind_speed_ms"]].notna().all(axis=1).to_numpy()
    plan = resampling.plan(
        station.local_times[rows],
        settings.scheme,
        replicates=settings.replicates,
        seed=settings.seed,
        year_effect=settings.year_effect,
    )
    if plan.block_of_hour is None:
        return plan
    block_of_hour = np.zeros(len(rows), dtype=np.intp)
    block_of_hour[rows] = plan.block_of_hour
    return replace(plan, block_of_hour=block_of_hour)


def select(period: Period, exposure: Exposure, plan: resampling.Plan, remarks: tuple[Note, ...] = ()) -> Selection:
    in_period, usable = exposure.in_period(period), exposure.usable()
    hours = np.flatnonzero(in_period & usable)
    if not len(hours):
        raise InputError("No hour of this period has wind, temperature and irradiance. Choose other months or hours.")
    gaps = {reason: int((lacking & in_period).sum()) for reason, lacking in exposure.gaps.items()}
    tally = {"Used": len(hours), "Outside the chosen period": int((~in_period).sum()), **gaps}
    # Weighed over the whole record, so that an hour counts alike in a period and in a part of the year's table.
    times, weight = exposure.station.local_times[usable], np.zeros(len(usable))
    weight[usable] = hour_weights.weigh(times)
    calendar = plan.calendar and replace(plan.calendar, calm_share=exposure.calm_share)
    plan = replace(plan, hour_weight=weight, calendar=calendar)
    notes = (
        *remarks,
        *gap_notes(hour_weights.cells(times), weight, period.months),
        *_band_notes(plan, hours, exposure.station),
        *exposure.notes,
    )
    return Selection(exposure, period, hours, plan, tally, notes)


def _calm_share(station: Station) -> float:
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    return float(np.count_nonzero(measured_ms == 0) / np.count_nonzero(~np.isnan(measured_ms)))


def _wind(settings: WeatherModel, line: StatedLine, station: Station) -> tuple[Array, list[Note]]:
    notes: list[Note] = []
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    readings = np.count_nonzero(~np.isnan(measured_ms))
    gain = 1.0
    if settings.correct_height:
        gain = (line.conductor_height_m / station.anemometer_height_m) ** settings.shear_exponent
        notes.append(
            Note.info(
                "wind_height",
                f"The wind is multiplied by {gain:.2f} to reach the conductor's {line.conductor_height_m:g} m.",
            )
        )
    else:
        notes.append(
            Note.info(
                "wind_height", f"The wind is used as measured, {station.anemometer_height_m:g} m above the ground."
            )
        )
    speed_ms = np.maximum(measured_ms * gain, settings.min_wind_speed_ms)
    calm = _calm_share(station)
    if settings.min_wind_speed_ms:
        raised = formatting.probability(np.count_nonzero(speed_ms == settings.min_wind_speed_ms) / readings)
        notes.append(
            Note.warning(
                "least_wind_speed", f"The wind is raised to {settings.min_wind_speed_ms:g} m/s in {raised} of hours."
            )
        )
    elif calm > 0.1:
        notes.append(
            Note.warning(
                "calms",
                f"The anemometer reads 0 in {formatting.probability(calm)} of hours, and those calms drive the risk. "
                "If it is sheltered or stalls, the line may be cooler than this.",
            )
        )
    return speed_ms, notes


def _attack(
    settings: WeatherModel, station: Station, bearings: Bearings | None
) -> tuple[Array, Array, Array, list[Note]]:
    """The wind's direction, the axis of the segment most nearly along it, and the angle between them."""
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    unknown = np.full(len(measured_ms), np.nan)
    if settings.attack_angle_deg is not None:
        return unknown, unknown, np.array([settings.attack_angle_deg]), []
    if bearings is None:
        floor = Note.warning(
            "no_bearing_for_cooling",
            "No bearing is stated, so every wind blows along the line: the lowest rating.",
            "Enter the bearing or load the route.",
            input_path="line.azimuth_deg",
        )
        return unknown, unknown, np.zeros(1), [floor]
    # A vane says nothing in a calm, which matters once a minimum speed is set.
    direction_deg = np.where(measured_ms == 0, np.nan, station.records["wind_direction_deg"].to_numpy())
    is_blind, usual_deg, notes = np.isnan(direction_deg), bearings.mean_attack_deg, list[Note]()
    axis_deg = np.where(is_blind, np.nan, bearings.nearest(direction_deg))
    if blind := np.count_nonzero(is_blind & (measured_ms >= LOW_WIND_MS)):
        hours = formatting.count(blind, "hour")
        note = f"The wind has no direction in {hours}; it is taken at {usual_deg:.0f}° to the line."
        if blind > 0.1 * np.count_nonzero(~np.isnan(measured_ms)):
            notes.append(Note.warning("no_wind_direction", note))
        else:
            notes.append(Note.info("no_wind_direction", note))
    return direction_deg, axis_deg, np.where(is_blind, usual_deg, folded(direction_deg - axis_deg)), notes


def _sun_on_line(station: Station, bearings: Bearings | None, axis_deg: Array) -> sunlight.SunOnLine:
    """On the segment that the wind picks. Where it picks none, on the one most nearly square to the sun."""
    elevation_deg, azimuth_deg = (station.sun[name].to_numpy() for name in ("elevation_deg", "azimuth_deg"))
    if bearings is None:
        return sunlight.SunOnLine(elevation_deg, np.full_like(azimuth_deg, 90))
    axis_deg, is_open = axis_deg.copy(), np.isnan(axis_deg)
    axis_deg[is_open] = bearings.nearest(azimuth_deg[is_open] + 90)
    return sunlight.SunOnLine(elevation_deg, azimuth_deg - axis_deg)


def _irradiance(
    settings: WeatherModel, station: Station, sun: sunlight.SunOnLine, altitude_m: float
) -> tuple[Array, list[Note]]:
    elevation_deg = sun.elevation_deg
    measured_wm2 = station.records["irradiance_wm2"].to_numpy().clip(0)
    if not (measured_wm2[elevation_deg > 0] > 0).any():
        note = Note.warning(
            "clear_sky",
            "The record has no irradiance, so every day is rated under a clear sky. That errs on the safe side.",
        )
        return sunlight.from_clear_sky(settings.model, sun, altitude_m, settings.albedo), [note]
    day_of_year = station.local_times.day_of_year.to_numpy(dtype=np.intp)
    measured_wm2 = np.where(np.isnan(measured_wm2) & (elevation_deg <= 0), 0, measured_wm2)
    return sunlight.from_measurement(settings.model, sun, measured_wm2, day_of_year, settings.albedo), []


def band_note(plan: resampling.Plan, hours: Indices) -> str:
    """What the band is made of."""
    start = f"The band comes from {formatting.count(plan.replicates)} resamples of {plan.description}"
    if plan.calendar is None:
        return f"{start}."
    held = plan.calendar.table(plan.by_block(hours, np.ones(len(hours))))
    return f"{start}, and from {year_effect.description(held, plan.calendar.calm_share)}"


def _band_notes(plan: resampling.Plan, hours: Indices, station: Station) -> list[Note]:
    if plan.block_of_hour is None:
        return [
            Note.warning(
                "hourly_resampling",
                "This band resamples single hours, as if weather had no memory. It is far too narrow.",
            )
        ]
    freedom = plan.degrees_of_freedom(hours)
    if freedom < 1:
        return [
            Note.warning(
                "too_few_blocks",
                f"The period has too few {plan.description} to resample, so the band spans every value.",
            )
        ]
    notes = [Note.info("interval_method", band_note(plan, hours))]
    if freedom < FEW_BLOCKS:
        few = Note.warning(
            "few_blocks",
            f"The band rests on few {plan.description} and may be too narrow.",
            "A longer record would help.",
        )
        notes.append(few)
    if station.is_typical_year:
        notes.append(
            Note.info(
                "typical_year_interval", "A typical year leaves out unusual months. Its band is that of a single year."
            )
        )
    return notes
