"""A rated fleet: its answer, its map and its tables."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from analysis.fleet.inputs import Facts, TableRow
from analysis.fleet.result import EIGHT, SCOPE, Fleet
from analysis.inputs import specs
from analysis.stations.archives import members
from linerisk.charts.fleet import STANDINGS, fleet_map
from linerisk.fleet.files import WRITERS
from linerisk.hosting import drafts
from linerisk.hosting.fleet_jobs import Order
from linerisk.project.model import Project, refer_to
from linerisk.session import navigation
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.outputs import download

_FORMATS = {".xlsx": "Excel", ".csv": "CSV", ".geojson": "GeoJSON"}
_RISKS = {"declared_risk": "Its risk (% of hours)", "declared_risk_low": "Low (%)", "declared_risk_high": "High (%)"}
_HEADINGS = {
    "line": "Line",
    "length_km": "Length (km)",
    "rating_a": "Rating (A)",
    "rating_low_a": "Low (A)",
    "rating_high_a": "High (A)",
    "declared_a": "Declared (A)",
    **_RISKS,
    "verdict": "Standing",
    "cautions": "Cautions",
    **{f"{name}_a": "{} {}, {} (A)".format(*name.capitalize().split("_")) for name in EIGHT},
    **{field: spec.heading for field, spec in specs(Facts).items() if field != "declared_a"},
    "assumed": "Assumed",
    "stations": "Stations",
    "nearest_km": "Nearest (km)",
    "furthest_km": "Furthest (km)",
    "hours": "Hours",
}
_OPENED = "fleet:opened"


def answer(fleet: Fleet) -> None:
    messages.sentence(fleet.sentence)
    has_risks = bool(fleet.table["declared_risk"].notna().any())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(SCOPE)
        by_risk = has_risks and not st.toggle("Colour by rating", key="fleet:by rating")
    show_chart(fleet_map(fleet, by_risk=by_risk), "fleet")
    with st.container(horizontal=True):
        for suffix, label in _FORMATS.items():
            content, icon = partial(WRITERS[suffix], fleet), ":material/download:"
            st.download_button(label, content, f"fleet{suffix}", on_click="ignore", icon=icon)
        download("Table of lines to fill in", "lines", partial(_template, fleet), excel=True)
    messages.warnings(fleet.notes)


def lines(order: Order, fleet: Fleet) -> None:
    """The riskiest first."""
    table = fleet.table.sort_values("declared_risk", ascending=False, kind="stable")[list(_HEADINGS)]
    table["verdict"] = table["verdict"].map(lambda verdict: STANDINGS[verdict][0])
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
    for name in table.select_dtypes("float").columns:
        pattern = "%.1f" if name == "length_km" else "%.2f" if name in _RISKS else "%.0f"
        columns[name] = st.column_config.NumberColumn(_HEADINGS[name], format=pattern)
    columns["cautions"] = st.column_config.Column("Cautions", width="medium", help="Double-click one to read it.")
    columns["open"] = st.column_config.ButtonColumn("", pinned=True, on_click=open_line, key="fleet:open")
    st.dataframe(table, column_config=columns, hide_index=True, placeholder="")
    st.caption("Open makes a project of a line, with its route and stations. Low and High are the ends of 95 % bands.")


def follow_opened_line() -> None:
    """A callback cannot change the page."""
    if st.session_state.pop(_OPENED, False):
        st.switch_page(navigation.script("capacity"))


def stations(fleet: Fleet) -> None:
    table = fleet.stations.sort_values("skipped", key=lambda reasons: reasons == "", kind="stable")
    st.dataframe(table.rename(columns=lambda name: name.replace("_", " ").capitalize()), hide_index=True)


def project_of(order: Order, fleet: Fleet, number: int) -> Project:
    names = {file.name for station in fleet.rows[number].stations for file in station.files}
    uploads = {name: path.read_bytes() for name, path in order.files["stations"].items()}
    _, contents = refer_to({member.name: member.read() for member in members(uploads) if member.name in names})
    return Project(fleet.scenario(number)).with_files(contents)


def _template(fleet: Fleet) -> pd.DataFrame:
    """With what each line states, and blanks for what was assumed."""
    rows = [{"line": line.route.name, **dict(line.facts), **dict.fromkeys(line.assumed)} for line in fleet.lines]
    return pd.DataFrame(rows).rename(columns={field: spec.heading for field, spec in specs(TableRow).items()})
