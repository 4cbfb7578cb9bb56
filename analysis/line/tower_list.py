"""A tower list with heights and levels, as the section that Sag assesses."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from analysis.errors import InputError
from analysis.line.section import Tower
from analysis.routes import Route, geodesy
from analysis.routes.route import ListedTower
from analysis.tables.text import plain

_STRAIN = ("ancor", "amarr", "strain", "tension", "anchor", "dead", "termin", "portic", "gantry", "fim de linha")
_LEAST_CLAMP_OVER_TOP = 0.4


def along(route: Route) -> tuple[ListedTower, ...]:
    """Its towers with their chainage. One with gaps is no single section."""
    if len(route.parts) != 1 or not route.towers:
        return ()
    distance_m = np.append(0, np.cumsum(geodesy.steps_m(route.parts[0]))).round(2).tolist()
    if all(tower.distance_m is not None for tower in route.towers):
        return route.towers
    return tuple(replace(tower, distance_m=at_m) for tower, at_m in zip(route.towers, distance_m, strict=True))


def is_surveyed(towers: Sequence[ListedTower]) -> bool:
    return len(towers) > 1 and all(
        tower.ground_m is not None and (tower.attachment_m or tower.height_m) for tower in towers
    )


def kinds(towers: Sequence[ListedTower]) -> list[str]:
    return sorted({tower.kind for tower in towers} - {""})


def strain_kinds(towers: Sequence[ListedTower]) -> list[str]:
    """Those that say so in words. A code such as A30 is its owner's to explain."""
    return [
        kind for kind in kinds(towers) if any(word.startswith(_STRAIN) for word in (plain(kind), *plain(kind).split()))
    ]


def section(
    towers: Sequence[ListedTower], *, strain: Collection[str], string_length_m: float, clamp_below_top_m: float
) -> tuple[Tower, ...]:
    """The two lengths serve the towers that do not state their own. A strain tower's clamp is at its arm."""
    rows = []
    for number, tower in enumerate(towers, start=1):
        own_m = string_length_m if tower.string_length_m is None else tower.string_length_m
        is_strain, top_m = tower.kind in strain or number in (1, len(towers)), tower.height_m or 0
        from_top_m = max(top_m - clamp_below_top_m + own_m * is_strain, _LEAST_CLAMP_OVER_TOP * top_m)
        try:
            rows.append(
                Tower(
                    distance_m=tower.distance_m or 0,
                    ground_m=round(tower.ground_m or 0, 2),
                    attachment_m=round(tower.attachment_m or min(from_top_m, top_m), 2),
                    string_length_m=0 if is_strain else own_m,
                    name=tower.name[:40],
                )
            )
        except InputError as error:
            raise InputError(f"Tower {tower.name or number}: {error}") from None
    return tuple(rows)
