"""A surveyed section of the line, and how the conductor is strung on it."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, fact, option, quantity
from analysis.line.load_cases import LoadCase

MAX_TOWERS = 2001
COLDEST_C, HOTTEST_C = -50.0, 300.0
_DISTANCE = ("chainage", "station", "distância", "progressiva", "distância progressiva")
_LEVEL = ("ground", "elevation", "ground elevation", "cota", "cota do terreno", "cota do solo", "cota do piquete")
_CLEARANCE = ("clearance", "distância de segurança", "distância mínima", "altura de segurança")


class Located(Inputs):
    distance_m: float = quantity(
        REQUIRED, "Distance", "m", ge=-1e6, le=5e6, aliases=_DISTANCE, help="Along the line, from any origin."
    )


class Surveyed(Located):
    ground_m: float = quantity(
        REQUIRED, "Ground level", "m", ge=-500, le=7000, aliases=_LEVEL, help="Above sea level, or any one datum."
    )


class SectionTower(Surveyed):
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
        aliases=("string mass", "insulator weight", "peso da cadeia", "massa da cadeia"),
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


class Section(Inputs):
    towers: tuple[SectionTower, ...] = option(
        (), "Section's towers", max_length=MAX_TOWERS, help="In order along the line, from dead end to dead end."
    )
    ground: tuple[GroundPoint, ...] = option(
        (),
        "Ground profile",
        max_length=20_000,
        help="Optional. The ground runs straight between these points and the towers' feet.",
    )
    obstacles: tuple[Obstacle, ...] = option(
        (), "Obstacles", max_length=500, help="Optional. What the line passes over."
    )
    ground_clearance_m: float | None = fact(
        "Ground clearance",
        "m",
        ge=0,
        le=100,
        usual=(4, 20),
        help="What your rules require above open ground at this voltage.",
    )


class StringingRule(Inputs):
    """The state in which the conductor was clamped: strings plumb, no wind, no creep."""

    given_as: Literal["share", "tension", "limits"] = option(
        "share",
        "Reference given as",
        choices={"share": "% of strength", "tension": "kN", "limits": "Strung to the limits"},
        help="Another conductor is strung by the same rule. The limits are those of the load cases and of the towers.",
    )
    strength_share: float | None = fact(
        "Reference tension",
        "% of strength",
        scale=100,
        ge=0.01,
        le=0.8,
        used_when=("given_as", "share"),
        help="Horizontal, as a share of rated strength, with the strings plumb, no wind and no creep.",
    )
    tension_n: float | None = fact(
        "Reference horizontal tension",
        "kN",
        scale=1e-3,
        ge=100,
        le=700_000,
        used_when=("given_as", "tension"),
        help="Of each conductor, with the strings plumb, no wind and no creep. 1000 kgf is 9.807 kN.",
    )
    temperature_c: float = quantity(
        20.0,
        "Reference temperature",
        "°C",
        ge=COLDEST_C,
        le=150,
        usual=(-30, 45),
        help="The conductor's, at the reference tension.",
    )
    load_cases: tuple[LoadCase, ...] = option(
        (), "Load cases", max_length=12, help="Each is held to its limit, and the heaviest stretches the conductor."
    )

    @property
    def is_stated(self) -> bool:
        return bool({"share": self.strength_share, "tension": self.tension_n, "limits": True}[self.given_as])


class LineStringing(StringingRule):
    everyday_c: float | None = fact(
        "Everyday temperature",
        "°C",
        ge=COLDEST_C,
        le=150,
        blank="the reference temperature",
        usual=(-30, 45),
        help="At which a conductor with stress-strain curves creeps for ten years.",
    )
    built_for_n: float | None = fact(
        "Towers built for a tension of",
        "kN",
        scale=1e-3,
        ge=100,
        le=5e6,
        blank="their own conductor's",
        help="The greatest of one phase, in any load case. Blank for that of the conductor that they were built for.",
    )
    as_built: tuple[StringingRule, ...] = option(
        (), "Stringing as built", max_length=1, help="A blank value is the stringing of the existing line."
    )

    @property
    def rule(self) -> StringingRule:
        """The part of the stringing that sets the tension. Load cases set it only when strung to the limits."""
        rule = StringingRule(**{name: getattr(self, name) for name in StringingRule.model_fields})
        if self.given_as == "share":
            return rule.replace(tension_n=None, load_cases=())
        if self.given_as == "tension":
            return rule.replace(strength_share=None, load_cases=())
        return rule.replace(strength_share=None, tension_n=None)

    @property
    def rule_as_built(self) -> StringingRule:
        """The stringing that the towers were designed for."""
        if self.as_built:
            return self.as_built[0]
        return StringingRule(**{name: getattr(self, name) for name in StringingRule.model_fields})

    def is_in_use(self, path: str) -> bool:
        """The record of the stringing as built is no input of the user's."""
        return path != "as_built" and super().is_in_use(path)
