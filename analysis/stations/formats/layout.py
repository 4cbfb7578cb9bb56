"""This module reads a table whose columns are known. Every format that is a plain table ends here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from analysis.arrays import Array, Mask
from analysis.formatting import count
from analysis.notes import Note
from analysis.stations import humidity
from analysis.stations.formats import words
from analysis.stations.inputs import ReadOptions
from analysis.stations.source import UNCONFIRMED
from analysis.stations.variables import (
    AIR,
    COLUMNS,
    DEW_POINT,
    DIRECTION,
    EAST,
    HUMIDITY,
    IRRADIANCE,
    MEASURED,
    NORTH,
    PRESSURE,
    SPEED,
    WET_BULB,
)
from analysis.tables.columns import Body, Cells
from analysis.tables.dates import HOUR_S
from analysis.tables.headers import Column
from analysis.tables.questions import OpenQuestionError
from analysis.tables.sheet import Row, Sheet
from analysis.tables.stamps import read_stamps
from analysis.tables.units import Conversion, conversion

_MAX_UNREADABLE_SHARE = 0.2
_STEADY_ROWS = 12
_VARIABLE_DIRECTION = 990  # The synoptic code for a variable wind.
_MAX_UNREADABLE_SPEED_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class Layout:
    """A layout says where a table's timestamps and variables are, and how to interpret them.

    `stamp` maps each part of the timestamp to its column, as `read_stamps` expects. `clock_offset_h` is the UTC offset
    of the timestamps, if the format or the header states it.

    Radiation given as energy covers `energy_period_s`, or else the time since the previous row, up to
    `longest_period_s`. `altitude_m` is the station's altitude, if the file states it.
    """

    header: Row
    stamp: Mapping[str, int]
    variables: Mapping[str, Column]
    clock_offset_h: float | None = None
    after_line: int | None = None
    likely_order: str | None = None
    stamp_at: Literal["end", "start", "within"] = "end"
    missing: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    energy_period_s: int | None = None
    longest_period_s: int | None = None
    is_local_time: bool = False
    altitude_m: float | None = None


class WeatherTable:
    """A weather table holds the rows of a sheet that have a valid time.

    The `extra` columns are also read, and are left as text in `body`.
    """

    def __init__(self, sheet: Sheet, layout: Layout, options: ReadOptions, extra: tuple[int, ...] = ()) -> None:
        self.layout = layout
        self.options = options
        self.notes: list[Note] = []
        self.stated_offset_h: float | None = None
        self.offset_h = 0.0
        wanted = [*layout.stamp.values(), *(column.index for column in layout.variables.values()), *extra]
        self.body = Body(sheet, layout.header, wanted, layout.after_line)
        mark = {"comma": ",", "point": "."}.get(options.table.decimal_mark)
        if mark is None and sheet.delimiter == "," and b'"' not in sheet.content:
            mark = "."  # Between commas, a decimal comma would need quotes.
        self._numbers = self.body.numbers([column.index for column in layout.variables.values()], mark)
        seconds = self._utc_seconds()
        self.dated: Mask = ~np.isnan(seconds)
        self._check_dates()
        whole_s = seconds[self.dated].astype(np.int64)
        if layout.stamp_at != "end":
            step_s = min(typical_step_s(whole_s), HOUR_S)
            whole_s += step_s - (whole_s % step_s if layout.stamp_at == "within" else 0)
        self.times = pd.DatetimeIndex(whole_s.astype("datetime64[s]"), tz="UTC", name="time_utc")

    def observations(self) -> pd.DataFrame:
        """Return every variable in the record's units, indexed by UTC time. Absent variables are NaN.

        Wind is derived from its components, and humidity from the dew point or the wet bulb, where the table has those.
        """
        with np.errstate(over="ignore", invalid="ignore"):
            read = {name: self._converted(name, column) for name, column in self.layout.variables.items()}
            if EAST in read:
                east = read[EAST]
                north = read[NORTH]
                read[SPEED] = np.hypot(east, north)
                read.setdefault(
                    DIRECTION, np.where(read[SPEED] > 0, np.degrees(np.arctan2(-east, -north)) % 360, np.nan)
                )
        if SPEED in read and DIRECTION in self.layout.variables:
            read[SPEED] = self._with_calms_from_direction(read[SPEED])
        if WET_BULB in read and AIR in read:
            pressure_hpa = self._psychrometer_pressure_hpa(read.get(PRESSURE))
            read.setdefault(HUMIDITY, humidity.from_wet_bulb(read[AIR], read[WET_BULB], pressure_hpa))
        if DEW_POINT in read and AIR in read:
            read.setdefault(HUMIDITY, humidity.from_dew_point(read[AIR], read[DEW_POINT]))
        values = np.full((len(COLUMNS), len(self.times)), np.nan)
        for place, name in enumerate(COLUMNS):
            values[place] = read.pop(name, np.nan)
        return pd.DataFrame(values.T, index=self.times, columns=list(COLUMNS), copy=False)

    def numbers(self, name: str) -> Array:
        """Return a variable's numbers in the file's own unit, with missing-value codes as NaN."""
        return self._without_codes(name, self._numbers[self.layout.variables[name].index])

    def text(self, column: int) -> Cells:
        """Return a column's cells as text, for the rows that have a valid time."""
        return Cells(self.body[column].distinct, self.body[column].rows[self.dated])

    def _with_calms_from_direction(self, speeds_ms: Array) -> Array:
        """Return the speeds with zero where the speed is blank and the direction column says that the wind is calm."""
        is_gap = np.isnan(speeds_ms)
        if not is_gap.any() or is_gap.all():
            return speeds_ms
        directions = self.text(self.layout.variables[DIRECTION].index)
        is_calm = directions.spread(text[:1].isalpha() and words.is_calm(text) for text in directions.values()) > 0
        return np.where(is_gap & is_calm, 0.0, speeds_ms)

    def _psychrometer_pressure_hpa(self, measured_hpa: Array | None) -> Array:
        """Return the pressure for the psychrometer formula in each row, and add a note that says where it is from."""
        finding = "The relative humidity was calculated from the wet-bulb temperature by Ferrel's formula"
        if measured_hpa is not None:
            is_valid = (measured_hpa >= MEASURED[PRESSURE].low) & (measured_hpa <= MEASURED[PRESSURE].high)
            if is_valid.any():
                self.notes.append(Note.info("humidity_from_wet_bulb", f"{finding}, with the measured pressure."))
                return np.where(is_valid, measured_hpa, np.median(measured_hpa[is_valid]))
        altitude_m = self.layout.altitude_m or 0.0
        self.notes.append(
            Note.info(
                "humidity_from_wet_bulb",
                f"{finding}. The file has no pressure, so the standard pressure at an altitude of {altitude_m:.0f} m "
                "was used.",
            )
        )
        return np.full(len(self.times), humidity.standard_pressure_hpa(altitude_m))

    def _utc_seconds(self) -> Array:
        """Return each row's Unix time in seconds, or NaN where it is unreadable, and store the UTC offset used.

        The offset is the user's override, or else that of the timestamps, the layout or the station, in that order.
        """
        is_strict = not self.options.table.accepts_guesses
        order = None if self.options.table.date_order == "auto" else self.options.table.date_order
        stamps = read_stamps(self.body, self.layout.stamp, order, self.layout.likely_order, may_ask_year=is_strict)
        stated = stamps.offset_h[~np.isnan(stamps.offset_h)]
        offset_h: Array | float | None = self.options.table.clock_offset_h
        if offset_h is None and stated.size:
            offset_h = np.where(np.isnan(stamps.offset_h), stated[0], stamps.offset_h)
            self.stated_offset_h = float(stated.min()) or None  # Summer time is the larger offset.
        for fallback in (self.layout.clock_offset_h, self.options.utc_offset_h):
            offset_h = fallback if offset_h is None else offset_h
        if offset_h is None and self.layout.is_local_time and is_strict:
            raise OpenQuestionError(
                f"{self.body.name} is in local time but does not state its time zone. Enter the UTC offset of the "
                "timestamps, such as -3 for Brasília.",
                "time zone",
            )
        if offset_h is None:
            self.notes.append(
                Note.warning(
                    UNCONFIRMED,
                    "The timestamps in the station file state no time zone, so UTC is assumed. A wrong time zone "
                    "shifts the readings between day and night.",
                    "If the file is in local time, enter its UTC offset.",
                )
            )
        self.offset_h = 0.0 if offset_h is None else float(np.min(offset_h))
        return stamps.seconds - HOUR_S * (0 if offset_h is None else offset_h)

    def _check_dates(self) -> None:
        """Add a note if a few rows with readings have no valid time, and raise a question if many have none."""
        has_reading = np.any([~np.isnan(numbers) for numbers in self._numbers.values()], axis=0)
        undated = np.flatnonzero(has_reading & ~self.dated)
        if self.dated.any() and not undated.size:
            return
        row = int(undated[0]) if undated.size else 0
        stamp = " ".join(self.body[column][row] for column in self.layout.stamp.values())[:60]
        if not self.dated.any() or undated.size > max(1, _MAX_UNREADABLE_SHARE * self.dated.size):
            raise OpenQuestionError(
                f"{self.body.place(row)}: '{stamp}' is not a date and time. Choose the columns that contain the "
                "date and time, "
                "or write the timestamps in the form 2024-01-31 13:00.",
                "columns",
                role="date",
            )
        self.notes.append(
            Note.info(
                "undated_rows",
                f"The reader skipped {count(undated.size, 'row')} without a readable date and time. The first is "
                f"in {self.body.place(row)}.",
            )
        )

    def _readings(self, name: str, column: Column) -> Array:
        """Return a variable's values in the file's unit, with calms, compass points and yes/no words as numbers.

        Other text becomes NaN with a note, or raises a question if it outnumbers the readings.
        """
        cells = self.body[column.index]
        numbers = self._numbers[column.index]
        unread = np.isnan(numbers) & self.dated
        if unread.any():
            unread &= ~cells.is_blank()
        if unread.any():
            meanings = [words.value_of(name, text) for text in cells.values()]
            numbers = np.where(unread, cells.spread(np.nan if value is None else value for value in meanings), numbers)
            unread &= cells.spread(value is None for value in meanings) > 0
        if unread.any():
            row = int(unread.argmax())
            header = self.layout.header.cells[column.index]
            problem = f"{self.body.place(row)}: '{cells[row][:40]}' in the column '{header[:60]}' is not a number"
            if unread.sum() > max(1, (~np.isnan(numbers)).sum()):
                raise OpenQuestionError(
                    f"{problem}. Choose the column that contains the {MEASURED[name].label.lower()}.",
                    "columns",
                    role=name,
                )
            finding = (
                f"{problem}. Unreadable cells in this column ({count(unread.sum())} in total) count as missing "
                "readings."
            )
            if name == SPEED and unread.sum() > max(1, _MAX_UNREADABLE_SPEED_SHARE * self.dated.sum()):
                self.notes.append(
                    Note.warning(
                        "unreadable_speeds",
                        f"{finding} If these cells mean a calm, the thermal rating is too high.",
                        "Replace any text that means a calm with 0, and upload the file again.",
                    )
                )
            else:
                self.notes.append(Note.info("unreadable_cells", finding))
        return self._without_codes(name, numbers)

    def _without_codes(self, name: str, numbers: Array) -> Array:
        """Return the numbers of the rows that have a valid time, with missing-value codes replaced by NaN."""
        codes = [-9999, -999, *self.layout.missing.get(name, ())]
        if name == DIRECTION:
            codes.append(_VARIABLE_DIRECTION)
        is_missing = np.any([numbers == code for code in codes], axis=0)
        return np.where(is_missing, np.nan, numbers)[self.dated]

    def _converted(self, name: str, column: Column) -> Array:
        """Return a variable in the record's unit. Radiation given as energy becomes the mean irradiance."""
        readings = self._readings(name, column)
        layout = self.layout
        if not (convert := to_record_unit(name, column.unit, layout.energy_period_s or HOUR_S)):
            raise unit_question(self.body.name, layout.header.cells[column.index], name, column.unit)
        if name != IRRADIANCE or layout.energy_period_s or not conversion(column.unit, "J/m2"):
            return convert(readings)
        periods_s = np.minimum(_intervals_s(self.times.asi8), layout.longest_period_s or np.inf)
        if (longest_s := periods_s.max()) > HOUR_S:
            self.notes.append(
                Note.info(
                    "radiation_period",
                    "The file gives solar radiation as energy. Each value was converted to irradiance over the "
                    f"interval between readings, which is up to {longest_s / HOUR_S:.3g} hours.",
                )
            )
        irradiance: Array = convert(readings) * (HOUR_S / periods_s)
        return irradiance


