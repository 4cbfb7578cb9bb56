"""The profile of a section, drawn as a line designer would."""

from collections import Counter
from typing import Any

import numpy as np

from analysis.arrays import Array, Mask
from analysis.sag.state import Profile, State
from analysis.sag.terrain import Terrain
from linerisk.charts import sag_survey
from linerisk.charts.figure import Chart, Trace
from linerisk.charts.sag_traces import EARTH, GAP, labels, polyline
from linerisk.charts.template import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, add_outline, chart, translucent
from linerisk.output.escaping import for_chart

_PEAK_M = 4.0  # How far a tower's symbol rises above its crossarm.
_SPANS_BESIDE = 20  # Drawn either side of the view, to pan to. A whole line would be slow, and a blur.
# One leg of a lattice with its bracing: shares of the half-width, and of the height to the crossarm.
_LEG = np.array([(-1, 0), (0.79, 0.3), (-0.6, 0.57), (0.44, 0.8), (-0.3, 1), (-1, 0), GAP])
_LATTICE = np.vstack([_LEG, _LEG * (-1, 1)])


def drawing(
    state: State,
    behind: State,
    spans: range,
    existing: State | None = None,
    height: int = 360,
    *,
    marked: int | None = None,
) -> Chart:
    """Draw the profile of `state` with its clearances, and of `behind` in a lighter line.

    The view opens on `spans`. The existing line, if given, is dashed. The clearance is written out for the span
    `marked`, or else for the span in view that has the smallest margin.
    """
    terrain = state.stringing.terrain
    first_m, last_m = terrain.tower_distance_m[[spans.start, spans.stop]]
    low_m, high_m = _levels_in_view(state, first_m, last_m)
    drawn = range(max(spans.start - _SPANS_BESIDE, 0), min(spans.stop + _SPANS_BESIDE, len(terrain.span_m)))
    towers = range(drawn.start, drawn.stop + 1)
    profile = state.profile(drawn)
    reach_m = terrain.tower_distance_m[drawn.start], terrain.tower_distance_m[drawn.stop]
    figure = chart("Distance (m)", "Elevation (m)", height=height, hovermode="closest", hoverdistance=40)
    _add_towers(figure, state, towers, last_m - first_m)
    traces = [
        *_ground(terrain, reach_m, min(low_m, terrain.ground_level_m.min() - 1)),
        *_obstacles(terrain, reach_m, last_m - first_m),
        _tower_names(state, towers, last_m - first_m),
        *_existing_line(existing, reach_m),
        _conductor(behind.profile(drawn), behind.name, {"color": SKY, "width": 1.3}),
        *sag_survey.traces(terrain, spans, low_m),
        *_conductors(state, drawn),
        *_violations(state, profile),
        *_uplift(state, towers, state.is_lifted | behind.is_lifted | state.stringing.held),
    ]
    if marked is not None and marked in spans and state.is_checked[marked]:
        traces.append(_dimension(state, marked))
    elif checked := [span for span in spans if state.is_checked[span]]:
        traces.append(_dimension(state, min(checked, key=lambda span: state.clearances.margin_m[span])))
    margin_m = (last_m - first_m) / 45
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


def _ground(terrain: Terrain, reach_m: tuple[float, float], floor_m: float) -> list[Trace]:
    """Return the traces of the hatched ground and of the required clearance, within the distances `reach_m`."""
    outline, envelope = (
        points[(points[:, 0] >= reach_m[0]) & (points[:, 0] <= reach_m[1])]
        for points in (np.column_stack([terrain.ground_distance_m, terrain.ground_level_m]), terrain.envelope())
    )
    span = (np.searchsorted(terrain.tower_distance_m, envelope[:, 0]) - 1).clip(0, len(terrain.span_m) - 1)
    is_entered = terrain.is_checked
    if terrain.surveyed:
        is_entered = is_entered & ~terrain.surveyed.has_points
    envelope[~is_entered[span], 1] = np.nan
    # Ground that is only interpolated between towers or sparse points is dotted.
    edge = {"width": 1.8} if is_entered.all() else {"width": 1, "dash": "dot"}
    body = np.vstack([outline, [(outline[-1, 0], floor_m), (outline[0, 0], floor_m)]])
    hatching = {
        "shape": "/",
        "size": 7,
        "solidity": 0.12,
        "fgcolor": translucent(EARTH, 0.4),
        "bgcolor": translucent(EARTH, 0.16),
    }
    return [
        polyline(body, {"color": EARTH, **edge}, fill="toself", fillpattern=hatching),
        polyline(
            envelope,
            {"color": ORANGE, "width": 1.3, "dash": "4px,3px"},
            "Required clearance" if is_entered.any() else "",
        ),
    ]


