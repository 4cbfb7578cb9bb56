"""The inputs of the sag study."""

from typing import Literal

from analysis.inputs import Inputs, option, quantity
from analysis.sag import example
from analysis.sag.rows import MAX_TOWERS, GroundPoint, Obstacle, SpanCondition, Tower

Model = Literal["strings", "ruling", "single"]
MODEL_NAMES: dict[Model, str] = {"strings": "Swinging strings", "ruling": "Ruling span", "single": "Single spans"}
COLDEST_C, HOTTEST_C = -50.0, 300.0


class Section(Inputs):
    towers: tuple[Tower, ...] = option(
        example.TOWERS, "Towers", max_length=MAX_TOWERS, help="In order along the line, from dead end to dead end."
    )
    ground: tuple[GroundPoint, ...] = option(
        example.GROUND,
        "Ground profile",
        max_length=10_000,
        help="Optional. The ground runs straight between these points and the towers' feet.",
    )
    obstacles: tuple[Obstacle, ...] = option(
        example.OBSTACLES, "Obstacles", max_length=500, help="Optional. What the line passes over."
    )
    ground_clearance_m: float = quantity(
        7.0, "Ground clearance", "m", ge=0, le=100, help="What your rules require above open ground at this voltage."
    )


class Reference(Inputs):
    """The state in which the conductor was clamped: strings plumb, no wind, no creep."""

    given_as: Literal["share", "tension"] = option(
        "share",
        "Reference given as",
        choices={"share": "% of strength", "tension": "kN"},
        help="A share of rated strength follows a change of conductor; a tension does not.",
    )
    strength_share: float = quantity(
        0.18,
        "Reference tension",
        "% of strength",
        scale=100,
        ge=0.01,
        le=0.8,
        used_when=("given_as", "share"),
        help="Horizontal, as a share of rated strength, with the strings plumb, no wind and no creep.",
    )
    tension_n: float = quantity(
        12_600.0,
        "Reference horizontal tension",
        "kN",
        scale=1e-3,
        ge=100,
        le=700_000,
        used_when=("given_as", "tension"),
        help="Of each conductor, with the strings plumb, no wind and no creep. 1000 kgf is 9.807 kN.",
    )
    temperature_c: float = quantity(
        20.0, "Reference temperature", "°C", ge=COLDEST_C, le=150, help="The conductor's, at the reference tension."
    )


class Breakage(Inputs):
    span: int = quantity(4, "Broken span", ge=1, le=MAX_TOWERS - 1, help="The whole phase parts in this span.")
    temperature_c: float = quantity(
        20.0, "Temperature at the break", "°C", ge=COLDEST_C, le=HOTTEST_C, help="Of the conductor, in still air."
    )


class SagInputs(Inputs):
    section: Section = option(Section(), "Section", help="The towers, and what lies under the conductor.")
    reference: Reference = option(Reference(), "Reference state", help="How tightly the conductor was strung.")
    model: Model = option(
        "strings",
        "Model",
        choices=MODEL_NAMES,
        help="Strings swing until the spans balance. A ruling span gives all one tension; single spans share nothing.",
    )
    temperature_c: float | None = quantity(
        None,
        "Conductor temperature",
        "°C",
        ge=COLDEST_C,
        le=HOTTEST_C,
        blank="the design temperature",
        help="The profile and the tables are for this temperature. The risk does not depend on it.",
    )
    wind_pressure_pa: float = quantity(
        0.0,
        "Wind pressure",
        "Pa",
        ge=0,
        le=5000,
        help="Across the line, on the conductor's diameter, drag coefficient included. The risk assumes still air.",
    )
    span_conditions: tuple[SpanCondition, ...] = option(
        (),
        "Spans that differ",
        max_length=MAX_TOWERS - 1,
        help="Optional. Spans with a temperature or wind of their own.",
    )
    creep_k: float = quantity(
        15.0, "Creep", "K", ge=0, le=100, help="The permanent stretch since the reference state, as a temperature rise."
    )
    cold_temperature_c: float = quantity(
        0.0, "Cold temperature", "°C", ge=COLDEST_C, le=60, help="Taken before creep, for tension and uplift."
    )
    tension_limit: float = quantity(
        0.33,
        "Tension limit",
        "% of strength",
        scale=100,
        ge=0.05,
        le=1,
        help="A higher tension anywhere, cold or in the chosen state, is warned of.",
    )
    risk: float = quantity(
        0.01,
        "Accepted clearance risk",
        "% of hours",
        scale=100,
        ge=0.0001,
        le=0.9,
        help="The share of hours in which the conductor may hang lower than its required clearance.",
    )
    breakage: Breakage = option(Breakage(), "Broken conductor", help="What is left standing after a break.")
