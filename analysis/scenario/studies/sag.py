"""Sag rests on the line alone. Its risk takes the station's hours, and the current, from the rating study."""

import pandas as pd

from analysis.errors import InputError
from analysis.line import ConductorChoice
from analysis.sag import assessment, details, limits, published, stringing, terrain
from analysis.sag.inputs import SagInputs
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.studies import rating
from analysis.scenario.study import Study

PRESETS = {
    "Example section, Ibis": {"sag": SagInputs(), "line.conductor_choice": ConductorChoice(), "line.bundle": 1},
    "Furtado 2008, Lapwing": {"sag": published.INPUTS, "line.conductor_choice": published.CONDUCTOR, "line.bundle": 1},
}


def evaluate(evaluation: Evaluation) -> assessment.SagResult:
    scenario, inputs, strung = evaluation.scenario, evaluation.scenario.sag, _strung(evaluation)
    found = evaluation.step(limits.find_limits, strung, inputs.model, inputs.creep_k, inputs.span_conditions)
    hours: limits.RatedHours | str
    try:
        phase = scenario.line.only(*stringing.LINE_FIELDS)
        hours = evaluation.step(limits.rate_hours, phase, rating.selection(evaluation), found.critical_c)
    except InputError as refusal:
        hours = str(refusal)
    line = scenario.line.only("max_temperature_c")
    return evaluation.step(assessment.run, inputs, line, strung, found, scenario.rating.current_a, hours)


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
    inputs, phase = evaluation.scenario.sag, evaluation.scenario.line.only(*stringing.LINE_FIELDS)
    surveyed = evaluation.step(terrain.survey, inputs.section)
    return evaluation.step(stringing.string_up, surveyed, inputs.reference, phase)


STUDY = Study("sag", evaluate, target="sag.risk", judged="Clearance risk")
