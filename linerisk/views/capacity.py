"""The tables that are handed in, and their workbook."""

from collections.abc import Callable, Mapping

import pandas as pd
import streamlit as st

from analysis.capacity.assessment import CapacityResult
from analysis.capacity.tables import LIMITED_BY
from analysis.notes import texts
from analysis.studies import capacity as study
from analysis.studies import outcomes
from analysis.studies.evaluation import Evaluation
from linerisk.charts.template import month_by_hour_map
from linerisk.output.tabulation import input_table
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field, field_row, fields
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.page import tab_columns


def eight_capacities(result: CapacityResult) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        field("capacity.summer_months")
        field("capacity.short_by")
        _workbook()
    show_table(result.summary.table("seasonal_ratings"))
    messages.caption(" ".join([result.seasons, study.short_duration(state.evaluation()).notes[0].text]))


def short_duration(result: CapacityResult) -> None:
    left, right = tab_columns()
    with left:
        field("capacity.short_by")
        field("capacity.factor", disabled=result.inputs.short_by != "factor")
        fields("rating.emergency")
    with right:
        show_table(study.by_duration(state.evaluation()))
        messages.caption(
            "Over the whole year, and within every limit. The minutes are by the transient balance, from the preload, "
            "or from the capacity while that is blank."
        )


def other_tables(_: CapacityResult) -> None:
    views: dict[str, Callable[[], None]] = {"By month": _by_period, "NBR 5422": _regimes, "By air temperature": _by_air}
    with st.container(horizontal=True):
        chosen = st.segmented_control(
            "Table", list(views), default="By month", required=True, key="capacity:table", label_visibility="collapsed"
        )
        _workbook()
    views[chosen]()


def side_by_side(evaluations: Mapping[str, Evaluation]) -> None:
    """For Compare."""
    results = {name: outcomes.of_study(study.STUDY, evaluation).result for name, evaluation in evaluations.items()}
    if lines := [f"{name}: {result.summary.sentence}" for name, result in results.items() if result]:
        messages.bullets(lines)


def _workbook() -> None:
    evaluation = state.evaluation()

    def sheets() -> dict[str, pd.DataFrame]:
        found = outcomes.of_study(study.STUDY, evaluation)
        sentence = found.result.summary.sentence if found.result else found.failure
        notes = [
            sentence,
            evaluation.station().description,
            *texts(found.notes),
            *texts(study.by_period(evaluation).notes),
        ]
        inputs = input_table(evaluation.scenario, ("line", "station", "capacity", "rating", "sag"))
        return study.handed_in(evaluation) | {"Notes": pd.DataFrame({"Note": notes}), "Inputs": inputs}

    download("All tables as Excel", "capacity", sheets, excel=True)


def _by_period() -> None:
    field_row("rating.table.periods", "rating.table.risks")
    ratings = study.by_period(state.evaluation())
    causes = " or ".join(ratings.rows[LIMITED_BY].str.lower().unique())
    messages.caption(
        f"Amperes, with the 95 % band and the gain over the static rating of {ratings.static_a:.0f} A. "
        f"They are limited by {causes}; the workbook says which, and has the MVA."
    )
    show_table(ratings.overview())
    messages.warnings(ratings.notes)
    st.markdown("**Capacity by month and hour**")
    show_chart(month_by_hour_map(study.month_by_hour(state.evaluation()), "Capacity (A)"), "capacity:map")


def _regimes() -> None:
    field_row(*(f"capacity.regimes.{name}" for name, _ in state.scenario().capacity.regimes))
    show_table(study.regimes(state.evaluation()))
    messages.caption("A preset from a guide to NBR 5422:2024. Each margin is kept on top of the required clearance.")


def _by_air() -> None:
    left, right = tab_columns()
    with left:
        fields("capacity.air_steps", "rating.static.wind_speed_ms", "rating.static.irradiance_wm2")
    with right:
        show_table(study.by_air_temperature(state.evaluation()))
        messages.caption("In this fixed wind across the line, so they carry no stated risk.")
