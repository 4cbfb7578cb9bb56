"""The inputs of the tower-members study."""

from typing import Literal

from analysis.inputs import Inputs, option, quantity

_FAMILIES = {name: name.title() for name in ("normal", "lognormal", "gumbel", "weibull")}


class TowerLoading(Inputs):
    weight_factor: float = quantity(1.2, "Factor on conductor weight", ge=0.5, le=2, help="The paper's is 1.2.")
    roughness_factor: float = quantity(1.0, "Terrain factor", ge=0.5, le=1.5, help="Kr of NBR 5422: 1 in open country.")
    span_factor: float = quantity(0.9, "Span factor", ge=0.5, le=1, help="A gust does not cover a whole span.")
    directions_deg: tuple[float, ...] = option(
        (0, 45, 90, 135, 180, 225, 270, 315),
        "Wind directions",
        unit="°",
        max_length=24,
        help="From square to the line, with semicolons between them.",
    )


class MemberScatter(Inputs):
    resistance_family: str = option(
        "lognormal", "Resistance distribution", choices=_FAMILIES, help="Lognormal reproduces the paper."
    )
    resistance_variation: float = quantity(
        0.1, "Resistance variation", "%", scale=100, ge=0.02, le=0.3, help="Deviation over mean."
    )
    resistance_bias: float = quantity(
        1.2742, "Mean resistance over capacity", ge=0.5, le=3, help="The paper's is 1 / (0.9 × 0.872)."
    )
    dead_family: str = option("normal", "Dead-load distribution", choices=_FAMILIES, help="The paper's is normal.")
    dead_variation: float = quantity(
        0.05, "Dead-load variation", "%", scale=100, ge=0.005, le=0.3, help="Deviation over mean."
    )
    wind_family: str = option(
        "gumbel", "Wind-load distribution", choices=_FAMILIES, help="Given the design wind. The paper's is Gumbel."
    )
    wind_variation: float = quantity(
        0.2, "Wind-load variation", "%", scale=100, ge=0.02, le=0.6, help="Given the design wind."
    )


class MembersInputs(Inputs):
    basis: Literal["annual", "design"] = option(
        "annual",
        "Probability",
        choices={"annual": "Per year, in the wind climate", "design": "Given the design wind"},
        help="Per year uses the climate of Extreme wind. The paper takes the design wind's force as the mean load.",
    )
    utilisation_limit: float = quantity(
        1.0,
        "Accepted utilisation",
        "%",
        scale=100,
        ge=0.1,
        le=1,
        help="Of any bar's capacity, under the design wind. This alone decides the verdict.",
    )
    target_beta: float | None = quantity(
        None, "Size for a beta of", ge=0, le=7, blank="utilisation", help="An aid to sizing. It decides no verdict."
    )
    loading: TowerLoading = option(
        TowerLoading(), "Loading", help="How weight and wind act on a tower given by its geometry."
    )
    scatter: MemberScatter = option(MemberScatter(), "Random variables", help="Of resistance, dead load and wind.")
