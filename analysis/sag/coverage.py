"""The spans whose clearance can be checked, and the reason why any other span cannot."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Mask
from analysis.notes import Note

_MAX_NAMES = 5
_TOWER_AGREES_M = 2.0
_DATUM_AGREES_M = 1.0
_NEAR_TOWER_M = 25.0
_FAR_FROM_TOWER_M = 100.0


@dataclass(frozen=True)
class Gap:
    """A lack of data that prevents the clearance check. `finding` has a place for the names of the `{spans}`."""

    code: str
    label: str
    finding: str
    remedy: str
    input_path: str


NO_GROUND = Gap(
    "no_ground_profile",
    "No ground data",
    "Clearance is not checked in {spans}, because the ground between the towers is not known.",
    "Load a survey, or enter the ground profile.",
    "line.section.ground",
)
GUESSED_ATTACHMENT = Gap(
    "guessed_attachment",
    "Attachment height estimated",
    "Clearance is not checked in {spans}, because the attachment heights were estimated from the tower heights.",
    "Load a survey of the conductor, enter the attachment heights, or review the estimates and accept them.",
    "line.section.towers",
)


@dataclass(frozen=True, eq=False)
class Coverage:
    """For each span, the gap in the data that prevents its clearance check, or None if the span is checked."""

    gaps: tuple[Gap | None, ...]

    @classmethod
    def of(cls, spans: int, found: Sequence[tuple[Gap, Mask]]) -> "Coverage":
        """Return the coverage from each gap and the spans that have it. A span keeps the first of its gaps."""
        return cls(tuple(next((gap for gap, has_gap in found if has_gap[span]), None) for span in range(spans)))

    @cached_property
    def is_checked(self) -> Mask:
        """Whether the clearance of each span is checked."""
        return np.array([gap is None for gap in self.gaps])

    def notes(self, span_name: Callable[[int], str]) -> list[Note]:
        """Return one warning for each kind of gap, starting with the gap that affects the most spans."""
        kinds = sorted(dict.fromkeys(gap for gap in self.gaps if gap), key=self.gaps.count, reverse=True)
        notes = []
        for kind in kinds:
            has_gap = np.array([gap == kind for gap in self.gaps])
            spans = "any span" if has_gap.all() else named(has_gap, span_name)
            notes.append(Note.warning(kind.code, kind.finding.format(spans=spans), kind.remedy, kind.input_path))
        return notes


def named(selected: Mask, name: Callable[[int], str], lowest_first: Array | None = None) -> str:
    """Return the names of the selected spans or towers as a list in words, shortened after the first five.

    They are in route order, or in the order of the values in `lowest_first`.
    """
    indices = np.flatnonzero(selected).tolist()
    if lowest_first is not None:
        indices.sort(key=lambda index: lowest_first[index])
    names = [name(index) for index in indices[:_MAX_NAMES]]
    if len(indices) > _MAX_NAMES:
        names.append(f"{len(indices) - _MAX_NAMES} more")
    return formatting.listing(names)


def spans_beside(towers: Mask) -> Mask:
    """Return whether each span has one of the selected towers at either end."""
    beside: Mask = towers[:-1] | towers[1:]
    return beside


def datum_gaps(tower_m: Array, foot_m: Array, distance_m: Array, level_m: Array) -> list[tuple[Gap, Mask]]:
    """Return the spans in which a ground profile disagrees with the ground levels of the towers.

    An offset that most towers share blocks every span. A single tower that disagrees blocks its own two spans.
    """
    if not len(distance_m):
        return []
    remedy = "Put the towers and the ground profile on the same elevation datum."
    after = np.searchsorted(distance_m, tower_m).clip(max=len(distance_m) - 1)
    neighbours = np.array([(after - 1).clip(0), after])
    away_m = np.abs(distance_m[neighbours] - tower_m)
    nearest_m = away_m.min(axis=0)
    is_between = (distance_m[0] < tower_m) & (tower_m < distance_m[-1]) & (away_m.max(axis=0) <= _FAR_FROM_TOWER_M)
    is_comparable = (nearest_m <= 1) | (is_between & (nearest_m <= _NEAR_TOWER_M))
    offset_m = shared_offset_m((np.interp(tower_m, distance_m, level_m) - foot_m)[is_comparable])
    if offset_m:
        finding = (
            f"Clearance is not checked in {{spans}}, because the ground profile differs from the towers' ground "
            f"levels by {offset_m:+.1f} m, which suggests another elevation datum."
        )
        gap = Gap("datum_differs", "Datum differs", finding, remedy, "line.section.ground")
        return [(gap, np.full(len(tower_m) - 1, True))]
    step_m = np.abs(level_m[neighbours[away_m.argmin(axis=0), np.arange(len(tower_m))]] - foot_m)
    # A hillside may account for a metre in level for each metre in distance.
    disagrees = step_m > _TOWER_AGREES_M + nearest_m
    if not disagrees.any():
        return []
    row = int(disagrees.argmax())
    finding = (
        f"Clearance is not checked in {{spans}}, because a tower's ground level differs from the ground profile. The "
        f"first such tower is on row {row + 1}: the difference is {step_m[row]:.1f} m."
    )
    return [(Gap("datum_differs", "Datum differs", finding, remedy, "line.section.towers"), spans_beside(disagrees))]


def shared_offset_m(offsets_m: Array) -> float:
    """Return the difference of datum between the towers' ground levels and the ground profile, or 0 if they agree.

    `offsets_m` is that difference at each tower. It counts as a datum if three quarters of the towers share it.
    """
    if len(offsets_m) < 2:
        return 0.0
    median_m = float(np.median(offsets_m))
    is_shared = np.mean(np.sign(median_m) * offsets_m > abs(median_m) / 2) >= 0.75
    if abs(median_m) > _DATUM_AGREES_M and is_shared:
        return median_m
    return 0.0
