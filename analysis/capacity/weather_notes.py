"""This module decides which warnings about the weather record could change a decision on the line's rating."""

from dataclasses import replace

import numpy as np

from analysis.capacity.limits import Hourly
from analysis.notes import Note, Severity
from analysis.rating.exposure import Selection

_GAP_WARNINGS = {"thin_months", "missing_hours_of_day", "gaps_filled", "hours_not_rated"}


def weather_notes(hourly: Hourly) -> list[Note]:
    """Return the notes on the weather, with warnings that add nothing to a decision lowered to information."""
    notes = hourly.selection.notes
    warnings = {note.code for note in notes if note.is_warning}
    lowered = set()
    if warnings & _GAP_WARNINGS:
        # A stuck sensor's readings are already removed, and another warning says what the gaps mean for the rating.
        lowered.add("removed_by_stuck_sensor")
    if "no_wind_direction" in warnings and not _missing_directions_matter(hourly):
        lowered.add("no_wind_direction")
    return [note.with_severity(Severity.INFO) if note.code in lowered else note for note in notes]


def _missing_directions_matter(hourly: Hourly) -> bool:
    """Return whether the rating would fall below its confidence interval if every unknown wind blew along the line."""
    lower_limit_a = hourly.capacity().current_a.low
    if not lower_limit_a:
        return True
    worst_case = _with_unknown_winds_along_line(hourly.selection)
    return any(
        worst_case.ampacities(hourly.limits.line, limit.temperature_c).point_quantile(limit.risk) < lower_limit_a
        for limit in hourly.limits.thermal.values()
    )


def _with_unknown_winds_along_line(selection: Selection) -> Selection:
    """Return the same hours, with the wind along the line wherever its direction is missing."""
    along_deg = selection.exposure.settings.min_attack_angle_deg
    sites = []
    for site in selection.exposure.sites:
        attack_deg = np.where(np.isnan(site.direction_deg), along_deg, site.conditions.attack_angle_deg)
        sites.append(site._replace(conditions=site.conditions._replace(attack_angle_deg=attack_deg)))
    return replace(selection, exposure=replace(selection.exposure, sites=tuple(sites)))
