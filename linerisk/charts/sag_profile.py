"""The profile of a section, drawn as a line designer would."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from analysis.arrays import Array, Mask
from analysis.sag.state import Profile, State
from analysis.sag.terrain import Terrain
from linerisk.charts.figure import Chart, Trace
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, chart, translucent
from linerisk.output.escaping import for_chart

_EARTH = "#9a7b4f"
_PEAK_M = 4.0  # How far a tower's symbol rises above its crossarm.
_SPANS_BESIDE = 20  # Drawn either side of the view, to pan to. A whole line would be slow, and a blur.
_GAP = (np.nan, np.nan)
# One leg of a lattice with its bracing: shares of the half-width, and of the height to the crossarm.
_LEG = np.array([(-1, 0), (0.79, 0.3), (-0.6, 0.57), (0.44, 0.8), (-0.3, 1), (-1, 0), _GAP])
_LATTICE = np.vstack([_LEG, _LEG * (-1, 1)])


def drawing(state: State, behind: State, spans: range, existing: State | None = None, height: int = 360) -> Chart:
    """Draw the profile of `state` with its clearances, and of `behind` in a lighter line.

    The view opens on `spans`. The existing line, if given, is dashed.
    """
    terrain = state.stringing.terrain
    first_m, last_m = terrain.tower_distance_m[[spans.start, spans.stop]]
    low_m, high_m = _levels_in_view(state, first_m, last_m)
    drawn = range(max(spans.start - _SPANS_BESIDE, 0), min(spans.stop + _SPANS_BESIDE, len(terrain.span_m)))
    towers = range(drawn.start, drawn.stop + 1)
    profile = state.profile(drawn)
    reach_m = terrain.tower_distance_m[drawn.start], terrain.tower_distance_m[drawn.stop]
    traces = [
        *_ground(terrain, reach_m, min(low_m, terrain.ground_level_m.min() - 1)),
        *_obstacles(terrain, reach_m),
        *_towers(state, towers, half_width_m=(last_m - first_m) / 130),
        *_existing_line(existing, reach_m),
        _conductor(behind.profile(drawn), behind.name, {"color": SKY, "width": 1.3}),
        _conductor(profile, state.name, {"color": BLUE, "width": 2.4}) | _clearance_hover(state, profile),
        *_violations(state, profile),
        *_uplift(state, towers, state.is_lifted | behind.is_lifted | state.stringing.held),
    ]
    if checked := [span for span in spans if state.is_checked[span]]:
        traces.append(_dimension(state, min(checked, key=lambda span: state.clearances.margin_m[span])))
    margin_m = (last_m - first_m) / 45
    figure = chart("Distance (m)", "Elevation (m)", height=height, hovermode="closest", hoverdistance=40)
    figure.update_x_axis(range=[first_m - margin_m, last_m + margin_m], tickformat="d", showgrid=True)
    figure.update_y_axis(range=[low_m, high_m])
    return figure.add_traces(traces)


def _levels_in_view(state: State, first_m: float, last_m: float) -> tuple[float, float]:
    """Return the range of the elevation axis that shows the ground and towers between two distances."""
    terrain = state.stringing.terrain
    ground_m = terrain.ground_level_m[(terrain.ground_distance_m >= first_m) & (terrain.ground_distance_m <= last_m)]
    in_view = (terrain.tower_distance_m >= first_m) & (terrain.tower_distance_m <= last_m)
    low_m = ground_m.min()
    high_m = _crossarm_m(state)[in_view].max() + _PEAK_M
    return low_m - 0.12 * (high_m - low_m), high_m + 0.1 * (high_m - low_m)


def _crossarm_m(state: State) -> Array:
    """Return the elevation of each tower's cross-arm."""
    return state.stringing.supports.clamps_m[:, 2] + state.stringing.supports.string_length_m


def _line(points: Iterable[Any], line: dict[str, Any], name: str = "", **options: Any) -> Trace:
    """Return a line trace through (x, y) points. It appears in the legend only if it has a name."""
    x, y = np.array(points, dtype=float).reshape(-1, 2).T
    trace = {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}
    return trace | {"name": name, "showlegend": bool(name)} | options


