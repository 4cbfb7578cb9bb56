"""These widgets show a map with an optional background, and offer it for Google Earth."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from analysis.errors import InputError
from linerisk.charts.figure import Chart
from linerisk.hosting.tiles import TileServer, tile_server
from linerisk.output.escaping import for_markdown
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.outputs import download_name

# Streamlit forgets a widget's value on another page, so the choice is kept under a key of its own.
_CHOICE = "maps:has_background"


def show_map(chart: Chart, key: str) -> None:
    """Show a chart that was started by `Projection.empty_map`, with the switch for its background below it."""
    try:
        server = tile_server()
    except InputError as fault:
        messages.caption(str(fault))
        server = None
    if server is None:
        show_chart(chart, key)
        return
    has_background = st.session_state.get(_CHOICE, server.is_named_by_operator)
    if has_background:
        chart = replace(chart).update_layout(meta={"tiles": {"url": server.url, "credit": server.credit}})
    show_chart(chart, key)
    _background_switch(server, has_background)


def _background_switch(server: TileServer, is_on: bool) -> None:
    """Show the switch. Its label names the outside server, so that nobody contacts it unknowingly."""
    label = "Background map"
    if not server.is_named_by_operator:
        label = for_markdown(f"Background map (tells {server.host} which area you view)")
    st.toggle(
        label,
        is_on,
        key=f"{_CHOICE}:{is_on}",
        on_change=lambda: st.session_state.update({_CHOICE: not is_on}),
        help=for_markdown(f"Your browser fetches pictures from {server.host}. It sends no route and no result."),
    )


def kml_download(name: str, content: Callable[[], bytes]) -> None:
    """Show a button that downloads a KML file. `content` is called on the click, outside the session."""
    st.download_button(
        "KML for Google Earth",
        content,
        download_name(name, "kml"),
        "application/vnd.google-earth.kml+xml",
        key=f"download:kml:{name}",
        on_click="ignore",
        icon=":material/public:",
    )
