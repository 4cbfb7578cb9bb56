"""The Line rating study combines the hourly ampacities, the ground clearance and the terminal equipment."""

from collections.abc import Callable, Iterator

import pandas as pd

from analysis.capacity import assessment, basis, declared, limits, load, required, short, tables
from analysis.checks import Check
from analysis.errors import InputError
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.notes import Note, Severity
from analysis.rating.inputs import Period
from analysis.rating.seasonal import SeasonalRatings
from analysis.results import StudyResult
from analysis.sag.limits import rate_hours
from analysis.scenario import routing
from analysis.scenario.scenario import Scenario
from analysis.studies import outcomes, rating, sag
from analysis.studies.clearance import clearance as clearance
from analysis.studies.clearance import unchecked_span_notes
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study, Target

_TARGET = Target(
    "loading",
    "Required rating",
    assessment.LOADING,
    "capacity.loading_limit",
    "%",
    scale=100,
    asked_by="capacity.needed_mva",
    explain=required.explained,
)
_SAG_LIMITS = "Sag-tension limits"
# Programs read the sheets by name, so the names do not follow the tables' labels.
_SHEET_NAMES = {"seasonal_ratings": "Capacities", "limits": "Limits", "recorded_load": "Real loading", "bases": "Bases"}


def long_duration(evaluation: Evaluation, period: Period | None = None) -> limits.Hourly:
    """Return the hourly ampacities for the normal rating, in `period` or else in the period that the user chose."""
    scenario = evaluation.scenario
    line = evaluation.scenario.line
    phase = line.subset("conductor_choice", "bundle")
    hours = rating.selection(evaluation, period)
    facts = line.subset(*limits.LINE_FIELDS), scenario.rating.risk, clearance(evaluation)[0]
    line_limits = evaluation.step(limits.RatingLimits, *facts, line.terminal_limit_a, line.voltage_kv)
    rated = (evaluation.step(rate_hours, phase, hours, limit.temperature_c) for limit in line_limits.thermal.values())
    return evaluation.step(limits.steady, line_limits, *rated)


def short_duration(evaluation: Evaluation) -> short.Short:
    """Return the hourly ampacities for the emergency rating over the whole year, by the chosen method."""
    scenario = evaluation.scenario
    year = long_duration(evaluation, Period())
    if scenario.capacity.short_by == "factor":
        return evaluation.step(short.by_factor, scenario.capacity.factor, year)
    return evaluation.step(short.by_transient, scenario.rating.emergency, year)


def criteria(evaluation: Evaluation) -> basis.Criteria:
    """Return the chosen rating basis, with the inputs that define each basis."""
    scenario = evaluation.scenario
    capacity_inputs = scenario.capacity.restricted_to(("basis", "summer_months", "regimes"))
    rating_inputs = scenario.rating.restricted_to(("period", "static", "emergency.temperature_c"))
    return evaluation.step(basis.Criteria.of, capacity_inputs, rating_inputs)


def governing_rating_a(evaluation: Evaluation) -> float:
    """Return the rating in A under the chosen basis and within all limits, without running the rest of the study."""
    return basis.governing_rating_a(criteria(evaluation), long_duration(evaluation, Period()))


def real_loading(evaluation: Evaluation) -> load.RealLoading:
    """Return the risk of exceeding each limit under the recorded load."""
    return evaluation.step(load.real_loading, evaluation.scenario.capacity.load, long_duration(evaluation))


def evaluate(evaluation: Evaluation) -> assessment.CapacityResult:
    """Run the Line rating study. A load record that cannot be used gives a warning, not an error."""
    inputs = evaluation.scenario.capacity
    declared_a = evaluation.scenario.line.declared_rating_a
    hours = long_duration(evaluation), long_duration(evaluation, Period()), short_duration(evaluation)
    loading: load.RealLoading | str
    try:
        loading = real_loading(evaluation) if inputs.load.readings else ""
    except InputError as refusal:
        loading = str(refusal)
    return evaluation.step(
        assessment.run, inputs, criteria(evaluation), declared_a, *hours, loading, clearance(evaluation)[1]
    )


