"""The home page: every study's answer against its target."""

import streamlit as st

from analysis.line.description import description
from analysis.progress import part
from analysis.results import StudyResult
from analysis.scenario import overview
from analysis.scenario.studies import capacity, judged_studies
from linerisk.charts.overview import against_targets
from linerisk.session import navigation, state
from linerisk.views import route
from linerisk.widgets import messages, standing
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field
from linerisk.widgets.outputs import key_figures
from linerisk.widgets.page import heading, inputs_and_answer

Outcome = overview.Outcome[StudyResult]


def card(outcome: Outcome, baseline: Outcome | None) -> None:
    study = outcome.study
    icon = navigation.ICONS[study.key]
    st.page_link(navigation.script(study.key), label=f"**{study.title}**", icon=icon, help=study.purpose)
    if figure := outcome.judged:
        key_figures([figure], baseline.figures if baseline else (), is_named=False)
        if (other := outcome.headline) and other is not figure:
            messages.caption(f"{other.name} {other.text}" + f", band {other.band}" * bool(other.band))
        elif outcome.breaches:
            messages.caption(outcome.breaches[0])
    elif outcome.result or outcome.lacks_facts:
        messages.caption(outcome.reason)
    else:
        messages.error(outcome.failure)
    st.space("stretch")
    standing.badges(outcome)


def targets() -> None:
    st.markdown("**Targets**")
    for study in judged_studies(state.scenario()):
        if study.criterion and study.criterion.asked_by:
            field(study.criterion.asked_by)
        elif study.criterion:
            unit = state.scenario().spec(study.criterion.target).unit
            field(study.criterion.target, label=f"{study.title} ({unit})")
    field("switched_off")


heading("Overview")
inputs, main = inputs_and_answer(4.0)
with inputs:
    targets()
with main:
    with messages.progress("Running every study…") as progress:
        pinned = state.baseline()
        outcomes = overview.outcomes(state.evaluation(), part(progress, 0, 2 if pinned else 1))
        before = overview.outcomes(pinned, part(progress, 1, 2)) if pinned else []
        carried = overview.outcome(capacity.STUDY, state.evaluation())
    verdicts = overview.sentence(outcomes)
    messages.sentence(f"{carried.result.summary.sentence} {verdicts}" if carried.result else verdicts)
    line = state.scenario().line
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(width="content"):
            messages.caption(f"{line.name}: {description(line)}.")
        if any("example" in outcome.borrowed for outcome in outcomes):
            navigation.link("new", "Start your own line")
        elif not state.scenario().station.files:
            navigation.link("station", "Load its station")
        else:
            navigation.link("capacity", "Carry more")
    others = [each for each in outcomes if each.study.key != "capacity"]  # It heads the page.
    if picture := against_targets(others, before):
        show_chart(picture, "overview")
    with st.container(key="cards"):
        for outcome in others:
            with st.container(border=True, gap="xxsmall", height="stretch"):
                card(outcome, next((each for each in before if each.study is outcome.study), None))
    if line.route.points:
        route.pictures()
