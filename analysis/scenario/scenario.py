"""The Scenario: the one piece of state."""

from collections.abc import Mapping
from typing import Any, Self

from analysis.capacity.inputs import CapacityInputs
from analysis.errors import InputError
from analysis.foundations.inputs import FoundationsInputs
from analysis.inputs import Inputs, option, specs, touches
from analysis.line import Line, typical
from analysis.line.route import LineRoute
from analysis.members.inputs import MembersInputs
from analysis.rating.inputs import RatingInputs
from analysis.sag.inputs import SagInputs
from analysis.scenario import facts
from analysis.scenario.prices import CostInputs
from analysis.scenario.provenance import STATED_TWICE, Borrowed, Earlier, Origin
from analysis.stations.inputs import StationInputs
from analysis.strength.inputs import StrengthInputs
from analysis.surge import published
from analysis.surge.inputs import SurgeInputs
from analysis.wind.inputs import WindInputs

_BEARING = "line.azimuth_deg"
_SET_BY_TOWER_LIST = ("line.towers", "line.span_m")
_CLEARANCE, _SECTION_TOWERS = "line.section.ground_clearance_m", "line.section.towers"


class StudyInputs(Inputs):
    """The methods, evidence and targets of every study. A field here is the one registration that a study needs."""

    capacity: CapacityInputs = option(CapacityInputs(), "Capacity", help="How much the line can carry.")
    rating: RatingInputs = option(RatingInputs(), "Thermal rating", help="How often the conductor runs too hot.")
    sag: SagInputs = option(SagInputs(), "Sag and clearance", help="How often the conductor hangs too low.")
    surge: SurgeInputs = option(SurgeInputs(), "Switching surge", help="How often switching flashes over a tower head.")
    wind: WindInputs = option(WindInputs(), "Extreme wind", help="How often a storm brings a tower down.")
    strength: StrengthInputs = option(StrengthInputs(), "Tower strength", help="How strong a tower really is.")
    members: MembersInputs = option(MembersInputs(), "Tower members", help="Which bars of a tower fail first.")
    foundations: FoundationsInputs = option(
        FoundationsInputs(), "Foundations", help="How often a guy's foundation moves more than is accepted."
    )


STUDY_KEYS = tuple(StudyInputs.model_fields)


class _LineAndStations(Inputs):
    """The line and its weather. This is a base class so that these fields come first in tables of inputs."""

    line: Line = option(Line(), "Line", help="What every study shares.")
    station: StationInputs = option(StationInputs(), "Station", help="The weather record.")
    further_stations: tuple[StationInputs, ...] = option(
        (), "Further stations", max_length=19, help="Each part of the route is rated on its nearest station."
    )
    other_stations: tuple[StationInputs, ...] = option(
        (), "Stations set aside", max_length=4, help="Format 1 kept them for comparison. They change no result."
    )


