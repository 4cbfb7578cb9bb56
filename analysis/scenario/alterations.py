"""How works move the attachment points, measured between the existing line and an alternative."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from analysis.errors import InputError
from analysis.line.alterations import Alterations
from analysis.line.head import Head
from analysis.line.section import SectionTower
from analysis.scenario.scenario import Scenario
from analysis.surge.geometry import Suspension

# Two lists of the same towers may differ by this much in a tower's position and level, and in the mean span.
_SAME_SITE_M = 10.0
_SAME_LEVEL_M = 1.0
_SAME_MEAN_SPAN = 0.01


def between(before: Scenario, after: Scenario, *, has_new_towers: bool, keeps_section: bool) -> Alterations:
    """Return what the works between two resolved lines do to the attachment points.

    With `keeps_section`, another tower height or typical span does not move the section's towers.
    """
    old = before.line
    new = after.line
    found = new.alterations
    added_height_m = 0.0
    if old.tower_height_m and new.tower_height_m:
        added_height_m = new.tower_height_m - old.tower_height_m
    if new.section.towers == old.section.towers and not keeps_section:
        found = found.replace(
            added_height_m=round(found.added_height_m + added_height_m, 6),
            span_ratio=found.span_ratio * _span_ratio(before, after),
        )
    is_uprated = new.voltage_kv and old.voltage_kv and new.voltage_kv > old.voltage_kv
    if is_uprated and new.section.obstacles == old.section.obstacles:
        found = found.replace(clearances_for_kv=found.clearances_for_kv or old.voltage_kv)
    if has_new_towers:
        return found
    # A raise that comes from making the towers taller is already in their height.
    raises_m = [max(raise_m - max(added_height_m, 0), 0) for raise_m in _raises_m(before, after)] or [0.0]
    return found.replace(
        mean_raise_m=round(found.mean_raise_m + fmean(raises_m), 6),
        greatest_raise_m=round(found.greatest_raise_m + max(raises_m), 6),
        added_string_m=round(found.added_string_m + _added_string_m(old.tower.head, new.tower.head), 6),
    )


def raises_by_site(old: Sequence[SectionTower], new: Sequence[SectionTower]) -> list[float | None]:
    """Return how far each new tower's attachment point is above that of the existing tower on the same site.

    The value is None for a tower on a new site. Towers are on the same site if they stand at the same level, and have
    the same name or nearly the same distance along the line.
    """
    if not old:
        return [None] * len(new)
    by_name = {tower.name: tower for tower in old if tower.name}
    distances_m = np.array([tower.distance_m for tower in old])
    raises_m: list[float | None] = []
    for tower in new:
        nearest = old[int(np.abs(distances_m - tower.distance_m).argmin())]
        candidates = [nearest] if abs(nearest.distance_m - tower.distance_m) <= _SAME_SITE_M else []
        if tower.name in by_name:
            candidates.append(by_name[tower.name])
        same = next((site for site in candidates if abs(site.ground_m - tower.ground_m) <= _SAME_LEVEL_M), None)
        raises_m.append(tower.attachment_m - same.attachment_m if same else None)
    return raises_m


def is_same_section(old: Sequence[SectionTower], new: Sequence[SectionTower]) -> bool:
    """Return whether most towers of the shorter list stand on the sites of the other list."""
    if old == new:
        return True
    on_same_sites = sum(raise_m is not None for raise_m in raises_by_site(old, new))
    return 2 * on_same_sites > min(len(old), len(new))


def _raises_m(before: Scenario, after: Scenario) -> list[float]:
    old = before.line.section.towers
    new = after.line.section.towers
    if not old or not new or old == new:
        return []
    if is_same_section(old, new):
        return [raise_m for raise_m in raises_by_site(old, new) if raise_m is not None]
    if before.source("line.section.towers"):
        return []  # The user's own towers replace the example's or typical ones, which say nothing about them.
    return [fmean(tower.attachment_m for tower in new) - fmean(tower.attachment_m for tower in old)]


def _span_ratio(before: Scenario, after: Scenario) -> float:
    old = before.line
    new = after.line
    is_first_list = new.route.are_towers and not old.route.are_towers
    if not old.span_m or not new.span_m or is_first_list:
        return 1.0
    ratio = new.span_m / old.span_m
    if new.route.are_towers and abs(ratio - 1) <= _SAME_MEAN_SPAN:
        return 1.0
    return ratio


def _added_string_m(old: Head, new: Head) -> float:
    """Return how much lower the conductor hangs below the arms, in the phase where it drops most."""
    if old == new or old.discs is None or new.discs is None:
        return 0.0
    try:
        return max(Suspension.of(name, new).drop_m - Suspension.of(name, old).drop_m for name in new.phases)
    except InputError:
        # Without a usable tower-top geometry, the strings are taken to hang straight down.
        return new.discs * new.disc_spacing_m - old.discs * old.disc_spacing_m
