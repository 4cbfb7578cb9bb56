"""The inputs of the extreme-wind study."""

from typing import Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.wind.averaging import BASES, Basis

Storm = Literal["extratropical", "thunderstorm", "mixed"]
Site = Literal["porto_alegre", "santa_maria", "bage", "uruguaiana"]
Estimator = Literal["gumbel_moments", "gumbel_mle", "gumbel_gringorten", "frechet_mle", "gev_mle"]

STORMS: dict[Storm, str] = {"extratropical": "Extratropical", "thunderstorm": "Thunderstorm", "mixed": "Mixed"}
SITES = {"porto_alegre": "Porto Alegre", "santa_maria": "Santa Maria", "bage": "Bagé", "uruguaiana": "Uruguaiana"}
ESTIMATORS: dict[Estimator, str] = {
    "gumbel_moments": "Gumbel, moments",
    "gumbel_mle": "Gumbel, likelihood",
    "gumbel_gringorten": "Gumbel, Gringorten",
    "frechet_mle": "Fréchet",
    "gev_mle": "GEV",
}
_STORM_WORDS = {"eps": "extratropical", "ts": "thunderstorm", "trovoada": "thunderstorm", "misto": "mixed"}
_STORM = "Mixed where the record does not tell thunderstorms apart."


class AnnualMaximum(Inputs):
    year: int = quantity(REQUIRED, "Year", ge=1800, le=2200, aliases=("ano",), help="A calendar year.")
    speed_ms: float = quantity(
        REQUIRED,
        "Speed",
        "m/s",
        ge=3,
        le=120,
        aliases=("value", "maximum", "gust", "rajada", "velocidade", "vento"),
        help="The year's highest, from any direction, at 10 m in open country.",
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
        help="1 is 0 to 45°, clockwise from north. Blank is any direction.",
    )
    mean_ms: float = quantity(REQUIRED, "Mean", "m/s", ge=3, le=80, aliases=("média",), help="Of the annual maximum.")
    deviation_ms: float = quantity(
        REQUIRED,
        "Deviation",
        "m/s",
        ge=0.3,
        le=20,
        aliases=("sd", "desvio", "desvio padrão"),
        help="Its standard deviation.",
    )


class ClimateInputs(Inputs):
    source: Literal["published", "station", "maxima", "typed"] = option(
        "station",
        "Climate from",
        choices={
            "station": "The loaded station",
            "published": "A published site",
            "maxima": "Annual maxima",
            "typed": "Typed parameters",
        },
        help="Maxima and parameters are entered in the Climate data tab.",
    )
    site: Site = option(
        "porto_alegre",
        "Site",
        choices=SITES,
        used_when=("source", "published"),
        help="Menezes 1988, Table 7.1: extratropical storms only.",
    )
    maxima: tuple[AnnualMaximum, ...] = option(
        (),
        "Annual maxima",
        max_length=500,
        used_when=("source", "maxima"),
        help="A row a year, or one for each type of storm.",
    )
    typed: tuple[SectorWind, ...] = option(
        (),
        "Typed parameters",
        max_length=24,
        used_when=("source", "typed"),
        help="Sectors that are left out are interpolated.",
    )
    basis: Basis = option(
        "gust",
        "Entered speeds are a",
        choices=BASES,
        used_when=("source", "maxima", "typed"),
        help="For annual maxima and typed parameters.",
    )
    record_years: int = quantity(
        25,
        "Years behind the parameters",
        ge=5,
        le=200,
        numerical=True,
        used_when=("source", "published", "typed"),
        help="It sets the band. The published sites do not state it.",
    )
    estimator: Estimator = option(
        "gumbel_moments",
        "Distribution",
        choices=ESTIMATORS,
        used_when=("source", "station", "maxima"),
        help="Fitted to a station's or a list's maxima.",
    )
    least_coverage: float = quantity(
        0.8,
        "Least coverage of a year",
        "%",
        scale=100,
        ge=0.3,
        le=1,
        used_when=("source", "station"),
        help="A year with fewer hours of wind is left out.",
    )
    by_sector: bool = option(
        False,
        "Take a station's maxima by sector",
        used_when=("source", "station"),
        help="The published way. Otherwise every gust counts by its component across the line.",
    )
    replicates: int = quantity(500, "Replicates", ge=200, le=2000, numerical=True, help="Of the band.")
    seed: int = quantity(0, "Seed", ge=0, le=1_000_000, numerical=True, help="The same seed gives the same band.")


