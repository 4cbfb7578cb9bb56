"""This module decides which warnings about the weather record could change a decision on the line's rating."""

from functools import partial

import numpy as np

from analysis.capacity import basis
from analysis.capacity.limits import Hourly
from analysis.notes import Note, Severity
from analysis.rating import still_air
from analysis.rating.exposure import Selection, SiteWeather
from analysis.results import Estimate
from analysis.thermal.weather import Conditions

_GAP_WARNINGS = {"thin_months", "missing_hours_of_day", "gaps_filled", "hours_not_rated"}


def altitude_loss(criteria: basis.Criteria, hourly: Hourly, rating_a: float) -> float:
    """Return the share by which the line's rating would fall if the heat balance allowed for thin air."""
    return still_air.altitude_loss(hourly.selection, rating_a, partial(_rating_a, criteria, hourly))


def _rating_a(criteria: basis.Criteria, hourly: Hourly, hours: Selection) -> float:
    """Return the line's rating in other weather, within the limits of `hourly`."""
    return basis.governing_rating_a(criteria, Hourly.of(hourly.limits, hours))


def weather_notes(criteria: basis.Criteria, hourly: Hourly, rating_a: Estimate, loss: float) -> list[Note]:
    """Return the notes on the weather, with warnings that add nothing to a decision lowered to information.

    `rating_a` is the rating of these hours under the chosen basis, and `loss` is its `altitude_loss`.
    """
    selection = hourly.selection
    rate = partial(_rating_a, criteria, hourly)
    warnings = {note.code for note in selection.notes if note.is_warning}
    lowered = set()
    if warnings & _GAP_WARNINGS:
        # A stuck sensor's readings are already removed, and another warning says what the gaps mean for the rating.
        lowered.add("removed_by_stuck_sensor")
    if "no_wind_direction" in warnings and not _missing_directions_matter(selection, rating_a, rate):
        lowered.add("no_wind_direction")
    notes = [note.with_severity(Severity.INFO) if note.code in lowered else note for note in selection.notes]
    return [*still_air.calm_notes(selection, rating_a.value, rate), *still_air.altitude_notes(selection, loss), *notes]


def _missing_directions_matter(selection: Selection, rating_a: Estimate, rate: still_air.Rate) -> bool:
    """Return whether the rating would fall below its confidence interval if every unknown wind blew along the line."""
    lower_limit_a = rating_a.value if rating_a.low is None else rating_a.low
    along_deg = selection.exposure.settings.min_attack_angle_deg

    def with_unknown_winds_along_line(site: SiteWeather) -> Conditions:
        attack_deg = np.where(np.isnan(site.direction_deg), along_deg, site.conditions.attack_angle_deg)
        return site.conditions._replace(attack_angle_deg=attack_deg)

    return not lower_limit_a or rate(selection.with_conditions(with_unknown_winds_along_line)) < lower_limit_a
