"""The line as it was built: its attachment levels, its sags, and the clearance at each surveyed point."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Array, Indices, Mask
from analysis.line.route import RoutePoint
from analysis.line.section import SectionTower
from analysis.line.survey import Survey
from analysis.survey import fit
from analysis.survey.corridor import Corridor, Placed
from analysis.survey.points import Kind, Points
from analysis.survey.thinning import BESIDE_PHASE_M, SPARSE, is_under_phases

_ATTACHMENTS_M = (2.0, 300.0)
_RIGHT_ABOVE_M = 1.0
_WORST_LEVEL_ERROR_M = 0.5
_COVERS_M = 10.0  # A ground point covers the span for this distance on either side.
_LONGEST_GAP_SHARE = 1 / 3


@dataclass(frozen=True, eq=False)
class AsBuilt:
    """What a survey shows of a line.

    Attributes
    ----------
    tower_m, attachment_level_m
        Each tower's distance along the line, and the level of its lowest attachment point. A tower that has no fitted
        span keeps its level from before the survey.
    foot_offset_m
        The surveyed ground level minus the listed one, at the towers that have a point near their foot.
    section, curvature, residual_m
        Each span's tension section, its curvature in 1/m, and the root mean square residual of its conductor points.
        A tension section that could not be fitted has the median curvature of the others.
    knows_tension
        Whether the points determine the tension of each span's tension section.
    is_fitted, is_covered, covered_share
        Whether the curve explains each span, whether the span has enough ground points, and the share of its length
        that lies within 10 m of one.
    span, distance_m, offset_m, level_m, kind
        The conductor points and the points under the phases, in order along the line.
    shortfall_m
        For a point under the phases, how far the conductor above it hangs below `curve`. Each phase and each side of a
        strain tower has its own level, which one curve cannot show.
    """

    tower_m: Array
    attachment_level_m: Array
    foot_offset_m: Array
    section: Indices
    curvature: Array
    residual_m: Array
    knows_tension: Mask
    is_fitted: Mask
    is_covered: Mask
    covered_share: Array
    span: Indices
    distance_m: Array
    offset_m: Array
    level_m: Array
    kind: Indices
    shortfall_m: Array

    @property
    def has_conductor(self) -> bool:
        """Whether the survey has points on the conductor, and not only on the ground."""
        return bool((self.kind == Kind.CONDUCTOR).any())

    @property
    def wire_points(self) -> Indices:
        """The number of conductor points in each span."""
        return np.bincount(self.span[self.kind == Kind.CONDUCTOR], minlength=len(self.section))

    def measured_clearance_m(self, span: int) -> float:
        """Return the least height of a conductor point above a ground point right below it, or inf without a pair."""
        wires = (self.span == span) & (self.kind == Kind.CONDUCTOR)
        ground = (self.span == span) & (self.kind == Kind.GROUND)
        apart_m = np.hypot(*(values[wires, None] - values[ground] for values in (self.distance_m, self.offset_m)))
        height_m = self.level_m[wires, None] - self.level_m[ground]
        return float(height_m[apart_m <= _RIGHT_ABOVE_M].min(initial=np.inf))

    def conductor_level_m(self, span: Indices, distance_m: Array) -> Array:
        """Return the level of the fitted conductor at these distances along the line, each within the given span."""
        return _level_m(self.tower_m, self.attachment_level_m, self.curvature, span, distance_m)


def of(survey: Survey) -> AsBuilt | None:
    """Return what the survey of a resolved line shows, or None if there is no survey or it has no towers."""
    if not survey.points or not 2 <= len(survey.basis.towers) == len(survey.basis.positions):
        return None
    if any(after.distance_m <= before.distance_m for before, after in pairwise(survey.basis.towers)):
        return None
    return _fitted(survey.points, survey.level_offset_m, survey.basis.towers, survey.basis.positions)


@lru_cache(maxsize=4)
def _fitted(
    packed: str, level_offset_m: float, towers: tuple[SectionTower, ...], positions: tuple[RoutePoint, ...]
) -> AsBuilt:
    """Place the stored points on the spans, and fit every tension section."""
    corridor = Corridor(positions)
    stored = Points.unpacked(packed)
    placed = corridor.place(Points(stored.position_deg, stored.level_m + level_offset_m, stored.kind))
    foot_m = np.array([tower.ground_m for tower in towers])
    with_foot, at_foot = corridor.at_tower_feet(placed)
    foot_offset_m = placed.points.level_m[at_foot] - foot_m[with_foot]
    placed = placed.where(is_under_phases(placed, placed.where(placed.points.kind == Kind.CONDUCTOR)))
    placed = placed.where(np.lexsort((placed.along_m, placed.span)))
    share = placed.along_m / corridor.span_m[placed.span]
    tower_m = np.array([tower.distance_m for tower in towers])
    span_m = np.diff(tower_m)
    estimated_m = foot_m + [tower.attachment_m for tower in towers]
    ends = [0, *(index for index in range(1, len(span_m)) if not towers[index].string_length_m), len(span_m)]

    sections = [range(first, end) for first, end in pairwise(ends)]

    def fitted(spans: range, least_curvature: float) -> tuple[fit.SectionFit, Array]:
        """Return the fit of these spans, and the level of the lowest conductor above each of their points."""
        inside = np.arange(*np.searchsorted(placed.span, [spans.start, spans.stop]))
        part = replace(placed.where(inside), span=placed.span[inside] - spans.start)
        start = fit.Curve(span_m[spans], estimated_m[spans.start : spans.stop + 1], fit.USUAL_CURVATURE)
        return _fit_section(part, share[inside], start, least_curvature)

    results = [fitted(spans, fit.LEAST_CURVATURE) for spans in sections]
    known = [
        found.curve.curvature for found, _ in results if found.knows_tension for _ in np.flatnonzero(found.is_fitted)
    ]
    usual = float(np.median(known or [fit.USUAL_CURVATURE]))
    # A section whose sag is too small to show its tension is taken to be no tighter than the rest of the line.
    results = [
        result if result[0].knows_tension else fitted(spans, usual)
        for spans, result in zip(sections, results, strict=True)
    ]
    fits = [found for found, _ in results]
    conductor_m = np.concatenate([levels_m for _, levels_m in results])
    is_fitted = np.concatenate([found.is_fitted for found in fits])
    level_m, is_fitted = _attachment_levels_m(fits, is_fitted, foot_m, estimated_m)
    if not known:  # Without any surveyed tension, the entered one applies and would not give the surveyed sags.
        is_fitted[:] = False
    section = np.repeat(np.arange(len(fits)), np.diff(ends))
    curvature = np.array([found.curve.curvature for found in fits])[section]
    curvature = np.where(np.isin(section, section[is_fitted]), curvature, usual)

    distance_m = tower_m[placed.span] + share.clip(0, 1) * span_m[placed.span]
    shortfall_m = _level_m(tower_m, level_m, curvature, placed.span, distance_m) - conductor_m
    is_ground = np.isin(placed.points.kind, (Kind.GROUND, Kind.ROAD, Kind.BUILDING))
    return AsBuilt(
        tower_m,
        level_m,
        foot_offset_m,
        section,
        curvature,
        np.concatenate([found.residual_m for found in fits]),
        np.array([found.knows_tension for found in fits])[section] & np.isin(section, section[is_fitted]),
        is_fitted,
        *_coverage(span_m, placed.span[is_ground], share[is_ground].clip(0, 1)),
        placed.span,
        distance_m,
        placed.offset_m,
        placed.points.level_m,
        placed.points.kind,
        np.where(is_fitted[placed.span], shortfall_m, 0),
    )


def _fit_section(
    placed: Placed, share: Array, start: fit.Curve, least_curvature: float
) -> tuple[fit.SectionFit, Array]:
    """Fit one tension section, and return the fit with the level of the lowest conductor above each point."""
    is_wire = placed.points.kind == Kind.CONDUCTOR
    wires = placed.where(is_wire)
    found = fit.fit_section(start, least_curvature, wires.span, share[is_wire], wires.points.level_m)
    misfit_m = wires.points.level_m - found.curve.at(wires.span, share[is_wire])
    conductor_m = found.curve.at(placed.span, share.clip(0, 1))
    is_unsure = ~is_wire & (found.level_error_m(placed.span, share.clip(0, 1)) > _WORST_LEVEL_ERROR_M)
    for span in np.flatnonzero(found.is_fitted):
        here = np.flatnonzero((placed.span == span) & ~is_wire)
        own = wires.span == span
        measured_m = np.full(len(here), np.nan)
        if own.sum() <= SPARSE and len(here):
            measured_m = _misfit_above_m(placed.where(here), wires.where(own), misfit_m[own])
        usual_m = min(float(np.median(misfit_m[own & found.is_used])), 0)
        conductor_m[here] += np.where(np.isnan(measured_m), usual_m, measured_m)
        if is_unsure[here][np.isnan(measured_m)].any():
            found.is_fitted[span] = False
    return found, conductor_m


def _misfit_above_m(surface: Placed, wires: Placed, misfit_m: Array) -> Array:
    """Return the misfit of the conductor point right above each surface point of a span, or NaN if there is none.

    A point on a higher wire says nothing about the clearance if a lower wire runs in the same lane.
    """
    in_same_lane = np.abs(wires.offset_m[:, None] - wires.offset_m) <= BESIDE_PHASE_M
    lowest_in_lane_m = np.where(in_same_lane, misfit_m, np.inf).min(axis=1)
    is_higher_wire = misfit_m > np.maximum(lowest_in_lane_m, 0) + fit.STACKED_PHASES_M
    misfit_m = np.where(is_higher_wire, lowest_in_lane_m, misfit_m)
    tree = KDTree(np.column_stack([wires.along_m, wires.offset_m]))
    above = tree.query_ball_point(np.column_stack([surface.along_m, surface.offset_m]), _RIGHT_ABOVE_M)
    return np.array([misfit_m[indices].min() if indices else np.nan for indices in above])


def _attachment_levels_m(
    fits: list[fit.SectionFit], is_fitted: Mask, foot_m: Array, estimated_m: Array
) -> tuple[Array, Mask]:
    """Return each tower's attachment level, and the fitted spans less those with an impossible attachment height.

    The two sides of a strain tower are fitted apart, and the side that is known better has the greater weight.
    """
    weighted_m = np.zeros(len(foot_m))
    weights = np.zeros(len(foot_m))
    is_possible = np.full(len(is_fitted), True)
    first = 0
    for found in fits:
        towers = slice(first, first + len(found.curve.level_m))
        height_m = found.curve.level_m - foot_m[towers]
        is_in_range = (_ATTACHMENTS_M[0] <= height_m) & (height_m <= _ATTACHMENTS_M[1])
        is_usable = found.is_fitted & is_in_range[:-1] & is_in_range[1:]
        is_possible[first : towers.stop - 1] = is_usable
        has_span = np.append(is_usable, False) | np.append(False, is_usable)
        weight = np.where(has_span, 1 / np.diag(found.covariance)[:-1], 0)
        weighted_m[towers] += weight * found.curve.level_m
        weights[towers] += weight
        first = towers.stop - 1
    level_m = np.divide(weighted_m, weights, out=estimated_m.copy(), where=weights > 0)
    return foot_m + (level_m - foot_m).round(3), is_fitted & is_possible


def _level_m(tower_m: Array, level_m: Array, curvature: Array, span: Indices, distance_m: Array) -> Array:
    """Return the level of a conductor that has these attachment levels, and this curvature in each span."""
    span_m = np.diff(tower_m)
    share = (distance_m - tower_m[span]) / span_m[span]
    conductor_m = np.zeros(len(span))
    for value in np.unique(curvature):
        own = curvature[span] == value
        conductor_m[own] = fit.Curve(span_m, level_m, value).at(span[own], share[own])
    return conductor_m


def _coverage(span_m: Array, span: Indices, share: Array) -> tuple[Mask, Array]:
    """Return whether each span has enough ground points, and the share of its length that they cover.

    A few points are taken to be the surveyor's choice of the critical places, of which one must be well inside the
    span. In a continuous survey, a long gap means that the ground there was missed.
    """
    is_covered = np.full(len(span_m), False)
    covered_share = np.zeros(len(span_m))
    for index, shares in enumerate(np.split(share, np.searchsorted(span, np.arange(1, len(span_m))))):
        if not len(shares):
            continue
        reach = _COVERS_M / span_m[index]
        gaps = np.diff(shares)
        end_gaps = np.array([shares[0], 1 - shares[-1]])
        covered_share[index] = np.minimum(gaps, 2 * reach).sum() + np.minimum(end_gaps, reach).sum()
        is_continuous = len(gaps) > 0 and np.count_nonzero((gaps > reach / 10) & (gaps < reach)) >= 20
        has_long_gap = np.append(gaps, end_gaps).max() > _LONGEST_GAP_SHARE
        is_covered[index] = (np.abs(shares - 0.5) < 0.4).any() and not (is_continuous and has_long_gap)
    return is_covered, covered_share
