"""This view holds a fleet's uploads and default values, and shows the progress of its job."""

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any, cast

import streamlit as st

from analysis.capacity.inputs import BASES, CapacityInputs, RatingBasis
from analysis.conductors import catalogue
from analysis.errors import InputError
from analysis.fleet import lines
from analysis.fleet.inputs import Facts, Options
from analysis.fleet.sources import Sources
from analysis.formatting import count
from analysis.inputs import specs
from analysis.rating.inputs import RatingInputs, StaticWeather
from analysis.tables.rows import cell_text, parse_row
from linerisk.fleet import example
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
        "Upload ONS's table of lines as it is published, or your own table with the columns Line, Conductor, Bundle, "
        "Voltage (kV), Design temperature (°C) and Declared rating (A or MVA). You can upload both.",
    ),
}
_STATIC = ("air_temperature_c", "wind_speed_ms", "irradiance_wm2")
_USUAL = {
    "bundle": "1",
    "risk": "5",
    "basis": "worst_period",
    **{name: cell_text(specs(StaticWeather)[name], StaticWeather().get(name)) for name in _STATIC},
}
_ASSUMED = "This value is used for each line that has none in the table of lines or in the route file."


def own_desk() -> Desk:
    """Return this user's fleet files, entries and job. Without a cookie, they last as long as the browser tab."""
    return fleet_jobs.desk(sign_in.owner() or st.session_state.setdefault("fleet:owner", new_id()))


def read_sources(desk: Desk) -> Sources | None:
    """Return what the uploaded routes and tables say, or None. If they cannot be read, show why."""
    if not desk.files["routes"]:
        return None
    try:
        with st.spinner("Reading the routes…"):
            return desk.sources(_entries(desk).get("crs", ""))
    except InputError as refusal:
        messages.error(refusal)
        return None


def panel(desk: Desk, sources: Sources | None) -> None:
    """Show the uploads, the rating basis, the defaults that some line needs, and the button that rates the fleet."""
    for kind in _UPLOADS:
        _files(desk, kind)
    _basis(desk)
    needs = _needs(desk, sources)
    if needs["conductor"]:
        names = catalogue.by_family()
        chosen = desk.entries.get("conductor")
        index = names.index(chosen) if chosen else None
        reason = _needed_by(needs["conductor"])
        st.selectbox(
            "Default conductor",
            names,
            index,
            catalogue.caption,
            help=reason,
            filter_mode="contains",
            **_kept(desk, "conductor"),
        )
    if needs["max_temperature_c"]:
        _box(desk, "max_temperature_c", "Default design temperature (°C)", _needed_by(needs["max_temperature_c"]))
    if needs["voltage_kv"]:
        _box(desk, "voltage_kv", "Default voltage (kV)", _needed_by(needs["voltage_kv"]))
    if sources and sources.ons_table:
        st.checkbox(
            "Design temperatures from ONS's ratings",
            _takes_ons_temperatures(desk),
            help=(
                "ONS gives no design temperature. However, the regulator sets the emergency rating as a factor that "
                "depends on that temperature, so the two ratings often reveal it. Other lines take the default."
            ),
            **_kept(desk, "ons_temperatures"),
        )

    @advanced
    def _() -> None:
        _box(desk, "risk", "Accepted risk (% of hours)", RatingInputs().spec("risk").help)
        _box(desk, "bundle", "Default conductors per phase", _ASSUMED)
        if not needs["voltage_kv"]:
            _box(desk, "voltage_kv", "Default voltage (kV)", _ASSUMED)
        _box(
            desk,
            "crs",
            "Coordinate system",
            "If the route file states no coordinate system, enter a UTM zone such as 23S, or an EPSG code.",
        )

    is_ready = sources and desk.files["stations"] and not desk.job
    options: dict[str, Any] = {"type": "primary", "width": "stretch", "disabled": not is_ready}
    messages.button("Rate the fleet", lambda: desk.start(_order(desk)), **options)


