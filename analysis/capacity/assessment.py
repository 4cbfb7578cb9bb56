"""This module builds the result of the Line rating study: the rating in A and MVA, and the limit that sets it."""

from dataclasses import dataclass, replace
from functools import partial

from analysis import formatting
from analysis.capacity import basis, declared, periods, tables
from analysis.capacity.basis import BasisRating, Criteria
from analysis.capacity.inputs import CapacityInputs
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, TERMINAL, Capacity, Hourly, RatingLimits, scaled
from analysis.capacity.load import RealLoading
from analysis.capacity.short import Short, equal_rating_notes
from analysis.capacity.weather_notes import altitude_loss, weather_notes
from analysis.notes import Note, Severity
from analysis.rating.assessment import hours_of, risk_curve
from analysis.rating.inputs import MONTHS, Period
from analysis.results import Estimate, KeyFigure, Summary, Table

HEADLINE = "governing_rating"
HEADLINE_POWER = "governing_power"
LOADING = "loading"


@dataclass(frozen=True, eq=False)
class CapacityResult:
    """The result of the Line rating study.

    `governing` is the rating under the chosen basis. `doubt` says why the clearance limit is missing or preliminary,
    and is None if it was fully checked. `seasons` is a sentence that lists the summer months. `altitude_loss` is the
    share by which the rating would fall if the heat balance allowed for thin air.
    """

    inputs: CapacityInputs
    declared_a: float | None
    limits: RatingLimits
    governing: BasisRating
    doubt: Note | None
    seasons: str
    summary: Summary
    notes: tuple[Note, ...]
    altitude_loss: float

    @property
    def needed_a(self) -> float | None:
        """The rating that carries the required power at the maximum loading, or None if none is required."""
        if not self.inputs.needed_mva or not self.limits.voltage_kv:
            return None
        return self.inputs.needed_mva / self.inputs.loading_limit / self.limits.mva(1)

    @property
    def capacity(self) -> Capacity:
        """The current that each limit allows under the chosen basis."""
        return self.governing.capacity

    @property
    def emergency(self) -> str:
        """The sentences that say how the emergency ratings were calculated, and why any equal the normal ratings."""
        codes = ("emergency_method", "no_emergency_factor", "emergency_equals_normal")
        return " ".join(note.finding for note in self.notes if note.code in codes)


def run(
    inputs: CapacityInputs,
    criteria: Criteria,
    declared_a: float | None,
    chosen: Hourly,
    year: Hourly,
    short: Short,
    load: RealLoading | str,
    doubt: Note | None,
) -> CapacityResult:
    """Return the line's rating under the chosen basis, with its figures, tables and notes.

    `chosen` holds the hours of the chosen period, and `year` those of all months. `short` is the emergency rating.
    `load` is the risk under the recorded load, or the reason why the load record cannot be used, or an empty string if
    there is no record. `doubt` says why the clearance limit is missing or preliminary.
    """
    limits = year.limits
    rated = chosen if criteria.basis == "annual" else year
    governing = basis.rate(criteria, rated, with_intervals=True)
    annual = governing.capacity if criteria.basis == "annual" else chosen.capacity()
    summer = periods.summer_of(inputs.summer_months, year.selection.exposure)
    quarters = periods.quarters(summer, year.selection.exposure)

    # Programs read the figures by position, so the annual rating comes first and newer figures come last.
    figures = _rating_figures(("rating", "power"), "Annual rating", "Annual rating in MVA", annual, limits)
    if ("Summer", "Day") in quarters:
        figures.append(_summer_day(year.among(quarters["Summer", "Day"]).capacity(), limits))
    if inputs.needed_mva and limits.voltage_kv and governing.current_a:
        figures.append(_loading(inputs.needed_mva / limits.mva(1), governing.capacity.current_a, inputs.needed_mva))
    result_tables = [
        Table("seasonal_ratings", "Seasonal ratings", partial(tables.seasonal_table, quarters, year, short.hourly)),
        Table("limits", "Annual rating by each limit", tables.each_limit(annual, limits)),
    ]
    if isinstance(load, RealLoading):
        figures.append(load.figures[0])
        result_tables.append(Table("recorded_load", "Risk under the recorded load", load.table))
    leading = (HEADLINE, HEADLINE_POWER)
    figures += _rating_figures(leading, "Line rating", "Rating in MVA", governing.capacity, limits)
    if declared_a:
        figures.append(declared.risk_figure(declared_a, governing, year))
    result_tables.append(Table("bases", "Rating by each basis", partial(tables.by_basis, criteria, declared_a, year)))
    repeats = {"rating", "power"}
    if not _adds_summer_day(governing):
        repeats |= {"summer_day_rating", "summer_day_power"}
    if not governing.current_a:
        repeats.add("declared_risk")  # No current is safe, however seldom the declared one overheats the conductor.

    # If the conductor or the terminal equipment already fails the required rating, clearance cannot change that.
    allowed_mva = inputs.loading_limit * limits.mva(governing.capacity.but_for_clearance_a)
    rests_on_clearance = 0 < (inputs.needed_mva or 0) <= allowed_mva
    seasons = (
        "The seasonal ratings take the summer months as "
        f"{formatting.listing(MONTHS[month] for month in sorted(summer))}."
    )
    loss = altitude_loss(criteria, rated, governing.current_a)
    notes = (
        *_clearance_notes(limits, doubt, Severity.PRELIMINARY if rests_on_clearance else Severity.WARNING),
        *declared.notes(declared_a, governing),
        *short.notes,
        *equal_rating_notes(short, year, quarters),
        *held_notes(limits),
        *_worst_period_notes(inputs.needed_mva, criteria, governing, year),
        *_interval_notes(governing),
        *_load_notes(load),
        *_missing_data_notes(limits, len(quarters)),
        Note.info("seasons", seasons),
        *weather_notes(criteria, rated, governing.capacity.current_a, loss),
    )
    lowest = min(limits.thermal, key=lambda name: limits.thermal[name].temperature_c)
    title = "Share of hours over the lower temperature limit"
    curve = partial(risk_curve, chosen.samples[lowest], max(annual.current_a.value, 1), title=title)
    sentence = _sentence(criteria, governing, limits, doubt)
    summary = Summary(sentence, tuple(figures), curve, tuple(result_tables), frozenset(repeats), leading)
    return CapacityResult(inputs, declared_a, limits, governing, doubt, seasons, summary, notes, loss)


