"""The inputs of the foundations study."""

from typing import Literal, Self

from pydantic import model_validator

from analysis.errors import InputError
from analysis.foundations.sheet_inputs import FieldSheet
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.line.guys import soil_name
from analysis.probability import fitting

MM = 1000.0
MODES = {"maximum": "Maximum", "residual": "Residual"}
FAMILIES = {name: fitting.FAMILIES[name].label for name in ("normal", "lognormal", "weibull", "gamma", "exponential")}
FEWEST_TESTS = 10
MOST_TESTS = 5000
MOST_SOILS = 8


def _displacement(label: str, help: str, *aliases: str, least_m: float = 0) -> float:
    value: float = quantity(REQUIRED, label, "mm", scale=MM, ge=least_m, le=1, aliases=aliases, help=help)
    return value


class PullOutTest(Inputs):
    name: str = option(
        "", "Test", max_length=60, aliases=("ensaio", "prova de carga", "id"), help="Optional: its number or tower."
    )
    soil: str = soil_name()
    maximum_m: float = _displacement(
        "Maximum displacement",
        "Under the full test load.",
        *("maximum", "max", "max displacement", "dmax", "d max", "maximo"),
        *("deslocamento maximo", "deslocamento max", "desloc maximo", "desloc max"),
    )
    residual_m: float = _displacement(
        "Residual displacement",
        "What remains once the load is taken off. It may be zero.",
        *("residual", "res", "dres", "d res", "deslocamento residual", "desloc residual", "desloc res"),
    )

    @model_validator(mode="after")
    def _residual_is_part_of_maximum(self) -> Self:
        if self.residual_m > self.maximum_m:
            raise InputError(
                f"The residual displacement, {MM * self.residual_m:g} mm, is above the maximum, "
                f"{MM * self.maximum_m:g} mm. Check whether the two are swapped."
            )
        return self


class SoilSummary(Inputs):
    soil: str = soil_name()
    tests: int = quantity(
        REQUIRED, "Tests", ge=1, le=MOST_TESTS, aliases=("n", "ensaios"), help="How many. It sets the band's width."
    )
    maximum_mean_m: float = _displacement(
        "Max. mean", "The mean of the maximum displacements.", "media maximo", "media dmax", least_m=1e-5
    )
    maximum_sd_m: float = _displacement(
        "Max. sd", "Their standard deviation.", "desvio maximo", "desvio dmax", least_m=1e-5
    )
    maximum_family: str = option(
        "lognormal", "Max. family", choices=FAMILIES, aliases=("distribuicao maximo",), help="Their distribution."
    )
    residual_mean_m: float = _displacement(
        "Res. mean",
        "The mean of the residual displacements.",
        "residual mean",
        "media residual",
        "media dres",
        least_m=1e-5,
    )
    residual_sd_m: float = _displacement(
        "Res. sd", "Their standard deviation.", "residual sd", "desvio residual", "desvio dres", least_m=1e-5
    )
    residual_family: str = option(
        "exponential",
        "Res. family",
        choices=FAMILIES,
        aliases=("distribuicao residual",),
        help="Their distribution. An exponential takes only the mean.",
    )
    correlation: float = quantity(
        REQUIRED, "Correlation", ge=-1, le=1, aliases=("correlacao",), help="Pearson's, between the two displacements."
    )


def _published(
    soil: str, tests: int, maximum_m: tuple[float, float], family: str, residual_m: tuple[float, float], rho: float
) -> SoilSummary:
    return SoilSummary(
        soil=soil,
        tests=tests,
        maximum_mean_m=maximum_m[0],
        maximum_sd_m=maximum_m[1],
        maximum_family=family,
        residual_mean_m=residual_m[0],
        residual_sd_m=residual_m[1],
        correlation=rho,
    )


