"""Extreme wind rests on the towers' one strength, and on the station when that is its climate."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from analysis import formatting
from analysis.errors import InputError, MissingFactsError, stated
from analysis.results import Breach, Caution, Curve
from analysis.scenario import routing, towers
from analysis.scenario.evaluation import Evaluation
from analysis.scenario.example import example
from analysis.scenario.scenario import Scenario
from analysis.scenario.study import Criterion, Study
from analysis.wind import assessment, climate, maxima, sweeps
from analysis.wind.line_risk import Built, Design

_SPEED = "line.tower.design_speed_ms"


def wind_climate(evaluation: Evaluation) -> climate.Climate:
    inputs = evaluation.scenario.wind.climate
    if inputs.source != "station" and not station_stands_in(evaluation):
        return evaluation.step(climate.build, inputs, None)
    evaluation.station()  # A file that cannot be read is an error, where too few years are a lack.
    try:
        return _recorded_climate(evaluation)
    except InputError as too_little:
        raise MissingFactsError(str(too_little)) from None


def station_stands_in(evaluation: Evaluation) -> bool:
    """Whether the user's station has enough years to replace the example's site, which they never chose."""
    scenario = evaluation.scenario
    inputs = scenario.wind.climate
    is_unchosen = scenario.origin("wind.climate.source") == "example" and inputs.site == example().wind.climate.site
    if is_unchosen and scenario.station.files:
        with suppress(InputError):
            return bool(_recorded_climate(evaluation))
    return False


def as_used(evaluation: Evaluation) -> Scenario:
    """The scenario, naming the climate that its results really rest on."""
    scenario = evaluation.scenario
    return scenario.updated({"wind.climate.source": "station"}) if station_stands_in(evaluation) else scenario


def climate_remarks(evaluation: Evaluation) -> Iterator[str]:
    if station_stands_in(evaluation):
        yield "The climate is the loaded station's, in place of the example's published site."


def _recorded_climate(evaluation: Evaluation) -> climate.Climate:
    wind = evaluation.scenario.wind
    by_temperature = wind.storms.model != "published"
    gusts = evaluation.step(maxima.station_gusts, evaluation.station(), wind.climate.least_coverage, by_temperature)
    return evaluation.step(climate.build, wind.climate.but(source="station"), gusts)


def climate_facts(scenario: Scenario) -> tuple[str, ...]:
    return (
        "wind.climate.source",
        "line.azimuth_deg",
        "line.route.points",
        *["station"] * (scenario.wind.climate.source == "station"),
    )


def design(evaluation: Evaluation) -> Design:
    scenario, line = evaluation.scenario, evaluation.scenario.line
    built, strength = Built.of(line.tower), towers.failure_speed(evaluation, line.duty)
    service = towers.service(evaluation, towers.failure_speed)
    return evaluation.step(Design, scenario.wind, line.legs, built, strength, wind_climate(evaluation), service)


def evaluate(evaluation: Evaluation) -> assessment.WindResult:
    return evaluation.step(assessment.run, design(evaluation))


def design_speed_for_target(evaluation: Evaluation) -> float | None:
    """Steel that is resized for another wind is not stronger quite in proportion, so the answer is tried and mended."""
    speed_ms = evaluation.step(sweeps.design_speed_for_target, evaluate(evaluation))
    tried: dict[float, bool] = {}
    while speed_ms is not None and speed_ms not in tried:
        result = evaluate(evaluation.of(evaluation.scenario.updated({_SPEED: speed_ms})))
        tried[speed_ms] = result.design.designed_for(speed_ms).probability() <= result.design.inputs.target
        speed_ms = evaluation.step(sweeps.design_speed_for_target, result)
    return min((speed_ms for speed_ms, is_met in tried.items() if is_met), default=None)


def against_span(evaluation: Evaluation) -> dict[str, Curve]:
    """For a line of the same length, on the present towers or on towers designed for each span."""
    present, line = design(evaluation), evaluation.scenario.line
    present_m = stated(line.span_m, "the typical span")
    spans_m, kept, redesigned = present_m * np.linspace(0.6, 1.6, 11), [], []
    as_built = towers.failure_speed(evaluation, line.tower.built_for)
    for span_m in spans_m.tolist():
        fewer = present.scaled(towers=present_m / span_m, length=1)
        kept.append(replace(fewer, strength=towers.failure_speed(evaluation, line.duty.but(span_m=span_m))))
        redesigned.append(replace(fewer, strength=as_built, built=present.built._replace(span_m=span_m), service=None))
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
    yield from routing.length_remarks(scenario.line)
    yield from climate_remarks(evaluation)
    source = scenario.spec("line.tower.strength.source").text(tower.strength.source)
    yield f"The towers' strength comes from: {source.lower()}."
    if tower.strength.source == "steel":
        yield from _overloaded_bars(evaluation)
    if tower.strength.source == "steel" and tower.is_resized:
        yield Caution(
            "These are new towers: the steel is resized for their design, each bar as fully used as before. "
            "If it is already theirs, say so under Steel, on the Line page."
        )
    elif tower.strength.source != "steel" and tower.steel.is_stated:
        yield Caution("The steel is not the source of strength, so Tower members may differ. See Strength from.")


def _overloaded_bars(evaluation: Evaluation) -> Iterator[str]:
    forces = towers.steel_demands(evaluation, evaluation.scenario.line.duty)
    if (used := forces.utilisation_by_bar().round(9)).max() > 1:
        yield Breach(
            f"The design wind takes {forces.names[used.argmax()]} to {formatting.number(100 * used.max())} % of its "
            "capacity. Reinforce it, or build new towers."
        )


STUDY = Study(
    "wind", evaluate, assessment.HEADLINE, Criterion(assessment.HEADLINE, "wind.target"), _needs, remarks=_remarks
)
