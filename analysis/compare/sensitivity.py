"""How any figure of any study answers to any numeric input. It all follows from the input models."""

import math
from dataclasses import dataclass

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
    """The figure with one input lowered and raised. None where the study refuses that value."""

    path: str
    label: str
    inputs: tuple[str, str]
    figures: tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Tornado:
    """The inputs that move the figure, the largest swing first."""

    figure: KeyFigure
    swings: list[Swing]


@dataclass(frozen=True, eq=False)
class Sweep:
    """`refusals` says why any values are missing from the curve."""

    curve: Curve
    refusals: list[str]


def numeric_inputs(scenario: Scenario) -> dict[str, FieldSpec]:
    """Those that describe the line or the world, and have a value."""
    return {
        path: spec
        for path, spec, value in scenario.leaves()
        if spec.kind in ("number", "integer") and value is not None and not spec.numerical
        if scenario.is_in_use(path)
        and not path.startswith(("station.", "overrides.", "line.tower.steel.drawn_for", "line.alterations"))
    }


def around(spec: FieldSpec, value: float, share: float) -> tuple[float, float]:
    """A share of the value either side, within its range. A zero moves by that share of the range."""
    low, high = -math.inf if spec.low is None else spec.low, math.inf if spec.high is None else spec.high
    step = share * (abs(value) or (high - low if math.isfinite(high - low) else 1))
    if spec.kind == "integer":
        step = max(1, round(step))
    return max(value - step, low), min(value + step, high)


def tornado(evaluation: Evaluation, study: Study[StudyResult], figure_key: str) -> Tornado:
    """Lower and raise each input by a tenth, and record how the figure moves."""
    scenario, figure = evaluation.scenario, _figure(evaluation, study, figure_key)
    base, swings = figure.estimate.value, []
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
    spec, base = evaluation.scenario.spec(path), _figure(evaluation, study, figure_key)
    values = np.linspace(low, high, _SWEEP_POINTS)
    points, refusals = [], []
    for value in np.unique(values.round() if spec.kind == "integer" else values).tolist():
        try:
            estimate = _figure(_varied(evaluation, path, value), study, figure_key).estimate
        except InputError as error:
            refusals.append(f"At {spec.text(value)}: {error}")
        else:
            points.append((value * spec.scale, estimate.value, estimate.low, estimate.high))
    if len(points) < 2:
        raise InputError(refusals[0] if refusals else "Give two different ends for the sweep.")
    x, y, lows, highs = np.array(points, dtype=float).T
    below, above = (None, None) if np.isnan(lows).any() else (lows, highs)
    is_rate = base.kind == "rate"
    return Sweep(Curve(x, y, spec.heading, base.heading, below, above, base.is_probability, is_rate), refusals)


def _varied(evaluation: Evaluation, path: str, value: float) -> Evaluation:
    """Vary one input on the same towers. They keep their years in service, whatever their design wind."""
    scenario = evaluation.scenario
    years = "line.tower.years_in_service"
    what_if = Alternative({years: scenario.get(years), path: value})
    return evaluation.of(what_if.applied_to(scenario, is_what_if=True))


def _figure(evaluation: Evaluation, study: Study[StudyResult], key: str) -> KeyFigure:
    figure = study.evaluate(evaluation).summary.figure(key)
    if figure is None:
        raise InputError("The study cannot calculate this figure with these inputs.")
    return figure


def _value_at(evaluation: Evaluation, study: Study[StudyResult], key: str, path: str, value: float) -> float | None:
    try:
        return _figure(_varied(evaluation, path, value), study, key).estimate.value
    except InputError:
        return None
