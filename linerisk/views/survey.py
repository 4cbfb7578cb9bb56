"""The Survey tab: load a survey, state its conditions, and see how well it fits."""

from dataclasses import dataclass, field, replace

import streamlit as st

from analysis import formatting
from analysis.errors import InputError
from analysis.line.survey import Survey
from analysis.routes.errors import UnknownSystemError
from analysis.sag.assessment import SagResult
from analysis.sag.surveyed import CLEARANCE_INPUTS
from analysis.studies import limiting_spans
from analysis.survey import as_built, reading
from analysis.survey.codes import UnknownCodesError
from analysis.survey.points import Kind
from analysis.tables.numbers import parse_number
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import fields, messages
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.page import tab_columns
from linerisk.widgets.uploads import uploader

_SURVEY = "line.survey"
_WAITING = "survey:waiting"
_WIDTH = "survey:width"
_WEATHER = ("current_a", "air_temperature_c", "wind_speed_ms", "wind_angle_deg", "irradiance_wm2")


@dataclass(frozen=True)
class _Upload:
    """Files that are being read, with the answers so far. `question` says what else has to be known."""

    files: dict[str, bytes]
    width_m: float
    crs: str = ""
    codes: dict[str, str] = field(default_factory=dict)
    question: str = ""
    unknown_codes: tuple[str, ...] = ()


def editor(result: SagResult | None) -> None:
    """Show the Survey tab."""
    survey = state.scenario().line.survey
    left, right = tab_columns()
    if not reading.has_placed_towers(state.project().existing_scenario.line) and not survey.is_stated:
        st.info(
            "A survey is matched to the line's towers. Enter the voltage and load a tower list with coordinates, "
            "ground levels and heights on the Line page first, and use those towers as the section.",
            icon=":material/info:",
        )
        return
    with left:
        if survey.is_stated:
            _conditions(survey)
        _files(survey)
    with right:
        if waiting := st.session_state.get(_WAITING):
            _question(waiting)
        elif not survey.is_stated:
            messages.caption(
                "Load a classified LAS or LAZ point cloud, or a table with the columns Latitude and Longitude (or "
                "Easting and Northing), Elevation and Class. Points on the conductor give the attachment heights and "
                "the tensions as built. A survey of the ground alone gives the ground profile."
            )
        else:
            _fit(survey, result)


def _files(survey: Survey) -> None:
    """Show the uploader with the corridor's width, and the button that removes the survey."""
    st.text_input(
        "Corridor width (m)",
        f"{reading.CORRIDOR_WIDTH_M:g}",
        key=_WIDTH,
        help="When a survey is loaded, points further than half this width from the centre line are left out.",
    )
    width = st.session_state[_WIDTH]
    label = "Replace the survey" if survey.is_stated else "Survey files"
    uploader("survey", label, lambda files: _read(_Upload(files, parse_number(width))), several=True)
    if survey.is_stated:
        fields.apply_button("Remove the survey", {_SURVEY: Survey()}, done="The survey has been removed.")


def _conditions(survey: Survey) -> None:
    """Show the survey's temperature, its datum, and the required clearance of each kind of obstacle that it has."""
    found = as_built.of(survey)
    if found and found.has_conductor:
        if fields.field(f"{_SURVEY}.temperature_from") == "entered":
            fields.field(f"{_SURVEY}.conductor_temperature_c")
        else:
            fields.fields(*(f"{_SURVEY}.{name}" for name in _WEATHER))
    for kind, (name, _) in CLEARANCE_INPUTS.items():
        if found and (found.kind == kind).any():
            fields.field(f"{_SURVEY}.{name}")
    fields.field(f"{_SURVEY}.level_offset_m")


def _read(upload: _Upload) -> None:
    """Give the existing line this survey, or keep the files until the user has answered a question about them."""
    line = state.project().existing_scenario.line
    st.session_state.pop(_WAITING, None)
    try:
        with messages.progress("Reading the survey…") as progress:
            changes = reading.read(
                line,
                upload.files,
                crs=upload.crs,
                codes=upload.codes,
                corridor_width_m=upload.width_m,
                progress=progress,
            )
    except UnknownCodesError as error:
        st.session_state[_WAITING] = replace(upload, question=str(error), unknown_codes=error.codes)
    except UnknownSystemError as error:
        st.session_state[_WAITING] = replace(upload, question=str(error), unknown_codes=())
    else:
        state.update(changes, step="Load a survey")


def _question(upload: _Upload) -> None:
    """Ask for the meaning of the unknown feature codes, or else for the coordinate system."""
    st.warning(for_markdown(upload.question))
    meanings = [kind.name.lower() for kind in Kind]
    answers = {}
    for number, code in enumerate(upload.unknown_codes):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(code or "(blank)", width=200)
            answers[code] = st.selectbox(
                f"Meaning of code {number + 1}",
                meanings,
                index=None,
                format_func=str.capitalize,
                key=f"survey:code:{code}",
                label_visibility="collapsed",
                width=200,
            )
    crs = upload.crs
    if not upload.unknown_codes:
        crs = st.text_input("UTM zone or EPSG code", key="survey:crs", width=300)
    chosen = {code: meaning for code, meaning in answers.items() if meaning}
    with st.container(horizontal=True):
        if st.button("Read the survey", type="primary"):
            messages.announcing(lambda: _read(replace(upload, crs=crs, codes=upload.codes | chosen)))
            st.rerun()
        messages.button("Cancel", lambda: st.session_state.pop(_WAITING, None), key="survey:cancel")


def _fit(survey: Survey, result: SagResult | None) -> None:
    """Show what was read, how much the survey's temperature matters, and how well each span is fitted."""
    st.text(f"{survey.name}: {formatting.count(survey.points_read, 'point')}")
    if result is None or result.tensioned.stringing.terrain.surveyed is None:
        messages.caption("The fit is shown once the study has a result. The message above says what is missing.")
        return
    table = result.summary.table("survey")
    is_checked = table["Status"] == "Checked"
    st.markdown(f"**Clearance is checked in {is_checked.sum()} of the {len(table)} spans.**")
    if is_checked.any() and state.scenario().line.stringing.given_as == "survey":
        _temperature_error()
    messages.caption(
        "Spans that are not checked come first. The residual is the root mean square distance of the lowest "
        "conductor's points from the fitted curve. The tension is that of one conductor during the survey."
    )
    show_table(table.iloc[is_checked.argsort(kind="stable")])
    download("Survey fit as CSV", "survey fit", lambda: table)


def _temperature_error() -> None:
    """Show how an error in the conductor's temperature during the survey would change the rating."""
    try:
        table = limiting_spans.by_survey_temperature(state.evaluation())
    except InputError as error:
        messages.caption(f"The effect of an error in the survey's temperature could not be calculated. {error}")
        return
    messages.caption(
        f"The table shows the rating if the conductor was really {limiting_spans.ERROR_K} °C cooler or warmer during "
        "the survey."
    )
    show_table(table)
