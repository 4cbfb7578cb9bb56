"""The tabs of the Sag and clearance page."""

import pandas as pd
import streamlit as st

from analysis.notes import texts
from analysis.sag.assessment import SagResult
from analysis.sag.inputs import MODEL_NAMES
from analysis.sag.precision import to_the_centimetre
from analysis.studies import limiting_spans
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
_CENTRE = "sag:centre"


def design_temperature_button(result: SagResult | None) -> None:
    """Offer the clearance-limited temperature as the design temperature, if it is plausible as one."""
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
            help=(
                f"The design temperature is now {result.design_temperature_c:g} °C. Changing it also changes the "
                "thermal rating."
            ),
            disabled=temperature_c == result.design_temperature_c,
        )


def profile_centre() -> int | None:
    """Return the index of the span that the user has moved the profile to, if they have."""
    centre: int | None = st.session_state.get(_CENTRE)
    return centre


def span_picker(result: SagResult | None) -> None:
    """Show the list that moves the profile of a long section to any span."""
    if result is None or not charts.is_long(result):
        return
    terrain = result.chosen.stringing.terrain
    st.selectbox(
        "Move the profile to",
        range(len(terrain.span_m)),
        index=None,
        format_func=lambda index: f"S{terrain.span_name(index)[1:]}",
        key=_CENTRE,
        placeholder="The critical span" if terrain.is_checked.any() else "The first span",
        help="Type a span's number or a tower's name to find it.",
    )


def spans(result: SagResult) -> None:
    """Show the Spans tab: all spans, the limiting spans, one span, the towers or the comparison of models."""
    parts = {
        "All spans": _all_spans,
        "Limiting spans": _limiting_spans,
        "One span": _one_span,
        "Towers": _towers,
        "Span models": _models,
    }
    one_of("sag:view", parts, result)
    download("Spans and towers as Excel", "spans and towers", result.summary.tables_by_label, excel=True)


def _all_spans(result: SagResult) -> None:
    """Show the table of spans, under a chart of their margins if the section is long."""
    if charts.is_long(result) and result.limits.is_checked.any():
        show_chart(charts.margin_along(result), "sag:along")
    messages.caption(
        f"The table shows the final state at {result.chosen.name}. The margin is the clearance minus the required "
        "clearance, at the span's most critical point. Tension in kN is horizontal, and peak tension is at the "
        "higher attachment point, in % of rated strength. Swing is that of the string at the end of the span, "
        "positive towards the next tower. Above its temperature limit, a span violates the required clearance."
    )
    show_table(result.summary.table("spans"))


def _limiting_spans(result: SagResult) -> None:
    """Show the spans in the order in which they limit the line's rating."""
    if not result.limits.is_checked.any():
        messages.caption("No span limits the rating, because clearance is not checked in any span.")
        return
    evaluation = state.evaluation()
    table = limiting_spans.in_order(evaluation)
    messages.caption(
        f"{limiting_spans.sentence(evaluation)} The last column is the line's rating once that span and all the spans "
        "above it in the list are corrected."
    )
    show_table(table)
    download("Limiting spans as CSV", "limiting spans", lambda: table)


def _towers(result: SagResult) -> None:
    """Show the swing of each string and the load on each tower."""
    messages.caption(
        f"The table shows each string's swing, and the load of one phase on each tower, at {result.chosen.name}."
    )
    show_table(result.summary.table("towers"))


def _one_span(result: SagResult) -> None:
    """Show the profile of the span that the user chooses."""
    left, right = tab_columns()
    with left:
        span = _chosen_span(result, "Span to draw")
    with right:
        show_chart(charts.span_detail(result, span), "sag:span")


def _chosen_span(result: SagResult, label: str) -> int:
    """Show a list of the spans, opening on the critical one, and return the index of the chosen span."""
    terrain = result.chosen.stringing.terrain
    return st.selectbox(
        label,
        range(len(terrain.span_m)),
        index=result.limits.critical_span,
        format_func=lambda index: f"S{terrain.span_name(index)[1:]}",
    )


