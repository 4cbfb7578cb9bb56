"""The tab of Compare that shows life-cycle costs."""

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
from linerisk.output.escaping import for_markdown
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import fields
from linerisk.widgets.outputs import show_table
from linerisk.widgets.page import advanced, tab_columns

_IN_VIEW = ("tower", "conductor_per_kg", "energy_per_mwh", "collapse", "discount_rate")


def life_cycle(evaluations: Mapping[str, Evaluation]) -> None:
    """Show the prices, the cost of each alternative, and the cost of a new line against its design wind."""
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
        _works(evaluations)
        st.markdown("**Cost of a whole new line against its design wind,** without electrical losses")
        curve = design_wind.against_design_speed(state.evaluation())
        messages.sentence(curve.sentence)
        show_chart(against_design_speed(curve), "cost")
        st.caption(
            "Every point is for new towers that are designed for the line's conductors. The service record and any "
            "reinforcement of the existing towers do not count, so do not compare these costs with the table above."
        )


def _works(evaluations: Mapping[str, Evaluation]) -> None:
    """Show the complete table of works of each alternative that can be priced."""
    existing_name, existing = next(iter(evaluations.items()))
    for name in tables.costs(evaluations):
        if name != existing_name and len(works := tables.works_table(evaluations[name], existing.scenario)):
            st.markdown(f"**Works of {for_markdown(name)}**")
            show_table(works)


def _other_prices(evaluations: Mapping[str, Evaluation]) -> list[Note]:
    """Return a warning if the scenarios do not share one list of prices."""
    differences = differing_inputs([evaluation.scenario for evaluation in evaluations.values()])
    labels = formatting.listing(difference.label for difference in differences if within(difference.path, "cost"))
    if not labels:
        return []
    finding = f"The costs are not comparable, because the alternatives were saved with different prices: {labels}."
    return [Note.warning("prices_differ", finding, "Enter each of these prices again to apply it to all of them.")]
