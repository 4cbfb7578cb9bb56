"""Further sag calculations: a comparison of the span models, and a broken conductor."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.notes import Note
from analysis.results import Estimate, KeyFigure, labelled
from analysis.sag import cautions, checks
from analysis.sag.assessment import SagResult, chosen_state
from analysis.sag.inputs import MODEL_NAMES, Breakage, Model
from analysis.sag.limits import find_limits
from analysis.sag.state import State
from analysis.sag.tensioning import Tensioned


@dataclass(frozen=True, eq=False)
class ModelComparison:
    """The span models side by side. `spans` has each model's sag, and its error against swinging strings."""

    sentence: str
    spans: pd.DataFrame
    models: pd.DataFrame


@dataclass(frozen=True, eq=False)
class BrokenConductor:
    """The section before a conductor breaks, and at rest afterwards."""

    before: State
    after: State
    figures: tuple[KeyFigure, ...]
    spans: pd.DataFrame
    notes: tuple[Note, ...]


def error_heading(model: Model) -> str:
    """Return the name of the column that holds this model's error in sag."""
    return f"{MODEL_NAMES[model]}, error (m)"


def compare_models(result: SagResult) -> ModelComparison:
    """Calculate the sags and the clearance-limited temperature with each span model, and compare them."""
    inputs = result.inputs
    stringing = result.chosen.stringing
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
        "Critical span": [limit.critical_span + 1 if limit.is_checked.any() else None for limit in limits],
        "Runs out at (°C)": [limit.critical_c if np.isfinite(limit.critical_c) else np.nan for limit in limits],
    }
    sentence = _ruling_span_sentence(result.chosen.name, error_m["ruling"])
    model_table = labelled(pd.DataFrame(models), {"Runs out at (°C)": "Temperature limit (°C)"})
    return ModelComparison(sentence, pd.DataFrame(columns), model_table)


def _ruling_span_sentence(state_name: str, error_m: Array) -> str:
    """Return, in words, the ruling span model's largest errors in sag, ignoring those under half a centimetre."""
    lowest = error_m.argmin()
    highest = error_m.argmax()
    sentences = []
    if error_m[lowest] <= -0.005:
        sentences.append(
            f"At {state_name}, the ruling span model understates the sag by up to {-error_m[lowest]:.2f} m (span "
            f"{lowest + 1})."
        )
    if error_m[highest] >= 0.005:
        sentences.append(
            f"At {state_name}, the ruling span model overstates the sag by up to {error_m[highest]:.2f} m (span "
            f"{highest + 1})."
        )
    return " ".join(sentences) or f"At {state_name}, the ruling span model gives every sag to within a centimetre."


def break_conductor(breakage: Breakage, tensioned: Tensioned, tension_limit: float) -> BrokenConductor:
    """Return the section at rest after one span breaks. `tension_limit` is a share of the rated strength.

    The swinging-strings model is always used, because the other models cannot describe a break.
    """
    stringing = tensioned.stringing
    spans = len(stringing.unstressed_m)
    broken = breakage.span - 1
    if spans == 1:
        raise InputError(
            "A broken conductor cannot be studied on a section with only one span. Add towers to the section."
        )
    if broken >= spans:
        raise InputError(
            f"The broken span is number {breakage.span}, but the section has {spans} spans. Enter a number from 1 "
            f"to {spans}."
        )
    name = f"{breakage.temperature_c:g} °C"
    temperature_c = breakage.temperature_c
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
    """Return the added sag, the remaining clearance, and the swing and load at the towers beside the break."""
    terrain = after.stringing.terrain
    least = after.clearances
    tightest = after.tightest_span
    added_m = after.sag_m - before.sag_m
    deepest = int(np.nanargmax(added_m))
    beside = slice(broken, broken + 2)
    pull_kn = np.abs(after.phase_load_n[beside, 0]) / 1e3
    swing_deg = np.nan_to_num(after.string_angle_deg()[beside])
    pulled, swung = (f"at {terrain.tower_name(broken + int(abs(values).argmax()))}" for values in (pull_kn, swing_deg))
    where = f"in span {tightest + 1}; {least.required_m[tightest]:g} m required"
    figures = [
        KeyFigure("added_sag", "Added sag", Estimate(round(float(added_m[deepest]), 3)), "m", f"in span {deepest + 1}")
    ]
    if after.is_checked.any():
        left_m = Estimate(float(least.clearance_m[tightest]))
        figures.append(KeyFigure("clearance_left", "Remaining clearance", left_m, "m", where, better="higher"))
    return (
        *figures,
        KeyFigure("string_swing", "String swing", Estimate(float(np.abs(swing_deg).max())), "°", swung),
        KeyFigure(
            "residual_pull",
            "Residual longitudinal load",
            Estimate(float(pull_kn.max())),
            "kN",
            f"of one phase, {pulled}",
        ),
    )
