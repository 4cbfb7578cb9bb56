"""Prices. The defaults are illustrative."""

from analysis.inputs import Inputs, option, quantity

_MOST = 1e13


class CostInputs(Inputs):
    currency: str = option("R$", "Currency", max_length=8, help="A label only: every price is in it.")
    discount_rate: float = quantity(
        0.08, "Discount rate", "% a year", scale=100, ge=0, le=0.5, help="Net of inflation."
    )
    tower: float = quantity(150_000.0, "Price of a tower", ge=0, le=_MOST, help="Erected, with its foundations.")
    tower_design_speed_ms: float = quantity(
        30.0,
        "Priced for a design speed of",
        "m/s",
        ge=5,
        le=120,
        help="Stated as Extreme wind states its design speed.",
    )
    tower_exponent: float = quantity(
        1.0,
        "Price exponent",
        ge=0,
        le=3,
        help="Price grows as design speed to this power; 1 if weight follows the root of the overturning moment.",
    )
    conductor_per_kg: float = quantity(30.0, "Conductor, per kg", ge=0, le=_MOST, help="Strung.")
    circuits: int = quantity(2, "Circuits", ge=1, le=6, help="Of three phases each.")
    other_per_km: float = quantity(400_000.0, "Other works, per km", ge=0, le=_MOST, help="Land, fittings and design.")
    inspection: float = quantity(600.0, "Inspection, per tower and year", ge=0, le=_MOST, help="With routine upkeep.")
    foundation_repair: float = quantity(
        20_000.0, "Redoing a foundation", ge=0, le=_MOST, help="For each that fails its acceptance test."
    )
    collapse: float = quantity(
        15_000_000.0, "Cost of a collapse", ge=0, le=_MOST, help="Rebuilding, energy not served and penalties."
    )
    flashover: float = quantity(50_000.0, "Cost of a flashover", ge=0, le=_MOST, help="One failed switching operation.")

    @property
    def is_illustrative(self) -> bool:
        return self == CostInputs()
