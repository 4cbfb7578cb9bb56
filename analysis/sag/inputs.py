"""The inputs of the sag study."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.line.section import COLDEST_C, HOTTEST_C, MAX_TOWERS

Model = Literal["strings", "ruling", "single"]
MODEL_NAMES: dict[Model, str] = {"strings": "Swinging strings", "ruling": "Ruling span", "single": "Single spans"}


class SpanCondition(Inputs):
    span: int = quantity(
        REQUIRED, "Span", ge=1, le=MAX_TOWERS - 1, aliases=("vão",), help="Span 1 runs from the first tower."
    )
    extra_temperature_k: float = quantity(
        0.0,
        "Extra temperature",
        "K",
        ge=-100,
        le=100,
        aliases=("acréscimo de temperatura",),
        help="How much hotter than the rest it runs, as when it is sheltered. It counts in the risk too.",
    )
    wind_pressure_pa: float | None = quantity(
        None,
        "Wind pressure",
        "Pa",
        ge=0,
        le=5000,
        aliases=("pressão de vento", "pressão do vento"),
        help="Blank for the section's.",
    )


class Breakage(Inputs):
    span: int = quantity(1, "Broken span", ge=1, le=MAX_TOWERS - 1, help="The whole phase parts in this span.")
    temperature_c: float = quantity(
        20.0, "Temperature at the break", "°C", ge=COLDEST_C, le=HOTTEST_C, help="Of the conductor, in still air."
    )


class SagInputs(Inputs):
    elongation: Literal["plastic", "linear"] = option(
        "plastic",
        "Elongation",
        choices={"plastic": "Plastic", "linear": "Linear"},
        help="Plastic takes aluminium and steel apart: by their curves where known, or else as linear metals.",
    )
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
        15.0,
        "Creep",
        "K",
        ge=0,
        le=100,
        help="The permanent stretch since the reference state, as a temperature rise. Curves replace it.",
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
        help="Cold and in the chosen state. Load cases that have limits replace it.",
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
