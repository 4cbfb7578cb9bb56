"""The inputs of the surge study."""

from typing import Any, Literal

from analysis.errors import stated
from analysis.inputs import REQUIRED, Inputs, fact, option, quantity
from analysis.line.head import PHASES

Reference = Literal["ansi", "iec"]

_MEAN = (
    "This is the mean of the highest overvoltage of each switching operation, in per unit (p.u.) of the nominal peak "
    "phase-to-earth voltage."
)
_DEVIATION = "This is the standard deviation of the switching overvoltage, as a percentage of its mean."
_SAMPLE = (
    "Enter the peak phase-to-earth overvoltages from a transient study, with one row per switching operation. A "
    "phase with an empty column uses the values of the other phases."
)
_TRUNCATION = "The surge distribution is cut off at this number of standard deviations (σ) above its mean."


class PhaseSurge(Inputs):
    """The surge distribution of one phase that differs from the others."""

    phase: Literal["A", "B", "C"] = option(
        REQUIRED,
        "Phase",
        choices={name: name for name in PHASES},
        aliases=("fase",),
        help="Enter the phase (A, B or C) that this row describes.",
    )
    mean_pu: float = quantity(REQUIRED, "Mean surge", "p.u.", ge=1, le=6, aliases=("mean", "média"), help=_MEAN)
    deviation: float = quantity(
        REQUIRED,
        "Standard deviation",
        "%",
        scale=100,
        ge=0.01,
        le=0.3,
        aliases=("Deviation", "desvio", "desvio padrão"),
        help=_DEVIATION,
    )
    truncation: float | None = quantity(
        None,
        "Truncation",
        "σ",
        ge=1,
        le=10,
        blank="as for the other phases",
        aliases=("truncamento",),
        help=_TRUNCATION,
    )


def _peak(phase: str, unit: str, highest: float) -> Any:
    """Return the field for one phase's column in a sample of surges, with the headers that uploads may use."""
    names: tuple[str, ...] = (phase, f"fase {phase}", f"V{phase}", f"U{phase}")
    if phase == "A":
        names += ("surge", "surto", "sobretensão")
    text = "Enter this phase's highest overvoltage in one switching operation. The sign is ignored."
    return quantity(None, f"Phase {phase}", unit, ge=-highest, le=highest, aliases=names, help=text)


class Shot(Inputs):
    """The peak overvoltages, in p.u., of one simulated operation of a transient study."""

    a: float | None = _peak("A", "p.u.", 20)
    b: float | None = _peak("B", "p.u.", 20)
    c: float | None = _peak("C", "p.u.", 20)


class ShotInKilovolts(Inputs):
    """The peak overvoltages, in kV, of one simulated operation of a transient study.

    This is a separate table because only the allowed range tells whether "2.150" means 2.15 p.u. or 2150 kV.
    """

    a: float | None = _peak("A", "kV", 6000)
    b: float | None = _peak("B", "kV", 6000)
    c: float | None = _peak("C", "kV", 6000)


class Surges(Inputs):
    """The overvoltages of one switching operation, as a stated distribution or as a sample."""

    source: Literal["stated", "sample_pu", "sample_kv"] = option(
        "stated",
        "Source of surge data",
        choices={
            "stated": "Mean and standard deviation",
            "sample_pu": "A sample in p.u.",
            "sample_kv": "A sample in kV",
        },
        help="Enter the mean and standard deviation of the surges, or fit them to a sample from a transient study.",
    )
    mean_pu: float | None = fact("Mean surge", "p.u.", ge=1, le=6, help=_MEAN)
    deviation: float | None = fact("Surge standard deviation", "%", scale=100, ge=0.01, le=0.3, help=_DEVIATION)
    truncation: float | None = quantity(3.0, "Truncation", "σ", ge=1, le=10, blank="none", help=_TRUNCATION)
    by_phase: tuple[PhaseSurge, ...] = option(
        (),
        "Phases with different surges",
        max_length=3,
        help="Each row replaces the mean, standard deviation and truncation of the surges for one phase.",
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
        blank="the line's voltage",
        used_when=("source", "sample_kv"),
        help=(
            "Enter the nominal phase-to-phase voltage at which the transient study was run. The sample in kV is then "
            "scaled when the line's voltage changes."
        ),
    )


