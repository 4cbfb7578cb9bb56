"""A section's tables, checked against each other and turned into the surfaces that the conductor must clear."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from analysis import formatting
from analysis.arrays import Array, Indices, Mask
from analysis.errors import InputError, stated
from analysis.line.section import GroundPoint, Obstacle, Section, SectionTower
from analysis.notes import Note
from analysis.sag.coverage import GUESSED_ATTACHMENT, NO_GROUND, Coverage, datum_gaps, spans_beside
from analysis.sag.surveyed import SurveyedSpans
from analysis.survey.points import Kind

_SHORTEST_SPAN_M = 5.0
_LONGEST_SPAN_M = 5000.0
_STEP_M = 0.001
_MOST_COVERED = 40_000  # The longest ground profile, twice over.
GROUND = -1
# The kinds of surveyed points continue downwards from the ground.
_SURFACE_NAMES = {GROUND - kind: kind.name.lower() for kind in Kind}


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Straight pieces of the ground and of the tops of obstacles, each within one span.

    `obstacle` is the index of the piece's obstacle, or GROUND. A surveyed point is a piece without length, and its
    `obstacle` is GROUND minus its kind.
    """

    span: Indices
    start_m: Array
    end_m: Array
    start_level_m: Array
    slope: Array
    required_m: Array
    obstacle: Indices

    def level_m(self, distance_m: Array) -> Array:
        """Return the elevation of each piece at the corresponding distance along the line."""
        return self.start_level_m + self.slope * (distance_m - self.start_m)

    def where(self, kept: Indices) -> "Surfaces":
        """Return the pieces with these indices."""
        return Surfaces(**{name: values[kept] for name, values in vars(self).items()})


@dataclass(frozen=True, eq=False)
class Terrain:
    """The towers, ground and obstacles of a section, checked and arranged as arrays.

    `outline` is the ground and the entered obstacles as they are drawn, and `surfaces` is what the conductor has to
    clear. In a surveyed span, the surveyed points take the place of the ground's straight pieces.
    """

    towers: tuple[SectionTower, ...]
    obstacles: tuple[Obstacle, ...]
    tower_distance_m: Array
    ground_distance_m: Array
    ground_level_m: Array
    outline: Surfaces
    surfaces: Surfaces
    coverage: Coverage
    surveyed: SurveyedSpans | None = None

    @property
    def is_checked(self) -> Mask:
        """Whether each span has the data that its clearance check needs."""
        return self.coverage.is_checked

    @property
    def notes(self) -> list[Note]:
        """The warnings that say which spans are not checked, and why."""
        return self.coverage.notes(self.span_name)

    @property
    def span_m(self) -> Array:
        """The horizontal length of each span."""
        return np.diff(self.tower_distance_m)

    @cached_property
    def clamps_m(self) -> Array:
        """The position of each attachment point with its string vertical: along the line, across it and up."""
        return np.array([(tower.distance_m, 0, tower.ground_m + tower.attachment_m) for tower in self.towers])

    @cached_property
    def string_length_m(self) -> Array:
        """The length of each suspension string, which is zero at strain towers and at both ends."""
        return np.array([0, *(tower.string_length_m for tower in self.towers[1:-1]), 0], dtype=float)

    @cached_property
    def string_mass_kg(self) -> Array:
        """The mass of each tower's insulator string."""
        return np.array([tower.string_mass_kg for tower in self.towers])

    @property
    def first_spans(self) -> Indices:
        """The index of the first span of each tension section."""
        return np.flatnonzero(self.string_length_m[:-1] == 0)

    def ground_at(self, distance_m: Array) -> Array:
        """Return the ground level at these distances along the line."""
        return np.interp(distance_m, self.ground_distance_m, self.ground_level_m)

    def envelope(self) -> Array:
        """Return the lowest elevation that the conductor may have, as rows of (distance, elevation)."""
        surfaces = self.outline
        edges_m = np.concatenate([surfaces.start_m, surfaces.end_m])
        distance_m = np.unique(np.concatenate([edges_m - _STEP_M, edges_m, edges_m + _STEP_M]))
        surface_m, required_m = self.below(distance_m)
        # Only a step needs its points either side.
        level_m = surface_m + required_m
        steps = np.abs(np.diff(level_m)) > 5 * np.diff(distance_m)
        kept = np.isin(distance_m, edges_m) | np.append(steps, False) | np.append(False, steps)
        return np.column_stack([distance_m[kept], level_m[kept]])

    def below(self, distance_m: Array) -> tuple[Array, Array]:
        """Return the elevation and required clearance of the governing surface at each distance, given in rising order.

        The governing surface is the ground or obstacle whose elevation plus required clearance is highest.
        """
        surfaces = self.outline
        pieces = len(self.ground_distance_m) - 1
        under = (np.searchsorted(self.ground_distance_m, distance_m, side="right") - 1).clip(0, pieces - 1)
        level_m = self.ground_at(distance_m)
        required_m = surfaces.required_m[under]
        own_pieces = np.searchsorted(surfaces.obstacle, np.arange(len(self.obstacles) + 1))
        for first, end in pairwise(own_pieces):
            start = np.searchsorted(distance_m, surfaces.start_m[first])
            over = np.arange(start, np.searchsorted(distance_m, surfaces.end_m[end - 1], side="right"))
            top = surfaces.where(first + np.searchsorted(surfaces.start_m[first:end], distance_m[over], "right") - 1)
            top_m = top.level_m(distance_m[over])
            governs = top_m + surfaces.required_m[first] > level_m[over] + required_m[over]
            level_m[over[governs]] = top_m[governs]
            required_m[over[governs]] = surfaces.required_m[first]
        return level_m, required_m

    def tower_name(self, index: int) -> str:
        """Return the tower's name, or "T1" for an unnamed tower with index 0."""
        return self.towers[index].name or f"T{index + 1}"

    def span_name(self, index: int) -> str:
        """Return a name such as "span 6 (T6–T7)" for the span with this index."""
        return f"span {index + 1} ({self.tower_name(index)}–{self.tower_name(index + 1)})"

    def surface_name(self, obstacle: int) -> str:
        """Return the name or kind of the obstacle with this index, or else "ground" or the kind of a surveyed point."""
        if obstacle <= GROUND:
            return _SURFACE_NAMES[obstacle]
        return self.obstacles[obstacle].name or self.obstacles[obstacle].kind


