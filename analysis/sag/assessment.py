"""The sag study's result: the section at the chosen temperature and when cold, and its clearance risk."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from analysis import formatting
from analysis.checks import Check
from analysis.line import StatedLine
from analysis.line.section import HOTTEST_C
from analysis.notes import Note
from analysis.rating.assessment import hours_of, risk_curve
from analysis.results import Curve, Estimate, KeyFigure, Summary, Table, labelled
from analysis.sag import cautions, checks, load_report, survey_report
from analysis.sag.inputs import MODEL_NAMES, Model, SagInputs
from analysis.sag.limits import ClearanceLimits, RatedHours
from analysis.sag.precision import to_the_centimetre
from analysis.sag.state import State
from analysis.sag.stringing import Stringing, by_span
from analysis.sag.tensioning import Tensioned


@dataclass(frozen=True, eq=False)
class ClearanceRisk:
    """The share of hours in which `current_a` violates the clearance, and the current at the accepted risk."""

    current_a: float
    share: Estimate
    allowed_a: Estimate
    hours: RatedHours

    @cached_property
    def curve(self) -> Curve:
        """The clearance risk against the current."""
        return risk_curve(self.hours.ampacities, self.current_a, title="Clearance risk (share of hours)")


@dataclass(frozen=True, eq=False)
class SagResult:
    """The result of the sag study. If there is no clearance risk, `risk` holds the reason as text."""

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
    is_as_surveyed: bool = False,
) -> SagResult:
    """Calculate the sags, tensions and clearances of a section, its checks and its clearance risk.

    `hours` is either the hourly ampacities with the current in A, or the reason why there is no clearance risk.
    `is_as_surveyed` says that the conductor is the surveyed one, and that its tension is fitted to the survey.
    """
    stringing = tensioned.stringing
    temperature_c = line.max_temperature_c if inputs.temperature_c is None else inputs.temperature_c
    chosen = chosen_state(inputs, stringing, temperature_c, inputs.model)
    cold = _cold_state(inputs, tensioned)
    risk = hours if isinstance(hours, str) else _risk(*hours, inputs.risk)
    terrain = stringing.terrain
    as_strung = State(f"{stringing.temperature_c:g} °C, as strung", stringing, stringing.at(stringing.temperature_c))
    thin_margins = survey_report.thin_margin_notes(terrain, limits, line.max_temperature_c)
    sag_checks = (
        checks.within_survey_error(checks.clearance(terrain, limits.critical_c, line.max_temperature_c), thin_margins),
        checks.tension(tensioned, _limited_states(tensioned, chosen, as_strung)),
        *checks.remaining_spans(terrain),
    )
    notes = (
        *terrain.notes,
        *survey_report.notes(terrain),
        *thin_margins,
        *_state_notes(tensioned, chosen, cold, as_strung),
        *load_report.towers_notes(tensioned),
        *_notes(inputs, tensioned, is_as_surveyed),
    )
    tables = _tables(tensioned, chosen, limits)
    if terrain.is_checked.any():
        figures = _figures(inputs, chosen, limits, risk)
        sentence = _sentence(chosen, limits, risk, figures[0])
        if other_span := _other_span_sentence(chosen, limits):
            sentence += f" {other_span}"
        if unchecked := np.count_nonzero(~terrain.is_checked):
            sentence += f" Clearance is not checked in {unchecked} of the {len(terrain.span_m)} spans."
        summary = Summary(sentence, figures, partial(_curve, limits, risk), tables)
        notes += tuple(_risk_notes(inputs, limits, risk, stringing.conductor.highest_c))
    else:
        sag = _greatest_sag(chosen)
        sentence = f"{terrain.notes[0].finding} The maximum sag is {sag.text} {sag.detail}."
        blank_figures, blank_curve = _left_blank(limits, risk)
        summary = Summary(sentence, (sag, _peak_tension(chosen)), blank_curve, tables, blank=blank_figures)
        risk = terrain.notes[0].text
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
        sag_checks,
    )


def chosen_state(inputs: SagInputs, stringing: Stringing, temperature_c: float, model: Model) -> State:
    """Return the section's final state at this temperature, with the wind and span conditions of the inputs."""
    extra_k, wind_pa = by_span(inputs.span_conditions, len(stringing.unstressed_m), inputs.wind_pressure_pa)
    shape = stringing.at(temperature_c + extra_k, wind_pa, model, "final")
    if not wind_pa.any():
        name = f"{temperature_c:g} °C"
    elif np.ptp(wind_pa):
        name = f"{temperature_c:g} °C in wind"
    else:
        name = f"{temperature_c:g} °C and {wind_pa[0]:g} Pa of wind"
    return State(name, stringing, shape)