def _labels(points: Iterable[Any], names: list[str], details: list[str], position: str) -> Trace:
    """Return a trace that writes a name at each point, and shows its details on hover."""
    hover = {"hovertext": details, "hovertemplate": "%{text}<br>%{hovertext}<extra></extra>", "hoverinfo": None}
    return _line(points, {}, mode="text", text=names, textposition=position, textfont={"size": 11}) | hover


def _ground(terrain: Terrain, reach_m: tuple[float, float], floor_m: float) -> list[Trace]:
    """Return the traces of the hatched ground and of the required clearance, within the distances `reach_m`."""
    outline, envelope = (
        points[(points[:, 0] >= reach_m[0]) & (points[:, 0] <= reach_m[1])]
        for points in (np.column_stack([terrain.ground_distance_m, terrain.ground_level_m]), terrain.envelope())
    )
    body = np.vstack([outline, [(outline[-1, 0], floor_m), (outline[0, 0], floor_m)]])
    hatching = {
        "shape": "/",
        "size": 7,
        "solidity": 0.12,
        "fgcolor": translucent(_EARTH, 0.4),
        "bgcolor": translucent(_EARTH, 0.16),
    }
    return [
        _line(body, {"width": 0}, fill="toself", fillpattern=hatching),
        _line(outline, {"color": _EARTH, "width": 1.8}),
        _line(envelope, {"color": ORANGE, "width": 1.3, "dash": "4px,3px"}, "Required clearance"),
    ]


def _obstacles(terrain: Terrain, reach_m: tuple[float, float]) -> list[Trace]:
    """Return the outlines and labels of the obstacles within the distances `reach_m`."""
    within = {
        row: item
        for row, item in enumerate(terrain.obstacles)
        if reach_m[0] - item.width_m <= item.distance_m <= reach_m[1] + item.width_m
    }
    if not within:
        return []
    outlines = []
    labels = []
    for row, obstacle in within.items():
        pieces = terrain.surfaces.where(np.flatnonzero(terrain.surfaces.obstacle == row))
        distance_m = np.append(pieces.start_m, pieces.end_m[-1])
        top_m = np.append(pieces.start_level_m, pieces.level_m(pieces.end_m)[-1])
        foot_m = terrain.ground_at(distance_m) - (0.7 if obstacle.kind == "road" else 0)
        top = np.column_stack([distance_m, top_m])
        foot = np.column_stack([distance_m, foot_m])
        outlines += [*top, *foot[::-1], top[0], _GAP]
        labels.append((obstacle.distance_m, foot_m.min() - 0.5))
    names = [for_chart(terrain.surface_name(row)) for row in within]
    details = [f"{item.height_m:g} m high, {item.clearance_m:g} m of clearance required" for item in within.values()]
    return [
        _line(outlines, {"color": PURPLE, "width": 1.5}, fill="toself", fillcolor=translucent(PURPLE, 0.5)),
        _labels(labels, names, details, "bottom center"),
    ]


def _towers(state: State, drawn: range, half_width_m: float) -> list[Trace]:
    """Return the traces of the `drawn` towers: their lattices, strings and names."""
    terrain = state.stringing.terrain
    arm_m = _crossarm_m(state)[drawn]
    towers = terrain.towers[drawn.start : drawn.stop]
    lattices = []
    strings = []
    tops = []
    for tower, level_m, (clamp_x, _, clamp_z) in zip(towers, arm_m, state.clamps_m[drawn], strict=True):
        foot = (tower.distance_m, tower.ground_m)
        top = (tower.distance_m, level_m + _PEAK_M)
        left, right = ((tower.distance_m + side * 0.3 * half_width_m, level_m) for side in (-1, 1))
        lattices += [*(foot + _LATTICE * (half_width_m, level_m - tower.ground_m)), left, top, right, left, _GAP]
        strings += [(tower.distance_m, level_m), (clamp_x, clamp_z), _GAP]
        tops.append(top)
    details = [
        f"{'Fixed attachment point' if np.isnan(angle_deg) else f'String swing {angle_deg:.1f}°'}<br>"
        f"Attachment height {tower.attachment_m:g} m<br>Vertical load {-load_n / 1e3:.2f} kN"
        for tower, angle_deg, load_n in zip(
            towers, state.string_angle_deg()[drawn], state.phase_load_n[drawn, 2], strict=True
        )
    ]
    names = [for_chart(terrain.tower_name(tower)) for tower in drawn]
    return [
        _line(lattices, {"color": GREY, "width": 1}),
        _line(strings, {"color": GREEN, "width": 3}),
        _labels(tops, names, details, "top center"),
    ]


