"""A scenario holds every input of one line, and is all that a study reads."""

from collections.abc import Mapping
from typing import Any, Self

from analysis.capacity.inputs import CapacityInputs
from analysis.foundations.inputs import FoundationsInputs
from analysis.inputs import Inputs, option, specs, touches
from analysis.insulation import typical as typical_insulation
from analysis.insulation.inputs import InsulationInputs
from analysis.line import Line, typical
from analysis.members.inputs import MembersInputs
from analysis.rating.inputs import RatingInputs
from analysis.sag.inputs import SagInputs
from analysis.scenario.prices import CostInputs
from analysis.scenario.provenance import OVERRIDDEN_FACTS, Accepted, Borrowed, Origin, Overrides
from analysis.stations.inputs import StationInputs
from analysis.strength.inputs import StrengthInputs
from analysis.surge import published
from analysis.surge.inputs import SurgeInputs
from analysis.wind.inputs import WindInputs

MOST_ACCEPTED = 200
_BEARING = "line.azimuth_deg"


class StudyInputs(Inputs):
    """The methods, evidence and targets of every study. A field here is the one registration that a study needs."""

    capacity: CapacityInputs = option(
        CapacityInputs(),
        "Line rating",
        help="Finds the current and the power that the line can carry within all its limits.",
    )
    rating: RatingInputs = option(
        RatingInputs(), "Thermal rating", help="Finds how often the conductor exceeds its design temperature."
    )
    sag: SagInputs = option(
        SagInputs(), "Sag and clearance", help="Finds how often the conductor is below its required ground clearance."
    )
    surge: SurgeInputs = option(
        SurgeInputs(), "Switching surge", help="Finds how often a switching surge causes a flashover at a tower top."
    )
    insulation: InsulationInputs = option(
        InsulationInputs(),
        "Lightning and corona",
        help="Finds the lightning outage rate, and checks the air gaps, the creepage distance and corona.",
    )
    wind: WindInputs = option(
        WindInputs(), "Extreme wind", help="Finds the yearly probability that wind brings down a tower of the line."
    )
    strength: StrengthInputs = option(
        StrengthInputs(), "Tower strength", help="Estimates a tower's real strength compared with its design strength."
    )
    members: MembersInputs = option(
        MembersInputs(), "Tower members", help="Finds which members of a tower are the most loaded and fail first."
    )
    foundations: FoundationsInputs = option(
        FoundationsInputs(),
        "Foundations",
        help="Finds how often a guy foundation moves more than the allowed displacement.",
    )


STUDY_KEYS = tuple(StudyInputs.model_fields)


class _LineAndStations(Inputs):
    """The line and its weather. This is a base class so that these fields come first in tables of inputs."""

    line: Line = option(Line(), "Line", help="The physical description of the line, which every study reads.")
    station: StationInputs = option(
        StationInputs(), "Station", help="The hourly weather record of the primary station."
    )
    further_stations: tuple[StationInputs, ...] = option(
        (),
        "Additional stations",
        max_length=19,
        help="Each part of the route is rated with the weather of its nearest station.",
    )
    other_stations: tuple[StationInputs, ...] = option(
        (),
        "Stations set aside",
        max_length=4,
        help="These stations are stored with the project, but no result uses them.",
    )


class Scenario(StudyInputs, _LineAndStations):
    """Every input of one line: its facts, its stations, the studies' settings and the prices.

    A project stores the existing line as it was entered. The studies read a resolved scenario, in which the derived
    values are filled in. Station files are named by their digest, and their contents are kept beside the scenario.
    """

    cost: CostInputs = option(
        CostInputs(), "Life-cycle cost", help="The prices from which the line's cost over its service life is found."
    )
    has_new_towers: bool = option(
        False, "New towers", help="The towers are replaced by towers designed for the line after the works."
    )
    switched_off: tuple[str, ...] = option(
        (),
        "Studies switched off",
        choices={key: spec.label for key, spec in specs(StudyInputs).items()},
        blank="none",
        help="A study that is switched off is not run, and its checks are not made.",
    )
    borrowed: tuple[Borrowed, ...] = option(
        (),
        "Values not entered by the user",
        max_length=100,
        help="These inputs hold example, typical or published values.",
    )
    accepted: tuple[Accepted, ...] = option(
        (), "Accepted values", max_length=MOST_ACCEPTED, help="The typical and published values that the user accepted."
    )
    overrides: Overrides = option(
        Overrides(), "Values of single studies", help="These values replace the line's data in one study only."
    )

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """Return a checked copy with these values and no other input changed. A value that is set is not borrowed."""
        if not changes:
            return self
        still_borrowed = tuple(mark for mark in self.borrowed if not _is_replaced(mark.path, changes))
        return super().updated({"borrowed": still_borrowed, **changes})

    def is_in_use(self, path: str) -> bool:
        """Return whether the input at this path applies, given the choices made in the other inputs."""
        if self.overrides.one_bearing and path in (_BEARING, "overrides.one_bearing"):
            return True
        if path.startswith("overrides."):
            return path in OVERRIDDEN_FACTS and self.get(path) is not None
        return path not in ("borrowed", "accepted") and super().is_in_use(path)

    def source(self, path: str) -> Origin | None:
        """Return where a value comes from if the user did not enter it, whether or not they have accepted it."""
        return next((mark.origin for mark in (*self.borrowed, *self.accepted) if mark.path == path), None)

    def origin(self, path: str) -> Origin | None:
        """Return where a value comes from if the user has neither entered nor accepted it."""
        return next((mark.origin for mark in self.borrowed if mark.path == path), None)

    def typical_values(self) -> dict[str, Any]:
        """Return the values that are typical of this line, by path."""
        values = {f"line.{path}": value for path, value in typical.values(self.line).items()}
        voltage_kv = self.line.voltage_kv
        if voltage_kv and typical.covers(voltage_kv):
            values |= published.typical(voltage_kv)
            values |= {f"line.insulation.{name}": value for name, value in typical_insulation.values(self.line).items()}
        return values


def _is_replaced(path: str, changes: Mapping[str, Any]) -> bool:
    """Return whether the changes set the input at this path. A station is replaced only by new files."""
    return touches(changes, "station.files" if path == "station" else path)
