"""This module gives the forces and strength of the towers as built, under the load that they carry now.

The wind, members and cost studies all use it.
"""

from collections.abc import Callable, Iterator

from analysis import formatting
from analysis.line import Line
from analysis.line.duty import TowerLoad
from analysis.members import annual, demands, footings
from analysis.members.variables import ModelError
from analysis.notes import Note
from analysis.scenario.design_wind import design_wind_ms
from analysis.scenario.provenance import OVERRIDDEN_FACTS
from analysis.scenario.scenario import Scenario
from analysis.strength import assessment as statistics
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import Reads
from analysis.wind import service_record
from analysis.wind.line_risk import FailureSpeed, Service

DESIGN_FACTS = ("line.tower.design_speed_ms", "line.span_m", "line.tower_height_m")
# The inputs of the wind load on a tower, and of the load that it was designed for.
LOAD_READS = Reads(
    settings=(
        *DESIGN_FACTS,
        "line.conductor_choice.name",
        "line.conductor_choice.custom",
        "line.bundle",
        "line.circuits",
        "line.tower.design_basis",
        "line.tower.years_in_service",
        "line.tower.built_for",
        "line.tower.reinforcement",
        "line.alterations.mean_raise_m",
        "line.alterations.greatest_raise_m",
        "wind.storms",
    )
)
NOT_RECHECKED = Note.warning(
    "angle_towers_not_rechecked",
    "Angle towers and foundations are not rechecked for the new loads. Only the suspension towers are assessed.",
    "Have a structural engineer check them before the works are approved.",
)


def member_reads(scenario: Scenario) -> Reads:
    """Declare the inputs of the forces in a tower's members."""
    required: tuple[str, ...] = ("line.tower.design_speed_ms", "line.tower.steel.forces")
    if scenario.line.tower.steel.source == "geometry":
        required = (
            "line.tower.design_speed_ms",
            "line.tower.steel.geometry",
            "line.conductor_choice.name",
            "line.span_m",
        )
    model_errors = ("strength.model.analysis_error", "strength.model.drag_deviation", "strength.model.drag_inside_root")
    design_check = ("members.utilisation_limit", "members.load_factor", "line.towers")
    settings = ("line.tower.steel", "members.loading", "members.scatter", *design_check, *model_errors)
    return LOAD_READS + Reads(required, settings=(*settings, "overrides.steel_wind_ms"))


def steel_wind_ms(scenario: Scenario) -> float:
    """Return the 10-minute mean wind speed at which the members are checked."""
    return scenario.overrides.steel_wind_ms or design_wind_ms(scenario)


def load_ratio(scenario: Scenario) -> float:
    """Return the wind's overturning moment on a tower divided by the moment for which it was designed.

    The failure speed is inversely proportional to the square root of this ratio.
    """
    return scenario.line.duty.wind_ratio(scenario.line.tower.built_for, scenario.wind.storms.conductor_share)


def greatest_load_ratio(scenario: Scenario) -> float:
    """Return the same ratio as `load_ratio` for the tower whose attachment points are raised most."""
    return scenario.line.greatest_duty.wind_ratio(scenario.line.tower.built_for, scenario.wind.storms.conductor_share)


def steel_demands(evaluation: Evaluation, duty: TowerLoad) -> demands.Demands:
    """Return the members' forces and capacities when the tower carries `duty`, with members resized for new towers."""
    scenario = evaluation.scenario
    tower = evaluation.scenario.line.tower
    wind_ms = steel_wind_ms(scenario)
    share = scenario.wind.storms.conductor_share
    speed_ratio = (tower.design_speed_ms or 1) / (tower.steel.drawn_for_ms or 1)

    def under(carried: TowerLoad, wind_ratio: float) -> demands.Demands:
        if tower.steel.source == "forces":
            return evaluation.step(demands.on_force_table, tower.steel, carried, wind_ratio, share)
        # A truss is linear, so it is solved once for all design winds.
        truss = evaluation.step(demands.truss_of, tower.steel.geometry)
        drawn_wind_ms = round(wind_ms / speed_ratio, 9)
        forces = evaluation.step(demands.on_truss, truss, tower.steel, scenario.members.loading, carried, drawn_wind_ms)
        return evaluation.step(demands.in_stronger_wind, forces, wind_ratio)

    if not tower.is_resized:
        return under(duty, 1.0)
    as_built = under(tower.built_for, speed_ratio)
    as_drawn = under(tower.steel.drawn_for, 1.0)
    unfactored_limit = scenario.members.utilisation_limit / scenario.members.load_factor
    return evaluation.step(demands.resized, under(duty, speed_ratio), as_built, as_drawn, unfactored_limit)


