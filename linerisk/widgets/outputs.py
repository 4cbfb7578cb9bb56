"""These widgets show figures and tables, and offer downloads."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st
from pandas.api.types import is_numeric_dtype

from analysis.compare import changes
from analysis.results import KeyFigure, find_figure
from linerisk.output import exports
from linerisk.output.rendering import render
from linerisk.output.tabulation import for_reading, formats

_PIXELS_PER_LETTER = 7
_PLAIN_ROWS = 25
_STYLED_CELLS = 1500  # Styling takes time for every cell, so a larger table is formatted by the browser.


class Card(NamedTuple):
    """The texts of one figure. `direction` says whether its change from the existing line is better or worse."""

    name: str
    value: str
    meaning: str
    band: str
    change: str = ""
    direction: str = ""


def card(figure: KeyFigure, existing: Sequence[KeyFigure] = ()) -> Card:
    """Return a figure as it is read, with its change from the same figure of the existing line."""
    shown = Card(figure.label, figure.format(figure.estimate.value), figure.meaning, figure.band)
    before = find_figure(figure.key, existing)
    if before is None:
        return shown
    change = changes.change_text(figure, before) or changes.NO_CHANGE
    return shown._replace(change=change, direction=changes.direction(figure, before))


def key_figures(figures: Sequence[KeyFigure], existing: Sequence[KeyFigure] = ()) -> None:
    """Show a row of figures, each with its confidence interval and its change from the existing line.

    The row is one HTML element, because every element slows every rerun.
    """
    st.html(render("figures.html", cards=[card(figure, existing) for figure in figures]))


def show_table(table: pd.DataFrame) -> None:
    """Show a table with its labels and three significant digits. A long table scrolls, and sorts by its numbers."""
    table = for_reading(table)
    if len(table) <= _PLAIN_ROWS:
        st.html(render("table.html", table=table, numeric=[is_numeric_dtype(kind) for kind in table.dtypes]))
        return
    formatters = formats(table)
    # Stretched columns would leave each number far from its heading, and next to the wrong one.
    options: dict[str, Any] = {"width": "content", "hide_index": True, "placeholder": ""}
    columns = _room_for_rare_text(table)
    if table.size <= _STYLED_CELLS:
        st.dataframe(table.style.format({**formatters}, na_rep=""), column_config=columns, **options)
        return
    places = {name: f"%.{digits}f" for name, digits in table.attrs.get("decimals", {}).items()}
    places |= dict.fromkeys(table.attrs.get("probabilities", ()), "%.2e")
    rounded = table.assign(
        **{name: table[name].map("{:.3g}".format).astype(float) for name in formatters if name not in places}
    )
    columns |= {name: st.column_config.NumberColumn(format=pattern) for name, pattern in places.items()}
    st.dataframe(rounded, column_config=columns, **options)


def _room_for_rare_text(table: pd.DataFrame) -> dict[str, Any]:
    """Return widths for the columns with a few long texts, which the browser would otherwise cut off."""
    columns = {}
    for name, cells in table.items():
        lengths = [len(cell) for cell in cells.tolist() if isinstance(cell, str)] or [0]
        if max(lengths) > max(len(str(name)), 1.5 * sum(lengths) / max(len(cells), 1)):
            columns[str(name)] = st.column_config.Column(width=min(_PIXELS_PER_LETTER * (max(lengths) + 3), 480))
    return columns


def download_name(name: str, extension: str) -> str:
    """Return a file name with only lower-case letters, digits and hyphens before its extension."""
    return f"{re.sub(r'[^a-z0-9]+', '-', name.lower())}.{extension}"


def download(
    label: str,
    name: str,
    content: Callable[[], pd.DataFrame | Mapping[str, pd.DataFrame]],
    *,
    excel: bool = False,
    key: str = "",
    help: str | None = None,
) -> None:
    """Show a button that downloads a table as CSV, or one or several tables as an Excel workbook.

    `content` is called on the click, outside the session, so it cannot read the session's state.
    """

    def data() -> bytes:
        tables = content()
        if isinstance(tables, pd.DataFrame):
            return exports.to_excel({name: tables}) if excel else exports.to_csv(tables)
        return exports.to_excel(tables)

    file_name = download_name(name, "xlsx" if excel else "csv")
    st.download_button(
        label,
        data,
        file_name,
        key=f"download:{key or file_name}",
        help=help,
        on_click="ignore",
        icon=":material/download:",
    )
