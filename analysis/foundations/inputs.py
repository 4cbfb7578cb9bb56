"""These are the inputs of the foundations study."""

from typing import Literal, Self

from pydantic import model_validator

from analysis.errors import InputError
from analysis.foundations.sheet_inputs import FieldSheet
from analysis.inputs import REQUIRED, Inputs, option, quantity
from analysis.line.guys import soil_name
from analysis.probability import fitting

MM = 1000.0  # Millimetres per metre.
MODES = {"maximum": "Maximum", "residual": "Residual"}
FAMILIES = {name: fitting.FAMILIES[name].label for name in ("normal", "lognormal", "weibull", "gamma", "exponential")}
FEWEST_TESTS = 10
MOST_TESTS = 5000
MOST_SOILS = 8
MOST_BINS = 640


def _displacement(label: str, help: str, *aliases: str, least_m: float = 0) -> float:
    """Declare a required displacement field, which is stored in metres and shown in millimetres."""
    value: float = quantity(REQUIRED, label, "mm", scale=MM, ge=least_m, le=1, aliases=aliases, help=help)
    return value


class PullOutTest(Inputs):
    """A pull-out test gives the maximum and residual displacements of one foundation."""

    name: str = option(
        "",
        "Test",
        max_length=60,
        aliases=("ensaio", "prova de carga", "id"),
        help="You may identify the pull-out test by its number or its tower.",
    )
    soil: str = soil_name()
    maximum_m: float = _displacement(
        "Maximum displacement",
        "This is how far the foundation moved under the full test load.",
        *("maximum", "max", "max displacement", "dmax", "d max", "maximo"),
        *("deslocamento maximo", "deslocamento max", "desloc maximo", "desloc max"),
    )
    residual_m: float = _displacement(
        "Residual displacement",
        "This is the foundation's displacement that remains after the test load is removed. It may be zero.",
        *("residual", "res", "dres", "d res", "deslocamento residual", "desloc residual", "desloc res"),
    )

    @model_validator(mode="after")
    def _residual_is_part_of_maximum(self) -> Self:
        if self.residual_m > self.maximum_m:
            raise InputError(
                f"The residual displacement, {MM * self.residual_m:g} mm, is above the maximum displacement, "
                f"{MM * self.maximum_m:g} mm. Check whether the two values are swapped."
            )
        return self


class SoilSummary(Inputs):
    """These statistics summarise the pull-out tests in one soil."""

    soil: str = soil_name()
    tests: int = quantity(
        REQUIRED,
        "Tests",
        ge=1,
        le=MOST_TESTS,
        aliases=("n", "ensaios"),
        help="Enter the number of pull-out tests in this soil. More tests give a narrower confidence interval.",
    )
    maximum_mean_m: float = _displacement(
        "Max. mean",
        "This is the mean of the maximum displacements in this soil's pull-out tests.",
        "media maximo",
        "media dmax",
        least_m=1e-5,
    )
    maximum_sd_m: float = _displacement(
        "Max. SD",
        "This is the standard deviation (SD) of the maximum displacements in this soil's pull-out tests.",
        "desvio maximo",
        "desvio dmax",
        least_m=1e-5,
    )
    maximum_family: str = option(
        "lognormal",
        "Max. distr.",
        choices=FAMILIES,
        aliases=("Max. family", "distribuicao maximo"),
        help="Choose the probability distribution of the maximum displacements in this soil.",
    )
    residual_mean_m: float = _displacement(
        "Res. mean",
        "This is the mean of the residual displacements in this soil's pull-out tests.",
        "residual mean",
        "media residual",
        "media dres",
        least_m=1e-5,
    )
    residual_sd_m: float = _displacement(
        "Res. SD",
        "This is the standard deviation (SD) of the residual displacements in this soil's pull-out tests.",
        "residual sd",
        "desvio residual",
        "desvio dres",
        least_m=1e-5,
    )
    residual_family: str = option(
        "exponential",
        "Res. distr.",
        choices=FAMILIES,
        aliases=("Res. family", "distribuicao residual"),
        help="Choose the probability distribution of the residual displacements in this soil. The exponential "
        "distribution uses only the mean.",
    )
    correlation: float = quantity(
        REQUIRED,
        "Correlation",
        ge=-1,
        le=1,
        aliases=("correlacao",),
        help="This is Pearson's correlation coefficient between the maximum and residual displacements.",
    )


