"""The risk at the real loading: each hour's load against what that hour's weather allows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.arrays import Array, Indices
from analysis.capacity.inputs import LoadRecord
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, TERMINAL, Hourly, mva_per_ampere
from analysis.errors import InputError, stated
from analysis.notes import Note
from analysis.probability.empirical import HourlySample
from analysis.results import KeyFigure
from analysis.stations import Station
from analysis.stations.variables import HOURS_A_YEAR

ANY_LIMIT = "any"
_FIGURES = {
    ANY_LIMIT: ("recorded_load_risk", "Risk at the real loading"),
    TEMPERATURE: ("recorded_load_thermal_risk", "Conductor temperature"),
    CLEARANCE: ("recorded_load_clearance_risk", "Clearance"),
    TERMINAL: ("recorded_load_terminal_risk", "Terminal equipment"),
}


@dataclass(frozen=True, eq=False)
class RealLoading:
    """`figures` start with the share of hours over any limit. The arrays are of the hours that were matched."""

    figures: tuple[KeyFigure, ...]
    table: pd.DataFrame
    load_a: Array
    allowed_a: Array
    notes: tuple[Note, ...]


def readings(record: LoadRecord) -> Array:
    try:
        return np.array(record.readings.split(), dtype=float)
    except ValueError:
        raise InputError("The load record holds something that is not a number. Load its file again.") from None


def loss_factor(record: LoadRecord) -> float:
    """The mean square of the load over the square of its peak."""
    load = readings(record)
    return float(np.nanmean(load**2) / np.nanmax(load) ** 2)


def real_loading(record: LoadRecord, long: Hourly) -> RealLoading:
    limits, selection = long.limits, long.selection
    per_unit = 1 / mva_per_ampere(stated(limits.voltage_kv, "the voltage")) if record.unit == "MVA" else 1
    on_record, notes = _on_weather_hours(record, selection.exposure.station, selection.hours)
    hours = selection.hours[~np.isnan(on_record[selection.hours])]
    if not len(hours):
        raise InputError(f"{record.name} and the weather have no date and hour in common. Load more of either.")
    load_a, allowed = per_unit * on_record[hours], {}
    for name, sample in long.samples.items():
        by_hour = np.empty(len(on_record))
        by_hour[sample.hours] = sample.values
        allowed[name] = by_hour[hours]
    if limits.terminal_a:
        allowed[TERMINAL] = np.full(len(hours), limits.terminal_a)
    least_a = np.min(list(allowed.values()), axis=0)
    risks = {
        name: HourlySample.of(each_a - load_a, hours, selection.plan).share_below(0)
        for name, each_a in {ANY_LIMIT: least_a, **allowed}.items()
    }
    figures = tuple(
        KeyFigure(*_FIGURES[name], risk, "of hours", "over any limit" * (name == ANY_LIMIT), kind="share")
        for name, risk in risks.items()
    )
    table = pd.DataFrame(
        [("Any" if name == ANY_LIMIT else name, risk.value, risk.low, risk.high) for name, risk in risks.items()],
        columns=["Limit", "Share of hours over it", "Band, low", "Band, high"],
    )
    table.attrs["probabilities"] = list(table.columns[1:])
    if len(np.unique(selection.exposure.month[hours])) < len(np.unique(selection.exposure.month[selection.hours])):
        notes.append(
            Note.warning(
                "load_lacks_months", "The load record leaves out some months, so its risk is not that of a whole year."
            )
        )
    if record.unread:
        rows = formatting.count(record.unread, "row")
        notes.append(
            Note.warning(
                "load_rows_unread",
                f"{record.name} has {rows} with no readable time or load, left as gaps.",
                "Check the file.",
            )
        )
    notes.append(Note.info("load_level", f"The load averages {load_a.mean():.0f} A and peaks at {load_a.max():.0f} A."))
    return RealLoading(figures, table, load_a, least_a, tuple(notes))


def _on_weather_hours(record: LoadRecord, station: Station, usable: Indices) -> tuple[Array, list[Note]]:
    """The load in each hour of the station's record: at the same time, or failing that on the same date."""
    values = readings(record)
    offset_h = station.utc_offset_h if record.utc_offset_h is None else record.utc_offset_h
    ends = (record.first_hour + np.arange(len(values)) - round(offset_h)).astype("datetime64[h]")
    load = pd.Series(values, pd.DatetimeIndex(ends.astype("datetime64[s]"), tz="UTC")).dropna()
    weather_hours = pd.DatetimeIndex(station.records.index)
    together = np.asarray(load.reindex(weather_hours.floor("h")), dtype=np.float64)
    common = np.count_nonzero(~np.isnan(together[usable]))
    if not station.is_typical_year and 2 * common >= min(len(load), len(usable), HOURS_A_YEAR):
        return together, [
            Note.info("load_hours", f"The load and the weather have {formatting.count(common, 'hour')} in common.")
        ]
    by_date = load.groupby(_date_and_hour(pd.DatetimeIndex(load.index))).last()
    note = Note.warning(
        "load_of_other_years",
        "The load and the weather are of different years, so the latest load of each date and hour is laid on every "
        "year. A load that rises with the heat is riskier than this.",
        "Load the weather of the same years.",
    )
    return np.asarray(by_date.reindex(_date_and_hour(weather_hours)), dtype=np.float64), [note]


def _date_and_hour(times: pd.DatetimeIndex) -> "pd.Index[int]":
    return 10_000 * times.month + 100 * times.day + times.hour
