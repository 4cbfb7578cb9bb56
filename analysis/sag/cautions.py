"""Warnings about clearance violations and uplift in the states of a section."""

from collections.abc import Sequence

from analysis.notes import Note
from analysis.sag.coverage import named
from analysis.sag.state import State


def of_states(states: Sequence[State], limited: Sequence[State]) -> list[Note]:
    """Return one warning of each kind, for the first state that shows the problem.

    `states` are checked for clearance and uplift, and `limited` states for uplift only.
    """
    stringing = states[0].stringing
    terrain = stringing.terrain
    notes = list[Note]()
    if violated := next((state for state in states if state.is_violated.any()), None):
        notes.append(_violation(violated))
    if stringing.held.any():
        notes.append(
            Note.warning(
                "uplift_as_strung",
                f"There is uplift at {named(stringing.held, terrain.tower_name)}: the conductor lifts the "
                "suspension string even at the stringing temperature. The attachment point is therefore modelled "
                "as fixed.",
                "Use a strain tower, a taller tower or counterweights.",
            )
        )
    all_states = *states, *limited
    if lifted := next((state for state in all_states if (state.is_lifted & ~stringing.held).any()), None):
        towers = named(lifted.is_lifted & ~stringing.held, terrain.tower_name)
        notes.append(
            Note.warning(
                "uplift",
                f"There is uplift at {towers} at {lifted.name}: the conductor puts no weight on the suspension "
                "string, which can then swing up towards the tower.",
                "Use a strain tower, a taller tower or counterweights.",
            )
        )
    return notes


def _violation(state: State) -> Note:
    """Return the warning for a state in which at least one span violates its required clearance."""
    terrain = state.stringing.terrain
    span = state.tightest_span
    margin_m = state.clearances.margin_m
    spans = named(state.is_violated, terrain.span_name, margin_m)
    text = f"At {state.name} the required clearance is violated in {spans}, by up to {-margin_m[span]:.2f} m."
    if (clearance_m := state.clearances.clearance_m[span]) < 0:
        surface = terrain.surface_name(state.clearances.obstacle[span])
        text += f" In {terrain.span_name(span)}, the conductor would be {-clearance_m:.1f} m below the {surface}."
    return Note.warning("clearance_violated", text)
