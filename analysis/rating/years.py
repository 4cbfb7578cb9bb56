"""This module excludes years from a record, and finds years whose wind suggests a worn or replaced anemometer."""

from dataclasses import replace

import numpy as np
from scipy import special

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.notes import Note
from analysis.probability.resampling import calendar_years
from analysis.stations import Station

_LIGHT_SHARE = 0.1
# In normal scores, as from 6 % of hours to 17 %. The years of five in six INMET stations lie closer together.
_SUSPECT_RANGE = 0.6
_HOURS_TO_JUDGE = 6500


def without(years: tuple[int, ...], station: Station) -> Station:
    """Return the station without its records of these calendar years."""
    kept = ~np.isin(calendar_years(station.local_times), years)
    if not kept.any():
        raise InputError(f"Every year of {station.name} is excluded. Remove at least one year from the excluded years.")
    return replace(station, records=station.records[kept])


def left_out_notes(years: tuple[int, ...], station: Station) -> tuple[Note, ...]:
    """Return notes on which years were excluded, and which are not in the station's full record."""
    recorded = set(calendar_years(station.local_times).tolist())
    notes: list[Note] = []
    if excluded := sorted(recorded.intersection(years)):
        notes.append(
            Note.info("years_left_out", f"The weather of {formatting.listing(excluded)} is excluded from this study.")
        )
    if absent := sorted(set(years) - recorded):
        notes.append(
            Note.warning(
                "no_such_year",
                f"The excluded years include {formatting.listing(absent)}, for which {station.name} has no weather.",
                "Check the excluded years for a typing error.",
            )
        )
    return tuple(notes)


def anemometer_cautions(station: Station) -> list[Note]:
    """Return a warning if the share of light winds differs so much between years that the anemometer is suspect.

    Worn bearings show first in the lightest winds, which also set the rating.
    """
    speed_ms = station.records["wind_speed_ms"].to_numpy()
    is_read = ~np.isnan(speed_ms)
    year = calendar_years(station.local_times)[is_read]
    speed_ms = speed_ms[is_read]
    hours = np.bincount(year)
    if len(years := np.flatnonzero(hours >= _HOURS_TO_JUDGE)) < 2:
        return []
    light_ms = np.quantile(speed_ms, _LIGHT_SHARE)
    shares = np.bincount(year, speed_ms <= light_ms)[years] / hours[years]
    if np.ptp(special.ndtri(shares.clip(0.001, 0.999))) <= _SUSPECT_RANGE:
        return []
    light = f"winds up to {light_ms:.1f} m/s" if light_ms else "calms"
    return [
        Note.warning(
            "anemometer_changed",
            f"The share of {light} in the weather record {_pattern(years, 100 * shares)}. This suggests a worn or "
            "replaced anemometer, which would bias the result.",
            "Exclude the years whose wind readings you do not trust.",
            input_path="rating.left_out_years",
        )
    ]


def _pattern(years: Indices, share_pct: Array) -> str:
    """Return the words for the step, single odd year or steady drift that best fits the yearly percentages."""
    fits = {}
    for place in range(1, len(years)):
        before = share_pct[:place]
        after = share_pct[place:]
        step = f"changes suddenly from {before.mean():.0f} to {after.mean():.0f} % in {years[place]}"
        fits[step] = before.var() * len(before) + after.var() * len(after)
    for place in range(1, len(years) - 1):
        rest = np.delete(share_pct, place)
        odd = f"is {share_pct[place]:.0f} % in {years[place]} and {rest.mean():.0f} % in other years"
        fits[odd] = rest.var() * len(rest)
    if len(years) > 2:
        trend = np.polynomial.Polynomial.fit(years, share_pct, 1)(years)
        drift = f"drifts from {share_pct[0]:.0f} % in {years[0]} to {share_pct[-1]:.0f} % in {years[-1]}"
        fits[drift] = ((share_pct - trend) ** 2).sum()
    return min(fits, key=fits.__getitem__)
