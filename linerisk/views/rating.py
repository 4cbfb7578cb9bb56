"""These are the tabs of the Thermal rating page."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from analysis.formatting import listing
from analysis.rating import assessment, by_month, published, temperatures, uncertainty
from analysis.rating.assessment import RatingResult
from analysis.rating.inputs import MONTHS, RECOMMENDED_MIN_ATTACK_DEG
from analysis.rating.interval_notes import interval_sentence
from analysis.studies import rating as study
from linerisk.charts import rating as charts
from linerisk.session import state
from linerisk.views import route_stations
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field, fields, presets
from linerisk.widgets.outputs import download, key_figures, show_table
from linerisk.widgets.page import one_of, tab_columns


def offer_recommended_angle() -> None:
    """Show a button that sets the recommended minimum wind angle, if the project uses a lower one."""
    weather = state.scenario().rating.weather
    if weather.attack_angle_deg is None and weather.min_attack_angle_deg < RECOMMENDED_MIN_ATTACK_DEG:
        apply_button(
            f"Use a minimum wind angle of {RECOMMENDED_MIN_ATTACK_DEG:g}°",
            {"rating.weather.min_attack_angle_deg": RECOMMENDED_MIN_ATTACK_DEG},
            done="The minimum wind angle was changed. Use Undo to return to the earlier results.",
        )


def stations(result: RatingResult) -> None:
    """Show the stations, the hours that were used or left out, and each year's rating."""
    left, right = tab_columns()
    with left:
        route_stations.panel()
    with right:
        source = f"The weather comes from {result.selection.exposure.station.name}."
        if state.scenario().further_stations:
            messages.caption(
                "The last column is the rating that the whole line would have with that station's weather alone."
            )
            show_table(study.by_station(state.evaluation()))
            source = (
                "The primary station sets which hours are rated. Gaps at an additional station are filled from the "
                "nearest station that has those hours."
            )
        messages.caption(f"{source} An hour with a missing reading is left out, and is never treated as calm.")
        show_table(result.summary.table("hours_used"))
    _years(result)


def _years(result: RatingResult) -> None:
    """Show the rating of each calendar year, including the excluded years."""
    years = study.all_years(state.evaluation())
    inputs = result.inputs
    st.markdown(f"**Rating of each year at {100 * inputs.risk:g} % risk**")
    left, right = tab_columns()
    table = years.table(inputs)
    with left:
        messages.caption(interval_sentence(result.selection.plan, result.selection.hours))
        st.caption(
            "A step or a drift between years may come from a worn or replaced anemometer. You can exclude years "
            "under Advanced."
        )
    with right:
        if len(table) > 1:
            show_chart(charts.yearly_ratings(table, result), "rating:yearly")
        show_table(table)


def temperature(result: RatingResult) -> None:
    """Show the conductor's temperature over the whole record, or its heat balance in one weather condition."""
    one_of(
        "rating:temperature",
        {"Over the weather record": _over_the_record, "In one weather condition": partial(_heat_balance, result)},
    )


def cross_checks(result: RatingResult) -> None:
    """Show how the result changes with the standard, the wind adjustments or the confidence interval's method."""
    one_of(
        "rating:check",
        {
            "Standards": _standards,
            "Wind adjustments": _wind_treatment,
            "Confidence intervals": partial(_intervals, result),
        },
    )


def risks_by_month(_: RatingResult) -> None:
    """Show the thermal risk by current, month, time of day and method, and the published tables on request."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        field("rating.compared_months")
        presets("rating:by_month", published.PRESETS)
        with st.popover("Monte Carlo settings"):
            fields("rating.monte_carlo")
    table = study.risks_by_month(state.evaluation())
    show_table(by_month.by_current(table))
    chosen = (MONTHS[month] for month in state.scenario().rating.compared_months)
    if absent := [month for month in chosen if month not in set(table["Month"])]:
        messages.caption(f"The weather record has no usable hours in {listing(absent)}.")
    messages.caption(
        "Each cell is the thermal risk in the project's weather, as the median of one method of Furtado (2008). The "
        "bootstrap resamples single hours. The Monte Carlo draws wind and sun separately, from hours of similar air "
        "temperature, and is left out if the line uses several stations."
    )
    download("Risks as CSV", "risk by month", lambda: table)
    station = st.pills("Show the published values of", published.STATIONS, key="rating:published")
    if station:
        show_table(by_month.by_current(published.risks(station)))
        messages.caption(
            "These are the values of Furtado (2008), Tables 4.2 to 4.4, for Linnet at 75 °C. The weather records and "
            "the line's bearing were not published, so Linerisk does not reproduce these values."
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
    st.caption("Each curve applies one wind adjustment alone. Choose the adjustments under Advanced.")
    _side_by_side(study.by_wind_treatment(state.evaluation()), "Wind")


def _intervals(result: RatingResult) -> None:
    """Show each method's confidence interval, each year's risk curve, and statistics of the hourly ampacity."""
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
        "Single hours and Monte Carlo are the methods of Furtado (2008). Resampling single hours ignores that "
        "weather persists. The Monte Carlo interval reflects only its number of draws, and the simulation loses the "
        "link between wind and sun."
    )
    if len(years := study.each_year(evaluation).curves(result.summary.curve)) > 1:
        st.markdown("**Risk curve of each year**")
        show_chart(charts.years(years, result.summary.curve), "rating:years")
    st.markdown(f"**Statistics of the hourly ampacity,** from resampling {result.selection.plan.description}")
    show_table(uncertainty.ampacity_statistics(result.ampacities))


def _side_by_side(results: Mapping[str, RatingResult], heading: str) -> None:
    """Show the risk curves of several results in one chart, and their figures in a table."""
    show_chart(charts.overlay(results), f"rating:{heading}")
    show_table(assessment.side_by_side(results, heading))
