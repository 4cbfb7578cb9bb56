"""Life-cycle cost of each scenario, and against the design wind speed."""

from collections.abc import Mapping

import streamlit as st

from analysis import formatting
from analysis.compare.differences import differing_inputs
from analysis.cost import design_wind, tables
from analysis.inputs import within
from analysis.notes import Note
from analysis.scenario.prices import CostInputs
from analysis.studies.evaluation import Evaluation
from linerisk.charts.cost import against_design_speed
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import fields
from linerisk.widgets.outputs import show_table
from linerisk.widgets.page import advanced, tab_columns

_IN_VIEW = ("tower", "conductor_per_kg", "energy_per_mwh", "collapse", "discount_rate")


def life_cycle(evaluations: Mapping[str, Evaluation]) -> None:
    left, right = tab_columns()
    with left:
        fields(*(f"cost.{name}" for name in _IN_VIEW))

        @advanced
        def other_prices() -> None:
            fields("wind.life_years")
            fields(*(f"cost.{name}" for name in CostInputs.model_fields if name not in _IN_VIEW))

    with right:
        if state.scenario().cost.is_illustrative:
            st.badge("Illustrative prices", color="orange")
        show_table(tables.cost_table(evaluations))
        remarks = [*tables.notes(evaluations), *_other_prices(evaluations)]
        messages.remarks(remarks)
        messages.warnings(remarks)
        if len(works := tables.works_table(evaluations)):
            st.markdown("**The initial cost of each change,** in millions")
            show_table(works)
        st.markdown("**The design wind of a whole new line,** without electrical losses")
        curve = design_wind.against_design_speed(state.evaluation())
        messages.sentence(curve.sentence)
        show_chart(against_design_speed(curve), "cost")


def _other_prices(evaluations: Mapping[str, Evaluation]) -> list[Note]:
    """Return a warning if the scenarios do not share one list of prices."""
    differences = differing_inputs([evaluation.scenario for evaluation in evaluations.values()])
    labels = formatting.listing(each.label for each in differences if within(each.path, "cost"))
    caution = Note.warning(
        "prices_differ", f"These scenarios were saved with different prices: {labels}.", "A new one goes to all."
    )
    return [caution] if labels else []
