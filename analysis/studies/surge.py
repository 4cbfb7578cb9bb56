"""The wiring of the switching surge study, which needs the line and usually the station."""

from collections.abc import Iterator

import pandas as pd

from analysis.errors import stated
from analysis.notes import Note
from analysis.rating.exposure import plan_resampling
from analysis.rating.inputs import Resampling
from analysis.rating.years import anemometer_cautions
from analysis.scenario import routing
from analysis.scenario.scenario import Scenario
from analysis.studies import rating
from analysis.studies.evaluation import Evaluation
from analysis.studies.reads import DIRECTION_READS, Reads
from analysis.studies.study import Study, Target
from analysis.studies.towers import line_as_saved, stated_twice
from analysis.surge import assessment, surges, sweeps, weather
from analysis.surge.assessment import SurgeResult


def line_weather(evaluation: Evaluation) -> weather.LineWeather:
    """Return the weather at the line's strings, from the chosen source."""
    inputs = evaluation.scenario.surge
    shaped = evaluation.scenario.replace(line=routing.line_for_weather(evaluation.scenario))
    line = line_as_saved(shaped).subset(*weather.line_fields(inputs.weather))
    shared = inputs.weather, line
    match inputs.weather.source:
        case "station":
            return evaluation.step(weather.recorded, *shared, rating.in_kept_years(evaluation, evaluation.station()))
        case "foz":
            return evaluation.step(weather.published, *shared)
        case "standard":
            return evaluation.step(weather.standard, *shared, evaluation.station() if line.altitude_m is None else None)


def phase_surges(evaluation: Evaluation) -> surges.PhaseSurges:
    """Return the surge distribution of each phase."""
    return evaluation.step(
        surges.describe, evaluation.scenario.surge.surges, stated(evaluation.scenario.line.voltage_kv, "the voltage")
    )


def evaluate(evaluation: Evaluation) -> SurgeResult:
    """Run the switching surge study, with a confidence interval if it uses the station's hours."""
    scenario = evaluation.scenario
    surge_weather = line_weather(evaluation)
    resampling = Resampling(year_effect=scenario.rating.resampling.year_effect)
    plan = None
    if surge_weather.hours:
        plan = evaluation.step(plan_resampling, resampling, rating.in_kept_years(evaluation, evaluation.station()))
    line = line_as_saved(scenario).subset(*assessment.LINE_FIELDS)
    return evaluation.step(
        assessment.run,
        scenario.surge,
        scenario.line.tower.head,
        line,
        phase_surges(evaluation),
        surge_weather,
        plan,
        scenario.line.bundle_radius_m,
    )


def stress_and_strength(evaluation: Evaluation, phase: str) -> pd.DataFrame:
    """Return one phase's surge density and flashover probability against the surge in p.u."""
    return evaluation.step(assessment.stress_and_strength, evaluate(evaluation), phase)


def at_voltage(scenario: Scenario, voltage_kv: float) -> dict[str, float | None]:
    """Return the input changes that give the line another voltage and keep its surges the same in p.u."""
    given = scenario.surge.surges
    changes: dict[str, float | None] = {"line.voltage_kv": voltage_kv}
    if given.source == "sample_kv":
        changes["surge.surges.sample_voltage_kv"] = given.sample_voltage_kv or scenario.line.voltage_kv
    return changes


def sweep(evaluation: Evaluation, name: str) -> sweeps.SurgeSweep:
    """Return flashovers a year against one input. `name` is a key of `sweeps.SWEEPS`."""
    return evaluation.step(_sweep, name, evaluate(evaluation))


def design(evaluation: Evaluation) -> sweeps.InsulationDesign:
    """Return the smallest clearance and the highest voltage that meet the target."""
    return evaluation.step(_design, evaluate(evaluation))


def by_treatment(evaluation: Evaluation) -> dict[str, SurgeResult]:
    """Return the result by this study's method, and after each step from it to the method of Esmeraldo 1976."""
    settings = {"surge.weather.is_joint": True, "surge.gaps_share_surge": True}
    treatments = {"The same surge on all air gaps": settings}
    if evaluation.scenario.surge.weather.source == "station":
        treatments = {"Air strength and wind from the same hour": settings}
        settings = settings | {"surge.weather.is_joint": False}
        treatments["Independent air and wind, all wind from one side"] = settings
    treatments["As published: each air gap calculated separately"] = settings | {"surge.gaps_share_surge": False}
    return {name: evaluate(evaluation.of(evaluation.scenario.updated(changes))) for name, changes in treatments.items()}


