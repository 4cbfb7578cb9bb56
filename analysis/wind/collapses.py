"""This module turns recorded tower collapses into rates that can be compared with the prediction."""

import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources

import pandas as pd
from scipy import special

from analysis import formatting
from analysis.errors import InputError
from analysis.results import Estimate, labelled
from analysis.tables.dates import DAY_S, parse_day, seconds_of
from analysis.wind.inputs import Collapse, Observed

# Menezes 1988, Table 5.2: the structures that each utility had in 1984.
_FLEETS = {"CEEE": 31_000, "CEMIG": 46_800, "CESP": 42_500, "COPEL": 13_400, "ELETROPAULO": 7_200}
GROUPINGS = ("Utility", "Voltage (kV)", "Structure type")


@dataclass(frozen=True, eq=False)
class CollapseRecord:
    """Recorded collapses. `rates` holds events per year, scaled to the number of towers of the line."""

    events: pd.DataFrame
    rates: pd.DataFrame
    is_published: bool

    def grouped(self, by: str) -> pd.DataFrame:
        """Count the events and the fallen structures for each value of the column `by`, most events first."""
        labels = self.events[by].map(_group_label)
        structures = self.events["Structures"].groupby(labels)
        counted = pd.DataFrame({"Events": structures.size(), "Structures": structures.sum()})
        return counted.sort_values("Events", ascending=False).reset_index()

    def verdict(self, predicted_per_year: float) -> str:
        """Return a sentence that says whether the predicted rate is above, within or below the observed range."""
        low = self.rates["Low"].min()
        high = self.rates["High"].max()
        if predicted_per_year > high:
            place = "above"
        elif predicted_per_year < low:
            place = "below"
        else:
            place = "within"
        observed = "your record's 95 % confidence interval"
        if self.is_published:
            observed = "the range that five Brazilian utilities observed"
        span = f"{formatting.number(low)} to {formatting.number(high)}"
        return (
            f"The predicted rate of {formatting.number(predicted_per_year)} collapses per year is {place} "
            f"{observed} ({span} per year)."
        )


def _group_label(value: str | float) -> str:
    """Return a cell's value as the name of a group."""
    if pd.isna(value) or value == "":
        return "not stated"
    if isinstance(value, str):
        return value
    return f"{value:g}"


def poisson_interval(events: int) -> tuple[float, float]:
    """Return the exact 95 % confidence interval of the mean of a Poisson count (Garwood 1936)."""
    low = 0.0
    if events:
        low = float(special.gammaincinv(events, 0.025))
    return low, float(special.gammainccinv(events + 1, 0.025))


def yearly_rates(annual: Estimate) -> tuple[float, float, float]:
    """Convert an annual probability and its lower and upper confidence limits to Poisson rates per year."""
    rate, low, high = (-math.log1p(-min(p or 0, 1 - 1e-12)) for p in (annual.value, annual.low, annual.high))
    return rate, low, high


def storms(collapses: Sequence[Collapse]) -> int:
    """Return the number of storms behind these collapses. Rows with the same full date belong to one storm."""
    days = set()
    undated = 0
    for collapse in collapses:
        times_s = _possible_times_s(collapse.date)
        if times_s and not _is_bare_year(collapse.date):
            days.add(times_s[0] // DAY_S)
        else:
            undated += 1
    return len(days) + undated


def years_apart(collapses: Sequence[Collapse]) -> float:
    """Return the least number of years that the dates allow between the first collapse and the last."""
    dated = [times_s for collapse in collapses if (times_s := _possible_times_s(collapse.date))]
    if not dated:
        return 0.0
    return (max(map(min, dated)) - min(map(max, dated))) / (365.25 * DAY_S)


def from_dates(text: str, known: Sequence[Collapse] = ()) -> tuple[Collapse, ...]:
    """Return a collapse for each date in a list such as `2016; 16/01/2024`, reusing `known` rows with that date."""
    unused = list(known)
    rows = []
    for date in filter(None, (part.strip() for part in re.split(r";|(?<=\d{4}),", text))):
        row = next((row for row in unused if row.date == date), None)
        if row is not None:
            unused.remove(row)
        elif not _possible_times_s(date):
            raise InputError(
                f"'{date[:30]}' is not a year or a date. Separate the dates with semicolons, as in 2009; 28/03/2021."
            )
        rows.append(row or Collapse(date=date))
    return tuple(rows)


def record(observed: Observed, line_towers: int) -> CollapseRecord:
    """Return the user's record of collapses, or the published one if there is none, scaled to `line_towers`."""
    is_published = not observed.collapses and not observed.had_none
    events = _events(_published() if is_published else observed.collapses)
    if is_published:
        # The source gives no period, so each is taken from the utility's first accident to its last.
        years = events["Date"].str[:4].astype(int).groupby(events["Utility"])
        fleets = [
            (name, len(years.get_group(name)), towers, float(years.max()[name] - years.min()[name] + 1))
            for name, towers in _FLEETS.items()
        ]
    else:
        fleets = [("Your record", storms(observed.collapses), observed.towers or line_towers, observed.years)]
    rows = [
        (
            name,
            count,
            towers,
            period,
            *(collapses * line_towers / (towers * period) for collapses in (count, *poisson_interval(count))),
        )
        for name, count, towers, period in fleets
    ]
    return CollapseRecord(
        events, pd.DataFrame(rows, columns=["Record", "Events", "Towers", "Years", "Rate", "Low", "High"]), is_published
    )


@cache
def utilities_rate() -> float:
    """Return the observed collapses per tower per year, over all five published utilities."""
    rates = record(Observed(), 1).rates
    return float(rates["Events"].sum() / (rates["Towers"] * rates["Years"]).sum())


def _published() -> list[Collapse]:
    """Read the collapses of Menezes 1988, Table 5.1, with their dates as printed."""
    lines = resources.files(__package__).joinpath("accidents.csv").read_text(encoding="utf-8").splitlines()
    return [Collapse.model_validate(row) for row in csv.DictReader(lines)]


def _events(collapses: Sequence[Collapse]) -> pd.DataFrame:
    """Tabulate the collapses, with a column that flags doubtful dates."""
    rows = [(c.date, _doubt(c), c.line, c.utility, c.voltage_kv, c.material, c.structures) for c in collapses]
    events = pd.DataFrame(rows, columns=["Date", "Doubt", "Line", *GROUPINGS, "Structures"])
    events.attrs["decimals"] = {"Voltage (kV)": 0}
    return labelled(events, {"Doubt": "Problem with the date", "Before service": "Before the line entered service"})


def _doubt(collapse: Collapse) -> str:
    """Return what is wrong with the date of a collapse, or an empty string. The event counts in either case."""
    if not (fell := _possible_times_s(collapse.date)):
        return "No such date"
    if max(fell) < min(_possible_times_s(collapse.in_service), default=-math.inf):
        return "Before service"
    return ""


def _possible_times_s(text: str) -> list[float]:
    """Return the times that a date may mean: both ends of a bare year, or its day-first and month-first readings."""
    times_s = parse_day(text)
    if _is_bare_year(text):
        times_s = seconds_of(int(text), 1, 1), seconds_of(int(text), 12, 31)
    return [time_s for time_s in times_s if not math.isnan(time_s)]


def _is_bare_year(text: str) -> bool:
    """Return whether a date is only a year, such as 2021."""
    return len(text) == len("2021") and text.isdecimal()
