"""Quick ways to find that a conductor hangs far too low on the existing towers.

The towers limit the tension of a phase, so most heavy bundles would hang many metres too low. Finding each span's
clearance-limited temperature for all of them would take most of the search's time.
"""

from contextlib import suppress

import numpy as np

from analysis.arrays import Mask
from analysis.errors import InputError
from analysis.sag.clearance import least_clearances
from analysis.sag.equilibrium import Shape
from analysis.sag.stringing import by_span, string_up
from analysis.sag.tensioning import Tensioned
from analysis.scenario.scenario import Scenario
from analysis.studies import sag
from analysis.studies.evaluation import Evaluation

# A shortfall must exceed the allowed raise by this much, to cover the interpolation that the full design uses.
_DOUBT_M = 0.2


def has_sag(scenario: Scenario) -> bool:
    """Return whether the sag study is switched on and has the facts that it requires."""
    lacking = set(sag.STUDY.missing(scenario)) & set(sag.STUDY.reads(scenario).required)
    return sag.STUDY.applies(scenario) and not lacking


def raise_refusal(strung: Tensioned, span: int, raise_m: float, most_m: float) -> InputError:
    """Return the reason for rejecting a candidate whose span with this index needs too great a raise."""
    return InputError(
        f"To keep the required ground clearance, {strung.stringing.terrain.span_name(span)} must be raised by at least "
        f"{raise_m:.1f} m, which exceeds the {most_m:g} m allowed on existing towers."
    )


def require_light_enough(present: Evaluation, phase_kg_m: float) -> None:
    """Raise `InputError` if a phase of this mass hangs too low even at the towers' design tension.

    No conductor on these towers may pull harder, and a catenary's shape depends only on its tension over its weight.
    """
    if not has_sag(present.scenario):
        return
    shape = None
    with suppress(InputError):  # This only saves time, so the full design decides whatever cannot be calculated here.
        strung = sag.tensioned(present)
        is_checked = sag.clearance_limits(present).is_checked
        stringing = strung.stringing
        tension_n = (strung.built_for_n or strung.phase_tension_n) * stringing.conductor.mass_kg_m / phase_kg_m
        tightest = string_up(stringing.terrain, stringing.material, 1, tension_n, stringing.temperature_c)
        shape = Shape(tightest.supports, tightest.strung, np.full(len(is_checked), True))
    if shape is not None:
        _require_within_raise(strung, shape, is_checked, present.scenario.capacity.most_raise_m)


def require_high_enough(tried: Evaluation, is_checked: Mask, temperature_c: float) -> None:
    """Raise `InputError` if the conductor, as it is strung, hangs too low at this one temperature."""
    strung = sag.tensioned(tried)
    extra_k, _ = by_span(tried.scenario.sag.span_conditions, len(is_checked))
    shape = strung.stringing.at((temperature_c + extra_k)[None], model=strung.model, stage="final")
    _require_within_raise(strung, shape, is_checked, tried.scenario.capacity.most_raise_m)


def _require_within_raise(strung: Tensioned, shape: Shape, is_checked: Mask, most_m: float) -> None:
    """Raise `InputError` if a checked span of this shape lacks more clearance than a raise may give it."""
    margins_m = least_clearances(shape, strung.stringing.terrain.surfaces).margin_m[0]
    shortfalls_m = np.where(is_checked, -margins_m, 0)
    if shortfalls_m.max() > most_m + _DOUBT_M:
        raise raise_refusal(strung, int(shortfalls_m.argmax()), float(shortfalls_m.max()), most_m)
