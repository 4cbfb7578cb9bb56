"""Thermal rating rests on the station."""

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.study import Study
from analysis.thermal import exposure, rating


def selection(evaluation: Evaluation) -> exposure.Selection:
    """The station's hours under the rating study's settings."""
    inputs, station = evaluation.scenario.rating, evaluation.station()
    siting = evaluation.scenario.line.only(*exposure.SITING_FIELDS)
    exposed = evaluation.step(exposure.expose, inputs.weather, siting, station)
    plan = evaluation.step(exposure.plan_resampling, inputs.resampling, station)
    return evaluation.step(exposure.select, inputs.period, exposed, plan)


def evaluate(evaluation: Evaluation) -> rating.RatingResult:
    line, hours = evaluation.scenario.line.only(*rating.LINE_FIELDS), selection(evaluation)
    ampacities = evaluation.step(rating.rate_hours, line, hours)
    return evaluation.step(rating.run, evaluation.scenario.rating, line, hours, ampacities)


STUDY = Study("rating", evaluate, target="rating.risk")
