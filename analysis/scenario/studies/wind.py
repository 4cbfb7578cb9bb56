"""Extreme wind rests on the line, and on the station when that is its climate."""

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.study import Study
from analysis.wind import assessment, climate, line_risk, maxima


def wind_climate(evaluation: Evaluation) -> climate.Climate:
    inputs, gusts = evaluation.scenario.wind.climate, None
    if inputs.source == "station":
        gusts = evaluation.step(maxima.station_gusts, evaluation.station(), inputs.least_coverage)
    return evaluation.step(climate.build, inputs, gusts)


def evaluate(evaluation: Evaluation) -> assessment.WindResult:
    line = evaluation.scenario.line.only(*line_risk.LINE_FIELDS)
    return evaluation.step(assessment.run, evaluation.scenario.wind, line, wind_climate(evaluation))


STUDY = Study("wind", evaluate, target="wind.target", judged=assessment.HEADLINE)
