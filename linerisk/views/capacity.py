"""These are the tabs of the Line rating page that show tables of ratings, and their workbook."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from analysis import formatting
from analysis.capacity import declared
from analysis.capacity.assessment import CapacityResult
from analysis.capacity.tables import LIMITED_BY
from analysis.notes import texts
from analysis.studies import capacity as study
from analysis.studies import outcomes
from linerisk.charts.capacity import waterfall
from linerisk.charts.template import month_by_hour_map
from linerisk.output.escaping import for_markdown
from linerisk.output.tabulation import input_table
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field, field_row, fields
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.page import tab_columns


def declared_rating_field() -> None:
    """Show the box for the declared rating, which takes a current in A or a power in MVA."""
    field(
        "line.declared_rating_a",
        label="Declared rating (A, or type MVA)",
        parse=lambda text: declared.parse(text, state.scenario().line.voltage_kv),
    )


def seasonal_ratings(result: CapacityResult) -> None:
    """Show the normal and emergency ratings for summer and winter, by day and by night."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        field("capacity.summer_months")
        field("capacity.short_by")
        _workbook()
    if result.inputs.short_by == "transient":
        field_row("rating.emergency.preload_a", "rating.emergency.temperature_c", "rating.emergency.minutes")
    show_table(result.summary.table("seasonal_ratings"))
    messages.caption(f"{result.seasons} {result.emergency}")


def bases(result: CapacityResult) -> None:
    """Show the rating under each basis, and the steps from the declared rating to the line's rating."""
    show_table(result.summary.table("bases"))
    messages.caption(
        "Each calculated rating meets any known clearance and terminal limits. The last column is the thermal risk "
        f"over the whole year. {declared.CONSTANT_CURRENT}"
    )
    reconciliation = study.reconciliation(state.evaluation())
    st.markdown(f"**{for_markdown(reconciliation.sentence)}**")
    left, right = tab_columns()
    with left:
        fields("rating.static")
        messages.caption(
            "Enter the weather that the declared rating assumes, if you know it. In southern Brazil, declared ratings "
            "are close to those at 30 °C, 1 m/s and 1000 W/m²."
        )
    with right:
        show_chart(waterfall(reconciliation), "capacity:waterfall")
    show_table(reconciliation.table())
    messages.caption("Each step keeps the changes of the steps before it, so its size depends on their order.")


def other_tables(result: CapacityResult) -> None:
    """Show the chosen table: by month, by emergency duration, by NBR 5422 regime or by air temperature."""
    views: dict[str, Callable[[], None]] = {
        "By month": _by_period,
        "Emergency ratings": partial(_emergency_ratings, result),
        "NBR 5422": _regimes,
        "By air temperature": _by_air,
    }
    with st.container(horizontal=True):
        chosen = st.segmented_control(
            "Table", list(views), default="By month", required=True, key="capacity:table", label_visibility="collapsed"
        )
        _workbook()
    views[chosen]()


def _workbook() -> None:
    """Show a button that downloads every table of ratings, with the notes and inputs, as an Excel workbook."""
    evaluation = state.evaluation()

    def sheets() -> dict[str, pd.DataFrame]:
        outcome = outcomes.of_study(study.STUDY, evaluation)
        sentence = outcome.result.summary.sentence if outcome.result else outcome.failure
        notes = [
            sentence,
            evaluation.station().description,
            *texts(outcome.notes),
            *texts(study.by_period(evaluation).notes),
        ]
        inputs = input_table(evaluation.scenario, ("line", "station", "capacity", "rating", "sag"))
        return study.handed_in(evaluation) | {"Notes": pd.DataFrame({"Note": notes}), "Inputs": inputs}

    download("All tables as Excel", "capacity", sheets, excel=True)


def _by_period() -> None:
    """Show the ratings by month or season, and a heat map by month and hour."""
    field_row("rating.table.periods", "rating.table.risks")
    ratings = study.by_period(state.evaluation())
    causes = " or ".join(ratings.rows[LIMITED_BY].str.lower().unique())
    messages.caption(
        "Each cell gives the rating in amperes, its 95 % confidence interval, and the gain over the deterministic "
        f"rating of {formatting.rating(ratings.static_a)} A. The ratings are limited by {causes}. The Excel workbook "
        "also gives each rating's limit and its MVA."
    )
    show_table(ratings.overview())
    messages.warnings(ratings.notes)
    st.markdown("**Rating by month and hour**")
    show_chart(month_by_hour_map(study.month_by_hour(state.evaluation()), "Rating (A)"), "capacity:map")


def _emergency_ratings(result: CapacityResult) -> None:
    """Show the emergency settings, and the rating for each duration."""
    left, right = tab_columns()
    with left:
        field("capacity.short_by")
        field("capacity.factor", disabled=result.inputs.short_by != "factor")
        fields("rating.emergency")
    with right:
        show_table(study.by_duration(state.evaluation()))
        messages.caption(
            "These ratings cover the whole year and meet every limit. The first two rows give the temperature that a "
            "constant current exceeds at the accepted thermal risk. The rows in minutes come from a transient heat "
            "balance, which starts from the current before the emergency and ends at the temperature shown."
        )
        messages.caption(result.emergency)


def _regimes() -> None:
    """Show the temperatures and the ratings of the NBR 5422 regimes."""
    field_row(*(f"capacity.regimes.{name}" for name, _ in state.scenario().capacity.regimes))
    show_table(study.regimes(state.evaluation()))
    messages.caption(
        "The risks and margins come from a guide to NBR 5422:2024, so check them against the standard. The "
        "required ground clearance that you entered is taken to include the margin of 0.9 m, so the other conditions "
        "require less. The overcurrent regime can exceed the nominal one only if you give it a higher limit "
        "temperature, or if clearance limits the line."
    )


def _by_air() -> None:
    """Show the ratings by air temperature, with the wind and sun that they assume."""
    left, right = tab_columns()
    with left:
        fields("capacity.air_steps", "rating.static.wind_speed_ms", "rating.static.irradiance_wm2")
    with right:
        show_table(study.by_air_temperature(state.evaluation()))
        messages.caption(
            "These ratings assume a fixed wind perpendicular to the line, so no thermal risk is calculated for them."
        )
