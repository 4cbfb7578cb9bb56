"""Collapses on record, as a rate to set against the prediction."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources

import pandas as pd
from scipy import stats

from analysis import formatting
from analysis.results import Estimate, labelled
from analysis.tables.dates import parse_day, seconds_of
from analysis.wind.inputs import Collapse, Observed

# Menezes 1988, Table 5.2: the structures that each utility had in 1984.
_FLEETS = {"CEEE": 31_000, "CEMIG": 46_800, "CESP": 42_500, "COPEL": 13_400, "ELETROPAULO": 7_200}
GROUPINGS = ("Utility", "Voltage (kV)", "Structure type")


@dataclass(frozen=True, eq=False)
class CollapseRecord:
    """`rates` are events a year on as many towers as the line has."""

    events: pd.DataFrame
    rates: pd.DataFrame
    is_published: bool

    def grouped(self, by: str) -> pd.DataFrame:
        labels = self.events[by].map(
            lambda label: (
                "not stated" if pd.isna(label) or label == "" else f"{label:g}" if isinstance(label, float) else label
            )
        )
        structures = self.events["Structures"].groupby(labels)
        counted = pd.DataFrame({"Events": structures.size(), "Structures": structures.sum()})
        return counted.sort_values("Events", ascending=False).reset_index()

    def verdict(self, predicted_per_year: float) -> str:
        low, high = self.rates["Low"].min(), self.rates["High"].max()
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


def poisson_interval(events: int) -> tuple[float, float]:
    """The exact 95 % interval of a count's mean (Garwood 1936)."""
    return float(stats.gamma.ppf(0.025, events)) if events else 0.0, float(stats.gamma.isf(0.025, events + 1))


def yearly_rates(annual: Estimate) -> tuple[float, float, float]:
    """The Poisson rates that give this yearly probability and the ends of its band."""
    rate, low, high = (-math.log1p(-min(p or 0, 1 - 1e-12)) for p in (annual.value, annual.low, annual.high))
    return rate, low, high


def record(observed: Observed, line_towers: int) -> CollapseRecord:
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
        fleets = [("Your record", len(events), observed.towers or line_towers, observed.years)]
    rows = [
        (
            name,
            count,
            towers,
            period,
            *(each * line_towers / (towers * period) for each in (count, *poisson_interval(count))),
        )
        for name, count, towers, period in fleets
    ]
    return CollapseRecord(
        events, pd.DataFrame(rows, columns=["Record", "Events", "Towers", "Years", "Rate", "Low", "High"]), is_published
    )


@cache
def utilities_rate() -> float:
    """Collapses a year for each tower, over all the published fleets."""
    rates = record(Observed(), 1).rates
    return float(rates["Events"].sum() / (rates["Towers"] * rates["Years"]).sum())


def _published() -> list[Collapse]:
    """Table 5.1, with its dates as printed."""
    lines = resources.files(__package__).joinpath("accidents.csv").read_text(encoding="utf-8").splitlines()
    return [Collapse.model_validate(row) for row in csv.DictReader(lines)]


def _events(collapses: Sequence[Collapse]) -> pd.DataFrame:
    rows = [(c.date, _doubt(c), c.line, c.utility, c.voltage_kv, c.material, c.structures) for c in collapses]
    events = pd.DataFrame(rows, columns=["Date", "Doubt", "Line", *GROUPINGS, "Structures"])
    events.attrs["decimals"] = {"Voltage (kV)": 0}
    return labelled(events, {"Doubt": "Problem with the date", "Before service": "Before the line entered service"})


def _doubt(collapse: Collapse) -> str:
    """Such an event still counts; only its date is in doubt."""
    if not (fell := _possible_times_s(collapse.date)):
        return "No such date"
    return "Before service" if max(fell) < min(_possible_times_s(collapse.in_service), default=-math.inf) else ""


def _possible_times_s(text: str) -> list[float]:
    """The two ends of a bare year, or a date read day first and month first."""
    if len(text) == len("2021") and text.isdecimal():
        times_s = seconds_of(int(text), 1, 1), seconds_of(int(text), 12, 31)
    else:
        times_s = parse_day(text)
    return [time_s for time_s in times_s if not math.isnan(time_s)]
