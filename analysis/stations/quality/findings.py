"""These notes tell a planner about weaknesses of a record that no quality rule corrects."""

import numpy as np
import pandas as pd

from analysis.formatting import listing, probability
from analysis.notes import Note
from analysis.stations.station import Station
from analysis.stations.variables import AIR, DIRECTION, GUST, IRRADIANCE, SPEED

_MANY_CALMS = 0.15
_HOURS_TO_JUDGE_A_YEAR = 2000
_FEW_HOURS = 0.75
_NEARLY_NONE = 0.1
_HOURS_A_MONTH = 240


def findings(station: Station) -> list[Note]:
    """Return the notes on a checked record's missing variables, calms and coverage."""
    return [
        *_missing_data_notes(station),
        *_calm_notes(station),
        *_nearly_empty_notes(station),
        *_coverage_notes(station),
    ]


def _missing_data_notes(station: Station) -> list[Note]:
    """Return a note for each missing variable or position, with its consequence for the studies."""
    notes: list[Note] = []
    if lacking := [words for name, words in ((SPEED, "wind speed"), (AIR, "air temperature")) if not station.has(name)]:
        studies = ["Thermal rating", "Sag and clearance", "Switching surge"]
        if not (station.has(SPEED) or station.has(GUST)):
            studies.append("Extreme wind")
        notes.append(
            Note.warning(
                "variables_missing",
                f"The station's record has no {' or '.join(lacking)}, so the studies {listing(studies)} cannot run.",
                "Upload station files that include the missing readings.",
            )
        )
    if not station.has_position:
        has_blanks = station.has(IRRADIANCE) and station.records[IRRADIANCE].isna().mean() > 0.25
        finding = "The station files state no position, and ratings need the latitude, longitude and altitude."
        if has_blanks:
            finding += " Without a position, blank night-time irradiance counts as missing and is not set to zero."
        notes.append(
            Note.warning(
                "no_position",
                finding,
                "Enter the station's latitude, longitude and altitude.",
            )
        )
    if not station.has(IRRADIANCE):
        notes.append(
            Note.warning(
                "no_radiation",
                "The station's record has no solar irradiance, so ratings assume a clear sky, which is conservative.",
            )
        )
    if station.has(SPEED) and not station.has(DIRECTION):
        notes.append(
            Note.warning(
                "no_direction",
                "The station's record has no wind direction, so ratings depend on an assumed angle between the "
                "wind and the line.",
            )
        )
    if station.is_typical_year:
        notes.append(
            Note.info(
                "no_annual_extremes",
                "A typical meteorological year is made of ordinary months from different years, so it cannot "
                "give the annual maximum winds.",
            )
        )
    elif station.has(SPEED) and not station.has(GUST):
        notes.append(
            Note.info(
                "no_gusts",
                "The station's record has no gusts, so the extreme wind study cannot take annual maximum gusts "
                "from this station.",
            )
        )
    elif not station.reports_every_gust:
        notes.append(
            Note.info(
                "airport_gusts",
                "Airports report a gust only when it is strong, so an hour without a gust does not count as "
                "missing data.",
            )
        )
    return notes


def _calm_notes(station: Station) -> list[Note]:
    """Warn if calms are frequent, or if their frequency changes abruptly from one year to the next."""
    is_calm = station.records[SPEED].dropna() == 0
    notes: list[Note] = []
    if is_calm.any() and is_calm.mean() >= _MANY_CALMS:
        notes.append(
            Note.warning(
                "many_calms",
                f"The wind is calm in {probability(is_calm.mean())} of hours at the station. Calm hours cool the "
                "conductor least, so they drive the thermal risk and lower the rating.",
                "Check whether the anemometer is more sheltered from the wind than the line is.",
            )
        )
    years = is_calm.groupby(pd.DatetimeIndex(is_calm.index).tz_localize(None).year).agg(["mean", "size"])
    shares = years.loc[years["size"] >= _HOURS_TO_JUDGE_A_YEAR, "mean"]
    # A change is a year that parts the record so that every year on one side has far more calms than any on the other.
    jumps = {}
    for split in range(1, len(shares)):
        fewer, more = sorted((shares.iloc[:split], shares.iloc[split:]), key=np.mean)
        if more.min() > 4 * fewer.max() + 0.01:
            jumps[split] = more.min() - fewer.max()
    if jumps:
        split = max(jumps, key=jumps.__getitem__)
        notes.append(
            Note.warning(
                "calms_change",
                f"The share of calm hours at the station was {probability(shares.iloc[:split].mean())} until "
                f"{shares.index[split - 1]}, but {probability(shares.iloc[split:].mean())} from "
                f"{shares.index[split]} onwards. The anemometer or its logger probably changed, so the two "
                "periods may give different ratings.",
                "Upload each period separately and compare the ratings.",
            )
        )
    return notes


def _nearly_empty_notes(station: Station) -> list[Note]:
    """Warn if almost no hour has a reading, which suggests that the file was misread.

    Dates read in the wrong order scatter a few days over years, and a wrong column may be filled once a day.
    """
    filled = max(station.records[name].notna().mean() for name in (AIR, SPEED, GUST, IRRADIANCE))
    if filled >= _NEARLY_NONE:
        return []
    return [
        Note.warning(
            "nearly_empty",
            f"Only {probability(filled)} of the hours in the station's record have a reading, so the file may "
            "have been misread.",
            "Check the order of day, month and year in the dates, and check that the right columns were read.",
        )
    ]


def _coverage_notes(station: Station) -> list[Note]:
    """Warn about months with little data, frequent gaps, and missing daytime irradiance."""
    if not station.usable_hours:
        return []
    usable = station.records[[AIR, SPEED]].notna().all(axis=1).to_numpy()
    notes: list[Note] = []
    by_month = np.bincount(station.local_times.month[usable], minlength=13)[1:]
    if thin_months := int((by_month < _HOURS_A_MONTH).sum()):
        notes.append(
            Note.warning(
                "thin_record",
                f"The station's record has too little data in {thin_months} of the 12 months, so the results do not "
                "represent all seasons. A month needs at least ten days of temperature and wind data.",
                "Upload at least one full year of data.",
            )
        )
    elif usable.mean() < _FEW_HOURS:
        notes.append(
            Note.warning(
                "many_gaps",
                f"Only {probability(usable.mean())} of the station's hours have both temperature and wind speed. "
                "If the gaps fall mostly in one season, the results under-represent that season.",
                "Check the coverage of each month, and add more years of data if you can.",
            )
        )
    if station.has_position and station.has(IRRADIANCE):
        is_daytime = usable & (station.sun["elevation_deg"].to_numpy() > 0)
        if (
            is_daytime.any()
            and (missing_share := station.records[IRRADIANCE].isna().to_numpy()[is_daytime].mean()) > 0.1
        ):
            notes.append(
                Note.warning(
                    "radiation_gaps",
                    f"Solar irradiance is missing in {probability(missing_share)} of the station's daytime hours, "
                    "so night hours are over-represented in the ratings.",
                    "Add years with more complete irradiance data if you can.",
                )
            )
    return notes
