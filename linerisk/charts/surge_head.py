"""The tower-top geometry, drawn to scale. Its slider swings the strings in the browser, with no rerun."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from analysis import formatting
from analysis.arrays import Array
from analysis.line.head import Phase
from analysis.surge.assessment import SurgeResult
from analysis.surge.geometry import Points, Suspension
from linerisk.charts.figure import Chart, Trace
from linerisk.charts.template import BLUE, GREEN, GREY, MAIN_HEIGHT, ORANGE, RED, SKY, add_outline, chart, translucent
from linerisk.output.escaping import for_chart

# The least share of the risk that a gap has, its name and its line. Each trace slows every redraw, so gaps share them.
_GAP_CLASSES = (
    (0.2, "Gap (m), over 20 % of the risk", {"color": RED, "width": 4.5}),
    (0.02, "2 to 20 % of the risk", {"color": ORANGE, "width": 3}),
    (-1.0, "Under 2 % of the risk", {"color": SKY, "width": 1.5}),
)
_STEEL = {"color": GREY, "width": 4}
_DISCS = {"color": translucent(GREEN, 0.75), "width": 9, "dash": "3px,3px"}
_CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 17))
_ANGLES_DEG = range(-70, 71, 10)
_WIDE = 1.2
_GAP_POINTS = 3


@dataclass(frozen=True)
class _Panel:
    """The phases drawn on one pair of axes, and whether there is room to write in it."""

    phases: Sequence[Suspension]
    axes: dict[str, str]
    text_size: int
    has_lengths: bool = True


def tower_head(result: SurgeResult, existing: SurgeResult | None) -> Chart:
    """Draw the tower top with its air gaps. A tall one also gets a close-up of the phase with the highest risk."""
    phases = result.operation.insulation.suspensions
    corners = np.concatenate([_outline(phase.phase) for phase in phases.values()])
    is_tall = np.ptp(corners.real) < _WIDE * np.ptp(corners.imag)
    panels = [_Panel(list(phases.values()), {}, 10 if is_tall else 11, has_lengths=not is_tall)]
    worst = phases[result.risks.worst[0]]
    if is_tall:
        panels.append(_Panel([worst], {"xaxis": "x2", "yaxis": "y2"}, 13))
    figure = chart("", "Depth (m)", height=MAIN_HEIGHT, showlegend=True)
    if result.weather.is_mirrored:
        _add_other_circuit(figure, list(phases.values()))
    for panel in panels:
        _add_scenery(figure, panel, result, existing)
    fixed = [_phase_names(panel) | panel.axes for panel in panels]
    moving = [trace for panel in panels for trace in _moving(panel, result)]
    angles_deg = _angles(result)
    by_panel = [_poses(panel, result, np.array(angles_deg, dtype=float)) for panel in panels]
    poses = [list(chain(*parts)) for parts in zip(*by_panel, strict=True)]
    at_rest = angles_deg.index(0)
    figure.add_traces([*fixed, *(trace | pose for trace, pose in zip(moving, poses[at_rest], strict=True))])
    across = {"showgrid": False, "zeroline": False, "ticksuffix": " m"}
    down = {"autorange": "reversed", "showgrid": False, "zeroline": False}
    layout: dict[str, Any] = {"xaxis": across, "yaxis": down | {"scaleanchor": "x"}, "hovermode": "closest"}
    if is_tall:
        layout["xaxis"] = across | {"domain": [0, 0.44]}
        layout["xaxis2"] = across | {"domain": [0.5, 1], "anchor": "y2"}
        layout["yaxis2"] = down | {"scaleanchor": "x2", "anchor": "x2"}
    if len(angles_deg) > 1:
        layout["sliders"] = [_slider(angles_deg, poses, list(range(len(fixed), len(fixed) + len(moving))))]
    return figure.update_layout(**layout)


def outline_preview(phase: Phase, suspension: Suspension | None) -> Chart:
    """Draw a phase's outline with numbered points. An invalid outline is drawn too, to help the user correct it."""
    down = {"autorange": "reversed", "scaleanchor": "x"}
    figure = chart("x (m)", "y (m)", height=330, showlegend=False, yaxis=down)
    figure.add_traces([_lines([_outline(phase) - _origin(phase)], line=_STEEL)])
    figure.add(
        "scatter",
        x=[point.x_m for point in phase.outline],
        y=[point.y_m for point in phase.outline],
        text=[str(number) for number in range(1, len(phase.outline) + 1)],
        mode="markers+text",
        marker={"size": 20, "color": BLUE},
        textfont={"color": "white"},
        hovertemplate="x %{x}, y %{y}<extra></extra>",
    )
    if suspension:
        string = _string(suspension, 1j * suspension.drop_m)
        figure.add_traces([_lines([string], line=_DISCS)])
        figure.add("scatter", x=[0], y=[suspension.drop_m], marker={"size": 12, "color": RED}, name="Conductor")
    return figure