def _sweep(name: str, result: SurgeResult) -> sweeps.SurgeSweep:
    return sweeps.SWEEPS[name](result.operation, result.inputs.operations)


def _design(result: SurgeResult) -> sweeps.InsulationDesign:
    return sweeps.solve(result.operation, result.inputs.target_per_year / result.inputs.operations)


_HEAD = tuple(f"line.tower.head.{name}" for name in ("discs", "dimensions.arm_m", "dimensions.spacing_m", "a.outline"))


def _reads(scenario: Scenario) -> Reads:
    """Return the inputs that the study reads, which depend on the sources of its surges and its weather."""
    required = ["line.voltage_kv", "line.towers", "line.conductor_choice.name", *_HEAD, "surge.operations_per_year"]
    if scenario.surge.surges.source == "stated":
        required += ["surge.surges.mean_pu", "surge.surges.deviation"]
    required.append("surge.weather.source")
    source = scenario.surge.weather.source
    if source == "station":
        required += ["station", "line.conductor_height_m"]
    elif source == "standard" and scenario.line.altitude_m is None:
        required.append("station")
    reads = Reads(
        tuple(required),
        settings=(
            "line.circuits",
            "line.bundle",
            "line.insulation.bundle_spacing_m",
            "line.conductor_choice.custom",
            "line.altitude_m",
            "line.tower.head",
            "line.tower.built_for_kv",
            "surge",
            "overrides.surge_circuits",
            "overrides.towers",
        ),
        secondary=("line.conductor_choice",),
    )
    if source != "station":
        return reads
    hours = Reads(settings=("rating.left_out_years", "rating.resampling.year_effect"), secondary=("further_stations",))
    return reads + DIRECTION_READS + hours


def bundle_notes(scenario: Scenario) -> Iterator[Note]:
    """Yield a note if the air gaps are measured from the bundle, and not from the entered radius of live parts."""
    line = scenario.line
    if round(line.bundle_radius_m, 2) > round(line.tower.head.corona_radius_m, 2):
        yield Note.info(
            "gaps_from_bundle",
            f"The air gaps are measured from the edge of the bundle, which is {line.bundle_radius_m:.2f} m from its "
            f"centre at a bundle spacing of {1e3 * line.insulation.bundle_spacing_m:g} mm.",
        )


def _notes(evaluation: Evaluation) -> Iterator[Note]:
    """Yield the notes on the towers' design voltage, the route and the station."""
    scenario = evaluation.scenario
    line = evaluation.scenario.line
    if line.tower.built_for_kv != line.voltage_kv:
        note = (
            f"The tower-top geometry was designed for {line.tower.built_for_kv:g} kV, but the line operates at "
            f"{line.voltage_kv:g} kV."
        )
        if any(scenario.origin(path) and scenario.is_in_use(path) for path in _HEAD):
            yield Note.preliminary(
                "tower_top_for_other_voltage",
                f"{note} The geometry comes from example or typical values, so the flashover risk is preliminary.",
                "Enter the line's own tower-top geometry, or use a typical geometry for this voltage.",
                input_path="line.tower.head",
            )
        else:
            note += " The flashover risk is calculated for the steel and the strings as they are entered."
            if line.tower.head.built_for_drop_m:
                note += " Adding discs lowers the conductor, and does not move the steel."
            yield Note.warning(
                "tower_top_for_other_voltage",
                note,
                "If the tower tops are to be rebuilt, enter their new geometry.",
                input_path="line.tower.head",
            )
    yield from bundle_notes(scenario)
    if scenario.surge.weather.source == "station":
        yield from routing.route_notes(scenario)
        yield from rating.left_out_notes(evaluation)
        yield from evaluation.step(anemometer_cautions, rating.in_kept_years(evaluation, evaluation.station()))
        if scenario.further_stations:
            yield Note.info(
                "surge_on_primary_station",
                "The switching surge study applies the weather of the primary station to the whole line. That "
                f"station is {evaluation.station().name}.",
            )
    yield from stated_twice(scenario, "overrides.surge_circuits", "overrides.towers")


STUDY = Study(
    "surge",
    "insulation",
    evaluate,
    headline="flashover_rate",
    reads=_reads,
    target=Target(
        "flashover_rate", "Switching surge flashovers", "flashover_rate", "surge.target_per_year", "per year"
    ),
    notes=_notes,
)
