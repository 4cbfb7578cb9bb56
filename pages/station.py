"""The Station page shows the weather record that every study uses, and whether it can be trusted."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from analysis.errors import InputError, MissingFactsError
from analysis.stations import Station, profile
from analysis.stations.formats.any_table import FORMAT
from analysis.stations.inputs import StationInputs
from analysis.studies import rating
from linerisk.session import state
from linerisk.views import route, route_stations, station_loading, station_quality, station_weather
from linerisk.widgets import messages
from linerisk.widgets.fields import field
from linerisk.widgets.header import heading
from linerisk.widgets.outputs import download, key_figures, show_table
from linerisk.widgets.page import advanced, inputs_and_answer, lazy_tabs, method


def position(station: Station | None) -> None:
    """Show the inputs for the station's position, followed by the line's azimuth or its additional stations."""
    has_no_files = not state.scenario().station.files
    for labels in ({"latitude_deg": None, "longitude_deg": None}, {"altitude_m": "Altitude (m)", "utc_offset_h": None}):
        for column, (name, label) in zip(st.columns(2, gap="xsmall"), labels.items(), strict=True):
            with column:
                field(f"station.options.{name}", disabled=has_no_files, label=label)
    if station is not None:
        messages.caption(f"Station location in use: {station.whereabouts}.")
    if (state.scenario().line.route.points and not route.is_example()) or state.scenario().further_stations:
        route_stations.panel()
    else:
        route.bearing()

    @advanced
    def more_inputs() -> None:
        """Show the inputs that few station files need."""
        field("station.options.anemometer_height_m", disabled=has_no_files)
        field("station.options.table.clock_offset_h", disabled=has_no_files)


def answer(station: Station, inputs: StationInputs) -> None:
    """Show the summary of the record, with its main charts, its warnings and a download."""
    messages.sentence(station.description)
    key_figures(profile.key_figures(station))
    station_weather.overview(inputs)
    messages.warnings([*rating.distance_warnings(state.evaluation()), *station.findings])
    download(
        "Cleaned record as CSV",
        f"{station.name} record",
        partial(profile.as_table, station),
        help=(
            "The file has one row per hour, with a UTC timestamp at the end of the hour. You can upload it again "
            "as a station file."
        ),
    )


def files(station: Station | None) -> None:
    """Show the files that were read, and the form that corrects their columns."""
    if station is not None:
        show_table(station.files)
    if state.scenario().station.files:
        station_loading.columns_panel()


def details(station: Station | None) -> dict[str, Callable[[], object]]:
    """Return the page's tabs by name. The files come first if their columns were guessed."""
    files_tab: dict[str, Callable[[], object]] = {"Files and columns": partial(files, station)}
    if station is None:
        return files_tab
    tabs: dict[str, Callable[[], object]] = {
        "Quality control": partial(station_quality.rules, station),
        "Suspect gusts": partial(station_quality.gusts, station),
        "Coverage": partial(station_weather.coverage, state.scenario().station),
        "Climate": partial(station_weather.climate, station),
    }
    is_guessed = (station.files["Format"] == FORMAT).any()
    if is_guessed:
        return {**files_tab, **tabs}
    return {**tabs, **files_tab}


def details_of_additional(station: Station, inputs: StationInputs) -> dict[str, Callable[[], object]]:
    """Return the tabs of an additional station by name. They edit nothing."""
    return {
        "Quality control": partial(route_stations.quality, station),
        "Coverage": partial(station_weather.coverage, inputs),
        "Climate": partial(station_weather.climate, station),
        "Files and columns": partial(show_table, station.files),
    }


badges = heading("Station")
inputs, main = inputs_and_answer()
loaded = None
with inputs:
    number = route_stations.shown_station()
shown = (state.scenario().station, *state.scenario().further_stations)[number]
with main:
    station_loading.question_panel()
    try:
        with st.spinner("Reading the files…"):
            loaded = state.evaluation().station(shown)
    except MissingFactsError:
        messages.sentence("No station is loaded yet. Upload a weather station's files on the left.")
        messages.caption(station_loading.FORMATS)
    except InputError as refusal:
        messages.error(refusal)
    else:
        answer(loaded, shown)
        if not shown.files:
            badges.badge("Example station", color="orange")
with inputs:
    if number:
        if loaded is not None:
            messages.caption(f"Station location in use: {loaded.whereabouts}.")
        route_stations.offer_as_primary(number)
        route_stations.panel()
    else:
        station_loading.upload_panel()
        position(loaded)
tabs = details(loaded)
if number:
    tabs = details_of_additional(loaded, shown) if loaded else {}
lazy_tabs({**tabs, "Method": partial(method, "station")})
