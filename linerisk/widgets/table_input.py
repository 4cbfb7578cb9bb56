"""This widget edits a table of the scenario, which can be typed, pasted or uploaded."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from analysis.formatting import listing
from analysis.inputs import FieldSpec, Inputs, specs
from analysis.notes import texts
from analysis.tables.matching import Upload, examine
from analysis.tables.numbers import decimal_mark
from analysis.tables.questions import OpenQuestionError
from analysis.tables.rows import Rows, parse_row, read_rows, to_frame
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.outputs import download
from linerisk.widgets.table_matching import matching_form
from linerisk.widgets.uploads import turn, uploader

_ROWS_WITHOUT_SCROLLING = 15
Store = Callable[[tuple[Inputs, ...]], None]


class _Waiting(NamedTuple):
    """This is an upload whose columns the user has yet to match. `turn` distinguishes it from earlier uploads."""

    upload: Upload[Inputs]
    problem: str
    is_refused: bool
    turn: int


def table_input(path: str, *, also_set: Mapping[str, Any] | None = None) -> None:
    """Show the editor, the upload and the template for a table. `also_set` holds inputs that change with the table."""
    spec = state.scenario().spec(path)
    rows = state.scenario().get(path)
    model = spec.model
    assert model is not None

    def store(new_rows: tuple[Inputs, ...]) -> None:
        state.update({path: new_rows, **(also_set or {})})

    st.markdown(f"**{spec.label}**", help=spec.help_with_limit)
    if _match_columns(path, store):
        return
    _editor(path, model, rows, store)
    uploaded: Rows[Inputs] | None = st.session_state.get(f"uploaded:{path}")
    if uploaded and uploaded.notes and uploaded == rows:
        messages.caption(" ".join(texts(uploaded.notes)))
    with st.container(horizontal=True):
        with st.popover("Upload", icon=":material/upload:", key=f"popover:{path}:{turn(path)}"):
            uploader(path, f"{spec.label}, as CSV or Excel", partial(_accept, path, model, store, state.page()))
        download(
            "Template",
            spec.label,
            lambda: to_frame(rows, model),
            key=path,
            help="Download this table to edit it in a spreadsheet and upload it again.",
        )


def _accept(path: str, model: type[Inputs], store: Store, page: str | None, files: dict[str, bytes]) -> None:
    """Use an uploaded table if all its headers are understood, and otherwise keep it for the user to match."""
    name, data = files.popitem()
    upload = examine(name, data, model)
    try:
        rows = read_rows(name, data, model)
    except OpenQuestionError as question:
        if not upload.rows:
            raise
        problem = question.question
        is_refused = True
        if upload.header.columns and upload.lacking:
            problem = (
                f"No column of {name} was recognised as {listing(upload.lacking)}. Choose a column below, or enter "
                "one value for every row."
            )
            is_refused = False
    else:
        if not upload.may_lose_a_column:
            _use(path, store, rows)
            return
        problem = f"{name} has columns that were not recognised. Match any that you need below."
        is_refused = False
    st.session_state[f"waiting:{path}"] = _Waiting(upload, problem, is_refused, turn(path))
    if state.page() != page:
        messages.announce(
            f"{name} is not in use yet. Return to the page where you uploaded the file, and match its columns."
        )


def _match_columns(path: str, store: Store) -> bool:
    """Show the matching form if an upload is waiting for it, and return whether the form was shown."""
    waiting: _Waiting | None = st.session_state.get(f"waiting:{path}")
    if waiting is None:
        return False
    with st.container(border=True, gap="xsmall"):
        show_problem = st.error if waiting.is_refused else st.warning
        show_problem(for_markdown(waiting.problem), icon=":material/help:")
        key = f"match:{path}:{waiting.turn}"
        matching_form(key, waiting.upload, lambda matches: _use(path, store, waiting.upload.read(matches)))
        st.button(
            "Cancel this upload",
            f"{key}:cancel",
            type="tertiary",
            icon=":material/close:",
            on_click=st.session_state.pop,
            args=(f"waiting:{path}", None),
        )
    return True


def _use(path: str, store: Store, rows: Rows[Inputs]) -> None:
    """Store the uploaded rows, and keep their notes to show under the table."""
    store(tuple(rows))
    st.session_state.pop(f"waiting:{path}", None)
    st.session_state[f"uploaded:{path}"] = rows


def _editor(path: str, model: type[Inputs], rows: tuple[Inputs, ...], store: Store) -> None:
    """Show an editable grid, in which a refused edit stays in view.

    The cells are text, because a number column would read 2,5 as 25.
    """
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
    """Return the grid's column type for a field: a list for choices and flags, and otherwise text."""
    if spec.kind == "flag" or spec.choices:
        options = list(spec.choices.values()) if spec.choices else ["yes", "no"]
        return st.column_config.SelectboxColumn(options=options, help=spec.help)
    return st.column_config.TextColumn(help=spec.help, alignment="left" if spec.kind == "text" else "right")


def _apply(frame: pd.DataFrame, edits: Mapping[str, Any]) -> list[dict[Any, Any]]:
    """Return the frame's rows after the grid's edits, deletions and additions."""
    rows = frame.to_dict("records")
    for index, cells in edits["edited_rows"].items():
        rows[int(index)].update(cells)
    return [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]] + list(edits["added_rows"])


def _parse(rows: list[dict[Any, Any]], model: type[Inputs]) -> tuple[Inputs, ...]:
    """Convert the grid's rows of text to rows of the model, skipping empty rows."""
    columns = specs(model)
    cells = [{name: str(row.get(spec.heading) or "") for name, spec in columns.items()} for row in rows]
    # Typed commas sit beside our own points, so only a table that is all commas (a paste) settles `1,200`.
    shown_mark = decimal_mark(row[name] for row in cells for name, spec in columns.items() if spec.kind == "number")
    mark = shown_mark if shown_mark == "," else None
    return tuple(
        parse_row(f"Row {number}", row, model, mark) for number, row in enumerate(cells, 1) if any(row.values())
    )
