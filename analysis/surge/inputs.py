"""The inputs of the surge study. The defaults are the example line's head, reclosed without resistors."""

from typing import Any, Literal

from analysis.inputs import REQUIRED, Inputs, option, quantity

Formula = Literal["paris", "gallet", "epri"]
Reference = Literal["ansi", "iec"]
PHASES = ("A", "B", "C")
FORMULAS = {"paris": "Paris", "gallet": "Gallet", "epri": "EPRI"}

_MEAN = "The mean of the highest overvoltage of an operation, over the nominal peak voltage to earth."
_SAMPLE = "Peaks to earth, a row an operation. An empty column takes the other phases' values."
_TRUNCATION = "No surge is more than this many deviations above the mean."


class PhaseSurge(Inputs):
    phase: Literal["A", "B", "C"] = option(
        REQUIRED, "Phase", choices={name: name for name in PHASES}, aliases=("fase",), help="A, B or C."
    )
    mean_pu: float = quantity(REQUIRED, "Mean surge", "p.u.", ge=1, le=6, aliases=("mean", "média"), help=_MEAN)
    deviation: float = quantity(
        REQUIRED, "Deviation", "%", scale=100, ge=0.01, le=0.3, aliases=("desvio", "desvio padrão"), help="Of the mean."
    )
    truncation: float | None = quantity(
        None, "Truncation", "σ", ge=1, le=10, blank="as the others", aliases=("truncamento",), help=_TRUNCATION
    )


def _peak(phase: str, unit: str, highest: float) -> Any:
    names = (phase, f"fase {phase}", f"V{phase}", f"U{phase}", *(("surge", "surto", "sobretensão") * (phase == "A")))
    text = "The highest overvoltage of one operation. Its sign is ignored."
    return quantity(None, f"Phase {phase}", unit, ge=-highest, le=highest, aliases=names, help=text)


class Shot(Inputs):
    """One simulated operation of a transient study."""

    a: float | None = _peak("A", "p.u.", 20)
    b: float | None = _peak("B", "p.u.", 20)
    c: float | None = _peak("C", "p.u.", 20)


class ShotInKilovolts(Inputs):
    """A table of its own, since only the range tells whether 2.150 is 2.15 p.u. or 2150 kV."""

    a: float | None = _peak("A", "kV", 6000)
    b: float | None = _peak("B", "kV", 6000)
    c: float | None = _peak("C", "kV", 6000)


class Surges(Inputs):
    source: Literal["stated", "sample_pu", "sample_kv"] = option(
        "stated",
        "Surges from",
        choices={"stated": "Stated figures", "sample_pu": "A sample in p.u.", "sample_kv": "A sample in kV"},
        help="A stated mean and deviation, or a sample from a transient study.",
    )
    mean_pu: float = quantity(3.4, "Mean surge", "p.u.", ge=1, le=6, help=_MEAN)
    deviation: float = quantity(0.059, "Surge deviation", "%", scale=100, ge=0.01, le=0.3, help="Of the mean.")
    truncation: float | None = quantity(3.0, "Truncation", "σ", ge=1, le=10, blank="none", help=_TRUNCATION)
    by_phase: tuple[PhaseSurge, ...] = option(
        (), "Phases that differ", max_length=3, help="A row here replaces the stated figures for its phase."
    )
    sample_pu: tuple[Shot, ...] = option(
        (), "Surge sample in p.u.", max_length=5000, used_when=("source", "sample_pu"), help=_SAMPLE
    )
    sample_kv: tuple[ShotInKilovolts, ...] = option(
        (), "Surge sample in kV", max_length=5000, used_when=("source", "sample_kv"), help=_SAMPLE
    )
    sample_voltage_kv: float | None = quantity(
        None,
        "Voltage of the transient study",
        "kV",
        ge=1,
        le=1200,
        blank="the line's",
        used_when=("source", "sample_kv"),
        help="Nominal, between phases. Give it, and a sample in kV is scaled when the line's voltage changes.",
    )


class Point(Inputs):
    """A corner of the steel, and the segment that runs from it to the next one."""

    x_m: float = quantity(
        REQUIRED, "x", "m", ge=-50, le=50, aliases=("abscissa",), help="To the right of where the string hangs."
    )
    y_m: float = quantity(
        REQUIRED, "y", "m", ge=-50, le=50, aliases=("ordenada",), help="Downwards from where the string hangs."
    )
    gap_factor: float | None = quantity(
        None,
        "Gap factor",
        ge=1,
        le=2,
        aliases=("K", "fator de gap"),
        help="Of the segment from this point to the next. EPRI needs none.",
    )
    name: str = option("", "Segment", max_length=30, aliases=("name", "nome", "segmento"), help="What results call it.")


