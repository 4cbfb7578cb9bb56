"""This module tabulates the thermal rating by month or season and by time of day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.line import StatedLine
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.rating.assessment import static_rating
from analysis.rating.exposure import Selection
from analysis.rating.inputs import MONTHS, RatingTable, StaticWeather
from analysis.rating.interval_notes import FEW_BLOCKS

_FEW_HOURS_BELOW = 5
# In the southern hemisphere; the north's are six months on.
_SEASONS: dict[str, dict[str, tuple[int, ...]]] = {
    "seasons": {"Summer": (12, 1, 2), "Autumn": (3, 4, 5), "Winter": (6, 7, 8), "Spring": (9, 10, 11)},
    "halves": {"Summer": (10, 11, 12, 1, 2, 3), "Winter": (4, 5, 6, 7, 8, 9)},
}


@dataclass(frozen=True, eq=False)
class SeasonalRatings:
    """Ratings with one row for each period, time of day and risk. `static_a` is the deterministic rating."""

    rows: pd.DataFrame
    static_a: float
    notes: tuple[Note, ...]

    def overview(self) -> pd.DataFrame:
        """Return one row per period, with cells of rating, confidence interval and gain: `512 (498 to 530), +4 %`."""
        rows = self.rows
        cells = []
        for rating, low, high, gain in rows.iloc[:, 3:7].to_numpy(dtype=float):
            cell = f"{formatting.rating(rating)} ({formatting.rating(low)} to {formatting.rating(high)})"
            if not np.isnan(gain):
                cell += f", {gain:+.0f} %"
            cells.append(cell)
        headings = rows["Hours"] + rows["Risk (% of hours)"].map(", {:g} % risk".format)
        wide = rows.assign(cell=cells, heading=headings).pivot(index="Period", columns="heading", values="cell")
        ordered = wide.reindex(index=rows["Period"].unique(), columns=headings.unique()).fillna("no data")
        return ordered.rename_axis(columns=None).reset_index()


def seasonal_ratings(
    inputs: RatingTable, static: StaticWeather, line: StatedLine, selection: Selection, ampacities: HourlySample
) -> SeasonalRatings:
    """Return the rating of each period, by day and by night, at each risk, with its gain over the deterministic one."""
    exposure = selection.exposure
    static_a = static_rating(static, line, selection)
    month = exposure.month[ampacities.hours]
    is_day = exposure.is_day[ampacities.hours]
    rows = []
    parts = []
    for period, months in _periods(inputs, southern=(exposure.station.latitude_deg or 0) < 0).items():
        in_period = np.isin(month, months)
        for hours, in_hours in (("Day", is_day), ("Night", ~is_day)):
            if not (kept := in_period & in_hours).any():
                continue
            part = ampacities.where(kept)
            parts.append(part)
            for risk in sorted(set(inputs.risks), reverse=True):
                rating = part.quantile(risk)
                gain = 100 * (rating.value / static_a - 1) if static_a else np.nan
                rows.append(
                    (period, hours, round(100 * risk, 8), rating.value, rating.low, rating.high, gain, len(part))
                )
    columns = ["Period", "Hours", "Risk (% of hours)", "Rating (A)", "Band, low (A)", "Band, high (A)"]
    table = pd.DataFrame(rows, columns=[*columns, "Gain over static (%)", "Hours on record"])
    return SeasonalRatings(table, static_a, _notes(parts, min(inputs.risks)))


def month_by_hour(risk: float, selection: Selection, ampacities: HourlySample) -> pd.DataFrame:
    """Return the rating at this risk, with a row for each month and a column for each local hour (by its start)."""
    exposure = selection.exposure
    cells = [exposure.month[ampacities.hours], exposure.station.local_times.hour.to_numpy()[ampacities.hours]]
    ratings = pd.Series(ampacities.values).groupby(cells).quantile(risk, interpolation="lower")
    return ratings.unstack().reindex(index=list(MONTHS), columns=range(24)).rename(index=MONTHS)


def _periods(inputs: RatingTable, *, southern: bool) -> dict[str, tuple[int, ...]]:
    """Return the months of each period of the table, by the period's name."""
    if inputs.periods == "months":
        return {name: (month,) for month, name in MONTHS.items()}
    periods = {}
    for season, in_the_south in _SEASONS[inputs.periods].items():
        months = in_the_south if southern else tuple((month + 5) % 12 + 1 for month in in_the_south)
        periods[f"{season} ({MONTHS[months[0]]} to {MONTHS[months[-1]]})"] = months
    return periods


def _notes(parts: list[HourlySample], lowest_risk: float) -> tuple[Note, ...]:
    """Return a warning if any period has too few hours for a reliable rating or confidence interval."""
    notes = []
    if min(part.degrees_of_freedom for part in parts) < FEW_BLOCKS:
        notes.append(
            "Some months or seasons have few days of weather, so the confidence intervals of their ratings may be "
            "too narrow."
        )
    if lowest_risk * min(map(len, parts)) < _FEW_HOURS_BELOW:
        notes.append(
            f"At {100 * lowest_risk:g} % risk, the ratings of some months or seasons are set by fewer than "
            f"{_FEW_HOURS_BELOW} hours of weather."
        )
    if not notes:
        return ()
    return (Note.warning("short_periods", " ".join(notes), "Choose longer periods, or upload more years of weather."),)
