"""Extreme wind rests on the towers' one strength, and on the station when that is its climate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.errors import InputError, MissingFactsError, stated
from analysis.results import Caution, Curve
from analysis.scenario import towers
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.study import Criterion, Study
from analysis.wind import assessment, climate, line_risk, maxima, sweeps

_SPEED = "line.tower.design_speed_ms"


def wind_climate(evaluation: Evaluation) -> climate.Climate:
    inputs = evaluation.scenario.wind.climate
    if inputs.source != "station":
        return evaluation.step(climate.build, inputs, None)
    station = evaluation.station()
    try:
        return evaluation.step(
            climate.build, inputs, evaluation.step(maxima.station_gusts, station, inputs.least_coverage)
        )
    except InputError as too_little:
        raise MissingFactsError(str(too_little)) from None


def climate_facts(scenario: Scenario) -> tuple[str, ...]:
    return "wind.climate.source", "line.azimuth_deg", *["station"] * (scenario.wind.climate.source == "station")


def evaluate(evaluation: Evaluation) -> assessment.WindResult:
    scenario, line = evaluation.scenario, evaluation.scenario.line
    built, strength = line_risk.Built.of(line.tower), towers.failure_speed(evaluation, line.duty)
    facts = line.only(*line_risk.LINE_FIELDS)
    return evaluation.step(assessment.run, scenario.wind, facts, built, strength, wind_climate(evaluation))


def design_speed_for_target(evaluation: Evaluation) -> float | None:
    """Steel that is resized for another wind is not stronger quite in proportion, so the answer is tried and mended."""
    speed_ms = evaluation.step(sweeps.design_speed_for_target, evaluate(evaluation))
    tried: dict[float, bool] = {}
    while speed_ms is not None and speed_ms not in tried:
        result = evaluate(evaluation.of(evaluation.scenario.updated({_SPEED: speed_ms})))
        tried[speed_ms] = result.annual.value <= result.design.inputs.target
        speed_ms = evaluation.step(sweeps.design_speed_for_target, result)
    return min((speed_ms for speed_ms, is_met in tried.items() if is_met), default=None)


def against_span(evaluation: Evaluation) -> dict[str, Curve]:
    """For a line of the same length, on the present towers or on towers designed for each span."""
    design, line = evaluate(evaluation).design, evaluation.scenario.line
    present_m = stated(line.span_m, "the typical span")
    spans_m, kept, redesigned = present_m * np.linspace(0.6, 1.6, 11), [], []
    as_built = towers.failure_speed(evaluation, line.tower.built_for)
    for span_m in spans_m.tolist():
        fewer = replace(design, towers_factor=present_m / span_m)
        kept.append(replace(fewer, strength=towers.failure_speed(evaluation, line.duty.but(span_m=span_m))))
        redesigned.append(replace(fewer, strength=as_built, built=design.built._replace(span_m=span_m)))
    return {
        name: Curve(spans_m, np.array([each.probability() for each in designs]), "Span (m)", sweeps.PER_YEAR)
        for name, designs in (("The present towers", kept), ("Towers designed for the span", redesigned))
    }


def _needs(scenario: Scenario) -> tuple[str, ...]:
    steel = towers.steel_facts(scenario) if scenario.line.tower.strength.source == "steel" else ()
    return "line.towers", *towers.DESIGN_FACTS, "line.tower.strength", *steel, *climate_facts(scenario)


def _remarks(evaluation: Evaluation) -> Iterator[str]:
    scenario, tower = evaluation.scenario, evaluation.scenario.line.tower
    yield from towers.remarks(scenario)
    source = scenario.spec("line.tower.strength.source").text(tower.strength.source)
    yield f"The towers' strength comes from: {source.lower()}."
    if tower.strength.source == "steel" and tower.is_resized:
        yield "The steel is resized for the towers' new design, each bar as fully used as before."
    elif tower.strength.source != "steel" and tower.steel.is_stated:
        yield Caution("The steel is not the source of strength, so Tower members may differ. See Strength from.")


STUDY = Study(
    "wind", evaluate, assessment.HEADLINE, Criterion(assessment.HEADLINE, "wind.target"), _needs, remarks=_remarks
)
