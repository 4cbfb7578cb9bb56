"""The tabs of the Lightning and corona page."""

import math

import streamlit as st

from analysis import formatting
from analysis.insulation.assessment import InsulationResult
from analysis.insulation.findings import SwingGaps
from analysis.studies.insulation import STUDY
from analysis.studies.outcomes import of_study
from linerisk.charts import insulation as charts
from linerisk.session import state
from linerisk.widgets import messages, standing
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import field, fields
from linerisk.widgets.outputs import download, show_table
from linerisk.widgets.page import tab_columns
from linerisk.widgets.table_input import table_input

_CURRENTS_KA = (3, 5, 10, 20, 31, 50)


def checks(result: InsulationResult) -> None:
    """Show the four checks, each with its status and its reason."""
    existing = state.existing_line()
    standing.list_of_checks([of_study(STUDY, state.evaluation())], [of_study(STUDY, existing)] if existing else [])
    download("Tables as Excel", "insulation", result.summary.tables_by_label, excel=True)


def shielding(result: InsulationResult) -> None:
    """Show the position of the shield wires, the tower's exposure to strokes, and the outages by cause."""
    inputs, drawing = tab_columns()
    with inputs:
        field("line.insulation.peak_height_m")
        field("line.insulation.shield_offset_m", disabled=result.layout.facts.shield_wires != 2)
        current_ka = st.select_slider(
            "Stroke current (kA)",
            _CURRENTS_KA,
            key="insulation:current",
            help="A weaker stroke comes closer before it strikes, so it passes the shield wires more easily.",
        )
    with drawing:
        show_chart(charts.exposure(result.layout, current_ka), "insulation:exposure")
        sentences = [
            "A descending stroke ends on the first coloured line that it meets. A stroke to a phase causes a "
            f"flashover if its current exceeds {result.lightning.exposure.shielding.critical_ka:.1f} kA."
        ]
        if (angle_deg := result.layout.section.shielding_angle_deg) is not None:
            sentences.append(f"The shielding angle at the tower is {round(angle_deg)}°.")
        messages.caption(" ".join(sentences))
        if result.lightning.density:
            show_table(result.summary.table("lightning_causes"))
            messages.caption(
                "Later strokes of the same flash are not modelled. They can raise the shielding failures towards the "
                "number of flashes that hit a phase."
            )


def operating_voltage(result: InsulationResult) -> None:
    """Show the tables behind the air gap, creepage and corona checks."""
    creepage, gradients = st.columns(2)
    with creepage:
        st.markdown("**Creepage distance by pollution class**")
        show_table(result.summary.table("creepage"))
    with gradients:
        st.markdown("**Surface gradient by phase**")
        show_table(result.summary.table("gradients"))
    st.markdown("**Air gaps in high wind**")
    if result.swing is None:
        messages.caption("Enter the design wind speed or a wind climate to see the air gaps.")
        return
    messages.caption(_critical_wind(result.swing))
    show_table(result.summary.table("air_gaps"))


def footings(result: InsulationResult | None) -> None:
    """Show the table of measured footings, and the towers whose footings cause the most outages."""
    inputs, tables = tab_columns()
    with inputs:
        field("line.insulation.improved_footing_ohm")
    with tables:
        if result and result.layout.facts.footings and result.layout.facts.shield_wires:
            ranking = result.summary.table("footings")
            worst = int((ranking["Cumulative share (%)"] < 50).sum()) + 1
            st.markdown("**Towers whose footings cause the most outages**")
            messages.caption(
                f"At least half of the backflashovers come from {worst} of the {len(ranking)} listed footings."
            )
            show_table(ranking)
        else:
            messages.caption("Enter or upload the measured footings to see which towers cause the most outages.")
        table_input("line.insulation.footings")


def more_inputs() -> None:
    """Show the inputs that are changed less often."""
    scenario = state.scenario()
    field("insulation.thunder_days", disabled=scenario.insulation.flash_density is not None)
    field("line.insulation.footing_log_deviation", disabled=bool(scenario.line.insulation.footings))
    fields("line.insulation.disc_creepage_m", "line.insulation.shield_diameter_m", "line.insulation.bundle_spacing_m")
    fields("line.altitude_m", "surge.weather.weight_span_ratio")
    fields("insulation.surface_factor", "insulation.corona_margin")


def _critical_wind(swing: SwingGaps) -> str:
    """Return a sentence on the gust that first makes a gap too short, and on its yearly probability."""
    gust_ms = swing.critical_gust_ms
    if math.isinf(gust_ms):
        return "No wind makes an air gap too short for the operating voltage."
    if gust_ms == 0:
        return "An air gap is too short for the operating voltage even in still air."
    sentence = f"An air gap first becomes too short in a gust of {gust_ms:.0f} m/s across the line."
    if swing.yearly_probability is None:
        return sentence
    return f"{sentence} The yearly probability of such a gust is {formatting.probability(swing.yearly_probability)}."
