"""Life-cycle cost of each scenario, and against the design wind speed."""

from collections.abc import Mapping

import streamlit as st

from analysis.scenario import costs
from analysis.scenario.evaluation import Evaluation
from linerisk import state
from linerisk.charts.cost import against_design_speed
from linerisk.widgets import messages
from linerisk.widgets.fields import fields
from linerisk.widgets.outputs import show_chart, show_table
from linerisk.widgets.page import tab_columns


def life_cycle(evaluations: Mapping[str, Evaluation]) -> None:
    left, right = tab_columns()
    with left:
        fields("cost.tower", "cost.tower_design_speed_ms", "cost.collapse", "cost.discount_rate", "wind.life_years")
        with st.expander("Other prices"):
            fields("cost.currency", "cost.tower_exponent", "cost.conductor_per_kg", "cost.other_per_km")
            fields("cost.disc", "cost.air_gap_per_m", "cost.clamp_per_m", "cost.per_degree", "cost.terminals_per_kv")
            fields("cost.inspection", "cost.foundation_repair", "cost.flashover")
        if len({evaluation.scenario.cost for evaluation in evaluations.values()}) > 1:
            st.warning("These scenarios have different prices.", icon=":material/warning:")
            st.button("Use these prices in all", on_click=_share_prices)
    with right:
        if state.scenario().cost.is_illustrative:
            st.badge("Illustrative prices", color="orange")
        show_table(costs.cost_table(evaluations))
        curve = state.remembered(costs.against_design_speed)
        messages.sentence(curve.sentence)
        show_chart(against_design_speed(curve), "cost")


def _share_prices() -> None:
    state.set_project(state.project().updated_everywhere({"cost": state.scenario().cost}))
