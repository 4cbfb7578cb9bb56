"""The home page: every study's answer against its target."""

import streamlit as st

from analysis.line.description import description
from analysis.progress import part
from analysis.results import StudyResult
from analysis.studies import capacity, conclusion, outcomes, studies_with_verdicts
from linerisk.charts.overview import against_targets
from linerisk.session import navigation, state
from linerisk.views import route
from linerisk.widgets import messages, standing
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field
from linerisk.widgets.header import heading
from linerisk.widgets.outputs import key_figures
from linerisk.widgets.page import inputs_and_answer

Outcome = outcomes.Outcome[StudyResult]


def card(outcome: Outcome, baseline: Outcome | None) -> None:
    study = outcome.study
    icon = navigation.icon(study.key)
    st.page_link(navigation.script(study.key), label=f"**{study.title}**", icon=icon, help=study.purpose)
    if figure := outcome.target_figure:
        key_figures([figure], baseline.figures if baseline else (), is_named=False)
        if (other := outcome.headline) and other is not figure:
            messages.caption(f"{other.label} {other.text}" + f", band {other.band}" * bool(other.band))
        elif outcome.worst_check and outcome.worst_check is not outcome.checks[0]:
            messages.caption(outcome.reason)
    elif outcome.result or outcome.lacks_facts:
        messages.caption(outcome.reason)
    else:
        messages.error(outcome.failure)
    st.space("stretch")
    standing.badges(outcome)


def targets() -> None:
    st.markdown("**Targets**")
    for study in studies_with_verdicts(state.scenario()):
        if study.target and study.target.asked_by:
            field(study.target.asked_by)
        elif study.target:
            unit = state.scenario().spec(study.target.path).unit
            field(study.target.path, label=f"{study.title} ({unit})")
    field("switched_off")


heading("Overview")
inputs, main = inputs_and_answer(4.0)
with inputs:
    targets()
with main:
    with messages.progress("Running every study…") as progress:
        pinned = state.existing_line()
        found = outcomes.of_all_studies(state.evaluation(), part(progress, 0, 2 if pinned else 1))
        before = outcomes.of_all_studies(pinned, part(progress, 1, 2)) if pinned else []
        carried = outcomes.of_study(capacity.STUDY, state.evaluation())
    verdicts = conclusion.sentence(found)
    messages.sentence(f"{carried.result.summary.sentence} {verdicts}" if carried.result else verdicts)
    line = state.scenario().line
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width="content"):
            messages.caption(f"{line.name}: {description(line)}.")
        if any("example" in outcome.borrowed for outcome in found):
            navigation.link("new", "Start your own line")
        elif not state.scenario().station.files:
            navigation.link("station", "Load its station")
        else:
            navigation.link("capacity", "Carry more")
    others = [each for each in found if each.study is not capacity.STUDY]  # It heads the page.
    if picture := against_targets(others, before):
        show_chart(picture, "overview")
    with st.container(key="cards"):
        for outcome in others:
            with st.container(border=True, gap="xxsmall", height="stretch"):
                card(outcome, next((each for each in before if each.study is outcome.study), None))
    if line.route.points:
        route.pictures()
