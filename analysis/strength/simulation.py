"""This module simulates towers that fail with their weakest member (Menezes 1988, sections 3.3 to 3.6).

Strengths are fractions of the design value.
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array
from analysis.errors import InputError
from analysis.formatting import count
from analysis.strength.inputs import TowerModel

MOST_BARS_IN_ALL = 20_000_000
_BARS_AT_ONCE = 200_000
_LEAST = 0.01  # A normal variable reaches zero; a real tower does not.


@dataclass(frozen=True, eq=False)
class SimulatedTowers:
    """The failure loads of simulated towers, as fractions of the design load.

    `prototype_load` is that of a tested tower, `typical_load` that of an untested one, and `founded_load` that of an
    untested tower on its foundations. `drag` is the real drag coefficient divided by the assumed one.
    """

    prototype_load: Array
    typical_load: Array
    founded_load: Array
    drag: Array
    drag_inside_root: bool

    def as_speed(self, load: Array, inside_root: bool | None = None) -> Array:
        """Convert failure loads to failure speeds, as fractions of the design speed.

        Menezes (1988) has the drag inside the square root in eq. 3.5.3, but calculated his figures with it outside.
        `inside_root` overrides the model's choice.
        """
        if inside_root is None:
            inside_root = self.drag_inside_root
        if inside_root:
            return np.asarray(np.sqrt(load / self.drag))
        return np.asarray(np.sqrt(load) / self.drag)


def simulate(model: TowerModel) -> SimulatedTowers:
    """Draw random members, foundations and drag coefficients, and return each tower's failure loads."""
    if model.bars * model.simulations > MOST_BARS_IN_ALL:
        raise InputError(
            "The number of critical members multiplied by the number of towers simulated is limited to "
            f"{count(MOST_BARS_IN_ALL)}. Simulate fewer towers."
        )
    # Separate streams, so that changing the bars leaves the drag and the foundations as they were.
    of_bars, others = np.random.default_rng(model.seed).spawn(2)
    typical = []
    prototype = []
    for batch in np.array_split(np.empty(model.simulations), 1 + model.bars * model.simulations // _BARS_AT_ONCE):
        bars = _member_strengths(model, len(batch), of_bars)
        typical.append(bars.min(axis=0))
        # Failed bars are replaced until the prototype passes. If all of them fail, it is rebuilt just to pass.
        np.putmask(bars, bars < model.acceptance, np.inf)
        weakest_left = bars.min(axis=0)
        prototype.append(np.where(np.isinf(weakest_left), model.acceptance, weakest_left))
    typical_load = np.concatenate(typical)
    drag = others.normal(1, model.drag_deviation, model.simulations).clip(0.3)
    uplifted_pair = others.normal(1, model.foundation_variation, (2, model.simulations)).min(axis=0).clip(_LEAST)
    founded_load = np.minimum(typical_load, (model.foundation_ratio or np.inf) * uplifted_pair)
    return SimulatedTowers(np.concatenate(prototype), typical_load, founded_load, drag, model.drag_inside_root)


def _member_strengths(model: TowerModel, towers: int, rng: np.random.Generator) -> Array:
    """Draw the strength of each critical member of this many towers, with axes (member, tower).

    Standard draws that are scaled in place are quicker than `uniform` and `normal`, and use the same random numbers.
    """
    strengths = rng.random((model.bars, towers))
    strengths *= model.spare_capacity
    strengths += 1
    factor = np.empty_like(strengths)
    for mean, deviation in ((1, model.analysis_error), (model.resistance_mean, model.resistance_deviation)):
        rng.standard_normal(out=factor)
        factor *= deviation
        factor += mean
        strengths *= factor
    return strengths.clip(_LEAST, out=strengths)
