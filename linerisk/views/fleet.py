"""This view shows a rated fleet: its summary, its ranking, its map and its stations."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from analysis.fleet.inputs import TableRow
from analysis.fleet.result import CRITERIA_DIFFER, RISK_MEANING, SCOPE, Fleet
from analysis.inputs import specs
from analysis.stations.archives import members
from linerisk.charts.fleet import fleet_map, has_checks, statuses, to_kml
from linerisk.fleet.files import WRITERS
from linerisk.hosting import drafts
from linerisk.hosting.fleet_jobs import Order, contents
from linerisk.project.model import Project, refer_to
from linerisk.session import navigation
from linerisk.widgets import messages
from linerisk.widgets.maps import kml_download, show_map
from linerisk.widgets.outputs import download

_FORMATS = {".xlsx": "Excel", ".csv": "CSV", ".geojson": "GeoJSON"}
_RISKS = {
    "declared_risk": "Risk at declared (% of hours)",
    "declared_risk_low": "Risk, 95 % CI low (%)",
    "declared_risk_high": "Risk, 95 % CI high (%)",
}
_SEASONAL = {
    f"{season}_{time}_{duration}_a": f"{season.capitalize()} {time}, {rating} (A)"
    for season in ("summer", "winter")
    for time in ("day", "night")
    for duration, rating in (("long", "normal"), ("short", "emergency"))
}
_HEADINGS = {
    "line": "Line",
    "basis_verdict": "Status",
    "governing_a": "Rating (A)",
    "declared_a": "Declared (A)",
    "declared_risk": _RISKS["declared_risk"],
    "conductor": "Conductor",
    "bundle": "Bundle",
    "max_temperature_c": "Design temperature (°C)",
    "assumed": "Assumed values",
    "not_checked_because": "Not checked because",
    "cautions": "Warnings",
    "governing_low_a": "Rating, 95 % CI low (A)",
    "governing_high_a": "Rating, 95 % CI high (A)",
    **_RISKS,
    "governing_mva": "Rating (MVA)",
    "declared_mva": "Declared (MVA)",
    "voltage_kv": "Voltage (kV)",
    "length_km": "Length (km)",
    **_SEASONAL,
    "ons_line": "Line in ONS's table",
    "stations": "Stations",
    "nearest_km": "Least distance to station (km)",
    "furthest_km": "Greatest distance to station (km)",
    "hours": "Hours of weather",
}
_OPENED = "fleet:opened"


def answer(order: Order, fleet: Fleet) -> None:
    """Show the fleet's summary, its ranking of lines, its warnings and its downloads."""
    messages.sentence(fleet.sentence)
    messages.caption(f"{fleet.basis_sentence} {SCOPE}")
    _ranking(order, fleet)
    messages.warnings(fleet.notes)
    with st.container(horizontal=True):
        for suffix, label in _FORMATS.items():
            content = partial(WRITERS[suffix], fleet)
            icon = ":material/download:"
            st.download_button(label, content, f"fleet{suffix}", on_click="ignore", icon=icon)
        download("Table of lines to fill in", "lines", partial(_template, fleet), excel=True)
    if fleet.options.basis != "annual":
        messages.caption(
            "In these files, the ratings and statuses of this page are in the columns governing_a and basis_verdict. "
            "The columns rating_a and verdict are on the annual basis."
        )


def on_map(fleet: Fleet) -> None:
    """Show the lines and their stations on a map, and offer that map for Google Earth."""
    with st.container(horizontal=True, vertical_alignment="center"):
        by_status = has_checks(fleet) and not st.toggle("Colour by rating", key="fleet:by rating")
        kml_download("fleet", partial(to_kml, fleet, by_status=by_status))
    show_map(fleet_map(fleet, by_status=by_status), "fleet")


def _ranking(order: Order, fleet: Fleet) -> None:
    """Show the table of lines, the highest risk first, with a button that opens each line as a project."""
    table = fleet.table[list(_HEADINGS)].replace("", None)
    # The risk of a line that was not checked rests on data that is known to be unsuitable.
    table.loc[[not row.is_checked for row in fleet.rows], list(_RISKS)] = None
    table["basis_verdict"] = statuses(fleet)
    table = table.sort_values("declared_risk", ascending=False, kind="stable")
    table[list(_RISKS)] *= 100
    table = table.dropna(axis="columns", how="all")
    table.insert(0, "open", ["Open" if fleet.rows[number].stations else None for number in table.index])

    def open_line() -> None:
        number = int(table.index[st.session_state["fleet:open"]["row"]])
        drafts.replace_project(project_of(order, fleet, number))
        st.session_state[_OPENED] = True

    columns: dict[str, Any] = {
        name: st.column_config.Column(heading, pinned=name == "line") for name, heading in _HEADINGS.items()
    }
    patterns = {"length_km": "%.1f", **dict.fromkeys(_RISKS, "%.1f")}
    for name in table.select_dtypes("float").columns:
        pattern = patterns.get(name, "%.0f")
        columns[name] = st.column_config.NumberColumn(_HEADINGS[name], format=pattern)
    columns["cautions"] = st.column_config.Column(
        "Warnings", width="medium", help="Double-click a cell to read all of its text."
    )
    columns["open"] = st.column_config.ButtonColumn("", pinned=True, on_click=open_line, key="fleet:open")
    st.dataframe(table, column_config=columns, hide_index=True, placeholder="")
    st.caption(
        "The lines with the highest risk come first. Select Open to study a line as a project, with its route and "
        f"stations. {RISK_MEANING} It covers the whole year, whatever the rating basis. CI means confidence interval."
    )
    if any(note.code == "criteria_differ" for note in fleet.notes):
        messages.caption(f"{CRITERIA_DIFFER} Open a line to see the difference step by step.")


def follow_opened_line() -> None:
    """Go to the Line rating page if a line was just opened. The button's callback cannot change the page."""
    if st.session_state.pop(_OPENED, False):
        st.switch_page(navigation.script("capacity"))


def stations(fleet: Fleet) -> None:
    """Show the table of stations, with the skipped ones first."""
    table = fleet.stations.sort_values("skipped", key=lambda reasons: reasons == "", kind="stable")
    st.dataframe(table.rename(columns=lambda name: name.replace("_", " ").capitalize()), hide_index=True)


def project_of(order: Order, fleet: Fleet, number: int) -> Project:
    """Return a project for the fleet's line with this index, holding the files of the stations that it uses."""
    names = {file.name for station in fleet.rows[number].stations for file in station.files}
    uploads = contents(order.files["stations"])
    _, files = refer_to({member.name: member.read() for member in members(uploads) if member.name in names})
    return Project(fleet.scenario(number)).with_files(files)


def _template(fleet: Fleet) -> pd.DataFrame:
    """Return a table of lines for the user to fill in, with blanks where a default value was used."""
    rows = [{"line": line.route.name, **dict(line.facts), **dict.fromkeys(line.assumed)} for line in fleet.lines]
    table = pd.DataFrame(rows).drop(columns="declared_mva")
    return table.rename(columns={field: spec.heading for field, spec in specs(TableRow).items()})
