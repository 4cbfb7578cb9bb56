"""This tab loads and maps the line's route. The current route stays in use while an upload waits for an answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field

import streamlit as st

from analysis import formatting, routes
from analysis.errors import InputError
from analysis.inputs import FieldSpec, specs
from analysis.line import tower_list, typical
from analysis.line.route import LineRoute
from analysis.routes.errors import UnknownSystemError, WhichLineError
from analysis.routes.route import ListedTower
from analysis.scenario import routing
from analysis.scenario.edits import Edit
from analysis.studies import rating
from analysis.tables.questions import TableQuestionError
from analysis.tables.rows import parse_cell
from linerisk.charts import route as charts
from linerisk.charts import route_kml
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field
from linerisk.widgets.maps import kml_download, show_map
from linerisk.widgets.outputs import download
from linerisk.widgets.page import switch_to_tab, tab_columns
from linerisk.widgets.table_input import table_input
from linerisk.widgets.table_matching import answer_box, understood
from linerisk.widgets.uploads import uploader

_WAITING = "route:waiting"
_UNDERSTOOD = "route:understood"
_REFUSAL = "route:refusal"
_FORMATS = (
    "Upload KML, KMZ, GPX, GeoJSON, a zipped Shapefile, a GeoPackage, or a CSV or xlsx table of towers with latitude "
    "and longitude or UTM coordinates. The file can have up to 50 MB and a million vertices."
)
_LENGTHS = {
    "string_length_m": (
        "Suspension string length (m)",
        "This length is used for every tower that is not a strain tower.",
    ),
    "clamp_below_top_m": (
        "Tower top to lowest attachment point (m)",
        "This distance is subtracted from the tower heights in the list. Enter 0 if the list gives attachment heights.",
    ),
}


@dataclass(frozen=True, eq=False)
class WaitingRoute:
    """This is an upload that waits for the user's answer.

    The user chooses among `names` if there are any, completes the section if there are `towers`, answers the `doubt`
    about a table if there is one, and otherwise gives the coordinate system.
    """

    files: Mapping[str, bytes]
    crs: str = ""
    question: str = ""
    names: Sequence[str] = ()
    towers: Sequence[ListedTower] = ()
    doubt: TableQuestionError | None = None
    answers: Mapping[str, str] = dataclass_field(default_factory=dict)


def bearing() -> None:
    """Show the line's bearing. A route or stretches lock the box, except for the example's route."""
    scenario = state.scenario()
    path = "line.azimuth_deg"
    if scenario.is_in_use(path):
        field(path)
    else:
        field(path, label="Line bearing, end to end (°)", disabled=not is_example())


def is_example() -> bool:
    """Return whether the line still has the example's route."""
    return state.scenario().origin("line.route.points") == "example"


def editor() -> None:
    """Show the route upload, beside the map or, without a route, the table of stretches."""
    scenario = state.scenario()
    route = scenario.line.route
    left, right = tab_columns()
    with left:
        uploader("route", "Route file", lambda files: _load(WaitingRoute(files)), several=True, help=_FORMATS)
        if route.points:
            pieces = formatting.count(len(route.segments.names), "span" if route.are_towers else "straight segment")
            messages.caption(f"{route.name}: {route.length_m / 1000:.1f} km in {pieces}.")
            apply_button(
                "Remove the route", {"line.route": LineRoute()}, done="The route was removed.", type="tertiary"
            )
        # A survey is matched to the section's towers, so any question about them has to be answered first.
        if st.button("Load survey points", icon=navigation.icon("sag"), disabled=_WAITING in st.session_state):
            switch_to_tab("sag", "Survey")
    with right:
        _question()
        read_route, columns = st.session_state.get(_UNDERSTOOD, (None, ()))
        if columns and read_route == route:
            understood(columns)
        messages.warnings(routing.route_notes(scenario))
        if scenario.overrides.one_bearing:
            apply_button(
                "Use the stretches in every study",
                {"overrides.one_bearing": False},
                done="Every study now uses the stretches.",
            )
        if route.points:
            pictures(offers_table=True)
        else:
            st.caption(
                "If you have no route file, enter the line's straight stretches in order. Every study uses them."
            )
            table_input("line.stretches")


def pictures(*, offers_table: bool = False) -> None:
    """Show the map and the chart of limiting spans by chainage, or only the map if the line cannot be rated yet."""
    line = state.scenario().line
    route = line.route
    try:
        limits = rating.limiting_parts(state.evaluation())
    except InputError as lack:
        messages.caption(f"The map will show which spans limit the rating. {lack}")
        show_map(charts.route_map(route), "route:map")
        if offers_table:
            kml_download("route", lambda: route_kml.document(line.name, route, None))
        return
    messages.caption(limits.explanation)
    if limits.can_rank_spans:
        plan, chainage = st.columns(2)
        with plan:
            show_map(charts.route_map(route, limits), "route:map")
        with chainage:
            show_chart(charts.along_chainage(limits), "route:chainage")
    else:
        show_map(charts.route_map(route, limits), "route:map")
    if offers_table:
        messages.warnings(limits.reaches.notes)
        with st.container(horizontal=True):
            download("Spans as CSV", "limiting spans", limits.table)
            kml_download("route", lambda: route_kml.document(line.name, route, limits))


