"""This module finds the facts that an alternative restates although no works could change them."""

from analysis.notes import Note
from analysis.scenario import facts
from analysis.scenario.scenario import Scenario

_OF_THE_SITE = (
    "line.terrain",
    "line.altitude_m",
    "line.insulation.pollution",
    "line.insulation.shield_diameter_m",
    "line.survey.conductor_temperature_c",
)
_YEARS = "line.tower.years_in_service"
_COLLAPSES = "wind.observed.collapses"
_DESIGN_BASIS = "line.tower.built_for"


def restated(scenario: Scenario, existing: Scenario) -> list[Note]:
    """Return a warning if the alternative gains or loses from a changed record, which has no price."""
    paths = list(_OF_THE_SITE)
    if not scenario.has_new_towers:
        paths += [_YEARS, _COLLAPSES]
        if scenario.line.route == existing.line.route:  # Another tower list adjusts the design span by itself.
            paths.append(_DESIGN_BASIS)
    changed = [path for path in paths if scenario.get(path) != existing.get(path)]
    if not changed:
        return []
    finding = (
        f"This alternative has another value for the {facts.listing(scenario, changed)}. That change has no price, "
        "so the comparison with the existing line is not fair."
    )
    return [Note.warning("record_restated", finding, "If the new value is right, correct the existing line instead.")]
