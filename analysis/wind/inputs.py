"""This module declares the inputs of the extreme-wind study."""

from typing import Literal, Self

from analysis.inputs import REQUIRED, Inputs, fact, option, quantity
from analysis.line import Line
from analysis.line.route import LineRoute
from analysis.line.steel import Steel
from analysis.line.stretches import MOST_TOWERS, TERRAINS, Stretch, Terrain
from analysis.line.tower import Strength
from analysis.wind.averaging import BASES, Basis

Storm = Literal["extratropical", "thunderstorm", "mixed"]
Site = Literal["porto_alegre", "santa_maria", "bage", "uruguaiana"]
Estimator = Literal["gumbel_moments", "gumbel_mle", "gumbel_gringorten", "frechet_mle", "gev_mle"]

STORMS: dict[Storm, str] = {"extratropical": "Extratropical", "thunderstorm": "Thunderstorm", "mixed": "Mixed"}
SITES = {"porto_alegre": "Porto Alegre", "santa_maria": "Santa Maria", "bage": "Bagé", "uruguaiana": "Uruguaiana"}
ESTIMATORS: dict[Estimator, str] = {
    "gumbel_moments": "Gumbel, moments",
    "gumbel_mle": "Gumbel, maximum likelihood",
    "gumbel_gringorten": "Gumbel, Gringorten",
    "frechet_mle": "Fréchet",
    "gev_mle": "Generalised extreme value (GEV)",
}
_STORM_WORDS = {"eps": "extratropical", "ts": "thunderstorm", "trovoada": "thunderstorm", "misto": "mixed"}
_STORM = "Choose 'Mixed' if the record does not separate thunderstorms from extratropical storms."


class AnnualMaximum(Inputs):
    """The highest wind speed of one year and storm type."""

    year: int = quantity(
        REQUIRED,
        "Year",
        ge=1800,
        le=2200,
        aliases=("ano",),
        help="Enter the calendar year in which the wind speed was measured.",
    )
    speed_ms: float = quantity(
        REQUIRED,
        "Speed",
        "m/s",
        ge=3,
        le=120,
        aliases=("value", "maximum", "gust", "rajada", "velocidade", "vento"),
        help="Enter the year's highest wind speed from any direction, at 10 m above open country.",
    )
    storm: Storm = option(
        "mixed", "Storm", choices=STORMS, synonyms=_STORM_WORDS, aliases=("tormenta", "tipo"), help=_STORM
    )


class SectorWind(Inputs):
    """The annual maximum from one sector, as a Gumbel distribution."""

    storm: Storm = option(
        "mixed", "Storm", choices=STORMS, synonyms=_STORM_WORDS, aliases=("tormenta", "tipo"), help=_STORM
    )
    sector: int | None = quantity(
        None,
        "Sector",
        ge=1,
        le=8,
        aliases=("setor",),
        help="Wind directions are divided into eight sectors, and sector 1 covers 0 to 45° clockwise from north. "
        "Leave the sector blank for wind from any direction.",
    )
    mean_ms: float = quantity(
        REQUIRED,
        "Mean",
        "m/s",
        ge=3,
        le=80,
        aliases=("média",),
        help="Enter the mean of the annual maximum wind speeds.",
    )
    deviation_ms: float = quantity(
        REQUIRED,
        "Standard deviation",
        "m/s",
        ge=0.3,
        le=20,
        aliases=("Deviation", "sd", "desvio", "desvio padrão"),
        help="Enter the standard deviation of the annual maximum wind speeds.",
    )