def added_to_members(scenario: Scenario) -> float:
    """Return the strength that is added to the tower whose members are checked, which is the least reinforced one."""
    return scenario.line.tower.reinforcement.on_every_tower(scenario.line.towers)


def checked_demands(evaluation: Evaluation) -> demands.Demands:
    """Return the forces of the design check: on the most loaded tower, with its reinforcement and the load factor."""
    scenario = evaluation.scenario
    forces = steel_demands(evaluation, scenario.line.greatest_duty)
    forces = evaluation.step(demands.reinforced, forces, added_to_members(scenario))
    return evaluation.step(demands.factored, forces, scenario.members.load_factor)


def model_error(scenario: Scenario) -> ModelError:
    """Return the uncertainty of member forces and drag, taken from the inputs of the tower-strength study."""
    model = scenario.strength.model
    return ModelError(model.analysis_error, model.drag_deviation, 0.5 if model.drag_inside_root else 1.0)


def steel_strength(evaluation: Evaluation, duty: TowerLoad, added_strength: float = 0.0) -> annual.SteelStrength:
    """Return the fragility and failure speed that the member data gives when the tower carries `duty`."""
    scenario = evaluation.scenario
    now = steel_demands(evaluation, duty)
    if added_strength:
        now = evaluation.step(demands.reinforced, now, added_strength)
    as_built = steel_demands(evaluation, scenario.line.tower.built_for)
    error = model_error(scenario)
    fragility_now = evaluation.step(annual.fragility, now, scenario.members.scatter, error)
    fragility_as_built = evaluation.step(annual.fragility, as_built, scenario.members.scatter, error)
    return evaluation.step(annual.steel_strength, fragility_now, fragility_as_built, as_built, error)


def steel_over_design(scenario: Scenario) -> float:
    """Return the local wind speed at which the members are checked, divided by the design wind.

    The storm model applies the terrain itself, so the design code's terrain factor must not count twice.
    """
    terrain = 1.0
    if scenario.line.tower.steel.source == "geometry":
        terrain = scenario.members.loading.roughness_factor
    return terrain * steel_wind_ms(scenario) / design_wind_ms(scenario)


def steel_failure_speed(evaluation: Evaluation, duty: TowerLoad, added_strength: float = 0.0) -> FailureSpeed:
    """Return the failure speed of the members alone under `duty`, relative to the line's design wind."""
    speed = steel_strength(evaluation, duty, added_strength).failure_speed
    return speed._replace(mean_ratio=speed.mean_ratio * steel_over_design(evaluation.scenario))


def _founded_failure_speed(evaluation: Evaluation, duty: TowerLoad) -> FailureSpeed:
    """Return the failure speed of the members and the foundations together, relative to the line's design wind."""
    scenario = evaluation.scenario
    model = scenario.strength.model
    if model.foundation_ratio is None:
        return steel_failure_speed(evaluation, duty)
    built_for = scenario.line.tower.built_for
    slower = steel_failure_speed(evaluation, built_for).mean_ratio / steel_failure_speed(evaluation, duty).mean_ratio
    # The footings lose at least as much margin as the members. Otherwise a service record that was blamed on weak
    # footings would hide the effect of a heavier load on the members.
    heavier = max(duty.wind_ratio(built_for, scenario.wind.storms.conductor_share), slower**2)
    speed = evaluation.step(
        footings.founded_failure_speed,
        steel_strength(evaluation, duty),
        model.foundation_ratio / heavier,
        model.foundation_variation,
    )
    return speed._replace(mean_ratio=speed.mean_ratio * steel_over_design(scenario))


