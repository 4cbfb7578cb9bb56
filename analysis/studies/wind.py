"""This module connects the extreme-wind study to the towers' strength and to the wind climate."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from analysis import formatting
from analysis.checks import Check, status_against
from analysis.errors import InputError, MissingFactsError, stated
from analysis.notes import Note
from analysis.rating.reaches import FAR_M
from analysis.results import Curve
from analysis.routes import geodesy
from analysis.scenario import routing
from analysis.scenario.alternative import Alternative
from analysis.scenario.example import example
from analysis.scenario.scenario import Scenario
from analysis.studies import towers
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import DIRECTION_READS, Reads
from analysis.studies.study import Study, Target
from analysis.wind import assessment, climate, maxima, published, service_record, sweeps
from analysis.wind.inputs import SITES
from analysis.wind.line_risk import UNREINFORCED, TowerDesignWind, WindExposedLine

_SPEED = "line.tower.design_speed_ms"
_DESIGN_WIND = "Tower under its design wind"
_STRENGTH_SOURCES = {
    "statistics": "The towers' strength is estimated from their design wind and from statistics of tested towers.",
    "steel": "The towers' strength is calculated from their member data.",
    "typed": "The towers' mean strength and its variation were entered by the user.",
}


def wind_climate(evaluation: Evaluation) -> climate.Climate:
    """Return the wind climate of the scenario. A station with too few usable years raises MissingFactsError."""
    inputs = evaluation.scenario.wind.climate
    if inputs.source != "station" and not station_stands_in(evaluation):
        return evaluation.step(climate.build, inputs, None)
    evaluation.station()  # An unreadable file is an input error, whereas too few years count as missing data.
    try:
        return _recorded_climate(evaluation)
    except InputError as too_little:
        raise MissingFactsError(str(too_little)) from None


def station_stands_in(evaluation: Evaluation) -> bool:
    """Return whether the user's station replaces the example's published site.

    It does so if it has enough years and the user has not chosen a source for the climate.
    """
    scenario = evaluation.scenario
    inputs = scenario.wind.climate
    is_unchosen = scenario.origin("wind.climate.source") == "example" and inputs.site == example().wind.climate.site
    if is_unchosen and scenario.station.files:
        with suppress(InputError):
            return bool(_recorded_climate(evaluation))
    return False


def as_used(evaluation: Evaluation) -> Scenario:
    """Return the scenario with the climate source that the results really use."""
    scenario = evaluation.scenario
    if station_stands_in(evaluation):
        return scenario.updated({"wind.climate.source": "station"})
    return scenario


def climate_notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield a note if the user's station replaces the example's published site, or is far from the site in use."""
    if station_stands_in(evaluation):
        yield Note.info(
            "station_replaces_example",
            "The wind climate is fitted to the uploaded weather station, which replaces the example's published site.",
        )
    elif (distance_m := _distance_to_published_site_m(evaluation)) > FAR_M:
        yield Note.warning(
            "published_site_far",
            f"The wind climate is the one published for {SITES[evaluation.scenario.wind.climate.site]}, which is "
            f"about {round(distance_m / 1e3, -1):.0f} km from the line's weather station. The storms on this line may "
            "be very different.",
            "Use a local record of gusts, or enter a local wind climate.",
            "wind.climate.source",
        )


def _distance_to_published_site_m(evaluation: Evaluation) -> float:
    """Return the distance from the user's station to the published site in use, or 0 if either is not known."""
    scenario = evaluation.scenario
    if scenario.wind.climate.source != "published" or not scenario.station.files:
        return 0.0
    with suppress(InputError):
        station = evaluation.station()
        if station.has_position:
            site = np.array(published.POSITIONS_DEG[scenario.wind.climate.site])
            return geodesy.between(np.array([station.longitude_deg, station.latitude_deg]), site)[0].item()
    return 0.0


def _recorded_climate(evaluation: Evaluation) -> climate.Climate:
    """Fit the wind climate to the primary station's gusts."""
    wind = evaluation.scenario.wind
    by_temperature = wind.storms.model != "published"
    gusts = evaluation.step(
        maxima.station_gusts,
        evaluation.station(),
        wind.climate.least_coverage,
        by_temperature,
        wind.climate.station_terrain,
    )
    return evaluation.step(climate.build, wind.climate.replace(source="station"), gusts)


