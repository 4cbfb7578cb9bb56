"""This module finds the risk under a recorded load, by comparing each hour's load with that hour's ampacity."""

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
    ANY_LIMIT: ("recorded_load_risk", "Risk under recorded load"),
    TEMPERATURE: ("recorded_load_thermal_risk", "Conductor temperature"),
    CLEARANCE: ("recorded_load_clearance_risk", "Clearance"),
    TERMINAL: ("recorded_load_terminal_risk", "Terminal equipment"),
}


@dataclass(frozen=True, eq=False)
class RealLoading:
    """The risk under a recorded load.

    The first figure is the share of hours above any limit. The arrays cover the hours that have both load and weather.
    """

    figures: tuple[KeyFigure, ...]
    table: pd.DataFrame
    load_a: Array
    allowed_a: Array
    notes: tuple[Note, ...]


def readings(record: LoadRecord) -> Array:
    """Return the load in each hour, in the record's unit, with NaN for a gap."""
    try:
        return np.array(record.readings.split(), dtype=float)
    except ValueError:
        raise InputError("The load record contains a value that is not a number. Upload the load file again.") from None


def loss_factor(record: LoadRecord) -> float:
    """Return the loss factor: the mean square of the load divided by the square of its peak."""
    load = readings(record)
    return float(np.nanmean(load**2) / np.nanmax(load) ** 2)


def real_loading(record: LoadRecord, normal: Hourly) -> RealLoading:
    """Return the share of hours in which the recorded load exceeds each limit. `normal` holds the hourly ampacities."""
    limits = normal.limits
    selection = normal.selection
    amperes_per_unit = 1.0
    if record.unit == "MVA":
        amperes_per_unit = 1 / mva_per_ampere(stated(limits.voltage_kv, "the voltage"))
    on_record, notes = _on_weather_hours(record, selection.exposure.station, selection.hours)
    hours = selection.hours[~np.isnan(on_record[selection.hours])]
    if not len(hours):
        raise InputError(
            f"The load record {record.name} and the weather record have no date and hour in common. Upload load and "
            "weather for the same period."
        )
    load_a = amperes_per_unit * on_record[hours]
    allowed = {}
    for name, sample in normal.samples.items():
        by_hour = np.empty(len(on_record))
        by_hour[sample.hours] = sample.values
        allowed[name] = by_hour[hours]
    if limits.terminal_a:
        allowed[TERMINAL] = np.full(len(hours), limits.terminal_a)
    least_a = np.min(list(allowed.values()), axis=0)
    risks = {
        name: HourlySample.of(limit_a - load_a, hours, selection.plan).share_below(0)
        for name, limit_a in {ANY_LIMIT: least_a, **allowed}.items()
    }
    figures = tuple(
        KeyFigure(*_FIGURES[name], risk, "of hours", "above any limit" if name == ANY_LIMIT else "", kind="share")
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
                "load_lacks_months",
                "The load record does not cover every month, so the risk under the recorded load may differ from "
                "that of a whole year.",
            )
        )
    if record.warnings:
        notes.append(Note.warning("load_file", record.warnings))
    if record.unread:
        rows = formatting.count(record.unread, "row")
        notes.append(
            Note.warning(
                "load_rows_unread",
                f"The time or the load could not be read in {rows} of {record.name}. The risk under the recorded load "
                "leaves out such rows.",
                "Correct the load file and upload it again.",
            )
        )
    notes.append(
        Note.info("load_level", f"The recorded load averages {load_a.mean():.0f} A and peaks at {load_a.max():.0f} A.")
    )
    return RealLoading(figures, table, load_a, least_a, tuple(notes))


def _on_weather_hours(record: LoadRecord, station: Station, usable: Indices) -> tuple[Array, list[Note]]:
    """Return the load in each hour of the station's record, and a note on how the two were matched.

    They are matched by time if they overlap enough, and otherwise by month, day and hour, whatever the year.
    """
    values = readings(record)
    offset_h = station.utc_offset_h if record.utc_offset_h is None else record.utc_offset_h
    ends = (record.first_hour + np.arange(len(values)) - round(offset_h)).astype("datetime64[h]")
    load = pd.Series(values, pd.DatetimeIndex(ends.astype("datetime64[s]"), tz="UTC")).dropna()
    weather_hours = pd.DatetimeIndex(station.records.index)
    together = np.asarray(load.reindex(weather_hours.floor("h")), dtype=np.float64)
    common = np.count_nonzero(~np.isnan(together[usable]))
    if not station.is_typical_year and 2 * common >= min(len(load), len(usable), HOURS_A_YEAR):
        return together, [
            Note.info(
                "load_hours",
                f"The load record and the weather record have {formatting.count(common, 'hour')} in common.",
            )
        ]
    by_date = load.groupby(_date_and_hour(pd.DatetimeIndex(load.index))).last()
    note = Note.warning(
        "load_of_other_years",
        "The load record and the weather record cover different years, so they are matched by date and hour, using "
        "the latest year of load. The true risk is higher if the load rises in hot weather.",
        "Upload weather for the same years as the load record.",
    )
    return np.asarray(by_date.reindex(_date_and_hour(weather_hours)), dtype=np.float64), [note]


def _date_and_hour(times: pd.DatetimeIndex) -> "pd.Index[int]":
    """Return each time as the number MMDDHH, which is the same in every year."""
    return 10_000 * times.month + 100 * times.day + times.hour
