"""The checks of sag and tension that need no weather record."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis import formatting
from analysis.checks import Check, Status, status_against
from analysis.line.section import COLDEST_C, HOTTEST_C
from analysis.notes import Note
from analysis.sag.state import State
from analysis.sag.tensioning import Tensioned
from analysis.sag.terrain import Terrain

LABELS = {"clearance": "Clearance at the design temperature", "tension": "Conductor tension"}


def remaining_spans(terrain: Terrain) -> list[Check]:
    """Return a check that is not made if only some spans are checked, so that the section as a whole cannot pass."""
    if terrain.is_checked.all() or not terrain.is_checked.any():
        return []
    reason = " ".join(note.finding for note in terrain.notes)
    label = "Clearance of the spans without data"
    return [Check("remaining_spans", label, "not_checked", reason, remedy=terrain.notes[0].remedy)]


def clearance(terrain: Terrain, limited_c: float, design_c: float) -> Check:
    """Check that the clearance-limited temperature of the checked spans is at least the design temperature."""
    if not terrain.is_checked.any():
        cause = terrain.notes[0]
        return Check("clearance", LABELS["clearance"], "not_checked", cause.finding, None, design_c, "°C", cause.remedy)
    status: Status = "fail"
    if limited_c < COLDEST_C:
        reason = "The required clearance is violated at any conductor temperature."
    elif limited_c < min(design_c, 0):
        reason = "The required clearance is violated even with the conductor at 0 °C."
    elif limited_c < design_c:
        reason = (
            f"The required clearance is violated above a conductor temperature of {limited_c:.1f} °C, which is below "
            f"the design temperature of {design_c:g} °C."
        )
    else:
        status = "pass"
        reason = (
            f"Every checked span keeps its required clearance up to {min(limited_c, HOTTEST_C):.0f} °C, "
            f"and the design temperature is {design_c:g} °C."
        )
    value_c = float(np.clip(limited_c, COLDEST_C, HOTTEST_C))
    return Check("clearance", LABELS["clearance"], status, reason, value_c, design_c, "°C")


def within_survey_error(check: Check, thin_margins: Sequence[Note]) -> Check:
    """Return a passed clearance check as marginal, if there is a note that a margin is within the survey's error."""
    if check.status != "pass" or not thin_margins:
        return check
    return replace(check, status="marginal", reason=thin_margins[0].finding, remedy=thin_margins[0].remedy)


def tension(tensioned: Tensioned, limited_states: Sequence[tuple[State, float]]) -> Check:
    """Check the tension of one phase against the conductor's limits and against the towers' design tension.

    Each state comes with its limit, as a share of the rated strength. The value and the limit of the returned check
    are those of the condition that is nearest to its limit, or furthest above it.
    """
    conditions = [conductor_tension(tensioned, limited_states)]
    if tensioned.built_for_n:
        conditions.append(_against_towers(tensioned, tensioned.built_for_n))
    failed = [check for check in conditions if check.status == "fail"]
    governing = max(failed or conditions, key=lambda check: (check.value or 0) / (check.limit or 1))
    if len(failed) < 2:
        return governing
    reason = " ".join(check.reason for check in failed)
    remedy = " ".join(check.remedy for check in failed).strip()
    return Check("tension", LABELS["tension"], "fail", reason, governing.value, governing.limit, "kN", remedy)


def conductor_tension(tensioned: Tensioned, limited_states: Sequence[tuple[State, float]]) -> Check:
    """Check the highest tension in these states against their limits, which are shares of the rated strength."""
    stringing = tensioned.stringing
    state, limit_share = max(limited_states, key=lambda pair: float(np.nanmax(pair[0].strength_share)) / pair[1])
    span = int(np.nanargmax(state.strength_share))
    share = float(state.strength_share[span])
    status = status_against(limit_share, share)
    span_name = stringing.terrain.span_name(span)
    percent = formatting.number(100 * share)
    if status == "pass":
        reason = (
            f"At {state.name}, the tension in {span_name} is {percent} % of rated strength, within the limit of "
            f"{100 * limit_share:g} %."
        )
    elif share >= 1:
        reason = (
            f"Over-tension at {state.name}: the tension in {span_name} is {percent} % of rated strength, so the "
            "conductor would break."
        )
    else:
        reason = (
            f"Over-tension at {state.name}: the tension in {span_name} is {percent} % of rated strength, which "
            f"exceeds the limit of {100 * limit_share:g} %."
        )
    phase_strength_kn = stringing.bundle * stringing.conductor.rated_strength_n / 1e3
    value_kn = share * phase_strength_kn
    return Check("tension", LABELS["tension"], status, reason, value_kn, limit_share * phase_strength_kn, "kN")


def _against_towers(tensioned: Tensioned, design_tension_n: float) -> Check:
    """Check the highest tension of one phase against the tension for which the towers were designed."""
    tension_kn = tensioned.phase_tension_n / 1e3
    design_kn = design_tension_n / 1e3
    highest = formatting.number(tension_kn)
    design = formatting.number(design_kn)
    if not tensioned.overloads_towers:
        reason = f"The highest tension of one phase is {highest} kN, within the towers' design tension of {design} kN."
        return Check("tension", LABELS["tension"], "pass", reason, tension_kn, design_kn, "kN")
    reason = f"The highest tension of one phase is {highest} kN, above the towers' design tension of {design} kN."
    remedy = "Lower the tension, string the conductor to the tension limits, or build new towers."
    return Check("tension", LABELS["tension"], "fail", reason, tension_kn, design_kn, "kN", remedy)
