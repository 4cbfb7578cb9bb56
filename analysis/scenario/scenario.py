"""The Scenario: the one piece of state."""

from analysis.cost.inputs import CostInputs
from analysis.foundations.inputs import FoundationsInputs
from analysis.inputs import Inputs, option
from analysis.line import Line
from analysis.members.inputs import MembersInputs
from analysis.sag.inputs import SagInputs
from analysis.stations.inputs import StationInputs
from analysis.strength.inputs import StrengthInputs
from analysis.surge.inputs import SurgeInputs
from analysis.thermal.inputs import RatingInputs
from analysis.wind.inputs import WindInputs


class Scenario(Inputs):
    """Station files are named by digest; their bytes are kept beside the scenario."""

    line: Line = option(Line(), "Line", help="What every study shares.")
    station: StationInputs = option(StationInputs(), "Station", help="The weather record.")
    other_stations: tuple[StationInputs, ...] = option(
        (), "Stations to compare", max_length=4, help="Their risk curves are drawn beside the station's."
    )
    rating: RatingInputs = option(RatingInputs(), "Thermal rating", help="How often the conductor runs too hot.")
    sag: SagInputs = option(SagInputs(), "Sag and clearance", help="How often the conductor hangs too low.")
    surge: SurgeInputs = option(SurgeInputs(), "Switching surge", help="How often switching flashes over a tower head.")
    wind: WindInputs = option(WindInputs(), "Extreme wind", help="How often a storm brings a tower down.")
    strength: StrengthInputs = option(StrengthInputs(), "Tower strength", help="How strong a tower really is.")
    members: MembersInputs = option(MembersInputs(), "Tower members", help="Which bars of a tower fail first.")
    foundations: FoundationsInputs = option(
        FoundationsInputs(), "Foundations", help="How often a guy's foundation moves more than is accepted."
    )
    cost: CostInputs = option(CostInputs(), "Life-cycle cost", help="What the line costs over its life.")