class ClimateInputs(Inputs):
    """The source of the wind climate, and how a distribution is fitted to it."""

    source: Literal["published", "station", "maxima", "typed"] = option(
        "station",
        "Source of the wind climate",
        choices={
            "station": "The uploaded station",
            "published": "A published site",
            "maxima": "Annual maxima",
            "typed": "Typed parameters",
        },
        help="Choose where the extreme wind speeds come from. Annual maxima and wind parameters are entered as "
        "tables of climate data.",
    )
    site: Site = option(
        "porto_alegre",
        "Site",
        choices=SITES,
        used_when=("source", "published"),
        help="The published climates (Menezes 1988, Table 7.1) cover extratropical storms only, without thunderstorms.",
    )
    maxima: tuple[AnnualMaximum, ...] = option(
        (),
        "Annual maxima",
        max_length=500,
        used_when=("source", "maxima"),
        help="Enter the highest wind speed of each year, in one row per year or one row per year and storm type.",
    )
    typed: tuple[SectorWind, ...] = option(
        (),
        "Typed parameters",
        max_length=24,
        used_when=("source", "typed"),
        help="Enter the mean and standard deviation of the annual maximum wind speed for each direction sector. "
        "Sectors that you leave out are interpolated.",
    )
    basis: Basis = option(
        "gust",
        "Type of the entered speeds",
        choices=BASES,
        used_when=("source", "maxima", "typed"),
        help="Choose the averaging time of the speeds that you entered as annual maxima or typed parameters.",
    )
    record_years: int = quantity(
        25,
        "Years of wind data",
        ge=5,
        le=200,
        numerical=True,
        used_when=("source", "published", "typed"),
        help="The number of years to which the wind parameters were fitted sets the width of the confidence "
        "interval. The source of the published sites does not state it.",
    )
    estimator: Estimator = option(
        "gumbel_moments",
        "Distribution",
        choices=ESTIMATORS,
        used_when=("source", "station", "maxima"),
        help="This probability distribution is fitted to the annual maximum wind speeds.",
    )
    least_coverage: float = quantity(
        0.8,
        "Minimum data coverage of a year",
        "%",
        scale=100,
        ge=0.3,
        le=1,
        used_when=("source", "station"),
        help="A year is left out if it has wind data for less than this share of its hours.",
    )
    station_terrain: Terrain = option(
        "II",
        "Terrain around the station",
        choices=TERRAINS,
        used_when=("source", "station"),
        help="Choose the terrain roughness category (NBR 6123) around the anemometer. Its gusts are converted to open "
        "country, so rougher terrain at the station means stronger wind on the line.",
    )
    by_sector: bool = option(
        False,
        "Fit the station's maxima by sector",
        used_when=("source", "station"),
        help="Turn this on to fit only the gusts from the two sectors perpendicular to the line, as Menezes 1988 "
        "does. Otherwise, the perpendicular component of every gust is used.",
    )
    replicates: int = quantity(
        500,
        "Number of resamples",
        ge=200,
        le=2000,
        numerical=True,
        help="This many simulated wind records are used to calculate the 95 % confidence interval.",
    )
    seed: int = quantity(
        0,
        "Random seed",
        ge=0,
        le=1_000_000,
        numerical=True,
        help="The same random seed always gives the same confidence interval.",
    )


class SharedStrength(Inputs):
    """How strongly the strengths of a line's towers are correlated."""

    correlation: float = quantity(
        1.0,
        "Strength correlation between towers",
        ge=0,
        le=1,
        help="With 1, as in Menezes 1988, all towers have the same random strength. With 0, the strength of each "
        "tower is independent, which gives a higher risk.",
    )


