"""A station's record as the weather at a line's conductors, hour by hour."""

from dataclasses import dataclass, replace

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.probability import resampling
from analysis.probability.empirical import HourlySample
from analysis.results import Caution
from analysis.stations import Station
from analysis.thermal import sunlight
from analysis.thermal.balance import ampacity
from analysis.thermal.convection import LOW_WIND_MS
from analysis.thermal.inputs import MONTHS, Period, Resampling, WeatherModel
from analysis.thermal.weather import Conditions, Weather, folded

_UNKNOWN_DIRECTION_DEG = 45.0
FEW_BLOCKS = 10


@dataclass(frozen=True, eq=False)
class Exposure:
    """Every hour of the record. `gaps` says why an hour cannot be rated; each such hour has one reason."""

    station: Station
    settings: WeatherModel
    conditions: Conditions
    altitude_m: float
    month: Indices
    is_day: Mask
    gaps: dict[str, Mask]
    notes: tuple[str, ...]

    def in_period(self, period: Period) -> Mask:
        by_month = np.isin(self.month, period.months or tuple(MONTHS))
        return by_month if period.daylight == "all" else by_month & (self.is_day == (period.daylight == "day"))

    def usable(self) -> Mask:
        complete: Mask = ~np.any(list(self.gaps.values()), axis=0)
        return complete

    def weather(self, hours: Indices) -> Weather:
        return Weather(**self.conditions.at(hours)._asdict())


@dataclass(frozen=True, eq=False)
class Selection:
    """The hours of a period that can be rated, with the plan to resample them. `tally` accounts for every hour."""

    exposure: Exposure
    period: Period
    hours: Indices
    plan: resampling.Plan
    tally: dict[str, int]
    notes: tuple[str, ...]

    @property
    def weather(self) -> Weather:
        return self.exposure.weather(self.hours)

    def ampacities(self, line: StatedLine, max_temperature_c: float) -> HourlySample:
        """Of the line's bundle, in A."""
        model = self.exposure.settings.model
        each_a = ampacity(line.conductor, self.weather, max_temperature_c=max_temperature_c, model=model)
        return HourlySample.of(line.bundle * each_a, self.hours, self.plan)


def siting_fields(settings: WeatherModel) -> tuple[str, ...]:
    return "azimuth_deg", "altitude_m", *["conductor_height_m"] * settings.correct_height


def expose(settings: WeatherModel, line: StatedLine, station: Station) -> Exposure:
    for column, what in (("wind_speed_ms", "wind speed"), ("air_temperature_c", "air temperature")):
        if not station.has(column):
            raise InputError(f"{station.name} has no {what}, which a rating needs. Load another station.")
    altitude_m = station.altitude_m if line.altitude_m is None else line.altitude_m
    if altitude_m is None:
        raise InputError(f"{station.name} does not state its altitude. Give the station's or the line's.")
    air_c = station.records["air_temperature_c"].to_numpy()
    speed_ms, attack_deg, wind_notes = _wind(settings, line, station)
    irradiance_wm2, sun_notes = _irradiance(settings, line, station, altitude_m)
    no_wind, no_air = np.isnan(speed_ms), np.isnan(air_c)
    gaps = {
        "No wind speed": no_wind,
        "No air temperature": no_air & ~no_wind,
        "No irradiance by day": np.isnan(irradiance_wm2) & ~no_air & ~no_wind,
    }
    return Exposure(
        station,
        settings,
        Conditions(air_c, speed_ms, attack_deg, irradiance_wm2, np.array([altitude_m]), np.zeros(1)),
        altitude_m,
        month=station.local_times.month.to_numpy(dtype=np.intp),
        is_day=station.sun["elevation_deg"].to_numpy() > 0,
        gaps=gaps,
        notes=(*wind_notes, *sun_notes, *station.doubts),
    )


def plan_resampling(settings: Resampling, station: Station) -> resampling.Plan:
    """Blocks are cut from the whole record, so that scenarios on one station are resampled together."""
    rows = station.records[["air_temperature_c", "wind_speed_ms"]].notna().all(axis=1).to_numpy()
    plan = resampling.plan(
        station.local_times[rows], settings.scheme, replicates=settings.replicates, seed=settings.seed
    )
    if plan.block_of_hour is None:
        return plan
    block_of_hour = np.zeros(len(rows), dtype=np.intp)
    block_of_hour[rows] = plan.block_of_hour
    return replace(plan, block_of_hour=block_of_hour)


def select(period: Period, exposure: Exposure, plan: resampling.Plan) -> Selection:
    in_period = exposure.in_period(period)
    hours = np.flatnonzero(in_period & exposure.usable())
    if not len(hours):
        raise InputError("No hour of this period has wind, temperature and irradiance. Choose other months or hours.")
    gaps = {reason: int((missing & in_period).sum()) for reason, missing in exposure.gaps.items()}
    tally = {"Used": len(hours), "Outside the chosen period": int((~in_period).sum()), **gaps}
    notes = (*_coverage_notes(period, exposure, hours), *_band_notes(plan, hours), *exposure.notes)
    return Selection(exposure, period, hours, plan, tally, notes)