def next_step(desk: Desk, sources: Sources | None) -> None:
    """Say what the page does and what it still needs. An empty page offers the example."""
    if sources is None:
        messages.sentence(
            "Upload a route file and weather station records to rate every line with its nearest stations."
        )
    elif not desk.files["stations"]:
        messages.sentence(f"The routes hold {count(len(sources.routes), 'line')}. Upload the weather stations next.")
    elif needs := _needs(desk, sources):
        messages.sentence(
            f"The routes hold {count(len(sources.routes), 'line')}. Enter the defaults, and rate the fleet."
        )
        st.markdown(str(lines.MissingDefaultsError(needs)))
    else:
        messages.sentence(f"The routes hold {count(len(sources.routes), 'line')}, and the fleet is ready to be rated.")
    if not desk.files["table"]:
        st.markdown(
            "Each line gets a thermal rating with a 95 % confidence interval, and eight seasonal ratings. Add a table "
            "of lines to see which declared ratings are too high. It can be your own, or the public table of ONS, "
            "Brazil's system operator."
        )
    if not any(desk.files.values()):
        messages.button("Try a synthetic example", partial(_start_example, desk), icon=":material/science:")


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


def _start_example(desk: Desk) -> None:
    """Load the synthetic fleet and rate it."""
    desk.add("routes", example.routes())
    desk.add("stations", example.stations())
    desk.add("table", example.table())
    desk.holds_example = True
    desk.start(_order(desk))


def _entries(desk: Desk) -> dict[str, str]:
    """Return the text of every entry that is filled in or has a usual value."""
    return _USUAL | {name: text for name, text in desk.entries.items() if isinstance(text, str) and text.strip()}


def _takes_ons_temperatures(desk: Desk) -> bool:
    """Return whether the design temperatures that ONS's ratings suggest are used, as they are at first."""
    return bool(desk.entries.get("ons_temperatures", True))


def _needs(desk: Desk, sources: Sources | None) -> Counter[str]:
    """Return how many lines would lack each value without a default. The bundle always has one."""
    if sources is None:
        return Counter()
    options = Options(Facts(bundle=1), review=desk.review, ons_temperatures=_takes_ons_temperatures(desk))
    return lines.needs(lines.describe(sources, options))


def _needed_by(lines_in_need: int) -> str:
    """Return the help text of a default that some lines need."""
    return f"The files give no value for {count(lines_in_need, 'line')}, so this one is used there."


def _order(desk: Desk) -> Order:
    """Return the order to rate the fleet with the present files and entries, or raise an InputError."""
    entries = _entries(desk)
    crs = entries.get("crs", "")
    needs = _needs(desk, desk.sources(crs))
    if missing := {field: number for field, number in needs.items() if field not in entries}:
        raise lines.MissingDefaultsError(missing)
    # An entry whose box is hidden must have no effect.
    defaults = {field: entries.get(field, "") for field in ("bundle", "voltage_kv", *needs)}
    options = Options(
        parse_row("The defaults", defaults, Facts),
        parse_row("Advanced", {"risk": entries["risk"]}, RatingInputs).risk,
        cast(RatingBasis, entries["basis"]),
        crs=crs,
        review=desk.review,
        ons_temperatures=_takes_ons_temperatures(desk),
    )
    if options.basis == "deterministic":
        static = parse_row("The deterministic weather", {name: entries[name] for name in _STATIC}, StaticWeather)
        options = replace(options, static=static)
    return Order(desk.files, options)


def _basis(desk: Desk) -> None:
    """Show the choice of rating basis, and the weather of the deterministic one."""
    spec = CapacityInputs().spec("basis")
    chosen = _entries(desk)["basis"]
    names: list[Any] = list(BASES)
    st.selectbox(spec.label, names, names.index(chosen), BASES.__getitem__, help=spec.help, **_kept(desk, "basis"))
    if chosen == "deterministic":
        for name in _STATIC:
            _box(desk, name, specs(StaticWeather)[name].heading, specs(StaticWeather)[name].help)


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
            uploader(key, instruction, partial(desk.add, kind), several=True)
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
