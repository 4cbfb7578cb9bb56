"""With these widgets, a user sees how an uploaded table was understood, and settles what it leaves in doubt."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import streamlit as st

from analysis.inputs import FieldSpec, specs
from analysis.tables import roles
from analysis.tables.headers import NUMERIC
from analysis.tables.matching import Match, Upload
from analysis.tables.questions import TableQuestionError
from linerisk.widgets import messages

_ONE_VALUE = -1
_NO_COLUMN = -2


def matching_form(key: str, upload: Upload[Any], accept: Callable[[dict[str, Match]], None]) -> None:
    """Show a preview and a choice of column for each field, and pass the confirmed matches to `accept`.

    This is not an `st.form`, because the questions about a field depend on the column that is chosen for it.
    """
    st.dataframe(upload.preview, hide_index=True, height=140, row_height=26)
    fields = specs(upload.model)
    for name, spec in fields.items():
        _field(f"{key}:{name}", spec, upload, upload.proposal[name], name in upload.required)

    def entered() -> dict[str, Match]:
        return {name: _entered(f"{key}:{name}", upload) for name in fields}

    used = {header for match in entered().values() for header in (match.header, match.kind_header)}
    if unused := [header for header in upload.headers if header not in used]:
        messages.caption(f"These columns will not be used: {', '.join(unused)[:400]}.")
    messages.show_refusal(key)
    st.button(
        "Read this way", f"{key}:read", type="primary", on_click=messages.attempt, args=(key, lambda: accept(entered()))
    )


def answer_box(key: str, question: TableQuestionError, accept: Callable[[dict[str, str]], None]) -> None:
    """Show the box that answers a question, and pass {question's key: answer} to `accept`.

    A refusal of the answer is kept for `messages.show_refusal(key)`.
    """
    box = f"{key}:{question.key}"
    arguments = (key, lambda: accept({question.key: st.session_state[box]}))
    if question.choices:
        st.selectbox(
            "Your answer",
            list(question.choices),
            index=None,
            format_func=question.choices.__getitem__,
            key=box,
            on_change=messages.attempt,
            args=arguments,
        )
    else:
        st.text_input("Your answer", key=box, on_change=messages.attempt, args=arguments)


def understood(matches: Iterable[roles.Match], *, is_open: bool = False) -> None:
    """Show which column of an upload was read as what, with its unit and its first values."""
    with st.expander("How the file was read", expanded=is_open):
        st.dataframe(roles.preview(matches), hide_index=True, row_height=26)


def _field(key: str, spec: FieldSpec, upload: Upload[Any], proposed: Match, is_required: bool) -> None:
    """Show the choice of column for one field, with a box for the column's unit or for a fixed value."""
    sources = dict(enumerate(upload.headers)) | {_ONE_VALUE: "One value for every row"}
    first = _ONE_VALUE
    if not is_required:
        sources[_NO_COLUMN] = "No column"
        first = _NO_COLUMN
    if proposed.header:
        first = upload.headers.index(proposed.header)
    label, source, detail = st.columns([1.1, 1.5, 1], gap="xsmall", vertical_alignment="center")
    label.markdown(spec.heading, help=spec.help)
    hidden: dict[str, Any] = {"label_visibility": "collapsed"}
    chosen = source.selectbox(spec.label, list(sources), list(sources).index(first), sources.__getitem__, key, **hidden)
    if chosen == _ONE_VALUE:
        placeholder = f"Value in {spec.unit}" if spec.unit else "Value"
        detail.text_input(f"{spec.label}: value", key=f"{key}:value", placeholder=placeholder, **hidden)
        if upload.kinds and spec.kind in NUMERIC:
            _exception(key, spec, upload)
    elif chosen != _NO_COLUMN and spec.kind in NUMERIC and spec.unit:
        unit = f"Unit: {upload.unit(chosen, spec) or spec.unit}"
        detail.text_input(f"{spec.label}: unit", key=f"{key}:unit:{chosen}", placeholder=unit, **hidden)


def _exception(key: str, spec: FieldSpec, upload: Upload[Any]) -> None:
    """Show the boxes that give some rows, such as strain towers, another value than the fixed one."""
    with st.container(border=True, gap="xsmall"):
        messages.caption(f"{spec.label}: {spec.help}")
        column, kinds, value = st.columns([1.1, 1.5, 1], gap="xsmall")
        header = column.selectbox("Exceptions by column", list(upload.kinds), key=f"{key}:by")
        kinds.multiselect(
            "Rows that are exceptions", upload.kinds[header], key=f"{key}:kinds:{header}", placeholder="No exceptions"
        )
        value.text_input("Value for those rows", "0", key=f"{key}:other")


def _entered(key: str, upload: Upload[Any]) -> Match:
    """Return the match that the user has entered in one field's widgets."""
    entries = st.session_state
    if (chosen := entries[key]) >= 0:
        return Match(upload.headers[chosen], entries.get(f"{key}:unit:{chosen}", "").strip())
    match = Match(value=entries.get(f"{key}:value", "") if chosen == _ONE_VALUE else "")
    header = entries.get(f"{key}:by")
    if match.value and (kinds := entries.get(f"{key}:kinds:{header}")):
        return replace(match, kind_header=str(header), kinds=tuple(kinds), kind_value=entries[f"{key}:other"])
    return match
