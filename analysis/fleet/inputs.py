"""These are the data of each line in a fleet, the options for rating it, and the limits on its size."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analysis.capacity.inputs import RatingBasis
from analysis.errors import InputError
from analysis.formatting import count
from analysis.inputs import REQUIRED, Inputs, fact, option
from analysis.rating.inputs import StaticWeather

Review = Mapping[tuple[str, int], bool]
MOST = {"line": 5000, "station": 1000, "hour": 50_000_000}
_DECLARED = ("declared", "normal rating", "capacity", "capacidade", "capacidade declarada", "capacidade operativa")
_DECLARED_IN_MVA = tuple(f"{name} {unit}" for name in ("declared rating", *_DECLARED) for unit in ("(mva)", "mva"))


class Facts(Inputs):
    """The data that a fleet needs for one line. Values that were not given are None."""

    conductor: str | None = option(
        None,
        "Conductor",
        max_length=80,
        aliases=("condutor", "cabo", "cabo condutor"),
        help="The conductor's name in the catalogue, such as Grosbeak or CAA 636 Grosbeak.",
    )
    bundle: int | None = fact(
        "Bundle",
        ge=1,
        le=8,
        aliases=("conductors per phase", "feixe", "subcondutores", "condutores por fase"),
        help="The number of conductors per phase.",
    )
    voltage_kv: float | None = fact(
        "Voltage",
        "kV",
        ge=1,
        le=1200,
        aliases=("kv", "tensao", "tensao nominal"),
        help="The line-to-line voltage, which converts the ratings to MVA.",
    )
    max_temperature_c: float | None = fact(
        "Design temperature",
        "°C",
        ge=0,
        le=300,
        aliases=("max temperature", "temperature", "temperatura", "temperatura de projeto"),
        help="The highest conductor temperature that the line allows.",
    )
    declared_a: float | None = fact(
        "Declared rating",
        "A",
        gt=0,
        le=20_000,
        aliases=(*_DECLARED, "ampacity", "ampacidade", "corrente"),
        help="The normal (long-duration) rating that is declared for the line, as a phase current.",
    )
    declared_mva: float | None = fact(
        "Declared power",
        "MVA",
        gt=0,
        le=40_000,
        aliases=("mva", *_DECLARED_IN_MVA),
        help="The declared rating as the apparent power of one circuit. The line's voltage converts it to a current.",
    )


class LineData(Facts):
    """The data that a table of lines gives for one line."""

    construction: str | None = option(
        None,
        "Type",
        max_length=80,
        aliases=("line type", "tipo", "tipo de linha"),
        help="Overhead AC, underground, underwater or DC. Only overhead AC lines are rated.",
    )


class TableRow(LineData):
    """One row of the table of lines: a line's name and its data."""

    line: str = option(
        REQUIRED, "Line", aliases=("name", "linha", "nome", "lt"), help="The line's name or code in the route file."
    )


@dataclass(frozen=True)
class Options:
    """Everything that the user chooses for a fleet, apart from its files.

    `crs` is for a route file with no coordinate system, and `static` is the weather of the deterministic basis.
    `review` says, by `Match.key`, which matches with ONS's table the user accepted or rejected. With
    `ons_temperatures`, the design temperature that ONS's ratings suggest takes the place of the default.
    """

    default: Facts = field(default_factory=Facts)
    risk: float = 0.05
    basis: RatingBasis = "annual"
    static: StaticWeather = field(default_factory=StaticWeather)
    crs: str = ""
    review: Review = field(default_factory=dict)
    ons_temperatures: bool = False


def check_limit(noun: str, number: int) -> None:
    """Raise an InputError if a fleet has too many of `noun`, which is "line", "station" or "hour"."""
    if number > MOST[noun]:
        raise InputError(
            f"The uploaded files exceed the fleet's limit of {count(MOST[noun], noun)}. Rate one region at a time."
        )
