"""A synthetic section of the example line: ten spans over hills, with the least clearance in the sixth."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.line.section import GroundPoint, Obstacle, SectionTower

# Distance and ground level.
_TOWERS = (
    *((0, 700.6), (320, 707.6), (700, 718.6), (980, 723.6), (1440, 721.6), (1760, 718.6), (2130, 714.1)),
    *((2380, 707.6), (2800, 705.6), (3160, 708.6), (3500, 711.6)),
)
# The example tower's lowest arm is 19.8 m up, and its string of eight discs and fittings 1.4 m long.
_CLAMP_M = 18.4
_STRING_M = 1.4
_BETWEEN = (
    *((150, 701), (500, 705.5), (840, 719), (1130, 708), (1250, 703), (1600, 715), (1850, 712.2)),
    *((1950, 713.7), (2040, 711.2), (2260, 708), (2590, 694), (2980, 699), (3330, 704)),
)


def _ground() -> tuple[GroundPoint, ...]:
    """Return a smooth ground profile through the known levels, with a point every 50 m."""
    known = np.array(sorted([*_BETWEEN, *_TOWERS]))
    distances_m = range(0, 3501, 50)
    levels_m = PchipInterpolator(known[:, 0], known[:, 1])(distances_m).round(1)
    return tuple(GroundPoint(distance_m=x, ground_m=z) for x, z in zip(distances_m, levels_m, strict=True))


TOWERS = tuple(
    SectionTower(
        distance_m=distance_m,
        ground_m=ground_m,
        attachment_m=_CLAMP_M,
        string_length_m=_STRING_M if 0 < index < len(_TOWERS) - 1 else 0,
        string_mass_kg=45 if 0 < index < len(_TOWERS) - 1 else 0,
    )
    for index, (distance_m, ground_m) in enumerate(_TOWERS)
)
GROUND = _ground()
OBSTACLES = (
    Obstacle(distance_m=500, kind="road", width_m=40, height_m=0, clearance_m=8.5, name="Highway"),
    Obstacle(distance_m=1250, kind="crossing", width_m=10, height_m=11, clearance_m=2.5, name="13.8 kV line"),
    Obstacle(distance_m=2990, kind="building", width_m=40, height_m=6, clearance_m=4.5, name="Barn"),
)
