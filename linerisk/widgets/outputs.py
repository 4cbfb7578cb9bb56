"""Figures, charts, tables and downloads."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from analysis.results import KeyFigure
from analysis.scenario import comparison
from linerisk.charts.figure import Chart
from linerisk.charts.template import CONFIG
from linerisk.output import exports
from linerisk.output.escaping import for_markdown
from linerisk.output.tabulation import formats

_PIXELS_A_LETTER = 7
_STYLED_CELLS = 1500  # Styling takes time for every cell, so a larger table is formatted by the browser.


def key_figures(figures: Sequence[KeyFigure], baseline: Sequence[KeyFigure] = ()) -> None:
    """A row of cards, each with its band and its change from the baseline."""
    for column, figure in zip(st.columns(len(figures), border=True, gap="xsmall"), figures, strict=True):
        with column:
            key_figure(figure, comparison.matching(figure, baseline))


def key_figure(figure: KeyFigure, baseline: KeyFigure | None = None, *, is_named: bool = True) -> None:
    change: dict[str, Any] = {}
    if baseline is not None:
        colour = {"lower": "inverse", "higher": "normal", "neither": "off"}[figure.better]
        change = {"delta": comparison.NO_CHANGE, "delta_color": "off", "delta_arrow": "off"}
        if text := comparison.change_text(figure, baseline):
            change = {"delta": text, "delta_color": colour}
    lines = [for_markdown(line) for line in (figure.meaning, figure.band and f"band {figure.band}") if line]
    with st.container(gap=None):
        st.metric(
            for_markdown(figure.name),
            figure.format(figure.estimate.value),
            label_visibility="visible" if is_named else "collapsed",
            **change,
        )
        st.caption(("  \n" if is_named else ", ").join(lines))


def show_chart(chart: Chart, key: str) -> None:
    st.plotly_chart(chart.figure(), config=CONFIG, key=f"chart:{key}")


def show_table(table: pd.DataFrame, **options: Any) -> None:
    """Three significant digits, while sorting still uses the numbers."""
    formatters = formats(table)
    # Stretched columns would leave each number far from its heading, and next to the wrong one.
    options |= {"width": "content", "hide_index": True, "placeholder": ""}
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
    """The browser sizes a column by its usual cell, and would cut off a rare remark."""
    columns = {}
    for name, cells in table.items():
        lengths = [len(cell) for cell in cells.tolist() if isinstance(cell, str)] or [0]
        if max(lengths) > max(len(str(name)), 1.5 * sum(lengths) / max(len(cells), 1)):
            columns[str(name)] = st.column_config.Column(width=min(_PIXELS_A_LETTER * (max(lengths) + 3), 480))
    return columns


def download(
    label: str,
    name: str,
    content: Callable[[], pd.DataFrame | Mapping[str, pd.DataFrame]],
    *,
    excel: bool = False,
    key: str = "",
    help: str | None = None,
) -> None:
    """A table as CSV, or one or several as an Excel workbook. `content` runs on click, outside the session."""

    def data() -> bytes:
        tables = content()
        if isinstance(tables, pd.DataFrame):
            return exports.to_excel({name: tables}) if excel else exports.to_csv(tables)
        return exports.to_excel(tables)

    file_name = f"{re.sub(r'[^a-z0-9]+', '-', name.lower())}.{'xlsx' if excel else 'csv'}"
    st.download_button(
        label,
        data,
        file_name,
        key=f"download:{key or file_name}",
        help=help,
        on_click="ignore",
        icon=":material/download:",
    )