def _adds_summer_day(governing: BasisRating) -> bool:
    """Return whether the summer day's rating belongs beside this rating: it has the same risks, and does not govern."""
    if governing.basis not in ("annual", "worst_period") or governing.deciding is None:
        return False
    return governing.deciding.period != ("Summer", "Day")


def _rating_figures(
    keys: tuple[str, str], label: str, power_label: str, capacity: Capacity, limits: RatingLimits
) -> list[KeyFigure]:
    """Return a rating as a figure in A, followed by one in MVA if the voltage is known."""
    current_a = capacity.current_a
    figures = [KeyFigure(keys[0], label, current_a, "A", f"limited by {capacity.limited_by.lower()}", better="higher")]
    if limits.voltage_kv:
        voltage = f"per circuit, at {limits.voltage_kv:g} kV"
        power_mva = scaled(current_a, limits.mva(1))
        figures.append(KeyFigure(keys[1], power_label, power_mva, "MVA", voltage, better="higher"))
    return figures


def _load_notes(load: RealLoading | str) -> tuple[Note, ...]:
    """Return the notes on the recorded load, or a warning with the reason why the load record cannot be used."""
    if isinstance(load, RealLoading):
        return load.notes
    if not load:
        return ()
    finding = f"The load record could not be used, so the risk under the recorded load is not shown. {load}"
    return (Note.warning("load_not_used", finding),)


def _missing_data_notes(limits: RatingLimits, periods_rated: int) -> list[Note]:
    """Return warnings if the line has no voltage, or if the weather lacks one of the four seasonal periods."""
    notes = []
    if not limits.voltage_kv:
        notes.append(
            Note.warning(
                "no_voltage",
                "The rating is given in amperes only, because the line's voltage has not been entered.",
                "Enter the line's voltage to see the rating in MVA.",
                input_path="line.voltage_kv",
            )
        )
    if periods_rated < 4:
        notes.append(
            Note.warning(
                "seasons_missing",
                "The weather record has no usable hours in some seasons or times of day, so those seasonal ratings "
                "are missing. The line's worst period may be among them.",
                "Upload at least one whole year of weather.",
            )
        )
    return notes


def held_notes(limits: RatingLimits) -> list[Note]:
    """Return a warning if the design temperature is above the conductor's maximum continuous temperature."""
    if limits.design_c >= limits.line.max_temperature_c:
        return []
    finding = (
        f"The ratings are calculated at {limits.design_c:g} °C, the conductor's maximum continuous temperature, "
        "because the design temperature is higher than the conductor can withstand."
    )
    return [Note.warning("held_to_conductor_limit", finding)]


