"""The parts of the Line page."""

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

_TOWER, _STEEL = "line.tower", "line.tower.steel"
_BASIS = "line.tower.built_for"
# A blank design basis is filled from the line.
_OWN_BASIS = {
    _BASIS: TowerLoad(),
    "line.tower.built_for_kv": None,
    "line.stringing.as_built": (),
    "line.alterations": Alterations(),
}
_OWN_STEEL = {f"{_STEEL}.drawn_for": TowerLoad(), f"{_STEEL}.drawn_for_ms": None, f"{_STEEL}.is_redesigned": False}
_GEOMETRY = {"Nodes": "nodes", "Bars": "bars", "Sections": "sections", "Attachments": "attachments"}
_SECTION = {"Towers": "towers", "Ground profile": "ground", "Obstacles": "obstacles"}


def example_facts() -> list[str]:
    scenario = state.scenario()
    paths = (path for path in facts.NAMES if path.startswith("line.") and scenario.is_in_use(path))
    return [facts.NAMES[path] for path in paths if scenario.origin(path) == "example" and scenario.get(path) != ()]


def stated_twice() -> None:
    scenario = state.scenario()
    if held := [path for path in OVERRIDDEN_FACTS if scenario.get(path) is not None]:
        messages.warnings(towers.stated_twice(scenario, *held))
        apply_button("Use the line's values in every study", dict.fromkeys(held), done="Each fact now has one value.")


def what_is_missing() -> None:
    scenario = state.scenario()
    st.markdown("**What each study still needs**")
    for outcome in outcomes.of_all_studies(state.evaluation()):
        study = outcome.study
        lacking, borrowed = study.missing(scenario), study.borrowed(scenario)
        doubts = [
            f"{origin.title()}: {facts.listing(scenario, paths)}."
            for origin, paths in borrowed.items()
            if origin != "example"
        ]
        assumed = formatting.listing(outcome.assumptions)
        first = f"The {facts.listing(scenario, lacking)}." if lacking else outcome.failure
        text = " ".join(filter(None, [first, *doubts, assumed and f"It assumes {assumed}."]))
        with st.container(gap=None):
            icon = ":material/radio_button_unchecked:" if text else ":material/check_circle:"
            st.page_link(
                navigation.script(study.key),
                label=study.title if text else f"{study.title} :gray[· nothing]",
                icon=icon,
            )
            if text:
                messages.caption(text)


def strength() -> None:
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
            for_markdown(f"The towers were designed for {description}. The wind now loads them to {load} % of that.")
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
    left, right = tab_columns()
    with left:
        field("line.section.ground_clearance_m")
        field("line.stringing.given_as")
        reference_tension()
        field("line.stringing.temperature_c")
    with right:
        table_input(_chosen_table("line.section", _SECTION))


def steel_and_guys() -> None:
    _steel()
    st.divider()
    _guys()


def _steel() -> None:
    tower = state.scenario().line.tower
    left, right = tab_columns()
    with left:
        if is_geometry := field(f"{_STEEL}.source") == "geometry":
            fields(f"{_STEEL}.wind_span_m", f"{_STEEL}.weight_span_m", f"{_STEEL}.geometry.hole_m")
    with right:
        if tower.is_resized:
            entered_for = f"{tower.steel.drawn_for_ms:g} m/s and {tower.steel.drawn_for.description or 'another load'}"
            st.warning(for_markdown(f"This steel is that of towers for {entered_for}. The studies resize its bars."))
            apply_button("This is the present towers' steel: check it as it is", _OWN_STEEL, done="No bar is resized.")
        table_input(_chosen_table(f"{_STEEL}.geometry", _GEOMETRY) if is_geometry else f"{_STEEL}.forces")


def _guys() -> None:
    left, right = tab_columns()
    with left:
        if field(f"{_TOWER}.guys.present") == "no":
            return
        field(f"{_TOWER}.guys.per_tower")
    with right, st.container(width=600):
        table_input(f"{_TOWER}.guys.towers", also_set={f"{_TOWER}.guys.present": "yes"})


def _chosen_table(group: str, tables: dict[str, str]) -> str:
    first = next(iter(tables))
    shown = st.segmented_control(
        "Table", list(tables), default=first, required=True, key=f"table:{group}", label_visibility="collapsed"
    )
    return f"{group}.{tables[shown]}"
