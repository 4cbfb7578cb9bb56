"""The tabs of the Sag and clearance page."""

import pandas as pd
import streamlit as st

from analysis.notes import texts
from analysis.sag.assessment import SagResult
from analysis.sag.inputs import MODEL_NAMES
from analysis.sag.precision import to_the_centimetre
from analysis.studies import sag as study
from linerisk.charts import sag as charts
from linerisk.output.escaping import for_markdown
from linerisk.output.tabulation import input_table
from linerisk.session import state
from linerisk.widgets import messages
from linerisk.widgets.chart import show_chart
from linerisk.widgets.fields import apply_button, fields
from linerisk.widgets.outputs import download, key_figures, show_table
from linerisk.widgets.page import one_of, tab_columns

_COOLEST_DESIGN_C = 40


def design_temperature_button(result: SagResult | None) -> None:
    temperature_c = result.limits.design_temperature_c if result else None
    if (
        result
        and temperature_c
        and _COOLEST_DESIGN_C <= temperature_c <= result.tensioned.stringing.conductor.highest_c
    ):
        apply_button(
            f"Use {temperature_c:g} °C as the design temperature",
            {"line.max_temperature_c": temperature_c},
            done=f"The line's design temperature is now {temperature_c:g} °C.",
            icon=":material/thermostat:",
            help=f"It is now {result.design_temperature_c:g} °C. The thermal rating follows it.",
            disabled=temperature_c == result.design_temperature_c,
        )


def spans(result: SagResult) -> None:
    parts = {"All spans": _all_spans, "One span": _one_span, "Towers": _towers, "Models": _models}
    one_of("sag:view", parts, result)
    download("Spans and towers as Excel", "spans and towers", result.summary.tables_by_label, excel=True)


def _all_spans(result: SagResult) -> None:
    if charts.is_long(result):
        show_chart(charts.margin_along(result), "sag:along")
    messages.caption(
        f"At {result.chosen.name}, in the final state. The margin is the clearance less what is required, at the "
        "span's tightest point. Tension is horizontal; its peak is at the higher clamp. The string is the one at the "
        "span's far end, and a positive angle leans onward."
    )
    show_table(result.summary.table("spans"))


def _towers(result: SagResult) -> None:
    messages.caption(f"The strings, and the phase's load on each tower, at {result.chosen.name}.")
    show_table(result.summary.table("towers"))


def _one_span(result: SagResult) -> None:
    left, right = tab_columns()
    with left:
        span = _chosen_span(result, "Look closely at")
    with right:
        show_chart(charts.span_detail(result, span), "sag:span")


def _chosen_span(result: SagResult, label: str) -> int:
    terrain = result.chosen.stringing.terrain
    return st.selectbox(
        label,
        range(len(terrain.span_m)),
        index=result.limits.critical_span,
        format_func=lambda index: f"S{terrain.span_name(index)[1:]}",
    )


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


def _models(_: SagResult) -> None:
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
    found = study.sag_tension_table(evaluation)
    left, right = tab_columns()
    with left:
        span = _chosen_span(result, "Table for")
        table, knee_c = found.of_span(span), study.knee_c(evaluation, span)
        if knee_c is not None:
            st.markdown(f"**Knee point: {knee_c:z.0f} °C**")
            st.caption("Above it the aluminium is slack and the steel carries all, so the final sag grows more slowly.")

        def sheets() -> dict[str, pd.DataFrame]:
            inputs, notes = (
                input_table(evaluation.scenario, ("line", "sag")),
                pd.DataFrame({"Note": texts(result.notes)}),
            )
            return {f"Span {span + 1}": table, **found.of_all_spans(), "Inputs": inputs, "Notes": notes}

        download("Sag-tension table as Excel", "sag-tension table", sheets, excel=True, help="With every span.")
    with right:
        show_chart(charts.sag_by_temperature(found, span, knee_c), "sag:temperature")
    messages.caption(
        f"A span of {found.span_m[span]:g} m, clamped. {MODEL_NAMES[result.inputs.model]}, with every span in one "
        "weather. Each conductor's horizontal tension is in kN, and that at its higher clamp in % of rated strength."
    )
    show_table(table)


def broken_conductor(_: SagResult) -> None:
    left, right = tab_columns()
    with left:
        fields("sag.breakage")
        st.caption("At rest, on swinging strings and rigid towers. The shock of the break itself is greater.")
    with right:
        broken = study.broken_conductor(state.evaluation())
        key_figures(broken.figures)
        show_chart(charts.broken_profile(broken), "sag:broken")
        messages.warnings(broken.notes)
    show_table(to_the_centimetre(broken.spans))
