"""What a planner must be told about the states of a section."""

from collections.abc import Callable, Sequence

import numpy as np

from analysis import formatting
from analysis.arrays import Mask
from analysis.results import Breach, Caution, Indicative
from analysis.sag.state import State
from analysis.sag.terrain import GROUND

_NAMED = 5


def of_states(states: Sequence[State], limited: Sequence[tuple[State, float]]) -> list[str]:
    """Each kind of trouble once, in the first state that shows it; over-tension in the worst of those `limited`."""
    stringing = states[0].stringing
    terrain, notes = stringing.terrain, list[str]()
    if violated := next((state for state in states if state.is_violated.any()), None):
        notes.append(_violation(violated))
    if stringing.held.any():
        notes.append(
            Caution(
                f"Uplift at {_named(stringing.held, terrain.tower_name)}: the conductor lifts the string even in the "
                "reference state, so its clamp is taken as fixed. Use a strain tower, a taller one or weights."
            )
        )
    every = *states, *(state for state, _ in limited)
    if lifted := next((state for state in every if (state.is_lifted & ~stringing.held).any()), None):
        towers = _named(lifted.is_lifted & ~stringing.held, terrain.tower_name)
        notes.append(Caution(f"Uplift at {towers} at {lifted.name}: the conductor puts no weight on the string."))
    tautest, tension_limit = max(limited, key=lambda each: float(np.nanmax(each[0].strength_share)) / each[1])
    span = int(np.nanargmax(tautest.strength_share))
    if (share := tautest.strength_share[span]) > tension_limit:
        verdict = "so the conductor would break" if share >= 1 else f"above the limit of {100 * tension_limit:g} %"
        notes.append(
            Breach(
                f"Over-tension at {tautest.name}: {terrain.span_name(span)} reaches "
                f"{formatting.number(100 * share)} % of rated strength, {verdict}."
            )
        )
    return notes


def of_unknown_ground(as_strung: State) -> list[str]:
    """A conductor under the straight line from foot to foot shows that this line is not the ground."""
    terrain, least = as_strung.stringing.terrain, as_strung.clearances
    if terrain.has_profile or not (buried := (least.clearance_m < 0) & (least.obstacle == GROUND)).any():
        return []
    return [
        Indicative(
            f"As strung, the conductor is below straight ground in {_named(buried, terrain.span_name)}. Either the "
            "ground falls away there, or a height or the tension is wrong. Add the ground profile, or check them."
        )
    ]


def _violation(state: State) -> Caution:
    terrain, span = state.stringing.terrain, state.tightest_span
    text = (
        f"At {state.name} the clearance is violated in {_named(state.is_violated, terrain.span_name)}, "
        f"by up to {-state.clearances.margin_m[span]:.2f} m."
    )
    if (clearance_m := state.clearances.clearance_m[span]) < 0:
        surface = terrain.surface_name(state.clearances.obstacle[span])
        text += f" Between Towers rows {span + 1} and {span + 2} it would be {-clearance_m:.1f} m below the {surface}."
    return Caution(text)


def _named(which: Mask, name: Callable[[int], str]) -> str:
    indices = np.flatnonzero(which).tolist()
    more = [f"{len(indices) - _NAMED} more"] if len(indices) > _NAMED else []
    return formatting.listing([*map(name, indices[:_NAMED]), *more])