def _cold_state(inputs: SagInputs, tensioned: Tensioned) -> State:
    """Return the section at the cold temperature, before creep."""
    if not tensioned.has_own_limits:
        return tensioned.state(len(tensioned.cases) - 1, "initial")
    stringing = tensioned.stringing
    cold_c = inputs.cold_temperature_c
    return State(f"{cold_c:g} °C before creep", stringing, stringing.at(cold_c, model=inputs.model))


def _tables(tensioned: Tensioned, chosen: State, limits: ClearanceLimits) -> tuple[Table, ...]:
    """Return the tables of spans and towers, and those of the survey and the load cases if the line has them."""
    tables = [
        Table("spans", "Spans", lambda: to_the_centimetre(_span_table(chosen, limits))),
        Table("towers", "Towers", lambda: to_the_centimetre(chosen.tower_table())),
    ]
    if tensioned.stringing.terrain.surveyed:
        tables.append(Table("survey", "Survey", survey_report.span_table(tensioned.stringing)))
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
    """Return the warnings about clearance and uplift in the chosen, cold and strung states and the load cases."""
    states = [chosen, cold]
    if own_cases := len(tensioned.stringing.material.cases):
        too_low = np.flatnonzero(tensioned.final_margin_m[:own_cases] < 0).tolist()
        states += [tensioned.state(row, "final") for row in too_low]
    limited = [state for state, _ in _limited_states(tensioned, chosen, as_strung)]
    return cautions.of_states(states, limited)


def _risk(hours: RatedHours, current_a: float, accepted: float) -> ClearanceRisk:
    """Return the clearance risk of a current, and the current whose risk is the `accepted` share of hours."""
    share = hours.ampacities.share_below(current_a)
    allowed_a = hours.ampacities.quantile(accepted)
    return ClearanceRisk(current_a, share, allowed_a, hours)


def _figures(
    inputs: SagInputs, chosen: State, limits: ClearanceLimits, risk: ClearanceRisk | str
) -> tuple[KeyFigure, ...]:
    """Return the key figures. Without a clearance risk, the peak tension replaces the risk and the rating."""
    least = chosen.clearances
    span = chosen.tightest_span
    where = f"at {chosen.name} in span {span + 1}, where {least.required_m[span]:g} m is required"
    figures = [
        KeyFigure(
            "least_clearance",
            "Minimum clearance",
            Estimate(float(least.clearance_m[span])),
            "m",
            where,
            better="higher",
        )
    ]
    if np.isfinite(limits.critical_c):
        where = f"for span {limits.critical_span + 1}, in still air"
        figures.append(
            KeyFigure(
                "clearance_temperature",
                "Clearance-limited temperature",
                Estimate(limits.critical_c),
                "°C",
                where,
                better="higher",
            )
        )
    else:
        figures.append(_greatest_sag(chosen))
    if isinstance(risk, str):
        return *figures, _peak_tension(chosen)
    of_hours = f"of {hours_of(risk.hours.selection.period)}"
    at_risk = f"at {100 * inputs.risk:g} % risk"
    if limits.critical_c == np.inf:
        at_risk = f"at {100 * inputs.risk:g} % risk of exceeding {HOTTEST_C:g} °C"
    return (
        KeyFigure("clearance_risk", "Clearance risk", risk.share, of_hours, f"at {risk.current_a:g} A", kind="share"),
        *figures,
        KeyFigure("clearance_rating", "Clearance-limited rating", risk.allowed_a, "A", at_risk, better="higher"),
    )


