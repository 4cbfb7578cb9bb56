"""What only a closer look needs: the models side by side, and a broken conductor."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.notes import Note
from analysis.results import Estimate, KeyFigure
from analysis.sag import cautions, checks
from analysis.sag.assessment import SagResult, chosen_state
from analysis.sag.inputs import MODEL_NAMES, Breakage, Model
from analysis.sag.limits import find_limits
from analysis.sag.state import State
from analysis.sag.tensioning import Tensioned


@dataclass(frozen=True, eq=False)
class ModelComparison:
    """`spans` has each model's sag and, for the simpler two, its error against swinging strings."""

    sentence: str
    spans: pd.DataFrame
    models: pd.DataFrame


@dataclass(frozen=True, eq=False)
class BrokenConductor:
    before: State
    after: State
    figures: tuple[KeyFigure, ...]
    spans: pd.DataFrame
    notes: tuple[Note, ...]


def error_heading(model: Model) -> str:
    return f"{MODEL_NAMES[model]}, error (m)"


def compare_models(result: SagResult) -> ModelComparison:
    inputs, stringing = result.inputs, result.chosen.stringing
    sag_m = {model: chosen_state(inputs, stringing, result.temperature_c, model).sag_m for model in MODEL_NAMES}
    error_m = {model: (sags - sag_m["strings"]).round(3) + 0.0 for model, sags in sag_m.items() if model != "strings"}
    columns = {
        "Span": np.arange(len(stringing.unstressed_m)) + 1,
        "Length (m)": stringing.terrain.span_m,
        "Ruling span (m)": stringing.ruling_span_m[stringing.stretch_of_span],
        **{f"{MODEL_NAMES[model]}, sag (m)": sags for model, sags in sag_m.items()},
        **{error_heading(model): errors for model, errors in error_m.items()},
    }
    limits = [find_limits(stringing, model, inputs.span_conditions) for model in MODEL_NAMES]
    models = {
        "Model": list(MODEL_NAMES.values()),
        "Critical span": [limit.critical_span + 1 for limit in limits],
        "Runs out at (°C)": [limit.critical_c if np.isfinite(limit.critical_c) else np.nan for limit in limits],
    }
    ruling_m = error_m["ruling"]
    findings = [
        f"{verb} the sag by up to {abs(ruling_m[span]):.2f} m (span {span + 1})"
        for verb, span, sign in (("understates", ruling_m.argmin(), -1), ("overstates", ruling_m.argmax(), 1))
        if sign * ruling_m[span] >= 0.005
    ]
    finding = " and ".join(findings) or "gives every sag to the centimetre"
    sentence = f"At {result.chosen.name} the ruling span {finding}."
    return ModelComparison(sentence, pd.DataFrame(columns), pd.DataFrame(models))


def break_conductor(breakage: Breakage, tensioned: Tensioned, tension_limit: float) -> BrokenConductor:
    """At rest after the break. Only swinging strings can describe it, whichever model is chosen."""
    stringing = tensioned.stringing
    spans, broken = len(stringing.unstressed_m), breakage.span - 1
    if spans == 1:
        raise InputError("This section has one span, so a break leaves nothing standing. Add towers.")
    if broken >= spans:
        raise InputError(f"Broken span is {breakage.span}, but the section has {spans} spans. Choose one of them.")
    name, temperature_c = f"{breakage.temperature_c:g} °C", breakage.temperature_c
    before = State(name, stringing, stringing.at(temperature_c, stage="final"))
    after = State(f"{name} after the break", stringing, stringing.at(temperature_c, stage="final", broken=broken))
    table = after.span_table().drop(columns="Peak (% of strength)")
    table.insert(3, "Sag before (m)", before.sag_m)
    table.loc[broken, "Over"] = "(broken)"
    figures = _break_figures(before, after, broken)
    notes = cautions.of_states([after], [after])
    tension = checks.conductor_tension(tensioned, [(after, tension_limit)])
    if tension.status == "fail":
        notes.append(tension.as_note())
    return BrokenConductor(before, after, figures, table, tuple(notes))


def _break_figures(before: State, after: State, broken: int) -> tuple[KeyFigure, ...]:
    terrain, least, tightest = after.stringing.terrain, after.clearances, after.tightest_span
    added_m = after.sag_m - before.sag_m
    deepest = int(np.nanargmax(added_m))
    beside = slice(broken, broken + 2)
    pull_kn, swing_deg = np.abs(after.phase_load_n[beside, 0]) / 1e3, np.nan_to_num(after.string_angle_deg()[beside])
    pulled, swung = (f"at {terrain.tower_name(broken + int(abs(each).argmax()))}" for each in (pull_kn, swing_deg))
    where = f"in span {tightest + 1}; {least.required_m[tightest]:g} m required"
    return (
        KeyFigure("added_sag", "Added sag", Estimate(round(float(added_m[deepest]), 3)), "m", f"in span {deepest + 1}"),
        KeyFigure(
            "clearance_left",
            "Clearance left",
            Estimate(float(least.clearance_m[tightest])),
            "m",
            where,
            better="higher",
        ),
        KeyFigure("string_swing", "String swing", Estimate(float(np.abs(swing_deg).max())), "°", swung),
        KeyFigure("residual_pull", "Residual pull", Estimate(float(pull_kn.max())), "kN", f"of the phase, {pulled}"),
    )