class Scenario(StudyInputs, _LineAndStations):
    """A new one holds no fact. Station files are named by digest; their bytes are kept beside the scenario."""

    cost: CostInputs = option(CostInputs(), "Life-cycle cost", help="What the line costs over its life.")
    has_new_towers: bool = option(
        False, "Towers replaced", help="New towers for this line sets it, and Cost then prices them in full."
    )
    switched_off: tuple[str, ...] = option(
        (),
        "Studies switched off",
        choices={key: spec.label for key, spec in specs(StudyInputs).items()},
        blank="none",
        help="They leave the overview, Compare and the report.",
    )
    borrowed: tuple[Borrowed, ...] = option((), "Borrowed facts", max_length=100, help="Until the user sets each.")
    earlier: Earlier = option(Earlier(), "Saved by an earlier release", help="It keeps that project's results.")

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """What the user sets is theirs. A clearance that is the rule for the voltage follows the voltage."""
        changes = {**self._ending_route(changes), **changes}
        ends_second = {second: None for second, fact in STATED_TWICE.items() if touches(changes, fact)}
        own = {"borrowed": tuple(each for each in self.borrowed if not _is_replaced(each.path, changes))}
        scenario = super().updated({**ends_second, **own, **changes})
        is_turned = _BEARING in changes and scenario.line.azimuth_deg != self.line.azimuth_deg
        if is_turned and not scenario.is_in_use(_BEARING) and not _reshapes(changes):
            raise InputError("The route or its stretches set the bearings. Change the route or the stretches instead.")
        return scenario if scenario.line == self.line else scenario._following(self, changes)

    def is_in_use(self, path: str) -> bool:
        if self.earlier.one_bearing and path in (_BEARING, "earlier.one_bearing"):
            return True
        if path.startswith("earlier."):
            return path in STATED_TWICE and self.get(path) is not None
        return path != "borrowed" and super().is_in_use(path)

    def origin(self, path: str) -> Origin | None:
        return next((each.origin for each in self.borrowed if each.path == path), None)

    def borrowing(self, changes: Mapping[str, Any], origin: Origin) -> Self:
        """With facts that are not the user's. Every typical value is listed, so that its box can say so."""
        scenario = self.updated(changes)
        paths = changes if origin == "typical" else [path for path in facts.NAMES if touches(changes, path)]
        kept = [each for each in scenario.borrowed if each.path not in paths]
        marks = [Borrowed(path=path, origin=origin) for path in paths if scenario.get(path) not in (None, ())]
        return scenario.but(borrowed=(*kept, *marks))

    def typical_values(self) -> dict[str, Any]:
        values = {f"line.{path}": value for path, value in typical.values(self.line).items()}
        voltage_kv = self.line.voltage_kv
        return values | (published.typical(voltage_kv) if voltage_kv and typical.covers(voltage_kv) else {})

    def _ending_route(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The example's route gives way to the user's bearing, and leaves with the station that it lies beside."""
        ended: dict[str, Any] = (
            {"earlier.one_bearing": False} if self.earlier.one_bearing and _reshapes(changes) else {}
        )
        is_moved = _BEARING in changes or (touches(changes, "station.files") and not self.station.files)
        if is_moved and self.origin("line.route.points") == "example" and not touches(changes, "line.route"):
            ended["line.route"] = LineRoute()
        return ended

    def _following(self, before: Self, changes: Mapping[str, Any]) -> Self:
        followed: dict[str, Any] = {}
        old_kv, new_kv = before.line.voltage_kv or before.line.tower.built_for_kv, self.line.voltage_kv
        was_the_rule = old_kv and before.get(_CLEARANCE) == typical.ground_clearance_m(old_kv)
        if new_kv and new_kv != old_kv and was_the_rule and not touches(changes, _CLEARANCE):
            followed[_CLEARANCE] = typical.ground_clearance_m(new_kv)
        if touches(changes, _SECTION_TOWERS) and self._stands_elsewhere(before):
            # The user's own towers must not stand among the example's hills.
            followed |= {path: () for path in ("line.section.ground", "line.section.obstacles") if self.origin(path)}
        return super().updated(followed) if followed else self

    def _stands_elsewhere(self, before: Self) -> bool:
        feet = {(tower.distance_m, tower.ground_m) for tower in before.line.section.towers}
        towers = self.line.section.towers
        return 2 * sum((tower.distance_m, tower.ground_m) in feet for tower in towers) <= len(towers)


def _reshapes(changes: Mapping[str, Any]) -> bool:
    return touches(changes, "line.route") or touches(changes, "line.stretches")


def _is_replaced(path: str, changes: Mapping[str, Any]) -> bool:
    """A station is the user's once it has their files, and not for a changed quality rule."""
    route = changes.get("line.route")
    if isinstance(route, LineRoute) and route.points and path in (_BEARING, *_SET_BY_TOWER_LIST * route.are_towers):
        return True
    return touches(changes, "station.files" if path == "station" else path)
