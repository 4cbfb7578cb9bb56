"""This module connects the tower-members study to the member data, the loads and the wind climate."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from analysis.errors import InputError
from analysis.line.reinforcement import Reinforcement
from analysis.line.stretches import Leg
from analysis.members import annual, assessment, demands, loads, published
from analysis.members.example import PAPER_FORCES
from analysis.members.inputs import MembersInputs
from analysis.members.variables import ModelError
from analysis.notes import Note, Severity
from analysis.scenario.facts import require
from analysis.scenario.scenario import Scenario
from analysis.studies import towers
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.studies.study import Study, Target
from analysis.studies.wind import as_used, climate_notes, climate_reads, wind_climate
from analysis.wind.climate import Climate
from analysis.wind.inputs import StormModel, WindInputs
from analysis.wind.line_risk import FailureSpeed, Service, TowerDesignWind, WindExposedLine

PRESETS = {
    "Hatashita 2008, five bars": {
        "members": MembersInputs(basis="design", target_beta=3.8, load_factor=published.LOAD_FACTOR),
        "line.tower.reinforcement": Reinforcement(),
        "line.tower.steel.source": "forces",
        "line.tower.steel.forces": PAPER_FORCES,
    },
}
_HEIGHTS_AGREE = 0.1
Legs = tuple[Leg, ...]


def evaluate(evaluation: Evaluation) -> assessment.MembersResult:
    """Run the tower-members study. Without a usable wind climate, it reports results for the design wind only."""
    scenario = evaluation.scenario
    forces = towers.checked_demands(evaluation)
    strength = towers.steel_strength(evaluation, scenario.line.greatest_duty, towers.added_to_members(scenario))
    wind: annual.AnnualWind | str = ""
    if scenario.members.basis == "annual":
        try:
            wind = _annual_wind(evaluation)
        except InputError as refusal:
            wind = str(refusal)
    return evaluation.step(assessment.run, scenario.members, forces, towers.steel_wind_ms(scenario), strength, wind)


def applied_loads(evaluation: Evaluation) -> pd.DataFrame | None:
    """Return the loads at the tower's attachment points, or None if the member data is a force table."""
    scenario = evaluation.scenario
    structure = towers.checked_demands(evaluation).structure
    if structure is None:
        return None
    wires = demands.wires_on(scenario.line.tower.steel, scenario.line.greatest_duty)
    return loads.applied_loads(structure, scenario.members.loading, wires, towers.steel_wind_ms(scenario))


def _annual_wind(evaluation: Evaluation) -> annual.AnnualWind:
    """Return the distribution of the annual maximum wind load on one tower, allowing for the service record."""
    scenario = evaluation.scenario
    require(scenario, _annual_reads(scenario).required)
    alone = (leg._replace(name="", towers=1, length_m=1) for leg in scenario.line.replace(towers=1).legs)
    legs = tuple(dict.fromkeys(alone))
    site = scenario.wind.storms, legs, TowerDesignWind.of(scenario.line.tower), wind_climate(evaluation)
    proven = 1.0
    if service := towers.service(evaluation, towers.steel_failure_speed):
        speed = towers.steel_failure_speed(evaluation, scenario.line.greatest_duty, towers.added_to_members(scenario))
        proven = evaluation.step(_proven, *site, speed, service)
    return evaluation.step(_one_tower, *site, towers.steel_over_design(scenario), towers.model_error(scenario), proven)


def _one_tower(
    storms: StormModel,
    legs: Legs,
    built: TowerDesignWind,
    climate: Climate,
    ratio: float,
    error: ModelError,
    proven: float,
) -> annual.AnnualWind:
    """Return the annual wind load on the most exposed tower, whose members are checked at `ratio` times the design
    wind.
    """
    design = WindExposedLine(WindInputs(storms=storms), legs, built, FailureSpeed(ratio, 0), climate, is_one_tower=True)
    return annual.AnnualWind(design, error, proven)


def _proven(
    storms: StormModel, legs: Legs, built: TowerDesignWind, climate: Climate, strength: FailureSpeed, service: Service
) -> float:
    """Return the annual risk of a tower with this service record, divided by that of a new tower."""
    new = WindExposedLine(WindInputs(storms=storms), legs, built, strength, climate, is_one_tower=True)
    return replace(new, service=service).probability() / new.probability()


