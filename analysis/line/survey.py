"""These inputs hold a survey of the existing line, and the conditions in which it was made."""

from typing import Literal

from analysis.inputs import Inputs, fact, option, quantity
from analysis.line.conductor_choice import ConductorChoice
from analysis.line.route import RoutePoint
from analysis.line.section import COLDEST_C, MAX_TOWERS, SectionTower

MOST_PACKED_CHARACTERS = 8_000_000
_FROM_WEATHER = ("temperature_from", "weather")


class SurveyBasis(Inputs):
    """The line that was surveyed. These values are copied from the existing line, and an alternative keeps them."""

    towers: tuple[SectionTower, ...] = option(
        (), "Towers before the survey", max_length=MAX_TOWERS, help="These are the towers to which the points belong."
    )
    positions: tuple[RoutePoint, ...] = option(
        (), "Surveyed route", max_length=MAX_TOWERS, help="These are the positions of the surveyed towers."
    )
    conductor: tuple[ConductorChoice, ...] = option(
        (), "Surveyed conductor", max_length=1, help="This is the conductor that was on the line during the survey."
    )
    bundle: int | None = fact("Surveyed conductors per phase", ge=1, le=8, help="The bundle shared the current.")
    is_restrung: bool = option(False, "Restrung", help="Works have given the conductor another tension.")


class Survey(Inputs):
    """A survey of the ground, the conductor and what stands under the line."""

    name: str = option("", "Survey files", max_length=200, help="These are the files from which the points were read.")
    points: str = option(
        "",
        "Survey points",
        max_length=MOST_PACKED_CHARACTERS,
        help="These are the points that the clearance check needs, in a compressed form.",
    )
    points_read: int = quantity(
        0, "Points in the survey files", ge=0, le=10**10, help="Only some of these points are stored."
    )
    temperature_from: Literal["entered", "weather"] = option(
        "entered",
        "Survey temperature",
        choices={"entered": "Entered", "weather": "From current and weather"},
        help="Enter the conductor's temperature during the survey, or calculate it from the current and the weather.",
    )
    conductor_temperature_c: float | None = fact(
        "Conductor temperature during the survey",
        "°C",
        ge=COLDEST_C,
        le=200,
        usual=(0, 90),
        used_when=("temperature_from", "entered"),
        help="A value that is too high overstates the rating. If you are unsure, enter the air temperature.",
    )
    current_a: float | None = fact(
        "Current during the survey",
        "A",
        ge=0,
        le=20_000,
        used_when=_FROM_WEATHER,
        help="Enter the current of one phase.",
    )
    air_temperature_c: float | None = fact(
        "Air temperature during the survey",
        "°C",
        ge=COLDEST_C,
        le=60,
        used_when=_FROM_WEATHER,
        help="Enter the air temperature in the shade.",
    )
    wind_speed_ms: float | None = fact(
        "Wind speed during the survey",
        "m/s",
        ge=0,
        le=40,
        used_when=_FROM_WEATHER,
        help="Enter the wind speed at the height of the conductor.",
    )
    wind_angle_deg: float = quantity(
        90.0,
        "Angle of the wind to the line",
        "°",
        ge=0,
        le=90,
        used_when=_FROM_WEATHER,
        help="Wind at 90° cools the conductor most, which gives the lowest rating.",
    )
    irradiance_wm2: float = quantity(
        0.0,
        "Sunshine during the survey",
        "W/m²",
        ge=0,
        le=1400,
        used_when=_FROM_WEATHER,
        help="A clear sky at noon gives about 1000 W/m². A value of 0 gives the lowest rating.",
    )
    level_offset_m: float = quantity(
        0.0,
        "Datum correction",
        "m",
        ge=-200,
        le=200,
        help="This height is added to every level of the survey, to put it on the datum of the tower list.",
    )
    vegetation_clearance_m: float | None = fact(
        "Required clearance to vegetation",
        "m",
        ge=0,
        le=100,
        blank="ground − 2.5 m",
        help="Enter the vertical clearance that your standard requires above trees.",
    )
    building_clearance_m: float | None = fact(
        "Required clearance to buildings",
        "m",
        ge=0,
        le=100,
        blank="as for ground",
        help="Enter the vertical clearance that your standard requires above roofs.",
    )
    road_clearance_m: float | None = fact(
        "Required clearance to roads",
        "m",
        ge=0,
        le=100,
        blank="ground + 1.5 m",
        help="Enter the vertical clearance that your standard requires above roads and railways.",
    )
    basis: SurveyBasis = option(SurveyBasis(), "Surveyed line", help="These values are copied from the existing line.")

    @property
    def is_stated(self) -> bool:
        """Whether a survey has been loaded."""
        return bool(self.points)

    def is_in_use(self, path: str) -> bool:
        """Return whether an input is shown. The file's name stands for the points, and the basis is derived."""
        return self.is_stated and path.partition(".")[0] not in ("points", "basis") and super().is_in_use(path)
