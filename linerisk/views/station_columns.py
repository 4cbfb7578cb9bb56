"""The form in which a user corrects how a table is read."""

from collections.abc import Callable

import streamlit as st

from analysis.inputs import specs
from analysis.stations.formats.any_table import Guess
from analysis.stations.inputs import ROLES, ColumnChoice, ReadOptions, TableOptions
from analysis.stations.variables import THUNDER, VARIABLES
from linerisk.widgets import messages

_PER_ROW = 3


def table_form(name: str, guess: Guess | None, options: ReadOptions, apply: Callable[[ReadOptions], None]) -> None:
    """A form, since columns and units are only consistent once all are chosen."""
    choices = guess.columns if guess else ()
    # New keys whenever what is shown changes, so that the widgets start from it.
    prefix = f"table:{name}:{options.table.updated({'columns': choices}).digest()[:12]}"
    settings = ["date_order", "decimal_mark", *(["stamp_at"] if guess else [])]

    def submit() -> None:
        entered = {setting: st.session_state[f"{prefix}:{setting}"] for setting in settings}
        columns = tuple(
            ColumnChoice(
                role=choice.role,
                header=st.session_state[f"{prefix}:{choice.role}"] or "",
                unit=st.session_state.get(f"{prefix}:{choice.role}:unit") or "",
            )
            for choice in choices
        )
        apply(options.updated({"table": options.table.updated({**entered, "columns": columns})}))

    if guess:
        messages.caption(f"The first rows of {guess.file}, and what each column is taken to hold.")
        st.dataframe(guess.preview, hide_index=True, height=140, row_height=26)
    with st.form(f"form:{name}", border=False):
        places = (place for _ in range(len(ROLES)) for place in st.columns(_PER_ROW))
        for choice in choices:
            with next(places):
                _column(f"{prefix}:{choice.role}", choice, list(guess.preview.columns) if guess else [])
        for setting in settings:
            spec = specs(TableOptions)[setting]
            labels = spec.choices or {}
            index = list(labels).index(getattr(options.table, setting))
            next(places).selectbox(
                spec.label, list(labels), index, labels.__getitem__, f"{prefix}:{setting}", spec.help
            )
        st.form_submit_button(
            "Read this way",
            type="primary",
            key=f"submit:{name}",
            on_click=messages.attempt,
            args=(f"form:{name}", submit),
        )
    messages.show_refusal(f"form:{name}")


def _column(key: str, choice: ColumnChoice, headers: list[str]) -> None:
    has_unit = choice.role in VARIABLES and choice.role != THUNDER
    left, right = st.columns([1.7, 1], gap="xxsmall") if has_unit else (st.container(), None)
    options = ["", *headers]
    left.selectbox(
        ROLES[choice.role], options, options.index(choice.header or ""), lambda header: header or "None", key
    )
    if right:
        units = ["", *VARIABLES[choice.role].units]
        right.selectbox("Unit", units, units.index(choice.unit), lambda unit: unit or "?", f"{key}:unit")
