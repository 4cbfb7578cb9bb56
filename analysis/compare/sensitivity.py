"""Sensitivity shows how a figure of any study responds to any numeric input."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.compare.differences import short_name
from analysis.errors import InputError
from analysis.inputs import FieldSpec
from analysis.results import Curve, KeyFigure, StudyResult
from analysis.scenario.alternative import Alternative
from analysis.scenario.scenario import Scenario
from analysis.studies.evaluation import Evaluation
from analysis.studies.study import Study

_NUDGE = 0.1
_SWEEP_POINTS = 13
_NO_EFFECT = 1e-9


@dataclass(frozen=True)
class Swing:
    """A figure's values with one input lowered and raised. A value is None if the study refuses that input."""

    path: str
    label: str
    inputs: tuple[str, str]
    figures: tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Tornado:
    """A figure and the inputs that move it, with the largest effect first."""

    figure: KeyFigure
    swings: list[Swing]


@dataclass(frozen=True, eq=False)
class Sweep:
    """A figure against one input. `refusals` gives the reason for each value that is missing from the curve."""

    curve: Curve
    refusals: list[str]


def numeric_inputs(scenario: Scenario) -> dict[str, FieldSpec]:
    """Return the numeric inputs that have a value and can be varied, by path. Numerical settings are left out."""
    return {
        path: spec
        for path, spec, value in scenario.leaves()
        if spec.kind in ("number", "integer") and value is not None and not spec.numerical
        if scenario.is_in_use(path)
        and not path.startswith(("station.", "overrides.", "line.tower.steel.drawn_for", "line.alterations"))
    }


def around(spec: FieldSpec, value: float, share: float) -> tuple[float, float]:
    """Return the value lowered and raised by this share of itself, kept within the input's range.

    A value of zero moves by that share of the range, and a whole number moves by at least one.
    """
    low = -math.inf if spec.low is None else spec.low
    high = math.inf if spec.high is None else spec.high
    if value:
        step = share * abs(value)
    elif math.isfinite(high - low):
        step = share * (high - low)
    else:
        step = share
    if spec.kind == "integer":
        step = max(1, round(step))
    return max(value - step, low), min(value + step, high)


def tornado(evaluation: Evaluation, study: Study[StudyResult], figure_key: str) -> Tornado:
    """Lower and raise each input by a tenth, and record how the figure moves."""
    scenario = evaluation.scenario
    figure = _figure(evaluation, study, figure_key)
    base = figure.estimate.value
    swings = []
    for path, spec in numeric_inputs(scenario).items():
        low, high = around(spec, scenario.get(path), _NUDGE)
        figures = (
            _value_at(evaluation, study, figure_key, path, low),
            _value_at(evaluation, study, figure_key, path, high),
        )
        if any(value is not None and abs(value - base) > _NO_EFFECT * abs(base) for value in figures):
            swings.append(Swing(path, short_name(scenario, path), (spec.text(low), spec.text(high)), figures))

    def reach(swing: Swing) -> float:
        return float(np.ptp([base, *(value for value in swing.figures if value is not None)]))

    return Tornado(figure, sorted(swings, key=reach, reverse=True))


def sweep(
    evaluation: Evaluation, study: Study[StudyResult], figure_key: str, path: str, low: float, high: float
) -> Sweep:
    """Return a figure at evenly spaced values, from `low` to `high`, of the input at `path`."""
    spec = evaluation.scenario.spec(path)
    base = _figure(evaluation, study, figure_key)
    values = np.linspace(low, high, _SWEEP_POINTS)
    if spec.kind == "integer":
        values = values.round()
    points = []
    refusals = []
    for value in np.unique(values).tolist():
        try:
            estimate = _figure(_varied(evaluation, path, value), study, figure_key).estimate
        except InputError as error:
            refusals.append(f"At {spec.text(value)}: {error}")
        else:
            points.append((value * spec.scale, estimate.value, estimate.low, estimate.high))
    if len(points) < 2:
        raise InputError(
            refusals[0] if refusals else "Enter two different values for the start and the end of the range."
        )
    x, y, lows, highs = np.array(points, dtype=float).T
    curve = Curve(x, y, spec.heading, base.heading, is_probability=base.is_probability, is_rate=base.kind == "rate")
    if not np.isnan(lows).any():
        curve = replace(curve, low=lows, high=highs)
    return Sweep(curve, refusals)


def _varied(evaluation: Evaluation, path: str, value: float) -> Evaluation:
    """Vary one input on the same towers. They keep their years in service, whatever their design wind."""
    scenario = evaluation.scenario
    years = "line.tower.years_in_service"
    what_if = Alternative({years: scenario.get(years), path: value})
    return evaluation.of(what_if.applied_to(scenario, is_what_if=True))


def _figure(evaluation: Evaluation, study: Study[StudyResult], key: str) -> KeyFigure:
    """Run the study and return its figure with this key, or raise `InputError` if it has no such figure."""
    figure = study.evaluate(evaluation).summary.figure(key)
    if figure is None:
        raise InputError("The study cannot calculate this figure with these inputs.")
    return figure


def _value_at(evaluation: Evaluation, study: Study[StudyResult], key: str, path: str, value: float) -> float | None:
    """Return a figure's value with one input set to `value`, or None if the study refuses that value."""
    try:
        return _figure(_varied(evaluation, path, value), study, key).estimate.value
    except InputError:
        return None
