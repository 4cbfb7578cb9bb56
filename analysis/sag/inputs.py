"""The inputs of the sag study."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.line.section import COLDEST_C, HOTTEST_C, MAX_TOWERS

Model = Literal["strings", "ruling", "single"]
MODEL_NAMES: dict[Model, str] = {"strings": "Swinging strings", "ruling": "Ruling span", "single": "Single spans"}


class SpanCondition(Inputs):
    """The extra temperature and the wind pressure of one span that differs from the rest of the section."""

    span: int = quantity(
        REQUIRED,
        "Span",
        ge=1,
        le=MAX_TOWERS - 1,
        aliases=("vão",),
        help="Enter the number of the span. Span 1 is between the first two towers.",
    )
    extra_temperature_k: float = quantity(
        0.0,
        "Extra temperature",
        "K",
        ge=-100,
        le=100,
        aliases=("acréscimo de temperatura",),
        help=(
            "The conductor in this span is this much hotter than in the others, for example because it is sheltered "
            "from wind. The difference also applies to the clearance risk."
        ),
    )
    wind_pressure_pa: float | None = quantity(
        None,
        "Wind pressure",
        "Pa",
        ge=0,
        le=5000,
        aliases=("pressão de vento", "pressão do vento"),
        help="Leave this blank to use the same wind pressure as the rest of the section.",
    )


class Breakage(Inputs):
    """The span in which the conductor breaks, and the conductor temperature at that moment."""

    span: int = quantity(
        1,
        "Broken span",
        ge=1,
        le=MAX_TOWERS - 1,
        help="All conductors of one phase break in the span with this number.",
    )
    temperature_c: float = quantity(
        20.0,
        "Temperature at the break",
        "°C",
        ge=COLDEST_C,
        le=HOTTEST_C,
        help="This is the conductor's temperature when it breaks. Still air is assumed.",
    )


class SagInputs(Inputs):
    """The method, the conditions and the limits of the sag study."""

    elongation: Literal["plastic", "linear"] = option(
        "plastic",
        "Conductor elongation model",
        choices={"plastic": "Plastic", "linear": "Linear"},
        help=(
            "The plastic model treats aluminium and steel separately, with stress-strain curves if they are known. "
            "The linear model uses one modulus for the whole conductor."
        ),
    )
    model: Model = option(
        "strings",
        "Span model",
        choices=MODEL_NAMES,
        help=(
            "With swinging strings, the suspension strings move until the spans are in balance. A ruling span gives "
            "a whole tension section one tension, and single spans treats every attachment point as fixed."
        ),
    )
    temperature_c: float | None = quantity(
        None,
        "Conductor temperature",
        "°C",
        ge=COLDEST_C,
        le=HOTTEST_C,
        blank="the design temperature",
        help=(
            "The profile and the tables show the conductor at this temperature. The clearance risk does not depend "
            "on this input."
        ),
    )
    wind_pressure_pa: float = quantity(
        0.0,
        "Wind pressure",
        "Pa",
        ge=0,
        le=5000,
        help=(
            "This pressure acts across the line on the conductor's diameter, and includes the drag coefficient. It "
            "changes the profile and the tables, but not the clearance risk."
        ),
    )
    span_conditions: tuple[SpanCondition, ...] = option(
        (),
        "Spans with different conditions",
        max_length=MAX_TOWERS - 1,
        help="List any spans whose conductor temperature or wind pressure differs from the rest of the section.",
    )
    creep_k: float = quantity(
        15.0,
        "Creep as a temperature rise",
        "K",
        ge=0,
        le=100,
        help=(
            "The conductor's permanent elongation since stringing is modelled as this temperature rise. The value is "
            "not used if the conductor has stress-strain curves."
        ),
    )
    cold_temperature_c: float = quantity(
        0.0,
        "Cold temperature",
        "°C",
        ge=COLDEST_C,
        le=60,
        help="Tension and uplift are checked at this lowest conductor temperature, before creep.",
    )
    tension_limit: float = quantity(
        0.33,
        "Tension limit",
        "% of strength",
        scale=100,
        ge=0.05,
        le=1,
        help=(
            "The tension must not exceed this share of rated strength, either at the cold temperature or at the "
            "chosen temperature and wind. Load cases with tension limits replace this limit."
        ),
    )
    risk: float = quantity(
        0.01,
        "Accepted clearance risk",
        "% of hours",
        scale=100,
        ge=0.0001,
        le=0.9,
        help="This is the share of hours in which the conductor may hang lower than its required clearance.",
    )
    breakage: Breakage = option(
        Breakage(),
        "Broken conductor",
        help="These inputs describe a conductor break, for which the remaining spans are calculated.",
    )
