"""Charts of the sag study. The main one is the profile."""

import numpy as np

from analysis.sag.assessment import ClearanceRisk, SagResult
from analysis.sag.details import BrokenConductor, ModelComparison, error_heading
from analysis.sag.inputs import MODEL_NAMES, Model
from linerisk.charts import template
from linerisk.charts.figure import Chart
from linerisk.charts.sag_profile import drawing
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, RED, add_level, add_point, chart, curves_chart

_SPANS_IN_VIEW = 20
_SPANS_COMPARED = 5


def main_chart(result: SagResult, baseline: SagResult | None = None) -> Chart:
    """A long section opens on the spans around the critical one."""
    spans = len(result.limits.temperature_c)
    first = max(min(result.limits.critical_span - _SPANS_IN_VIEW // 2, spans - _SPANS_IN_VIEW), 0)
    in_view = range(first, min(first + _SPANS_IN_VIEW, spans))
    figure = drawing(result.chosen, result.cold, in_view, baseline.chosen if baseline else None, template.MAIN_HEIGHT)
    if len(in_view) < spans:
        hint = f"spans {first + 1} to {in_view.stop} of {spans}; double-click for all"
        figure.update_x_axis(title={"text": f"Distance (m), {hint}"})
    return figure


def span_detail(result: SagResult, span: int) -> Chart:
    return drawing(result.chosen, result.cold, range(span, span + 1))


def broken_profile(broken: BrokenConductor) -> Chart:
    intact = broken.after.shape.intact
    span = int(intact.argmin())
    return drawing(broken.after, broken.before, range(max(span - 4, 0), min(span + 5, len(intact))))


def risk_chart(risk: ClearanceRisk, accepted: float, baseline: SagResult | None = None) -> Chart:
    before = baseline.risk.curve if baseline and isinstance(baseline.risk, ClearanceRisk) else None
    figure = curves_chart({"Risk and 95 % band": risk.curve}, baseline=before, decades=4)
    add_level(figure, y=accepted, colour=GREEN)
    add_level(figure, x=risk.current_a, colour=RED)
    add_point(figure, risk.current_a, risk.share.value, f"Current, {risk.current_a:g} A")
    add_point(figure, risk.allowed_a.value, accepted, f"Allowed at {100 * accepted:g} %", GREEN, "square")
    return figure


def margins(result: SagResult) -> Chart:
    """The spans that run out first, as the conductor warms."""
    limits = result.limits
    figure = chart("Conductor temperature (°C)", "Margin over the required clearance (m)", hovermode="x unified")
    hottest_c = max(150, result.temperature_c, limits.critical_c + 20)
    shown = (limits.grid_c >= min(0, limits.critical_c - 20)) & (limits.grid_c <= hottest_c)
    for span in np.lexsort((limits.margin_m[-1], limits.temperature_c))[:_SPANS_COMPARED]:
        figure.add(
            "scatter",
            x=limits.grid_c[shown],
            y=limits.margin_m[shown, span],
            mode="lines",
            name=f"Span {span + 1}",
            line={"width": 3 if span == limits.critical_span else 1.5},
            hovertemplate="%{y:.2f} m",
        )
    add_level(figure, y=0, colour=RED)
    add_level(figure, x=result.design_temperature_c, name="Design temperature", colour=GREY)
    return figure


def model_errors(comparison: ModelComparison) -> Chart:
    figure = chart("Span", "Error in sag (m); below zero is unsafe", height=320, hovermode="x unified")
    colours: dict[Model, str] = {"ruling": BLUE, "single": ORANGE}
    for model, colour in colours.items():
        figure.add(
            "bar",
            x=comparison.spans["Span"],
            y=comparison.spans[error_heading(model)],
            name=MODEL_NAMES[model],
            marker={"color": colour},
            hovertemplate="%{y:+.2f} m",
        )
    return figure.update_x_axis(dtick=1 + len(comparison.spans) // 25)
