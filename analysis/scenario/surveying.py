"""A survey sets the attachment heights and the tension of the existing line, and its alternatives start from those."""

from collections.abc import Mapping
from typing import Any

from analysis.errors import InputError
from analysis.inputs import touches
from analysis.line.section import MAX_TOWERS
from analysis.line.survey import Survey, SurveyBasis
from analysis.sag.coverage import shared_offset_m
from analysis.scenario.alterations import raises_by_site
from analysis.scenario.provenance import Borrowed
from analysis.scenario.scenario import Scenario
from analysis.survey import as_built
from analysis.survey.as_built import AsBuilt

_TOWERS = "line.section.towers"
_STRINGING_RULE = tuple(f"line.stringing.{name}" for name in ("given_as", "strength_share", "tension_n"))


def condition_changes(conditions: Mapping[str, Any]) -> dict[str, Any]:
    """Return the changes that enter these inputs of the survey. A current means that the temperature is calculated."""
    values = dict(conditions)
    if values.get("conductor_temperature_c") is not None:
        if values.get("current_a") is not None:
            raise InputError("Give either the conductor temperature during the survey or the current, and not both.")
        values["temperature_from"] = "entered"
    elif values.get("current_a") is not None:
        values["temperature_from"] = "weather"
    return {f"line.survey.{name}": value for name, value in values.items()}


def fitted(survey: Survey) -> AsBuilt | None:
    """Return what the survey shows, if it determines the tension of at least one tension section."""
    found = as_built.of(survey)
    return found if found and found.knows_tension.any() else None


def with_survey_applied(scenario: Scenario) -> Scenario:
    """Return the scenario with the survey's basis filled in, and with the fitted attachment heights and tension.

    A basis that already has towers was inherited from the existing line. The section is then left as the works made it.
    """
    line = scenario.line
    basis = line.survey.basis
    if not line.survey.is_stated or len(line.route.points) > MAX_TOWERS:
        return scenario
    conductor = (line.conductor_choice.replace(team=(), team_name="", curves=()),) if line.conductor_choice.name else ()
    filled = basis.replace(
        towers=basis.towers or line.section.towers,
        positions=basis.positions or line.route.points,
        conductor=basis.conductor or conductor,
        bundle=basis.bundle or line.bundle,
    )
    survey = line.survey.replace(basis=filled)
    scenario = scenario.replace(line=line.replace(survey=survey))
    found = fitted(survey)
    if found is None:
        return scenario
    changes: dict[str, Any] = {}
    if not basis.is_restrung:
        changes["line.stringing.given_as"] = "survey"
    if not basis.towers and not shared_offset_m(found.foot_offset_m):
        changes[_TOWERS] = tuple(
            tower.replace(attachment_m=round(level_m - tower.ground_m, 3))
            for tower, level_m in zip(filled.towers, found.attachment_level_m.tolist(), strict=True)
        )
        # Without the strain towers the tension sections are a guess, so the towers remain a typical value.
        if not line.tower_list.has_strain_types:
            changes["borrowed"] = scenario.borrowed
    return scenario.updated(changes)


def with_listed_changes(existing: Scenario, after: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """Return the resolved alternative, with the difference between two tower lists added to the surveyed heights."""
    survey = existing.line.survey
    if not survey.is_stated or not touches(changes, "line.tower_list") or changes.get(_TOWERS):
        return after
    listed = after.line.section.towers
    above_listed_m = raises_by_site(survey.basis.towers, listed)
    above_surveyed_m = raises_by_site(existing.line.section.towers, listed)
    if fitted(survey) is None or all(raise_m is None for raise_m in above_listed_m):
        return after
    towers = []
    for tower, change_m, error_m in zip(listed, above_listed_m, above_surveyed_m, strict=True):
        attachment_m = tower.attachment_m
        if change_m is not None and error_m is not None:
            attachment_m = round(attachment_m - error_m + change_m, 3)
        towers.append(tower.updated({"attachment_m": attachment_m}))
    values: dict[str, Any] = {_TOWERS: tuple(towers)}
    # A tower on a new site still has an estimated attachment height.
    if None in above_listed_m:
        values["borrowed"] = after.borrowed
    return after.updated(values)


def with_estimates_kept(existing: Scenario, after: Scenario) -> Scenario:
    """Return the resolved alternative, with attachment heights that were raised from estimates marked as estimates."""
    old = existing.line.section.towers
    new = after.line.section.towers
    if existing.origin(_TOWERS) != "typical" or after.source(_TOWERS) or len(old) != len(new):
        return after
    if any(was.replace(attachment_m=now.attachment_m) != now for was, now in zip(old, new, strict=True)):
        return after
    return after.replace(borrowed=(*after.borrowed, Borrowed(path=_TOWERS, origin="typical")))


def inherited(existing: Scenario, changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values that an alternative with these changes takes from the survey of the resolved existing line."""
    survey = existing.line.survey
    if not survey.is_stated:
        return {}
    is_restrung = survey.basis.is_restrung or any(touches(changes, path) for path in _STRINGING_RULE)
    basis: SurveyBasis = survey.basis.replace(is_restrung=is_restrung)
    values: dict[str, Any] = {"line.survey.basis": basis}
    if not touches(changes, "line.tower_list"):
        values[_TOWERS] = existing.line.section.towers
    return values
