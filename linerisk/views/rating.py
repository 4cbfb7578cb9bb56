"""The tabs of the Thermal rating page."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from analysis.rating import assessment, temperatures, uncertainty
from analysis.rating.assessment import RatingResult
from analysis.rating.exposure import band_note
from analysis.studies import rating as study
from linerisk.charts import rating as charts
from linerisk.session import state
from linerisk.views import route_stations
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field, fields
from linerisk.widgets.outputs import key_figures, show_table
from linerisk.widgets.page import one_of, tab_columns


def stations(result: RatingResult) -> None:
    left, right = tab_columns()
    with left:
        route_stations.panel()
    with right:
        source = f"From {result.selection.exposure.station.name}."
        if state.scenario().further_stations:
            messages.caption("A station's own rating is the whole line's in its weather alone, over its own hours.")
            show_table(study.by_station(state.evaluation()))
            source = "The hours are the main station's. Another's gaps take the nearest station that has them."
        messages.caption(f"{source} An hour with a gap is left out, never rated as calm.")
        show_table(result.summary.table("hours_used"))
    _years(result)


def _years(result: RatingResult) -> None:
    years, inputs = study.all_years(state.evaluation()), result.inputs
    st.markdown(f"**Each year's own rating at {100 * inputs.risk:g} % risk**")
    left, right = tab_columns()
    table = years.table(inputs)
    with left:
        messages.caption(band_note(result.selection.plan, result.selection.hours))
        st.caption("A step or a drift may be the anemometer's. Leave years out under Advanced.")
    with right:
        if len(table) > 1:
            show_chart(charts.yearly_ratings(table, result), "rating:yearly")
        show_table(table)


def temperature(result: RatingResult) -> None:
    one_of(
        "rating:temperature", {"Over the record": _over_the_record, "In one weather": partial(_heat_balance, result)}
    )


def cross_checks(result: RatingResult) -> None:
    one_of(
        "rating:check", {"Standards": _standards, "Wind": _wind_treatment, "Bands and years": partial(_bands, result)}
    )


def _over_the_record() -> None:
    left, right = tab_columns()
    with left:
        field("rating.temperature_limit_c")
    with right:
        hourly = study.hourly_temperatures(state.evaluation())
        key_figures(hourly.figures)
        show_chart(charts.exceedance(hourly), "rating:exceedance")


def _heat_balance(result: RatingResult) -> None:
    left, right = tab_columns()
    with left:
        fields("rating.single_condition")
    with right:
        inputs = result.inputs
        balance = temperatures.single_condition(inputs.single_condition, inputs.current, result.line, result.selection)
        key_figures(balance.figures)
        show_chart(charts.heat_balance(balance), "rating:balance")


def _standards() -> None:
    _side_by_side(study.by_standard(state.evaluation()), "Standard")


def _wind_treatment() -> None:
    st.caption("What each option under Advanced does by itself.")
    _side_by_side(study.by_wind_treatment(state.evaluation()), "Wind")


def _bands(result: RatingResult) -> None:
    evaluation = state.evaluation()
    curves = study.by_method(evaluation)
    published = [name for name in ("Single hours", "Monte Carlo") if name in curves]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown = st.pills("Methods", list(curves), selection_mode="multi", default=published)
        with st.popover("Monte Carlo settings"):
            fields("rating.monte_carlo")
    if shown:
        show_chart(charts.methods({name: curves[name] for name in shown}, result.summary.curve), "rating:methods")
    show_table(uncertainty.bands_at(result.inputs.current, curves))
    st.caption(
        "Single hours and Monte Carlo are the published methods. The first ignores that weather persists; the "
        "second's band reflects its number of draws, and it loses the link between wind and sun."
    )
    if len(years := study.each_year(evaluation).curves(result.summary.curve)) > 1:
        st.markdown("**Each year's own curve**")
        show_chart(charts.years(years, result.summary.curve), "rating:years")
    st.markdown(f"**Statistics of the hourly ampacity,** from resampling {result.selection.plan.description}")
    show_table(uncertainty.ampacity_statistics(result.ampacities))


def _side_by_side(results: Mapping[str, RatingResult], heading: str) -> None:
    show_chart(charts.overlay(results), f"rating:{heading}")
    show_table(assessment.side_by_side(results, heading))