def _load(upload: WaitingRoute, name: str | None = None) -> None:
    """Read an upload and use its route, or keep the upload waiting if the user has to answer a question."""
    try:
        route, towers = routing.read(upload.files, name=name, crs=upload.crs, answers=upload.answers)
    except TableQuestionError as doubt:
        # A traceback would keep the whole table in the session.
        _wait(replace(upload, question=doubt.question, names=(), doubt=doubt.with_traceback(None)))
        return
    except (UnknownSystemError, WhichLineError) as asked:
        names = getattr(asked, "names", ())
        text = str(asked)
        if names:
            text = f"This route file holds {formatting.count(len(names), 'line')}. Choose the line to study."
        _wait(replace(upload, question=text, names=names, doubt=None))
        return
    if route:
        _use(route)
    _forget()
    if not route or tower_list.is_surveyed(towers):
        question = (
            f"These {len(towers)} towers have heights and ground levels, so they can replace the section used by the "
            "Sag and clearance study."
        )
        _wait(WaitingRoute({}, question=question, towers=towers))


def _use(route: routes.Route) -> None:
    """Put the line on this route, as one step that can be undone."""
    state.update(routing.route_changes(route), step=f"Load the route {route.name}")
    st.session_state[_UNDERSTOOD] = state.scenario().line.route, route.columns


def _wait(upload: WaitingRoute) -> None:
    """Keep an upload until its question is answered, and tell a user who has left the Line page."""
    st.session_state[_WAITING] = upload
    if state.page() != "line":
        messages.announce("The route file is not in use yet. Open the Line page to answer a question about it.")


def _forget() -> None:
    """Discard the upload that is waiting, if there is one."""
    st.session_state.pop(_WAITING, None)


def _question() -> None:
    """Show the question of the waiting upload, with the widget that answers it."""
    messages.show_refusal(_REFUSAL)
    waiting: WaitingRoute | None = st.session_state.get(_WAITING)
    if waiting is None:
        return
    with st.container(border=True):
        st.info(for_markdown(waiting.question), icon=":material/help:")
        if waiting.towers:
            _section_form(waiting.towers)
        elif waiting.doubt:
            answer_box(
                _REFUSAL, waiting.doubt, lambda given: _load(replace(waiting, answers={**waiting.answers, **given}))
            )
        elif waiting.names:
            answer = _REFUSAL, lambda: _load(waiting, st.session_state["route:line"])
            st.selectbox(
                "Line",
                waiting.names,
                index=None,
                placeholder="Type part of its name",
                key="route:line",
                on_change=messages.attempt,
                args=answer,
            )
        else:
            answer = _REFUSAL, lambda: _load(replace(waiting, crs=st.session_state["route:crs"]))
            st.text_input("UTM zone or EPSG code", key="route:crs", on_change=messages.attempt, args=answer)
        label = "Leave the section as it is" if waiting.towers else "Cancel this upload"
        st.button(label, type="tertiary", icon=":material/close:", on_click=_forget)


def _typed_length(name: str) -> FieldSpec:
    """Return the declaration of one of the lengths that complete a tower list."""
    return specs(tower_list.TowerList)[name]


def _section_form(towers: Sequence[ListedTower]) -> None:
    """Ask for the strain tower types and the lengths that a tower list lacks, and then make it the section."""
    usual = typical.hanging(state.scenario().line)
    asked = tower_list.open_lengths(towers)
    kinds = tower_list.kinds(towers)

    def use() -> None:
        typed = {name: st.session_state[f"route:{name}"] for name in asked}
        lengths = {name: parse_cell(_typed_length(name), text) for name, text in typed.items() if text.strip()}
        changes = routing.section_changes(towers, strain_types=st.session_state.get("route:strain"), **lengths)
        project = state.project().edited(Edit(changes))
        routing.require_section(project.scenario)
        state.set_project(project, "Take the section from the tower list")
        _forget()

    st.dataframe(tower_list.preview(towers), hide_index=True, row_height=26)
    with st.form("route:section", border=False, enter_to_submit=False):
        with st.container(horizontal=True):
            if kinds:
                st.multiselect(
                    "Types that are strain towers", kinds, tower_list.strain_kinds(towers), key="route:strain"
                )
            for name in asked:
                label, help_text = _LENGTHS[name]
                blank = f"{usual[name]:g}, typical" if name in usual else ""
                st.text_input(label, key=f"route:{name}", help=help_text, placeholder=blank)
        st.form_submit_button("Use these towers as the section", on_click=messages.attempt, args=(_REFUSAL, use))