def _obstacles(terrain: Terrain, reach_m: tuple[float, float], view_m: float) -> list[Trace]:
    """Return the outlines and labels of the obstacles within the distances `reach_m`."""
    within = {
        row: item
        for row, item in enumerate(terrain.obstacles)
        if reach_m[0] - item.width_m <= item.distance_m <= reach_m[1] + item.width_m
    }
    if not within:
        return []
    outlines = []
    feet = []
    for row, obstacle in within.items():
        pieces = terrain.outline.where(np.flatnonzero(terrain.outline.obstacle == row))
        distance_m = np.append(pieces.start_m, pieces.end_m[-1])
        top_m = np.append(pieces.start_level_m, pieces.level_m(pieces.end_m)[-1])
        foot_m = terrain.ground_at(distance_m) - (0.7 if obstacle.kind == "road" else 0)
        top = np.column_stack([distance_m, top_m])
        foot = np.column_stack([distance_m, foot_m])
        outlines += [*top, *foot[::-1], top[0], GAP]
        feet.append((obstacle.distance_m, foot_m.min() - 0.5))
    names = [terrain.surface_name(row) for row in within]
    details = [
        f"{for_chart(name)}<br>{item.height_m:g} m high, {item.clearance_m:g} m of clearance required"
        for name, item in zip(names, within.values(), strict=True)
    ]
    return [
        polyline(outlines, {"color": PURPLE, "width": 1.5}, fill="toself", fillcolor=translucent(PURPLE, 0.5)),
        labels(feet, names, details, "bottom center", view_m),
    ]


def _add_towers(figure: Chart, state: State, drawn: range, view_m: float) -> None:
    """Draw the lattices and the insulator strings of the `drawn` towers."""
    terrain = state.stringing.terrain
    half_width_m = view_m / 130
    arm_m = _crossarm_m(state)[drawn]
    towers = terrain.towers[drawn.start : drawn.stop]
    lattices = []
    strings = []
    for tower, level_m, (clamp_x, _, clamp_z) in zip(towers, arm_m, state.clamps_m[drawn], strict=True):
        foot = (tower.distance_m, tower.ground_m)
        top = (tower.distance_m, level_m + _PEAK_M)
        left, right = ((tower.distance_m + side * 0.3 * half_width_m, level_m) for side in (-1, 1))
        lattices += [*(foot + _LATTICE * (half_width_m, level_m - tower.ground_m)), left, top, right, left, GAP]
        strings += [(tower.distance_m, level_m), (clamp_x, clamp_z), GAP]
    add_outline(figure, lattices, {"color": GREY, "width": 1})
    add_outline(figure, strings, {"color": GREEN, "width": 3})


def _tower_names(state: State, drawn: range, view_m: float) -> Trace:
    """Return the trace that names the `drawn` towers, and shows their swing and their load on hover."""
    terrain = state.stringing.terrain
    towers = terrain.towers[drawn.start : drawn.stop]
    tops = list(zip(terrain.tower_distance_m[drawn], _crossarm_m(state)[drawn] + _PEAK_M, strict=True))
    details = [
        f"{'Fixed attachment point' if np.isnan(angle_deg) else f'String swing {angle_deg:.1f}°'}<br>"
        f"Attachment height {tower.attachment_m:g} m<br>Vertical load {-load_n / 1e3:.2f} kN"
        for tower, angle_deg, load_n in zip(
            towers, state.string_angle_deg()[drawn], state.phase_load_n[drawn, 2], strict=True
        )
    ]
    names = [terrain.tower_name(tower) for tower in drawn]
    details = [f"{for_chart(name)}<br>{detail}" for name, detail in zip(names, details, strict=True)]
    return labels(tops, _without_shared_word(names), details, "top center", view_m)


def _without_shared_word(names: list[str]) -> list[str]:
    """Return the names without a first word that most of them share, such as "Tower" in "Tower 12"."""
    word, count = Counter(name.partition(" ")[0] for name in names).most_common(1)[0]
    if 2 * count <= len(names):
        return names
    return [name.removeprefix(f"{word} ") for name in names]


