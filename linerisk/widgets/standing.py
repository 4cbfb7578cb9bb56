"""How a study stands: its verdict, whose facts it rests on, and what it still needs."""

from typing import Literal

import streamlit as st

from analysis import formatting
from analysis.results import StudyResult
from analysis.scenario.facts import FACTS
from analysis.scenario.overview import Outcome, Verdict
from analysis.scenario.study import Study
from analysis.scenario.what_ifs import with_new_towers
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button

_COLOURS: dict[Verdict, Literal["green", "yellow", "red", "gray"]] = {
    "Met": "green",
    "Met, but not across its band": "yellow",
    "Not met": "red",
    "Not judged": "gray",
}


def verdict_badge(outcome: Outcome[StudyResult]) -> str:
    text = (
        "Indicative"
        if outcome.is_indicative
        else {"yellow": "Just met"}.get(_COLOURS[outcome.verdict], outcome.verdict)
    )
    return f":{_COLOURS[outcome.verdict]}-badge[{text}]"


def badges(outcome: Outcome[StudyResult]) -> None:
    """In one line, with the whole of it in the tooltip."""
    is_judged = outcome.study.is_judged(outcome.scenario)
    shown = [verdict_badge(outcome)] if is_judged else []
    details = [f"{outcome.verdict}: {outcome.reason}"] if is_judged else []
    if examples := outcome.borrowed.get("example"):
        shown.append(":orange-badge[Example]")
        details.append(f"Still the example's: {formatting.listing(examples)}.")
    if cautions := outcome.cautions:
        shown.append(f":yellow-badge[:material/warning: {formatting.count(len(cautions), 'caution')}]")
    if shown:
        tooltip = "\n\n".join(map(for_markdown, dict.fromkeys([*details, *cautions]))) if outcome.result else None
        st.markdown(" ".join(shown), help=tooltip, width="content")


def remedies(study: Study[StudyResult]) -> None:
    """Ways to give a study what it lacks, or to own what it borrows."""
    scenario = state.scenario()
    pages = dict.fromkeys(FACTS[path].page for path in study.missing(scenario) if FACTS[path].page != study.key)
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
