"""A dense survey is reduced to the points that the fit and the clearance check need."""

import numpy as np

from analysis.arrays import Array, Indices, Mask
from analysis.survey.corridor import Corridor, Placed
from analysis.survey.points import Kind

SPARSE = 60  # A span keeps every point of a kind of which it has no more than this.
BESIDE_PHASE_M = 1.5
_MOST_PENDING = 1_000_000
_CELL_M = 2.0
_LAYER_M = 1.0
_CONDUCTOR_EVERY_M = 10.0
_SURFACE_EVERY_M = 4.0
_STRAY_SHARE = 0.1


class Thinner:
    """Collects the points of a survey chunk by chunk, in memory that depends on the line's length alone."""

    def __init__(self, corridor: Corridor) -> None:
        self._corridor = corridor
        self._parts: list[Placed] = []
        self._counts: list[Array] = []  # The number of surveyed points for which each collected point stands.
        self._feet: list[Placed] = []
        self._pending = 0

    def add(self, placed: Placed) -> None:
        """Take in one more chunk of points."""
        self._feet.append(placed.where(self._corridor.at_tower_feet(placed)[1]))
        self._parts.append(placed)
        self._counts.append(np.ones(len(placed)))
        self._pending += len(placed)
        if self._pending > _MOST_PENDING:
            placed, counts = _one_a_cell(*self._taken())
            self._parts.append(placed)
            self._counts.append(counts)

    def kept(self) -> Placed:
        """Return the points to store: the lowest conductors, and the highest points of each kind under the phases."""
        placed, counts = self._taken()
        group = len(Kind) * placed.span + placed.points.kind
        is_dense = np.bincount(group, counts)[group] > SPARSE
        sparse = placed.where(~is_dense)
        dense, counts = _one_a_cell(placed.where(is_dense), counts[is_dense])
        is_wire = dense.points.kind == Kind.CONDUCTOR
        wires = _lowest_wires(dense.where(is_wire), counts[is_wire])
        all_wires = Placed.joined([wires, sparse.where(sparse.points.kind == Kind.CONDUCTOR)])
        surfaces = dense.where(~is_wire & is_under_phases(dense, all_wires))
        station = _key(surfaces.points.kind, surfaces.span, surfaces.along_m // _SURFACE_EVERY_M)
        highest = surfaces.where(_least_of_each(station, -surfaces.points.level_m)[0])
        # The ground at the towers' feet shows whether the survey shares the towers' datum.
        feet = Placed.joined(self._feet)
        kept = Placed.joined([sparse, wires, highest, feet.where(self._corridor.at_tower_feet(feet)[1])])
        columns = [kept.points.kind, kept.span, kept.along_m, kept.offset_m, kept.points.level_m]
        return kept.where(np.unique(np.column_stack(columns), axis=0, return_index=True)[1])

    def _taken(self) -> tuple[Placed, Array]:
        """Return the collected points with their counts, and forget them."""
        taken = Placed.joined(self._parts), np.concatenate(self._counts)
        self._parts.clear()
        self._counts.clear()
        self._pending = 0
        return taken


def is_under_phases(placed: Placed, wires: Placed) -> Mask:
    """Return whether each point lies between the outer phases of its span. In a span without `wires`, all do."""
    spans = max(placed.span.max(initial=0), wires.span.max(initial=0)) + 1
    left_m = np.full(spans, np.nan)
    right_m = np.full(spans, np.nan)
    np.fmin.at(left_m, wires.span, wires.offset_m - BESIDE_PHASE_M)
    np.fmax.at(right_m, wires.span, wires.offset_m + BESIDE_PHASE_M)
    is_outside: Mask = (placed.offset_m < left_m[placed.span]) | (placed.offset_m > right_m[placed.span])
    return ~is_outside


def _one_a_cell(placed: Placed, counts: Array) -> tuple[Placed, Array]:
    """Return one point of each kind from each small cell, with the number of points for which it stands.

    A surface keeps its highest point. A conductor keeps the point nearest to the middle of each layer's cell, because
    the lowest of many noisy points would lie below the wire.
    """
    kind = placed.points.kind
    is_wire = kind == Kind.CONDUCTOR
    layer = np.where(is_wire, placed.points.level_m // _LAYER_M, 0)
    cell = _key(kind, placed.span, placed.along_m // _CELL_M, placed.offset_m // _CELL_M, layer)
    rank = np.where(is_wire, np.abs(placed.along_m % _CELL_M - _CELL_M / 2), -placed.points.level_m)
    chosen, cell_of_point = _least_of_each(cell, rank)
    return placed.where(chosen), np.bincount(cell_of_point, counts).astype(float)


def _lowest_wires(wires: Placed, counts: Array) -> Placed:
    """Return points every few metres along the lowest wire of each lane, leaving out stray points."""
    _, strip = np.unique(_key(wires.span, wires.offset_m // _CELL_M), return_inverse=True)
    in_strip = np.bincount(strip, counts).astype(float)[strip]
    wires = wires.where(_is_usual(wires.span, counts, counts) & _is_usual(wires.span, in_strip, counts))
    lane = _key(wires.span, wires.along_m // _CONDUCTOR_EVERY_M, wires.offset_m // _CELL_M)
    # The lowest point of a stretch would be its noisiest one, so only the cell nearest to its middle is used.
    cells_from_middle = np.abs(wires.along_m // _CELL_M % (_CONDUCTOR_EVERY_M / _CELL_M) - 2)
    return wires.where(_least_of_each(lane, wires.points.level_m + _LAYER_M / 2 * cells_from_middle)[0])


def _is_usual(span: Indices, crowd: Array, counts: Array) -> Mask:
    """Return whether each point's `crowd` of neighbours is at least a tenth of what is usual in its span."""
    usual = np.bincount(span, crowd * counts)[span] / np.bincount(span, counts)[span]
    is_usual: Mask = crowd >= _STRAY_SHARE * usual
    return is_usual


def _key(*columns: Array | Indices) -> Indices:
    """Return one whole number for each distinct row of these columns of whole numbers."""
    key = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        from_zero = (column - column.min(initial=0)).astype(np.intp)
        key = key * (from_zero.max(initial=0) + 1) + from_zero
    return key


def _least_of_each(key: Indices, rank: Array) -> tuple[Indices, Indices]:
    """Return the index of the point with the least rank for each key, and the number of each point's key."""
    keys, group = np.unique(key, return_inverse=True)
    least = np.full(len(keys), np.inf)
    np.minimum.at(least, group, rank)
    candidates = np.flatnonzero(rank == least[group])
    chosen = np.empty(len(keys), np.intp)
    chosen[group[candidates]] = candidates
    return chosen, group
