"""The inputs of the tower-members study."""

from typing import Literal

from analysis.inputs import Inputs, option, quantity
from analysis.members.example import PAPER_FORCES, Tower
from analysis.members.rows import Attachment, Bar, BarForce, Node, Section

MOST_BARS = 12_000
_EXAMPLE = Tower()
_FAMILIES = {name: name.title() for name in ("normal", "lognormal", "gumbel", "weibull")}


class Geometry(Inputs):
    nodes: tuple[Node, ...] = option(
        tuple(_EXAMPLE.nodes), "Nodes", max_length=MOST_BARS // 2, help="x is across the line, y along it and z up."
    )
    bars: tuple[Bar, ...] = option(
        tuple(_EXAMPLE.bars),
        "Bars",
        max_length=MOST_BARS,
        help="Pin-jointed. Leave out redundant bracing, and shorten what it braces.",
    )
    sections: tuple[Section, ...] = option(
        tuple(_EXAMPLE.sections.values()), "Sections", max_length=500, help="Equal steel angles."
    )
    attachments: tuple[Attachment, ...] = option(
        tuple(_EXAMPLE.attachments), "Attachments", max_length=60, help="Conductors and shield wires."
    )
    hole_m: float = quantity(
        0.0143, "Bolt hole", "mm", scale=1e3, ge=0, le=0.04, help="One is deducted in tension, and two from a leg."
    )


class Loading(Inputs):
    wind_span_m: float | None = quantity(
        450.0, "Wind span", "m", ge=0, le=3000, blank="the line's", help="Half the sum of the two spans."
    )
    weight_span_m: float | None = quantity(
        900.0, "Weight span", "m", ge=-3000, le=3000, blank="the line's", help="Between the two spans' lowest points."
    )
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


class Scatter(Inputs):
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
    source: Literal["geometry", "forces"] = option(
        "geometry",
        "Tower from",
        choices={"geometry": "Geometry", "forces": "Force table"},
        help="Its nodes and bars, or the forces that another program found.",
    )
    basis: Literal["annual", "design"] = option(
        "annual",
        "Probability",
        choices={"annual": "Per year, in the wind climate", "design": "Given the design wind"},
        help="Per year uses the climate of Extreme wind. The paper takes the design wind's force as the mean load.",
    )
    design_speed_ms: float = quantity(
        30.0,
        "Design wind",
        "m/s",
        ge=5,
        le=80,
        help="The 10-minute mean at 10 m that utilisation, or a force table, is for.",
    )
    target: float = quantity(
        0.01,
        "Accepted tower failure",
        "%",
        scale=100,
        ge=1e-9,
        le=0.5,
        help="On the basis chosen: per year, or given the design wind.",
    )
    target_beta: float = quantity(
        4.7, "Target beta", ge=0, le=7, help="For each bar. 4.7 is usual for a building's member over one year."
    )
    geometry: Geometry = option(Geometry(), "Geometry", used_when=("source", "geometry"), help="The tower, bar by bar.")
    loading: Loading = option(
        Loading(), "Loading", used_when=("source", "geometry"), help="What hangs from the tower and blows on it."
    )
    forces: tuple[BarForce, ...] = option(
        PAPER_FORCES,
        "Force table",
        max_length=4 * MOST_BARS,
        used_when=("source", "forces"),
        help="A row for each bar and load case. Tension is positive.",
    )
    scatter: Scatter = option(Scatter(), "Random variables", help="Of resistance, dead load and wind.")