def reconciliation(evaluation: Evaluation) -> declared.Reconciliation:
    """Return the steps from the declared rating, through the deterministic one, to the line's rating."""
    line = routing.line_for_weather(evaluation.scenario)
    straight_deg = line.azimuth_deg if line.has_shape else None
    year = long_duration(evaluation, Period())
    return evaluation.step(declared.reconcile, line.declared_rating_a, criteria(evaluation), straight_deg, year)


def by_period(evaluation: Evaluation) -> SeasonalRatings:
    """Return the ratings by month or season, by day and by night."""
    inputs = evaluation.scenario.rating
    return evaluation.step(tables.by_period, inputs.table, inputs.static, long_duration(evaluation, Period()))


def month_by_hour(evaluation: Evaluation) -> pd.DataFrame:
    """Return the rating for each month and hour of the day, in A."""
    return evaluation.step(tables.month_by_hour, long_duration(evaluation, Period()))


def regimes(evaluation: Evaluation) -> pd.DataFrame:
    """Return the ratings of the operating regimes of NBR 5422:2024."""
    scenario = evaluation.scenario
    year = long_duration(evaluation, Period())
    return evaluation.step(tables.regimes, scenario.capacity.regimes, scenario.rating.emergency.temperature_c, year)


def by_duration(evaluation: Evaluation) -> pd.DataFrame:
    """Return the continuous rating and the emergency ratings for several durations."""
    scenario = evaluation.scenario
    year = long_duration(evaluation, Period())
    return evaluation.step(tables.by_duration, scenario.rating.emergency, scenario.capacity.factor, year)


def by_air_temperature(evaluation: Evaluation) -> pd.DataFrame:
    """Return the ratings at each air temperature, in the deterministic wind and sun."""
    steps = evaluation.scenario.capacity.air_steps
    static = evaluation.scenario.rating.static
    return evaluation.step(tables.by_air_temperature, steps, static, short_duration(evaluation))


TABLES: dict[str, Callable[[Evaluation], pd.DataFrame]] = {
    "By period": lambda evaluation: by_period(evaluation).rows,
    "Month by hour (A)": lambda evaluation: month_by_hour(evaluation).reset_index(names="Month"),
    "NBR 5422 regimes": regimes,
    "Short duration": by_duration,
    "By air temperature": by_air_temperature,
    "Reconciliation": lambda evaluation: reconciliation(evaluation).table(),
}


def handed_in(evaluation: Evaluation) -> dict[str, pd.DataFrame]:
    """Return every table of ratings, under the name of its sheet in the workbook."""
    return {
        **{_SHEET_NAMES[table.key]: table.rows for table in STUDY.evaluate(evaluation).summary.tables},
        **{name: make(evaluation) for name, make in TABLES.items()},
    }


def _reads(scenario: Scenario) -> Reads:
    """Declare the inputs that the Line rating study reads."""
    own = Reads(
        optional=("line.voltage_kv",),
        settings=(
            "line.terminal_limit_a",
            "line.declared_rating_a",
            "capacity",
            "rating.emergency",
            "rating.static",
            "switched_off",
        ),
        secondary=("capacity.air_steps", "capacity.most_raise_m", "line.tower.built_for_kv"),
    )
    return rating.ampacity_reads(scenario) + own + sag.STUDY.reads(scenario).as_settings()


def _sag_outcome(evaluation: Evaluation) -> outcomes.Outcome[StudyResult] | None:
    """Return the outcome of the sag study, if it has a result. Its tension check holds even without ground data."""
    outcome = outcomes.of_study(sag.STUDY, evaluation)
    return outcome if outcome.result else None


