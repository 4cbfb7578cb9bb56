"""What is said of a fleet's lines, and how large a fleet may be."""

from analysis.errors import InputError
from analysis.formatting import count
from analysis.inputs import REQUIRED, Inputs, fact, option

MOST = {"line": 5000, "station": 1000, "hour": 50_000_000}


class Facts(Inputs):
    conductor: str | None = option(
        None, "Conductor", max_length=80, aliases=("condutor", "cabo", "cabo condutor"), help="Its catalogue name."
    )
    bundle: int | None = fact(
        "Bundle",
        ge=1,
        le=8,
        aliases=("conductors per phase", "feixe", "subcondutores", "condutores por fase"),
        help="Conductors per phase.",
    )
    voltage_kv: float | None = fact(
        "Voltage", "kV", ge=1, le=1200, aliases=("kv", "tensao", "tensao nominal"), help="It gives the MVA."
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
        help="Per phase, for the long duration.",
    )


class TableRow(Facts):
    line: str = option(
        REQUIRED, "Line", aliases=("name", "linha", "nome", "lt"), help="Its name or its code in the route file."
    )


def check_limit(noun: str, number: int) -> None:
    if number > MOST[noun]:
        raise InputError(f"This is over a fleet's limit of {count(MOST[noun], noun)}. Rate it a region at a time.")
