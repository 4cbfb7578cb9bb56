"""How often switching flashes over a line's tower heads."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.line import StatedLine
from analysis.line.head import FORMULAS, Head
from analysis.notes import Note
from analysis.probability.resampling import Plan
from analysis.rating.exposure import band_note
from analysis.results import Estimate, KeyFigure, Summary, Table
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


@dataclass(frozen=True, eq=False)
class SurgeResult:
    """`swing_deg` holds the furthest swings to the left and right, which are 0 if no string swings."""

    inputs: SurgeInputs
    operation: Operation
    weather: LineWeather
    surges: PhaseSurges
    risks: Risks
    swing_deg: tuple[float, float]
    summary: Summary
    notes: tuple[Note, ...]


def run(
    inputs: SurgeInputs, head: Head, line: StatedLine, surges: PhaseSurges, weather: LineWeather, plan: Plan | None
) -> SurgeResult:
    insulation, per_year = Insulation(head, weather.climate), inputs.operations
    operation = Operation(insulation, surges.by_phase, line.voltage_kv, line.towers, inputs.gaps_share_surge)
    risks = operation.risks()
    swings = any(phase.swings for phase in insulation.suspensions.values())
    swing_deg = weather.swing_deg if swings else (0.0, 0.0)
    risk = band.with_band(risks, weather.hours, plan)
    shortest_m = max(float(min(gaps_m.min() for gaps_m in insulation.gaps_m.values())), 0.0)
    cause = f"at {formatting.number(weather.wind_ms)} m/s" if swings else "V strings"
    figures = (
        KeyFigure(
            "flashover_rate",
            "Surge flashovers",
            _times(risk, per_year),
            "per year",
            f"in {_operations(per_year)}",
            kind="rate",
        ),
        KeyFigure("flashover_risk", "Flashover risk", risk, "per operation", kind="probability"),
        KeyFigure(
            "largest_swing",
            "Largest swing",
            Estimate(max(map(abs, swing_deg))),
            "°",
            f"{cause}; least gap {shortest_m:.2f} m",
        ),
    )
    summary = Summary(
        _sentence(inputs, line, risks.line),
        figures,
        partial(sweeps.against_voltage, operation, per_year),
        (
            Table("by_phase", "Risk by phase", _phase_table(risks, per_year)),
            Table("by_gap", "Risk by gap", _gap_table(insulation, risks, per_year)),
            Table("surges", "Surges", surges.table()),
        ),
    )
    notes = (*cautions.review(operation, risks, weather), *surges.notes, *weather.notes)
    if plan and weather.hours and risk.replicates is not None:
        finding = f"{band_note(plan, weather.hours.hour)} The surges and formulas are far less certain."
        notes += (Note.info("surge_interval_method", finding),)
    return SurgeResult(inputs, operation, weather, surges, risks, swing_deg, summary, notes)


def stress_and_strength(result: SurgeResult, phase: str) -> pd.DataFrame:
    """Against the surge: its density, the chance that it flashes the line or one tower over, and their product."""
    operation, surge = result.operation, result.operation.surges[phase]
    climate = result.weather.climate.binned(3)[0]
    strengths_pu = Insulation(operation.insulation.head, climate).strengths_kv[phase] / operation.base_kv
    top_pu = surge.at(surge.truncation or 6)
    strong_pu = 1.15 * float(strengths_pu.min(axis=0) @ climate.weight)
    low_pu = max(surge.at(-4), 0.05)
    surge_pu = np.unique([*np.linspace(low_pu, top_pu, 60), *np.linspace(low_pu, max(top_pu, strong_pu), 60)])
    surge_pu = np.sort(np.append(surge_pu, top_pu + 1e-6))
    line = climate.weight @ operation.stress(phase).flashover(surge_pu, strengths_pu)
    density = surge.density(surge_pu)
    return pd.DataFrame({"surge_pu": surge_pu, "density": density, "flashover": line, "risk": density * line})


def side_by_side(results: dict[str, SurgeResult]) -> pd.DataFrame:
    """The line's risk under several treatments, each beside the first."""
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
    if risk.low is None or risk.high is None or risk.replicates is None:
        return Estimate(factor * risk.value)
    value, low, high = (factor * part for part in (risk.value, risk.low, risk.high))
    return Estimate(value, low, high, factor * risk.replicates, risk.draws, risk.tail)


def _operations(per_year: float) -> str:
    return f"{per_year:g} operation{'' if per_year == 1 else 's'}"


def _sentence(inputs: SurgeInputs, line: StatedLine, risk: float) -> str:
    rate = risk * inputs.operations
    start, target = f"At {line.voltage_kv:g} kV,", formatting.Notation.of([rate])(inputs.target_per_year)
    end = f"{'within' if rate <= inputs.target_per_year else 'above'} the target of {target}"
    if risk < cautions.SMALLEST_MEANINGFUL_RISK:
        return f"{start} switching practically never causes a flashover, {end} a year."
    if risk > _PERCENTAGE_FROM:
        how_many = f"{formatting.probability(risk)} of switching operations flash over"
    else:
        how_many = f"one switching operation in {formatting.number(_one_in(risk))} flashes over"
    return f"{start} {how_many}: {formatting.number(rate)} a year, {end}."


def _risk_columns(risk: float, per_year: float) -> dict[str, float]:
    operations = _one_in(risk) if risk >= _COUNTED_FROM else np.nan
    return {_PER_OPERATION: risk, "Flashovers per year": per_year * risk, "Operations per flashover": operations}


def _one_in(risk: float) -> float:
    return float(f"{1 / risk:.3g}")


def _phase_table(risks: Risks, per_year: float) -> pd.DataFrame:
    parts = {f"Phase {name}": risk for name, risk in risks.phases.items()} | {"Line": risks.line}
    return _table([{"Part": name, **_risk_columns(risk, per_year)} for name, risk in parts.items()])


def _gap_table(insulation: Insulation, risks: Risks, per_year: float) -> pd.DataFrame:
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
    table = pd.DataFrame(rows)
    table.attrs["probabilities"] = (_PER_OPERATION,)
    return table