def climate_reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the storms that reach the line."""
    required: tuple[str, ...] = ("wind.climate.source",)
    if scenario.wind.climate.source == "station":
        required += ("station",)
    # The station is always read, because it replaces the example's climate once it has enough years.
    return DIRECTION_READS + Reads(required, settings=("wind.climate", "wind.storms", "line.terrain", "station"))


def design(evaluation: Evaluation) -> WindExposedLine:
    """Assemble the line, its tower strength, its service record, its reinforcement and its wind climate."""
    scenario = evaluation.scenario
    line = evaluation.scenario.line
    built = TowerDesignWind.of(line.tower)
    strength = towers.failure_speed(evaluation, line.duty)
    service = towers.service(evaluation, towers.failure_speed)
    reinforced = line.tower.reinforcement.parts(stated(line.towers, "the number of towers"))
    return evaluation.step(
        WindExposedLine,
        scenario.wind,
        line.legs,
        built,
        strength,
        wind_climate(evaluation),
        service,
        reinforced=reinforced,
    )


def evaluate(evaluation: Evaluation) -> assessment.WindResult:
    """Run the extreme-wind study."""
    return evaluation.step(assessment.run, design(evaluation))


def design_speed_for_target(evaluation: Evaluation) -> float | None:
    """Return the lowest design wind that meets the target collapse probability, or None if there is none.

    Members resized for another wind do not gain strength exactly in proportion, so each candidate is evaluated in full
    and the search is repeated from it.
    """
    speed_ms = evaluation.step(sweeps.design_speed_for_target, evaluate(evaluation))
    tried: dict[float, bool] = {}
    while speed_ms is not None and speed_ms not in tried:
        result = evaluate(evaluation.of(Alternative({_SPEED: speed_ms}).applied_to(evaluation.scenario)))
        tried[speed_ms] = result.design.designed_for(speed_ms).probability() <= result.design.inputs.target
        speed_ms = evaluation.step(sweeps.design_speed_for_target, result)
    return min((speed_ms for speed_ms, is_met in tried.items() if is_met), default=None)


def against_span(evaluation: Evaluation) -> dict[str, Curve]:
    """Return the annual collapse probability against span, for a line of the same length.

    One curve keeps the existing towers, and the other uses towers designed for each span.
    """
    present = design(evaluation)
    line = evaluation.scenario.line
    present_m = stated(line.span_m, "the typical span")
    spans_m = present_m * np.linspace(0.6, 1.6, 11)
    kept = []
    redesigned = []
    as_built = towers.failure_speed(evaluation, line.tower.built_for)
    for span_m in spans_m.tolist():
        fewer = present.scaled(towers=present_m / span_m, length=1)
        kept.append(replace(fewer, strength=towers.failure_speed(evaluation, line.duty.replace(span_m=span_m))))
        built = present.built._replace(span_m=span_m)
        redesigned.append(replace(fewer, strength=as_built, built=built, service=None, reinforced=UNREINFORCED))
    return {
        name: Curve(spans_m, np.array([variant.probability() for variant in designs]), "Span (m)", sweeps.PER_YEAR)
        for name, designs in (("Existing towers", kept), ("Towers designed for the span", redesigned))
    }


def _reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the study, which depend on the source of the towers' strength."""
    reads = towers.LOAD_READS + Reads(
        required=("line.towers", *towers.DESIGN_FACTS, "line.tower.strength"),
        settings=("wind",),
        secondary=("wind.observed.years", "line.tower.steel", "has_new_towers"),
    )
    source = scenario.line.tower.strength.source
    if source == "steel":
        foundations = ("strength.model.foundation_ratio", "strength.model.foundation_variation")
        reads += towers.member_reads(scenario) + Reads(settings=foundations)
    elif source == "statistics":
        reads += Reads(settings=("strength.model",))
    return reads + climate_reads(scenario)


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield notes on the service record, the towers' load, the route, the climate and the source of strength."""
    scenario = evaluation.scenario
    tower = evaluation.scenario.line.tower
    yield from service_record.record_notes(
        scenario.wind.observed, scenario.line, has_new_towers=scenario.has_new_towers
    )
    yield from towers.load_notes(scenario)
    yield from towers.reinforcement_notes(scenario)
    yield from routing.length_notes(scenario.line)
    yield from climate_notes(evaluation)
    if tower.strength.source:
        yield Note.info("strength_source", _STRENGTH_SOURCES[tower.strength.source])
    if tower.strength.source == "steel" and tower.is_resized:
        yield Note.warning(
            "members_resized",
            "The member data describes towers that were designed for other loads. For the new towers, each member "
            "was resized to keep the same utilisation as before, so their strength is an estimate.",
            "Enter the new towers' own member data before the works are approved.",
            input_path="line.tower.steel",
        )
    elif tower.strength.source != "steel" and tower.steel.is_stated:
        yield Note.warning(
            "member_data_unused",
            "The collapse risk does not use the member data that was entered, so it may disagree with "
            "the results for the tower members.",
            "To use the member data, choose it as the source of the towers' strength.",
        )


def _checks(evaluation: Evaluation) -> Iterator[Check]:
    """Yield the check that the design wind overloads no member, if the member data gives the towers' strength."""
    if evaluation.scenario.line.tower.strength.source != "steel":
        return
    forces = towers.checked_demands(evaluation)
    utilisation = forces.utilisation_by_bar()
    highest = float(utilisation.max())
    status = status_against(1, highest)
    reason = (
        f"Under the design wind with a load factor of {forces.load_factor:g}, the most loaded member, "
        f"{forces.names[utilisation.argmax()]}, carries {formatting.number(100 * highest)} % of its capacity."
    )
    remedy = ""
    if status == "fail":
        remedy = "Reinforce the overloaded members, or replace the towers."
    yield Check("design_wind", _DESIGN_WIND, status, reason, 100 * highest, 100, "%", remedy)


STUDY = Study(
    "wind",
    "structures",
    evaluate,
    headline=assessment.HEADLINE,
    reads=_reads,
    target=Target("collapse_risk", "Tower collapse risk", assessment.HEADLINE, "wind.target", "per year"),
    check_labels={"design_wind": _DESIGN_WIND},
    checks=_checks,
    notes=_notes,
    inputs_used=as_used,
)
