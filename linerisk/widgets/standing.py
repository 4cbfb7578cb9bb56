"""How a study stands: its verdict, whose facts it rests on, and what it still needs."""

import streamlit as st

from analysis import formatting
from analysis.checks import Check, Status
from analysis.notes import merged
from analysis.results import StudyResult
from analysis.scenario import facts
from analysis.scenario.what_ifs import with_new_towers
from analysis.studies.outcomes import Outcome
from analysis.studies.study import Study
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button

_COLOURS: dict[Status, str] = {"pass": "green", "marginal": "yellow", "fail": "red", "not_checked": "gray"}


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
        details.append(f"These inputs are still the example's: {facts.listing(outcome.scenario, examples)}.")
    if warnings := merged(outcome.warnings):
        shown.append(f":yellow-badge[:material/warning: {formatting.count(len(warnings), 'warning')}]")
    if shown:
        tooltip = "\n\n".join(map(for_markdown, details)) if outcome.result else ""
        st.markdown(" ".join(shown), help=tooltip or None, width="content")


def remedies(study: Study[StudyResult]) -> None:
    """Ways to give a study what it lacks, or to own what it borrows."""
    scenario = state.scenario()
    pages = [
        page for page in dict.fromkeys(map(navigation.page_of_input, study.missing(scenario))) if page != study.key
    ]
    typical, acceptance = study.typical_values(scenario), study.acceptance(scenario)
    if not (pages or typical or acceptance):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        for page in pages:
            navigation.link(page, f"Go to {navigation.title(page)}")
        if typical:
            label = "Try typical values"
            messages.button(
                label,
                lambda: state.change(lambda now: now.borrowing(typical, "typical"), label),
                help="For this voltage. The result is indicative, and not judged, until you accept them as yours.",
            )
        if acceptance:
            apply_button(
                "Accept these values as ours", acceptance, done="They are now the line's own.", icon=":material/check:"
            )


def new_towers_button(*, is_overloaded: bool = False) -> None:
    """Only while the line differs from what its towers were built for, or they are known to be too weak for it."""
    line, label = state.scenario().line, "New towers for this line"
    differs = not line.is_as_built or line.tower.built_for_kv != line.voltage_kv
    if differs or is_overloaded:
        messages.button(
            label,
            lambda: state.change(with_new_towers, label),
            icon=":material/cell_tower:",
            width="stretch",
            help="Redesigns them for the line as it now is, and Cost prices them.",
        )
    if differs:
        record = {
            "built_for": line.duty,
            "built_for_kv": line.voltage_kv,
            "years_in_service": line.tower.years_in_service,
        }
        changes = {f"line.tower.{name}": value for name, value in record.items()}
        apply_button(
            "They were built for this",
            changes,
            done="The towers are recorded as built for the line as it now is.",
            type="tertiary",
            width="stretch",
            help="For a fact that was mistyped, or stated late. Nothing is redesigned.",
        )