def _add_scenery(figure: Chart, panel: _Panel, result: SurgeResult, existing: SurgeResult | None) -> None:
    """Draw what does not move: the steel, the swing envelopes and the existing line. The legend names each once."""
    axes = {"xref": panel.axes.get("xaxis", "x"), "yref": panel.axes.get("yaxis", "y")}
    in_legend = not panel.axes
    add_outline(figure, _points([_outline(phase.phase) for phase in panel.phases]), _STEEL, **axes)
    fans = [_envelope(phase, result.swing_deg) for phase in panel.phases if phase.swings]
    if fans and any(result.swing_deg):
        left, right = result.swing_deg
        name = f"Swing in this weather, {abs(left):.0f}° left to {right:.0f}° right"
        fill = translucent(BLUE, 0.2)
        add_outline(figure, _points(fans), {"width": 0}, name, fillcolor=fill, showlegend=in_legend, **axes)
    if existing:
        existing_phases = [existing.operation.insulation.suspensions[phase.name] for phase in panel.phases]
        shapes = [
            shape
            for phase in existing_phases
            for shape in (_outline(phase.phase), _envelope(phase, existing.swing_deg))
        ]
        dashed = {"color": GREY, "width": 1.5, "dash": "dash"}
        add_outline(figure, _points(shapes), dashed, "Existing line", showlegend=in_legend, **axes)


def _phase_names(panel: _Panel) -> Trace:
    """Return the trace that names the phases. Its blank points hold the axes still while the strings swing."""
    prefix = "Phase " if panel.axes else ""
    names = [f"<b>{prefix}{phase.name}</b>" for phase in panel.phases]
    origins = np.array([_origin(phase.phase) for phase in panel.phases])
    extremes_deg = np.array([_ANGLES_DEG[0], 0, _ANGLES_DEG[-1]], dtype=float)
    reach = np.concatenate([_origin(phase.phase) + phase.conductor(extremes_deg) for phase in panel.phases])
    texts = names + [""] * len(reach)
    return _lines([np.append(origins, reach)], mode="text", text=texts, textposition="top right")


def _add_other_circuit(figure: Chart, phases: list[Suspension]) -> None:
    """Draw the second circuit faintly as a mirror image, with the tower body between the circuits."""
    outlines = [_outline(phase.phase) for phase in phases]
    strings = [_origin(phase.phase) + _string(phase, 1j * phase.drop_m) for phase in phases]
    bodies = [
        np.append(outline, -outline[::-1].conj())
        for outline, phase in zip(outlines, phases, strict=True)
        if not phase.phase.is_window and outline.real.min() >= 0
    ]
    if bodies:
        add_outline(figure, _points(bodies), {"width": 0}, fillcolor=translucent(GREY, 0.15))
    mirrored = [-shape.conj() for shape in outlines + strings]
    add_outline(figure, _points(mirrored), {"color": translucent(GREY, 0.55), "width": 2})