def _worst_period_notes(
    needed_mva: float | None, criteria: Criteria, governing: BasisRating, year: Hourly
) -> list[Note]:
    """Return a warning if the annual rating reaches the required rating and the worst seasonal period does not."""
    limits = year.limits
    if criteria.basis != "annual" or not needed_mva or not needed_mva <= limits.mva(governing.current_a):
        return []
    worst_mva = limits.mva(basis.governing_rating_a(replace(criteria, basis="worst_period"), year))
    if worst_mva >= needed_mva:
        return []
    warning = Note.warning(
        "worst_period_lower",
        f"The line reaches the required {needed_mva:g} MVA when all hours are taken together, but its rating in the "
        f"worst season and time of day is only {formatting.rating(worst_mva)} MVA at the same risk.",
        "If your rules require this rating in every season, choose the worst seasonal period as the rating basis.",
        input_path="capacity.basis",
    )
    return [warning]


def _interval_notes(governing: BasisRating) -> list[Note]:
    """Return a note on why the worst period's confidence interval can differ from its row in the seasonal table."""
    if governing.basis != "worst_period" or not governing.current_a or governing.capacity.limited_by == TERMINAL:
        return []
    finding = (
        "The lower and upper confidence limits of the line's rating are each the lowest among the seasonal periods, "
        "because another period could turn out to be the worst. They can therefore be lower than the limits of the "
        "worst period in the table of seasonal ratings."
    )
    return [Note.info("worst_period_interval", finding)]


def _summer_day(capacity: Capacity, limits: RatingLimits) -> KeyFigure:
    """Return the summer daytime rating as a figure, in MVA if the voltage is known and otherwise in A."""
    current_a = capacity.current_a
    cause = f"limited by {capacity.limited_by.lower()}"
    if not limits.voltage_kv:
        return KeyFigure("summer_day_rating", "Summer day rating", current_a, "A", cause, better="higher")
    detail = f"{formatting.rating(current_a.value)} A, {cause}"
    return KeyFigure(
        "summer_day_power", "Summer day rating", scaled(current_a, limits.mva(1)), "MVA", detail, better="higher"
    )


def _loading(needed_a: float, capacity_a: Estimate, needed_mva: float) -> KeyFigure:
    """Return the required current as a percentage of the rating, with its confidence interval."""
    percentage = 100 * needed_a / capacity_a.value
    detail = f"of the rating, when carrying {needed_mva:g} MVA"
    if capacity_a.low is None:
        return KeyFigure(LOADING, "Loading", Estimate(percentage), "%", detail)
    least_a = min(capacity_a.value, 1)  # The confidence interval may reach down to 0 A.
    ends = (100 * needed_a / max(end or 0, least_a) for end in (capacity_a.high, capacity_a.low))
    return KeyFigure(LOADING, "Loading", Estimate(percentage, next(ends), next(ends)), "%", detail)


def _sentence(criteria: Criteria, governing: BasisRating, limits: RatingLimits, doubt: Note | None) -> str:
    """Return the study's answer: the rating and its basis, the limit that sets it, and any doubt about clearance."""
    capacity = governing.capacity
    cause = limits.cause(capacity.limited_by)
    if criteria.basis == "nbr5422" and capacity.limited_by == TEMPERATURE and governing.deciding:
        cause = f"the conductor temperature of {governing.deciding.limit.temperature_c:g} °C"
    subject = _subject(criteria, governing)
    if governing.current_a:
        answer = f"{subject} is {limits.amount(governing.current_a)} per circuit, limited by {cause}."
    else:
        answer = f"{subject} is 0 A, because {_why_zero(capacity.limited_by, limits, cause)}."
    if not doubt:
        return answer
    if capacity.limited_by == CLEARANCE:
        return (
            f"{answer} The clearance limit is preliminary, and the other limits allow "
            f"{limits.amount(capacity.but_for_clearance_a)}."
        )
    if limits.clearance:
        return f"{answer} The clearance limit is preliminary."
    return f"{answer} Ground clearance was not checked."


def _why_zero(limited_by: str, limits: RatingLimits, cause: str) -> str:
    """Return the clause that says which limit the line violates even with no current."""
    if limited_by == CLEARANCE and limits.clearance:
        return f"{limits.clearance.span_name} violates its required clearance even with no current"
    return f"even with no current the sun and the air heat the line above {cause}"


def _subject(criteria: Criteria, governing: BasisRating) -> str:
    """Return the start of the answer, which names the rating's basis."""
    if criteria.basis == "deterministic":
        static = criteria.static
        return f"The line's deterministic rating, at {static.air_temperature_c:g} °C and {static.wind_speed_ms:g} m/s,"
    if criteria.basis == "nbr5422":
        return "The line's rating in the nominal regime of NBR 5422"
    if criteria.basis == "worst_period":
        period = governing.deciding and governing.deciding.period
        if not period or governing.capacity.limited_by == TERMINAL:
            return "The line's rating in every seasonal period"
        return f"The line's rating in its worst period, the {periods.name_of(period)},"
    if criteria.period != Period():
        return f"The line's rating in {hours_of(criteria.period)}"
    return "The line's annual rating"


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