def _greatest_sag(chosen: State) -> KeyFigure:
    """Return the figure of the largest sag of any span."""
    return KeyFigure("greatest_sag", "Maximum sag", Estimate(float(chosen.sag_m.max())), "m", f"at {chosen.name}")


def _peak_tension(chosen: State) -> KeyFigure:
    """Return the figure of the highest tension at any attachment point."""
    share = Estimate(100 * float(np.nanmax(chosen.strength_share)))
    return KeyFigure("peak_tension", f"Highest tension at {chosen.name}", share, "%", "of rated strength")


def _sentence(chosen: State, limits: ClearanceLimits, risk: ClearanceRisk | str, headline: KeyFigure) -> str:
    """Return the study's answer in one sentence."""
    span = chosen.stringing.terrain.span_name(limits.critical_span)
    if limits.critical_c == -np.inf:
        return f"The conductor is below the required clearance in {span} at any temperature and any current."
    if limits.critical_c == np.inf:
        return f"The required clearance is kept up to {HOTTEST_C:g} °C, and {span} has the smallest margin."
    if isinstance(risk, str):
        return (
            f"The first span to reach its clearance limit is {span}, at a conductor temperature of "
            f"{formatting.number(limits.critical_c)} °C."
        )
    if risk.share.value == 0:
        hours = f"{formatting.count(len(risk.hours.ampacities))} {hours_of(risk.hours.selection.period)}"
        return f"At {risk.current_a:g} A, the required clearance is kept in all {hours} on record."
    return (
        f"At {risk.current_a:g} A, {span} violates the required clearance in {headline.text} (95 % confidence "
        f"interval: {headline.band})."
    )


def _other_span_sentence(chosen: State, limits: ClearanceLimits) -> str:
    """Return why the result names two spans, or an empty string if the critical span also has the smallest margin."""
    margin_m = chosen.clearances.margin_m
    tightest = chosen.tightest_span
    critical = limits.critical_span
    if round(margin_m[critical] - margin_m[tightest], 2) <= 0:
        return ""
    if not np.isfinite(limits.critical_c):
        return f"At {chosen.name}, span {tightest + 1} has the smallest margin."
    return (
        f"Span {critical + 1} is the first to reach its limit as the conductor heats, although span {tightest + 1} has "
        f"the smallest margin at {chosen.name}."
    )


def _curve(limits: ClearanceLimits, risk: ClearanceRisk | str) -> Curve:
    """Return the curve of the clearance risk, or that of the clearance margin if there is no risk."""
    if isinstance(risk, str):
        return _margin_curve(limits)
    return risk.curve


def _margin_curve(limits: ClearanceLimits) -> Curve:
    """Return the smallest clearance margin of any span against the conductor temperature."""
    titles = "Conductor temperature (°C)", "Least margin over the required clearance (m)"
    return Curve(limits.grid_c, limits.margin_m.min(axis=1), *titles, is_probability=False)


def _left_blank(limits: ClearanceLimits, risk: ClearanceRisk | str) -> tuple[tuple[KeyFigure, ...], Curve]:
    """Return the figures and the curve of clearance with NaN for every value, for a section with no checked span."""
    unknown = Estimate(np.nan)
    figures = [
        KeyFigure("least_clearance", "Minimum clearance", unknown, "m"),
        KeyFigure("clearance_temperature", "Clearance-limited temperature", unknown, "°C"),
    ]
    curve = _curve(limits, risk)
    nothing = np.full(len(curve.x), np.nan)
    if isinstance(risk, str):
        return tuple(figures), replace(curve, y=nothing)
    of_hours = f"of {hours_of(risk.hours.selection.period)}"
    share = KeyFigure("clearance_risk", "Clearance risk", unknown, of_hours, kind="share")
    rating = KeyFigure("clearance_rating", "Clearance-limited rating", unknown, "A")
    return (share, *figures, rating), replace(curve, y=nothing, low=nothing, high=nothing)


