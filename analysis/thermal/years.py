"""A record's years: leaving some out, and finding those whose wind suggests another anemometer."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.errors import InputError
from analysis.probability.resampling import calendar_years
from analysis.results import Caution
from analysis.stations import Station

# At four in five INMET stations, the years' mean winds lie closer together than this.
_SUSPECT_RATIO = 1.25
_HOURS_TO_JUDGE = 6500


def without(years: tuple[int, ...], station: Station) -> Station:
    """As if those years had not been loaded."""
    kept = ~np.isin(calendar_years(station.local_times), years)
    if not kept.any():
        raise InputError(f"Every year of {station.name} is left out. Take some back on the Thermal rating page.")
    return replace(station, records=station.records[kept])


def left_out_notes(years: tuple[int, ...], station: Station) -> tuple[str, ...]:
    """`station` still has them."""
    held = set(calendar_years(station.local_times).tolist())
    notes: list[str] = []
    if found := sorted(held.intersection(years)):
        notes.append(f"The hours of {formatting.listing(found)} are left out.")
    if absent := sorted(set(years) - held):
        notes.append(Caution(f"{station.name} has no {formatting.listing(absent)} to leave out. Check the years."))
    return tuple(notes)


def mean_winds(station: Station) -> pd.DataFrame:
    """Each year's `mean` wind speed in m/s, and its `count` of readings."""
    speed_ms = station.records["wind_speed_ms"].reset_index(drop=True)
    return speed_ms.groupby(calendar_years(station.local_times)).agg(["mean", "count"])


def anemometer_cautions(station: Station) -> tuple[str, ...]:
    winds = mean_winds(station)
    means = winds.loc[winds["count"] >= _HOURS_TO_JUDGE, "mean"]
    if len(means) < 2 or means.max() <= _SUSPECT_RATIO * means.min():
        return ()
    return (
        Caution(
            f"The mean wind {_pattern(means.index.to_numpy(), means.to_numpy())}, which suggests a worn or changed "
            "anemometer. Leave out the years that you doubt, under Stations on the Thermal rating page."
        ),
    )


def _pattern(years: Indices, mean_ms: Array) -> str:
    """The step, odd year or drift that fits best."""
    fits = {}
    for place in range(1, len(years)):
        before, after = mean_ms[:place], mean_ms[place:]
        step = f"steps from {before.mean():.1f} to {after.mean():.1f} m/s in {years[place]}"
        fits[step] = before.var() * len(before) + after.var() * len(after)
    for place in range(1, len(years) - 1):
        rest = np.delete(mean_ms, place)
        odd = f"is {mean_ms[place]:.1f} m/s in {years[place]} and {rest.mean():.1f} m/s in other years"
        fits[odd] = rest.var() * len(rest)
    if len(years) > 2:
        trend = np.polynomial.Polynomial.fit(years, mean_ms, 1)(years)
        drift = f"drifts from {mean_ms[0]:.1f} m/s in {years[0]} to {mean_ms[-1]:.1f} m/s in {years[-1]}"
        fits[drift] = ((mean_ms - trend) ** 2).sum()
    return min(fits, key=fits.__getitem__)
