"""The preview in which a user matches an uploaded table's columns to a study's fields."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from analysis.inputs import FieldSpec, specs
from analysis.tables.headers import NUMERIC
from analysis.tables.matching import Match, Upload
from linerisk.widgets import messages

_ONE_VALUE = -1
_NO_COLUMN = -2


def matching_form(key: str, upload: Upload[Any], accept: Callable[[dict[str, Match]], None]) -> None:
    """Not an `st.form`: what is asked about a field depends on where it comes from."""
    st.dataframe(upload.preview, hide_index=True, height=140, row_height=26)
    fields = specs(upload.model)
    for name, spec in fields.items():
        _field(f"{key}:{name}", spec, upload, upload.proposal[name], name in upload.required)

    def entered() -> dict[str, Match]:
        return {name: _entered(f"{key}:{name}", upload) for name in fields}

    used = {header for match in entered().values() for header in (match.header, match.kind_header)}
    if unused := [header for header in upload.headers if header not in used]:
        messages.caption(f"Not used: {', '.join(unused)[:400]}.")
    messages.show_refusal(key)
    st.button(
        "Read this way", f"{key}:read", type="primary", on_click=messages.attempt, args=(key, lambda: accept(entered()))
    )


def _field(key: str, spec: FieldSpec, upload: Upload[Any], proposed: Match, is_required: bool) -> None:
    sources = dict(enumerate(upload.headers)) | {_ONE_VALUE: "One value for every row"}
    sources |= {} if is_required else {_NO_COLUMN: "None"}
    first = upload.headers.index(proposed.header) if proposed.header else _ONE_VALUE if is_required else _NO_COLUMN
    label, source, detail = st.columns([1.1, 1.5, 1], gap="xsmall", vertical_alignment="center")
    label.markdown(spec.heading, help=spec.help)
    hidden: dict[str, Any] = {"label_visibility": "collapsed"}
    chosen = source.selectbox(spec.label, list(sources), list(sources).index(first), sources.__getitem__, key, **hidden)
    if chosen == _ONE_VALUE:
        detail.text_input(
            f"{spec.label}: value", key=f"{key}:value", placeholder=f"Value {spec.unit and 'in '}{spec.unit}", **hidden
        )
        if upload.kinds and spec.kind in NUMERIC:
            _exception(key, spec, upload)
    elif chosen != _NO_COLUMN and spec.kind in NUMERIC and spec.unit:
        unit = f"Unit: {upload.unit(chosen, spec) or spec.unit}"
        detail.text_input(f"{spec.label}: unit", key=f"{key}:unit:{chosen}", placeholder=unit, **hidden)


def _exception(key: str, spec: FieldSpec, upload: Upload[Any]) -> None:
    with st.container(border=True, gap="xsmall"):
        messages.caption(f"{spec.label}: {spec.help}")
        column, kinds, value = st.columns([1.1, 1.5, 1], gap="xsmall")
        header = column.selectbox("Except where", list(upload.kinds), key=f"{key}:by")
        kinds.multiselect("is", upload.kinds[header], key=f"{key}:kinds:{header}", placeholder="No exceptions")
        value.text_input("which take", "0", key=f"{key}:other")


def _entered(key: str, upload: Upload[Any]) -> Match:
    entries = st.session_state
    if (chosen := entries[key]) >= 0:
        return Match(upload.headers[chosen], entries.get(f"{key}:unit:{chosen}", "").strip())
    match = Match(value=entries.get(f"{key}:value", "") if chosen == _ONE_VALUE else "")
    header = entries.get(f"{key}:by")
    if match.value and (kinds := entries.get(f"{key}:kinds:{header}")):
        return replace(match, kind_header=str(header), kinds=tuple(kinds), kind_value=entries[f"{key}:other"])
    return match
