"""What a planner must be told about the states of a section."""

from collections.abc import Callable, Sequence

import numpy as np

from analysis import formatting
from analysis.arrays import Mask
from analysis.notes import Note
from analysis.sag.state import State
from analysis.sag.terrain import GROUND

_NAMED = 5


def of_states(states: Sequence[State], limited: Sequence[State]) -> list[Note]:
    """Return each kind of trouble once, for the first state that shows it. `limited` states are checked for uplift."""
    stringing = states[0].stringing
    terrain, notes = stringing.terrain, list[Note]()
    if violated := next((state for state in states if state.is_violated.any()), None):
        notes.append(_violation(violated))
    if stringing.held.any():
        notes.append(
            Note.warning(
                "uplift_as_strung",
                f"Uplift at {_named(stringing.held, terrain.tower_name)}: the conductor lifts the string even in the "
                "reference state, so its clamp is taken as fixed.",
                "Use a strain tower, a taller one or weights.",
            )
        )
    every = *states, *limited
    if lifted := next((state for state in every if (state.is_lifted & ~stringing.held).any()), None):
        towers = _named(lifted.is_lifted & ~stringing.held, terrain.tower_name)
        notes.append(
            Note.warning("uplift", f"Uplift at {towers} at {lifted.name}: the conductor puts no weight on the string.")
        )
    return notes


def of_unknown_ground(as_strung: State) -> list[Note]:
    """A conductor under the straight line from foot to foot shows that this line is not the ground."""
    terrain, least = as_strung.stringing.terrain, as_strung.clearances
    if terrain.has_profile or not (buried := (least.clearance_m < 0) & (least.obstacle == GROUND)).any():
        return []
    return [
        Note.preliminary(
            "below_straight_ground",
            f"As strung, the conductor is below straight ground in {_named(buried, terrain.span_name)}. Either the "
            "ground falls away there, or a height or the tension is wrong.",
            "Add the ground profile, or check them.",
            input_path="line.section.ground",
        )
    ]


def _violation(state: State) -> Note:
    terrain, span = state.stringing.terrain, state.tightest_span
    text = (
        f"At {state.name} the clearance is violated in {_named(state.is_violated, terrain.span_name)}, "
        f"by up to {-state.clearances.margin_m[span]:.2f} m."
    )
    if (clearance_m := state.clearances.clearance_m[span]) < 0:
        surface = terrain.surface_name(state.clearances.obstacle[span])
        text += f" Between Towers rows {span + 1} and {span + 2} it would be {-clearance_m:.1f} m below the {surface}."
    return Note.warning("clearance_violated", text)


def _named(which: Mask, name: Callable[[int], str]) -> str:
    indices = np.flatnonzero(which).tolist()
    more = [f"{len(indices) - _NAMED} more"] if len(indices) > _NAMED else []
    return formatting.listing([*map(name, indices[:_NAMED]), *more])