def _wind(settings: WeatherModel, line: StatedLine, station: Station) -> tuple[Array, Array, list[str]]:
    notes: list[str] = []
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    readings = np.count_nonzero(~np.isnan(measured_ms))
    gain = 1.0
    if settings.correct_height:
        gain = (line.conductor_height_m / station.anemometer_height_m) ** settings.shear_exponent
        notes.append(f"The wind is multiplied by {gain:.2f} to reach the conductor's {line.conductor_height_m:g} m.")
    else:
        notes.append(f"The wind is used as measured, {station.anemometer_height_m:g} m above the ground.")
    speed_ms = np.maximum(measured_ms * gain, settings.min_wind_speed_ms)
    calm = np.count_nonzero(measured_ms == 0) / readings
    if settings.min_wind_speed_ms:
        raised = formatting.probability(np.count_nonzero(speed_ms == settings.min_wind_speed_ms) / readings)
        notes.append(Caution(f"The wind is raised to {settings.min_wind_speed_ms:g} m/s in {raised} of hours."))
    elif calm > 0.1:
        notes.append(
            Caution(
                f"The anemometer reads 0 in {formatting.probability(calm)} of hours, and those calms drive the risk. "
                "If it is sheltered or stalls, the line may be cooler than this."
            )
        )
    if settings.attack_angle_deg is not None:
        return speed_ms, np.array([settings.attack_angle_deg]), notes
    if line.azimuth_deg is None:
        floor = "No bearing is stated, so every wind blows along the line: the lowest rating. Give it on the Line page."
        return speed_ms, np.zeros(1), [Caution(floor), *notes]
    attack_deg = folded(station.records["wind_direction_deg"].to_numpy() - line.azimuth_deg)
    if blind := np.count_nonzero(np.isnan(attack_deg) & (measured_ms >= LOW_WIND_MS)):
        note = f"The wind has no direction in {formatting.count(blind, 'hour')}; it is taken at 45° to the line."
        notes.append(Caution(note) if blind > 0.1 * readings else note)
    # A vane says nothing in a calm, which matters once a minimum speed is set.
    return speed_ms, np.where(np.isnan(attack_deg) | (measured_ms == 0), _UNKNOWN_DIRECTION_DEG, attack_deg), notes


def _irradiance(
    settings: WeatherModel, line: StatedLine, station: Station, altitude_m: float
) -> tuple[Array, list[str]]:
    elevation_deg = station.sun["elevation_deg"].to_numpy()
    azimuth_deg = station.sun["azimuth_deg"].to_numpy()
    square_on_deg = np.full_like(azimuth_deg, 90)
    sun = sunlight.SunOnLine(
        elevation_deg, square_on_deg if line.azimuth_deg is None else azimuth_deg - line.azimuth_deg
    )
    measured_wm2 = station.records["irradiance_wm2"].to_numpy().clip(0)
    if not (measured_wm2[elevation_deg > 0] > 0).any():
        note = Caution(
            "The record has no irradiance, so every day is rated under a clear sky. That errs on the safe side."
        )
        return sunlight.from_clear_sky(settings.model, sun, altitude_m, settings.albedo), [note]
    day_of_year = station.local_times.day_of_year.to_numpy(dtype=np.intp)
    measured_wm2 = np.where(np.isnan(measured_wm2) & (elevation_deg <= 0), 0, measured_wm2)
    return sunlight.from_measurement(settings.model, sun, measured_wm2, day_of_year, settings.albedo), []


def _coverage_notes(period: Period, exposure: Exposure, hours: Indices) -> list[str]:
    notes: list[str] = []
    months = period.months or tuple(MONTHS)
    per_month = np.bincount(exposure.month[hours], minlength=13)
    if thin := [MONTHS[month] for month in sorted(months) if per_month[month] < 0.5 * per_month.max()]:
        notes.append(
            Caution(f"Few or no hours fall in {formatting.listing(thin)}, so the seasons are not weighed evenly.")
        )
    daylight = exposure.is_day[exposure.in_period(period) & ~exposure.gaps["No wind speed"]].mean()
    if exposure.is_day[hours].mean() < 0.9 * daylight:
        notes.append(
            Caution("Many daytime hours lack irradiance and are left out, so nights weigh more than they should.")
        )
    if exposure.station.is_typical_year:
        notes.append("A typical year leaves out unusual months, so it understates how much years differ.")
    return notes


def _band_notes(plan: resampling.Plan, hours: Indices) -> list[str]:
    if plan.block_of_hour is None:
        return [Caution("This band resamples single hours, as if weather had no memory. It is far too narrow.")]
    freedom = plan.degrees_of_freedom(hours)
    if freedom < 1:
        return [Caution(f"The period has too few {plan.description} to resample, so the band spans every value.")]
    if freedom < FEW_BLOCKS:
        return [Caution(f"The band rests on few {plan.description} and may be too narrow. A longer record would help.")]
    return [f"The band comes from {formatting.count(plan.replicates)} resamples of {plan.description}."]