class Phase(Inputs):
    string: Literal["I", "V"] = option("I", "String", choices={"I": "I", "V": "V"}, help="A V string does not swing.")
    formula: Formula = option(
        "gallet", "Strength formula", choices=FORMULAS, help="Paris and Gallet rate each gap; EPRI rates a V string."
    )
    extra_discs: int = quantity(0, "Extra discs", ge=-20, le=20, help="This phase's discs beyond the head's number.")
    fittings_m: float = quantity(0.2, "Fittings", "m", ge=0, le=5, help="What eyes and clamps add to the string.")
    spacer_m: float = quantity(0.0, "V spacer", "m", ge=0, le=10, help="An extension link in each leg of a V string.")
    half_width_m: float | None = quantity(
        None, "V half-width", "m", gt=0, le=25, blank="x of point 2", help="From the middle to each leg's attachment."
    )
    is_window: bool = option(False, "Closed window", help="The last point joins the first, around the conductor.")
    outline: tuple[Point, ...] = option(
        REQUIRED, "Outline", max_length=16, help="The steel that faces the conductor, corner by corner."
    )
    x_m: float = quantity(
        0.0, "Drawn at x", "m", ge=-60, le=60, numerical=True, help="From the tower's axis. It changes no result."
    )
    y_m: float = quantity(
        0.0, "Drawn at y", "m", ge=-60, le=60, numerical=True, help="Below the top phase. It changes no result."
    )


_ARM = Point(x_m=0, y_m=0, gap_factor=1.3, name="Cross-arm")
_BODY = Point(x_m=-2.25, y_m=0, gap_factor=1.35, name="Tower body")
_ABOVE_AN_ARM = (_ARM, _BODY, Point(x_m=-2.25, y_m=2.8, gap_factor=1.3, name="Arm below"), Point(x_m=0, y_m=3.6))


class Head(Inputs):
    discs: int = quantity(8, "Discs", ge=1, le=80, help="In each string, or in each leg of a V.")
    disc_spacing_m: float = quantity(
        0.14605, "Disc spacing", "mm", scale=1e3, ge=0.05, le=0.3, help="The length that one disc adds."
    )
    corona_radius_m: float = quantity(
        0.05, "Live radius", "m", ge=0, le=2, help="Of the clamp, bundle or corona ring. Gaps start at its edge."
    )
    tower_width_m: float = quantity(
        1.5, "Tower width", "m", ge=0.1, le=10, help="Along the line. It corrects EPRI's strength only."
    )
    strength_deviation: float = quantity(
        0.05, "Strength deviation", "%", scale=100, ge=0.03, le=0.1, help="Of the critical flashover voltage."
    )
    is_mirrored: bool = option(
        True, "Second circuit, mirrored", help="Each operation switches one circuit, and either is as likely."
    )
    a: Phase = option(Phase(outline=_ABOVE_AN_ARM, x_m=3), "Phase A", help="Its string and the steel around it.")
    b: Phase = option(
        Phase(outline=_ABOVE_AN_ARM, x_m=3, y_m=3.6), "Phase B", help="Its string and the steel around it."
    )
    c: Phase = option(
        Phase(outline=(_ARM, _BODY, Point(x_m=-2.25, y_m=2.8)), x_m=3, y_m=7.2),
        "Phase C",
        help="Its string and the steel around it.",
    )

    @property
    def phases(self) -> dict[str, Phase]:
        return dict(zip(PHASES, (self.a, self.b, self.c), strict=True))


class SurgeWeather(Inputs):
    source: Literal["station", "foz", "standard"] = option(
        "station",
        "Weather",
        choices={"station": "The station's hours", "foz": "Foz do Iguaçu, published", "standard": "Standard air"},
        help="The loaded station, the histograms of Esmeraldo 1976, or standard air at the line's altitude.",
    )
    reference: Reference = option(
        "iec",
        "Reference air",
        choices={"ansi": "ANSI", "iec": "IEC"},
        help="The air in which the formulas hold: 25 °C and 15 g/m³ for ANSI, 20 °C and 11 g/m³ for IEC.",
    )
    is_joint: bool = option(
        True,
        "Air and wind of the same hour",
        help="Off is the published treatment: they are independent, and all wind is square to the line from one side.",
    )
    towards: Literal["left", "right"] = option(
        "left",
        "One-sided wind blows to the",
        choices={"left": "Left", "right": "Right"},
        help="In the drawing. For the published histograms, the published treatment and standard air.",
    )
    steady_wind_ms: float = quantity(
        10.0,
        "Steady wind",
        "m/s",
        ge=0,
        le=60,
        used_when=("source", "standard"),
        help="With standard air: across the line, at the conductor.",
    )
    shear_exponent: float = quantity(
        0.1429, "Wind shear exponent", ge=0, le=0.5, help="0.1429 over rough ground, 0.0909 medium, 0.0667 smooth."
    )
    wind_factor: float = quantity(
        1.1, "Wind factor", ge=0.5, le=3, help="The strongest wind along the line over the station's."
    )
    weight_span_ratio: float = quantity(
        0.7, "Weight span over wind span", ge=0.1, le=3, help="A string that carries less weight swings further."
    )


class SurgeInputs(Inputs):
    operations_per_year: float = quantity(
        20.0, "Operations a year", gt=0, le=10_000, help="Of this kind, on all the line's circuits together."
    )
    target_per_year: float = quantity(
        0.01, "Accepted flashovers", "per year", ge=1e-12, le=100, help="For the whole line."
    )
    surges: Surges = option(Surges(), "Surges", help="The overvoltages of one operation.")
    head: Head = option(Head(), "Tower head", help="The same on every tower.")
    weather: SurgeWeather = option(SurgeWeather(), "Surge weather", help="What weakens the air and swings the strings.")
    gaps_share_surge: bool = option(
        True,
        "Gaps see the same surge",
        help="Off is the published method: each gap is integrated by itself, and the cut-off tail is dropped.",
    )
