"""A table of the scenario that can be typed, pasted or uploaded."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from analysis.inputs import FieldSpec, Inputs, specs
from analysis.tables.numbers import decimal_mark
from analysis.tables.rows import parse_row, read_rows, to_frame
from linerisk import state
from linerisk.widgets import messages
from linerisk.widgets.outputs import download
from linerisk.widgets.uploads import turn, uploader

_ROWS_WITHOUT_SCROLLING = 15


def table_input(path: str, *, also_set: Mapping[str, Any] | None = None) -> None:
    """`also_set` holds inputs that change along with the table, such as switching the study to it."""
    spec, rows = state.scenario().spec(path), state.scenario().get(path)
    model = spec.model
    assert model is not None

    def store(new_rows: tuple[Inputs, ...]) -> None:
        state.update({path: new_rows, **(also_set or {})})

    st.markdown(f"**{spec.label}**", help=spec.help_with_limit)
    _editor(path, model, rows, store)
    with st.container(horizontal=True):
        with st.popover("Upload", icon=":material/upload:", key=f"popover:{path}:{turn(path)}"):
            uploader(path, f"{spec.label}, as CSV or Excel", lambda files: store(read_rows(*files.popitem(), model)))
        download("Template", spec.label, lambda: to_frame(rows, model), key=path, help="This table, ready to edit.")


def _editor(
    path: str,
    model: type[Inputs],
    rows: tuple[Inputs, ...],
    store: Callable[[tuple[Inputs, ...]], None],
) -> None:
    """Cells are text, since a number column would read 2,5 as 25. Edits that are refused stay in view."""
    # The editor holds its edits against the frame that it started from, so that frame is kept until the rows are
    # changed from elsewhere. Starting afresh after each edit would drop the cursor.
    draft = st.session_state.get(f"draft:{path}")
    if draft is None or draft["rows"] != rows or draft["key"] not in st.session_state:
        edition = draft["edition"] + 1 if draft else 0
        draft = {"rows": rows, "frame": to_frame(rows, model), "edition": edition, "key": f"editor:{path}:{edition}"}
        st.session_state[f"draft:{path}"] = draft
        messages.forget_refusal(path)

    def accept() -> None:
        edited = _parse(_apply(draft["frame"], st.session_state[draft["key"]]), model)
        store(edited)
        draft["rows"] = edited

    st.data_editor(
        draft["frame"].set_axis(pd.RangeIndex(1, len(draft["frame"]) + 1)),
        key=draft["key"],
        num_rows="dynamic",
        hide_index=False,  # Messages name rows by these numbers.
        height="content" if len(rows) <= _ROWS_WITHOUT_SCROLLING else "auto",
        placeholder="",
        column_config={spec.heading: _column(spec) for spec in specs(model).values()},
        on_change=messages.attempt,
        args=(path, accept),
    )
    if message := messages.refusal(path):
        messages.error(f"{message} The results use the table as it was before.")


def _column(spec: FieldSpec) -> Any:
    if spec.kind == "flag" or spec.choices:
        options = list(spec.choices.values()) if spec.choices else ["yes", "no"]
        return st.column_config.SelectboxColumn(options=options, help=spec.help)
    return st.column_config.TextColumn(help=spec.help, alignment="left" if spec.kind == "text" else "right")


def _apply(frame: pd.DataFrame, edits: Mapping[str, Any]) -> list[dict[Any, Any]]:
    rows = frame.to_dict("records")
    for index, cells in edits["edited_rows"].items():
        rows[int(index)].update(cells)
    return [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]] + list(edits["added_rows"])


def _parse(rows: list[dict[Any, Any]], model: type[Inputs]) -> tuple[Inputs, ...]:
    columns = specs(model)
    cells = [{name: str(row.get(spec.heading) or "") for name, spec in columns.items()} for row in rows]
    # Typed commas sit beside our own points, so only a table that is all commas (a paste) settles `1,200`.
    shown_mark = decimal_mark(row[name] for row in cells for name, spec in columns.items() if spec.kind == "number")
    mark = shown_mark if shown_mark == "," else None
    return tuple(
        parse_row(f"Row {number}", row, model, mark) for number, row in enumerate(cells, 1) if any(row.values())
    )
