"""This tab of the Line rating page shows the uprating options."""

from functools import partial

import streamlit as st
from pydantic_core import to_json

from analysis import formatting
from analysis.capacity.assessment import CapacityResult
from analysis.cost.pricing import MILLION
from analysis.errors import stated
from analysis.scenario.alternative import Alternative
from analysis.uprating import search
from analysis.uprating.options import Option, OptionDesign
from analysis.uprating.search import UpratingOptions
from linerisk.charts.capacity_options import capacity_against_cost
from linerisk.output.escaping import for_markdown
from linerisk.session import navigation, state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button
from linerisk.widgets.outputs import download, show_table

_MORE = (10, 25, 50, 100)
_MOST_REJECTED = 5


def ways(result: CapacityResult) -> None:
    stated(result.limits.voltage_kv, "the voltage, on the Line page")
    if not result.inputs.needed_mva:
        _ask(result.limits.mva(result.capacity.current_a.value or result.capacity.but_for_clearance_a))
        return
    if result.inputs.needed_mva <= result.inputs.loading_limit * result.limits.mva(result.capacity.current_a.value):
        sentence = f"The line already reaches the required {result.inputs.needed_mva:g} MVA."
        if result.doubt:
            sentence += " Ground clearance has not been confirmed and may allow less."
        messages.sentence(sentence)
        navigation.link("compare", "Compare with the existing line")
        return
    found = _searched()
    messages.sentence(found.sentence)
    messages.warnings(found.notes)
    for rank, option in enumerate(each for each in found.options if each.is_offered):
        _row(found, rank, option)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show_chart(capacity_against_cost(found), "capacity:options")
    if rejected := [each for each in found.shortlist if not each.is_offered][:_MOST_REJECTED]:
        with right:
            st.markdown("**Rejected options**")
            messages.bullets(f"{each.name}. {each.reason}" for each in rejected)
    with st.container(horizontal=True, vertical_alignment="center"):
        if state.scenario().cost.is_illustrative:
            st.badge("Illustrative prices", color="orange")
        navigation.link("compare", "Set the prices under Life-cycle cost")
        download("Every option as CSV", "options", lambda: found.table(found.options))
    messages.remarks(found.notes)
    every = st.expander(
        f"All {len(found.options)} options, with the reason for each verdict", key="options", on_change="rerun"
    )
    if every.open:
        with every:
            show_table(found.table(found.options))


def _ask(present_mva: float) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        prompt = "Enter a required rating to see the uprating options."
        if present_mva >= 1:
            prompt = "Enter a required rating, or choose an increase:"
        st.markdown(prompt, width="content")
        for percent in _MORE if present_mva >= 1 else ():
            needed_mva = round(present_mva * (1 + percent / 100), 1)
            apply_button(
                f"{percent} % more",
                {"capacity.needed_mva": needed_mva},
                done=f"The required rating is now {needed_mva:g} MVA.",
            )


def _searched() -> UpratingOptions:
    bar = st.empty()

    def show(share: float, doing: str) -> None:
        bar.progress(share, f"{100 * share:.0f} % done. {for_markdown(doing)}…")

    project = state.project()
    start = OptionDesign(project.existing, project.alternative or Alternative())
    key = search.search, project.existing.digest(), to_json(start.alternative)
    found: UpratingOptions = state.MEMORY.remember(key, lambda: search.search(state.evaluation(), start, show))
    bar.empty()
    return found


def _row(found: UpratingOptions, rank: int, option: Option) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap=None):
            works, life = (formatting.number(each / MILLION) for each in (option.cost.initial, option.cost.total))
            price = f"{found.currency} {works} million for the works, {life} million life-cycle cost"
            figures = f"{formatting.number(option.capacity_mva)} MVA · {price}"
            badge = f":{'green' if option.verdict == 'Passes' else 'yellow'}-badge[{option.verdict}]"
            st.markdown(f"{badge} **{for_markdown(option.name)}** · {for_markdown(figures)}")
            if detail := f"This option needs {formatting.listing(option.works)}. " * bool(option.works) + option.reason:
                messages.caption(detail)
        if len(option.raised):
            spans = st.popover("Spans to raise", key=f"raise:{rank}", on_change="rerun")
            if spans.open:
                with spans:
                    show_table(option.raised)
                    download("As CSV", "spans to raise", lambda: option.raised, key=f"raise:{rank}")
        messages.button("Add as an alternative", partial(_take, option), key=f"option:{rank}", icon=":material/add:")


def _take(option: Option) -> None:
    design = stated(option.design, "an option that was run")
    state.set_project(state.project().with_alternative(option.name, design.alternative), f"Add {option.name}")
    st.toast(
        "You are now editing this alternative. Compare shows it beside the existing line.", icon=":material/check:"
    )
