"""The tab of Compare that shows which inputs move a figure, and by how much."""

import streamlit as st

from analysis.compare import differences, sensitivity
from analysis.errors import MissingFactsError
from analysis.results import StudyResult
from analysis.studies import outcomes
from analysis.studies.study import Study
from analysis.tables.rows import cell_text, parse_cell
from linerisk.charts import sensitivity as charts
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.outputs import download

_SWEPT_SHARE = 0.3


def explorer() -> None:
    """Let the user choose a figure, and show its tornado chart beside its curve against one input."""
    figures = {
        f"{outcome.study.title}: {figure.label}": (outcome.study, figure.key)
        for outcome in outcomes.of_all_studies(state.evaluation())
        for figure in outcome.figures
    }
    if not figures:
        raise MissingFactsError("No study has a result yet. Complete a study to see which inputs affect its result.")
    left, right = st.columns(2, gap="large")
    with left:
        chosen = st.selectbox(
            "Result",
            list(figures),
            key="sensitivity:figure",
            help="The chart shows how this result moves when each input is lowered and raised by 10 %. "
            "It is for the line or alternative that is being edited.",
        )
        study, figure_key = figures[chosen]
        tornado = state.evaluation().remembered(sensitivity.tornado, study, figure_key)
        if tornado.swings:
            show_chart(charts.tornado(tornado), "tornado")
        else:
            st.caption("This result stays the same when any one input is changed by 10 %.")
    with right:
        _sweep(study, tornado)


def _sweep(study: Study[StudyResult], tornado: sensitivity.Tornado) -> None:
    """Let the user choose an input and a range, and show the tornado's figure over that range."""
    scenario = state.scenario()
    figure_key = tornado.figure.key
    paths = list(dict.fromkeys([*(swing.path for swing in tornado.swings), *sensitivity.numeric_inputs(scenario)]))
    paths.sort(key=lambda path: scenario.spec(path).kind == "integer")
    chooser, from_column, to_column = st.columns([2.6, 1, 1])
    path = chooser.selectbox(
        "Input to vary",
        paths,
        format_func=lambda path: differences.short_name(scenario, path),
        key=f"sweep:{figure_key}",
    )
    spec = scenario.spec(path)
    value = scenario.get(path)
    default_low, default_high = sensitivity.around(spec, value, _SWEPT_SHARE)
    key = f"sweep:{path}:{value}"
    low = parse_cell(spec, from_column.text_input("From", cell_text(spec, default_low), key=f"{key}:From"))
    high = parse_cell(spec, to_column.text_input("To", cell_text(spec, default_high), key=f"{key}:To"))
    sweep = state.evaluation().remembered(sensitivity.sweep, study, figure_key, path, low, high)
    show_chart(charts.sweep(sweep, value * spec.scale, tornado.figure), "sweep")
    if sweep.refusals:
        messages.caption(f"The study has no result for {len(sweep.refusals)} of the values. {sweep.refusals[0]}")
    download("Curve as CSV", "sweep", sweep.curve.table)
