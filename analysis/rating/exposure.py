"""This module turns station records into the hourly weather at a line's worst-cooled spans."""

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
from analysis.probability import hour_weights, resampling
from analysis.probability.empirical import HourlySample
from analysis.rating import at_spans, years
from analysis.rating.bearings import Bearings
from analysis.rating.inputs import MONTHS, Period, Resampling, WeatherModel
from analysis.rating.interval_notes import interval_notes
from analysis.rating.missing import gap_notes
from analysis.rating.reaches import Reaches
from analysis.stations import Station
from analysis.thermal.balance import ampacity
from analysis.thermal.weather import Conditions, Weather, pick

_FEW_IN_COMMON = 0.8


class SiteWeather(NamedTuple):
    """One station's weather at the worst-cooled span that it serves. `direction_deg` is NaN where it is not used."""

    conditions: Conditions
    direction_deg: Array

    def weather(self, hours: Indices) -> Weather:
        """Return the weather in the given rows of the record."""
        return Weather(**self.conditions.at(hours)._asdict())

    def taking(self, other: "SiteWeather", hours: Mask) -> "SiteWeather":
        """Return this site with another's weather in the masked hours. The altitude and slope do not change."""
        mixed = Conditions(*(np.where(hours, *pair) for pair in zip(other.conditions, self.conditions, strict=True)))
        conditions = mixed._replace(altitude_m=self.conditions.altitude_m, slope_deg=self.conditions.slope_deg)
        return SiteWeather(conditions, np.where(hours, other.direction_deg, self.direction_deg))


@dataclass(frozen=True, eq=False)
class Exposure:
    """The weather at each site in every hour of the primary station's record.

    `gaps` maps each reason why an hour cannot be rated to a mask of such hours, and no hour has two reasons.
    `calm_share` is the share of wind readings that are 0, at the station where that share is highest.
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
        """Return a mask of the hours that fall in the period's months and time of day."""
        in_months = np.isin(self.month, period.months or tuple(MONTHS))
        if period.daylight == "all":
            return in_months
        if period.daylight == "day":
            return in_months & self.is_day
        return in_months & ~self.is_day

    def usable(self) -> Mask:
        """Return a mask of the hours that have all the readings that a rating needs."""
        complete: Mask = ~np.any(list(self.gaps.values()), axis=0)
        return complete

    def on_hours_of(self, other: "Exposure") -> tuple[SiteWeather, Mask]:
        """Return this exposure's single site aligned with the other's hours, and a mask of those that it can rate."""
        (site,) = self.sites
        rows = self.station.records.index.get_indexer(other.station.records.index)
        return SiteWeather(site.conditions.at(rows), pick(site.direction_deg, rows)), (rows >= 0) & self.usable()[rows]


@dataclass(frozen=True, eq=False)
class Selection:
    """The usable hours of a period, with their resampling plan. `tally` counts the hours used and left out."""

    exposure: Exposure
    period: Period
    hours: Indices
    plan: resampling.Plan
    tally: dict[str, int]
    notes: tuple[Note, ...]

    @property
    def weathers(self) -> list[Weather]:
        """The weather at each site in the selected hours."""
        return [site.weather(self.hours) for site in self.exposure.sites]

    def with_conditions(self, conditions_of: Callable[[SiteWeather], Conditions]) -> "Selection":
        """Return the same hours with other weather, which `conditions_of` derives from each site's."""
        sites = tuple(site._replace(conditions=conditions_of(site)) for site in self.exposure.sites)
        return replace(self, exposure=replace(self.exposure, sites=sites))

    def least(self, of_weather: Callable[[Weather], Array]) -> Array:
        """Apply a function to each site's weather, and return each hour's lowest value among the sites."""
        return reduce(np.minimum, map(of_weather, self.weathers))

    def ampacities(self, line: StatedLine, max_temperature_c: float) -> HourlySample:
        """Return the phase current, in A, that heats the worst-cooled span to this temperature in each hour."""
        conductor = line.conductor
        model = self.exposure.settings.model
        conductor_a = self.least(
            lambda weather: ampacity(conductor, weather, max_temperature_c=max_temperature_c, model=model)
        )
        return HourlySample.of(line.bundle * conductor_a, self.hours, self.plan)


def siting_fields(settings: WeatherModel) -> tuple[str, ...]:
    """Return the names of the line's fields that the weather at the conductor depends on."""
    if settings.correct_height:
        return "altitude_m", "conductor_height_m"
    return ("altitude_m",)


def expose(settings: WeatherModel, line: StatedLine, reaches: Reaches) -> Exposure:
    """Return the weather at the line's worst spans in the hours of the primary station.

    The primary station sets the hours even if it serves no span, so that a longer route cannot change which hours are
    rated. The other stations' gaps are filled, because dropping those hours could raise the rating.
    """
    bearings = {
        number: None if azimuths is None else Bearings.of(azimuths) for number, azimuths in reaches.azimuths_deg.items()
    }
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
    """Yield the exposure of each station, and skip any station that lacks the data for a rating."""
    for station in stations:
        with suppress(InputError):
            yield _at_station(settings, line, station, bearings)


