"""The lowest conductor of one tension section is fitted to survey points by least squares.

The unknowns are each tower's attachment level and the section's curvature, which is the conductor's weight per metre
divided by its horizontal tension. For a given shape of the sag, the conductor's level is linear in both.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solveh_banded

from analysis.arrays import Array, Indices, Mask

SAME_WIRE_M = 0.5  # A point further above the curve belongs to a higher wire.
STACKED_PHASES_M = 2.5  # Phases that hang one above the other are at least this far apart.
WORST_RESIDUAL_M = 0.5
_STRAY_M = 1.5
_POINT_ERROR_M = 0.15
# These weak assumptions only keep the equations solvable where the points say nothing.
_LEVEL_ERROR_M = 10.0
USUAL_CURVATURE = 1 / 1500
_CURVATURE_ERROR = 1 / 200
LEAST_CURVATURE = 1 / 6000
_MOST_CURVATURE = 1 / 30
_WORST_CURVATURE_ERROR = 0.15
_WORST_SAG_ERROR_M = 1.0
_LOW_QUANTILE = 0.1
_QUANTILE_PASSES = 25
_LEAST_SQUARES_PASSES = 4
_FEWEST_POINTS = 2
_MANY_POINTS = 30
_STRETCHES = 20
_FOLLOWED_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Curve:
    """A conductor over consecutive spans, with the attachment level of each tower and one curvature in 1/m."""

    span_m: Array
    level_m: Array
    curvature: float

    def sag_m(self, span: Indices, share: Array) -> Array:
        """Return how far the catenary hangs below the chord, at these shares of these spans."""
        half = self.curvature * self.span_m[span] / 2
        rise_m = np.diff(self.level_m)[span]
        middle = np.arcsinh(self.curvature * rise_m / (2 * np.sinh(half)))
        above_start_m = 2 / self.curvature * np.sinh(half * share) * np.sinh(middle - half * (1 - share))
        sag_m: Array = share * rise_m - above_start_m
        return sag_m

    def at(self, span: Indices, share: Array) -> Array:
        """Return the conductor's level at these shares of these spans."""
        level_m: Array = (1 - share) * self.level_m[span] + share * self.level_m[span + 1] - self.sag_m(span, share)
        return level_m

    def derivatives(self, span: Indices, share: Array) -> tuple[Array, Indices]:
        """Return the three factors in each point's level, and the indices of the unknowns that they multiply."""
        values = np.column_stack([1 - share, share, -self.sag_m(span, share) / self.curvature])
        return values, np.column_stack([span, span + 1, np.full_like(span, len(self.level_m))])


@dataclass(frozen=True, eq=False)
class SectionFit:
    """The fitted curve of a tension section.

    `residual_m` is each span's root mean square residual, or NaN without points. `is_fitted` marks the spans that the
    curve explains, and `is_used` the points on which the curve rests. `covariance` is that of the unknowns.
    """

    curve: Curve
    residual_m: Array
    is_fitted: Mask
    is_used: Mask
    covariance: Array

    @property
    def knows_tension(self) -> bool:
        """Whether the points determine the tension. A short span has too little sag for that."""
        error = np.sqrt(self.covariance[-1, -1])
        return bool(self.curve.curvature > LEAST_CURVATURE and error <= _WORST_CURVATURE_ERROR * self.curve.curvature)

    def level_error_m(self, span: Indices, share: Array) -> Array:
        """Return the standard error of the fitted level at these shares of these spans."""
        values, columns = self.curve.derivatives(span, share)
        covariance = self.covariance[columns[:, :, None], columns[:, None, :]]
        error_m: Array = np.sqrt(np.einsum("pi,pij,pj->p", values, covariance, values).clip(0))
        return error_m


def fit_section(start: Curve, least_curvature: float, span: Indices, share: Array, level_m: Array) -> SectionFit:
    """Fit the lowest conductor to points that lie at a `share` of their `span`, with the given levels.

    `start` has rough attachment levels. Spans that the curve cannot explain are set aside, the worst first,
    so that their points do not bend the curve in the other spans.
    """
    spans = len(start.span_m)
    is_fitted = np.bincount(span, minlength=spans) >= _FEWEST_POINTS
    residual_m = np.full(spans, np.nan)
    while True:
        curve, normal, is_used = _lowest_curve(start, least_curvature, span, share, level_m, is_fitted[span])
        used = np.bincount(span[is_used], minlength=spans)
        misfit_m = level_m - curve.at(span, share)
        # Points below the curve count even if they were left out as strays, unless they are few.
        is_below = (misfit_m < -_STRAY_M) & is_fitted[span]
        is_counted = is_used | (is_below & (10 * np.bincount(span[is_below], minlength=spans) > used)[span])
        squares_m2 = np.bincount(span[is_counted], misfit_m[is_counted] ** 2, spans)
        rms_m = np.sqrt(squares_m2 / np.bincount(span[is_counted], minlength=spans).clip(1))
        is_unused = is_fitted & ((used < _FEWEST_POINTS) | _is_patchy(span, share, is_used, spans))
        if is_unused.any():
            all_squares_m2 = np.bincount(span, misfit_m**2, spans)
            rms_m[is_unused] = np.sqrt(all_squares_m2[is_unused] / np.bincount(span, minlength=spans)[is_unused])
        residual_m[is_fitted] = rms_m[is_fitted]
        badness = np.where(is_fitted & ((rms_m > WORST_RESIDUAL_M) | is_unused), rms_m + 1, 0)
        if not badness.any():
            break
        neighbours = np.pad(badness, 1)
        is_fitted &= ~((badness > 0) & (badness >= neighbours[:-2]) & (badness >= neighbours[2:]))
    covariance = np.asarray(np.linalg.inv(normal), dtype=float)
    found = SectionFit(curve, residual_m, is_fitted, is_used, covariance)
    sag_error_m = np.sqrt(covariance[-1, -1]) * start.span_m.max() ** 2 / 8
    if not found.knows_tension and sag_error_m > _WORST_SAG_ERROR_M:
        return replace(found, is_fitted=np.full(spans, False))
    return found


