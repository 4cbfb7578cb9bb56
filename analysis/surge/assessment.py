"""The switching surge study's result: how often switching flashes over an air gap of the line's towers."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.line import StatedLine
from analysis.line.head import FORMULAS, Head
from analysis.notes import Note
from analysis.probability.resampling import Plan
from analysis.rating.interval_notes import interval_sentence
from analysis.results import Estimate, KeyFigure, Summary, Table, labelled
from analysis.surge import band, cautions, sweeps
from analysis.surge.inputs import SurgeInputs
from analysis.surge.risk import Insulation, Operation, Risks
from analysis.surge.strength import critical_kv
from analysis.surge.surges import PhaseSurges
from analysis.surge.weather import LineWeather

LINE_FIELDS = ("voltage_kv", "towers")
_PERCENTAGE_FROM = 0.1
_COUNTED_FROM = 2e-16  # Tables on a page cannot show larger whole numbers than its inverse.
_PER_OPERATION = "Risk per operation"
# For each source of weather, the label of the swing figure and where its wind speed comes from.
_SWING_WORDS = {
    "station": ("Largest swing in recorded hours", "in the record"),
    "foz": ("Largest swing in published weather", "as published"),
    "standard": ("Swing in the steady wind", "as entered"),
}
_COLUMN_LABELS = {
    "Treatment": "Method",
    "Times the first": "Ratio to the first method",
    "Largest swing (°)": "Largest swing in this weather (°)",
    "Still air (m)": "Gap in still air (m)",
    "Shortest (m)": "Shortest gap (m)",
    "Strength (kV)": "U50 (kV)",
    "Share (%)": "Share of risk (%)",
}


@dataclass(frozen=True, eq=False)
class SurgeResult:
    """The result of the switching surge study.

    `swing_deg` holds the largest swings to the left and right in the study's weather, which are 0 for V strings.
    """

    inputs: SurgeInputs
    operation: Operation
    weather: LineWeather
    surges: PhaseSurges
    risks: Risks
    swing_deg: tuple[float, float]
    summary: Summary
    notes: tuple[Note, ...]


def run(
    inputs: SurgeInputs,
    head: Head,
    line: StatedLine,
    surges: PhaseSurges,
    weather: LineWeather,
    plan: Plan | None,
    bundle_radius_m: float = 0.0,
) -> SurgeResult:
    """Calculate the flashover risk per operation and per year.

    `plan` resamples the hours for the confidence interval.
    """
    insulation = Insulation(head, weather.climate, bundle_radius_m=bundle_radius_m)
    per_year = inputs.operations
    operation = Operation(insulation, surges.by_phase, line.voltage_kv, line.towers, inputs.gaps_share_surge)
    risks = operation.risks()
    has_i_strings = any(phase.swings for phase in insulation.suspensions.values())
    swing_deg = weather.swing_deg if has_i_strings else (0.0, 0.0)
    risk = band.with_band(risks, weather.hours, plan)
    shortest_m = max(float(min(gaps_m.min() for gaps_m in insulation.gaps_m.values())), 0.0)
    figures = (
        KeyFigure(
            "flashover_rate",
            "Surge flashovers",
            _times(risk, per_year),
            "per year",
            f"with {_operations(per_year)} each year",
            kind="rate",
        ),
        KeyFigure("flashover_risk", "Flashover risk", risk, "per operation", kind="probability"),
        _swing_figure(inputs.weather.source, weather, swing_deg, shortest_m, has_i_strings=has_i_strings),
    )
    summary = Summary(
        _sentence(inputs, line, risks.line),
        figures,
        partial(sweeps.against_voltage, operation, per_year),
        (
            Table("by_phase", "Risk by phase", _phase_table(risks, per_year)),
            Table("by_gap", "Risk by gap", partial(_gap_table, insulation, risks, per_year)),
            Table("surges", "Surges", surges.table),
        ),
    )
    notes = (*cautions.review(operation, risks, weather), *surges.notes, *weather.notes)
    if plan and weather.hours and risk.replicates is not None:
        finding = (
            f"{interval_sentence(plan, weather.hours.hour)} The interval does not cover the surge distribution or "
            "the gap strength formulas, which are far less certain."
        )
        notes += (Note.info("surge_interval_method", finding),)
    return SurgeResult(inputs, operation, weather, surges, risks, swing_deg, summary, notes)


def _swing_figure(
    source: str, weather: LineWeather, swing_deg: tuple[float, float], shortest_m: float, *, has_i_strings: bool
) -> KeyFigure:
    """Return the largest swing in the study's weather, worded so that it is not mistaken for the design swing."""
    label, wind_origin = _SWING_WORDS[source]
    wind_ms = formatting.number(weather.wind_ms)
    if has_i_strings:
        detail = f"at {wind_ms} m/s {wind_origin}, not the design wind; shortest gap {shortest_m:.2f} m"
    else:
        detail = f"V strings do not swing; shortest gap {shortest_m:.2f} m"
    return KeyFigure("largest_swing", label, Estimate(max(map(abs, swing_deg))), "°", detail)