def unit_question(file: str, header: str, name: str, unit: str) -> OpenQuestionError:
    """Build the question that asks for the unit of the variable `name`, whose stated `unit` is empty or unknown."""
    if unit:
        problem = f"In {file}, the unit '{unit[:60]}' of the column '{header[:60]}' was not recognised."
    else:
        problem = f"In {file}, the column '{header[:60]}' does not state its unit."
    units = ", ".join(MEASURED[name].units)
    return OpenQuestionError(f"{problem} Choose one of these units: {units}.", "columns", role=name)


def _intervals_s(seconds: np.typing.NDArray[np.int64]) -> Array:
    """Return the logging interval in seconds at each row, given the rows' Unix times.

    A logger's interval can change midway. A new interval counts only if it lasts for several rows, unlike a gap.
    """
    stamps, rows = np.unique(seconds, return_inverse=True)
    steps = pd.Series(np.diff(stamps, prepend=stamps[0]), dtype=float)
    runs = (steps.diff() != 0).cumsum()
    steady = steps.where(runs.map(runs.value_counts()) >= _STEADY_ROWS)
    intervals: Array = np.asarray(steady.ffill().bfill().fillna(typical_step_s(seconds)), float)[rows]
    return intervals


def to_record_unit(name: str, unit: str, step_s: int = HOUR_S) -> Conversion | None:
    """Return the conversion from `unit` to the record's unit for the variable `name`, or None if there is none.

    Radiation given as energy is taken to be received over `step_s` seconds.
    """
    if name == IRRADIANCE and (energy := conversion(unit, "J/m2")):
        return Conversion(energy.factor / step_s)
    return conversion(unit, MEASURED[name].unit)


def typical_step_s(seconds: np.typing.NDArray[np.int64]) -> int:
    """Return the median number of seconds between distinct timestamps, or one hour if there is only one."""
    steps = np.diff(np.sort(seconds))
    return int(np.median(steps[steps > 0])) if steps.any() else HOUR_S