def _checks(evaluation: Evaluation) -> Iterator[Check]:
    """Yield the checks that accompany a required rating: that the rating is not zero, and that sag and tension pass."""
    needed_mva = evaluation.scenario.capacity.needed_mva
    if not needed_mva:
        return
    result = evaluate(evaluation)
    if result.limits.voltage_kv and not result.capacity.current_a.value:
        reason = f"The required rating is {needed_mva:g} MVA, but the line exceeds a limit even with no current."
        yield Check(_TARGET.key, _TARGET.label, "fail", reason, None, _TARGET.limit(evaluation.scenario), _TARGET.unit)
    sag_outcome = _sag_outcome(evaluation)
    if sag_outcome is None or sag_outcome.is_preliminary:
        return
    # No rating is usable on a line whose conductor is too tight or too low at its design temperature.
    if failures := [note for note in sag_outcome.notes if note.severity == Severity.FAILURE]:
        reason = " ".join(note.finding for note in failures)
        remedy = " ".join(note.remedy for note in failures).strip()
        yield Check("sag_limits", _SAG_LIMITS, "fail", reason, remedy=remedy)
    elif (at_design := sag_outcome.check("clearance")) and at_design.status == "marginal":
        reason = "The conductor is within its tension limits, but its clearance at the design temperature is marginal."
        yield Check("sag_limits", _SAG_LIMITS, "marginal", reason)
    elif clearance(evaluation)[0]:
        reason = "The conductor is within its tension limits, and keeps its clearance at the design temperature."
        yield Check("sag_limits", _SAG_LIMITS, "pass", reason)


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield the warnings about missing or doubtful data on the line, which could change the rating."""
    line = evaluation.scenario.line
    if line.voltage_kv and line.tower.built_for_kv and line.voltage_kv > line.tower.built_for_kv:
        yield Note.warning(
            "rating_at_higher_voltage",
            f"The towers were designed for {line.tower.built_for_kv:g} kV. The rating does not show that the line can "
            f"be operated at {line.voltage_kv:g} kV, because it covers neither the insulation nor corona.",
            "Read the checks of the Switching surge study and of the Lightning and corona study.",
        )
    yield from routing.route_notes(evaluation.scenario)
    yield from rating.altitude_notes(evaluation)
    if line.max_temperature_c is None:
        yield Note.warning(
            "no_design_temperature",
            f"No design temperature has been entered, so the rating assumes {USUAL_TEMPERATURE_C:g} °C.",
            "Enter the line's design temperature.",
            input_path="line.max_temperature_c",
        )
    if line.azimuth_deg is not None and not line.has_shape:
        yield Note.warning(
            "one_bearing",
            "The rating assumes a straight line with one bearing. A line with bends has a lower rating, because the "
            "wind often blows along some span and cools it less.",
            "Upload the line's route.",
            input_path="line.route",
        )
    sag_outcome = _sag_outcome(evaluation)
    if sag_outcome and (sag_outcome.is_preliminary or not evaluation.scenario.capacity.needed_mva):
        yield from (
            note.with_severity(Severity.WARNING) for note in sag_outcome.notes if note.severity == Severity.FAILURE
        )
    # A missing or preliminary clearance already has a warning, which makes this one redundant.
    yield from unchecked_span_notes(evaluation)
    if clearance(evaluation)[1] is None and len(line.section.towers) < (line.towers or 0):
        yield Note.warning(
            "partial_section",
            f"Ground clearance was checked between only {len(line.section.towers)} of the line's {line.towers} "
            "towers. Another span could limit the line to a lower rating.",
            "Enter the other towers, or confirm that the checked spans have the least clearance.",
        )


STUDY = Study(
    "capacity",
    "ratings",
    evaluate,
    headline=assessment.HEADLINE,
    reads=_reads,
    target=_TARGET,
    check_labels={"sag_limits": _SAG_LIMITS},
    checks=_checks,
    notes=_notes,
)