def survey(section: Section, guessed: tuple[int, ...] = (), surveyed: SurveyedSpans | None = None) -> Terrain:
    """Return the terrain of a section. Raise InputError if its tables are inconsistent.

    `guessed` holds the indices of the towers whose attachment heights are only estimates. `surveyed` is what a
    survey shows of these spans.
    """
    towers = section.towers
    points = section.ground
    obstacles = section.obstacles
    _check_towers(towers)
    _check_order("Ground profile", points)
    tower_m = np.array([tower.distance_m for tower in towers])
    levels = {row.distance_m: row.ground_m for row in (*points, *towers) if tower_m[0] <= row.distance_m <= tower_m[-1]}
    distance_m, level_m = np.array(sorted(levels.items())).T
    if surveyed:
        distance_m, level_m = surveyed.merged_into(distance_m, level_m)
    usual_m = stated(section.ground_clearance_m, "the ground clearance")
    required_m = _required_over_ground(points, distance_m[:-1], usual_m)
    _check_cover(obstacles, distance_m)
    pieces = [_pieces(distance_m, level_m, required_m, GROUND)]
    for row, obstacle in enumerate(obstacles):
        pieces.append(_pieces(*_outline(row, obstacle, distance_m, level_m), obstacle.clearance_m, row))
    start_m, end_m, start_level_m, slope, required_m, owner = np.concatenate(pieces, axis=1)
    span = (np.searchsorted(tower_m, start_m, side="right") - 1).clip(max=len(towers) - 2)
    outline = Surfaces(span, start_m, end_m, start_level_m, slope, required_m, owner.astype(np.intp))
    foot_m = np.array([tower.ground_m for tower in towers])
    profile_m = np.array([(point.distance_m, point.ground_m) for point in points]).reshape(-1, 2).T
    gaps = [
        *datum_gaps(tower_m, foot_m, *profile_m),
        (NO_GROUND, np.bincount(span[owner == GROUND]) == 1),
        (GUESSED_ATTACHMENT, spans_beside(np.isin(np.arange(len(towers)), guessed))),
    ]
    surfaces = outline
    if surveyed:
        gaps = surveyed.replacing(gaps)
        surfaces = _with_points(outline, surveyed, _required_over_ground(points, surveyed.distance_m, usual_m))
    coverage = Coverage.of(len(towers) - 1, gaps)
    return Terrain(towers, obstacles, tower_m, distance_m, level_m, outline, surfaces, coverage, surveyed)


def _with_points(outline: Surfaces, surveyed: SurveyedSpans, over_ground_m: Array) -> Surfaces:
    """Return the surfaces with the surveyed points in place of the ground in their spans.

    Straight lines between sparse points would invent high ground where the line crosses a valley.
    """
    points = Surfaces(
        surveyed.span,
        surveyed.distance_m,
        surveyed.distance_m,
        surveyed.level_to_clear_m,
        np.zeros(len(surveyed.span)),
        surveyed.required_m(over_ground_m),
        GROUND - surveyed.kind,
    )
    others = outline.where(np.flatnonzero((outline.obstacle != GROUND) | ~surveyed.has_points[outline.span]))
    return Surfaces(**{name: np.append(values, vars(points)[name]) for name, values in vars(others).items()})


