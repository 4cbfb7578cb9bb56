"""Menezes 1988's own model: only the two sectors square to a stretch load it, and strength is new each year."""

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
    """Each piece has its bearing. The towers' log strength is moved by each of `shifts`."""
    for storm in climate.storms:
        for gusts, fragility, copies in _strikes(climate, storm, pieces, strength, model):
            yield _threat(gusts, fragility, copies, shifts)


def _strikes(
    climate: Climate, storm: Storm, pieces: Sequence[Piece], strength: StrengthScatter, model: StormModel
) -> Iterator[tuple[Gusts, Array, float]]:
    """Each wind, the fragility of what it strikes, and how many of those it strikes independently."""
    runs = [(climate.all_round(storm) if at is None else climate.across(storm, at), run) for at, run in _runs(pieces)]
    is_local = (model.mixed_as if storm == "mixed" else storm) == "thunderstorm"
    if not is_local and runs[0][0][0].directions == ANY_DIRECTION:
        runs = [(runs[0][0], [towers for _, run in runs for towers in run])]
    for sides, run in runs:
        fragilities = (
            [(failure.thunderstorm_fragility(towers, strength, model), towers.count) for towers in run]
            if is_local
            else [(failure.extratropical_fragility(run, strength, model), 1.0)]
        )
        yield from ((gusts, each, copies) for each, copies in fragilities for gusts in sides)


def _runs(pieces: Sequence[Piece]) -> Iterator[tuple[float | None, list[TowerGroups]]]:
    """Pieces that face the same sector meet the same storms, on their mean bearing."""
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
    rises = np.diff(fragility, prepend=0)
    steps = np.flatnonzero(rises > 1e-20)
    # For many shifts, neighbouring steps are merged at their centre, as a band needs each for every replicate.
    most = _MOST_RATES // len(shifts)
    merged = np.arange(len(steps)) * most // max(len(steps), most)
    weights = np.bincount(merged, rises[steps]).astype(float)
    log_gusts = np.bincount(merged, rises[steps] * (steps - 0.5) * failure.STEP) / weights
    rates = np.exp(-reduced.of(gusts.distribution, np.exp(shifts[:, None] + log_gusts)))
    return Threat(gusts.name, gusts, rates, weights, copies)