class StormModel(Inputs):
    """The parameters that convert a gust at the station into the wind on the line's towers."""

    model: Literal["directional", "published"] = option(
        "directional",
        "Storm model",
        choices={"directional": "Every direction", "published": "As published"},
        help="Use 'Every direction' to assess a real line. 'As published' reproduces Menezes 1988, which counts "
        "only perpendicular winds and gives the towers a new random strength every year.",
    )
    footprint_m: float = quantity(
        2000.0,
        "Thunderstorm footprint",
        "km",
        scale=1e-3,
        ge=100,
        le=100_000,
        used_when=("model", "directional"),
        help="This is the length of line that one thunderstorm downburst covers, typically 1 to 10 km.",
    )
    averaging_time_s: float | None = quantity(
        None,
        "Gust averaging time",
        "s",
        ge=3,
        le=300,
        blank="from height and span",
        help="This is the duration of a gust that is large enough to load a whole tower and its spans.",
    )
    conductor_share: float = quantity(
        0.57,
        "Conductors' share of the moment",
        "%",
        scale=100,
        ge=0,
        le=1,
        help="This share of the wind's overturning moment at the tower base comes from wind on the conductors.",
    )
    duration_s: float = quantity(
        600.0,
        "Storm duration",
        "s",
        ge=600,
        le=7200,
        help="This is how long the peak of an extratropical storm lasts. The default is an assumption, because "
        "Menezes 1988 does not state it.",
    )
    correlation_time_s: float = quantity(
        12.0,
        "Correlation time of turbulence",
        "s",
        ge=1,
        le=100,
        help="This is the time over which turbulent wind speeds stay similar. The default is calibrated to the "
        "results of Menezes 1988.",
    )
    mean_over_gust: float = quantity(
        0.745,
        "Ratio of mean speed to gust",
        ge=0.4,
        le=1,
        help="This is a storm's mean wind speed divided by its 3-second gust. The default is calibrated to the "
        "results of Menezes 1988.",
    )
    roughness: float | None = quantity(
        None,
        "Roughness coefficient",
        ge=0.001,
        le=0.1,
        blank="from the storm model",
        help="The surface roughness coefficient k sets the turbulence, and is 0.0065 in open country. If it is "
        "blank, the published storm model uses the value of each terrain category.",
    )
    thunderstorm_factor: float = quantity(
        0.9,
        "Thunderstorm gust factor",
        "% of extratropical",
        scale=100,
        ge=0.5,
        le=1.3,
        help="This is the gust factor of thunderstorms relative to that of extratropical storms. The default is "
        "the estimate of Menezes 1988.",
    )
    mixed_as: Literal["extratropical", "thunderstorm"] = option(
        "extratropical",
        "Model for mixed storms",
        choices={name: STORMS[name] for name in ("extratropical", "thunderstorm")},
        used_when=("model", "published"),
        help="All gusts are treated as this type of storm when the wind data does not separate the types.",
    )


class Collapse(Inputs):
    """One recorded event in which wind brought down structures."""

    date: str = option(
        REQUIRED,
        "Date",
        max_length=30,
        aliases=("data",),
        help="Enter the date of the collapse, such as 2021-03-28, 28/03/2021 or 2021.",
    )
    structures: int = quantity(
        1,
        "Structures",
        ge=1,
        le=1000,
        aliases=("towers", "torres", "estruturas"),
        help="Enter the number of structures that fell in this event.",
    )
    line: str = option(
        "", "Line", max_length=80, aliases=("linha",), help="Enter the name of the line on which the structures fell."
    )
    utility: str = option(
        "",
        "Utility",
        max_length=40,
        aliases=("owner", "empresa", "concessionária"),
        help="Enter the company that owns the line.",
    )
    voltage_kv: float | None = quantity(
        None, "Voltage", "kV", ge=1, le=1200, aliases=("tensão",), help="Enter the nominal voltage of the line."
    )
    material: str = option(
        "",
        "Structure type",
        max_length=40,
        aliases=("material", "tipo"),
        help="Enter the type of the structures that fell, such as steel or wood.",
    )
    in_service: str = option(
        "",
        "In service since",
        max_length=30,
        aliases=("energização",),
        help="Enter the date or year in which the line entered service.",
    )


