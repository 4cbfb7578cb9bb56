"""Each link of the line is a tower with its foundations, and fails with the weaker (Menezes 1988, section 3.6)."""

import numpy as np
from scipy import special

from analysis.members.annual import SteelStrength, failure_speed
from analysis.members.system import Fragility
from analysis.wind.line_risk import FailureSpeed

_LOW_SPEED_RATIOS = np.linspace(0, 3, 151)
_MEMBERS_HOLD = 1e-6
_LEAST_VARIATION = 1e-3


def founded_failure_speed(members: SteelStrength, strength_ratio: float, variation: float) -> FailureSpeed:
    """Return the failure speed of a tower whose members and two uplifted footings must all hold.

    A footing's capacity is normal, with this coefficient of `variation`. Its mean is `strength_ratio` times the load
    that the design wind now puts on it.
    """
    fragility = members.fragility
    # The members' grid of speeds is coarse where they surely hold, and a footing may fail there.
    members_hold = np.interp(_LOW_SPEED_RATIOS, fragility.speed_ratio, fragility.probability) < _MEMBERS_HOLD
    speed_ratio = np.union1d(fragility.speed_ratio, _LOW_SPEED_RATIOS[members_hold])
    member_fails = np.interp(speed_ratio, fragility.speed_ratio, fragility.probability)
    score = (speed_ratio**2 / strength_ratio - 1) / max(variation, _LEAST_VARIATION)
    footing_fails = -np.expm1(2 * special.log_ndtr(-score))
    either_fails = member_fails + (1 - member_fails) * footing_fails
    return failure_speed(Fragility(speed_ratio, either_fails), members.error)
