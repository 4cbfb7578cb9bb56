"""This view holds a fleet's uploads and default values, and shows the progress of its job."""

from functools import partial
from typing import Any

import streamlit as st

from analysis.conductors import catalogue
from analysis.errors import InputError
from analysis.fleet.inputs import Facts
from analysis.formatting import count
from analysis.rating.inputs import RatingInputs
from analysis.tables.rows import parse_row
from linerisk.hosting import fleet_jobs, sign_in
from linerisk.hosting.fleet_jobs import Desk, Kind, Order
from linerisk.hosting.store import new_id
from linerisk.widgets import messages
from linerisk.widgets.page import advanced
from linerisk.widgets.uploads import turn, uploader

_UPLOADS: dict[Kind, tuple[str, str]] = {
    "routes": ("Routes", "Upload a KML, KMZ, GeoJSON, zipped Shapefile, GeoPackage or table of towers."),
    "stations": (
        "Stations",
        "Upload the yearly zip files of INMET, Brazil's weather service, or other station files. They are added to "
        "those already uploaded.",
    ),
    "table": (
        "Table of lines",
        "Upload a table with the columns Line, Conductor, Bundle, Voltage (kV), Design temperature (°C) and Declared "
        "rating (A).",
    ),
}
_USUAL = {"bundle": "1", "risk": "5"}
_ASSUMED = "This value is used for each line that has none in the table of lines or in the route file."


def own_desk() -> Desk:
    """Return this user's fleet files, entries and job. Without a cookie, they last as long as the browser tab."""
    return fleet_jobs.desk(sign_in.owner() or st.session_state.setdefault("fleet:owner", new_id()))


def panel(desk: Desk) -> None:
    """Show the uploads, the default values and the button that rates the fleet."""
    for kind in _UPLOADS:
        _files(desk, kind)
    names = catalogue.by_family()
    chosen = desk.entries.get("conductor")
    index = names.index(chosen) if chosen else None
    st.selectbox("Default conductor", names, index, catalogue.caption, help=_ASSUMED, **_kept(desk, "conductor"))
    _box(desk, "max_temperature_c", "Default design temperature (°C)", _ASSUMED)

    @advanced
    def _() -> None:
        _box(desk, "risk", "Accepted risk (% of hours)", RatingInputs().spec("risk").help)
        _box(desk, "bundle", "Default conductors per phase", _ASSUMED)
        _box(desk, "voltage_kv", "Default voltage (kV)", _ASSUMED)
        _box(
            desk,
            "crs",
            "Coordinate system",
            "If the route file states no coordinate system, enter a UTM zone such as 23S, or an EPSG code.",
        )

    is_ready = desk.files["routes"] and desk.files["stations"] and not desk.job
    options: dict[str, Any] = {"type": "primary", "width": "stretch", "disabled": not is_ready}
    messages.button("Rate the fleet", lambda: desk.start(_order(desk)), **options)


def is_current(desk: Desk, order: Order) -> bool:
    """Return whether the files and default values are still those that the order was made with."""
    try:
        return _order(desk) == order
    except InputError:
        return False


@st.fragment(run_every=1)
def progress(desk: Desk) -> None:
    """Show the job's progress every second, and rerun the page when the job ends."""
    if (job := desk.job) is None:
        st.rerun()
    text = f"Rating the fleet: {100 * job.share:.0f} %."
    if job.ahead:
        text = f"Waiting for {count(job.ahead, 'other job')}."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(job.share, f"{text} You can leave this page and come back.")
        st.button("Cancel", on_click=desk.cancel)


def _order(desk: Desk) -> Order:
    """Return the order to rate the fleet with the present files and entries, or raise an InputError."""
    cells = _USUAL | {name: text for name, text in desk.entries.items() if text and text.strip()}
    if not {"conductor", "max_temperature_c"} <= cells.keys():
        raise InputError(
            "Enter a default conductor and a default design temperature. They are used only for lines that have none."
        )
    crs = cells.pop("crs", "")
    risk = parse_row("Advanced", {"risk": cells.pop("risk")}, RatingInputs).risk
    return Order(desk.files, parse_row("The defaults", cells, Facts), risk, crs)


def _files(desk: Desk, kind: Kind) -> None:
    """Show a popover in which files of one kind are uploaded, listed and removed."""
    label, instruction = _UPLOADS[kind]
    key = f"fleet_{kind}"
    names = list(desk.files[kind])
    icon = "upload"
    if names:
        label = f"{label}: {count(len(names), 'file')}"
        icon = "check"
    box = st.popover(
        label, icon=f":material/{icon}:", width="stretch", key=f"popover:{key}:{turn(key)}", on_change="rerun"
    )
    if box.open:
        with box:
            uploader(key, instruction, partial(desk.add, kind), several=kind != "table")
            if names:
                st.text("\n".join(names[:10]))
                if len(names) > 10:
                    st.text("…")
                st.button("Remove", key=f"{key}:remove", on_click=desk.remove, args=(kind,))


def _box(desk: Desk, name: str, label: str, help: str) -> None:
    """Show a text box whose entry is kept on the desk under `name`."""
    text = desk.entries.get(name) or ""
    st.text_input(label, text, help=help, placeholder=_USUAL.get(name), autocomplete="off", **_kept(desk, name))


def _kept(desk: Desk, name: str) -> dict[str, Any]:
    """Return the widget arguments that save an entry on the desk, where it survives a page change or a reload."""
    key = f"fleet:{name}"
    return {"key": key, "on_change": lambda: desk.entries.update({name: st.session_state[key]})}
