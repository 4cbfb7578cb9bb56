"""Which inputs move a figure, and how."""

import streamlit as st

from analysis.compare import differences, sensitivity
from analysis.errors import MissingFactsError
from analysis.studies import outcomes
from analysis.tables.rows import cell_text, parse_cell
from linerisk.charts import sensitivity as charts
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.outputs import download

_SWEPT_SHARE = 0.3


def explorer() -> None:
    scenario = state.scenario()
    figures = {
        f"{outcome.study.title}: {figure.label}": (outcome.study, figure.key)
        for outcome in outcomes.of_all_studies(state.evaluation())
        for figure in outcome.figures
    }
    if not figures:
        raise MissingFactsError("No study has a result to vary.")
    left, right = st.columns(2, gap="large")
    with left:
        study, name = figures[
            st.selectbox("Figure", list(figures), key="sensitivity:figure", help="Of the scenario being edited.")
        ]
        tornado = state.evaluation().remembered(sensitivity.tornado, study, name)
        if tornado.swings:
            show_chart(charts.tornado(tornado), "tornado")
        else:
            st.caption("No input moves this figure when it is changed by a tenth.")
    with right:
        paths = list(dict.fromkeys([*(swing.path for swing in tornado.swings), *sensitivity.numeric_inputs(scenario)]))
        paths.sort(key=lambda path: scenario.spec(path).kind == "integer")
        chooser, *ends = st.columns([2.6, 1, 1])
        path = chooser.selectbox(
            "Input to sweep",
            paths,
            format_func=lambda path: differences.short_name(scenario, path),
            key=f"sweep:{name}",
        )
        spec, value = scenario.spec(path), scenario.get(path)
        low, high = (
            parse_cell(spec, column.text_input(label, cell_text(spec, default), key=f"sweep:{path}:{value}:{label}"))
            for column, label, default in zip(
                ends, ("From", "To"), sensitivity.around(spec, value, _SWEPT_SHARE), strict=True
            )
        )
        sweep = state.evaluation().remembered(sensitivity.sweep, study, name, path, low, high)
        show_chart(charts.sweep(sweep, value * spec.scale, tornado.figure), "sweep")
        if sweep.refusals:
            messages.caption(f"{len(sweep.refusals)} of the values have no result. {sweep.refusals[0]}")
        download("Sweep as CSV", "sweep", sweep.curve.table)
