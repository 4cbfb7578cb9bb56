"""These are the data of each line in a fleet, and the limits on a fleet's size."""

from analysis.errors import InputError
from analysis.formatting import count
from analysis.inputs import REQUIRED, Inputs, fact, option

MOST = {"line": 5000, "station": 1000, "hour": 50_000_000}


class Facts(Inputs):
    """The data that a fleet needs for one line. Values that were not given are None."""

    conductor: str | None = option(
        None,
        "Conductor",
        max_length=80,
        aliases=("condutor", "cabo", "cabo condutor"),
        help="The conductor's name in the catalogue, such as Grosbeak.",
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
        aliases=("declared", "ampacity", "ampacidade", "corrente", "capacidade declarada"),
        help="The normal (long-duration) rating that is declared for the line, as a phase current.",
    )


class TableRow(Facts):
    """One row of the table of lines: a line's name and its data."""

    line: str = option(
        REQUIRED, "Line", aliases=("name", "linha", "nome", "lt"), help="The line's name or code in the route file."
    )


def check_limit(noun: str, number: int) -> None:
    """Raise an InputError if a fleet has too many of `noun`, which is "line", "station" or "hour"."""
    if number > MOST[noun]:
        raise InputError(
            f"The uploaded files exceed the fleet's limit of {count(MOST[noun], noun)}. Rate one region at a time."
        )
