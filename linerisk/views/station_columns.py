"""This form lets a user correct how a weather table is read."""

from collections.abc import Callable, Iterator

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from analysis.inputs import specs
from analysis.stations.formats.preview import Guess
from analysis.stations.inputs import ROLES, ColumnChoice, ReadOptions, TableOptions
from analysis.stations.variables import EAST, HUMIDITY, MEASURED, NORTH, SPEED, THUNDER, WET_BULB
from linerisk.widgets import messages

_OFFSETS_H = (0, *range(-3, -13, -1), -2, -1, -3.5, *range(1, 15), 3.5, 4.5, 5.5, 5.75, 6.5, 9.5)
_PER_ROW = 3
_RARE_ROLES = (HUMIDITY, WET_BULB, THUNDER, EAST, NORTH, "station")


def table_form(
    name: str, guess: Guess | None, options: ReadOptions, apply: Callable[[ReadOptions], None], asked: str = ""
) -> None:
    """Show a form for a table's columns, units, time zone and date order, and pass the result to `apply`.

    It is a form because columns and units are consistent only once all are chosen. `name` makes the widget keys unique,
    and `asked` is the role or topic of the open question, if there is one.
    """
    choices = _offered_choices(guess) if guess else []
    # New keys whenever what is shown changes, so that the widgets start from it.
    prefix = f"table:{name}:{options.table.updated({'columns': tuple(choices)}).digest()[:12]}"
    settings = ["date_order", "decimal_mark"]
    if guess:
        settings.append("stamp_at")

    def entered(shown: ColumnChoice) -> ColumnChoice:
        """Return the column and unit that the user submitted in place of the choice that was shown."""
        header = st.session_state[f"{prefix}:{shown.role}"] or ""
        unit = st.session_state.get(f"{prefix}:{shown.role}:unit") or ""
        # An untouched unit is not stored, because another column or a file added later may state a different one.
        is_stated = guess and shown.role in guess.stated and shown.role != asked
        if unit == shown.unit and (is_stated or header != shown.header):
            unit = ""
        return ColumnChoice(role=shown.role, header=header, unit=unit)

    def submit() -> None:
        """Apply the reading options as they stand in the form."""
        changes = {setting: st.session_state[f"{prefix}:{setting}"] for setting in settings}
        changes["clock_offset_h"] = offsets_h[st.session_state[f"{prefix}:zone"]]
        apply(options.updated({"table": options.table.updated({**changes, "columns": tuple(map(entered, choices))})}))

    offsets_h = {"From the file": None} | {
        f"UTC{offset_h:+g}".removesuffix("+0"): offset_h
        for offset_h in (*_OFFSETS_H, options.table.clock_offset_h or 0)
    }
    for table in (guess, *guess.others) if guess else ():
        messages.caption(f"These are the first rows of {table.file}.")
        st.dataframe(table.preview, hide_index=True, height=114, row_height=26)
    headers = guess.headers if guess else []
    rare_choices = [choice for choice in choices if choice.role in _RARE_ROLES]
    is_open = asked in (*_RARE_ROLES, "date order", "decimal mark") or any(
        choice.header for choice in rare_choices if choice.role in (EAST, NORTH, WET_BULB)
    )
    with st.form(f"form:{name}", border=False):
        cells = _grid_cells()
        for choice in choices:
            if choice not in rare_choices:
                with next(cells):
                    _column_selector(f"{prefix}:{choice.role}", choice, headers)
        zone = list(offsets_h.values()).index(options.table.clock_offset_h)
        next(cells).selectbox("Time zone of the timestamps", list(offsets_h), zone, key=f"{prefix}:zone")
        with st.expander("Other columns, dates and decimals", is_open) if guess else st.container():
            cells = _grid_cells() if guess else cells
            for choice in rare_choices:
                with next(cells):
                    _column_selector(f"{prefix}:{choice.role}", choice, headers)
            for setting in settings:
                spec = specs(TableOptions)[setting]
                labels = spec.choices or {}
                index = list(labels).index(getattr(options.table, setting))
                next(cells).selectbox(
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


def _grid_cells() -> Iterator[DeltaGenerator]:
    """Yield the cells of a grid from left to right, adding rows as they are needed."""
    while True:
        yield from st.columns(_PER_ROW)


def _offered_choices(guess: Guess) -> list[ColumnChoice]:
    """Return the choices to show. The wind's components are offered only if there is no wind speed column."""
    has_speed = any(choice.role == SPEED and choice.header for choice in guess.columns)
    return [choice for choice in guess.columns if not (has_speed and choice.role in (EAST, NORTH))]


def _column_selector(key: str, choice: ColumnChoice, headers: list[str]) -> None:
    """Show a box to choose one variable's column and, where the variable has a unit, a box for the unit."""
    has_unit = choice.role in MEASURED and choice.role != THUNDER
    left, right = st.columns([1.5, 1], gap="xxsmall") if has_unit else (st.container(), None)
    options = ["", *headers]
    left.selectbox(
        ROLES[choice.role], options, options.index(choice.header or ""), lambda header: header or "None", key
    )
    if right:
        units = ["", *MEASURED[choice.role].units]
        right.selectbox("Unit", units, units.index(choice.unit), lambda unit: unit or "?", f"{key}:unit")
