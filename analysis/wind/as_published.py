"""This module reproduces the storm model of Menezes 1988.

Only the two sectors perpendicular to a section of line load it, and tower strength is drawn anew each year.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Array
from analysis.wind import failure, reduced
from analysis.wind.climate import ANY_DIRECTION, Climate, Gusts, sector_of
from analysis.wind.failure import StrengthScatter, TowerGroups
from analysis.wind.inputs import Storm, StormModel
from analysis.wind.threats import Threat

Piece = tuple[float | None, TowerGroups]
_MOST_RATES = 15_000


def threats(
    climate: Climate, pieces: Sequence[Piece], strength: StrengthScatter, model: StormModel, shifts: Array
) -> Iterator[Threat]:
    """Yield the threat that each wind poses to the line.

    Each piece is a bearing with its towers. The rates are calculated for each of `shifts` of the towers' log strength.
    """
    for storm in climate.storms:
        for gusts, fragility, copies in _strikes(climate, storm, pieces, strength, model):
            yield _threat(gusts, fragility, copies, shifts)


def _strikes(
    climate: Climate, storm: Storm, pieces: Sequence[Piece], strength: StrengthScatter, model: StormModel
) -> Iterator[tuple[Gusts, Array, float]]:
    """Yield each wind, the fragility of the towers that it strikes, and the number of independent strikes."""
    runs = []
    for bearing_deg, run in _runs(pieces):
        if bearing_deg is None:
            runs.append((climate.all_round(storm), run))
        else:
            runs.append((climate.across(storm, bearing_deg), run))
    is_local = storm == "thunderstorm" or (storm == "mixed" and model.mixed_as == "thunderstorm")
    if not is_local and runs[0][0][0].directions == ANY_DIRECTION:
        runs = [(runs[0][0], [towers for _, run in runs for towers in run])]
    for sides, run in runs:
        if is_local:
            fragilities = [(failure.thunderstorm_fragility(towers, strength, model), towers.count) for towers in run]
        else:
            fragilities = [(failure.extratropical_fragility(run, strength, model), 1.0)]
        yield from ((gusts, fragility, copies) for fragility, copies in fragilities for gusts in sides)


def _runs(pieces: Sequence[Piece]) -> Iterator[tuple[float | None, list[TowerGroups]]]:
    """Group the pieces by direction sector, and yield each group's mean bearing and towers.

    Pieces that face the same sector meet the same storms. Pieces without a bearing form a group whose bearing is None.
    """
    by_sector: dict[int, list[Piece]] = defaultdict(list)
    for bearing, towers in pieces:
        by_sector[0 if bearing is None else sector_of(bearing % 180)].append((bearing, towers))
    for sector, members in by_sector.items():
        counts: dict[TowerGroups, float] = defaultdict(float)
        for _, towers in members:
            counts[replace(towers, count=0)] += towers.count
        mean_deg = sum((bearing or 0) % 180 * towers.count for bearing, towers in members) / sum(counts.values())
        yield round(mean_deg, 6) if sector else None, [replace(kind, count=count) for kind, count in counts.items()]


def _threat(gusts: Gusts, fragility: Array, copies: float, shifts: Array) -> Threat:
    """Convert a fragility curve into the annual rates of storms that exceed each of its steps."""
    rises = np.diff(fragility, prepend=0)
    steps = np.flatnonzero(rises > 1e-20)
    # For many shifts, neighbouring steps are merged at their centre, because every replicate needs every step.
    most = _MOST_RATES // len(shifts)
    merged = np.arange(len(steps)) * most // max(len(steps), most)
    weights = np.bincount(merged, rises[steps]).astype(float)
    log_gusts = np.bincount(merged, rises[steps] * (steps - 0.5) * failure.STEP) / weights
    rates = np.exp(-reduced.of(gusts.distribution, np.exp(shifts[:, None] + log_gusts)))
    return Threat(gusts.key, gusts, rates, weights, copies)
