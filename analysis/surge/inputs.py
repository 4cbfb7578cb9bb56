"""The inputs of the surge study."""

from typing import Any, Literal

from analysis.errors import stated
from analysis.inputs import REQUIRED, Inputs, fact, option, quantity
from analysis.line.head import PHASES

Reference = Literal["ansi", "iec"]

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
    mean_pu: float | None = fact("Mean surge", "p.u.", ge=1, le=6, help=_MEAN)
    deviation: float | None = fact("Surge deviation", "%", scale=100, ge=0.01, le=0.3, help="Of the mean.")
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
    operations_per_year: float | None = fact(
        "Operations a year", gt=0, le=10_000, help="Of this kind, on all the line's circuits together."
    )
    target_per_year: float = quantity(
        0.01, "Accepted flashovers", "per year", ge=1e-12, le=100, help="For the whole line."
    )
    surges: Surges = option(Surges(), "Surges", help="The overvoltages of one operation.")
    weather: SurgeWeather = option(SurgeWeather(), "Surge weather", help="What weakens the air and swings the strings.")
    gaps_share_surge: bool = option(
        True,
        "Gaps see the same surge",
        help="Off is the published method: each gap is integrated by itself, and the cut-off tail is dropped.",
    )

    @property
    def operations(self) -> float:
        return stated(self.operations_per_year, "the operations a year")
