"""These inputs describe a surveyed section of the line, and how its conductor is strung."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, fact, option, quantity
from analysis.line.load_cases import LoadCase

MAX_TOWERS = 2001
COLDEST_C = -50.0
HOTTEST_C = 300.0
_DISTANCE = ("chainage", "station", "distância", "progressiva", "distância progressiva")
_LEVEL = ("ground", "elevation", "ground elevation", "cota", "cota do terreno", "cota do solo", "cota do piquete")
_CLEARANCE = ("clearance", "distância de segurança", "distância mínima", "altura de segurança")


class Located(Inputs):
    """A located row has a distance along the line."""

    distance_m: float = quantity(
        REQUIRED,
        "Distance",
        "m",
        ge=-1e6,
        le=5e6,
        aliases=_DISTANCE,
        help="Enter the distance along the line (chainage), measured from any fixed origin.",
    )


class Surveyed(Located):
    """A surveyed row has a distance along the line and a ground level."""

    ground_m: float = quantity(
        REQUIRED,
        "Ground level",
        "m",
        ge=-500,
        le=7000,
        aliases=_LEVEL,
        help="Enter the ground elevation above sea level, or above any datum that all rows share.",
    )


class SectionTower(Surveyed):
    """This model describes one tower of the section."""

    attachment_m: float = quantity(
        REQUIRED,
        "Attachment height",
        "m",
        gt=0,
        le=400,
        aliases=("attachment", "altura útil", "altura de fixação", "altura do condutor"),
        help="Enter the height of the lowest conductor's attachment point above the ground, with the insulator "
        "string hanging vertically.",
    )
    string_length_m: float = quantity(
        REQUIRED,
        "String length",
        "m",
        ge=0,
        le=15,
        aliases=("cadeia", "comprimento da cadeia"),
        help="Enter the length of the suspension insulator string, or 0 for a strain tower. The first and last "
        "towers are always treated as dead ends.",
    )
    string_mass_kg: float = quantity(
        0.0,
        "String weight",
        "kg",
        ge=0,
        le=3000,
        aliases=("string mass", "insulator weight", "peso da cadeia", "massa da cadeia"),
        help="Enter the mass of the insulators and fittings of one phase.",
    )
    name: str = option(
        "",
        "Name",
        max_length=40,
        aliases=("tower", "torre", "estrutura", "nome"),
        help="Towers without a name are called T1, T2 and so on.",
    )


class GroundPoint(Surveyed):
    """This model describes one point of the ground profile."""

    clearance_m: float | None = quantity(
        None,
        "Required clearance",
        "m",
        ge=0,
        le=100,
        aliases=_CLEARANCE,
        help="Enter the clearance required from this point to the next. Leave it blank to use the section's required "
        "ground clearance.",
    )


class Obstacle(Located):
    """An obstacle is a road, a crossing or a building under the line."""

    kind: Literal["road", "crossing", "building"] = option(
        REQUIRED,
        "Kind",
        choices={"road": "Road", "crossing": "Crossing", "building": "Building"},
        aliases=("type", "tipo"),
        synonyms={"rodovia": "road", "estrada": "road", "travessia": "crossing", "edificacao": "building"},
        help="A road follows the ground profile. A building or a crossing, such as another line, has a level top.",
    )
    width_m: float = quantity(
        REQUIRED,
        "Width",
        "m",
        ge=0,
        le=5000,
        aliases=("largura",),
        help="Enter the obstacle's width along the line. The obstacle is centred on the distance in this row.",
    )
    height_m: float = quantity(
        REQUIRED,
        "Height",
        "m",
        ge=0,
        le=300,
        aliases=("altura",),
        help="Enter the height of the obstacle's top above the ground at its centre, or 0 for a road.",
    )
    clearance_m: float = quantity(
        REQUIRED,
        "Required clearance",
        "m",
        ge=0,
        le=100,
        aliases=_CLEARANCE,
        help="Enter the vertical clearance required above the top of the obstacle.",
    )
    name: str = option(
        "",
        "Name",
        max_length=40,
        aliases=("obstacle", "obstáculo", "nome", "descrição"),
        help="This name labels the obstacle in the profile drawing.",
    )


class Section(Inputs):
    """The section is the part of the line for which sag and clearance are calculated."""

    towers: tuple[SectionTower, ...] = option(
        (),
        "Section's towers",
        max_length=MAX_TOWERS,
        help="List the towers in order along the line, from one dead-end tower to another.",
    )
    ground: tuple[GroundPoint, ...] = option(
        (),
        "Ground profile",
        max_length=20_000,
        help="The ground profile is optional. The ground is taken as straight between these points and the tower "
        "bases.",
    )
    obstacles: tuple[Obstacle, ...] = option(
        (), "Obstacles", max_length=500, help="List any roads, crossings and buildings that the line passes over."
    )
    ground_clearance_m: float | None = fact(
        "Required ground clearance",
        "m",
        ge=0,
        le=100,
        usual=(4, 20),
        help="Enter the minimum height of the conductor above open ground that your standard requires at this voltage.",
    )


class StringingRule(Inputs):
    """The conductor was clamped in this state, with vertical strings, no wind and no creep."""

    given_as: Literal["share", "tension", "limits", "survey"] = option(
        "share",
        "Everyday tension given as",
        choices={
            "share": "% of rated strength",
            "tension": "kN",
            "limits": "Strung to the limits",
            "survey": "As surveyed",
        },
        help="Choose how the stringing tension is set; a replacement conductor follows the same rule. Strung to the "
        "limits uses the highest tension that the load cases and the towers allow. A survey sets the "
        "tension of the existing line.",
    )
    strength_share: float | None = fact(
        "Everyday tension",
        "% of rated strength",
        scale=100,
        ge=0.01,
        le=0.8,
        used_when=("given_as", "share"),
        help="Enter the horizontal everyday tension (EDS) as a percentage of the conductor's rated strength. It "
        "applies with vertical insulator strings, no wind and no creep.",
    )
    tension_n: float | None = fact(
        "Everyday horizontal tension",
        "kN",
        scale=1e-3,
        ge=100,
        le=700_000,
        used_when=("given_as", "tension"),
        help="Enter the horizontal tension of one conductor, with vertical insulator strings, no wind and no creep. "
        "You can type another unit, as in 2000 kgf.",
    )
    temperature_c: float = quantity(
        20.0,
        "Temperature at everyday tension",
        "°C",
        ge=COLDEST_C,
        le=150,
        usual=(-30, 45),
        help="Enter the conductor temperature at which the everyday tension applies.",
    )
    load_cases: tuple[LoadCase, ...] = option(
        (),
        "Load cases",
        max_length=12,
        help="The tension in each load case is checked against that case's limit. The heaviest case also stretches "
        "the conductor permanently.",
    )

    @property
    def is_stated(self) -> bool:
        """Whether the value that sets the tension has been entered."""
        if self.given_as == "share":
            return bool(self.strength_share)
        if self.given_as == "tension":
            return bool(self.tension_n)
        return True


class LineStringing(StringingRule):
    """This model adds creep and the towers' design tension to the stringing rule."""

    everyday_c: float | None = fact(
        "Creep temperature",
        "°C",
        ge=COLDEST_C,
        le=150,
        blank="as at everyday tension",
        usual=(-30, 45),
        help="A conductor that has stress-strain curves is assumed to creep at this temperature for ten years.",
    )
    built_for_n: float | None = fact(
        "Tower design tension",
        "kN",
        scale=1e-3,
        ge=100,
        le=5e6,
        blank="from the design conductor",
        help="Enter the highest tension of one phase that the towers were designed for, in any load case. Leave it "
        "blank to calculate it from the conductor in the tower design basis.",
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
    def tension_input(self) -> str | None:
        """The name of the input that holds the everyday tension, or None if the limits or a survey set it."""
        return {"share": "strength_share", "tension": "tension_n"}.get(self.given_as)

    @property
    def rule_as_built(self) -> StringingRule:
        """The stringing that the towers were designed for."""
        if self.as_built:
            return self.as_built[0]
        return StringingRule(**{name: getattr(self, name) for name in StringingRule.model_fields})

    def is_in_use(self, path: str) -> bool:
        """Return whether an input has any effect. The stringing as built is derived, so it does not count."""
        return path != "as_built" and super().is_in_use(path)