class ObservedLine(Inputs):
    """The facts of the existing line on which its collapse rate depends, and which works on the same towers change."""

    strength: Strength = option(Strength(), "Strength", help="This is the strength of the existing towers.")
    steel: Steel = option(Steel(), "Member data", help="This is the member data of the existing towers.")
    route: LineRoute = option(LineRoute(), "Route", help="This is the route of the existing line.")
    stretches: tuple[Stretch, ...] = option((), "Stretches", max_length=50, help="These are the existing stretches.")
    towers: int | None = fact("Towers", ge=1, le=MOST_TOWERS, help="This is the existing number of towers.")
    span_m: float | None = fact("Typical span", "m", ge=20, le=2500, help="This is the existing typical span.")

    @classmethod
    def of(cls, line: Line) -> Self:
        """Return the facts of this line."""
        return cls(
            strength=line.tower.strength,
            steel=line.tower.steel,
            route=line.route,
            stretches=line.stretches,
            towers=line.towers,
            span_m=line.span_m,
        )

    def applied_to(self, line: Line) -> Line:
        """Return the line with these facts in place of its own."""
        return line.replace(
            tower=line.tower.replace(strength=self.strength, steel=self.steel),
            route=self.route,
            stretches=self.stretches,
            towers=self.towers or line.towers,
            span_m=self.span_m or line.span_m,
        )


class Observed(Inputs):
    """The user's record of collapses, with the number of towers and years that it covers."""

    collapses: tuple[Collapse, ...] = option(
        (),
        "Collapses",
        max_length=2000,
        help="Enter one row for each storm that brought down structures. Each collapse of this line during its years "
        "in service raises the estimated risk.",
    )
    had_none: bool = option(
        False,
        "Record confirmed free of collapses",
        help="This states that no tower fell. The prediction is then compared with your record of zero collapses.",
    )
    had_some: bool = option(
        False,
        "Wind has brought down a tower of this line",
        help="This states that a tower fell during the years in service. One collapse is counted if none is listed.",
    )
    towers: int | None = quantity(
        None,
        "Towers observed",
        ge=1,
        le=1_000_000,
        blank="same as this line",
        help="Leave this blank if the collapses occurred on this line. If your record covers other lines, enter their "
        "total number of towers. Such a record is compared with the prediction, and does not change it.",
    )
    years: float = quantity(
        20.0,
        "Years observed",
        ge=0.5,
        le=150,
        help="Enter the number of years that your record covers, including years with no collapse. The record of this "
        "line covers its years in service, if you have entered them.",
    )
    before_works: tuple[ObservedLine, ...] = option(
        (),
        "Line on which the collapses occurred",
        max_length=1,
        help="An alternative that changes the towers' strength or the route takes this from the existing line. The "
        "user does not enter it.",
    )

    def is_in_use(self, path: str) -> bool:
        """Return whether an input is one that the user sees. The copy of the existing line is not."""
        return path != "before_works" and super().is_in_use(path)


class WindInputs(Inputs):
    """The method, evidence and target of the extreme-wind study."""

    life_years: float = quantity(
        50.0,
        "Service life",
        "years",
        ge=1,
        le=200,
        help="The lifetime probability of a collapse and the life-cycle cost are calculated over this period.",
    )
    target: float = quantity(
        0.01,
        "Accepted probability",
        "% a year",
        scale=100,
        ge=1e-7,
        le=0.5,
        help="The check passes if the annual probability that wind brings down at least one tower of the line "
        "does not exceed this value.",
    )
    climate: ClimateInputs = option(
        ClimateInputs(), "Wind climate", help="These inputs describe the annual maximum gusts at the line."
    )
    strength: SharedStrength = option(
        SharedStrength(), "Strength", help="These inputs describe how similar the strengths of the line's towers are."
    )
    storms: StormModel = option(
        StormModel(),
        "Storm model",
        help="These inputs convert a gust at the weather station into the wind load on the line.",
    )
    observed: Observed = option(
        Observed(),
        "Observed collapses",
        help="The line's own collapses and its years in service are evidence of the towers' strength.",
    )

    def is_in_use(self, path: str) -> bool:
        """Return whether the input affects the result. Fitting by sector applies only to the published storm model."""
        return super().is_in_use(path) and (path != "climate.by_sector" or self.storms.model == "published")
