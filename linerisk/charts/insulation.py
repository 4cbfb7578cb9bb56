"""Charts of the insulation study."""

import numpy as np

from analysis.insulation import shielding
from analysis.insulation.assessment import InsulationResult
from analysis.insulation.layout import Layout
from linerisk.charts.figure import Chart
from linerisk.charts.template import BLUE, GREEN, GREY, RED, add_level, add_point, chart, curves_chart, rate_axis

_OHM_TICKS = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
_LEADERS = 801


def main_chart(result: InsulationResult, existing: InsulationResult | None = None) -> Chart:
    """Draw the lightning outage rate against the footing resistance, with the limit and the line's own rate."""
    curve = result.summary.curve
    existing_curve = existing.summary.curve if existing else None
    figure = curves_chart({"Same resistance at every tower": curve}, baseline=existing_curve, height=340)
    shown = [curve.y, existing_curve.y if existing_curve else ()]
    lightning = result.lightning
    if lightning.rate:
        target = lightning.inputs.lightning_target
        add_level(figure, y=target, name=f"Limit, {target:g}", colour=GREEN)
        median_ohm = float(np.median(lightning.footing_ohm))
        add_point(figure, median_ohm, lightning.rate.value, "This line's mix of footings, at their median")
        shown.append(np.array([target, lightning.rate.value]))
    figure.update_x_axis(type="log", tickvals=_OHM_TICKS)
    return figure.update_y_axis(
        **rate_axis(*shown) | {"exponentformat": "none", "dtick": "D2", "minorloglabels": "complete"}
    )


def exposure(layout: Layout, current_ka: float) -> Chart:
    """Draw the tower, and the surface from which strokes of this current reach a shield wire, a phase or the ground."""
    section = layout.section
    wires = np.concatenate([section.mean_phases, section.mean_shields])
    to_wire_m, to_ground_m = shielding.striking_distances_m(section, np.array([current_ka]))
    reach_m = 1.15 * (float(np.abs(wires.real).max()) + to_wire_m[0])
    x_m = np.linspace(-reach_m, reach_m, _LEADERS)
    struck, height_m = (values[0] for values in shielding.first_struck(wires, x_m[None], to_wire_m, to_ground_m))
    figure = chart("Distance from the tower's axis (m)", "Height above the ground (m)", height=440, showlegend=True)
    _add_tower(figure, layout)
    is_ground = struck == shielding.GROUND
    is_shield = struck >= len(section.phases)
    surfaces = (
        ("Strokes to a shield wire", is_shield, GREEN),
        ("Strokes to a phase", ~is_ground & ~is_shield, RED),
        ("Strokes to the ground", is_ground, GREY),
    )
    for name, is_struck, colour in surfaces:
        if is_struck.any():
            # Each stretch runs on to the next leader, so that a very narrow exposure is still drawn.
            y_m = np.where(is_struck | np.append(False, is_struck[:-1]), height_m, np.nan)
            line = {"color": colour, "width": 4 if colour == RED else 2.5}
            figure.add("scatter", x=x_m, y=y_m, mode="lines", name=name, line=line, hoverinfo="skip")
    for name, points, colour in (("Phases", section.mean_phases, BLUE), ("Shield wires", section.mean_shields, GREEN)):
        if len(points):
            figure.add(
                "scatter",
                x=points.real,
                y=points.imag,
                mode="markers",
                name=f"{name} at their mean height",
                marker={"color": colour, "size": 8},
                hovertemplate="%{x:.1f} m from the axis, %{y:.1f} m high<extra></extra>",
            )
    return figure.update_y_axis(scaleanchor="x", rangemode="tozero")


def _add_tower(figure: Chart, layout: Layout) -> None:
    """Sketch the tower's body, its cross-arms, its insulator strings and the supports of its shield wires."""
    section = layout.section
    top = 1j * layout.height_m
    waist = 1j * float(section.phases.imag.min())
    half_m = layout.head.tower_width_m / 2
    strokes = [[-section.base_radius_m, waist - half_m, top, waist + half_m, section.base_radius_m]]
    strokes += [[1j * point.imag, point, phase] for point, phase in zip(layout.hung_from, section.phases, strict=True)]
    strokes += [[top, shield] for shield in section.shields]
    points = np.array([point for stroke in strokes for point in (*stroke, complex(np.nan, np.nan))])
    line = {"color": GREY, "width": 1.5}
    figure.add("scatter", x=points.real, y=points.imag, mode="lines", line=line, showlegend=False, hoverinfo="skip")
