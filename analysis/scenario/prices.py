"""Prices. The defaults are illustrative."""

from analysis.conductors.families import FAMILIES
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
    steel_per_kg: float = quantity(
        12.0, "Entered steel, per kg", ge=0, le=_MOST, help="On top of a tower's price, so that heavier bars cost more."
    )
    dismantling: float = quantity(20_000.0, "Taking a tower down", ge=0, le=_MOST, help="With the outage for it.")
    reinforcing: float = quantity(25_000.0, "Reinforcing a tower", ge=0, le=_MOST, help="Before its added steel.")
    raising: float = quantity(30_000.0, "Raising a tower", ge=0, le=_MOST, help="Before the metres of its extension.")
    conductor_per_kg: float = quantity(
        30.0, "Conductor, per kg", ge=0, le=_MOST, help="Of the aluminium in ACSR or AAC. Its steel costs a third."
    )
    alloy_premium: float = quantity(0.15, "Premium for alloy", "%", scale=100, ge=0, le=10, help="AAAC and ACAR.")
    annealed_premium: float = quantity(0.4, "Premium for ACSS", "%", scale=100, ge=0, le=10, help="With its fittings.")
    stringing_per_km: float = quantity(12_000.0, "Stringing, per km", ge=0, le=_MOST, help="Of each conductor.")
    disc: float = quantity(120.0, "Price of a disc", ge=0, le=_MOST, help="Fitted.")
    air_gap_per_m: float = quantity(
        1500.0, "Head, per metre of air gap", ge=0, le=_MOST, help="For each phase of a tower."
    )
    clamp_per_m: float = quantity(5000.0, "Clamp height, per metre", ge=0, le=_MOST, help="On one tower.")
    per_degree: float = quantity(
        150.0, "Design temperature, per tower and °C", ge=0, le=_MOST, help="Fittings and joints."
    )
    terminals_per_kv: float = quantity(10_000.0, "Terminals, per kV", ge=0, le=_MOST, help="Both ends of a circuit.")
    terminals_per_a: float = quantity(1500.0, "Terminals, per A", ge=0, le=_MOST, help="Both ends of a circuit.")
    coating_per_km: float = quantity(
        8_000.0,
        "Treating a conductor's surface, per km",
        ge=0,
        le=_MOST,
        help="For a cooler surface on each conductor.",
    )
    earthworks_per_m2: float = quantity(
        600.0,
        "Lowering the ground, per m² of profile",
        ge=0,
        le=_MOST,
        help="The depth times the length along the line.",
    )
    obstacle: float = quantity(150_000.0, "Removing or lowering an obstacle", ge=0, le=_MOST, help="For each obstacle.")
    surge_control: float = quantity(
        400_000.0, "Limiting switching surges", ge=0, le=_MOST, help="Closing resistors or arresters for one circuit."
    )
    other_per_km: float = quantity(400_000.0, "Other works, per km", ge=0, le=_MOST, help="Land, fittings and design.")
    inspection: float = quantity(600.0, "Inspection, per tower and year", ge=0, le=_MOST, help="With routine upkeep.")
    foundation_repair: float = quantity(
        20_000.0, "Redoing a foundation", ge=0, le=_MOST, help="For each that fails its acceptance test."
    )
    collapse: float = quantity(
        15_000_000.0, "Cost of a collapse", ge=0, le=_MOST, help="Rebuilding, energy not served and penalties."
    )
    flashover: float = quantity(50_000.0, "Cost of a flashover", ge=0, le=_MOST, help="One failed switching operation.")
    energy_per_mwh: float = quantity(250.0, "Losses, per MWh", ge=0, le=_MOST, help="The price of the energy lost.")
    loss_factor: float = quantity(
        0.3, "Loss factor", ge=0, le=1, help="Mean losses over those at the line's current. A load record replaces it."
    )

    def premium(self, family: str) -> float:
        if FAMILIES[family].is_annealed:
            return self.annealed_premium
        return self.alloy_premium if family.startswith(("AAAC", "ACAR")) else 0

    @property
    def is_illustrative(self) -> bool:
        return self == CostInputs()