class SurgeWeather(Inputs):
    """The source of the weather, and how its wind is converted into string swing."""

    source: Literal["station", "foz", "standard"] = option(
        "station",
        "Weather source",
        choices={"station": "The station's hours", "foz": "Foz do Iguaçu, published", "standard": "Standard air"},
        help=(
            "Use the hourly record of the primary station, the Foz do Iguaçu histograms of Esmeraldo 1976, or the "
            "standard atmosphere at the line's altitude."
        ),
    )
    reference: Reference = option(
        "iec",
        "Reference atmosphere",
        choices={"ansi": "ANSI", "iec": "IEC"},
        help=(
            "The gap strength formulas are taken to apply in this atmosphere. The American standard (ANSI) uses 25 "
            "°C and a humidity of 15 g/m³, and the international standard (IEC) uses 20 °C and 11 g/m³."
        ),
    )
    is_joint: bool = option(
        True,
        "Use air and wind from the same hour",
        help=(
            "Turn this off to reproduce Esmeraldo 1976, which treats air strength and wind as independent, with all "
            "wind perpendicular to the line and from one side."
        ),
    )
    towards: Literal["left", "right"] = option(
        "left",
        "One-sided wind blows to the",
        choices={"left": "Left", "right": "Right"},
        help=(
            "This is the side of the tower drawing towards which the wind blows. It applies to the published "
            "histograms, to standard air, and when air and wind are treated as independent."
        ),
    )
    steady_wind_ms: float = quantity(
        10.0,
        "Steady wind",
        "m/s",
        ge=0,
        le=60,
        used_when=("source", "standard"),
        help="With standard air, this wind blows constantly across the line at conductor height.",
    )
    shear_exponent: float = quantity(
        0.1429,
        "Wind shear exponent",
        ge=0,
        le=0.5,
        help=(
            "This power-law exponent converts the station's wind to conductor height. Use 0.1429 for rough terrain, "
            "0.0909 for medium terrain and 0.0667 for smooth terrain."
        ),
    )
    wind_factor: float = quantity(
        1.1,
        "Wind factor",
        ge=0.5,
        le=3,
        help="The station's wind speed is multiplied by this factor to give the strongest wind anywhere on the line.",
    )
    weight_span_ratio: float = quantity(
        0.7,
        "Weight span / wind span",
        ge=0.1,
        le=3,
        help="A lower ratio means that the insulator string carries less weight, so it swings further in the wind.",
    )


class SurgeInputs(Inputs):
    """The method, the evidence and the target of the switching surge study."""

    operations_per_year: float | None = fact(
        "Switching operations per year",
        gt=0,
        le=10_000,
        help=(
            "Count the energising or reclosing operations that cause these surges, on all circuits of the line "
            "together."
        ),
    )
    target_per_year: float = quantity(
        0.01,
        "Accepted flashovers",
        "per year",
        ge=1e-12,
        le=100,
        help="The study passes if switching causes no more than this number of flashovers a year on the whole line.",
    )
    surges: Surges = option(
        Surges(), "Surges", help="These inputs describe the overvoltages of one switching operation."
    )
    weather: SurgeWeather = option(
        SurgeWeather(),
        "Surge weather",
        help=(
            "These inputs describe the weather that reduces the air's insulation strength and swings the insulator "
            "strings."
        ),
    )
    gaps_share_surge: bool = option(
        True,
        "Apply the same surge to all air gaps",
        help=(
            "Turn this off to reproduce Esmeraldo 1976, which calculates each air gap's risk separately and does not "
            "rescale the truncated surge distribution."
        ),
    )

    @property
    def operations(self) -> float:
        """The number of switching operations a year. Reading it raises InputError if it has not been entered."""
        return stated(self.operations_per_year, "the number of switching operations per year")