class BinnedCount(Inputs):
    """One row gives the number of pull-out tests whose displacement lies in one bin of a histogram."""

    soil: str = soil_name()
    mode: str = option(
        REQUIRED,
        "Displacement",
        choices=MODES,
        aliases=("deslocamento",),
        help="Choose whether this bin counts maximum or residual displacements.",
    )
    lower_m: float = _displacement("From", "This is the lower edge of the bin.", "lower edge", "de", "limite inferior")
    upper_m: float | None = quantity(
        None,
        "To",
        "mm",
        scale=MM,
        gt=0,
        le=1,
        blank="no upper edge",
        aliases=("upper edge", "ate", "limite superior"),
        help="This is the upper edge of the bin. Leave it blank if the last bin holds all the larger displacements.",
    )
    tests: int = quantity(
        REQUIRED,
        "Tests",
        ge=0,
        le=MOST_TESTS,
        aliases=("n", "count", "frequency", "observed", "ensaios", "frequencia", "frequencia observada"),
        help="Enter the number of pull-out tests whose displacement lies in this bin.",
    )

    @model_validator(mode="after")
    def _edges_are_in_order(self) -> Self:
        if self.upper_m is not None and self.upper_m <= self.lower_m:
            raise InputError(
                f"The bin from {MM * self.lower_m:g} mm to {MM * self.upper_m:g} mm does not end above its start. "
                "Correct the edges of the bin."
            )
        return self


def _published(
    soil: str, tests: int, maximum_m: tuple[float, float], family: str, residual_m: tuple[float, float], rho: float
) -> SoilSummary:
    """Build the summary of a soil's published pull-out tests.

    `maximum_m` is the displacement under load, and `residual_m` is what remains after unloading. Each is a mean and a
    standard deviation, and `rho` is their correlation.
    """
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
    """The test data is given as individual pull-out tests, as summary statistics or as binned counts."""

    source: Literal["summaries", "tests", "bins"] = option(
        "summaries",
        "Pull-out test data",
        choices={"summaries": "Statistics", "tests": "Tests", "bins": "Bins"},
        help="Choose whether the study uses each soil's summary statistics, the results of individual pull-out "
        "tests, or the binned counts of a histogram.",
    )
    summaries: tuple[SoilSummary, ...] = option(
        (),
        "Summary statistics",
        max_length=MOST_SOILS,
        used_when=("source", "summaries"),
        help="Enter one row for each soil, with the statistics of its pull-out tests.",
    )
    tests: tuple[PullOutTest, ...] = option(
        (),
        "Pull-out tests",
        max_length=MOST_TESTS,
        used_when=("source", "tests"),
        help=f"Enter one row for each pull-out test. Each soil needs at least {FEWEST_TESTS} tests.",
    )
    bins: tuple[BinnedCount, ...] = option(
        (),
        "Binned counts",
        max_length=MOST_BINS,
        used_when=("source", "bins"),
        help="Enter one row for each bin of a histogram. Each soil needs a histogram of both displacements.",
    )
    bin_correlation: float = quantity(
        0.83,
        "Correlation between the displacements",
        ge=-1,
        le=1,
        used_when=("source", "bins"),
        help="Binned counts do not show Pearson's correlation between the maximum and residual displacements, so "
        "this value is assumed for every soil. Azevedo 2007 measured 0.82 to 0.84.",
    )
    resolution_m: float | None = quantity(
        None,
        "Gauge resolution",
        "mm",
        scale=MM,
        ge=1e-6,
        le=5e-3,
        blank="found from the tests",
        help="This is the step to which displacement readings are rounded. A reading of zero is treated as an "
        "unknown value below half a step.",
    )

    @property
    def soil_names(self) -> list[str]:
        """Return the sorted names of the soils in the table that is in use."""
        if self.source == "tests":
            return sorted({test.soil for test in self.tests})
        if self.source == "bins":
            return sorted({row.soil for row in self.bins})
        return sorted({summary.soil for summary in self.summaries})


