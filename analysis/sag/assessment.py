"""The study's answer: the section cold and at the chosen temperature, and the risk of violating its clearance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.checks import Check
from analysis.line import StatedLine
from analysis.line.section import HOTTEST_C
from analysis.notes import Note, Severity
from analysis.rating.assessment import hours_of, risk_curve
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table
from analysis.sag import cautions, checks, load_report
from analysis.sag.inputs import MODEL_NAMES, Model, SagInputs
from analysis.sag.limits import ClearanceLimits, RatedHours
from analysis.sag.precision import to_the_centimetre
from analysis.sag.state import State
from analysis.sag.stringing import Stringing, by_span
from analysis.sag.tensioning import Tensioned
from analysis.sag.terrain import NO_PROFILE


@dataclass(frozen=True, eq=False)
class ClearanceRisk:
    current_a: float
    share: Estimate
    allowed_a: Estimate
    curve: Curve
    hours: RatedHours


@dataclass(frozen=True, eq=False)
class SagResult:
    """`risk` is the reason why there is none, if the station cannot be rated."""

    inputs: SagInputs
    temperature_c: float
    design_temperature_c: float
    chosen: State
    cold: State
    tensioned: Tensioned
    limits: ClearanceLimits
    risk: ClearanceRisk | str
    summary: Summary
    notes: tuple[Note, ...]
    checks: tuple[Check, ...]


def run(
    inputs: SagInputs,
    line: StatedLine,
    tensioned: Tensioned,
    limits: ClearanceLimits,
    hours: tuple[RatedHours, float] | str,
) -> SagResult:
    """`hours` come with the current, or are the reason why there are none."""
    stringing = tensioned.stringing
    temperature_c = line.max_temperature_c if inputs.temperature_c is None else inputs.temperature_c
    chosen = chosen_state(inputs, stringing, temperature_c, inputs.model)
    cold = _cold_state(inputs, tensioned)
    risk = hours if isinstance(hours, str) else _risk(*hours, inputs.risk)
    figures = _figures(inputs, chosen, limits, risk)
    as_strung = State(f"{stringing.temperature_c:g} °C, as strung", stringing, stringing.at(stringing.temperature_c))
    found_checks = (
        checks.clearance(limits.critical_c, line.max_temperature_c),
        checks.tension(tensioned, _limited_states(tensioned, chosen, as_strung)),
    )
    summary = Summary(
        _sentence(chosen, limits, risk, figures[0]),
        figures,
        _margin_curve(limits) if isinstance(risk, str) else risk.curve,
        _tables(tensioned, chosen, limits),
    )
    notes = (
        *_state_notes(tensioned, chosen, cold, as_strung),
        *load_report.towers_notes(tensioned),
        *stringing.terrain.notes,
        *_notes(inputs, tensioned),
        *_risk_notes(inputs, limits, risk, stringing.conductor.highest_c),
    )
    is_missed = any(check.status == "fail" for check in found_checks) or (
        not isinstance(risk, str) and risk.share.value > inputs.risk
    )
    if not is_missed:  # Ground that nobody surveyed may fail a line, but never pass it.
        notes = tuple(
            note.with_severity(Severity.PRELIMINARY) if note.code == NO_PROFILE.code else note for note in notes
        )
    return SagResult(
        inputs,
        temperature_c,
        line.max_temperature_c,
        chosen,
        cold,
        tensioned,
        limits,
        risk,
        summary,
        notes,
        found_checks,
    )


def chosen_state(inputs: SagInputs, stringing: Stringing, temperature_c: float, model: Model) -> State:
    extra_k, wind_pa = by_span(inputs.span_conditions, len(stringing.unstressed_m), inputs.wind_pressure_pa)
    wind = "" if not wind_pa.any() else " in wind" if np.ptp(wind_pa) else f" and {wind_pa[0]:g} Pa"
    shape = stringing.at(temperature_c + extra_k, wind_pa, model, "final")
    return State(f"{temperature_c:g} °C{wind}", stringing, shape)


def _cold_state(inputs: SagInputs, tensioned: Tensioned) -> State:
    if not tensioned.has_own_limits:
        return tensioned.state(len(tensioned.cases) - 1, "initial")
    stringing, cold_c = tensioned.stringing, inputs.cold_temperature_c
    return State(f"{cold_c:g} °C before creep", stringing, stringing.at(cold_c, model=inputs.model))


def _tables(tensioned: Tensioned, chosen: State, limits: ClearanceLimits) -> tuple[Table, ...]:
    spans = to_the_centimetre(_span_table(chosen, limits))
    spans.attrs["worst_first_by"] = "Margin (m)"
    tables = [Table("spans", "Spans", spans), Table("towers", "Towers", to_the_centimetre(chosen.tower_table()))]
    if tensioned.stringing.material.cases:
        tables.append(Table("load_cases", "Load cases", load_report.table(tensioned)))
    return tuple(tables)


def _limited_states(tensioned: Tensioned, chosen: State, as_strung: State) -> list[tuple[State, float]]:
    """Return each state with its tension limit. A state with no limit must still not break the conductor."""
    cases = tensioned.cases
    limited = [(tensioned.state(row, case.stage), case.limit_share or 1) for row, case in enumerate(cases)]
    limit_share = 1 if tensioned.has_own_limits else cases[-1].limit_share or 1
    return [*limited, (chosen, limit_share), (as_strung, limit_share)]


def _state_notes(tensioned: Tensioned, chosen: State, cold: State, as_strung: State) -> list[Note]:
    states = [chosen, cold]
    if own_cases := len(tensioned.stringing.material.cases):
        too_low = np.flatnonzero(tensioned.final_margin_m[:own_cases] < 0).tolist()
        states += [tensioned.state(row, "final") for row in too_low]
    limited = [state for state, _ in _limited_states(tensioned, chosen, as_strung)]
    return [*cautions.of_unknown_ground(as_strung), *cautions.of_states(states, limited)]


def _risk(hours: RatedHours, current_a: float, accepted: float) -> ClearanceRisk:
    share, allowed_a = hours.ampacities.share_below(current_a), hours.ampacities.quantile(accepted)
    curve = risk_curve(hours.ampacities, current_a, title="Clearance risk (share of hours)")
    return ClearanceRisk(current_a, share, allowed_a, curve, hours)


def _figures(
    inputs: SagInputs, chosen: State, limits: ClearanceLimits, risk: ClearanceRisk | str
) -> tuple[KeyFigure, ...]:
    least, span = chosen.clearances, chosen.tightest_span
    where = f"at {chosen.name} in span {span + 1}, where {least.required_m[span]:g} m is required"
    figures = [
        KeyFigure(
            "least_clearance", "Least clearance", Estimate(float(least.clearance_m[span])), "m", where, better="higher"
        )
    ]
    if np.isfinite(limits.critical_c):
        where = f"for span {limits.critical_span + 1}, in still air"
        figures.append(
            KeyFigure(
                "clearance_temperature",
                "Critical temperature",
                Estimate(limits.critical_c),
                "°C",
                where,
                better="higher",
            )
        )
    else:
        figures.append(
            KeyFigure("greatest_sag", "Greatest sag", Estimate(float(chosen.sag_m.max())), "m", f"at {chosen.name}")
        )
    if isinstance(risk, str):
        share = Estimate(100 * float(chosen.strength_share.max()))
        return *figures, KeyFigure("peak_tension", "Peak tension", share, "%", f"of rated strength, at {chosen.name}")
    of_hours, at_risk = f"of {hours_of(risk.hours.selection.period)}", f"at {100 * inputs.risk:g} % risk"
    if limits.critical_c == np.inf:
        at_risk += f" of {HOTTEST_C:g} °C"
    return (
        KeyFigure("clearance_risk", "Clearance risk", risk.share, of_hours, f"at {risk.current_a:g} A", kind="share"),
        *figures,
        KeyFigure("clearance_rating", "Allowed current", risk.allowed_a, "A", at_risk, better="higher"),
    )


def _sentence(chosen: State, limits: ClearanceLimits, risk: ClearanceRisk | str, headline: KeyFigure) -> str:
    span = chosen.stringing.terrain.span_name(limits.critical_span)
    if limits.critical_c == -np.inf:
        return f"The conductor is too low in {span} at any temperature and any current."
    if limits.critical_c == np.inf:
        return f"Every span keeps its clearance up to {HOTTEST_C:g} °C; {span} comes closest."
    if isinstance(risk, str):
        return f"Clearance runs out first in {span}, at {formatting.number(limits.critical_c)} °C."
    start = f"At {risk.current_a:g} A, {span} hangs too low in"
    if risk.share.value == 0:
        hours = f"{formatting.count(len(risk.hours.ampacities))} {hours_of(risk.hours.selection.period)}"
        return f"{start} none of the {hours} on record."
    return f"{start} {headline.text}, 95 % band {headline.band}."


def _margin_curve(limits: ClearanceLimits) -> Curve:
    titles = "Conductor temperature (°C)", "Least margin over the required clearance (m)"
    return Curve(limits.grid_c, limits.margin_m.min(axis=1), *titles, is_probability=False)


def _span_table(chosen: State, limits: ClearanceLimits) -> pd.DataFrame:
    """A span that never runs out has no temperature; one that is always too low says so."""
    table = chosen.span_table()
    table["Runs out at (°C)"] = np.where(np.isfinite(limits.temperature_c), limits.temperature_c, np.nan)
    remarks = {
        "Always too low": limits.temperature_c == -np.inf,
        "Too low": chosen.is_violated,
        "Critical": table.index == limits.critical_span,
        f"> {HOTTEST_C:g} °C": limits.temperature_c == np.inf,
    }
    return table.assign(Remark=np.select(list(remarks.values()), list(remarks), ""))


def _notes(inputs: SagInputs, tensioned: Tensioned) -> list[Note]:
    notes: list[Note] = []
    if (
        tensioned.is_to_the_limits
        and not tensioned.has_own_limits
        and tensioned.cases[-1].name in tensioned.governing()
    ):
        notes.append(
            Note.warning(
                "only_cold_limit",
                "Only the cold tension limits the stringing.",
                "Add load cases for wind and for every day.",
            )
        )
    notes.append(Note.info("sag_model", f"{MODEL_NAMES[inputs.model]}: {load_report.sentence(tensioned)}"))
    return [*notes, *load_report.elongation_notes(tensioned.stringing.material)]


def _risk_notes(inputs: SagInputs, limits: ClearanceLimits, risk: ClearanceRisk | str, highest_c: float) -> list[Note]:
    if isinstance(risk, str):
        return [Note.warning("no_clearance_risk", f"There is no clearance risk to show. {risk}")]
    notes = [
        Note.info(
            "still_air",
            "The risk takes the conductor as hanging in still air, and the whole section as sharing one weather.",
        )
    ]
    if limits.critical_c == np.inf:
        notes.append(
            Note.warning(
                "clearance_never_limits", f"The risk and the allowed current are those of reaching {HOTTEST_C:g} °C."
            )
        )
    if limits.critical_c > highest_c:
        notes.append(
            Note.warning(
                "thermal_limit_governs",
                f"The allowed current guards clearance alone. The conductor stands {highest_c:g} °C continuously, so "
                "the thermal rating is likely to govern.",
            )
        )
    if inputs.risk * len(risk.hours.ampacities) < 10:
        notes.append(
            Note.warning(
                "record_too_short_for_clearance",
                "Fewer than 10 hours lie below the allowed current: the record is too short for it.",
            )
        )
    return [*notes, *risk.hours.selection.notes]
