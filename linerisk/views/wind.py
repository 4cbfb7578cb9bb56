"""This module draws the tabs of the Extreme wind page."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from analysis import formatting
from analysis.studies import wind as study
from analysis.studies import wind_explanation
from analysis.wind import camaqua, published, return_levels, sweeps
from analysis.wind.assessment import WindResult
from analysis.wind.averaging import TEN_MINUTES
from analysis.wind.climate import RecordedClimate
from linerisk.charts import wind as charts
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.views import wind_reinforcement
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field, field_row
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.page import one_of
from linerisk.widgets.table_input import table_input

View = TypeVar("View")
_SOURCE = "wind.climate.source"


def climate_source() -> str:
    """Draw the selector for the source of the wind climate, and return the source in use.

    While the station replaces the example's site, the selector shows the station. Any selection is stored as the
    user's.
    """
    if not study.station_stands_in(state.evaluation()):
        return str(field(_SOURCE))
    spec = state.scenario().spec(_SOURCE)
    key = "wind:standing-in"
    choices = spec.choices or {}
    st.session_state[key] = "station"
    st.selectbox(
        spec.heading,
        list(choices),
        format_func=choices.__getitem__,
        key=key,
        help=spec.help,
        on_change=messages.attempt,
        args=(key, lambda: state.update({_SOURCE: st.session_state[key]})),
    )
    return "station"


def explanation(result: WindResult) -> None:
    """Show the steps to the result, the risk by storm type, and the distributions of wind speed and failure speed."""
    scenario = state.scenario()
    if all(scenario.get(path) == value for path, value in published.CAMAQUA.items()):
        st.markdown("**The Camaquã line, beside Table 6.2.1 of Menezes 1988**")
        show_table(camaqua.beside_published(result.design.risk))
    steps = state.evaluation().unpriced.remembered(wind_explanation.steps)
    with st.container(width=900):
        st.markdown(
            "\n".join(
                f"{number}. **{for_markdown(f'{step.title}: {step.result}.')}** {for_markdown(step.text)}"
                for number, step in enumerate(steps, start=1)
            )
        )
    table = result.summary.table("by_storm")
    show_table(table)
    download("Table as CSV", "wind by storm", lambda: table)
    show_chart(charts.load_and_strength(_step(sweeps.load_and_strength), result.design.averaging_time_s), "wind:load")
    if result.design.reinforced.added_strength:
        st.caption("The chart shows the failure speed of the towers before reinforcement.")


def stronger_towers(result: WindResult | None) -> None:
    """Show the reinforcement of the existing towers, or the design of new ones."""
    one_of("wind:stronger", {"Reinforce the towers": wind_reinforcement.appraisal, "Design new towers": design}, result)


def design(result: WindResult | None) -> None:
    """Show the design wind that meets the target, and the risk against design wind, span, towers and bearing."""
    if result is None:
        st.caption("This view is filled once the study has a result. The message above says what is missing.")
        return
    line = result.design
    inputs = result.design.inputs
    accepted = formatting.probability(inputs.target)
    with st.container(horizontal=True, vertical_alignment="center"):
        if (speed_ms := study.design_speed_for_target(state.evaluation())) is None:
            messages.sentence(
                f"No design wind up to 100 m/s lowers the collapse probability to the accepted {accepted} per year."
            )
        else:
            messages.sentence(
                f"New towers designed for a wind of {speed_ms:g} m/s would keep the collapse probability "
                f"within the accepted {accepted} per year."
            )
            apply_button(
                f"Design for {speed_ms:g} m/s",
                {"line.tower.design_speed_ms": speed_ms},
                done="The design wind was changed.",
            )
    if line.service:
        st.caption("A different design wind requires new towers, so the design-wind chart ignores the service record.")
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(charts.sweep(_step(sweeps.against_design_speed), line.built.speed_ms, inputs.target), "wind:speed")
        show_chart(
            charts.sweep(
                state.evaluation().remembered(study.against_span), state.scenario().get("line.span_m"), inputs.target
            ),
            "wind:span",
        )
    with right:
        show_chart(charts.sweep(_step(sweeps.against_towers), line.towers, inputs.target), "wind:towers")
        if line.has_bearing:
            bearings = _step(sweeps.against_bearing)
            show_chart(charts.polar(bearings, line.legs[0].azimuth_deg or 0, result.annual.value), "wind:bearing")


def levels(result: WindResult) -> None:
    """Show wind speeds by return period, the comparison of distributions and the station's annual maxima."""
    climate = result.design.climate
    azimuth_deg = result.design.legs[0].azimuth_deg or 0
    winds = {gusts.label: gusts for gusts in climate.described(azimuth_deg)}
    left, right = st.columns([2, 3], gap="medium")
    with right:
        gusts = winds[st.selectbox("Storm type and direction", list(winds))]
        show_table(return_levels.design_speeds(gusts))
        st.caption(
            f"The speeds are at 10 m above open country. The 10-minute mean is taken as {TEN_MINUTES:g} "
            "times the 3-second gust."
        )
        if gusts.sample is not None:
            st.caption(f"The highest of these {len(gusts.sample)} annual maxima is {gusts.sample.max():.1f} m/s.")
    with left:
        show_chart(charts.return_level_plot(gusts), "wind:levels")
    if gusts.sample is not None:
        st.markdown(
            "**Comparison of distributions.** A lower Akaike information criterion (AIC) means a better "
            "fit. A p-value below 0.05 means that the distribution does not fit the data."
        )
        show_table(return_levels.compare_fits(gusts.sample))
    if isinstance(climate, RecordedClimate):
        maxima = return_levels.annual_maxima(climate.gusts, azimuth_deg)
        st.markdown(
            "**Annual maxima.** The speeds are 3-second gusts in m/s. Sector 1 covers 0 to 45° clockwise from north."
        )
        show_table(maxima.merge(climate.gusts.coverage, on="Year", how="outer"))
        download("Maxima as CSV", "annual maxima", lambda: maxima)


def climate_data() -> None:
    """Show the editable tables of annual maxima and wind parameters."""
    field_row("wind.climate.basis", "wind.climate.record_years")
    left, right = st.columns(2, gap="medium")
    with left:
        table_input("wind.climate.maxima", also_set={"wind.climate.source": "maxima"})
    with right:
        table_input("wind.climate.typed", also_set={"wind.climate.source": "typed"})


def _step(view: Callable[[WindResult], View]) -> View:
    """Apply a calculation to the current wind result, with caching."""
    evaluation = state.evaluation()
    return evaluation.step(view, study.evaluate(evaluation))
