"""This module asks for the line's service record, and compares recorded collapses with the prediction."""

import streamlit as st

from analysis.wind import collapses, service_record
from analysis.wind.assessment import WindResult
from linerisk.charts import wind as charts
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field
from linerisk.widgets.outputs import show_table
from linerisk.widgets.table_as_text import table_as_text
from linerisk.widgets.table_input import table_input

_COLLAPSES = "wind.observed.collapses"
_HAD_NONE = "wind.observed.had_none"
_HAD_SOME = "wind.observed.had_some"
_ANSWER = "wind:has-fallen"


def questions() -> None:
    """Ask for the years in service, whether any tower has fallen, and if so when."""
    field("line.tower.years_in_service")
    scenario = state.scenario()
    observed = scenario.wind.observed
    answer = None
    if service_record.own_collapses(observed, scenario.line):
        answer = "Yes"
    elif observed.had_none:
        answer = "No"
    st.session_state[_ANSWER] = answer
    st.segmented_control(
        "Has any tower fallen in wind?",
        ("No", "Yes"),
        key=_ANSWER,
        required=True,
        width="stretch",
        help="Answer for this line, over its years in service. Each collapse makes the estimated risk higher than "
        "the same years without that collapse would.",
        on_change=messages.announcing,
        args=(_store_answer,),
    )
    if answer == "Yes" and service_record.is_own(observed, scenario.line):
        table_as_text(
            _COLLAPSES,
            "; ".join(collapse.date for collapse in observed.collapses),
            lambda text: collapses.from_dates(text, observed.collapses),
            label="Dates of the collapses",
            placeholder="such as 2009; 28/03/2021",
            help="Enter one year or date for each storm that brought down towers, however many towers fell. Separate "
            "the storms with semicolons.",
        )


def _store_answer() -> None:
    """Store whether a tower has fallen. The answer No also removes the line's listed collapses."""
    scenario = state.scenario()
    has_fallen = st.session_state[_ANSWER] == "Yes"
    changes: dict[str, object] = {_HAD_SOME: has_fallen, _HAD_NONE: not has_fallen}
    observed = scenario.wind.observed
    if not has_fallen and observed.collapses and service_record.is_own(observed, scenario.line):
        changes[_COLLAPSES] = ()
        messages.confirm("The listed collapses were removed. Use Undo to restore them.")
    state.update(changes)


def observed(result: WindResult) -> None:
    """Compare the predicted collapse rate with recorded collapses, and let the user enter a record."""
    towers = result.design.towers
    line = state.scenario().line
    entered = result.design.inputs.observed
    covers_service = service_record.is_own(entered, line) and line.tower.years_in_service > 0
    if covers_service:
        entered = entered.replace(years=line.tower.years_in_service)
    record = state.evaluation().step(collapses.record, entered, towers)
    predicted = collapses.yearly_rates(result.annual)
    messages.sentence(record.verdict(predicted[0]))
    if record.is_published:
        st.caption(
            ":orange-badge[Published record] These collapses occurred in Brazil from 1960 to 1988 "
            "(Menezes 1988, Table 5.1). The dates are as printed there, with their misprints. The record is "
            "incomplete and includes wooden poles. Each utility's period is taken to run from its first "
            "collapse to its last."
        )
    elif covers_service and result.design.risk.evidence:
        st.caption("The prediction already uses this record, so their agreement is not an independent check.")
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(charts.rates(record.rates, predicted, towers), "wind:rates")
    if len(record.events):
        with right:
            by = st.segmented_control("Count by", collapses.GROUPINGS, default=collapses.GROUPINGS[0], required=True)
            show_chart(charts.counts(record.grouped(by)), "wind:counts")
        show_table(record.events.sort_values("Doubt", ascending=False, kind="stable"))
    with st.container(horizontal=True, width=600):
        field("wind.observed.towers")
        if not covers_service:
            field("wind.observed.years")
    table_input(_COLLAPSES)
