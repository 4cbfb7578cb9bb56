"""Switching surge rests on the line and, unless it uses published weather, on the station."""

import pandas as pd

from analysis.scenario.evaluation import Evaluation
from analysis.scenario.scenario import Scenario
from analysis.scenario.study import Study
from analysis.surge import flashover, surges, sweeps, weather
from analysis.surge.flashover import SurgeResult
from analysis.thermal.exposure import plan_resampling
from analysis.thermal.inputs import Resampling


def line_weather(evaluation: Evaluation) -> weather.LineWeather:
    inputs, line = evaluation.scenario.surge, evaluation.scenario.line.only(*weather.LINE_FIELDS)
    shared = inputs.weather, line, inputs.head.is_mirrored
    match inputs.weather.source:
        case "station":
            return evaluation.step(weather.recorded, *shared, evaluation.station())
        case "foz":
            return evaluation.step(weather.published, *shared)
        case "standard":
            return evaluation.step(weather.standard, *shared, evaluation.station() if line.altitude_m is None else None)


def phase_surges(evaluation: Evaluation) -> surges.PhaseSurges:
    return evaluation.step(surges.describe, evaluation.scenario.surge.surges, evaluation.scenario.line.voltage_kv)


def evaluate(evaluation: Evaluation) -> SurgeResult:
    scenario, outdoors = evaluation.scenario, line_weather(evaluation)
    plan = evaluation.step(plan_resampling, Resampling(), evaluation.station()) if outdoors.hours else None
    line = scenario.line.only(*flashover.LINE_FIELDS)
    return evaluation.step(flashover.run, scenario.surge, line, phase_surges(evaluation), outdoors, plan)


def stress_and_strength(evaluation: Evaluation, phase: str) -> pd.DataFrame:
    return evaluation.step(flashover.stress_and_strength, evaluate(evaluation), phase)


def at_voltage(scenario: Scenario, voltage_kv: float) -> dict[str, float]:
    """The changes that give the line another voltage and the same surges in p.u."""
    stated = scenario.surge.surges
    keep = {"surge.surges.sample_voltage_kv": stated.sample_voltage_kv or scenario.line.voltage_kv}
    return {"line.voltage_kv": voltage_kv, **(keep if stated.source == "sample_kv" else {})}


def sweep(evaluation: Evaluation, name: str) -> sweeps.Sweep:
    """`name` is a key of `sweeps.SWEEPS`."""
    return evaluation.step(_sweep, name, evaluate(evaluation))


def design(evaluation: Evaluation) -> sweeps.Design:
    return evaluation.step(_design, evaluate(evaluation))


def by_treatment(evaluation: Evaluation) -> dict[str, SurgeResult]:
    """From our treatment to the source's, a step at a time."""
    ours = {"surge.weather.is_joint": True, "surge.gaps_share_surge": True}
    treatments = {"Gaps see the same surge": ours}
    if evaluation.scenario.surge.weather.source == "station":
        treatments = {"Each hour's air with its wind and direction": ours}
        ours = ours | {"surge.weather.is_joint": False}
        treatments["Independent air and wind, all wind from one side"] = ours
    treatments["As published: each gap integrated by itself"] = ours | {"surge.gaps_share_surge": False}
    return {name: evaluate(evaluation.of(evaluation.scenario.updated(changes))) for name, changes in treatments.items()}


def _sweep(name: str, result: SurgeResult) -> sweeps.Sweep:
    return sweeps.SWEEPS[name](result.operation, result.inputs.operations_per_year)


def _design(result: SurgeResult) -> sweeps.Design:
    return sweeps.solve(result.operation, result.inputs.target_per_year / result.inputs.operations_per_year)


STUDY = Study("surge", evaluate, target="surge.target_per_year", judged="Surge flashovers")