def _filled(primary: Exposure, additional: Exposure, stand_ins: Iterator[Exposure]) -> tuple[SiteWeather, list[Note]]:
    """Return a station's weather in the primary station's hours, with a note on any gaps that were filled.

    Each gap takes the weather of the first stand-in that has that hour. The primary station is among the stand-ins.
    """
    usable = primary.usable()
    site, has_hour = additional.on_hours_of(primary)
    hours = int(usable.sum())
    lacking = usable & ~has_hour
    names = list[str]()
    if (missing := int(lacking.sum())) == hours:
        both = formatting.listing([primary.station.name, additional.station.name])
        raise InputError(f"The stations {both} have no usable hour in common. Upload the same years for both stations.")
    if not missing:
        return site, []
    while lacking.any():
        other = next(stand_ins)
        other_site, has_hour = other.on_hours_of(primary)
        if (lacking & has_hour).any():
            site = site.taking(other_site, lacking & has_hour)
            lacking = lacking & ~has_hour
            names.append(other.station.name)
    note = (
        f"The station {additional.station.name} lacks {formatting.count(missing)} of the "
        f"{formatting.count(hours, 'hour')} that the primary station provides. In the missing hours, the spans "
        f"near {additional.station.name} use the weather of {formatting.listing(names)}."
    )
    if hours - missing >= _FEW_IN_COMMON * hours:
        return site, [Note.info("gaps_filled", note)]
    return site, [
        Note.warning(
            "gaps_filled",
            f"{note} The rating is too high if the missing weather was calmer or hotter.",
            f"Upload more weather for {additional.station.name}.",
        )
    ]


def _unrated_notes(primary: Exposure, others: list[Exposure]) -> list[Note]:
    """Return a warning if the primary station, which sets the rated hours, has far fewer than another station."""
    fullest = max(others, key=lambda other: int(other.usable().sum()))
    hours = int(primary.usable().sum())
    most = int(fullest.usable().sum())
    if hours >= _FEW_IN_COMMON * most:
        return []
    finding = (
        f"The rating uses only the {formatting.count(hours, 'hour')} of the primary station, {primary.station.name}, "
        f"although {fullest.station.name} has {formatting.count(most)}."
    )
    remedy = f"Upload more weather for {primary.station.name}, or make {fullest.station.name} the primary station."
    return [Note.warning("hours_not_rated", finding, remedy)]


def _at_station(settings: WeatherModel, line: StatedLine, station: Station, bearings: Bearings | None) -> Exposure:
    """Return the hourly weather at the worst-cooled of the spans with these bearings, from one station's record."""
    for column, what in (("wind_speed_ms", "wind speed"), ("air_temperature_c", "air temperature")):
        if not station.has(column):
            raise InputError(f"{station.name} has no {what}, which a rating needs. Upload another station's record.")
    altitude_m = station.altitude_m if line.altitude_m is None else line.altitude_m
    if altitude_m is None:
        raise InputError(
            f"The record of {station.name} does not state its altitude. Enter the altitude of the station or of the "
            "line."
        )
    air_c = station.records["air_temperature_c"].to_numpy()
    speed_ms, wind_notes = at_spans.wind_speed(settings, line, station)
    direction_deg, axis_deg, attack_deg, angle_notes = at_spans.wind_angle(settings, station, bearings)
    irradiance_wm2, sun_notes = at_spans.irradiance(
        settings, station, at_spans.sun_on_line(station, bearings, axis_deg), altitude_m
    )
    conditions = Conditions(air_c, speed_ms, attack_deg, irradiance_wm2, np.array([altitude_m]), np.zeros(1))
    no_wind = np.isnan(speed_ms)
    no_air = np.isnan(air_c)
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
    """Return the bootstrap plan for a station's hours.

    Blocks are cut from the whole record, so that alternatives on one station share the same resamples.
    """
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
    """Return the usable hours of a period, weighted for missing hours. `remarks` are added to its notes."""
    in_period = exposure.in_period(period)
    usable = exposure.usable()
    hours = np.flatnonzero(in_period & usable)
    if not len(hours):
        raise InputError(
            "No hour of the chosen period has wind speed, air temperature and solar irradiance together. Choose "
            "other months or another time of day."
        )
    gaps = {reason: int((lacking & in_period).sum()) for reason, lacking in exposure.gaps.items()}
    tally = {"Used": len(hours), "Outside the chosen period": int((~in_period).sum()), **gaps}
    # Weights come from the whole record, so that an hour has the same weight in a period and in the seasonal table.
    times = exposure.station.local_times[usable]
    weight = np.zeros(len(usable))
    weight[usable] = hour_weights.weigh(times)
    calendar = plan.calendar and replace(plan.calendar, calm_share=exposure.calm_share)
    plan = replace(plan, hour_weight=weight, calendar=calendar)
    notes = (
        *remarks,
        *gap_notes(hour_weights.cells(times), weight, period.months),
        *interval_notes(plan, hours, exposure.station),
        *exposure.notes,
        *at_spans.min_angle_notes(exposure.settings),
    )
    return Selection(exposure, period, hours, plan, tally, notes)


def _calm_share(station: Station) -> float:
    """Return the share of the station's wind readings that are exactly 0."""
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    return float(np.count_nonzero(measured_ms == 0) / np.count_nonzero(~np.isnan(measured_ms)))
