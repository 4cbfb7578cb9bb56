"""This module builds the result of the Line rating study: the rating in A and MVA, and the limit that sets it."""

from dataclasses import dataclass
from functools import partial

from analysis import formatting
from analysis.capacity import tables
from analysis.capacity.inputs import CapacityInputs
from analysis.capacity.limits import CLEARANCE, Capacity, Hourly, RatingLimits, scaled
from analysis.capacity.load import RealLoading
from analysis.capacity.short import Short
from analysis.capacity.weather_notes import weather_notes
from analysis.notes import Note, Severity
from analysis.rating.assessment import hours_of, risk_curve
from analysis.rating.inputs import MONTHS, Period
from analysis.results import Estimate, KeyFigure, Summary, Table

HEADLINE = "rating"
LOADING = "loading"


@dataclass(frozen=True, eq=False)
class CapacityResult:
    """The result of the Line rating study.

    `doubt` says why the clearance limit is missing or preliminary, and is None if it was fully checked. `seasons` is a
    sentence that lists the summer months.
    """

    inputs: CapacityInputs
    limits: RatingLimits
    capacity: Capacity
    doubt: Note | None
    seasons: str
    summary: Summary
    notes: tuple[Note, ...]


def run(
    inputs: CapacityInputs, chosen: Hourly, year: Hourly, short: Short, load: RealLoading | str, doubt: Note | None
) -> CapacityResult:
    """Return the line's rating, with its figures, tables and notes.

    `chosen` holds the hours of the chosen period, and `year` those of all months. `short` is the emergency rating.
    `load` is the risk under the recorded load, or the reason why the load record cannot be used, or an empty string if
    there is no record. `doubt` says why the clearance limit is missing or preliminary.
    """
    limits = chosen.limits
    capacity = chosen.capacity()
    summer = tables.summer_of(inputs.summer_months, year)
    periods = tables.quarters(summer, year.selection.exposure)
    current_a = capacity.current_a
    figures = [
        KeyFigure(HEADLINE, "Line rating", current_a, "A", f"limited by {capacity.limited_by.lower()}", better="higher")
    ]
    if limits.voltage_kv:
        voltage = f"per circuit, at {limits.voltage_kv:g} kV"
        figures.append(
            KeyFigure("power", "Rating in MVA", scaled(current_a, limits.mva(1)), "MVA", voltage, better="higher")
        )
    if ("Summer", "Day") in periods:
        figures.append(_summer_day(year.among(periods["Summer", "Day"]).capacity(), limits))
    # If the conductor or the terminal equipment already fails the required rating, clearance cannot change that.
    rests_on_clearance = 0 < (inputs.needed_mva or 0) <= inputs.loading_limit * limits.mva(capacity.but_for_clearance_a)
    notes = [
        *_clearance_notes(limits, doubt, Severity.PRELIMINARY if rests_on_clearance else Severity.WARNING),
        *short.notes,
    ]
    notes += held_notes(limits)
    if inputs.needed_mva and limits.voltage_kv and current_a.value:
        figures.append(_loading(inputs.needed_mva / limits.mva(1), current_a, inputs.needed_mva))
    seasonal = Table(
        "seasonal_ratings", "Seasonal ratings", partial(tables.seasonal_table, periods, year, short.hourly)
    )
    if inputs.needed_mva and inputs.needed_mva <= limits.mva(current_a.value):
        notes += _worst_period_notes(inputs.needed_mva, seasonal.rows[tables.POWER].min())
    result_tables = [seasonal, Table("limits", "Rating by each limit", tables.each_limit(capacity, limits))]
    if isinstance(load, RealLoading):
        figures.append(load.figures[0])
        result_tables.append(Table("recorded_load", "Risk under the recorded load", load.table))
        notes += load.notes
    elif load:
        notes.append(
            Note.warning(
                "load_not_used",
                f"The load record could not be used, so the risk under the recorded load is not shown. {load}",
            )
        )
    if not limits.voltage_kv:
        notes.append(
            Note.warning(
                "no_voltage",
                "The rating is given in amperes only, because the line's voltage has not been entered.",
                "Enter the line's voltage to see the rating in MVA.",
                input_path="line.voltage_kv",
            )
        )
    if len(periods) < 4:
        notes.append(
            Note.warning(
                "seasons_missing",
                "The weather record has no usable hours in some seasons or times of day, so those seasonal ratings "
                "are missing.",
                "Upload at least one whole year of weather.",
            )
        )
    seasons = (
        "The seasonal ratings take the summer months as "
        f"{formatting.listing(MONTHS[month] for month in sorted(summer))}."
    )
    lowest = min(limits.thermal, key=lambda name: limits.thermal[name].temperature_c)
    title = "Share of hours over the lower temperature limit"
    curve = partial(risk_curve, chosen.samples[lowest], max(current_a.value, 1), title=title)
    summary = Summary(_sentence(chosen, capacity, doubt), tuple(figures), curve, tuple(result_tables))
    return CapacityResult(
        inputs,
        limits,
        capacity,
        doubt,
        seasons,
        summary,
        (*notes, Note.info("seasons", seasons), *weather_notes(chosen)),
    )


