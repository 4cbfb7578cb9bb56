"""These functions show a widget for any field of the scenario. A widget's key is the field's path."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from analysis.inputs import FieldSpec, specs
from analysis.scenario import plausibility
from analysis.scenario.edits import Edit
from analysis.tables.rows import cell_text, parse_cell, parse_list
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages

_SEGMENTS_FIT_CHARACTERS = 24


def field(
    path: str,
    *,
    disabled: bool = False,
    label: str | None = None,
    parse: Callable[[Any], Any] | None = None,
) -> Any:
    """Show the widget that suits this field, and return its value. `parse` replaces the usual reading of the entry."""
    spec = state.scenario().spec(path)
    value = state.scenario().get(path)
    shown = _synchronise(path, spec, value)
    heading = label or spec.heading
    if state.scenario().origin(path) == "typical":
        heading += " :orange[typical]"
    disabled = disabled or (path == "line.towers" and bool(state.scenario().line.stretches))
    shared: dict[str, Any] = {"key": path, "help": spec.help_with_limit, "disabled": disabled}
    store = partial(_store, path, shown, parse or partial(parsed, spec))
    shared |= {"on_change": messages.attempt, "args": (path, store)}
    choices = spec.choices or {}
    listed: dict[str, Any] = {"options": list(choices), "format_func": choices.__getitem__, **shared}
    # Each starts from the scenario's value: on another page it is a new widget, which knows nothing of the session's.
    match spec.kind:
        case "flag":
            st.toggle(heading, shown, **shared)
        case "choice" if sum(len(name) + 2 for name in choices.values()) <= _SEGMENTS_FIT_CHARACTERS:
            st.segmented_control(heading, default=shown, required=True, width="stretch", **listed)
        case "choice":
            index = None if shown is None else list(choices).index(shown)
            # The default filter is fuzzy, and would take the mistyped "Drkae" for Drake/ACSS.
            st.selectbox(heading, index=index, placeholder=spec.blank, filter_mode="contains", **listed)
        case "choices":
            st.multiselect(heading, default=shown, placeholder=spec.blank, **listed)
        case _:
            # Numbers too: st.number_input would read 2,5 as 25.
            st.text_input(heading, shown, placeholder=spec.blank, autocomplete="off", **shared)
    if message := messages.refusal(path):
        messages.error(f"{message} The previous value ({spec.text(value)}) is still in use.")
    elif warning := plausibility.warning_for_box(state.scenario(), path):
        st.caption(f":orange[:material/warning: {for_markdown(warning)}]")
    return value


def fields(*paths: str) -> None:
    """Show these fields one below the other. The path of a group stands for all its fields."""
    for path in paths:
        spec = state.scenario().spec(path)
        if spec.kind == "group" and spec.model:
            fields(*(f"{path}.{name}" for name in specs(spec.model)))
        else:
            field(path)


def is_on_this_page(path: str) -> bool:
    """Return whether the box of this input has been shown since the user opened the page."""
    visit, _ = st.session_state.get(f"drawn:{path}", (None, None))
    return bool(visit == state.visit())


def field_row(*paths: str) -> None:
    """Show these fields side by side."""
    for column, path in zip(st.columns(len(paths), gap="xsmall", vertical_alignment="top"), paths, strict=True):
        with column:
            field(path)


def apply_button(
    label: str, changes: Mapping[str, Any] | Callable[[], Mapping[str, Any]], *, done: str, **options: Any
) -> None:
    """Show a button that sets inputs, for example to a solved value. `done` is the confirmation message."""

    def apply() -> None:
        state.update(changes() if callable(changes) else changes, step=label)
        messages.confirm(done)

    messages.button(label, apply, **options)


def presets(key: str, cases: Mapping[str, Mapping[str, Any]], label: str = "Load a published case") -> None:
    """Show a list of named sets of inputs. A name stays selected for as long as the scenario matches its set."""
    scenario = state.scenario()
    widget = f"preset:{key}"
    matches = (name for name, case in cases.items() if all(scenario.get(path) == case[path] for path in case))
    st.session_state[widget] = next(matches, None)

    def load() -> None:
        if name := st.session_state[widget]:
            state.apply(Edit(cases[name], "published"), step=f"Load {name}")
            messages.confirm("The case was loaded. Use Undo to restore your previous inputs.")

    st.selectbox(
        label,
        list(cases),
        index=None,
        placeholder="Your own inputs",
        key=widget,
        on_change=messages.attempt,
        args=(widget, load),
    )
    messages.show_refusal(widget)


def _synchronise(path: str, spec: FieldSpec, value: Any) -> Any:
    """Make the widget show the scenario's value, and return that value as the widget holds it.

    An entry that was refused stays in its box until the user corrects it or leaves the page.
    """
    is_typed = spec.kind not in ("flag", "choice", "choices")
    shown = value
    if is_typed:
        shown = cell_text(spec, value)
    elif spec.kind == "choices":
        shown = list(value)
    drawn = state.visit(), shown
    is_fresh = path not in st.session_state or st.session_state.get(f"drawn:{path}") != drawn
    if is_fresh:
        messages.forget_refusal(path)
    # Writing an unchanged value on every run would overwrite what the user is typing meanwhile.
    if is_fresh or (st.session_state[path] != shown and not (is_typed and messages.refusal(path))):
        st.session_state[path] = shown
    st.session_state[f"drawn:{path}"] = drawn
    return shown


def _store(path: str, shown: Any, parse: Callable[[Any], Any]) -> None:
    """Save the entry of the widget with this path in the scenario, unless it is still what the widget was showing.

    If an edit arrives after the user has left its page, Streamlit reports every box of that page as changed. Saving
    them all would turn typical values into entered ones.
    """
    if (entry := st.session_state[path]) != shown:
        state.update({path: parse(entry)})


def parsed(spec: FieldSpec, entry: Any) -> Any:
    """Return the stored value that a widget's entry stands for. A number may be followed by a unit."""
    match spec.kind:
        case "number" | "integer":
            return parse_cell(spec, entry) if entry.strip() else None
        case "numbers":
            return parse_list(spec, entry)
        case "choices":
            return tuple(choice for choice in spec.choices or () if choice in entry)
    return entry
