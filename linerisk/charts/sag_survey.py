"""The points of a survey and the conductor that was fitted to them, as they are drawn on the profile."""

import numpy as np

from analysis.sag.terrain import GROUND, Terrain
from analysis.survey.as_built import AsBuilt
from analysis.survey.points import Kind
from linerisk.charts.figure import Trace
from linerisk.charts.sag_traces import EARTH, labels, polyline
from linerisk.charts.template import GREEN, GREY, ORANGE, PURPLE

_INK = "#222222"
_SPANS_BESIDE = 3  # A point cloud has hundreds of points in each span, so few spans are drawn outside the view.
_POINTS_A_SPAN = 25
_STYLES = {
    Kind.GROUND: ("Ground", EARTH),
    Kind.VEGETATION: ("Vegetation", GREEN),
    Kind.BUILDING: ("Building", PURPLE),
    Kind.ROAD: ("Road", GREY),
    Kind.CONDUCTOR: ("Conductor points", _INK),
}


def traces(terrain: Terrain, in_view: range, floor_m: float) -> list[Trace]:
    """Return the survey's traces around the spans in view, with each span's residual written above `floor_m`."""
    if terrain.surveyed is None:
        return []
    found = terrain.surveyed.as_built
    first_m = terrain.tower_distance_m[max(in_view.start - _SPANS_BESIDE, 0)]
    last_m = terrain.tower_distance_m[min(in_view.stop + _SPANS_BESIDE, len(terrain.span_m))]
    is_drawn = (found.distance_m >= first_m) & (found.distance_m <= last_m)
    result = []
    for kind, (name, colour) in _STYLES.items():
        if (own := is_drawn & (found.kind == kind)).any():
            points = np.column_stack([found.distance_m[own], found.level_m[own]]).round(2)
            result.append(polyline(points, {}, name, mode="markers", marker={"color": colour, "size": 3.5}))
    result += _required(terrain, first_m, last_m)
    spans = np.unique(found.span[is_drawn & (found.kind == Kind.CONDUCTOR)]).tolist()
    if spans:
        view_m = terrain.tower_distance_m[in_view.stop] - terrain.tower_distance_m[in_view.start]
        result += [_fitted_conductor(found, spans), _residuals(found, spans, floor_m, view_m)]
    return result


def _required(terrain: Terrain, first_m: float, last_m: float) -> list[Trace]:
    """Return a mark at the lowest level that the conductor may have over each surveyed point of a checked span."""
    surfaces = terrain.surfaces
    is_point = (surfaces.obstacle <= GROUND) & (surfaces.start_m == surfaces.end_m) & terrain.is_checked[surfaces.span]
    own = is_point & (surfaces.start_m >= first_m) & (surfaces.start_m <= last_m)
    if not own.any():
        return []
    points = np.column_stack([surfaces.start_m, surfaces.start_level_m + surfaces.required_m])[own].round(2)
    marker = {"symbol": "line-ew", "size": 5, "line": {"color": ORANGE, "width": 1.5}}
    return [polyline(points, {}, "Required clearance", mode="markers", marker=marker)]


def _fitted_conductor(found: AsBuilt, spans: list[int]) -> Trace:
    """Return the curve that was fitted in these spans, which is the conductor at the time of the survey."""
    fitted = np.array([span for span in spans if found.is_fitted[span]], dtype=np.intp)
    distance_m = np.linspace(found.tower_m[fitted], found.tower_m[fitted + 1], _POINTS_A_SPAN, axis=1)
    level_m = found.conductor_level_m(fitted.repeat(_POINTS_A_SPAN), distance_m.ravel()).reshape(distance_m.shape)
    points = np.pad(np.dstack([distance_m, level_m]), ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    return polyline(points, {"color": _INK, "width": 0.8}, "Fitted")


def _residuals(found: AsBuilt, spans: list[int], floor_m: float, view_m: float) -> Trace:
    """Return the residual of each span's fit, as a label under the middle of the span."""
    names = []
    details = []
    for span in spans:
        if found.is_fitted[span]:
            names.append(f"±{found.residual_m[span]:.2f} m")
            details.append(f"The fit of span {span + 1} has a residual of {found.residual_m[span]:.2f} m.")
        else:
            names.append("No fit")
            details.append(f"Span {span + 1} could not be fitted.")
    points = [((found.tower_m[span] + found.tower_m[span + 1]) / 2, floor_m) for span in spans]
    return labels(points, names, details, "top center", view_m)
