"""The point of each span that has the smallest margin over its required clearance."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Indices
from analysis.sag.equilibrium import Shape
from analysis.sag.terrain import Surfaces

_AT_ONCE = 50_000  # The batch size, in pieces times states. Each needs about 400 bytes of working memory.


@dataclass(frozen=True, eq=False)
class Clearances:
    """The point with the smallest clearance margin in each span. Arrays run over states and then spans."""

    distance_m: Array
    conductor_level_m: Array
    clearance_m: Array
    required_m: Array
    obstacle: Indices

    @property
    def margin_m(self) -> Array:
        """The clearance minus the required clearance, which is negative for a violation."""
        return self.clearance_m - self.required_m


def conductor_level_m(shape: Shape, span: Indices, distance_m: Array) -> Array:
    """Return the conductor's elevation at these distances along the line, each within the given span.

    Beyond an attachment point that has swung into the span, the elevation is that of the attachment point.
    """
    spans = shape.spans.of_spans(span)
    first_m = shape.clamps_m[:, span]
    reach_m = (distance_m - first_m[..., 0]).clip(0, shape.clamps_m[:, span + 1, 0] - first_m[..., 0])
    level_m: Array = first_m[..., 2] + spans.offset_m(spans.along_at_distance(reach_m))[..., 2]
    return level_m


def least_clearances(shape: Shape, surfaces: Surfaces) -> Clearances:
    """Return the point of each span, in each state, with the smallest margin over the ground and obstacles."""
    all_pieces = np.arange(len(surfaces.span))
    batches = np.array_split(all_pieces, 1 + len(all_pieces) * len(shape.clamps_m) // _AT_ONCE)
    distance_m, level_m = np.concatenate([_closest(shape, surfaces.where(batch)) for batch in batches], axis=-1)
    clearance_m = level_m - surfaces.level_m(distance_m)
    by_span_and_margin = np.lexsort((clearance_m - surfaces.required_m, np.broadcast_to(surfaces.span, level_m.shape)))
    pieces = np.bincount(surfaces.span)
    tightest = by_span_and_margin[:, pieces.cumsum() - pieces]
    distance_m, level_m, clearance_m = (
        np.take_along_axis(values, tightest, 1) for values in (distance_m, level_m, clearance_m)
    )
    return Clearances(distance_m, level_m, clearance_m, surfaces.required_m[tightest], surfaces.obstacle[tightest])


def _closest(shape: Shape, surfaces: Surfaces) -> tuple[Array, Array]:
    """Return the distance and elevation at which the conductor is closest to each straight piece of surface.

    The result is exact: the conductor is closest where it is parallel to the piece, or else at the nearer end.
    """
    spans = shape.spans.of_spans(surfaces.span)
    parallel_m = shape.clamps_m[:, surfaces.span, 0] + spans.offset_m(spans.along_at_slope(surfaces.slope))[..., 0]
    distance_m = parallel_m.clip(surfaces.start_m, surfaces.end_m)
    return distance_m, conductor_level_m(shape, surfaces.span, distance_m)