def failure_speed(evaluation: Evaluation, duty: TowerLoad) -> FailureSpeed:
    """Return the towers' failure speed under `duty` before any reinforcement, from the chosen source of strength."""
    scenario = evaluation.scenario
    tower = evaluation.scenario.line.tower
    if tower.strength.source == "steel":
        return _founded_failure_speed(evaluation, duty)
    mean_ratio = tower.strength.mean_ratio
    variation = tower.strength.variation
    if tower.strength.source == "statistics":
        simulated = evaluation.step(statistics.run, scenario.strength.model)
        mean_ratio = simulated.mean_ratio
        variation = simulated.variation
    heavier = duty.wind_ratio(tower.built_for, scenario.wind.storms.conductor_share)
    return FailureSpeed(mean_ratio / heavier**0.5, variation)


def service(evaluation: Evaluation, speed: Callable[[Evaluation, TowerLoad], FailureSpeed]) -> Service | None:
    """Return the towers' service record with their failure speed under the design basis, or None for new towers.

    The record is evidence of strength only for the towers as they stood, under the load that they carried then.
    """
    scenario = evaluation.scenario
    tower = scenario.line.tower
    observed = scenario.wind.observed
    if not tower.years_in_service:
        return None
    collapses = service_record.own_collapses(observed, scenario.line)
    if not collapses:
        return Service(tower.years_in_service, speed(evaluation, tower.built_for))
    stood = service_record.as_observed(observed, scenario.line)
    if not stood.tower.steel.is_stated:  # Member data that only the alternative gives describes the same towers.
        stood = stood.replace(tower=stood.tower.replace(steel=tower.steel))
    strength = speed(evaluation.of(scenario.replace(line=stood)), tower.built_for)
    return Service(tower.years_in_service, strength, collapses, stood.legs if stood.towers else ())


def reinforcement_notes(scenario: Scenario) -> Iterator[Note]:
    """Yield a note on what the reinforcement is assumed to achieve."""
    reinforcement = scenario.line.tower.reinforcement
    if not reinforcement.added_strength:
        return
    yield Note.info(
        "reinforcement",
        f"Every member and foundation of a reinforced tower is assumed to carry {100 * reinforcement.added_strength:g} "
        "% more load, with no more area exposed to the wind.",
        "Have a structural engineer design works that achieve this.",
    )


def load_notes(scenario: Scenario) -> Iterator[Note]:
    """Yield a note if the towers carry a load that they were not designed for."""
    line = scenario.line
    if line.is_as_built:
        return
    ratio = load_ratio(scenario)
    finding = (
        f"The towers were designed for {line.tower.built_for.description}. The wind load on them is "
        f"now {formatting.number(100 * ratio)} % of their design load."
    )
    if ratio > 1:
        remedy = "If the towers cannot carry this load, reinforce them or replace them with new towers."
        yield Note.warning("tower_load", finding, remedy)
        yield NOT_RECHECKED
    else:
        yield Note.info("tower_load", finding)


def stated_twice(scenario: Scenario, *paths: str) -> Iterator[Note]:
    """Yield a warning for each of these values with which a study overrides a fact of the line."""
    for path in paths:
        value = scenario.get(path)
        if value is None:
            continue
        fact = OVERRIDDEN_FACTS[path]
        spec = scenario.spec(path)
        yield Note.warning(
            "two_values",
            "This project was saved with two values for the same input. This study uses "
            f"{spec.text(value)} for '{spec.label}', but the line's description gives "
            f"{scenario.spec(fact).text(scenario.get(fact))}, so the studies may disagree.",
            "Choose to use the line's values in every study.",
            fact,
        )


def line_as_saved(scenario: Scenario) -> Line:
    """Return the line with the overriding numbers of towers and circuits that an older project may hold."""
    line = scenario.line
    overrides = scenario.overrides
    return line.replace(towers=overrides.towers or line.towers, circuits=overrides.surge_circuits or line.circuits)