def _span_table(chosen: State, limits: ClearanceLimits) -> pd.DataFrame:
    """Return the table of spans, with each span's clearance-limited temperature (if finite) and a remark."""
    table = chosen.span_table()
    table["Runs out at (°C)"] = np.where(np.isfinite(limits.temperature_c), limits.temperature_c, np.nan)
    remarks = {
        "Not checked": ~limits.is_checked,
        "Always too low": limits.temperature_c == -np.inf,
        "Too low": chosen.is_violated,
        "Critical": table.index == limits.critical_span,
        f"> {HOTTEST_C:g} °C": limits.temperature_c == np.inf,
    }
    table = table.assign(Remark=np.select(list(remarks.values()), list(remarks), ""))
    return labelled(table, {"Runs out at (°C)": "Temperature limit (°C)"})


def _notes(inputs: SagInputs, tensioned: Tensioned, is_as_surveyed: bool) -> list[Note]:
    """Return the notes on how the conductor was strung and modelled."""
    notes: list[Note] = []
    if (
        tensioned.is_to_the_limits
        and not tensioned.has_own_limits
        and tensioned.cases[-1].name in tensioned.governing()
    ):
        notes.append(
            Note.warning(
                "only_cold_limit",
                "The stringing tension is limited only by the cold-weather tension limit, so it may be too high "
                "for strong wind or for everyday vibration.",
                "Add load cases with tension limits for wind and for everyday conditions (EDS).",
            )
        )
    finding = f"Sag is calculated with the model '{MODEL_NAMES[inputs.model]}'. {load_report.sentence(tensioned)}"
    notes.append(Note.info("sag_model", finding))
    return [*notes, *load_report.elongation_notes(tensioned.stringing.material, is_as_surveyed)]


def _risk_notes(inputs: SagInputs, limits: ClearanceLimits, risk: ClearanceRisk | str, highest_c: float) -> list[Note]:
    """Return the assumptions and warnings of the clearance risk. `highest_c` is the conductor's continuous limit."""
    if isinstance(risk, str):
        return [Note.warning("no_clearance_risk", f"The clearance risk could not be calculated. {risk}")]
    notes = [
        Note.info(
            "still_air",
            "The clearance risk assumes that the conductor hangs as in still air, and that all spans have the "
            "same weather.",
        )
    ]
    if limits.critical_c == np.inf:
        notes.append(
            Note.warning(
                "clearance_never_limits",
                f"No span reaches its clearance limit up to {HOTTEST_C:g} °C, so clearance does not limit the "
                f"current. The clearance risk and rating shown are for exceeding {HOTTEST_C:g} °C, and are not "
                "operating limits.",
            )
        )
    if limits.critical_c > highest_c:
        notes.append(
            Note.warning(
                "thermal_limit_governs",
                "The clearance-limited rating protects only the clearance. It would heat the conductor above its "
                f"continuous limit of {highest_c:g} °C, so the thermal rating is likely to be lower.",
                "Use the lower of the thermal rating and the clearance-limited rating.",
            )
        )
    if inputs.risk * len(risk.hours.ampacities) < 10:
        notes.append(
            Note.warning(
                "record_too_short_for_clearance",
                "The clearance-limited rating is uncertain, because it rests on fewer than 10 hours of the "
                "weather record.",
                "Load more years of weather, or accept a higher clearance risk.",
            )
        )
    return [*notes, *risk.hours.selection.notes]
