"""The simulated towers of Menezes 1988, section 3.5."""

from collections.abc import Iterator

from analysis.strength.inputs import TowerModel
from analysis.strength.simulation import simulate
from analysis.validation.case import Case

_BARS = "The source speaks of about 60 bars, but 45 reproduce its figures; that number was fitted."
_DRAG = "The published figures follow only with the drag outside the square root, although eq. 3.5.3 has it inside."


def cases() -> Iterator[Case]:
    towers = simulate(TowerModel(simulations=100_000))
    load = towers.typical_load
    outside, inside = (towers.as_speed(load, inside_root) for inside_root in (False, True))
    for key, text, published, target, tolerance, computed, reason in (
        ("typical_tower_mean_pct", "Typical tower: mean failure load", 92.7, 92.942, 0.01, load.mean(), _BARS),
        ("speed_mean_pct", "Mean failure speed", 98.7, 98.29, 0.01, outside.mean(), _DRAG),
        ("speed_sd_pct", "Deviation of the failure speed", 18.8, 18.48, 0.03, outside.std(), _DRAG),
        ("speed_sd_equation_pct", "The same, with drag inside the root", None, 11.868, 0.03, inside.std(), _DRAG),
    ):
        source = "Menezes 1988, section 3.5"
        yield Case(
            f"strength.{key}",
            f"{text} (% of design)",
            source,
            published,
            target,
            tolerance,
            100 * float(computed),
            reason,
        )
