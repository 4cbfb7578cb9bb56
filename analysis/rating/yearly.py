"""This module rates each calendar year of a weather record separately."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.probability import hour_weights
from analysis.probability.empirical import HourlySample
from analysis.probability.resampling import Plan, calendar_years
from analysis.rating.assessment import RatingResult
from analysis.rating.exposure import Selection
from analysis.rating.inputs import RatingInputs
from analysis.results import Curve, Table

RATING = "Rating (A)"
_FULL_YEAR = 0.8


@dataclass(frozen=True, eq=False)
class Years:
    """Each year's hourly ampacities, without confidence intervals. A year with far fewer hours is named "partial"."""

    samples: dict[str, HourlySample]
    mean_wind_ms: list[float]

    def table(self, inputs: RatingInputs) -> pd.DataFrame:
        """Return each year's rating, thermal risk, mean wind speed and number of hours."""
        risk = f"Risk at {inputs.current:g} A"
        rows = [
            (name, sample.point_quantile(inputs.risk), float(sample.point_shares(inputs.current)), wind_ms, len(sample))
            for (name, sample), wind_ms in zip(self.samples.items(), self.mean_wind_ms, strict=True)
        ]
        table = pd.DataFrame(rows, columns=["Year", RATING, risk, "Mean wind (m/s)", "Hours"])
        table.attrs["probabilities"] = (risk,)
        return table

    def curves(self, overall: Curve) -> dict[str, Curve]:
        """Return each year's risk curve, at the same currents as the overall curve."""
        return {
            name: Curve(overall.x, sample.point_shares(overall.x), overall.x_title, overall.y_title)
            for name, sample in self.samples.items()
        }


def split(selection: Selection, ampacities: HourlySample) -> Years:
    """Split the hourly ampacities by calendar year, and weight each year for its missing hours."""
    station = selection.exposure.station
    year = calendar_years(station.local_times)
    usable = selection.exposure.usable()
    measured_ms = station.records["wind_speed_ms"].to_numpy()
    year_of_value = year[ampacities.hours].astype(np.int16)
    order = np.argsort(year_of_value, kind="stable")
    labels, starts, counts = np.unique(year_of_value[order], return_index=True, return_counts=True)
    weight = np.zeros(len(year))
    samples = {}
    winds_ms = []
    plan = Plan(0, 0, "one year", hour_weight=weight)
    for label, ranks, count in zip(labels, np.split(order, starts[1:]), counts, strict=True):
        in_year = np.flatnonzero(usable & (year == label))
        hours = ampacities.hours[ranks]
        weight[in_year] = hour_weights.weigh(station.local_times[in_year])
        name = str(label)
        if count < _FULL_YEAR * counts.max():
            name = f"{label} (partial)"
        samples[name] = HourlySample(ampacities.values[ranks], hours, plan, 0)
        winds_ms.append(float(np.average(measured_ms[hours], weights=weight[hours])))
    return Years(samples, winds_ms)


def with_years(result: RatingResult, years: Years) -> RatingResult:
    """Return the result with a table of each year's rating, if the record has several years."""
    if len(years.samples) <= 1:
        return result
    tables = (*result.summary.tables, Table("years", "Rating by year", years.table(result.inputs)))
    return replace(result, summary=replace(result.summary, tables=tables))
