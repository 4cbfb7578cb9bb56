"""The home page: the line, and every study's answer against its target."""

from typing import Literal

import streamlit as st

from analysis import formatting
from analysis.results import Caution
from analysis.scenario import comparison, overview
from linerisk import navigation, state
from linerisk.escaping import for_markdown
from linerisk.widgets import messages
from linerisk.widgets.conductor import conductor_details, conductor_picker
from linerisk.widgets.fields import field, fields
from linerisk.widgets.outputs import key_figure
from linerisk.widgets.page import advanced, heading, inputs_and_answer

COLOURS: dict[overview.Verdict, Literal["green", "yellow", "red", "gray"]] = {
    "Met": "green",
    "Met, but not across its band": "yellow",
    "Not met": "red",
    "Not judged": "gray",
}


def card(outcome: overview.Outcome, baseline: overview.Outcome | None) -> None:
    study = outcome.study
    st.page_link(
        navigation.script(study.key), label=f"**{study.title}**", icon=navigation.ICONS[study.key], help=study.purpose
    )
    if outcome.result is None:
        messages.error(outcome.failure)
        return
    figure = outcome.judged or outcome.result.summary.headline
    key_figure(figure, comparison.matching(figure, baseline.figures if baseline else ()))
    st.space("stretch")
    examples = outcome.result.summary.example_data
    data = ":orange-badge[Example]" if examples else ":blue-badge[Your data]"
    verdict = "Just met" if COLOURS[outcome.verdict] == "yellow" else outcome.verdict
    cautions = [note for note in outcome.result.notes if isinstance(note, Caution)]
    remarks = [
        f"{outcome.verdict}.",
        *[f"Still the example: {formatting.listing(examples)}."] * bool(examples),
        *cautions,
    ]
    warning = f":yellow-badge[:material/warning: {len(cautions)}]" * bool(cautions)
    badges = f":{COLOURS[outcome.verdict]}-badge[{verdict}] {data} {warning}"
    st.markdown(badges, help="\n\n".join(map(for_markdown, remarks)))
    unit = state.scenario().spec(study.target).unit
    field(study.target, label=f"Target ({unit})" if unit else "Target")


def outages_card(outcomes: list[overview.Outcome], baseline: list[overview.Outcome] | None) -> None:
    st.page_link(navigation.script("compare"), label="**Whole line**", icon=navigation.ICONS["compare"])
    if total := overview.outages(outcomes):
        key_figure(total, overview.outages(baseline) if baseline else None)
        st.caption("The other risks have units of their own, so they are not added in.")
    else:
        st.caption("Outages a year need both the wind and the surge study.")


heading("Overview")
inputs, main = inputs_and_answer(4.4)
with inputs:
    field("line.name")
    conductor_picker()
    fields("line.max_temperature_c", "line.voltage_kv", "line.towers", "line.span_m", "line.azimuth_deg")

    @advanced
    def more_inputs() -> None:
        fields("line.tower_height_m", "line.conductor_height_m", "line.altitude_m")
        conductor_details()


with main:
    with st.spinner("Running every study…"):
        outcomes = overview.outcomes(state.evaluation())
        before = overview.outcomes(pinned) if (pinned := state.baseline()) else None
    messages.sentence(overview.sentence(outcomes))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption(
            "How likely this line is to fail, and what a change would do. Describe it here, then",
            width="content",
        )
        st.page_link(navigation.script("station"), label=":primary[load your station]", icon=":material/upload:")
        st.page_link(navigation.script("compare"), label=":primary[try a what-if]", icon=navigation.ICONS["compare"])
    with st.container(key="cards"):
        for index, outcome in enumerate(outcomes):
            with st.container(border=True, gap="xxsmall", height="stretch"):
                card(outcome, before[index] if before else None)
        with st.container(border=True, gap="xxsmall", height="stretch"):
            outages_card(outcomes, before)