def _with_gaps(profile: Profile, *columns: Array) -> Array:
    """Return the columns side by side, with a row of NaN that breaks the line where a span is missing."""
    breaks = np.flatnonzero(np.diff(profile.span) > 1) + 1
    return np.insert(np.column_stack(columns), breaks, np.nan, axis=0)


def _conductor(profile: Profile, name: str, line: dict[str, Any]) -> Trace:
    """Return the trace of the conductor along a profile."""
    return polyline(_with_gaps(profile, profile.distance_m, profile.level_m), line, name)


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


def _conductors(state: State, drawn: range) -> list[Trace]:
    """Return the conductor's traces, which show the clearance or the sag on hover. Unchecked spans are dotted."""
    checked = [span for span in drawn if state.is_checked[span]]
    unchecked = [span for span in drawn if state.shape.intact[span] and not state.is_checked[span]]
    style = {"color": BLUE, "width": 2.4}
    traces = []
    if checked:
        profile = state.profile(checked)
        clearances = profile.clearance_m, profile.required_m
        subject = "Clearance"
        if state.stringing.terrain.surveyed:
            clearances = state.clearances.clearance_m[profile.span], state.clearances.required_m[profile.span]
            subject = "Minimum clearance of the span"
        heading = f"<b>{subject} %{{customdata[2]:.2f}} m</b>, %{{customdata[3]:.2f}} m required"
        traces.append(_conductor(profile, state.name, style) | _hover(state, profile, heading, *clearances))
    if unchecked:
        profile = state.profile(unchecked)
        trace = _conductor(profile, state.name, style)
        if state.is_checked.any():
            trace = _conductor(profile, "Not checked", style | {"dash": "dot"})
        traces.append(trace | _hover(state, profile, "<b>Clearance is not checked</b>"))
    return traces


def _hover(state: State, profile: Profile, heading: str, *values: Array) -> Trace:
    """Return the trace options that show a heading, the span and its sag. `values` start at customdata[2]."""
    figures = profile.span.astype(float) + 1, state.sag_m[profile.span], *values
    place = "At %{x:.0f} m in span %{customdata[0]}, which sags %{customdata[1]:.2f} m"
    template = f"{heading}<br>{place}<extra></extra>"
    return {"customdata": _with_gaps(profile, *figures), "hovertemplate": template, "hoverinfo": None}


def _violations(state: State, profile: Profile) -> list[Trace]:
    """Return the traces that mark in red where the conductor is below its required clearance."""
    traces = []
    least = state.clearances
    if len(violated := np.intersect1d(np.flatnonzero(state.is_violated), profile.span)):
        level_m = np.where(profile.clearance_m < profile.required_m, profile.level_m, np.nan)
        worst = np.column_stack([least.distance_m, least.conductor_level_m])[violated]
        traces += [
            polyline(_with_gaps(profile, profile.distance_m, level_m), {"color": RED, "width": 4}),
            polyline(
                worst, {}, "Clearance violation", mode="markers", marker={"color": RED, "symbol": "x", "size": 11}
            ),
        ]
    return traces


def _uplift(state: State, drawn: range, lifted: Mask) -> list[Trace]:
    """Return the trace that marks the `drawn` towers with uplift, if there are any."""
    clamps_m = state.clamps_m[drawn][lifted[drawn]]
    marker = {"color": RED, "symbol": "triangle-up", "size": 11}
    return [polyline(clamps_m[:, ::2], {}, "Uplift", mode="markers", marker=marker)] if len(clamps_m) else []


def _dimension(state: State, span: int) -> Trace:
    """Return a dimension line that shows the clearance at the span's point of smallest margin."""
    least = state.clearances
    distance_m = least.distance_m[span]
    level_m = least.conductor_level_m[span]
    clearance_m = least.clearance_m[span]
    colour = RED if least.margin_m[span] < 0 else GREEN
    return polyline(
        [(distance_m, level_m - share * clearance_m) for share in (0, 1)],
        {"color": colour, "width": 1.5},
        mode="lines+markers+text",
        marker={"symbol": ["arrow-up", "arrow-down"], "size": 8, "color": colour},
        text=["", f"<b>{clearance_m:.2f} m</b> in span {span + 1}"],
        textposition="bottom center",
        textfont={"color": colour, "size": 12},
    )
