"""The surge study's weather: a station's hours, the published histograms, or standard air."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.probability import hour_weights
from analysis.rating.missing import gap_notes
from analysis.stations import Station
from analysis.surge import air, foz, winding
from analysis.surge.climate import SwingClimate
from analysis.surge.inputs import SurgeWeather

_ASSUMED_HUMIDITY_PCT = 50.0
_MANY_HOURS = 0.1
_NEARLY_ALL = 0.98
_PRESSURE_TOLERANCE = 0.03
_HOURS_IN_MOST_OF_A_YEAR = 7000


@dataclass(frozen=True, eq=False)
class Hours:
    """The station's hours behind a climate, each with its cell (or state) and its weight.

    An hour with no wind direction appears twice, with half its weight on each side of the line.
    """

    hour: Indices
    cell: Indices
    weight: Array


@dataclass(frozen=True, eq=False)
class LineWeather:
    """The weather at the line's strings.

    `wind_ms` is the strongest wind across the line, and `swing_deg` holds the largest swings to the left and right.
    """

    climate: SwingClimate
    wind_ms: float
    swing_deg: tuple[float, float]
    notes: tuple[Note, ...]
    is_mirrored: bool
    hours: Hours | None = None


class _Readings(NamedTuple):
    """Each usable hour's index, relative insulation strength, wind at conductor height and weight."""

    hour: Indices
    strength: Array
    wind_ms: Array
    direction_deg: Array
    weight: Array


def line_fields(settings: SurgeWeather) -> tuple[str, ...]:
    """Return the names of the line's fields that this source of weather depends on."""
    recorded = ("route", "stretches", "azimuth_deg", "altitude_m", "conductor_height_m")
    of_source = {"station": recorded, "standard": ("altitude_m",), "foz": ()}
    return "conductor_choice", "circuits", *of_source[settings.source]


def published(settings: SurgeWeather, line: StatedLine) -> LineWeather:
    """Return the weather of the Foz do Iguaçu histograms of Esmeraldo 1976."""
    strength, strength_pct = np.array(list(foz.RELATIVE_STRENGTH.items())).T
    wind_ms, wind_pct = np.array(list(foz.WIND_MS.items())).T
    climate = SwingClimate.independent(strength, strength_pct, _one_sided(wind_ms, settings, line), wind_pct)
    note = (
        "The weather is the published histograms of Foz do Iguaçu, with air strength and wind independent, and all "
        f"wind perpendicular to the line and blowing to the {settings.towards}. The line's altitude, bearing and "
        "height and the reference atmosphere have no effect on this weather."
    )
    return _weather(climate, wind_ms, line, [Note.info("surge_weather", note)])


def standard(settings: SurgeWeather, line: StatedLine, station: Station | None) -> LineWeather:
    """Return the standard atmosphere at the line's altitude, or else the station's, with a steady crosswind."""
    altitude_m = station.altitude_m if line.altitude_m is None and station else line.altitude_m
    if altitude_m is None:
        raise InputError("Standard air needs an altitude, and the station states none. Enter the line's altitude.")
    strength = air.standard_pressure_hpa(altitude_m) / air.SEA_LEVEL_HPA
    wind_ms = np.array([settings.steady_wind_ms])
    climate = SwingClimate(np.array([strength]), _one_sided(wind_ms, settings, line), np.ones(1))
    note = (
        f"The air has the reference temperature and humidity and the standard pressure at {altitude_m:g} m, which "
        "gives "
        f"a relative insulation strength of {strength:.3f}. The wind is a steady {wind_ms[0]:g} m/s to the "
        f"{settings.towards}."
    )
    return _weather(climate, wind_ms, line, [Note.info("surge_weather", note)])


