"""This module defines the operating regimes of NBR 5422:2024, as a secondary guide to the standard gives them."""

from typing import NamedTuple

from analysis.capacity.inputs import Regimes
from analysis.capacity.limits import CLEARANCE, TEMPERATURE, Limit, RatingLimits

NOMINAL = "Nominal"
# Each regime's two conditions, with their thermal risk and the margin in m that their required clearance contains.
_REGIMES = {
    NOMINAL: {"Typical": (0.15, 0.9), "Limit": (0.01, 0.6)},
    "Overcurrent": {"Typical": (0.05, 0.6), "Limit": (0.01, 0.0)},
}
_ENTERED_MARGIN_M = _REGIMES[NOMINAL]["Typical"][1]


class OperatingCondition(NamedTuple):
    """One row of the standard: the temperatures that may be exceeded in a share `risk` of the hours.

    `limits` holds the conductor's temperature and, if clearance is checked, the clearance-limited temperature.
    """

    regime: str
    name: str
    risk: float
    margin_m: float
    limits: dict[str, Limit]

    @property
    def clearance_reduction_m(self) -> float:
        """How much less ground clearance this condition requires than the one that the user entered."""
        return round(_ENTERED_MARGIN_M - self.margin_m, 2)


def conditions(entered: Regimes, emergency_c: float, limits: RatingLimits) -> list[OperatingCondition]:
    """Return the four operating conditions. `entered` holds the temperatures that replace the defaults.

    The margins are terms inside the standard's clearance. The required clearance that the user entered is complete,
    so it applies unchanged to the nominal typical condition, and the other conditions require less.
    """
    found = []
    for regime, pair in _REGIMES.items():
        for name, (risk, margin_m) in pair.items():
            temperature_c = entered.get(f"{regime}_{name}_c".lower())
            if temperature_c is None:
                temperature_c = limits.design_c if (regime, name) == (NOMINAL, "Typical") else emergency_c
            if regime == NOMINAL:
                temperature_c = min(temperature_c, limits.line.conductor.highest_c)
            by_name = {TEMPERATURE: Limit(temperature_c, risk)}
            if limits.clearance:
                by_name[CLEARANCE] = Limit(limits.clearance.temperature_c(_ENTERED_MARGIN_M - margin_m), risk)
            found.append(OperatingCondition(regime, name, risk, margin_m, by_name))
    return found
