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

_MOST_SPANS_WHOLE = 14
_SPANS_IN_VIEW = 7
_SPANS_COMPARED = 5


def is_long(result: SagResult) -> bool:
    """Return whether the section has too many spans to draw in one profile."""
    return len(result.limits.temperature_c) > _MOST_SPANS_WHOLE


def main_chart(result: SagResult, existing: SagResult | None = None, centre: int | None = None) -> Chart:
    """Draw the section's profile. A long section is drawn around the span `centre`, whose clearance is marked.

    That span defaults to the critical one, which the study's sentence names.
    """
    spans = len(result.limits.temperature_c)
    in_view = range(spans)
    if centre is None:
        centre = result.limits.critical_span
    first = max(min(centre - _SPANS_IN_VIEW // 2, spans - _SPANS_IN_VIEW), 0)
    if is_long(result):
        in_view = range(first, first + _SPANS_IN_VIEW)
    before = existing.chosen if existing else None
    figure = drawing(result.chosen, result.cold, in_view, before, template.MAIN_HEIGHT, marked=centre)
    if is_long(result):
        figure.update_x_axis(title={"text": f"Distance (m), spans {first + 1} to {in_view.stop} of {spans}"})
    return figure


def margin_along(result: SagResult) -> Chart:
    """Draw the clearance margin along the whole section, with one point per span."""
    state = result.chosen
    least = state.clearances
    figure = chart("Distance (km)", f"Clearance margin at {state.name} (m)", height=280)
    for name, selected, colour in (
        ("Clearance kept", state.is_checked & ~state.is_violated, BLUE),
        ("Clearance violated", state.is_violated, RED),
    ):
        figure.add(
            "scatter",
            x=least.distance_m[selected] / 1e3,
            y=least.margin_m[selected],
            customdata=np.flatnonzero(selected) + 1.0,
            mode="markers",
            name=f"{name}: {formatting.count(int(selected.sum()), 'span')}",
            marker={"color": colour, "size": 5},
            hovertemplate="Span %{customdata}: %{y:.2f} m<extra></extra>",
        )
    add_level(figure, y=0, colour=RED)
    return figure


def sag_by_temperature(table: SagTension, span: int, knee_c: float | None) -> Chart:
    """Draw one span's initial and final sag against the conductor temperature."""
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
    """Draw the profile of one span."""
    return drawing(result.chosen, result.cold, range(span, span + 1))


def broken_profile(broken: BrokenConductor) -> Chart:
    """Draw the spans around a broken conductor, before and after the break."""
    intact = broken.after.shape.intact
    span = int(intact.argmin())
    return drawing(broken.after, broken.before, range(max(span - 4, 0), min(span + 5, len(intact))))


def risk_chart(risk: ClearanceRisk, accepted: float, existing: SagResult | None = None) -> Chart:
    """Draw the clearance risk against current, and mark the line's current and the clearance-limited rating."""
    existing_curve = existing.risk.curve if existing and isinstance(existing.risk, ClearanceRisk) else None
    figure = curves_chart({"Clearance risk, with 95 % confidence band": risk.curve}, baseline=existing_curve, decades=4)
    add_level(figure, y=accepted, colour=GREEN)
    add_level(figure, x=risk.current_a, colour=RED)
    add_point(figure, risk.current_a, risk.share.value, f"Current, {risk.current_a:g} A")
    add_point(figure, risk.allowed_a.value, accepted, f"Rating at {100 * accepted:g} % risk", GREEN, "square")
    figure.sets_current = True
    return figure


def margins(result: SagResult) -> Chart:
    """Draw the clearance margin against conductor temperature for the most critical spans."""
    limits = result.limits
    figure = chart("Conductor temperature (°C)", "Margin over the required clearance (m)", hovermode="x unified")
    hottest_c = max(150, result.temperature_c, limits.critical_c + 20)
    shown = (limits.grid_c >= min(0, limits.critical_c - 20)) & (limits.grid_c <= hottest_c)
    for span in np.lexsort((limits.margin_m[-1], limits.temperature_c))[
        : min(_SPANS_COMPARED, limits.is_checked.sum())
    ]:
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
    """Draw each span's error in sag by the ruling span and single span models."""
    figure = chart("Span", "Sag error (m), negative is unsafe", height=320, hovermode="x unified")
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