def _gaps_by_class(panel: _Panel, result: SurgeResult) -> dict[int, list[int]]:
    """Return the indices of the panel's gaps in each class of `_GAP_CLASSES`, leaving out empty classes."""
    shares = np.concatenate([result.risks.shares[phase.name] for phase in panel.phases])
    classes = sum(shares <= least for least, _, _ in _GAP_CLASSES)
    return {gap_class: np.flatnonzero(classes == gap_class).tolist() for gap_class in np.unique(classes).tolist()}


def _moving(panel: _Panel, result: SurgeResult) -> list[Trace]:
    """Return the styles of the traces that move with the swing, in the order of `_poses` and without coordinates."""
    hovers = []
    for phase in panel.phases:
        for label, share, risk in zip(
            phase.labels, result.risks.shares[phase.name], result.risks.gaps[phase.name], strict=True
        ):
            meaning = f"{100 * share:.1f} % of the risk, {formatting.probability(risk)} per operation"
            hovers.append(
                f"Phase {phase.name}, "
                f"{for_chart(label)}<br>{meaning if risk else 'The EPRI curve uses only the shortest gap'}"
            )
    traces = [_lines([], line=_DISCS | {"width": panel.text_size - 2})]
    for gap_class, gaps in _gaps_by_class(panel, result).items():
        _, name, line = _GAP_CLASSES[gap_class]
        hover = [hovers[gap] for gap in gaps for _ in range(_GAP_POINTS + 1)]
        traces.append(_lines([], line=line, name=name, showlegend=not panel.axes, hovertext=hover, hoverinfo="text"))
    traces.append(_lines([], fill="toself", fillcolor=BLUE, line={"color": BLUE, "width": 5}))
    if panel.has_lengths:
        traces.append(_lines([], mode="text", textfont={"size": panel.text_size}))
    return [trace | panel.axes for trace in traces]


def _poses(panel: _Panel, result: SurgeResult, angles_deg: Array) -> list[list[Trace]]:
    """Return, for each swing angle, the coordinates of the strings, the gaps by class, the conductors and labels."""
    strings = []
    conductors = []
    gaps = []
    gaps_m = []
    sides = []
    for phase in panel.phases:
        origin = _origin(phase.phase)
        conductor = phase.conductor(angles_deg)
        steel = phase.nearest_steel(conductor)
        open_m = phase.gaps_m(angles_deg).clip(0)
        edge = steel + (conductor - steel) * open_m / (open_m + phase.radius_m + 1e-9)
        strings.append(origin + np.array([_string(phase, position) for position in conductor]))
        conductors.append(origin + conductor[:, None] + phase.radius_m * _CIRCLE)
        gaps += list(origin + np.linspace(edge, steel, _GAP_POINTS, axis=-1))
        gaps_m += list(open_m)
        sides += [[_beside(gap, is_left=phase.phase.x_m < 0) for gap in row] for row in (steel - conductor).tolist()]

    places = np.stack([0.4 * gap[:, 0] + 0.6 * gap[:, -1] for gap in gaps], axis=1)
    labels = [
        place
        | {"text": [f"  {gap_m:.2f}  " if gap_m else "<b>contact</b>" for gap_m in lengths_m], "textposition": beside}
        for place, lengths_m, beside in zip(
            _by_angle([places]), np.transpose(gaps_m).tolist(), zip(*sides, strict=True), strict=True
        )
    ]
    classes = (_by_angle([gaps[gap] for gap in gap_class]) for gap_class in _gaps_by_class(panel, result).values())
    traces = [_by_angle(strings), *classes, _by_angle(conductors)]
    if panel.has_lengths:
        traces.append(labels)
    return [list(pose) for pose in zip(*traces, strict=True)]


