"""Sag rests on the line alone. Its risk takes the station's hours, and the current, from the rating study."""

from collections.abc import Iterator

import pandas as pd

from analysis.errors import InputError
from analysis.line import typical
from analysis.results import Caution
from analysis.sag import assessment, details, limits, published, stringing, terrain
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies import rating
from analysis.scenario.study import Criterion, Study, require

PRESETS = {
    "Furtado 2008, Lapwing": {
        "sag": published.INPUTS,
        "line.section": published.SECTION,
        "line.stringing": published.STRINGING,
        "line.conductor_choice": published.CONDUCTOR,
        "line.bundle": 1,
    },
}
_FACTS = (
    *("line.conductor_choice.name", "line.max_temperature_c", "line.section.towers", "line.section.ground"),
    *("line.section.obstacles", "line.section.ground_clearance_m"),
    *("line.stringing.strength_share", "line.stringing.tension_n"),
)
_SPANS_AGREE = 0.25


def evaluate(evaluation: Evaluation) -> assessment.SagResult:
    scenario, inputs, strung = evaluation.scenario, evaluation.scenario.sag, _strung(evaluation)
    found = evaluation.step(limits.find_limits, strung, inputs.model, inputs.creep_k, inputs.span_conditions)
    hours: tuple[limits.RatedHours, float] | str
    try:
        require(scenario, rating.weather_facts(scenario))
        phase = scenario.line.only(*stringing.LINE_FIELDS)
        hours = (
            evaluation.step(limits.rate_hours, phase, rating.selection(evaluation), found.critical_c),
            scenario.rating.current,
        )
    except InputError as refusal:
        hours = str(refusal)
    return evaluation.step(assessment.run, inputs, scenario.line.only("max_temperature_c"), strung, found, hours)


def by_model(evaluation: Evaluation) -> details.ModelComparison:
    return evaluation.step(details.compare_models, evaluate(evaluation))


def sag_tension_tables(evaluation: Evaluation) -> dict[str, pd.DataFrame]:
    return evaluation.step(details.sag_tension_tables, evaluate(evaluation))


def broken_conductor(evaluation: Evaluation) -> details.BrokenConductor:
    inputs = evaluation.scenario.sag
    return evaluation.step(
        details.break_conductor, inputs.breakage, _strung(evaluation), inputs.creep_k, inputs.tension_limit
    )


def _strung(evaluation: Evaluation) -> stringing.Stringing:
    line = evaluation.scenario.line
    surveyed = evaluation.step(terrain.survey, line.section)
    return evaluation.step(stringing.string_up, surveyed, line.stringing, line.only(*stringing.LINE_FIELDS))


def _remarks(evaluation: Evaluation) -> Iterator[str]:
    line = evaluation.scenario.line
    spans_m, clearance_m = _strung(evaluation).terrain.span_m, line.section.ground_clearance_m or 0
    if line.voltage_kv and clearance_m < (usual_m := typical.ground_clearance_m(line.voltage_kv)):
        yield Caution(
            f"A ground clearance of {clearance_m:g} m is under the {usual_m:g} m that is typical of "
            f"{line.voltage_kv:g} kV over farmland. Check it against your rules."
        )
    if line.span_m and abs(spans_m.mean() / line.span_m - 1) > _SPANS_AGREE:
        yield Caution(
            f"The section's spans average {spans_m.mean():.0f} m, and the line's typical span is {line.span_m:g} m. "
            "Only the section's are used here: check that it stands for the line."
        )
    if line.towers and len(spans_m) + 1 < line.towers:
        yield f"The section holds {len(spans_m) + 1} of the line's {line.towers} towers. The rest is not assessed."


_JUDGED = "Clearance risk"
STUDY = Study(
    "sag", evaluate, _JUDGED, Criterion(_JUDGED, "sag.risk"), lambda _: _FACTS, rating.weather_facts, _remarks
)