def recorded(settings: SurgeWeather, line: StatedLine, station: Station) -> LineWeather:
    """Return the air strength and string swing in the station's hours that have temperature and wind speed."""
    records = station.records
    hour = np.flatnonzero(records["air_temperature_c"].notna() & records["wind_speed_ms"].notna())
    if not len(hour):
        raise InputError(
            f"{station.name} has no hour with both air temperature and wind speed. "
            "Load another station, or choose standard air."
        )
    strength, notes = _air_strength(settings, line, station, hour)
    wind_ratio = (
        settings.wind_factor * (line.conductor_height_m / station.anemometer_height_m) ** settings.shear_exponent
    )
    wind_ms = wind_ratio * records["wind_speed_ms"].to_numpy()[hour]
    times = station.local_times[hour]
    weight = hour_weights.weigh(times)
    notes += gap_notes(hour_weights.cells(times), weight)
    weight /= weight.sum()
    used = Note.info(
        "surge_hours_used",
        f"The flashover risk uses the {formatting.count(len(hour), 'hour')} in which the weather station "
        f"{station.name} has both air temperature and wind speed.",
    )
    notes += [
        used,
        Note.info(
            "surge_wind_height",
            f"The station's wind speed is multiplied by {wind_ratio:.2f} to give the wind at conductor height, at "
            "the place on the line where it is strongest.",
        ),
    ]
    if len(hour) < _HOURS_IN_MOST_OF_A_YEAR:
        notes.append(
            Note.warning(
                "under_a_year",
                "The weather record has much less than a year of usable hours, so the flashover risk may miss "
                "some seasons and storms.",
                "Load at least one full year of weather.",
            )
        )
    if station.is_typical_year:
        notes.append(
            Note.info(
                "typical_year_swing",
                "The weather file is a typical year, which leaves out unusual storms. The largest insulator "
                "swing is therefore understated.",
            )
        )
    if settings.is_joint:
        azimuths_deg, tower_share = winding.groups(line)
        direction_deg = records["wind_direction_deg"].to_numpy()[hour]
        bearing = np.radians(direction_deg - azimuths_deg[0])
        no_direction = np.flatnonzero(np.isnan(bearing) & (wind_ms > 0))
        assumption = "the insulator swing assumes wind perpendicular to the line, half the time from each side"
        if np.isnan(azimuths_deg[0]):
            notes.append(
                Note.warning(
                    "no_bearing_for_swing",
                    f"The line's bearing has not been entered, so {assumption}.",
                    "Enter the bearing or load the route.",
                    input_path="line.azimuth_deg",
                )
            )
        else:
            notes += _assumed(len(no_direction), len(hour), "direction", "wind direction", assumption)
        if len(tower_share) > 1:
            notes.append(
                Note.info(
                    "swing_by_stretch",
                    "The insulator swing on each stretch of the line is calculated from the wind component "
                    "perpendicular to that stretch.",
                )
            )
            return _on_bends(settings, line, _Readings(hour, strength, wind_ms, direction_deg, weight), notes)
        wind_ms = wind_ms * np.nan_to_num(-np.sin(bearing), nan=1.0)
        weight[no_direction] /= 2
        hour = np.append(hour, hour[no_direction])
        strength, weight = (np.append(values, values[no_direction]) for values in (strength, weight))
        wind_ms = np.append(wind_ms, -wind_ms[no_direction])
        climate = SwingClimate(strength, air.swing_deg(wind_ms, line.conductor, settings.weight_span_ratio), weight)
        weather = _weather(climate, wind_ms, line, notes, hour)
    else:
        notes.append(
            Note.info(
                "independent_air_and_wind",
                "Air strength and wind are treated as independent, and all wind is assumed to blow perpendicular "
                f"to the line, to the {settings.towards}.",
            )
        )
        climate = SwingClimate.independent(strength, weight, _one_sided(wind_ms, settings, line), weight)
        weather = _weather(climate, wind_ms, line, notes)
    return weather


def _on_bends(settings: SurgeWeather, line: StatedLine, readings: _Readings, notes: list[Note]) -> LineWeather:
    """Return the weather of a line that bends, where each group of towers has its own crosswind in each hour."""

    def swing_deg(across_ms: Array) -> Array:
        return air.swing_deg(across_ms, line.conductor, settings.weight_span_ratio)

    hour, strength, wind_ms, direction_deg, weight = readings
    azimuths_deg, tower_share = winding.groups(line)
    no_direction = np.flatnonzero(np.isnan(direction_deg) & (wind_ms > 0))
    weight[no_direction] /= 2
    strength, weight, direction_deg = (
        np.append(values, values[no_direction]) for values in (strength, weight, direction_deg)
    )
    hour = np.append(hour, hour[no_direction])
    wind_ms = np.append(wind_ms, -wind_ms[no_direction])
    state = winding.states(strength, swing_deg(wind_ms), direction_deg)
    first = np.unique(state, return_index=True)[1]
    in_state = np.bincount(state, weight).astype(float)
    sine = np.nan_to_num(-np.sin(np.radians(direction_deg[first, None] - azimuths_deg)), nan=1.0)
    across_ms = wind_ms[first, None] * sine
    cases = SwingClimate(
        np.repeat(np.bincount(state, weight * strength) / in_state, len(tower_share)),
        swing_deg(across_ms.ravel()),
        np.outer(in_state, tower_share).ravel(),
        winding.Spread(np.arange(across_ms.size).reshape(across_ms.shape), tower_share, in_state),
    )
    if line.circuits > 1:
        hour = np.tile(hour, 2)
        state = np.append(state, state + len(first))
        weight = np.tile(weight, 2) / 2
    return replace(_weather(cases, across_ms, line, notes), hours=Hours(hour, state, weight))


