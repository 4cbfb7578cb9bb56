"""This module converts a station's wind and sun to what they are at the spans of a line."""

import numpy as np

from analysis import formatting
from analysis.arrays import Array
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.rating.bearings import Bearings
from analysis.rating.inputs import RECOMMENDED_MIN_ATTACK_DEG, WeatherModel
from analysis.stations import Station
from analysis.thermal import sunlight
from analysis.thermal.convection import LOW_WIND_MS
from analysis.thermal.weather import folded


def wind_speed(settings: WeatherModel, line: StatedLine, station: Station) -> tuple[Array, list[Note]]:
    """Return the hourly wind speed at the conductor in m/s, after the chosen adjustments, with notes on them."""
    notes: list[Note] = []
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    readings = np.count_nonzero(~np.isnan(measured_ms))
    gain = 1.0
    if settings.correct_height:
        gain = (line.conductor_height_m / station.anemometer_height_m) ** settings.shear_exponent
        notes.append(
            Note.info(
                "wind_height",
                f"The measured wind speed is multiplied by {gain:.2f} to correct it to the conductor's height of "
                f"{line.conductor_height_m:g} m.",
            )
        )
    else:
        notes.append(
            Note.info(
                "wind_height",
                f"The wind speed is used as measured, {station.anemometer_height_m:g} m above the ground, with no "
                "correction to the conductor's height.",
            )
        )
    if settings.sheltering_factor < 1:
        finding = f"The wind speed is multiplied by the sheltering factor of {settings.sheltering_factor:g}."
        notes.append(Note.info("sheltering", finding))
    speed_ms = np.maximum(measured_ms * gain * settings.sheltering_factor, settings.min_wind_speed_ms)
    if settings.min_wind_speed_ms:
        raised = formatting.probability(np.count_nonzero(speed_ms == settings.min_wind_speed_ms) / readings)
        notes.append(
            Note.warning(
                "least_wind_speed",
                f"The wind speed is raised to the chosen minimum of {settings.min_wind_speed_ms:g} m/s in {raised} of "
                "hours. The rating is too high if those hours were really calmer.",
            )
        )
    return speed_ms, notes


def wind_angle(
    settings: WeatherModel, station: Station, bearings: Bearings | None
) -> tuple[Array, Array, Array, list[Note]]:
    """Return each hour's wind direction, the axis of the span most nearly parallel to it, and the angle between them.

    All three are in degrees. The minimum angle applies unless the user has fixed the angle. The notes say what was
    assumed where the direction or the bearing is unknown.
    """
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    unknown = np.full(len(measured_ms), np.nan)
    if settings.attack_angle_deg is not None:
        return unknown, unknown, np.array([settings.attack_angle_deg]), []
    min_deg = settings.min_attack_angle_deg
    if bearings is None:
        warning = Note.warning(
            "no_bearing_for_cooling",
            "The line's bearing has not been entered, so the wind is assumed to blow always at the smallest allowed "
            "angle to the line. This gives the lowest possible rating.",
            "Enter the line's bearing, or upload its route.",
            input_path="line.azimuth_deg",
        )
        return unknown, unknown, np.array([min_deg]), [warning]
    # A vane says nothing in a calm, which matters once a minimum speed is set.
    direction_deg = np.where(measured_ms == 0, np.nan, station.records["wind_direction_deg"].to_numpy())
    lacks_direction = np.isnan(direction_deg)
    usual_deg = max(bearings.mean_attack_deg, min_deg)
    notes = list[Note]()
    if windy_hours := np.count_nonzero(lacks_direction & (measured_ms >= LOW_WIND_MS)):
        hours = formatting.count(windy_hours, "hour")
        note = (
            f"The wind direction is missing in {hours}. The wind is then assumed to blow at {usual_deg:.0f}° to the "
            "line."
        )
        if windy_hours > 0.1 * np.count_nonzero(~np.isnan(measured_ms)):
            notes.append(Note.warning("no_wind_direction", note))
        else:
            notes.append(Note.info("no_wind_direction", note))
    return direction_deg, *angles_to_spans(direction_deg, bearings, min_deg), notes


def angles_to_spans(direction_deg: Array, bearings: Bearings, min_deg: float) -> tuple[Array, Array]:
    """Return the axis of the span most nearly parallel to each wind, and the angle of attack, in degrees.

    The angle is at least `min_deg`. A wind with no direction has no axis, and takes the mean angle of all winds.
    """
    lacks_direction = np.isnan(direction_deg)
    axis_deg = np.where(lacks_direction, np.nan, bearings.nearest(direction_deg))
    attack_deg = np.where(lacks_direction, bearings.mean_attack_deg, folded(direction_deg - axis_deg))
    return axis_deg, np.maximum(attack_deg, min_deg)


def min_angle_notes(settings: WeatherModel) -> list[Note]:
    """Return a note on the minimum wind angle, which is a warning if it is below the recommended angle."""
    if settings.attack_angle_deg is not None:
        return []
    min_deg = settings.min_attack_angle_deg
    if min_deg >= RECOMMENDED_MIN_ATTACK_DEG:
        finding = (
            f"The angle between the wind and a span is taken as at least {min_deg:g}°, because the wind's direction "
            "keeps changing within each hour."
        )
        return [Note.info("min_attack_angle", finding)]
    warning = Note.warning(
        "low_min_attack_angle",
        f"The wind may blow at as little as {min_deg:g}° to a span for a whole hour. Real wind turns and cools more, "
        "so the rating is probably too low: at 0°, by 7 to 11.5 % on a route with bends.",
        f"Set the minimum wind angle to {RECOMMENDED_MIN_ATTACK_DEG:g}°, as in new projects.",
        input_path="rating.weather.min_attack_angle_deg",
    )
    return [warning]


def sun_on_line(station: Station, bearings: Bearings | None, axis_deg: Array) -> sunlight.SunOnLine:
    """Return the sun's position relative to each hour's worst-cooled span.

    Where `axis_deg` is NaN, the span most nearly perpendicular to the sun is used.
    """
    elevation_deg, azimuth_deg = (station.sun[name].to_numpy() for name in ("elevation_deg", "azimuth_deg"))
    if bearings is None:
        return sunlight.SunOnLine(elevation_deg, np.full_like(azimuth_deg, 90))
    axis_deg, is_open = axis_deg.copy(), np.isnan(axis_deg)
    axis_deg[is_open] = bearings.nearest(azimuth_deg[is_open] + 90)
    return sunlight.SunOnLine(elevation_deg, azimuth_deg - axis_deg)


def irradiance(
    settings: WeatherModel, station: Station, sun: sunlight.SunOnLine, altitude_m: float
) -> tuple[Array, list[Note]]:
    """Return the hourly irradiance on the conductor in W/m², from the readings or else from a clear sky."""
    elevation_deg = sun.elevation_deg
    measured_wm2 = station.records["irradiance_wm2"].to_numpy().clip(0)
    if not (measured_wm2[elevation_deg > 0] > 0).any():
        note = Note.warning(
            "clear_sky",
            "The weather record has no solar irradiance, so a clear sky is assumed every day. The daytime rating is "
            "therefore conservative.",
        )
        return sunlight.from_clear_sky(settings.model, sun, altitude_m, settings.albedo), [note]
    day_of_year = station.local_times.day_of_year.to_numpy(dtype=np.intp)
    measured_wm2 = np.where(np.isnan(measured_wm2) & (elevation_deg <= 0), 0, measured_wm2)
    return sunlight.from_measurement(settings.model, sun, measured_wm2, day_of_year, settings.albedo), []
