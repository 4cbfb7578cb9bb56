"""The Scenario: the one piece of state."""

from collections.abc import Mapping
from typing import Any, Self

from analysis.capacity.inputs import CapacityInputs
from analysis.foundations.inputs import FoundationsInputs
from analysis.inputs import Inputs, option, specs, touches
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

    capacity: CapacityInputs = option(CapacityInputs(), "Line rating", help="How much the line can carry.")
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
        (), "Stations set aside", max_length=4, help="They change no result until they are put to use."
    )


class Scenario(StudyInputs, _LineAndStations):
    """Every input of one line: its facts, its stations, the studies' settings and the prices.

    A project stores the existing line as it was entered. The studies read a resolved scenario, in which the derived
    values are filled in. Station files are named by their digest, and their contents are kept beside the scenario.
    """

    cost: CostInputs = option(CostInputs(), "Life-cycle cost", help="What the line costs over its life.")
    has_new_towers: bool = option(
        False, "New towers", help="The towers are replaced by towers designed for the line after the works."
    )
    switched_off: tuple[str, ...] = option(
        (),
        "Studies switched off",
        choices={key: spec.label for key, spec in specs(StudyInputs).items()},
        blank="none",
        help="They leave the overview, Compare and the report.",
    )
    borrowed: tuple[Borrowed, ...] = option((), "Borrowed facts", max_length=100, help="Until the user sets each.")
    accepted: tuple[Accepted, ...] = option(
        (), "Accepted values", max_length=MOST_ACCEPTED, help="The typical and published values that the user accepted."
    )
    overrides: Overrides = option(Overrides(), "Values of single studies", help="They replace the line's own values.")

    def updated(self, changes: Mapping[str, Any]) -> Self:
        """Return a checked copy with these values and no other input changed. A value that is set is not borrowed."""
        if not changes:
            return self
        still_borrowed = tuple(mark for mark in self.borrowed if not _is_replaced(mark.path, changes))
        return super().updated({"borrowed": still_borrowed, **changes})

    def is_in_use(self, path: str) -> bool:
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
        return next((each.origin for each in self.borrowed if each.path == path), None)

    def typical_values(self) -> dict[str, Any]:
        """Return the values that are typical of this line, by path."""
        values = {f"line.{path}": value for path, value in typical.values(self.line).items()}
        voltage_kv = self.line.voltage_kv
        return values | (published.typical(voltage_kv) if voltage_kv and typical.covers(voltage_kv) else {})


def _is_replaced(path: str, changes: Mapping[str, Any]) -> bool:
    """A station becomes the user's own with their files, and not with a changed quality rule."""
    return touches(changes, "station.files" if path == "station" else path)
