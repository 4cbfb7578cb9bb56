"""Prices. The defaults are illustrative."""

from analysis.inputs import Inputs, option, quantity

_MOST = 1e13


class CostInputs(Inputs):
    currency: str = option("R$", "Currency", max_length=8, help="A label only: every price is in it.")
    discount_rate: float = quantity(
        0.08, "Discount rate", "% a year", scale=100, ge=0, le=0.5, help="Net of inflation."
    )
    tower: float = quantity(
        150_000.0,
        "Price of a tower",
        ge=0,
        le=_MOST,
        help="Erected and founded: 30 m high, with 40 m² of conductor in the wind.",
    )
    tower_design_speed_ms: float = quantity(
        30.0,
        "Priced for a design wind of",
        "m/s",
        ge=5,
        le=120,
        help="A 10-minute mean.",
    )
    tower_exponent: float = quantity(
        1.0,
        "Price exponent",
        ge=0,
        le=3,
        help="Price grows as strength, a wind speed, to this power; 1 if weight follows the root of the moment.",
    )
    conductor_per_kg: float = quantity(
        30.0, "Conductor, per kg", ge=0, le=_MOST, help="Of aluminium, strung. Its steel costs a third."
    )
    disc: float = quantity(120.0, "Price of a disc", ge=0, le=_MOST, help="Fitted.")
    air_gap_per_m: float = quantity(
        1500.0, "Head, per metre of air gap", ge=0, le=_MOST, help="For each phase of a tower."
    )
    clamp_per_m: float = quantity(1000.0, "Clamp height, per metre", ge=0, le=_MOST, help="On each surveyed tower.")
    per_degree: float = quantity(
        150.0, "Design temperature, per tower and °C", ge=0, le=_MOST, help="Fittings, and keeping the clearance."
    )
    terminals_per_kv: float = quantity(10_000.0, "Terminals, per kV", ge=0, le=_MOST, help="Both ends of a circuit.")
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
