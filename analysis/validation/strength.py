"""These cases are the simulated towers of Menezes 1988, section 3.5."""

from collections.abc import Iterator

from analysis.strength.inputs import TowerModel
from analysis.strength.simulation import simulate
from analysis.validation.case import Case

_BARS = (
    "The source mentions about 60 members per tower. Linerisk uses 45, a number that was fitted to reproduce the "
    "published values."
)
_DRAG = (
    "The published failure wind speeds are reproduced only with the drag coefficient outside the square root, "
    "although the source's equation 3.5.3 has it inside."
)


def cases() -> Iterator[Case]:
    """Yield the statistics of the simulated failure load and failure wind speed."""
    towers = simulate(TowerModel(simulations=100_000))
    load = towers.typical_load
    outside, inside = (towers.as_speed(load, inside_root) for inside_root in (False, True))
    for key, text, published, target, tolerance, computed, reason in (
        ("typical_tower_mean_pct", "Typical tower: mean failure load", 92.7, 92.942, 0.01, load.mean(), _BARS),
        ("speed_mean_pct", "Mean failure wind speed", 98.7, 98.29, 0.01, outside.mean(), _DRAG),
        ("speed_sd_pct", "Standard deviation of the failure wind speed", 18.8, 18.48, 0.03, outside.std(), _DRAG),
        (
            "speed_sd_equation_pct",
            "Standard deviation of the failure wind speed, with the drag coefficient inside the square root",
            None,
            11.868,
            0.03,
            inside.std(),
            _DRAG,
        ),
    ):
        source = "Menezes 1988, section 3.5"
        yield Case(
            f"strength.{key}",
            f"{text} (% of the design value)",
            source,
            published,
            target,
            tolerance,
            100 * float(computed),
            reason,
        )
