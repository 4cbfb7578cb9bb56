"""The rows of the tables that describe a section."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity

MAX_TOWERS = 501
_DISTANCE = ("chainage", "station", "distância", "progressiva", "distância progressiva")
_LEVEL = ("ground", "elevation", "ground elevation", "cota", "cota do terreno", "cota do solo")
_CLEARANCE = ("clearance", "distância de segurança", "distância mínima", "altura de segurança")


class Located(Inputs):
    distance_m: float = quantity(
        REQUIRED, "Distance", "m", ge=-1e6, le=5e6, aliases=_DISTANCE, help="Along the line, from any origin."
    )


class Surveyed(Located):
    ground_m: float = quantity(
        REQUIRED, "Ground level", "m", ge=-500, le=7000, aliases=_LEVEL, help="Above sea level, or any one datum."
    )


class Tower(Surveyed):
    attachment_m: float = quantity(
        REQUIRED,
        "Attachment height",
        "m",
        gt=0,
        le=400,
        aliases=("attachment", "altura útil", "altura de fixação", "altura do condutor"),
        help="Of the lowest conductor's clamp above the ground, with the string hanging plumb.",
    )
    string_length_m: float = quantity(
        REQUIRED,
        "String length",
        "m",
        ge=0,
        le=15,
        aliases=("cadeia", "comprimento da cadeia"),
        help="0 for a strain tower. The first and last towers are dead ends, whatever is given.",
    )
    string_mass_kg: float = quantity(
        0.0,
        "String weight",
        "kg",
        ge=0,
        le=3000,
        aliases=("string mass", "peso da cadeia", "massa da cadeia"),
        help="Insulators and fittings, for the whole phase.",
    )
    name: str = option(
        "", "Name", max_length=40, aliases=("tower", "torre", "estrutura", "nome"), help="Blank for T1, T2 and so on."
    )


class GroundPoint(Surveyed):
    clearance_m: float | None = quantity(
        None,
        "Required clearance",
        "m",
        ge=0,
        le=100,
        aliases=_CLEARANCE,
        help="From this point to the next. Blank for the section's ground clearance.",
    )


class Obstacle(Located):
    kind: Literal["road", "crossing", "building"] = option(
        REQUIRED,
        "Kind",
        choices={"road": "Road", "crossing": "Crossing", "building": "Building"},
        aliases=("type", "tipo"),
        synonyms={"rodovia": "road", "estrada": "road", "travessia": "crossing", "edificacao": "building"},
        help="A road follows the ground. The top of a crossing (another line, say) or a building is level.",
    )
    width_m: float = quantity(
        REQUIRED, "Width", "m", ge=0, le=5000, aliases=("largura",), help="Along the line, centred on the distance."
    )
    height_m: float = quantity(
        REQUIRED,
        "Height",
        "m",
        ge=0,
        le=300,
        aliases=("altura",),
        help="Of its top, above the ground at its centre; 0 for a road.",
    )
    clearance_m: float = quantity(
        REQUIRED, "Required clearance", "m", ge=0, le=100, aliases=_CLEARANCE, help="Vertically, above its top."
    )
    name: str = option(
        "", "Name", max_length=40, aliases=("obstacle", "obstáculo", "nome", "descrição"), help="For the drawing."
    )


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