def _check_order(table: str, rows: tuple[SectionTower, ...] | tuple[GroundPoint, ...]) -> None:
    """Raise InputError unless the distances increase from row to row."""
    for row in range(1, len(rows)):
        before_m = rows[row - 1].distance_m
        here_m = rows[row].distance_m
        if here_m < before_m:
            raise InputError(
                f"{table}, row {row + 1}: the distance of {here_m:.10g} m is less than the {before_m:.10g} m in "
                f"row {row}. List the rows in order, with distances from one origin rather than span lengths."
            )
        if here_m == before_m:
            raise InputError(
                f"{table}, row {row + 1}: the distance of {here_m:.10g} m is the same as in row {row}. Correct "
                "the distance, or remove one of the two rows."
            )


def _check_towers(towers: tuple[SectionTower, ...]) -> None:
    """Raise InputError unless there are at least two towers, in order and with plausible spans."""
    if len(towers) < 2:
        raise InputError(
            f"The section has {formatting.count(len(towers), 'tower')}, but a span needs two. Add towers to the "
            "section."
        )
    _check_order("Towers", towers)
    strings_m = [0, *(tower.string_length_m for tower in towers[1:-1]), 0]
    for row in range(1, len(towers)):
        span_m = towers[row].distance_m - towers[row - 1].distance_m
        shortest_m = _SHORTEST_SPAN_M + strings_m[row - 1] + strings_m[row]
        if not shortest_m <= span_m <= _LONGEST_SPAN_M:
            raise InputError(
                f"Towers, row {row + 1}: the span from row {row} is {span_m:g} m, but with these string lengths "
                "it must be "
                f"{shortest_m:g} to {_LONGEST_SPAN_M:g} m. Check both distances, in metres."
            )


def _check_cover(obstacles: tuple[Obstacle, ...], ground_m: Array) -> None:
    """Raise InputError if the obstacles cover too many ground points, each of which takes time and memory."""
    edges_m = [
        (obstacle.distance_m - obstacle.width_m / 2, obstacle.distance_m + obstacle.width_m / 2)
        for obstacle in obstacles
    ]
    covered = np.diff(np.searchsorted(ground_m, np.reshape(edges_m, (-1, 2))))
    if covered.sum() > _MOST_COVERED:
        row = int(covered.argmax())
        raise InputError(
            f"The obstacles overlap too much: together they lie over {formatting.count(int(covered.sum()))} ground "
            f"points, and the limit is {formatting.count(_MOST_COVERED)}. Row {row + 1} is {obstacles[row].width_m:g} "
            "m wide. Check the widths, in metres along the line, or keep only the highest of the overlapping obstacles."
        )


def _required_over_ground(points: tuple[GroundPoint, ...], start_m: Array, usual_m: float) -> Array:
    """Return the required clearance of the ground pieces that start at `start_m`.

    A ground point's clearance applies up to the next point. Where none is given, `usual_m` applies.
    """
    stated_m = [usual_m, *(usual_m if point.clearance_m is None else point.clearance_m for point in points)]
    return np.array(stated_m)[np.searchsorted([point.distance_m for point in points], start_m, side="right")]


def _outline(row: int, obstacle: Obstacle, ground_m: Array, level_m: Array) -> tuple[Array, Array]:
    """Return the distances and elevations of an obstacle's top, with a point over each ground point.

    A road follows the ground, and any other obstacle has a level top.
    """
    first_m = obstacle.distance_m - obstacle.width_m / 2
    last_m = obstacle.distance_m + obstacle.width_m / 2
    if last_m < ground_m[0] or first_m > ground_m[-1]:
        raise InputError(
            f"Obstacles, row {row + 1}: the obstacle at {obstacle.distance_m:.10g} m is outside the section, "
            "which runs from "
            f"{ground_m[0]:.10g} to {ground_m[-1]:.10g} m. Correct its distance, or remove the row."
        )
    inside_m = ground_m[(ground_m > first_m) & (ground_m < last_m)]
    distance_m = np.concatenate([[first_m], inside_m, [last_m]]).clip(ground_m[0], ground_m[-1])
    standing_m = distance_m if obstacle.kind == "road" else np.full_like(distance_m, obstacle.distance_m)
    return distance_m, np.interp(standing_m, ground_m, level_m) + obstacle.height_m


def _pieces(distance_m: Array, level_m: Array, required_m: Array | float, owner: int) -> Array:
    """Return the straight pieces between points, as rows of start, end, start level, slope, clearance and owner."""
    slope = np.diff(level_m) / np.diff(distance_m).clip(1e-9)
    return np.array(np.broadcast_arrays(distance_m[:-1], distance_m[1:], level_m[:-1], slope, required_m, owner))
