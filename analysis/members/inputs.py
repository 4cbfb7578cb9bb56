"""This module declares the inputs of the tower-members study."""

from typing import Literal

from analysis.inputs import Inputs, option, quantity

_FAMILIES = {name: name.title() for name in ("normal", "lognormal", "gumbel", "weibull")}


class TowerLoading(Inputs):
    """The factors and wind directions for a tower that is described by its geometry."""

    weight_factor: float = quantity(
        1.2,
        "Factor on conductor weight",
        ge=0.5,
        le=2,
        help="The weight of the conductors is multiplied by this factor. Hatashita et al. 2008 use 1.2.",
    )
    roughness_factor: float = quantity(
        1.0,
        "Terrain factor",
        ge=0.5,
        le=1.5,
        help="The design wind speed is multiplied by this terrain roughness factor, Kr in NBR 5422. It is 1 in "
        "open country.",
    )
    span_factor: float = quantity(
        0.9,
        "Span factor",
        ge=0.5,
        le=1,
        help="The wind load on the conductors is reduced by this factor, because a gust does not cover a whole span.",
    )
    directions_deg: tuple[float, ...] = option(
        (0.0, 45.0, 90.0, 135.0, 180.0, 225.0, 270.0, 315.0),
        "Wind directions",
        unit="°",
        max_length=24,
        help="Enter the wind directions to check, separated by semicolons. A direction of 0° is perpendicular to "
        "the line.",
    )


class MemberScatter(Inputs):
    """The probability distributions of member resistance, dead load and wind load."""

    resistance_family: str = option(
        "lognormal",
        "Resistance distribution",
        choices=_FAMILIES,
        help="This is the probability distribution of a member's resistance. Lognormal reproduces Hatashita et "
        "al. 2008.",
    )
    resistance_variation: float = quantity(
        0.1,
        "Resistance variation",
        "%",
        scale=100,
        ge=0.02,
        le=0.3,
        help="This is the coefficient of variation (standard deviation divided by mean) of a member's resistance.",
    )
    resistance_bias: float = quantity(
        1.2742,
        "Ratio of mean resistance to capacity",
        ge=0.5,
        le=3,
        help="This is a member's mean resistance divided by its design capacity. Hatashita et al. 2008 use 1 / "
        "(0.9 × 0.872).",
    )
    dead_family: str = option(
        "normal",
        "Dead-load distribution",
        choices=_FAMILIES,
        help="This is the probability distribution of the load from weight. Hatashita et al. 2008 use the normal "
        "distribution.",
    )
    dead_variation: float = quantity(
        0.05,
        "Dead-load variation",
        "%",
        scale=100,
        ge=0.005,
        le=0.3,
        help="This is the coefficient of variation (standard deviation divided by mean) of the load from weight.",
    )
    wind_family: str = option(
        "gumbel",
        "Wind-load distribution",
        choices=_FAMILIES,
        help="This is the probability distribution of the wind load when the design wind occurs. Hatashita et al. "
        "2008 use the Gumbel distribution.",
    )
    wind_variation: float = quantity(
        0.2,
        "Wind-load variation",
        "%",
        scale=100,
        ge=0.02,
        le=0.6,
        help="This is the coefficient of variation of the wind load when the design wind occurs. It is not used "
        "for the probability per year.",
    )


class MembersInputs(Inputs):
    """The method and target of the tower-members study."""

    basis: Literal["annual", "design"] = option(
        "annual",
        "Failure probability",
        choices={"annual": "Per year, in the wind climate", "design": "Given the design wind"},
        help="'Per year' uses the wind climate of the extreme-wind study. 'Given the design wind' assumes that "
        "the design wind occurs, as Hatashita et al. 2008 do.",
    )
    utilisation_limit: float = quantity(
        1.0,
        "Accepted utilisation",
        "%",
        scale=100,
        ge=0.1,
        le=1,
        help="The check passes if no member's force under the design wind exceeds this share of its capacity.",
    )
    load_factor: float = quantity(
        1.0,
        "Load factor",
        ge=1,
        le=3,
        help="Each member's force from weight and wind is multiplied by this factor before it is compared with the "
        "capacity. Hatashita et al. 2008 use 1.32. The factor does not change a given tower's failure probability.",
    )
    target_beta: float | None = quantity(
        None,
        "Target reliability index β",
        ge=0,
        le=7,
        blank="size by utilisation",
        help="Enter a reliability index to see the capacity that each member needs to reach it. This value does "
        "not affect whether the check passes.",
    )
    loading: TowerLoading = option(
        TowerLoading(),
        "Loading",
        help="These inputs set how weight and wind act on a tower that is described by its geometry.",
    )
    scatter: MemberScatter = option(
        MemberScatter(),
        "Random variables",
        help="These inputs describe the uncertainty of member resistance, dead load and wind load.",
    )