def _weather(
    cases: SwingClimate, wind_ms: Array, line: StatedLine, notes: list[Note], hour: Indices | None = None
) -> LineWeather:
    """Merge the cases into cells, after mirroring them for a line with several circuits, and return the weather."""
    is_mirrored = line.circuits > 1
    if is_mirrored:
        cases = cases.mirrored()
        if hour is not None:
            hour = np.tile(hour, 2)
    climate, cell = cases.binned()
    swings_deg = min(float(cases.swing_deg.min()), 0.0), max(float(cases.swing_deg.max()), 0.0)
    hours = None if hour is None else Hours(hour, cell, cases.weight)
    return LineWeather(climate, float(np.abs(wind_ms).max()), swings_deg, tuple(notes), is_mirrored, hours)


def _one_sided(wind_ms: Array, settings: SurgeWeather, line: StatedLine) -> Array:
    """Return the swing angles if all wind is perpendicular to the line and blows towards the chosen side."""
    sign = -1 if settings.towards == "left" else 1
    return air.swing_deg(sign * wind_ms, line.conductor, settings.weight_span_ratio)


def _air_strength(
    settings: SurgeWeather, line: StatedLine, station: Station, hour: Indices
) -> tuple[Array, list[Note]]:
    """Return the relative insulation strength in each of these hours, with notes on any assumed values."""
    temperature_c, humidity_pct, pressure_hpa = (
        station.records[column].to_numpy()[hour]
        for column in ("air_temperature_c", "relative_humidity_pct", "pressure_hpa")
    )
    pressure_hpa, notes = _pressure_at_line(pressure_hpa, line, station)
    missing = np.isnan(humidity_pct)
    usual_pct = _ASSUMED_HUMIDITY_PCT if missing.all() else float(np.median(humidity_pct[~missing]))
    notes += _assumed(
        int(missing.sum()), len(hour), "humidity", "humidity", f"a relative humidity of {usual_pct:.0f} % is assumed"
    )
    humidity_gm3 = air.absolute_humidity_gm3(temperature_c, np.where(missing, usual_pct, humidity_pct))
    # No real air is wetter, and a faulty sensor on a hot day would take the humidity factor to zero.
    return air.relative_strength(pressure_hpa, temperature_c, humidity_gm3.clip(max=40), settings.reference), notes


def _pressure_at_line(measured_hpa: Array, line: StatedLine, station: Station) -> tuple[Array, list[Note]]:
    """Return each hour's air pressure at the line's altitude, with missing values filled in, and notes on both."""
    missing = np.isnan(measured_hpa)
    altitude_m = station.altitude_m if line.altitude_m is None else line.altitude_m
    if missing.all() and altitude_m is None:
        raise InputError(
            f"{station.name} has no pressure and does not state its altitude. "
            "Enter the altitude of the station or of the line."
        )
    # A few stray readings show a day's weather, not the station's usual pressure.
    if missing.mean() > _NEARLY_ALL and altitude_m is not None:
        usual_hpa = air.standard_pressure_hpa(altitude_m)
        assumption = f"the standard {usual_hpa:.0f} hPa at {altitude_m:g} m is assumed"
        return np.full(len(missing), usual_hpa), _assumed(
            int(missing.sum()), len(missing), "pressure", "pressure", assumption
        )
    usual_hpa = float(np.median(measured_hpa[~missing]))
    notes = _assumed(
        int(missing.sum()),
        len(missing),
        "pressure",
        "pressure",
        f"the station's median of {usual_hpa:.0f} hPa is assumed",
    )
    expected_hpa = usual_hpa if station.altitude_m is None else air.standard_pressure_hpa(station.altitude_m)
    if abs(usual_hpa / expected_hpa - 1) > _PRESSURE_TOLERANCE:
        notes.append(
            Note.warning(
                "implausible_pressure",
                f"The station's air pressure is about {usual_hpa:.0f} hPa, but about {expected_hpa:.0f} hPa is "
                "expected at its altitude. If the readings were reduced to sea level, the flashover risk is "
                "understated.",
                "Check the station's altitude, and that the file gives the pressure at the station.",
            )
        )
    ratio = 1.0
    if line.altitude_m is not None:
        ratio = air.standard_pressure_hpa(line.altitude_m) / expected_hpa
        notes.append(
            Note.info(
                "pressure_at_line",
                f"The station's air pressure is multiplied by {ratio:.3f} for the line's altitude of "
                f"{line.altitude_m:g} m.",
            )
        )
    return ratio * np.where(missing, usual_hpa, measured_hpa), notes


def _assumed(missing: int, hours: int, key: str, variable: str, assumption: str) -> list[Note]:
    """Return a note on what is assumed in the hours in which the station lacks a variable."""
    if not missing:
        return []
    finding = f"The station's {variable} reading is missing for {formatting.count(missing, 'hour')}, so {assumption}."
    if missing == hours:
        finding = f"The station does not record the {variable}, so {assumption}."
    if missing > _MANY_HOURS * hours:
        return [Note.warning(f"assumed_{key}", finding)]
    return [Note.info(f"assumed_{key}", finding)]