def _annual_reads(scenario: Scenario) -> Reads:
    """Declare the additional inputs that the annual failure probability needs."""
    return Reads(
        required=towers.DESIGN_FACTS, settings=("wind.observed",), secondary=("wind.observed.years",)
    ) + climate_reads(scenario)


def _reads(scenario: Scenario) -> Reads:
    """Declare the inputs that the study reads, from which its cache and its missing-data messages are made."""
    reads = towers.member_reads(scenario) + Reads(settings=("members",), secondary=("members.target_beta",))
    if scenario.members.basis == "annual":
        reads += _annual_reads(scenario).as_optional()
    return reads


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield notes on resized members, changed loads, inconsistent heights and the wind climate."""
    scenario = evaluation.scenario
    tower = evaluation.scenario.line.tower
    if tower.is_resized:
        # Members that are overloaded even when resized would be so in any such tower.
        is_overloaded = towers.checked_demands(evaluation).is_overloaded
        yield Note(
            "members_resized",
            Severity.WARNING if is_overloaded else Severity.PRELIMINARY,
            f"The member data describes towers designed for a wind of {tower.steel.drawn_for_ms:.3g} m/s "
            f"and {tower.steel.drawn_for.description or 'another load'}. The members were resized for the "
            "new towers, so their capacities are estimates.",
            "Enter the new towers' own member data before the works are approved.",
            "line.tower.steel",
        )
    if scenario.line.alterations.greatest_raise_m and scenario.line.tower_height_m is None:
        finding = "The extra load from the raised attachment points cannot be calculated without the tower height."
        yield Note.preliminary("raise_not_assessed", finding, "Enter the tower height.", "line.tower_height_m")
    yield from towers.load_notes(scenario)
    if towers.added_to_members(scenario):
        yield from towers.reinforcement_notes(scenario)
    elif tower.reinforcement.added_strength:
        finding = "Only some stretches are reinforced, so the members are checked for a tower that is not reinforced."
        yield Note.info("partly_reinforced", finding)
    yield from towers.stated_twice(scenario, "overrides.steel_wind_ms")
    result = evaluate(evaluation)
    height_m = tower.steel.drawn_for.height_m
    if (structure := result.betas.demands.structure) and height_m:
        top_m = structure.points_m[:, 2].max()
        if abs(top_m / height_m - 1) > _HEIGHTS_AGREE:
            yield Note.warning(
                "heights_disagree",
                f"The tower in the member data is {top_m:g} m high, but the tower design basis gives "
                f"{height_m:g} m. The two may describe different towers.",
                "Check the node coordinates and the tower height.",
            )
    if result.is_annual:
        climate = wind_climate(evaluation)
        yield from climate_notes(evaluation)
        if any(stretch.design_speed_ms for stretch in scenario.line.stretches):
            yield Note.info(
                "worst_stretch",
                "The tower's failure probability is calculated for the most exposed section of the line, "
                "with the tower's strength scaled to that section's design wind.",
            )
        if tower.years_in_service and scenario.wind.storms.model != "published":
            yield Note.info(
                "member_service_years",
                "The tower's failure probability reflects the line's years in service and recorded collapses. "
                "The members' reliability indices β are those of a new tower.",
            )
        if climate.storms in (("extratropical",), ("thunderstorm",)):
            yield Note.warning(
                "storm_type_missing",
                f"The wind climate includes {climate.storms[0]} winds only, so the tower's real failure "
                "probability is higher than the result shown.",
                "Use wind data that includes both thunderstorms and extratropical storms.",
            )
        yield from (note for note in climate.notes if note.is_warning)


STUDY = Study(
    "members",
    "structures",
    evaluate,
    headline=assessment.HEADLINE,
    reads=_reads,
    target=Target(
        "utilisation", "Member utilisation", assessment.UTILISATION, "members.utilisation_limit", "%", scale=100
    ),
    notes=_notes,
    inputs_used=as_used,
)