def _by_angle(shapes: Sequence[Points]) -> list[Trace]:
    """Return one trace's coordinates per swing angle. Each shape has a row per angle, and NaN separates shapes."""
    gap = np.full((len(shapes[0]), 1), complex(np.nan, np.nan))
    points = np.hstack([part for shape in shapes for part in (shape, gap)][:-1]).round(3)
    return [{"x": x, "y": y} for x, y in zip(points.real.tolist(), points.imag.tolist(), strict=True)]


def _beside(gap: complex, *, is_left: bool) -> str:
    """Return the text position that keeps a gap's label off its line. `gap` points from conductor to steel."""
    if abs(gap.imag) < 0.45 * abs(gap.real):
        return "top center"
    if abs(gap.real) < 0.45 * abs(gap.imag):
        return "middle left" if is_left else "middle right"
    return "bottom left" if gap.real * gap.imag > 0 else "bottom right"


def _angles(result: SurgeResult) -> list[float]:
    """Return the slider's angles: regular steps and the largest swings, or only 0 if no string swings."""
    if not any(phase.swings for phase in result.operation.insulation.suspensions.values()):
        return [0]
    return sorted({*_ANGLES_DEG, *(round(angle_deg) for angle_deg in result.swing_deg)})


def _slider(angles_deg: list[float], poses: list[list[Trace]], traces: list[int]) -> dict[str, Any]:
    """Return a Plotly slider whose steps move the traces with these indices to the pose of each angle."""
    steps = [
        {
            "label": f"{angle_deg:g}°",
            "method": "restyle",
            "args": [{key: [trace.get(key) for trace in pose] for key in pose[-1]}, traces],
        }
        for angle_deg, pose in zip(angles_deg, poses, strict=True)
    ]
    return {
        "steps": steps,
        "active": angles_deg.index(0),
        "currentvalue": {"prefix": "Swing the strings: ", "font": {"size": 12}, "offset": 2},
        "pad": {"t": 22, "b": 0},
        "font": {"size": 10},
        "ticklen": 0,
        "minorticklen": 0,
        "bgcolor": SKY,
        "activebgcolor": BLUE,
        "borderwidth": 0,
    }


def _origin(phase: Phase) -> complex:
    """Return the point from which the phase's string hangs, as x + iy."""
    return complex(phase.x_m, phase.y_m)


def _outline(phase: Phase) -> Points:
    """Return the points of a phase's outline in the tower's coordinates, closed if it is a window."""
    points = phase.outline
    if phase.is_window:
        points += phase.outline[:1]
    return _origin(phase) + np.array([complex(point.x_m, point.y_m) for point in points], dtype=complex)


def _string(phase: Suspension, conductor: complex) -> Points:
    """Return the points of an I or V string that holds the conductor at this position, relative to its origin."""
    if phase.swings:
        return np.array([0, conductor], complex)
    return np.array([-phase.half_width_m, conductor, phase.half_width_m], complex)


def _envelope(phase: Suspension, swing_deg: tuple[float, float]) -> Points:
    """Return the outline of the area that the string sweeps between two swing angles."""
    arc = phase.conductor(np.linspace(*swing_deg, 20))
    return _origin(phase.phase) + np.concatenate([[-phase.half_width_m], arc, [phase.half_width_m]])


def _lines(shapes: Iterable[Points], **style: Any) -> Trace:
    """Return one line trace that draws all these shapes."""
    return {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False} | _coordinates(shapes) | style


def _coordinates(shapes: Iterable[Points]) -> Trace:
    """Return the x and y values that draw several shapes in one trace."""
    rows = [shape[None] for shape in shapes]
    return _by_angle(rows)[0] if rows else {"x": [], "y": []}


def _points(shapes: Iterable[Points]) -> Array:
    """Return the (x, y) points of several shapes, with a row of NaN between the shapes."""
    coordinates = _coordinates(shapes)
    return np.column_stack([coordinates["x"], coordinates["y"]])
