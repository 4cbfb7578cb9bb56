"""Charts of the sag study. The main one is the profile."""

import numpy as np

from analysis import formatting
from analysis.sag.assessment import ClearanceRisk, SagResult
from analysis.sag.details import BrokenConductor, ModelComparison, error_heading
from analysis.sag.elongation import Stage
from analysis.sag.inputs import MODEL_NAMES, Model
from analysis.sag.sag_tension import SagTension
from linerisk.charts import template
from linerisk.charts.figure import Chart
from linerisk.charts.sag_profile import drawing
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, RED, SKY, add_level, add_point, chart, curves_chart

_SPANS_IN_VIEW = 14
_SPANS_COMPARED = 5


def is_long(result: SagResult) -> bool:
    return len(result.limits.temperature_c) > _SPANS_IN_VIEW


def main_chart(result: SagResult, baseline: SagResult | None = None) -> Chart:
    """Of a long section, the spans around the critical one."""
    spans = len(result.limits.temperature_c)
    first = max(min(result.limits.critical_span - _SPANS_IN_VIEW // 2, spans - _SPANS_IN_VIEW), 0)
    in_view = range(first, min(first + _SPANS_IN_VIEW, spans))
    figure = drawing(result.chosen, result.cold, in_view, baseline.chosen if baseline else None, template.MAIN_HEIGHT)
    if is_long(result):
        figure.update_x_axis(title={"text": f"Distance (m), spans {first + 1} to {in_view.stop} of {spans}"})
    return figure


def margin_along(result: SagResult) -> Chart:
    """The whole section at a glance: a point a span."""
    state = result.chosen
    least, figure = state.clearances, chart("Distance (km)", f"Margin at {state.name} (m)", height=280)
    for name, which, colour in (("Clears", ~state.is_violated, BLUE), ("Too low", state.is_violated, RED)):
        figure.add(
            "scatter",
            x=least.distance_m[which] / 1e3,
            y=least.margin_m[which],
            customdata=np.flatnonzero(which) + 1.0,
            mode="markers",
            name=f"{name}: {formatting.count(int(which.sum()), 'span')}",
            marker={"color": colour, "size": 5},
            hovertemplate="Span %{customdata}: %{y:.2f} m<extra></extra>",
        )
    add_level(figure, y=0, colour=RED)
    return figure


def sag_by_temperature(table: SagTension, span: int, knee_c: float | None) -> Chart:
    figure = chart("Conductor temperature (°C)", "Sag in still air (m)", height=260, hovermode="x unified")
    bare = slice(table.load_cases, None)
    temperatures_c = np.array([case.temperature_c for case in table.cases[bare]])
    colours: dict[Stage, str] = {"final": BLUE, "initial": SKY}
    for stage, colour in colours.items():
        sag_m = table.stages[stage].of_spans(np.array([span])).sag_m[bare, 0]
        line = {"mode": "lines", "line": {"color": colour}, "hovertemplate": "%{y:.2f} m"}
        figure.add("scatter", x=temperatures_c, y=sag_m, name=stage.title(), **line)
    if knee_c is not None and temperatures_c[0] < knee_c < temperatures_c[-1]:
        add_level(figure, x=knee_c, name="Knee point", colour=GREY)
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
    figure.sets_current = True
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
    return figure.update_x_axis(dtick=1 if len(comparison.spans) <= 25 else None)
