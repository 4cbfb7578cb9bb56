"""These inputs describe the line's towers as they were built."""

from typing import Literal

from analysis.inputs import Inputs, fact, option, quantity, within
from analysis.line.duty import TowerLoad
from analysis.line.guys import Guys
from analysis.line.head import Head
from analysis.line.reinforcement import Reinforcement
from analysis.line.steel import Steel
from analysis.line.stretches import USUAL_DESIGN_WIND_MS

DesignBasis = Literal["gust", "ten_minutes", "acting"]


class Strength(Inputs):
    """Tower strength is the wind speed at which a tower fails under its design load.

    The default values are those of Menezes 1988.
    """

    source: Literal["statistics", "steel", "typed"] | None = option(
        None,
        "Tower strength from",
        choices={
            "statistics": "Statistics of tested towers",
            "steel": "The tower's member data",
            "typed": "Values that you enter",
        },
        help="Choose where the Extreme wind study gets the towers' failure wind speed: from the Tower strength "
        "study, from the Tower members study, or from values that you enter.",
    )
    mean_ratio: float = quantity(
        0.967,
        "Mean failure speed",
        "% of design",
        scale=100,
        ge=0.3,
        le=4,
        used_when=("source", "typed"),
        help="Enter the mean wind speed at which a tower fails, as a percentage of the design wind. It applies to "
        "the conductors and spans that the towers were designed for.",
    )
    variation: float = quantity(
        0.19,
        "Coefficient of variation of failure speed",
        "%",
        scale=100,
        ge=0,
        le=0.5,
        used_when=("source", "typed"),
        help="Enter the standard deviation of the failure wind speed divided by its mean. The failure speed is "
        "modelled as lognormal.",
    )


class TowerDesign(Inputs):
    """This model holds the towers' design basis, strength, members, tower-top geometry and guys."""

    design_speed_ms: float | None = fact(
        "Design wind",
        "m/s",
        ge=10,
        le=100,
        usual=USUAL_DESIGN_WIND_MS,
        help="Enter the wind speed that the towers were designed for, in m/s or with a unit, as in 120 km/h. In an "
        "alternative, a different design wind means new towers.",
    )
    design_basis: DesignBasis = option(
        "ten_minutes",
        "Averaging time of the design wind",
        choices={"ten_minutes": "10-minute mean", "gust": "3-second gust", "acting": "Mean over the loading time"},
        help="The design wind applies at 10 m height in open country. The standard NBR 5422 uses the 10-minute mean, "
        "NBR 6123 uses the 3-second gust, and Menezes (1988) uses the mean over the time that a gust takes to "
        "load the line.",
    )
    years_in_service: float = quantity(
        0.0,
        "Years in service",
        ge=0,
        le=150,
        help="Enter how many years the towers have carried their design conductors, before any reinforcement. "
        "Record any collapse in those years for the Extreme wind study. New towers start again from 0.",
    )
    built_for: TowerLoad = option(
        TowerLoad(),
        "Tower design basis",
        help="The design basis is what the towers were designed to carry. A blank value is taken from the existing "
        "line.",
    )
    built_for_kv: float | None = fact(
        "Tower-top design voltage",
        "kV",
        ge=1,
        le=1200,
        help="Enter the voltage that the tower top was designed for, or leave it blank to use the existing line's "
        "voltage.",
    )
    strength: Strength = option(
        Strength(), "Strength", help="All studies use the same tower strength, which comes from one source."
    )
    reinforcement: Reinforcement = option(
        Reinforcement(), "Reinforcement", help="Reinforcement adds strength to the towers and their foundations."
    )
    steel: Steel = option(
        Steel(), "Member data", help="The member data describes the most heavily loaded suspension tower."
    )
    head: Head = option(
        Head(), "Tower-top geometry", help="Every tower is assumed to have the same tower-top geometry."
    )
    guys: Guys = option(Guys(), "Guys", help="These inputs apply only to a line with guyed towers.")

    @property
    def is_resized(self) -> bool:
        """Whether the members must be resized, because their data was entered for towers of another design."""
        steel = self.steel
        has_other_basis = (steel.drawn_for, steel.drawn_for_ms) != (self.built_for, self.design_speed_ms)
        return steel.is_stated and (has_other_basis or steel.is_redesigned)

    def is_in_use(self, path: str) -> bool:
        """Return whether an input has any effect. The member data's own design basis matters only for resizing."""
        if within(path, "steel.drawn_for") or path in ("steel.drawn_for_ms", "steel.is_redesigned"):
            return self.is_resized and super().is_in_use(path)
        return super().is_in_use(path)