def held_notes(limits: RatingLimits) -> list[Note]:
    """Return a warning if the design temperature is above the conductor's maximum continuous temperature."""
    if limits.design_c >= limits.line.max_temperature_c:
        return []
    finding = (
        f"The ratings are calculated at {limits.design_c:g} °C, the conductor's maximum continuous temperature, "
        "because the design temperature is higher than the conductor can withstand."
    )
    return [Note.warning("held_to_conductor_limit", finding)]


def _worst_period_notes(needed_mva: float, least_mva: float) -> list[Note]:
    """Return a warning if the lowest seasonal rating, `least_mva`, is below the required rating."""
    if least_mva < needed_mva:
        finding = (
            f"The line reaches the required {needed_mva:g} MVA when all hours are taken together, but its rating in "
            f"the worst season and time of day is only {formatting.number(least_mva)} MVA at the same risk."
        )
        return [
            Note.warning("worst_period_lower", finding, "Check whether your rules require this rating in every season.")
        ]
    return []


def _summer_day(capacity: Capacity, limits: RatingLimits) -> KeyFigure:
    """Return the summer daytime rating as a figure, in MVA if the voltage is known and otherwise in A."""
    current_a = capacity.current_a
    cause = f"limited by {capacity.limited_by.lower()}"
    if not limits.voltage_kv:
        return KeyFigure("summer_day_rating", "Summer day rating", current_a, "A", cause, better="higher")
    detail = f"{current_a.value:.0f} A, {cause}"
    return KeyFigure(
        "summer_day_power", "Summer day rating", scaled(current_a, limits.mva(1)), "MVA", detail, better="higher"
    )


def _loading(needed_a: float, capacity_a: Estimate, needed_mva: float) -> KeyFigure:
    """Return the required current as a percentage of the rating, with its confidence interval."""
    least_a = min(capacity_a.value, 1)  # The confidence interval may reach down to 0 A.
    ends = (100 * needed_a / max(end or 0, least_a) for end in (capacity_a.high, capacity_a.low))
    loading = Estimate(100 * needed_a / capacity_a.value, next(ends), next(ends))
    return KeyFigure(LOADING, "Loading", loading, "%", f"of the rating at {needed_mva:g} MVA")


def _sentence(chosen: Hourly, capacity: Capacity, doubt: Note | None) -> str:
    """Return the study's answer: the rating, the limit that sets it, and whether clearance was checked."""
    limits = chosen.limits
    current_a = capacity.current_a.value
    period = chosen.selection.period

    def amount(amperes: float) -> str:
        if limits.voltage_kv:
            return f"{amperes:.0f} A ({formatting.number(limits.mva(amperes))} MVA)"
        return f"{amperes:.0f} A"

    when = ""
    if period != Period():
        when = f" in {hours_of(period)}"
    cause = limits.cause(capacity.limited_by)
    if current_a:
        answer = f"The line's rating is {amount(current_a)} per circuit{when}, limited by {cause}."
    else:
        answer = (
            f"The line's rating is 0 A{when}, because even with no current it exceeds the accepted risk for {cause}."
        )
    if not doubt:
        return answer
    if capacity.limited_by == CLEARANCE:
        return (
            f"{answer} The clearance limit is preliminary, and the other limits allow "
            f"{amount(capacity.but_for_clearance_a)}."
        )
    if limits.clearance:
        return f"{answer} The clearance limit is preliminary."
    return f"{answer} Ground clearance was not checked."


def _clearance_notes(limits: RatingLimits, doubt: Note | None, severity: Severity) -> list[Note]:
    """Return notes that say whether the clearance limit is preliminary, missing or below the design temperature."""
    notes = []
    if doubt and limits.clearance:
        finding = f"The rating that ground clearance allows is preliminary. {doubt.finding}"
        notes.append(Note("preliminary_clearance", severity, finding, doubt.remedy, doubt.input_path))
    elif doubt:
        finding = f"Ground clearance was not checked, so the true rating may be lower. {doubt.finding}"
        notes.append(Note("clearance_not_checked", severity, finding, doubt.remedy, doubt.input_path))
    if limits.clearance and 0 < (critical_c := limits.thermal[CLEARANCE].temperature_c) < limits.design_c:
        finding = (
            f"The lowest span reaches the required ground clearance at a conductor temperature of {critical_c:.1f} "
            "°C, which is below the design temperature."
        )
        notes.append(Note.info("clearance_governs", finding))
    return notes
