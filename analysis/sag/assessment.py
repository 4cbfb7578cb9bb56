"""The study's answer: the section cold and at the chosen temperature, and the risk of violating its clearance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.line import StatedLine
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.rating.assessment import hours_of, risk_curve
from analysis.results import Breach, Caution, Curve, Estimate, Indicative, KeyFigure, Summary
from analysis.sag import cautions, load_report
from analysis.sag.inputs import MODEL_NAMES, Model, SagInputs
from analysis.sag.limits import Limits, RatedHours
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
    limits: Limits
    risk: ClearanceRisk | str
    summary: Summary
    notes: tuple[str, ...]


def run(
    inputs: SagInputs, line: StatedLine, tensioned: Tensioned, limits: Limits, hours: tuple[RatedHours, float] | str
) -> SagResult:
    """`hours` come with the current, or are the reason why there are none."""
    stringing = tensioned.stringing
    temperature_c = line.max_temperature_c if inputs.temperature_c is None else inputs.temperature_c
    chosen = chosen_state(inputs, stringing, temperature_c, inputs.model)
    cold = _cold_state(inputs, tensioned)
    risk = hours if isinstance(hours, str) else _risk(*hours, inputs.risk)
    figures = _figures(inputs, chosen, limits, risk)
    summary = Summary(
        _sentence(chosen, limits, risk, figures[0]),
        figures,
        _margin_curve(limits) if isinstance(risk, str) else risk.curve,
        {
            "Spans": to_the_centimetre(_span_table(chosen, limits)),
            "Towers": to_the_centimetre(chosen.tower_table()),
            **({"Load cases": load_report.table(tensioned)} if stringing.material.cases else {}),
        },
    )
    notes = (
        *_state_notes(tensioned, chosen, cold),
        *load_report.towers_notes(tensioned),
        *stringing.terrain.notes,
        *_notes(inputs, line, tensioned, limits),
        *_risk_notes(inputs, limits, risk, stringing.conductor.highest_c),
    )
    is_missed = any(isinstance(note, Breach) for note in notes) or (
        not isinstance(risk, str) and risk.share.value > inputs.risk
    )
    if not is_missed:  # Ground that nobody surveyed may fail a line, but never pass it.
        notes = tuple(Indicative(note) if note is NO_PROFILE else note for note in notes)
    return SagResult(
        inputs, temperature_c, line.max_temperature_c, chosen, cold, tensioned, limits, risk, summary, notes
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


def _state_notes(tensioned: Tensioned, chosen: State, cold: State) -> list[str]:
    """A state with no limit must still not break the conductor."""
    cases, own = tensioned.cases, len(tensioned.stringing.material.cases)
    too_low = np.flatnonzero(tensioned.final_margin_m[:own] < 0).tolist() if own else []
    limited = [(tensioned.state(row, case.stage), case.limit_share or 1) for row, case in enumerate(cases)]
    stringing, limit = tensioned.stringing, 1 if tensioned.has_own_limits else cases[-1].limit_share or 1
    as_strung = State(f"{stringing.temperature_c:g} °C, as strung", stringing, stringing.at(stringing.temperature_c))
    limited += [(chosen, limit), (as_strung, limit)]
    states = [chosen, cold, *(tensioned.state(row, "final") for row in too_low)]
    return [*cautions.of_unknown_ground(as_strung), *cautions.of_states(states, limited)]


def _risk(hours: RatedHours, current_a: float, accepted: float) -> ClearanceRisk:
    share, allowed_a = hours.ampacities.share_below(current_a), hours.ampacities.quantile(accepted)
    curve = risk_curve(hours.ampacities, current_a, title="Clearance risk (share of hours)")
    return ClearanceRisk(current_a, share, allowed_a, curve, hours)


def _figures(inputs: SagInputs, chosen: State, limits: Limits, risk: ClearanceRisk | str) -> tuple[KeyFigure, ...]:
    least, span = chosen.clearances, chosen.tightest_span
    where = f"at {chosen.name} in span {span + 1}, where {least.required_m[span]:g} m is required"
    figures = [KeyFigure("Least clearance", Estimate(float(least.clearance_m[span])), "m", where, better="higher")]
    if np.isfinite(limits.critical_c):
        where = f"for span {limits.critical_span + 1}, in still air"
        figures.append(KeyFigure("Critical temperature", Estimate(limits.critical_c), "°C", where, better="higher"))
    else:
        figures.append(KeyFigure("Greatest sag", Estimate(float(chosen.sag_m.max())), "m", f"at {chosen.name}"))
    if isinstance(risk, str):
        share = Estimate(100 * float(chosen.strength_share.max()))
        return *figures, KeyFigure("Peak tension", share, "%", f"of rated strength, at {chosen.name}")
    of_hours, at_risk = f"of {hours_of(risk.hours.selection.period)}", f"at {100 * inputs.risk:g} % risk"
    if limits.critical_c == np.inf:
        at_risk += f" of {HOTTEST_C:g} °C"
    return (
        KeyFigure("Clearance risk", risk.share, of_hours, f"at {risk.current_a:g} A", is_probability=True),
        *figures,
        KeyFigure("Allowed current", risk.allowed_a, "A", at_risk, better="higher"),
    )


def _sentence(chosen: State, limits: Limits, risk: ClearanceRisk | str, headline: KeyFigure) -> str:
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


def _margin_curve(limits: Limits) -> Curve:
    titles = "Conductor temperature (°C)", "Least margin over the required clearance (m)"
    return Curve(limits.grid_c, limits.margin_m.min(axis=1), *titles, is_probability=False)


def _span_table(chosen: State, limits: Limits) -> pd.DataFrame:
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


def _notes(inputs: SagInputs, line: StatedLine, tensioned: Tensioned, limits: Limits) -> list[str]:
    notes: list[str] = []
    if COLDEST_C <= limits.critical_c < line.max_temperature_c:
        notes.append(
            Breach(
                f"Clearance runs out at {limits.critical_c:.1f} °C, "
                f"below the design temperature of {line.max_temperature_c:g} °C."
            )
        )
    elif limits.critical_c < COLDEST_C:
        notes.append(Breach("The clearance is violated at any temperature."))
    if (
        tensioned.is_to_the_limits
        and not tensioned.has_own_limits
        and tensioned.cases[-1].name in tensioned.governing()
    ):
        notes.append(Caution("Only the cold tension limits the stringing. Add load cases for wind and for every day."))
    notes.append(f"{MODEL_NAMES[inputs.model]}: {load_report.sentence(tensioned)}")
    return [*notes, *load_report.elongation_notes(tensioned.stringing.material)]


def _risk_notes(inputs: SagInputs, limits: Limits, risk: ClearanceRisk | str, highest_c: float) -> list[str]:
    if isinstance(risk, str):
        return [Caution(f"There is no clearance risk to show. {risk}")]
    notes = ["The risk takes the conductor as hanging in still air, and the whole section as sharing one weather."]
    if limits.critical_c == np.inf:
        notes.append(Caution(f"The risk and the allowed current are those of reaching {HOTTEST_C:g} °C."))
    if limits.critical_c > highest_c:
        notes.append(
            Caution(
                f"The allowed current guards clearance alone. The conductor stands {highest_c:g} °C continuously, so "
                "the thermal rating is likely to govern."
            )
        )
    if inputs.risk * len(risk.hours.ampacities) < 10:
        notes.append(Caution("Fewer than 10 hours lie below the allowed current: the record is too short for it."))
    return [*notes, *risk.hours.selection.notes]
