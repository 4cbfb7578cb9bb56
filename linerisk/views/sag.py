"""The tabs of the Sag and clearance page."""

import pandas as pd
import streamlit as st

from analysis.sag.assessment import SagResult
from analysis.sag.inputs import MODEL_NAMES
from analysis.sag.precision import to_the_centimetre
from analysis.scenario.studies import sag as study
from linerisk import state
from linerisk.charts import sag as charts
from linerisk.escaping import for_markdown
from linerisk.tabulation import input_table
from linerisk.widgets import messages
from linerisk.widgets.fields import apply_button, fields
from linerisk.widgets.outputs import download, key_figures, show_chart, show_table
from linerisk.widgets.page import tab_columns
from linerisk.widgets.table_input import table_input


def design_temperature_button(result: SagResult | None) -> None:
    if result and (temperature_c := result.limits.design_temperature_c) is not None:
        apply_button(
            f"Use {temperature_c:g} °C as the design temperature",
            {"line.max_temperature_c": temperature_c},
            done=f"The line's design temperature is now {temperature_c:g} °C.",
            icon=":material/thermostat:",
            help=f"It is now {result.design_temperature_c:g} °C. The thermal rating follows it.",
            disabled=temperature_c == result.design_temperature_c,
        )


def spans(result: SagResult) -> None:
    tables = result.summary.tables
    messages.caption(
        f"At {result.chosen.name}, after creep. The margin is the clearance less what is required, at the span's "
        "tightest point. Tension is horizontal; its peak is at the higher clamp. The string is the one at the span's "
        "far end, and a positive angle leans onward."
    )
    show_table(tables["Spans"])
    st.markdown(f"**Strings, and the phase's load on each tower, at {result.chosen.name}**")
    show_table(tables["Towers"])
    download("Spans and towers as Excel", "spans and towers", lambda: tables, excel=True)
    with st.container(width=700):
        table_input("sag.span_conditions")


def one_span(result: SagResult) -> None:
    terrain = result.chosen.stringing.terrain
    left, right = tab_columns()
    span = left.selectbox(
        "Look closely at",
        range(len(terrain.span_m)),
        index=result.limits.critical_span,
        format_func=lambda index: f"S{terrain.span_name(index)[1:]}",
    )
    with right:
        show_chart(charts.span_detail(result, span), "sag:span")


def risk(result: SagResult, baseline: SagResult | None) -> None:
    left, right = tab_columns()
    with left:
        st.caption("The hours, the standard, the wind and the band follow the Thermal rating page.")
    with right:
        if isinstance(result.risk, str):
            st.info(for_markdown(f"There is no clearance risk to show. {result.risk}"))
        else:
            show_chart(charts.risk_chart(result.risk, result.inputs.risk, baseline), "sag:risk")
        st.markdown("**The tightest spans as the conductor warms**")
        show_chart(charts.margins(result), "sag:margins")


def models(_: SagResult) -> None:
    comparison = study.by_model(state.evaluation())
    st.markdown(f"**{for_markdown(comparison.sentence)}**")
    left, right = st.columns([2, 1], gap="medium", vertical_alignment="center")
    with left:
        show_chart(charts.model_errors(comparison), "sag:models")
    with right:
        show_table(to_the_centimetre(comparison.models))
    show_table(to_the_centimetre(comparison.spans))


def sag_tension(result: SagResult) -> None:
    evaluation = state.evaluation()
    tables = study.sag_tension_tables(evaluation)
    names = list(tables)
    shown = st.segmented_control("Table", names, default=names[0], required=True, label_visibility="collapsed")
    messages.caption(
        f"{MODEL_NAMES[result.inputs.model]}, clamped, in still air, with every span at one temperature. "
        "Tensions are horizontal, for each conductor."
    )
    show_table(to_the_centimetre(tables[shown]))
    sheets = {**tables, "Inputs": input_table(evaluation.scenario, ("line", "sag"))}
    sheets["Notes"] = pd.DataFrame({"Note": result.notes})
    download("Sag-tension table as Excel", "sag-tension table", lambda: sheets, excel=True)


def broken_conductor(_: SagResult) -> None:
    left, right = tab_columns()
    with left:
        fields("sag.breakage")
        st.caption("At rest, on swinging strings and rigid towers. The shock of the break itself is greater.")
    with right:
        broken = study.broken_conductor(state.evaluation())
        key_figures(broken.figures)
        show_chart(charts.broken_profile(broken), "sag:broken")
        messages.cautions(broken.notes)
    show_table(to_the_centimetre(broken.spans))
