"""The line's towers, as they were built."""

from typing import Literal

from analysis.inputs import Inputs, fact, option, quantity, within
from analysis.line.duty import TowerLoad
from analysis.line.guys import Guys
from analysis.line.head import Head
from analysis.line.steel import Steel
from analysis.line.stretches import USUAL_DESIGN_WIND_MS

DesignBasis = Literal["gust", "ten_minutes", "acting"]


class Strength(Inputs):
    """As a wind speed, with the load that the towers were built for. The defaults are those of Menezes 1988."""

    source: Literal["statistics", "steel", "typed"] | None = option(
        None,
        "Strength from",
        choices={
            "statistics": "Statistics of tested towers",
            "steel": "The tower's own steel",
            "typed": "Typed figures",
        },
        help="Those of Tower strength, the bars of Tower members, or your own. Extreme wind follows it.",
    )
    mean_ratio: float = quantity(
        0.967,
        "Mean failure speed",
        "% of design",
        scale=100,
        ge=0.3,
        le=4,
        used_when=("source", "typed"),
        help="With the load that the towers were built for.",
    )
    variation: float = quantity(
        0.19,
        "Variation of failure speed",
        "%",
        scale=100,
        ge=0,
        le=0.5,
        used_when=("source", "typed"),
        help="Its deviation over its mean. It is lognormal.",
    )


class TowerDesign(Inputs):
    design_speed_ms: float | None = fact(
        "Design wind",
        "m/s",
        ge=10,
        le=100,
        usual=USUAL_DESIGN_WIND_MS,
        help="What the towers were designed for. In an alternative, another design wind means new towers.",
    )
    design_basis: DesignBasis = option(
        "ten_minutes",
        "Design wind is a",
        choices={"ten_minutes": "10-minute mean", "gust": "3-second gust", "acting": "Mean over the averaging time"},
        help="At 10 m in open country: NBR 5422 has the 10-minute mean, NBR 6123 the gust, and Menezes 1988 the third.",
    )
    years_in_service: float = quantity(
        0.0,
        "Years in service without collapse",
        ge=0,
        le=150,
        help="With the load that the towers were designed for. An alternative with new towers starts again from 0.",
    )
    built_for: TowerLoad = option(TowerLoad(), "Tower design basis", help="A blank value is that of the existing line.")
    built_for_kv: float | None = fact(
        "Heads built for", "kV", ge=1, le=1200, help="A blank value is the existing line's voltage."
    )
    strength: Strength = option(Strength(), "Strength", help="A tower has one, from one source.")
    steel: Steel = option(Steel(), "Steel", help="Of the most loaded suspension tower.")
    head: Head = option(Head(), "Head", help="The same on every tower.")
    guys: Guys = option(Guys(), "Guys", help="Where there are any.")

    @property
    def is_resized(self) -> bool:
        """Whether the steel that was entered is that of towers of another design."""
        steel = self.steel
        is_of_others = (steel.drawn_for, steel.drawn_for_ms) != (self.built_for, self.design_speed_ms)
        return steel.is_stated and (is_of_others or steel.is_redesigned)

    def is_in_use(self, path: str) -> bool:
        if within(path, "steel.drawn_for") or path in ("steel.drawn_for_ms", "steel.is_redesigned"):
            return self.is_resized and super().is_in_use(path)
        return super().is_in_use(path)