def risk(result: SagResult, existing: SagResult | None) -> None:
    """Show the Clearance risk tab: the risk against current, and the clearance margins against temperature."""
    left, right = tab_columns()
    with left:
        st.caption(
            "The clearance risk uses the same hours, heat balance, wind and confidence interval method as the "
            "Thermal rating page."
        )
    with right:
        if isinstance(result.risk, str):
            st.info(for_markdown(f"The clearance risk could not be calculated. {result.risk}"))
        else:
            show_chart(charts.risk_chart(result.risk, result.inputs.risk, existing), "sag:risk")
        if result.limits.is_checked.any():
            st.markdown("**Clearance margin of the most critical spans**")
            show_chart(charts.margins(result), "sag:margins")


def _models(_: SagResult) -> None:
    """Show the sag that each span model gives, and the errors of the two simpler models."""
    comparison = study.by_model(state.evaluation())
    st.markdown(f"**{for_markdown(comparison.sentence)}**")
    left, right = st.columns([2, 1], gap="medium", vertical_alignment="center")
    with left:
        show_chart(charts.model_errors(comparison), "sag:models")
    with right:
        show_table(to_the_centimetre(comparison.models))
    show_table(to_the_centimetre(comparison.spans))


def mechanics(result: SagResult) -> None:
    """Show the Sag and tension tab: the sag-tension table, or a broken conductor."""
    one_of("sag:mechanics", {"Sag-tension table": _sag_tension, "Broken conductor": _broken_conductor}, result)


def _sag_tension(result: SagResult) -> None:
    """Show the sag-tension table of one span, with a download for all spans."""
    evaluation = state.evaluation()
    all_spans = study.sag_tension_table(evaluation)
    left, right = tab_columns()
    with left:
        span = _chosen_span(result, "Span to tabulate")
        table = all_spans.of_span(span)
        knee_c = study.knee_c(evaluation, span)
        if knee_c is not None:
            st.markdown(f"**Knee point: {knee_c:z.0f} °C**")
            st.caption(
                "Above the knee point, the aluminium is slack and the steel carries all the tension, so the "
                "final sag grows more slowly with temperature."
            )

        def sheets() -> dict[str, pd.DataFrame]:
            """Return the workbook's sheets, by name."""
            inputs = input_table(evaluation.scenario, ("line", "sag"))
            notes = pd.DataFrame({"Note": texts(result.notes)})
            return {f"Span {span + 1}": table, **all_spans.of_all_spans(), "Inputs": inputs, "Notes": notes}

        download(
            "Sag-tension table as Excel",
            "sag-tension table",
            sheets,
            excel=True,
            help="The workbook includes every span.",
        )
    with right:
        show_chart(charts.sag_by_temperature(all_spans, span, knee_c), "sag:temperature")
    messages.caption(
        f"The table is for a clamped span of {all_spans.span_m[span]:g} m, by the model "
        f"'{MODEL_NAMES[result.inputs.model]}', with the same weather on every span. Values in kN are the "
        "horizontal tension of one conductor. Values in % are the tension at the higher attachment point, as a "
        "share of rated strength."
    )
    show_table(table)


def _broken_conductor(_: SagResult) -> None:
    """Show the inputs of a break, and the section at rest afterwards."""
    left, right = tab_columns()
    with left:
        fields("sag.breakage")
        st.caption(
            "The results are for the line at rest after the break, with swinging strings and rigid towers. The "
            "dynamic load during the break is greater."
        )
    with right:
        broken = study.broken_conductor(state.evaluation())
        key_figures(broken.figures)
        show_chart(charts.broken_profile(broken), "sag:broken")
        messages.warnings(broken.notes)
    show_table(to_the_centimetre(broken.spans))
