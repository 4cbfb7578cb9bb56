"""What a planner should know about a checked record, though no rule changes it."""

import numpy as np
import pandas as pd

from analysis.formatting import count, listing, probability
from analysis.notes import Note
from analysis.stations.station import Station
from analysis.stations.variables import AIR, DIRECTION, GUST, IRRADIANCE, SPEED

_MANY_CALMS = 0.15
_HOURS_TO_JUDGE_A_YEAR = 2000
_FEW_HOURS, _NEARLY_NONE = 0.75, 0.1
_HOURS_A_MONTH = 240


def findings(station: Station) -> list[Note]:
    return [*_absent(station), *_calms(station), *_emptiness(station), *_coverage(station)]


def _absent(station: Station) -> list[Note]:
    notes: list[Note] = []
    if lacking := [words for name, words in ((SPEED, "wind speed"), (AIR, "air temperature")) if not station.has(name)]:
        studies = ["Thermal rating", "Sag and clearance", "Switching surge"]
        studies += [] if station.has(SPEED) or station.has(GUST) else ["Extreme wind"]
        notes.append(
            Note.warning(
                "variables_missing",
                f"There is no {' or '.join(lacking)}, so {listing(studies)} cannot run on this record.",
            )
        )
    if not station.has_position:
        has_blanks = station.has(IRRADIANCE) and station.records[IRRADIANCE].isna().mean() > 0.25
        blanks = " Until then, blank night radiation stays a gap." if has_blanks else ""
        notes.append(
            Note.warning(
                "no_position",
                f"The files give no position. A rating needs the latitude, longitude and altitude.{blanks}",
            )
        )
    if not station.has(IRRADIANCE):
        notes.append(
            Note.warning(
                "no_radiation", "There is no radiation, so ratings assume a clear sky, which errs on the safe side."
            )
        )
    if station.has(SPEED) and not station.has(DIRECTION):
        notes.append(
            Note.warning(
                "no_direction", "There is no wind direction, so the wind's angle to the line has to be assumed."
            )
        )
    if station.is_typical_year:
        notes.append(
            Note.info(
                "no_annual_extremes",
                "A typical year is made of ordinary months from different years, so it gives no annual extremes.",
            )
        )
    elif station.has(SPEED) and not station.has(GUST):
        notes.append(
            Note.info(
                "no_gusts", "There are no gusts, so Extreme wind cannot take its annual maxima from this station."
            )
        )
    elif not station.reports_every_gust:
        notes.append(
            Note.info(
                "airport_gusts", "Airports report a gust only when it is strong, so an hour without one is not a gap."
            )
        )
    return notes


def _calms(station: Station) -> list[Note]:
    is_calm = station.records[SPEED].dropna() == 0
    notes: list[Note] = []
    if is_calm.any() and is_calm.mean() >= _MANY_CALMS:
        notes.append(
            Note.warning(
                "many_calms",
                f"The wind is calm in {probability(is_calm.mean())} of hours. These calms are kept, and they drive the "
                "thermal risk.",
                "Check that the line is as sheltered as the anemometer.",
            )
        )
    years = is_calm.groupby(pd.DatetimeIndex(is_calm.index).tz_localize(None).year).agg(["mean", "size"])
    shares = years.loc[years["size"] >= _HOURS_TO_JUDGE_A_YEAR, "mean"]
    # A change is a year that parts the record so that every year on one side has far more calms than any on the other.
    gaps = {}
    for split in range(1, len(shares)):
        fewer, more = sorted((shares.iloc[:split], shares.iloc[split:]), key=np.mean)
        if more.min() > 4 * fewer.max() + 0.01:
            gaps[split] = more.min() - fewer.max()
    if gaps:
        split = max(gaps, key=gaps.__getitem__)
        notes.append(
            Note.warning(
                "calms_change",
                f"Calm reporting changes: {probability(shares.iloc[:split].mean())} of hours are calm up to "
                f"{shares.index[split - 1]}, and {probability(shares.iloc[split:].mean())} from {shares.index[split]}. "
                "The anemometer or its logger probably changed, so the two periods may give different ratings.",
            )
        )
    return notes


def _emptiness(station: Station) -> list[Note]:
    """Dates read in the wrong order scatter a few days over years, and a wrong column may be filled once a day."""
    filled = max(station.records[name].notna().mean() for name in (AIR, SPEED, GUST, IRRADIANCE))
    if filled >= _NEARLY_NONE:
        return []
    return [
        Note.warning(
            "nearly_empty",
            f"Only {probability(filled)} of the hours have a reading.",
            "Check the order of the dates, and the columns.",
        )
    ]


def _coverage(station: Station) -> list[Note]:
    if not station.usable_hours:
        return []
    usable = station.records[[AIR, SPEED]].notna().all(axis=1).to_numpy()
    notes: list[Note] = []
    by_month = np.bincount(station.local_times.month[usable], minlength=13)[1:]
    if thin := int((by_month < _HOURS_A_MONTH).sum()):
        notes.append(
            Note.warning(
                "thin_record",
                f"The record has under ten days of temperature and wind in {count(thin, 'month')} of the year, "
                "so it does not stand for all seasons.",
            )
        )
    elif usable.mean() < _FEW_HOURS:
        notes.append(
            Note.warning(
                "many_gaps",
                f"Only {probability(usable.mean())} of hours have temperature and wind. "
                "If the gaps favour a season, so do the results.",
            )
        )
    if station.has_position and station.has(IRRADIANCE):
        days = usable & (station.sun["elevation_deg"].to_numpy() > 0)
        if days.any() and (unlit := station.records[IRRADIANCE].isna().to_numpy()[days].mean()) > 0.1:
            notes.append(
                Note.warning(
                    "radiation_gaps",
                    f"Radiation is missing in {probability(unlit)} of daytime hours, "
                    "so nights weigh more in a rating than they should.",
                )
            )
    return notes
