"""These are the inputs of the Line rating study. The rating and sag studies hold the accepted risks."""

from typing import Any, Literal

from analysis.inputs import Inputs, fact, option, quantity
from analysis.rating.inputs import MONTHS

MOST_LOAD_HOURS = 30 * 8784
_EMERGENCY = "the emergency temperature"
RatingBasis = Literal["annual", "worst_period", "deterministic", "nbr5422"]
BASES: dict[RatingBasis, str] = {
    "annual": "Annual",
    "worst_period": "Worst seasonal period",
    "deterministic": "Deterministic",
    "nbr5422": "NBR 5422, nominal",
}


def _regime(label: str, blank: str) -> Any:
    """Declare the conductor temperature of one NBR 5422 condition. `blank` names its default."""
    return fact(
        label,
        "°C",
        ge=0,
        le=300,
        blank=blank,
        help=(
            "The conductor temperature for this NBR 5422 condition. A lower temperature is used if a span would lose "
            "the ground clearance that the condition requires."
        ),
    )


class Regimes(Inputs):
    """The conductor temperatures of the four operating conditions of NBR 5422:2024."""

    nominal_typical_c: float | None = _regime("Nominal, typical", "the design temperature")
    nominal_limit_c: float | None = _regime("Nominal, limit", _EMERGENCY)
    overcurrent_typical_c: float | None = _regime("Overcurrent, typical", _EMERGENCY)
    overcurrent_limit_c: float | None = _regime("Overcurrent, limit", _EMERGENCY)


class LoadRecord(Inputs):
    """The measured load of one circuit. `readings` has a number per hour, separated by spaces, or `nan` for a gap."""

    name: str = option(
        "", "Load record", max_length=200, help="The name of the file that the load record was read from."
    )
    unit: Literal["A", "MVA"] = option(
        "A",
        "Load unit",
        choices={"A": "A", "MVA": "MVA"},
        help="The unit of the recorded load, which is the load of one circuit.",
    )
    utc_offset_h: float | None = fact(
        "Load record's UTC offset",
        "h",
        ge=-12,
        le=14,
        blank="the station's",
        help="The time zone of the times in the load file. For example, Brasília time is -3.",
    )
    first_hour: int = quantity(
        0,
        "First hour",
        ge=-700_000,
        le=1_200_000,
        numerical=True,
        help="The end of the load record's first hour, counted in hours from 1970 in the file's time zone.",
    )
    unread: int = quantity(
        0,
        "Unreadable rows",
        ge=0,
        le=100_000_000,
        numerical=True,
        help="The number of rows in the load file that could not be read and are treated as gaps.",
    )
    warnings: str = option("", "Load warnings", max_length=2000, help="The warnings from reading the load file.")
    readings: str = option("", "Readings", max_length=12 * MOST_LOAD_HOURS, help="The recorded load in each hour.")

    def is_in_use(self, path: str) -> bool:
        """Return whether this field is listed among the inputs of a result."""
        return bool(self.readings) and path not in ("first_hour", "unread", "warnings", "readings")


class CapacityInputs(Inputs):
    """The required rating, and the settings of the seasonal and emergency ratings."""

    needed_mva: float | None = fact(
        "Required rating",
        "MVA",
        gt=0,
        le=50_000,
        blank="no target",
        help=(
            "The power that one circuit must carry in normal operation. Leave it blank to calculate the rating "
            "without checking it."
        ),
    )
    basis: RatingBasis = option(
        "annual",
        "Rating basis",
        choices=BASES,
        help=(
            "The rating under this basis is the one that is checked and reported. Annual takes all hours together. "
            "Worst seasonal period takes the lowest of summer and winter, by day and by night. Deterministic assumes "
            "one stated weather condition. NBR 5422 takes the nominal regime of that Brazilian standard."
        ),
    )
    loading_limit: float = quantity(
        1.0,
        "Maximum loading",
        "% of rating",
        scale=100,
        ge=0.3,
        le=1,
        help="The check passes if the required rating is at most this percentage of the line's rating.",
    )
    summer_months: tuple[int, ...] = option(
        (),
        "Summer months",
        choices=MONTHS,
        blank="By hemisphere",
        help=(
            "The other months count as winter. If you leave this blank, summer is October to March in the southern "
            "hemisphere and April to September in the northern."
        ),
    )
    short_by: Literal["factor", "transient"] = option(
        "factor",
        "Emergency rating method",
        choices={"factor": "Factor", "transient": "Transient"},
        help=(
            "Factor multiplies the normal rating by the factor of ANEEL, the Brazilian regulator. Transient "
            "calculates how the conductor heats up during the emergency."
        ),
    )
    factor: float | None = fact(
        "Emergency rating factor",
        ge=1,
        le=2,
        blank="ANEEL's factor for the design temperature",
        used_when=("short_by", "factor"),
        help=(
            "The emergency rating is the normal thermal rating times this factor. The factor of ANEEL, the Brazilian "
            "regulator, falls from 1.42 at a design temperature of 50 °C to 1.12 at 90 °C."
        ),
    )
    regimes: Regimes = option(
        Regimes(), "NBR 5422 regimes", help="The conductor temperature of each NBR 5422 operating condition."
    )
    air_steps: Literal["celsius", "fahrenheit"] = option(
        "celsius",
        "Air temperature step",
        choices={"celsius": "5 °C", "fahrenheit": "5 °F"},
        help=(
            "The step between the rows of the table of ratings by air temperature. Order 881 of FERC, the United "
            "States regulator, uses 5 °F."
        ),
    )
    load: LoadRecord = option(LoadRecord(), "Load record", help="The measured load of one circuit in each hour.")
    most_raise_m: float = quantity(
        3.0,
        "Maximum attachment raise",
        "m",
        ge=0,
        le=15,
        help=(
            "Uprating options may raise an attachment point on an existing tower by this much. A larger raise needs "
            "new towers."
        ),
    )
