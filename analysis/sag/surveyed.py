"""What a survey shows of each span of a section: the points to clear, and the spans that it leaves unchecked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Indices, Mask
from analysis.line.section import SectionTower
from analysis.line.survey import Survey
from analysis.sag.coverage import GUESSED_ATTACHMENT, Gap, shared_offset_m
from analysis.survey import as_built
from analysis.survey.as_built import AsBuilt
from analysis.survey.points import Kind

# For each kind of point: the input that holds its required clearance, and what a blank adds to that over the ground.
CLEARANCE_INPUTS = {
    Kind.VEGETATION: ("vegetation_clearance_m", -2.5),
    Kind.BUILDING: ("building_clearance_m", 0.0),
    Kind.ROAD: ("road_clearance_m", 1.5),
}
SURVEY_INPUTS = ("points", "level_offset_m", "basis", *(name for name, _ in CLEARANCE_INPUTS.values()))
_PATH = "line.survey.name"
_DRAWN_EVERY_M = 4.0
NOT_COVERED = Gap(
    "not_surveyed",
    "Not covered",
    "Clearance is not checked in {spans}, because the survey has too few points of the ground or the conductor there.",
    "Load a survey that covers these spans.",
    _PATH,
)
NOT_FITTED = Gap(
    "not_fitted",
    "Could not be fitted",
    "Clearance is not checked in {spans}, because the surveyed points do not determine the conductor's curve there.",
    "Check the towers' positions and which towers are strain towers, or survey more points on the lowest conductor.",
    _PATH,
)


@dataclass(frozen=True, eq=False)
class SurveyedSpans:
    """A survey, arranged by the spans of a section whose towers stand at `tower_m`.

    The points are those under the phases. `level_to_clear_m` is a point's level plus the amount by which the conductor
    above it hangs below the modelled one, so that the model gives the clearance that was surveyed.
    """

    survey: Survey
    as_built: AsBuilt
    tower_m: Array
    span: Indices
    distance_m: Array
    level_m: Array
    level_to_clear_m: Array
    kind: Indices

    @property
    def has_points(self) -> Mask:
        """Whether each span has any point to clear."""
        return np.bincount(self.span, minlength=len(self.tower_m) - 1) > 0

    @property
    def datum_offset_m(self) -> float:
        """How far the surveyed ground lies above the towers' feet, or 0 if the two share a datum."""
        return shared_offset_m(self.as_built.foot_offset_m)

    def required_m(self, over_ground_m: Array) -> Array:
        """Return the required clearance at each point, given the one that applies over the ground there."""
        required_m = over_ground_m.copy()
        for kind, (name, added_m) in CLEARANCE_INPUTS.items():
            entered_m = self.survey.get(name)
            own = self.kind == kind
            required_m[own] = (over_ground_m[own] + added_m).clip(0) if entered_m is None else entered_m
        return required_m

    def merged_into(self, distance_m: Array, level_m: Array) -> tuple[Array, Array]:
        """Return a ground profile in which the highest surveyed ground replaces the entered ground, for drawing."""
        is_ground = np.isin(self.kind, (Kind.GROUND, Kind.ROAD))
        is_ground &= np.abs(self.distance_m - self.tower_m[self.span]) > _DRAWN_EVERY_M / 2
        is_ground &= np.abs(self.distance_m - self.tower_m[self.span + 1]) > _DRAWN_EVERY_M / 2
        highest_first = np.flatnonzero(is_ground)[np.argsort(-self.level_m[is_ground])]
        drawn = highest_first[np.unique(self.distance_m[highest_first] // _DRAWN_EVERY_M, return_index=True)[1]]
        is_kept = np.isin(distance_m, self.tower_m) | ~self.has_points[_span_at(self.tower_m, distance_m)]
        all_m, order = np.unique(np.append(distance_m[is_kept], self.distance_m[drawn]), return_index=True)
        return all_m, np.append(level_m[is_kept], self.level_m[drawn])[order]

    def replacing(self, entered_gaps: Sequence[tuple[Gap, Mask]]) -> list[tuple[Gap, Mask]]:
        """Return the gaps in the data of each span, given those of the entered towers and ground profile."""
        found = self.as_built
        if offset_m := self.datum_offset_m:
            finding = (
                "Clearance is not checked in {spans}, because the surveyed ground differs from the towers' ground "
                f"levels by {offset_m:+.1f} m, which suggests another elevation datum."
            )
            correction_m = self.survey.level_offset_m - offset_m
            remedy = f"If the datum is the cause, enter {correction_m:+.1f} m as the survey's datum correction."
            gap = Gap("datum_differs", "Datum differs", finding, remedy, "line.survey.level_offset_m")
            return [(gap, np.full(len(self.tower_m) - 1, True))]
        is_missed = self._overlaps(~found.is_covered) | ~self.has_points
        if found.has_conductor:
            return [
                (NOT_COVERED, is_missed | self._overlaps(found.wire_points == 0)),
                (NOT_FITTED, self._overlaps(~found.is_fitted)),
            ]
        # A survey of the ground alone leaves the attachment heights as they were entered.
        remaining = [
            (gap, spans if gap == GUESSED_ATTACHMENT else spans & ~self.has_points) for gap, spans in entered_gaps
        ]
        return [(NOT_COVERED, is_missed & self.has_points), *remaining]

    def _overlaps(self, selected: Mask) -> Mask:
        """Return whether each span overlaps a selected span of the survey by more than a metre."""
        before = np.append(0, np.cumsum(selected))
        first = _span_at(self.as_built.tower_m, self.tower_m[:-1] + 1)
        last = _span_at(self.as_built.tower_m, self.tower_m[1:] - 1)
        overlaps: Mask = before[last + 1] > before[first]
        return overlaps


def on_towers(survey: Survey, towers: Sequence[SectionTower]) -> SurveyedSpans | None:
    """Return the survey arranged by the spans between these towers, or None if there is no usable survey."""
    found = as_built.of(survey)
    tower_m = np.array([tower.distance_m for tower in towers])
    if found is None or len(towers) < 2:
        return None
    kept = (found.kind != Kind.CONDUCTOR) & (found.distance_m >= tower_m[0]) & (found.distance_m <= tower_m[-1])
    distance_m = found.distance_m[kept]
    span = found.span[kept] if np.array_equal(tower_m, found.tower_m) else _span_at(tower_m, distance_m)
    level_m = found.level_m[kept]
    level_to_clear_m = level_m + found.shortfall_m[kept]
    return SurveyedSpans(survey, found, tower_m, span, distance_m, level_m, level_to_clear_m, found.kind[kept])


def _span_at(tower_m: Array, distance_m: Array) -> Indices:
    """Return the index of the span that holds each distance along the line."""
    return (np.searchsorted(tower_m, distance_m, side="right") - 1).clip(0, len(tower_m) - 2)
