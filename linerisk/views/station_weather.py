"""These views show the Station page's charts."""

import streamlit as st

from analysis.formatting import probability
from analysis.stations import Station, profile
from analysis.stations.inputs import StationInputs
from analysis.stations.variables import AIR, DIRECTION, IRRADIANCE, SPEED, THUNDER, VARIABLES
from linerisk.charts import station as charts
from linerisk.charts.template import month_by_hour_map
from linerisk.session import state
from linerisk.widgets.chart import show_chart
from linerisk.widgets.outputs import show_table
from linerisk.widgets.page import one_of


def overview(inputs: StationInputs) -> None:
    """Show a station's monthly data coverage next to its wind rose."""
    evaluation = state.evaluation()
    station = evaluation.station(inputs)
    left, right = st.columns([1.55, 1])
    with left:
        st.caption("**Data coverage.** Colour shows the share of each month's hours with a valid reading.")
        shares = evaluation.step(profile.coverage_by_month, station)
        show_chart(charts.coverage(shares, is_typical_year=station.is_typical_year), "station:coverage")
    with right:
        if not (station.has(SPEED) and station.has(DIRECTION)):
            st.caption("**Wind rose.** Upload both wind speed and wind direction to see this chart.")
            return
        azimuth_deg = evaluation.scenario.line.azimuth_deg
        if azimuth_deg is None:
            st.caption("**Wind rose.** Bars show where the wind comes from.")
        else:
            along = probability(profile.share_along(station, azimuth_deg))
            st.caption(f"**Wind rose.** Wind is within 30° of the line's axis in {along} of hours.")
        show_chart(charts.wind_rose(profile.wind_rose(station), azimuth_deg), "station:rose")


def coverage(inputs: StationInputs) -> None:
    """Show the data coverage by month for a chosen variable, and by year for all variables."""
    evaluation = state.evaluation()
    station = evaluation.station(inputs)
    shares = evaluation.step(profile.coverage_by_month, station)
    if not station.is_typical_year:
        names = {VARIABLES[name].label: name for name in shares.columns}
        label = st.pills(
            "Variable", list(names), default=VARIABLES[SPEED].label, required=True, label_visibility="collapsed"
        )
        show_chart(charts.coverage_calendar(shares[names[label]]), "station:calendar")
    st.caption("The table shows the percentage of each calendar year's hours that have a valid reading.")
    show_table(profile.coverage_by_year(station))


def climate(station: Station) -> None:
    """Let the user choose between the monthly and hourly means and the distributions."""
    views = {"Month and hour": _month_by_hour, "Distributions": _distributions}
    one_of("station:climate", views, station)


def _month_by_hour(station: Station) -> None:
    """Show heat maps of temperature, wind, calms, irradiance and thunder by month and local hour."""
    maps = {}
    for name in profile.recorded(station):
        if name == THUNDER:
            maps["Thunder (% of hours)"] = 100 * profile.month_by_hour(station, name), "%"
        elif name in (AIR, SPEED, IRRADIANCE):
            maps[f"Mean {VARIABLES[name].label.lower()}"] = profile.month_by_hour(station, name), VARIABLES[name].unit
        if name == SPEED:
            maps["Calm (% of hours)"] = 100 * profile.month_by_hour(station, name, calms=True), "%"
    st.caption(
        f"Hours are in local standard time (UTC{station.utc_offset_h:+g}). A conductor is hottest when high air "
        "temperature, strong sun and low wind coincide."
    )
    places = (place for _ in maps for place in st.columns(2))
    for title, (means, unit) in maps.items():
        with next(places):
            st.markdown(f"**{title}**")
            show_chart(month_by_hour_map(means.T, unit), f"station:{title}")


def _distributions(station: Station) -> None:
    """Show a table of statistics and a histogram for each recorded variable."""
    show_table(profile.statistics(station))
    names = [name for name in profile.recorded(station) if name != THUNDER]
    places = (place for _ in names for place in st.columns(3))
    for name in names:
        title = "Irradiance in daylight (W/m²)" if name == IRRADIANCE else VARIABLES[name].heading
        with next(places):
            show_chart(charts.distribution(profile.histogram(station, name), title), f"station:{name}")