def _with_gaps(profile: Profile, *columns: Array) -> Array:
    """Return the columns side by side, with a row of NaN that breaks the line where a span is missing."""
    breaks = np.flatnonzero(np.diff(profile.span) > 1) + 1
    return np.insert(np.column_stack(columns), breaks, np.nan, axis=0)


def _conductor(profile: Profile, name: str, line: dict[str, Any]) -> Trace:
    """Return the trace of the conductor along a profile."""
    return _line(_with_gaps(profile, profile.distance_m, profile.level_m), line, name)


def _existing_line(existing: State | None, reach_m: tuple[float, float]) -> list[Trace]:
    """Return the existing line's conductor within the distances `reach_m`. Its towers may stand elsewhere."""
    if existing is None:
        return []
    tower_m = existing.stringing.terrain.tower_distance_m
    spans = np.flatnonzero((tower_m[1:] > reach_m[0]) & (tower_m[:-1] < reach_m[1]))
    if not len(spans):
        return []
    dashed = {"color": GREY, "width": 1.5, "dash": "dash"}
    return [_conductor(existing.profile(range(spans[0], spans[-1] + 1)), "Existing line", dashed)]


def _clearance_hover(state: State, profile: Profile) -> Trace:
    """Return the trace options that show the clearance and sag when the pointer is over the conductor."""
    figures = profile.span.astype(float) + 1, profile.clearance_m, profile.required_m, state.sag_m[profile.span]
    template = (
        "<b>Clearance %{customdata[1]:.2f} m</b>, %{customdata[2]:.2f} m required<br>"
        "At %{x:.0f} m in span %{customdata[0]}, which sags %{customdata[3]:.2f} m<extra></extra>"
    )
    if not state.is_checked.any():
        template = "Span %{customdata[0]} sags %{customdata[3]:.2f} m. Its clearance is not checked.<extra></extra>"
    return {"customdata": _with_gaps(profile, *figures), "hovertemplate": template, "hoverinfo": None}


def _violations(state: State, profile: Profile) -> list[Trace]:
    """Return the traces that mark in red where the conductor is below its required clearance."""
    traces = []
    least = state.clearances
    if len(violated := np.intersect1d(np.flatnonzero(state.is_violated), profile.span)):
        level_m = np.where(profile.clearance_m < profile.required_m, profile.level_m, np.nan)
        worst = np.column_stack([least.distance_m, least.conductor_level_m])[violated]
        traces += [
            _line(_with_gaps(profile, profile.distance_m, level_m), {"color": RED, "width": 4}),
            _line(worst, {}, "Clearance violation", mode="markers", marker={"color": RED, "symbol": "x", "size": 11}),
        ]
    return traces


def _uplift(state: State, drawn: range, lifted: Mask) -> list[Trace]:
    """Return the trace that marks the `drawn` towers with uplift, if there are any."""
    clamps_m = state.clamps_m[drawn][lifted[drawn]]
    marker = {"color": RED, "symbol": "triangle-up", "size": 11}
    return [_line(clamps_m[:, ::2], {}, "Uplift", mode="markers", marker=marker)] if len(clamps_m) else []


def _dimension(state: State, span: int) -> Trace:
    """Return a dimension line that shows the clearance at the span's point of smallest margin."""
    least = state.clearances
    distance_m = least.distance_m[span]
    level_m = least.conductor_level_m[span]
    clearance_m = least.clearance_m[span]
    colour = RED if least.margin_m[span] < 0 else GREEN
    return _line(
        [(distance_m, level_m - share * clearance_m) for share in (0, 1)],
        {"color": colour, "width": 1.5},
        mode="lines+markers+text",
        marker={"symbol": ["arrow-up", "arrow-down"], "size": 8, "color": colour},
        text=["", f"<b>{clearance_m:.2f} m</b>"],
        textposition="bottom center",
        textfont={"color": colour, "size": 12},
    )
