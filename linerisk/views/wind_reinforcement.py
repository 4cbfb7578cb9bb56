"""This module shows whether reinforcing the towers pays, and lets the user choose the works."""

import streamlit as st

from analysis import formatting
from analysis.cost import reinforcement
from analysis.cost.pricing import MILLION
from analysis.line.reinforcement import TowerRange, parse_ranges
from analysis.wind.assessment import WindResult
from linerisk.charts import wind_reinforcement as charts
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, field
from linerisk.widgets.outputs import download, key_figures, show_table
from linerisk.widgets.page import tab_columns
from linerisk.widgets.table_as_text import table_as_text

_ADDED = "line.tower.reinforcement.added_strength"
_STRETCHES = "line.tower.reinforcement.stretches"


def appraisal(result: WindResult | None) -> None:
    """Show the works and their prices beside the cost curve. The inputs stay editable while there is no result."""
    inputs, answer = tab_columns()
    with inputs:
        field(_ADDED)
        _chosen_towers()
        scenario = state.scenario()
        for path in ("cost.collapse", "cost.reinforcing", "cost.added_strength"):
            field(path, label=for_markdown(f"{scenario.spec(path).label} ({scenario.cost.currency})"))
            # A long row of zeros in the box is easy to misread.
            if (price := scenario.get(path)) >= MILLION:
                messages.caption(f"That is {scenario.cost.currency} {formatting.number(price / MILLION)} million.")
        field("cost.discount_rate")
    with answer:
        if result is None:
            st.caption("This tab is filled once the study has a result. The message above says what is missing.")
        else:
            _answer(result)


def _answer(result: WindResult) -> None:
    """Show whether reinforcement pays, with its figures, its chart and its table."""
    project = state.project()
    existing = project.existing_scenario if project.alternative else None
    found = reinforcement.appraise(state.evaluation(), existing)
    present = state.scenario().get(_ADDED)
    messages.sentence(found.sentence)
    key_figures(found.figures)
    show_chart(charts.cost_curve(found, present), "wind:reinforcement")
    _offers(found)
    messages.warnings(found.notes)
    messages.remarks(found.notes)
    table = found.table()
    show_table(table)
    messages.caption(
        f"The costs are present values over {result.design.inputs.life_years:g} years, and leave out costs that "
        "reinforcement does not change. The benefit is the expected cost of the collapses that are avoided."
    )
    download("Table as CSV", "reinforcement", lambda: table)


def _offers(found: reinforcement.Appraisal) -> None:
    """Show buttons for the most economical level and for the level that meets the accepted probability."""
    labels = {found.best: f"Reinforce by {100 * found.best.added_strength:g} % for the lowest life-cycle cost"}
    if (sufficient := found.meeting_target) and sufficient is not found.best:
        labels[sufficient] = (
            f"Reinforce by {100 * sufficient.added_strength:g} % to meet the accepted probability of "
            f"{formatting.probability(found.target)} per year"
        )
    with st.container(horizontal=True):
        for level, label in labels.items():
            if level not in (found.levels[0], found.chosen):
                apply_button(label, {_ADDED: level.added_strength}, done="The reinforcement was applied.")


def _chosen_towers() -> None:
    """Ask which towers to reinforce, by their positions or by choosing among the line's own stretches."""
    line = state.scenario().line
    chosen = line.tower.reinforcement.stretches
    table_as_text(
        _STRETCHES,
        "; ".join(f"{row.first}-{row.last}" for row in chosen),
        parse_ranges,
        label="Towers to reinforce",
        placeholder="all, or such as 1-40; 120-150",
        help="Enter the first and the last tower of each stretch, counting from 1 at the start of the line. Leave the "
        "box blank to reinforce every tower.",
    )
    ranges = {}
    last = 0
    for number, stretch in enumerate(line.stretches, start=1):
        ranges[f"{number}. {stretch.name or 'Stretch'}"] = TowerRange(first=last + 1, last=last + stretch.towers)
        last += stretch.towers
    if ranges:
        key = "wind:reinforced-stretches"
        typed = [row for row in chosen if row not in ranges.values()]
        st.session_state[key] = [name for name, row in ranges.items() if row in chosen]
        st.multiselect(
            "Stretches to reinforce",
            list(ranges),
            key=key,
            placeholder="Choose by name",
            on_change=messages.announcing,
            args=(lambda: state.update({_STRETCHES: (*typed, *(ranges[name] for name in st.session_state[key]))}),),
        )
