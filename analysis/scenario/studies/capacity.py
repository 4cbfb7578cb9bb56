"""Capacity puts together the hours of Thermal rating, the clearance of Sag, and the terminal equipment."""

from collections.abc import Callable, Iterator

import pandas as pd

from analysis.capacity import assessment, limits, load, short, tables
from analysis.errors import InputError
from analysis.line.line import USUAL_TEMPERATURE_C
from analysis.rating.inputs import Period
from analysis.rating.seasonal import SeasonalRatings
from analysis.results import Breach, Caution, Indicative
from analysis.sag.limits import rate_hours
from analysis.scenario import overview, routing
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.studies import rating, sag
from analysis.scenario.study import Criterion, Study


def clearance(evaluation: Evaluation) -> tuple[limits.Clearance | None, str]:
    """With the reason why there is none, or why it is only indicative."""
    if not sag.STUDY.applies(evaluation.scenario):
        return None, f"{sag.STUDY.title} is switched off."
    found = overview.outcome(sag.STUDY, evaluation)
    if found.result is None:
        return None, found.failure
    strung = sag.tensioned(evaluation)
    doubt = next((str(note) for note in found.notes if isinstance(note, Indicative)), "")
    if not (doubt or evaluation.scenario.line.section.ground):
        doubt = "The ground is taken as straight from tower to tower. Add its profile on the Line page."
    risk = evaluation.scenario.sag.risk
    return evaluation.step(limits.clearance_of, strung, sag.clearance_limits(evaluation), risk), doubt


def long_duration(evaluation: Evaluation, period: Period | None = None) -> limits.Hourly:
    """In the rating study's period, unless another is given."""
    scenario, line = evaluation.scenario, evaluation.scenario.line
    phase, hours = line.only("conductor_choice", "bundle"), rating.selection(evaluation, period)
    facts = line.only(*limits.LINE_FIELDS), scenario.rating.risk, clearance(evaluation)[0]
    held = evaluation.step(limits.Limits, *facts, line.terminal_limit_a, line.voltage_kv)
    rated = (evaluation.step(rate_hours, phase, hours, limit.temperature_c) for limit in held.thermal.values())
    return evaluation.step(limits.steady, held, *rated)


def short_duration(evaluation: Evaluation) -> short.Short:
    scenario, year = evaluation.scenario, long_duration(evaluation, Period())
    if scenario.capacity.short_by == "factor":
        return evaluation.step(short.by_factor, scenario.capacity.factor, year)
    return evaluation.step(short.by_transient, scenario.rating.emergency, year)


def real_loading(evaluation: Evaluation) -> load.RealLoading:
    return evaluation.step(load.real_loading, evaluation.scenario.capacity.load, long_duration(evaluation))


def evaluate(evaluation: Evaluation) -> assessment.CapacityResult:
    inputs = evaluation.scenario.capacity
    hours = long_duration(evaluation), long_duration(evaluation, Period()), short_duration(evaluation)
    loading: load.RealLoading | str
    try:
        loading = real_loading(evaluation) if inputs.load.readings else ""
    except InputError as refusal:
        loading = str(refusal)
    return evaluation.step(assessment.run, inputs, *hours, loading, clearance(evaluation)[1])


def by_period(evaluation: Evaluation) -> SeasonalRatings:
    inputs = evaluation.scenario.rating
    return evaluation.step(tables.by_period, inputs.table, inputs.static, long_duration(evaluation, Period()))


def month_by_hour(evaluation: Evaluation) -> pd.DataFrame:
    return evaluation.step(tables.month_by_hour, long_duration(evaluation, Period()))


def regimes(evaluation: Evaluation) -> pd.DataFrame:
    scenario, year = evaluation.scenario, long_duration(evaluation, Period())
    return evaluation.step(tables.regimes, scenario.capacity.regimes, scenario.rating.emergency.temperature_c, year)


def by_duration(evaluation: Evaluation) -> pd.DataFrame:
    scenario, year = evaluation.scenario, long_duration(evaluation, Period())
    return evaluation.step(tables.by_duration, scenario.rating.emergency, scenario.capacity.factor, year)


def by_air_temperature(evaluation: Evaluation) -> pd.DataFrame:
    steps, static = evaluation.scenario.capacity.air_steps, evaluation.scenario.rating.static
    return evaluation.step(tables.by_air_temperature, steps, static, short_duration(evaluation))


TABLES: dict[str, Callable[[Evaluation], pd.DataFrame]] = {
    "By period": lambda evaluation: by_period(evaluation).rows,
    "Month by hour (A)": lambda evaluation: month_by_hour(evaluation).reset_index(names="Month"),
    "NBR 5422 regimes": regimes,
    "Short duration": by_duration,
    "By air temperature": by_air_temperature,
}


def handed_in(evaluation: Evaluation) -> dict[str, pd.DataFrame]:
    """Every table that is handed in, by the name of its sheet."""
    return {**STUDY.evaluate(evaluation).summary.tables, **{name: make(evaluation) for name, make in TABLES.items()}}


def _needs(scenario: Scenario) -> list[str]:
    """Those of Thermal rating, but for the current."""
    return [path for path in rating.STUDY.needs(scenario) if path != "rating.current_a"]


def _remarks(evaluation: Evaluation) -> Iterator[str]:
    line = evaluation.scenario.line
    yield from routing.remarks(evaluation.scenario)
    yield from rating.altitude_remarks(evaluation)
    if line.max_temperature_c is None:
        yield Caution(f"The capacity assumes a design temperature of {USUAL_TEMPERATURE_C:g} °C. Enter the line's own.")
    if line.azimuth_deg is not None and not line.has_shape:
        yield Caution("The capacity is for one bearing, and a line that bends carries less. Load the route.")
    if clearance(evaluation)[0]:  # No current mends a tension that is over its limit.
        strung = overview.outcome(sag.STUDY, evaluation)
        is_judged = evaluation.scenario.capacity.needed_mva and not strung.is_indicative
        yield from map(Breach if is_judged else Caution, strung.breaches)
    if clearance(evaluation)[0] and len(line.section.towers) < (line.towers or 0):
        yield Caution(
            f"The clearance is that of {len(line.section.towers)} of the line's {line.towers} towers. "
            "Survey the rest, or check that these are the tightest."
        )


STUDY = Study(
    "capacity",
    evaluate,
    assessment.HEADLINE,
    Criterion(assessment.JUDGED, "capacity.loading_limit", scale=100, asked_by="capacity.needed_mva"),
    _needs,
    lambda _: ("line.voltage_kv",),
    _remarks,
)
