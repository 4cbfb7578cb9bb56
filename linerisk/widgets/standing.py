"""These widgets show the status of a study's checks, where its data comes from, and what it still needs."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
import streamlit as st

from analysis import formatting
from analysis.checks import Check, Status
from analysis.compare.differences import short_name
from analysis.notes import merged
from analysis.results import StudyResult
from analysis.scenario import facts
from analysis.scenario.alternative import NEW_TOWERS
from analysis.scenario.edits import Edit
from analysis.scenario.provenance import Borrowed
from analysis.studies.outcomes import Outcome
from analysis.studies.study import Study
from analysis.tables.rows import to_frame
from linerisk.output.escaping import for_markdown
from linerisk.output.rendering import render
from linerisk.session import navigation, state
from linerisk.widgets import fields, messages
from linerisk.widgets.outputs import show_table

_COLOURS: dict[Status, str] = {"pass": "green", "marginal": "yellow", "fail": "red", "not_checked": "gray"}


class _CheckRow(NamedTuple):
    """A check, with the status that it has on the existing line if that status is different."""

    check: Check
    existing_status: str


def list_of_checks(outcomes: Sequence[Outcome[StudyResult]], existing: Sequence[Outcome[StudyResult]]) -> None:
    """Show every check of these studies with its status and its reason, including the checks that were not made."""
    existing_labels = {
        (outcome.study.key, check.key): check.status_label for outcome in existing for check in outcome.checks
    }
    studies = []
    for outcome in outcomes:
        rows = []
        for check in outcome.checks:
            before = existing_labels.get((outcome.study.key, check.key), "")
            rows.append(_CheckRow(check, "" if before == check.status_label else before))
        studies.append((outcome, rows))
    st.html(render("checks.html", studies=studies))


def status_badge(check: Check) -> str:
    """Return a check's status as a coloured badge in Markdown."""
    return f":{_COLOURS[check.status]}-badge[{check.status_label}]"


def badges(outcome: Outcome[StudyResult]) -> None:
    """Show the study's status, its use of example data and its number of warnings, with the details in a tooltip."""
    shown = []
    details = []
    if outcome.worst_check and outcome.study.has_verdict(outcome.scenario):
        shown.append(status_badge(outcome.worst_check))
        details += [f"{check.label}: {check.status_label}. {check.reason}" for check in outcome.checks]
    if examples := outcome.borrowed.get("example"):
        shown.append(":orange-badge[Example]")
        details.append(f"These inputs still have the example's values: {facts.listing(outcome.scenario, examples)}.")
    if warnings := merged(outcome.warnings):
        shown.append(f":yellow-badge[:material/warning: {formatting.count(len(warnings), 'warning')}]")
    if shown:
        tooltip = "\n\n".join(map(for_markdown, details)) if outcome.result else ""
        st.markdown(" ".join(shown), help=tooltip or None, width="content")


def remedies(study: Study[StudyResult]) -> None:
    """Offer ways to complete a study's inputs: links to other pages, typical values, and a review of those values."""
    scenario = state.scenario()
    elsewhere = [path for path in study.missing(scenario) if not fields.is_on_this_page(path)]
    pages = [page for page in dict.fromkeys(map(navigation.page_of_input, elsewhere)) if page != study.key]
    typical = study.typical_values(scenario)
    unaccepted = study.unaccepted(scenario)
    if not (pages or typical or unaccepted):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        for page in pages:
            navigation.link(page, f"Go to {navigation.title(page)}")
        if typical:
            label = "Try typical values"
            messages.button(
                label,
                lambda: state.apply(Edit.of_typical(typical), step=label),
                help="Fill the missing inputs with values that are typical of this voltage. "
                "The result is preliminary until you review and accept those values.",
            )
        if unaccepted:
            with st.popover("Review these values", icon=":material/checklist:"), st.container(width=560):
                _review(unaccepted)


def _review(marks: list[Borrowed]) -> None:
    """List the typical and published values, and below them offer to accept them."""
    scenario = state.scenario()
    rows = [(short_name(scenario, mark.path), scenario.spec(mark.path).text(scenario.get(mark.path))) for mark in marks]
    show_table(pd.DataFrame(rows, columns=["Input", "Value"]))
    for mark in marks:
        spec = scenario.spec(mark.path)
        if spec.kind == "table" and spec.model:
            st.markdown(f"**{spec.label}**")
            st.dataframe(to_frame(scenario.get(mark.path), spec.model), hide_index=True, height=180, row_height=26)
    label = "Accept these values"
    messages.button(
        label,
        lambda: state.set_project(state.project().accepting(marks), label),
        type="primary",
        icon=":material/check:",
        help="The checks are then made with these values. If a value changes later, you are asked again.",
    )


def new_towers_button(*, is_overloaded: bool = False) -> None:
    """Offer new towers while the line differs from their design basis, or is known to be too heavy for them."""
    scenario = state.scenario()
    line = scenario.line
    differs = not line.is_as_built or line.tower.built_for_kv != line.voltage_kv
    if scenario.has_new_towers or not (differs or is_overloaded):
        return
    label = "Build new towers"
    messages.button(
        label,
        lambda: state.set_project(state.project().edited(Edit({NEW_TOWERS: True}), is_what_if=True), label),
        icon=":material/cell_tower:",
        width="stretch",
        help="Replace the towers with towers designed for the alternative's load. The cost includes the new towers.",
    )
