"""The inputs of the capacity study. Its risks are those of the rating and sag studies."""

from typing import Any, Literal

from analysis.inputs import Inputs, fact, option, quantity
from analysis.rating.inputs import MONTHS

MOST_LOAD_HOURS = 30 * 8784
_EMERGENCY = "the emergency temperature"


def _regime(label: str, blank: str) -> Any:
    return fact(label, "°C", ge=0, le=300, blank=blank, help="The clearance and its margin may lower it.")


class Regimes(Inputs):
    nominal_typical_c: float | None = _regime("Nominal, typical", "the design temperature")
    nominal_limit_c: float | None = _regime("Nominal, limit", _EMERGENCY)
    overcurrent_typical_c: float | None = _regime("Overcurrent, typical", _EMERGENCY)
    overcurrent_limit_c: float | None = _regime("Overcurrent, limit", _EMERGENCY)


class LoadRecord(Inputs):
    """`readings` has one for each hour, with spaces between them and `nan` for a gap."""

    name: str = option("", "Load record", max_length=200, help="The file that it was read from.")
    unit: Literal["A", "MVA"] = option("A", "Load in", choices={"A": "A", "MVA": "MVA"}, help="Of one circuit.")
    utc_offset_h: float | None = fact(
        "Load's UTC offset", "h", ge=-12, le=14, blank="the station's", help="The time zone of its stamps."
    )
    first_hour: int = quantity(
        0, "First hour", ge=-700_000, le=1_200_000, numerical=True, help="Its end, from 1970 on the file's clock."
    )
    unread: int = quantity(0, "Unreadable rows", ge=0, le=100_000_000, numerical=True, help="They are left as gaps.")
    readings: str = option("", "Readings", max_length=12 * MOST_LOAD_HOURS, help="Hour by hour.")

    def is_in_use(self, path: str) -> bool:
        return bool(self.readings) and path not in ("first_hour", "unread", "readings")


class CapacityInputs(Inputs):
    needed_mva: float | None = fact(
        "Capacity needed", "MVA", gt=0, le=50_000, blank="no target", help="Of one circuit, for the long duration."
    )
    loading_limit: float = quantity(
        1.0, "Highest loading", "% of capacity", scale=100, ge=0.3, le=1, help="What the MVA needed may take of it."
    )
    summer_months: tuple[int, ...] = option(
        (),
        "Summer",
        choices=MONTHS,
        blank="By hemisphere",
        help="The rest is winter. Blank for October to March in the south, and April to September in the north.",
    )
    short_by: Literal["factor", "transient"] = option(
        "factor",
        "Short duration by",
        choices={"factor": "Factor", "transient": "Transient"},
        help="The regulator's factor on the long duration, or the heat balance through the emergency.",
    )
    factor: float | None = fact(
        "Short-duration factor",
        ge=1,
        le=2,
        blank="the regulator's",
        used_when=("short_by", "factor"),
        help="The regulator's falls from 1.42 at a design temperature of 50 °C to 1.12 at 90 °C.",
    )
    regimes: Regimes = option(Regimes(), "NBR 5422 regimes", help="The temperature of each row.")
    air_steps: Literal["celsius", "fahrenheit"] = option(
        "celsius", "Steps of", choices={"celsius": "5 °C", "fahrenheit": "5 °F"}, help="FERC Order 881 has 5 °F."
    )
    load: LoadRecord = option(LoadRecord(), "Load record", help="The real loading, hour by hour.")
    most_raise_m: float = quantity(
        3.0, "Raise a clamp by at most", "m", ge=0, le=15, help="On an existing tower. More takes new towers."
    )
