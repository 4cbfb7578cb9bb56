"""The tabs of the Thermal rating page."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from analysis.scenario.studies import rating as study
from analysis.stations.inputs import StationInputs
from analysis.thermal import assessment, seasonal, temperatures, uncertainty
from analysis.thermal.assessment import RatingResult
from analysis.thermal.inputs import Period
from linerisk import state
from linerisk.charts import rating as charts
from linerisk.charts.template import month_by_hour_map
from linerisk.project.model import refer_to
from linerisk.tabulation import input_table
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, field, field_row, fields
from linerisk.widgets.outputs import download, key_figures, show_chart, show_table
from linerisk.widgets.page import tab_columns
from linerisk.widgets.uploads import uploader


def hours_used(result: RatingResult) -> None:
    messages.caption(
        f"From {result.selection.exposure.station.name}. An hour with a gap is left out, never rated as calm."
    )
    show_table(result.summary.tables["Hours used"])


def rating_table(result: RatingResult) -> None:
    field_row("rating.table.periods", "rating.table.risks")
    evaluation, risk = state.evaluation(), result.inputs.risk
    ratings = study.rating_table(evaluation)
    messages.caption(f"Amperes, with the 95 % band and the gain over the static rating of {ratings.static_a:.0f} A.")
    show_table(ratings.overview(), height="content")
    messages.cautions(ratings.notes)
    _, hours, ampacities = study.rated_hours(evaluation, Period())
    by_hour = evaluation.step(seasonal.month_by_hour, risk, hours, ampacities)
    sheets = {
        "Ratings": ratings.rows,
        "Overview": ratings.overview(),
        "Month by hour": by_hour.reset_index(names="Month"),
    }
    sheets["Inputs"] = input_table(evaluation.scenario, ("line", "station", "rating"))
    sheets["Notes"] = pd.DataFrame({"Note": [hours.exposure.station.name, *hours.notes, *ratings.notes]})
    download("Table as Excel", "rating table", lambda: sheets, excel=True)
    st.markdown(f"**Rating at {100 * risk:g} % risk, by month and hour**")
    show_chart(month_by_hour_map(by_hour, "Rating (A)"), "rating:map")


def temperature(_: RatingResult) -> None:
    left, right = tab_columns()
    with left:
        field("rating.temperature_limit_c")
    with right:
        hourly = study.hourly_temperatures(state.evaluation())
        key_figures(hourly.figures)
        show_chart(charts.exceedance(hourly), "rating:exceedance")


def heat_balance(result: RatingResult) -> None:
    left, right = tab_columns()
    with left:
        fields("rating.single_condition")
    with right:
        inputs = result.inputs
        balance = temperatures.single_condition(inputs.single_condition, inputs.current, result.line, result.selection)
        key_figures(balance.figures)
        show_chart(charts.heat_balance(balance), "rating:balance")


def emergency_ratings(_: RatingResult) -> None:
    field_row("rating.emergency.preload_a", "rating.emergency.temperature_c", "rating.emergency.minutes")
    ratings = study.emergency_ratings(state.evaluation())
    messages.sentence(ratings.sentence)
    left, right = st.columns(2)
    with left:
        show_chart(charts.emergency_ratings(ratings), "rating:emergency")
    with right:
        show_chart(charts.heating(ratings), "rating:heating")
    messages.cautions(ratings.notes)
    show_table(ratings.table())
    download("Ratings as CSV", "emergency ratings", ratings.table)


def standards(_: RatingResult) -> None:
    _side_by_side(study.by_standard(state.evaluation()), "Standard")


def wind_treatment(_: RatingResult) -> None:
    st.caption("What each option under Advanced does by itself.")
    _side_by_side(study.by_wind_treatment(state.evaluation()), "Wind")


def bands(result: RatingResult) -> None:
    evaluation = state.evaluation()
    curves = study.by_method(evaluation)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown = st.pills("Methods", list(curves), selection_mode="multi", default=["Single hours", "Monte Carlo"])
        with st.popover("Monte Carlo settings"):
            fields("rating.monte_carlo")
    if shown:
        show_chart(charts.methods({name: curves[name] for name in shown}, result.summary.curve), "rating:methods")
    show_table(uncertainty.bands_at(result.inputs.current, curves))
    st.caption(
        "Single hours and Monte Carlo are the published methods. The first ignores that weather persists; the "
        "second's band reflects its number of draws, and it loses the link between wind and sun."
    )
    if len(years := uncertainty.yearly_curves(result)) > 1:
        st.markdown("**Each year's own curve**")
        show_chart(charts.years(years, result.summary.curve), "rating:years")
    st.markdown(f"**Statistics of the hourly ampacity,** from resampling {result.selection.plan.description}")
    show_table(uncertainty.ampacity_statistics(result.ampacities))


def stations(_: RatingResult) -> None:
    scenario = state.scenario()
    left, right = tab_columns()
    with left:
        uploader("other_station", "Add a station's files", _add_station, several=True)
        apply_button(
            "Keep the loaded station",
            {"other_stations": (*scenario.other_stations, scenario.station)},
            done="Kept. Load another on the Station page.",
            help="For a station that needs its position or columns stated: load it on the Station page, and keep it.",
            disabled=scenario.station in scenario.other_stations,
        )
        for number, kept in enumerate(scenario.other_stations, start=1):
            others = tuple(station for station in scenario.other_stations if station is not kept)
            messages.caption(f"{number}. {state.evaluation().station(kept).name}")
            apply_button(f"Remove station {number}", {"other_stations": others}, done="Removed.", type="tertiary")
    with right:
        _side_by_side(study.by_station(state.evaluation()), "Station")


def _add_station(uploads: dict[str, bytes]) -> None:
    references, files = refer_to(uploads)
    changes = {"other_stations": (*state.scenario().other_stations, StationInputs(files=references))}
    study.by_station(state.evaluation(state.scenario().updated(changes), files))
    state.update(changes, files)


def _side_by_side(results: Mapping[str, RatingResult], heading: str) -> None:
    show_chart(charts.overlay(results), f"rating:{heading}")
    show_table(assessment.side_by_side(results, heading))