def stress_and_strength(result: SurgeResult, phase: str) -> pd.DataFrame:
    """Return, against the surge in p.u., its density, the probability that it flashes over, and their product.

    The probability is for this phase on any tower, averaged over the weather.
    """
    operation = result.operation
    surge = result.operation.surges[phase]
    climate = result.weather.climate.binned(3)[0]
    strengths_pu = replace(operation.insulation, climate=climate).strengths_kv[phase] / operation.base_kv
    top_pu = surge.at(surge.truncation or 6)
    strong_pu = 1.15 * float(strengths_pu.min(axis=0) @ climate.weight)
    low_pu = max(surge.at(-4), 0.05)
    surge_pu = np.unique([*np.linspace(low_pu, top_pu, 60), *np.linspace(low_pu, max(top_pu, strong_pu), 60)])
    surge_pu = np.sort(np.append(surge_pu, top_pu + 1e-6))
    line = climate.weight @ operation.stress(phase).flashover(surge_pu, strengths_pu)
    density = surge.density(surge_pu)
    return pd.DataFrame({"surge_pu": surge_pu, "density": density, "flashover": line, "risk": density * line})


def side_by_side(results: dict[str, SurgeResult]) -> pd.DataFrame:
    """Return a table of the line's risk by each named method, with its ratio to the first method's risk."""
    first = next(iter(results.values())).risks.line
    rows = [
        {
            "Treatment": name,
            **_risk_columns(result.risks.line, result.inputs.operations),
            "Times the first": result.risks.line / first,
            "Largest swing (°)": max(map(abs, result.swing_deg)),
        }
        for name, result in results.items()
    ]
    return _table(rows)


def _times(risk: Estimate, factor: float) -> Estimate:
    """Return the estimate, its confidence interval and its replicates multiplied by a factor."""
    if risk.low is None or risk.high is None or risk.replicates is None:
        return Estimate(factor * risk.value)
    value, low, high = (factor * part for part in (risk.value, risk.low, risk.high))
    return Estimate(value, low, high, factor * risk.replicates, risk.draws, risk.tail)


def _operations(per_year: float) -> str:
    """Return a count in words, such as "20 operations"."""
    if per_year == 1:
        return "1 operation"
    return f"{per_year:g} operations"


def _sentence(inputs: SurgeInputs, line: StatedLine, risk: float) -> str:
    """Return the study's answer in words, from the flashover risk per operation."""
    rate = risk * inputs.operations
    target = formatting.Notation.of([rate])(inputs.target_per_year)
    if risk < formatting.NEGLIGIBLE:
        frequency = f"At {line.voltage_kv:g} kV, switching practically never causes a flashover."
    elif risk > _PERCENTAGE_FROM:
        frequency = (
            f"At {line.voltage_kv:g} kV, {formatting.probability(risk)} of switching operations cause a flashover, or "
            f"{formatting.number(rate)} flashovers a year."
        )
    else:
        frequency = (
            f"At {line.voltage_kv:g} kV, one switching operation in {formatting.number(_one_in(risk))} causes a "
            f"flashover, or {formatting.number(rate)} flashovers a year."
        )
    if rate <= inputs.target_per_year:
        return f"{frequency} This is within the target of {target} a year."
    return f"{frequency} This exceeds the target of {target} a year."


def _risk_columns(risk: float, per_year: float) -> dict[str, float]:
    """Return the table cells that give one risk per operation, per year, and as operations per flashover."""
    operations = _one_in(risk) if risk >= _COUNTED_FROM else np.nan
    return {_PER_OPERATION: risk, "Flashovers per year": per_year * risk, "Operations per flashover": operations}


def _one_in(risk: float) -> float:
    """Return the number of operations per flashover, to three significant digits."""
    return float(f"{1 / risk:.3g}")


def _phase_table(risks: Risks, per_year: float) -> pd.DataFrame:
    """Return the flashover risk of each phase and of the whole line."""
    parts = {f"Phase {name}": risk for name, risk in risks.phases.items()} | {"Line": risks.line}
    return _table([{"Part": name, **_risk_columns(risk, per_year)} for name, risk in parts.items()])


def _gap_table(insulation: Insulation, risks: Risks, per_year: float) -> pd.DataFrame:
    """Return one row per air gap, with its length, its critical flashover voltage and its risk."""
    rows = []
    for name, phase in insulation.suspensions.items():
        still_m = phase.still_gaps_m
        standard_kv = critical_kv(phase, still_m[:, None], np.ones(1), insulation.head.tower_width_m)[:, 0]
        for gap, label in enumerate(phase.labels):
            risk = float(risks.gaps[name][gap]) or np.nan
            rows.append(
                {
                    "Phase": name,
                    "Gap to": label,
                    "Still air (m)": still_m[gap],
                    "Shortest (m)": max(insulation.gaps_m[name][gap].min(), 0),
                    "Formula": FORMULAS[phase.phase.formula],
                    "Strength (kV)": standard_kv[gap] if np.isfinite(standard_kv[gap]) else np.nan,
                    "Share (%)": round(100 * risks.shares[name][gap], 1) if risk > 0 else np.nan,
                    **_risk_columns(risk, per_year),
                }
            )
    return _table(rows)


def _table(rows: list[dict[str, object]]) -> pd.DataFrame:
    """Return the rows as a table whose risk column is shown as a probability."""
    table = pd.DataFrame(rows)
    table.attrs["probabilities"] = (_PER_OPERATION,)
    return labelled(table, _COLUMN_LABELS)
