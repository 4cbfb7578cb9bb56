"""The prices from which life-cycle cost is calculated. The defaults are illustrative."""

from analysis.conductors.families import FAMILIES
from analysis.inputs import Inputs, option, quantity

_MAX_PRICE = 1e13


class CostInputs(Inputs):
    """The unit prices and the discount rate. They apply to the existing line and to every alternative."""

    currency: str = option(
        "R$",
        "Currency",
        max_length=8,
        help="Enter every price in this currency. The symbol is only a label, and nothing is converted.",
    )
    discount_rate: float = quantity(
        0.08,
        "Discount rate",
        "% a year",
        scale=100,
        ge=0,
        le=0.5,
        help="The real rate, without inflation, at which future costs are discounted.",
    )
    tower: float = quantity(
        150_000.0,
        "Price of a tower",
        ge=0,
        le=_MAX_PRICE,
        help="The price of a reference tower, erected with its foundations. The reference tower is 30 m high and "
        "carries 40 m² of conductor exposed to wind.",
    )
    tower_design_speed_ms: float = quantity(
        30.0,
        "Design wind of the reference tower",
        "m/s",
        ge=5,
        le=120,
        help="The tower price applies to a tower designed for this 10-minute mean wind speed.",
    )
    tower_exponent: float = quantity(
        1.0,
        "Tower price exponent",
        ge=0,
        le=3,
        help="A tower's price grows as its design wind speed to this power. Use 1 if its weight follows the square "
        "root of the overturning moment.",
    )
    steel_per_kg: float = quantity(
        12.0,
        "Tower steel, per kg",
        ge=0,
        le=_MAX_PRICE,
        help="The mass in the member data is priced on top of the tower, so that heavier members cost more.",
    )
    dismantling: float = quantity(
        20_000.0,
        "Dismantling a tower",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of dismantling one tower, including the outage.",
    )
    reinforcing: float = quantity(
        25_000.0,
        "Reinforcing a tower",
        ge=0,
        le=_MAX_PRICE,
        help="The fixed cost of reinforcing one tower. The added steel is priced separately.",
    )
    added_strength: float = quantity(
        7500.0,
        "Each 10 % of strength, per tower",
        ge=0,
        le=_MAX_PRICE,
        help="The price of each 10 % of strength that is added to one tower and its foundations. It is paid on top of "
        "the fixed cost of reinforcing the tower.",
    )
    raising: float = quantity(
        30_000.0,
        "Raising a tower",
        ge=0,
        le=_MAX_PRICE,
        help="The fixed cost of raising one tower. Each metre of height is priced separately.",
    )
    conductor_per_kg: float = quantity(
        30.0,
        "Conductor, per kg",
        ge=0,
        le=_MAX_PRICE,
        help="The price of the aluminium in an ordinary conductor (ACSR or AAC). The steel core is priced at a third"
        " of this.",
    )
    alloy_premium: float = quantity(
        0.15,
        "Premium for alloy conductors",
        "%",
        scale=100,
        ge=0,
        le=10,
        help="The extra price of aluminium alloy conductors (AAAC and ACAR) over ordinary conductors.",
    )
    annealed_premium: float = quantity(
        0.4,
        "Premium for ACSS",
        "%",
        scale=100,
        ge=0,
        le=10,
        help="The extra price of annealed, steel-supported conductors (ACSS) and their fittings.",
    )
    stringing_per_km: float = quantity(
        12_000.0,
        "Stringing, per km",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of stringing one kilometre of a single conductor.",
    )
    disc: float = quantity(
        120.0, "Price of an insulator disc", ge=0, le=_MAX_PRICE, help="The price of one insulator disc, installed."
    )
    air_gap_per_m: float = quantity(
        1500.0,
        "Tower top, per metre of air gap",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of one more metre of air gap, for one phase of one tower.",
    )
    footing: float = quantity(
        6000.0,
        "Halving a footing resistance",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of the counterpoise wires or rods that halve the footing resistance of one tower.",
    )
    shield_wire_per_km: float = quantity(
        25_000.0,
        "Shield wire, per km",
        ge=0,
        le=_MAX_PRICE,
        help="The price of one kilometre of one added shield wire, strung and with its supports.",
    )
    clamp_per_m: float = quantity(
        5000.0,
        "Attachment height, per metre",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of one more metre of attachment height on one tower.",
    )
    per_degree: float = quantity(
        150.0,
        "Design temperature, per tower and °C",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of upgrading one tower's fittings and joints for each degree of design temperature.",
    )
    terminals_per_kv: float = quantity(
        10_000.0,
        "Terminal equipment, per kV",
        ge=0,
        le=_MAX_PRICE,
        help="The price of the bays at both ends of one circuit, for each kV of line voltage.",
    )
    terminals_per_a: float = quantity(
        1500.0,
        "Terminal equipment, per A",
        ge=0,
        le=_MAX_PRICE,
        help="The price of the equipment at both ends of one circuit, for each ampere of its rating.",
    )
    coating_per_km: float = quantity(
        8_000.0,
        "Treating a conductor's surface, per km",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of a coating that keeps a conductor cooler, for one kilometre of a single conductor.",
    )
    earthworks_per_m2: float = quantity(
        600.0,
        "Lowering the ground, per m² of profile",
        ge=0,
        le=_MAX_PRICE,
        help="The area that is priced is the depth of the cut times its length along the line.",
    )
    obstacle: float = quantity(
        150_000.0,
        "Removing or lowering an obstacle",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of removing or lowering one obstacle under the line.",
    )
    surge_control: float = quantity(
        400_000.0,
        "Limiting switching surges",
        ge=0,
        le=_MAX_PRICE,
        help="The price of closing resistors or surge arresters for one circuit.",
    )
    other_per_km: float = quantity(
        400_000.0,
        "Other works, per km",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of land, fittings and design for one kilometre of new line.",
    )
    inspection: float = quantity(
        600.0,
        "Inspection, per tower and year",
        ge=0,
        le=_MAX_PRICE,
        help="The yearly cost of inspecting and maintaining one tower.",
    )
    foundation_repair: float = quantity(
        20_000.0,
        "Rebuilding a foundation",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of rebuilding one foundation that fails its acceptance test.",
    )
    collapse: float = quantity(
        15_000_000.0,
        "Cost of a collapse",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of one tower collapse, including rebuilding, energy not served and penalties.",
    )
    flashover: float = quantity(
        50_000.0,
        "Cost of a flashover",
        ge=0,
        le=_MAX_PRICE,
        help="The cost of one switching operation that ends in a flashover.",
    )
    lightning_outage: float = quantity(
        20_000.0,
        "Cost of a lightning outage",
        ge=0,
        le=_MAX_PRICE,
        help="The mean cost of one outage caused by lightning. Most such outages end with an automatic reclosing.",
    )
    energy_per_mwh: float = quantity(
        250.0,
        "Losses, per MWh",
        ge=0,
        le=_MAX_PRICE,
        help="The price of the energy that is lost as heat in the conductors.",
    )
    loss_factor: float = quantity(
        0.3,
        "Loss factor",
        ge=0,
        le=1,
        help="The mean losses divided by the losses at the operating current. A load record, if there is one, "
        "replaces both this value and that current.",
    )

    def price_text(self, name: str) -> str | None:
        """Return a price with its currency and its thousands grouped, or None if the named input is not a price."""
        if self.spec(name).high != _MAX_PRICE:
            return None
        digits = f"{self.get(name):,.2f}".removesuffix(".00").replace(",", "\N{NARROW NO-BREAK SPACE}")
        return f"{self.currency} {digits}"

    def premium(self, family: str) -> float:
        """Return the extra price of a conductor family over ordinary conductors, as a fraction."""
        if FAMILIES[family].is_annealed:
            return self.annealed_premium
        if family.startswith(("AAAC", "ACAR")):
            return self.alloy_premium
        return 0

    @property
    def is_illustrative(self) -> bool:
        """Whether every price still has its illustrative default."""
        return self == CostInputs()