class FamilyChoice(Inputs):
    """The user has chosen this distribution for one displacement of one soil."""

    soil: str = soil_name()
    mode: str = option(
        REQUIRED,
        "Displacement",
        choices=MODES,
        help="Choose whether the distribution applies to the maximum or the residual displacement.",
    )
    family: str = option(
        REQUIRED,
        "Distribution",
        choices=FAMILIES,
        aliases=("Family",),
        help="This probability distribution replaces the one that fits best, or the one stated in the summary "
        "statistics.",
    )


class DisplacementLimits(Inputs):
    """A foundation that exceeds either of these limits in a pull-out test is rejected."""

    maximum_m: float = quantity(
        0.05,
        "Limit on maximum displacement",
        "mm",
        scale=MM,
        ge=1e-4,
        le=1,
        help="A foundation is rejected if it moves more than this under the full load of a pull-out test.",
    )
    residual_m: float = quantity(
        0.025,
        "Limit on residual displacement",
        "mm",
        scale=MM,
        ge=1e-4,
        le=1,
        help="A foundation is rejected if more than this displacement remains after the pull-out test load is removed.",
    )
    maximum_variation: float = quantity(
        0.0,
        "Coefficient of variation of the limit on maximum displacement",
        "%",
        scale=100,
        ge=0,
        le=0.5,
        help="Use this if the tolerable maximum displacement differs between foundations. Enter 0 for a fixed limit.",
    )
    residual_variation: float = quantity(
        0.0,
        "Coefficient of variation of the limit on residual displacement",
        "%",
        scale=100,
        ge=0,
        le=0.5,
        help="Use this if the tolerable residual displacement differs between foundations. Enter 0 for a fixed limit.",
    )

    def mm(self, mode: str) -> float:
        """Return the limit on the "maximum" or "residual" displacement, in mm."""
        return MM * float(self.get(f"{mode}_m"))

    def variation(self, mode: str) -> float:
        """Return the coefficient of variation of the limit on the "maximum" or "residual" displacement."""
        return float(self.get(f"{mode}_variation"))


class FoundationsInputs(Inputs):
    """These inputs hold the test data, the method and the target of the foundations study."""

    evidence: Evidence = option(
        Evidence(), "Test results", help="These are the displacements measured in pull-out tests of guy foundations."
    )
    families: tuple[FamilyChoice, ...] = option(
        (),
        "Chosen distributions",
        max_length=2 * MOST_SOILS,
        help="Each row replaces the automatic choice of probability distribution for one soil and displacement.",
    )
    band_across_families: bool = option(
        True,
        "Confidence interval covers all plausible distributions",
        help="If you turn this off, the study assumes that the probability distribution in use is the true one. The "
        "confidence interval is then too narrow.",
    )
    limits: DisplacementLimits = option(
        DisplacementLimits(),
        "Displacement limits",
        help="A foundation that exceeds either displacement limit is rejected.",
    )
    target: float = quantity(
        0.01,
        "Target rejection risk",
        "%",
        scale=100,
        ge=1e-8,
        le=0.5,
        help="This is the largest acceptable percentage of guy foundations that exceed a displacement limit in a "
        "pull-out test.",
    )
    guy_correlation: float = quantity(
        0.5,
        "Correlation between guys",
        ge=0,
        le=1,
        help="This says how alike the guy foundations of one tower are, from 0 (independent) to 1 (identical). "
        "Pull-out tests do not measure it, so the value is an assumption.",
    )
    sheet: FieldSheet = option(
        FieldSheet(), "Field sheet", help="The field sheet holds the load and gauge readings of one pull-out test."
    )