# Azevedo 2007, Table 5.18.
PUBLISHED_SOILS = (
    _published("I", 97, (11.48e-3, 7.62e-3), "weibull", (5.34e-3, 5.81e-3), 0.83),
    _published("II", 211, (11.20e-3, 6.52e-3), "weibull", (4.92e-3, 4.40e-3), 0.84),
    _published("III", 163, (9.88e-3, 4.67e-3), "lognormal", (4.03e-3, 3.97e-3), 0.82),
)


class Evidence(Inputs):
    source: Literal["summaries", "tests"] = option(
        "summaries",
        "Work from",
        choices={"summaries": "Statistics", "tests": "Tests"},
        help="Each soil's summary statistics, or the pull-out tests one by one.",
    )
    summaries: tuple[SoilSummary, ...] = option(
        (),
        "Summary statistics",
        max_length=MOST_SOILS,
        used_when=("source", "summaries"),
        help="One row for each soil.",
    )
    tests: tuple[PullOutTest, ...] = option(
        (),
        "Pull-out tests",
        max_length=MOST_TESTS,
        used_when=("source", "tests"),
        help=f"One row a test, and at least {FEWEST_TESTS} in each soil.",
    )
    resolution_m: float | None = quantity(
        None,
        "Gauge resolution",
        "mm",
        scale=MM,
        ge=1e-6,
        le=5e-3,
        blank="found from the tests",
        help="The step that readings are rounded to. A zero counts as somewhere below half of it.",
    )

    @property
    def soil_names(self) -> list[str]:
        rows = self.tests if self.source == "tests" else self.summaries
        return sorted({row.soil for row in rows})


class FamilyChoice(Inputs):
    soil: str = soil_name()
    mode: str = option(REQUIRED, "Displacement", choices=MODES, help="Which of the two.")
    family: str = option(REQUIRED, "Family", choices=FAMILIES, help="Used in place of the best or the stated one.")


class DisplacementLimits(Inputs):
    maximum_m: float = quantity(
        0.05, "Limit on maximum", "mm", scale=MM, ge=1e-4, le=1, help="The displacement accepted under the test load."
    )
    residual_m: float = quantity(
        0.025, "Limit on residual", "mm", scale=MM, ge=1e-4, le=1, help="The displacement accepted after unloading."
    )
    maximum_variation: float = quantity(
        0.0,
        "Variation of the limit on maximum",
        "%",
        scale=100,
        ge=0,
        le=0.5,
        help="Its coefficient of variation, if what is tolerable differs between foundations. 0 is a fixed limit.",
    )
    residual_variation: float = quantity(
        0.0, "Variation of the limit on residual", "%", scale=100, ge=0, le=0.5, help="The same, for the other limit."
    )

    def mm(self, mode: str) -> float:
        return MM * float(self.get(f"{mode}_m"))

    def variation(self, mode: str) -> float:
        return float(self.get(f"{mode}_variation"))


class FoundationsInputs(Inputs):
    evidence: Evidence = option(Evidence(), "Test results", help="What the pull-out tests showed.")
    families: tuple[FamilyChoice, ...] = option(
        (), "Chosen families", max_length=2 * MOST_SOILS, help="Overrides of the automatic choice."
    )
    band_across_families: bool = option(
        True,
        "Band across the plausible families",
        help="Off takes the family in use to be the right one, and makes the band too narrow.",
    )
    limits: DisplacementLimits = option(
        DisplacementLimits(), "Limits", help="A foundation that passes either is not accepted."
    )
    target: float = quantity(
        0.01, "Target per foundation", "%", scale=100, ge=1e-8, le=0.5, help="The share that may exceed a limit."
    )
    guy_correlation: float = quantity(
        0.5,
        "Correlation between guys",
        ge=0,
        le=1,
        help="How alike one tower's foundations are, from 0 (independent) to 1 (identical). It is an assumption.",
    )
    sheet: FieldSheet = option(FieldSheet(), "Field sheet", help="The readings of one test.")
