"""A fleet's files and defaults, and its job while that lasts."""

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
    "routes": ("Routes", "KML, KMZ, GeoJSON, a zipped Shapefile, a GeoPackage or a table of towers"),
    "stations": ("Stations", "INMET's yearly zips, or any stations' files. They join those already here."),
    "table": ("Table of lines", "Line, Conductor, Bundle, Voltage (kV), Design temperature (°C), Declared rating (A)"),
}
_USUAL = {"bundle": "1", "risk": "5"}
_ASSUMED = "Assumed for each line that states none, in the table or in the route file."


def own_desk() -> Desk:
    """Without a cookie, it lasts as long as the tab."""
    return fleet_jobs.desk(sign_in.owner() or st.session_state.setdefault("fleet:owner", new_id()))


def panel(desk: Desk) -> None:
    for kind in _UPLOADS:
        _files(desk, kind)
    names, chosen = catalogue.by_family(), desk.entries.get("conductor")
    index = names.index(chosen) if chosen else None
    st.selectbox("Default conductor", names, index, catalogue.caption, help=_ASSUMED, **_kept(desk, "conductor"))
    _box(desk, "max_temperature_c", "Default temperature (°C)", f"The design temperature. {_ASSUMED}")

    @advanced
    def _() -> None:
        _box(desk, "risk", "Accepted risk (% of hours)", RatingInputs().spec("risk").help)
        _box(desk, "bundle", "Default conductors per phase", _ASSUMED)
        _box(desk, "voltage_kv", "Default voltage (kV)", _ASSUMED)
        _box(desk, "crs", "Coordinate system", "For routes that state none: a UTM zone such as 23S, or an EPSG code.")

    is_ready = desk.files["routes"] and desk.files["stations"] and not desk.job
    options: dict[str, Any] = {"type": "primary", "width": "stretch", "disabled": not is_ready}
    messages.button("Rate the fleet", lambda: desk.start(_order(desk)), **options)


def is_current(desk: Desk, order: Order) -> bool:
    try:
        return _order(desk) == order
    except InputError:
        return False


@st.fragment(run_every=1)
def progress(desk: Desk) -> None:
    if (job := desk.job) is None:
        st.rerun()
    text = (
        f"Waiting for {count(job.ahead, 'other job')}." if job.ahead else f"Rating the fleet: {100 * job.share:.0f} %."
    )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(job.share, f"{text} You can leave this page and come back.")
        st.button("Cancel", on_click=desk.cancel)


def _order(desk: Desk) -> Order:
    cells = _USUAL | {name: text for name, text in desk.entries.items() if text and text.strip()}
    if not {"conductor", "max_temperature_c"} <= cells.keys():
        raise InputError("Give a default conductor and temperature. They serve only the lines that state none.")
    crs, risk = cells.pop("crs", ""), parse_row("Advanced", {"risk": cells.pop("risk")}, RatingInputs).risk
    return Order(desk.files, parse_row("The defaults", cells, Facts), risk, crs)


def _files(desk: Desk, kind: Kind) -> None:
    (title, what), key, names = _UPLOADS[kind], f"fleet_{kind}", list(desk.files[kind])
    label, icon = (f"{title}: {count(len(names), 'file')}", "check") if names else (title, "upload")
    box = st.popover(
        label, icon=f":material/{icon}:", width="stretch", key=f"popover:{key}:{turn(key)}", on_change="rerun"
    )
    if box.open:
        with box:
            uploader(key, what, partial(desk.add, kind), several=kind != "table")
            if names:
                st.text("\n".join(names[:10] + ["…"] * (len(names) > 10)))
                st.button("Remove", key=f"{key}:remove", on_click=desk.remove, args=(kind,))


def _box(desk: Desk, name: str, label: str, help: str) -> None:
    text = desk.entries.get(name) or ""
    st.text_input(label, text, help=help, placeholder=_USUAL.get(name), autocomplete="off", **_kept(desk, name))


def _kept(desk: Desk, name: str) -> dict[str, Any]:
    """On the desk, where an entry outlives a change of page and a reload."""
    key = f"fleet:{name}"
    return {"key": key, "on_change": lambda: desk.entries.update({name: st.session_state[key]})}
