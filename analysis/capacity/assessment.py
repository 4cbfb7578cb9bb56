"""The study's answer: the current and the MVA that meet every limit, and what limits them."""

from dataclasses import dataclass
from functools import partial

from analysis import formatting
from analysis.capacity import tables
from analysis.capacity.inputs import CapacityInputs
from analysis.capacity.limits import CLEARANCE, Capacity, Hourly, RatingLimits, scaled
from analysis.capacity.load import RealLoading
from analysis.capacity.short import Short
from analysis.notes import Note, Severity
from analysis.rating.assessment import hours_of, risk_curve
from analysis.rating.inputs import MONTHS, Period
from analysis.results import Estimate, KeyFigure, Summary, Table

HEADLINE = "rating"
LOADING = "loading"


@dataclass(frozen=True, eq=False)
class CapacityResult:
    """`doubt` says why the clearance is missing or only indicative, and is empty where it was assessed."""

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
    """`chosen` has the hours of the rating study's period. `load` may be the reason why a record cannot be used."""
    limits, capacity = chosen.limits, chosen.capacity()
    summer = tables.summer_of(inputs.summer_months, year)
    periods = tables.quarters(summer, year.selection.exposure)
    current_a = capacity.current_a
    figures = [KeyFigure(HEADLINE, "Capacity", current_a, "A", f"by {capacity.limited_by.lower()}", better="higher")]
    if limits.voltage_kv:
        at = f"a circuit, at {limits.voltage_kv:g} kV"
        figures.append(KeyFigure("power", "Power", scaled(current_a, limits.mva(1)), "MVA", at, better="higher"))
    if ("Summer", "Day") in periods:
        figures.append(_summer_day(year.among(periods["Summer", "Day"]).capacity(), limits))
    # Too little for the conductor or the terminals is too little, whatever the clearance.
    rests_on_clearance = 0 < (inputs.needed_mva or 0) <= inputs.loading_limit * limits.mva(capacity.but_for_clearance_a)
    notes = [
        *_clearance_notes(limits, doubt, Severity.PRELIMINARY if rests_on_clearance else Severity.WARNING),
        *short.notes,
    ]
    notes += held_notes(limits)
    if inputs.needed_mva and limits.voltage_kv and current_a.value:
        figures.append(_loading(inputs.needed_mva / limits.mva(1), current_a, inputs.needed_mva))
    seasonal = Table("seasonal_ratings", "Capacities", partial(tables.eight, periods, year, short.hourly))
    if inputs.needed_mva and inputs.needed_mva <= limits.mva(current_a.value):
        notes += _worst_period_notes(inputs.needed_mva, seasonal.rows[tables.POWER].min())
    found = [seasonal, Table("limits", "Limits", tables.each_limit(capacity, limits))]
    if isinstance(load, RealLoading):
        figures.append(load.figures[0])
        found.append(Table("recorded_load", "Real loading", load.table))
        notes += load.notes
    elif load:
        notes.append(Note.warning("load_not_used", f"The load record is not used. {load}"))
    if not limits.voltage_kv:
        notes.append(
            Note.warning(
                "no_voltage", "There is no MVA without the voltage.", "Enter the voltage.", input_path="line.voltage_kv"
            )
        )
    if len(periods) < 4:
        notes.append(
            Note.warning(
                "seasons_missing",
                "The record has no hour in some seasons, so they have no capacity.",
                "Load a whole year.",
            )
        )
    seasons = f"Summer is {formatting.listing(MONTHS[month] for month in sorted(summer))}."
    lowest = min(limits.thermal, key=lambda name: limits.thermal[name].temperature_c)
    title = "Share of hours over the lower temperature limit"
    curve = partial(risk_curve, chosen.samples[lowest], max(current_a.value, 1), title=title)
    summary = Summary(_sentence(chosen, capacity, doubt), tuple(figures), curve, tuple(found))
    return CapacityResult(
        inputs,
        limits,
        capacity,
        doubt,
        seasons,
        summary,
        (*notes, Note.info("seasons", seasons), *chosen.selection.notes),
    )


def held_notes(limits: RatingLimits) -> list[Note]:
    note = Note.warning(
        "held_to_conductor_limit",
        f"The capacities are held to the {limits.design_c:g} °C that the conductor stands continuously.",
    )
    return [note] * (limits.design_c < limits.line.max_temperature_c)


def _worst_period_notes(needed_mva: float, least_mva: float) -> list[Note]:
    note = Note.warning(
        "worst_period_lower",
        f"The {needed_mva:g} MVA are judged over all hours together. The worst season and time of day, "
        f"held to the same risk by itself, allows {formatting.number(least_mva)} MVA.",
    )
    return [note] if least_mva < needed_mva else []


def _summer_day(capacity: Capacity, limits: RatingLimits) -> KeyFigure:
    current_a, cause = capacity.current_a, f"by {capacity.limited_by.lower()}"
    if not limits.voltage_kv:
        return KeyFigure("summer_day_rating", "Summer day", current_a, "A", cause, better="higher")
    detail = f"{current_a.value:.0f} A, {cause}"
    return KeyFigure(
        "summer_day_power", "Summer day's power", scaled(current_a, limits.mva(1)), "MVA", detail, better="higher"
    )


def _loading(needed_a: float, capacity_a: Estimate, needed_mva: float) -> KeyFigure:
    least_a = min(capacity_a.value, 1)  # A band may reach down to no current at all.
    ends = (100 * needed_a / max(end or 0, least_a) for end in (capacity_a.high, capacity_a.low))
    loading = Estimate(100 * needed_a / capacity_a.value, next(ends), next(ends))
    return KeyFigure(LOADING, "Loading", loading, "%", f"of capacity at {needed_mva:g} MVA")


def _sentence(chosen: Hourly, capacity: Capacity, doubt: Note | None) -> str:
    limits, current_a, period = chosen.limits, capacity.current_a.value, chosen.selection.period

    def amount(amperes: float) -> str:
        return f"{amperes:.0f} A" + f", or {formatting.number(limits.mva(amperes))} MVA" * bool(limits.voltage_kv)

    when, cause = "" if period == Period() else f" in {hours_of(period)}", limits.cause(capacity.limited_by)
    answer = f"A circuit can carry {amount(current_a)}{when}, limited by {cause}."
    if not current_a:
        answer = f"No current keeps {cause} within its accepted risk{when}."
    if not doubt:
        return answer
    if capacity.limited_by == CLEARANCE:
        return f"{answer} That is only indicative: the other limits allow {amount(capacity.but_for_clearance_a)}."
    return f"{answer} Clearance {'is only indicative' if limits.clearance else 'was not assessed'}."


def _clearance_notes(limits: RatingLimits, doubt: Note | None, severity: Severity) -> list[Note]:
    notes = []
    if doubt and limits.clearance:
        finding = f"The clearance limit is only indicative. {doubt.finding}"
        notes.append(Note("preliminary_clearance", severity, finding, doubt.remedy, doubt.input_path))
    elif doubt:
        finding = f"Clearance was not assessed, and may allow less. {doubt.finding}"
        notes.append(Note("clearance_not_checked", severity, finding, doubt.remedy, doubt.input_path))
    if limits.clearance and 0 < (critical_c := limits.thermal[CLEARANCE].temperature_c) < limits.design_c:
        finding = f"Clearance runs out at {critical_c:.1f} °C, below the design temperature."
        notes.append(Note.info("clearance_governs", finding))
    return notes