class SharedStrength(Inputs):
    correlation: float = quantity(
        1.0,
        "Correlation between towers",
        ge=0,
        le=1,
        help="1, as published, gives every tower the same random strength; 0 gives each its own.",
    )


class StormModel(Inputs):
    model: Literal["directional", "published"] = option(
        "directional",
        "Storm model",
        choices={"directional": "Every direction", "published": "As published"},
        help="Menezes 1988 counts only winds square to the line, and draws the towers' strength anew each year.",
    )
    footprint_m: float = quantity(
        2000.0,
        "Thunderstorm footprint",
        "km",
        scale=1e-3,
        ge=100,
        le=100_000,
        used_when=("model", "directional"),
        help="The length of line that one downburst covers: 1 to 10 km.",
    )
    averaging_time_s: float | None = quantity(
        None,
        "Averaging time",
        "s",
        ge=3,
        le=300,
        blank="from height and span",
        help="Of the gust that loads a whole tower and its spans.",
    )
    conductor_share: float = quantity(
        0.57, "Conductors' share of the moment", "%", scale=100, ge=0, le=1, help="At the tower's base."
    )
    duration_s: float = quantity(
        600.0, "Storm duration", "s", ge=600, le=7200, help="Assumed: the source does not state it."
    )
    correlation_time_s: float = quantity(
        12.0, "Correlation time", "s", ge=1, le=100, help="Of turbulence. Calibrated to the source's results."
    )
    mean_over_gust: float = quantity(
        0.745, "Storm mean over gust", ge=0.4, le=1, help="Calibrated to the source's results."
    )
    roughness: float | None = quantity(
        None,
        "Roughness coefficient",
        ge=0.001,
        le=0.1,
        blank="the model's",
        help="k, for the turbulence: 0.0065 in open country. The published model takes each terrain's own.",
    )
    thunderstorm_factor: float = quantity(
        0.9, "Thunderstorm gust factor", "% of extratropical", scale=100, ge=0.5, le=1.3, help="The source's estimate."
    )
    mixed_as: Literal["extratropical", "thunderstorm"] = option(
        "extratropical",
        "Model for mixed storms",
        choices={name: STORMS[name] for name in ("extratropical", "thunderstorm")},
        used_when=("model", "published"),
        help="For a record that does not tell storms apart.",
    )


class Collapse(Inputs):
    date: str = option(REQUIRED, "Date", max_length=30, aliases=("data",), help="As 2021-03-28, 28/03/2021 or 2021.")
    structures: int = quantity(
        1, "Structures", ge=1, le=1000, aliases=("towers", "torres", "estruturas"), help="That fell in this event."
    )
    line: str = option("", "Line", max_length=80, aliases=("linha",), help="Its name.")
    utility: str = option(
        "", "Utility", max_length=40, aliases=("owner", "empresa", "concessionária"), help="Its owner."
    )
    voltage_kv: float | None = quantity(None, "Voltage", "kV", ge=1, le=1200, aliases=("tensão",), help="Nominal.")
    material: str = option(
        "", "Structure type", max_length=40, aliases=("material", "tipo"), help="Such as steel or wood."
    )
    in_service: str = option("", "In service since", max_length=30, aliases=("energização",), help="A date.")


class Observed(Inputs):
    collapses: tuple[Collapse, ...] = option(
        (), "Collapses", max_length=2000, help="A row an event. With none, the published record is shown."
    )
    had_none: bool = option(False, "Our record has no collapse", help="Years without one are evidence too.")
    towers: int | None = quantity(
        None,
        "Towers observed",
        ge=1,
        le=1_000_000,
        blank="the line's",
        help="Of the line or fleet that the record covers.",
    )
    years: float = quantity(20.0, "Years observed", ge=0.5, le=150, help="Including those with no collapse.")


class WindInputs(Inputs):
    life_years: float = quantity(
        50.0, "Service life", "years", ge=1, le=200, help="For the lifetime probability and the cost."
    )
    target: float = quantity(
        0.01,
        "Accepted probability",
        "% a year",
        scale=100,
        ge=1e-7,
        le=0.5,
        help="That the line loses a tower to wind.",
    )
    climate: ClimateInputs = option(ClimateInputs(), "Wind climate", help="The annual maximum gusts.")
    strength: SharedStrength = option(SharedStrength(), "Strength", help="How alike the towers are.")
    storms: StormModel = option(StormModel(), "Storm model", help="From a gust at the station to the load on a line.")
    observed: Observed = option(Observed(), "Observed collapses", help="To set against the prediction.")

    def is_in_use(self, path: str) -> bool:
        return super().is_in_use(path) and (path != "climate.by_sector" or self.storms.model == "published")
