"""The meaning of `Line.updated`: it enters a blank fact, and changes an entered fact on the same towers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from analysis.inputs import touches, within
from analysis.scenario import edits
from analysis.scenario.alternative import NEW_TOWERS, Alternative
from analysis.scenario.edits import Edit
from analysis.scenario.scenario import Scenario
from linerisk.project import reproduction
from linerisk.project.model import Project, is_shared

_SPEED = "line.tower.design_speed_ms"
_YEARS = "line.tower.years_in_service"
_REDESIGNING = (_SPEED, NEW_TOWERS)


@dataclass(frozen=True)
class WhatIf:
    """A project, and the changes that a script has made to its existing line without adding an alternative.

    The changes are kept apart, so that a chain of calls gives the same result in any order. `project` folds them into
    the existing line, with the towers' design basis stated explicitly.
    """

    base: Project
    changes: Alternative = field(default_factory=Alternative)
    files: Mapping[str, bytes] = field(default_factory=dict)

    @cached_property
    def project(self) -> Project:
        """The project with the changes in its existing line. Its alternatives keep the values that they had."""
        base = self.base
        if not self.changes.changes:
            return base
        # A project has no place for loose changes, so find the entered values that give the same line after the works.
        target = self.changes.applied_to(base.existing, is_what_if=True)
        existing = reproduction.existing_line(self.changes.entered_on(base.existing), target)
        alternatives = {
            name: reproduction.alternative(existing, alternative, base.scenarios[name])
            for name, alternative in base.alternatives.items()
        }
        return replace(base, existing=existing, alternatives=alternatives).with_files(self.files)

    def updated(self, values: Mapping[str, Any], files: Mapping[str, bytes] | None = None) -> Self:
        """Return the result of setting these inputs of the line or alternative that is being edited."""
        shown = self.project.scenario
        values = _without_route(shown, values) | edits.spelled_out(shown, values)
        shown.updated(values)  # This names a wrong path or value before the edit is split.
        own = (self.base.alternative or self.changes).changes
        is_entry = edits.enters_fact(
            self.base.existing_scenario, values, typical_is_blank=self.base.alternative is None
        )
        has_other_towers = any(path in own or path in values for path in _REDESIGNING if not is_entry(path))

        def goes_to_existing_line(path: str) -> bool:
            # Member data describes the towers as they are when it is entered.
            if has_other_towers and within(path, "line.tower.steel"):
                return False
            return is_shared(path) or (is_entry(path) and not touches(own, path))

        entries, changes = Edit(values).split(goes_to_existing_line)
        base = self.base.corrected(entries, files)
        if base.alternative:
            updated = type(self)(base.changed(changes, files))
        else:
            kept = self.changes
            if _SPEED in changes.values and changes.values[_SPEED] != shown.get(_SPEED):
                kept = kept.without([_YEARS])  # Those years were served by towers of the earlier design.
            updated = type(self)(base, kept.edited(base.existing, changes), {**self.files, **(files or {})})
        edits.refuse_overridden(values, updated.project.scenario)
        return updated

    def corrected(self, values: Mapping[str, Any]) -> Self:
        """Return the result of correcting the existing line. A correction replaces a change to the same input."""
        return replace(self, base=self.base.corrected(Edit(values)), changes=self.changes.without(values))

    def with_new_towers(self) -> Self:
        """Return the line on new towers that are designed for it as it now is.

        In an alternative, the new towers are one more change. Otherwise they become part of the existing line, so a
        later change, such as a heavier conductor, is carried by those towers and does not redesign them.
        """
        if self.base.alternative:
            return type(self)(self.base.changed(Edit({NEW_TOWERS: True})))
        rebuilt = type(self)(self.project, Alternative({NEW_TOWERS: True}))
        return type(self)(rebuilt.project)


def _without_route(shown: Scenario, values: Mapping[str, Any]) -> dict[str, Any]:
    """A line whose route or stretches are removed keeps the bearing, the towers and the span that they gave it."""
    line = shown.line
    loses_route = line.route.points and "line.route.points" in values and not values["line.route.points"]
    loses_stretches = line.stretches and "line.stretches" in values and not values["line.stretches"]
    if not loses_route and not (loses_stretches and "line.route" not in values):
        return {}
    return {path: shown.get(path) for path in ("line.azimuth_deg", "line.towers", "line.span_m")}
