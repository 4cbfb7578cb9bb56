"""These functions draw the parts of the Line page."""

from typing import Any

import streamlit as st

from analysis import formatting
from analysis.line.alterations import Alterations
from analysis.line.duty import TowerLoad
from analysis.scenario import facts
from analysis.scenario.provenance import OVERRIDDEN_FACTS
from analysis.studies import outcomes, towers
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.widgets import messages, standing
from linerisk.widgets.conductor import conductor_picker, reference_tension
from linerisk.widgets.fields import apply_button, field, field_row, fields
from linerisk.widgets.page import tab_columns
from linerisk.widgets.table_input import table_input

_TOWER = "line.tower"
_STEEL = "line.tower.steel"
_BASIS = "line.tower.built_for"
# A blank design basis is filled from the line.
_OWN_BASIS = {
    _BASIS: TowerLoad(),
    "line.tower.built_for_kv": None,
    "line.tower.head.built_for_drop_m": None,
    "line.stringing.as_built": (),
    "line.alterations": Alterations(),
}
_OWN_STEEL = {f"{_STEEL}.drawn_for": TowerLoad(), f"{_STEEL}.drawn_for_ms": None, f"{_STEEL}.is_redesigned": False}
_GEOMETRY = {"Nodes": "nodes", "Members": "bars", "Sections": "sections", "Attachments": "attachments"}
_SECTION = {"Towers": "towers", "Ground profile": "ground", "Obstacles": "obstacles"}


def example_facts() -> list[str]:
    """Return the names of the line's facts that still have the example's values."""
    scenario = state.scenario()
    paths = (path for path in facts.NAMES if path.startswith("line.") and scenario.is_in_use(path))
    return [facts.NAMES[path] for path in paths if scenario.origin(path) == "example" and scenario.get(path) != ()]


def stated_twice() -> None:
    """Warn if a study has its own value for a fact of the line, and offer to use the line's value everywhere."""
    scenario = state.scenario()
    if held := [path for path in OVERRIDDEN_FACTS if scenario.get(path) is not None]:
        messages.warnings(towers.stated_twice(scenario, *held))
        apply_button(
            "Use the line's values in every study", dict.fromkeys(held), done="Every study now uses the line's values."
        )


def what_is_missing() -> None:
    """List the studies, each with the data that it lacks and the values that it assumes."""
    st.markdown("**Data that each study still needs**")
    for outcome in outcomes.of_all_studies(state.evaluation()):
        study = outcome.study
        needs = _needs(outcome)
        with st.container(gap=None):
            page = navigation.script(study.key)
            if needs:
                st.page_link(page, label=study.title, icon=":material/radio_button_unchecked:")
                messages.caption(" ".join(needs))
            else:
                st.page_link(page, label=f"{study.title} :gray[· ready]", icon=":material/check_circle:")


def _needs(outcome: outcomes.Outcome[Any]) -> list[str]:
    """Return sentences about a study's missing data, its typical or published values, and its assumptions."""
    scenario = state.scenario()
    sentences = []
    if lacking := outcome.study.missing(scenario):
        sentences.append(f"Enter the {facts.listing(scenario, lacking)}.")
    elif outcome.failure:
        sentences.append(outcome.failure)
    for origin, paths in outcome.study.borrowed(scenario).items():
        if origin != "example":
            sentences.append(f"This study uses {origin} values for the {facts.listing(scenario, paths)}.")
    if outcome.result:
        # A check that lacks a target or that is only preliminary is not waiting for data about the line.
        lacking_data = [check for check in outcome.checks if check.status == "not_checked" and check.remedy]
        sentences += dict.fromkeys(check.reason for check in lacking_data if not check.preliminary_status)
    if outcome.assumptions:
        sentences.append(f"This study assumes {formatting.listing(outcome.assumptions)}.")
    return sentences


def strength() -> None:
    """Show the source of the tower strength, and its two values if the user enters them."""
    if field(f"{_TOWER}.strength.source") == "typed":
        fields(f"{_TOWER}.strength.mean_ratio", f"{_TOWER}.strength.variation")


def design_basis() -> None:
    """Say what the towers were designed for. On the existing line, the user can enter another design basis."""
    scenario = state.scenario()
    line = scenario.line
    description = line.tower.built_for.description
    if not description:
        return
    if line.is_as_built:
        messages.caption(f"The towers are designed for {description}.")
    else:
        load = formatting.number(100 * towers.load_ratio(scenario))
        st.warning(
            for_markdown(
                f"The towers were designed for {description}. The wind load on the towers is now {load} % of their "
                "design load."
            )
        )
    standing.new_towers_button()
    if state.project().alternative:
        return
    basis = st.popover("Tower design basis", width="stretch", key="built_for", on_change="rerun")
    if basis.open:
        with basis:
            messages.caption("Change these values only if the towers were designed for another line than this one.")
            conductor_picker(f"{_BASIS}.conductor")
            field_row(f"{_BASIS}.bundle", f"{_BASIS}.circuits")
            field_row(f"{_BASIS}.span_m", f"{_BASIS}.height_m")
            field(f"{_TOWER}.built_for_kv")
            apply_button("Use the line's own values", _OWN_BASIS, done="The towers are designed for the existing line.")


def section() -> None:
    """Show the required clearance and the stringing beside the tables of the surveyed section."""
    left, right = tab_columns()
    with left:
        field("line.section.ground_clearance_m")
        field("line.stringing.given_as")
        reference_tension()
        field("line.stringing.temperature_c")
    with right:
        table_input(_chosen_table("line.section", _SECTION))


def steel_and_guys() -> None:
    """Show the tower's member data, and below it the guyed towers."""
    _steel()
    st.divider()
    _guys()


def _steel() -> None:
    """Show the member data, with a warning if it was entered for towers of another design."""
    tower = state.scenario().line.tower
    left, right = tab_columns()
    with left:
        if is_geometry := field(f"{_STEEL}.source") == "geometry":
            fields(f"{_STEEL}.wind_span_m", f"{_STEEL}.weight_span_m", f"{_STEEL}.geometry.hole_m")
    with right:
        if tower.is_resized:
            entered_for = (
                f"{tower.steel.drawn_for_ms:.3g} m/s and {tower.steel.drawn_for.description or 'another load'}"
            )
            st.warning(
                for_markdown(
                    f"This member data was entered for towers designed for {entered_for}. The towers now have another "
                    "design, so the studies resize the members."
                )
            )
            apply_button(
                "Check these members without resizing them", _OWN_STEEL, done="The members are no longer resized."
            )
        table_input(_chosen_table(f"{_STEEL}.geometry", _GEOMETRY) if is_geometry else f"{_STEEL}.forces")


def _guys() -> None:
    """Ask whether the line has guyed towers, and if so how many stand in each soil."""
    left, right = tab_columns()
    with left:
        if field(f"{_TOWER}.guys.present") == "no":
            return
        field(f"{_TOWER}.guys.per_tower")
    with right, st.container(width=600):
        table_input(f"{_TOWER}.guys.towers", also_set={f"{_TOWER}.guys.present": "yes"})


def _chosen_table(group: str, tables: dict[str, str]) -> str:
    """Show a switch between the tables of a group, and return the path of the selected table."""
    first = next(iter(tables))
    shown = st.segmented_control(
        "Table", list(tables), default=first, required=True, key=f"table:{group}", label_visibility="collapsed"
    )
    return f"{group}.{tables[shown]}"