def _is_patchy(span: Indices, share: Array, is_used: Mask, spans: int) -> Mask:
    """Return whether each span has many points, of which the curve follows those of only a few stretches."""
    stretch = _STRETCHES * span + (_STRETCHES * share).astype(np.intp).clip(0, _STRETCHES - 1)
    surveyed = np.bincount(np.unique(stretch) // _STRETCHES, minlength=spans)
    followed = np.bincount(np.unique(stretch[is_used]) // _STRETCHES, minlength=spans)
    is_patchy: Mask = (np.bincount(span, minlength=spans) >= _MANY_POINTS) & (followed < _FOLLOWED_SHARE * surveyed)
    return is_patchy


def _lowest_curve(
    start: Curve, least_curvature: float, span: Indices, share: Array, level_m: Array, is_allowed: Mask
) -> tuple[Curve, Array, Mask]:
    """Return the curve through the lowest wire, its normal matrix, and which of the allowed points it rests on.

    A quantile regression first finds the lowest wire, whatever hangs above it and despite stray points below it.
    Least squares then fits the points near that wire.
    """
    curve = start
    weight = is_allowed.astype(float)
    for _ in range(_QUANTILE_PASSES):
        curve, normal = _weighted_fit(start, curve, least_curvature, span, share, level_m, weight)
        misfit_m = level_m - curve.at(span, share)
        side = np.where(misfit_m > 0, _LOW_QUANTILE / (1 - _LOW_QUANTILE), 1)
        weight = np.where(is_allowed, side * _POINT_ERROR_M / np.abs(misfit_m).clip(_POINT_ERROR_M), 0)
    for _ in range(_LEAST_SQUARES_PASSES):
        # A span that hangs a little above its neighbours still has its own lowest wire.
        lowest_m = np.full(len(start.span_m), np.inf)
        np.minimum.at(lowest_m, span, misfit_m.clip(0))
        highest_m = SAME_WIRE_M + np.where(lowest_m < STACKED_PHASES_M, lowest_m, 0)
        is_used = is_allowed & (misfit_m <= highest_m[span]) & (misfit_m >= -_STRAY_M)
        curve, normal = _weighted_fit(start, curve, least_curvature, span, share, level_m, is_used.astype(float))
        misfit_m = level_m - curve.at(span, share)
    return curve, normal, is_used


def _weighted_fit(
    start: Curve, shape: Curve, least_curvature: float, span: Indices, share: Array, level_m: Array, weight: Array
) -> tuple[Curve, Array]:
    """Return the weighted least squares curve whose sag has the form of `shape`, and its normal matrix."""
    assumed = np.append(start.level_m, start.curvature)
    assumed_weight = np.append(np.full(len(start.level_m), _LEVEL_ERROR_M), _CURVATURE_ERROR) ** -2.0
    values, columns = shape.derivatives(span, share)
    weighted = values * (weight / _POINT_ERROR_M**2)[:, None]
    normal = np.diag(assumed_weight)
    np.add.at(normal, (columns[:, :, None], columns[:, None, :]), weighted[:, :, None] * values[:, None, :])
    known = assumed_weight * assumed
    np.add.at(known, columns, weighted * level_m[:, None])
    # The levels form a tridiagonal system, which is solved for the points and for a unit of curvature.
    bands = np.array([np.append(0, np.diag(normal, 1)[:-1]), np.diag(normal)[:-1]])
    straight_m, per_curvature = solveh_banded(bands, np.column_stack([known[:-1], normal[:-1, -1]])).T
    curvature = (known[-1] - normal[-1, :-1] @ straight_m) / (normal[-1, -1] - normal[-1, :-1] @ per_curvature)
    curvature = float(np.clip(curvature, least_curvature, _MOST_CURVATURE))
    return Curve(start.span_m, straight_m - curvature * per_curvature, curvature), normal
